"""Runs the built program, alone or under a real mpirun, in a folder of its own."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("SPATE", ROOT / "build" / "spate")).resolve()
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe"]
TIMEOUT_S = 120
POST_SOURCE = ROOT / "postprocess" / "src"
sys.path[:0] = [str(POST_SOURCE), str(ROOT / "tests" / "support")]


def not_json(word):
    raise AssertionError(f"{word} is not JSON")


class Spate:
    inputs = ROOT / "inputs"

    def __init__(self, folder):
        self.folder = folder

    def command(self, *words, ranks=None, wrapper=(), sets=()):
        launcher = [*MPIRUN, "-n", str(ranks)] if ranks else []
        settings = [word for setting in sets for word in ("--set", setting)]
        return [*launcher, *wrapper, str(PROGRAM), *map(str, words), *settings]

    def __call__(self, *words, status=0, ranks=None, wrapper=(), sets=(), **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        command = self.command(*words, ranks=ranks, wrapper=wrapper, sets=sets)
        done = subprocess.run(command, cwd=self.folder, encoding="utf-8", timeout=TIMEOUT_S, check=False, **options)
        assert done.returncode == status, done.stderr
        return done

    def json(self, *words, **options):
        return json.loads(self(*words, "--json", **options).stdout, parse_constant=not_json)

    def case(self, name, extra=""):
        """A copy of an example case, with `extra` at its end."""
        for table in self.inputs.glob("*.csv*"):
            (self.folder / table.name).write_bytes(table.read_bytes())
        path = self.folder / f"{name}.toml"
        path.write_bytes((self.inputs / path.name).read_bytes() + b"\n" + extra.encode())
        return path

    def quick(self, name, *words, extra="", events=20_000, sets=(), **options):
        """A short run of an example, into NAME.h5 unless `words` say otherwise."""
        return self("run", self.case(name, extra), *words, sets=[f"simulation.events={events}", *sets], **options)

    def post(self, *words, status=0):
        """Runs the checkout's spate-post."""
        command = [sys.executable, "-m", "spate_post", *map(str, words)]
        options = {"env": {**os.environ, "PYTHONPATH": str(POST_SOURCE)}, "capture_output": True, "encoding": "utf-8"}
        done = subprocess.run(command, cwd=self.folder, timeout=TIMEOUT_S, check=False, **options)
        assert done.returncode == status, done.stderr
        return done

    def files(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}


@pytest.fixture
def spate(tmp_path):
    assert PROGRAM.is_file(), f"build {PROGRAM} first, or name the program in $SPATE"
    return Spate(tmp_path)


@pytest.fixture(scope="module")
def module_spate(tmp_path_factory):
    """One folder for a whole file of tests, for results that they share."""
    return Spate(tmp_path_factory.mktemp("module"))
