#!/usr/bin/python3
"""Records what a release answers, in tests/release/VERSION/, for tests/e2e/test_release.py to hold later commits to."""

import argparse
import hashlib
import json
import lzma
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from agreement import answer_of
from running import HERE, about, execute, fresh_folder, lay_out, own_files, perform
from trials import STORED, held_trials, with_json

# The share done at which each case is stopped: past its first run, and within a later one.
STOPS = {"envelope": 0.35, "conditional": 0.65, "acceptance": 0.9, "tolerance": 0.502}


def write_json(path: Path, value: Any) -> None:
    """A list of numbers takes one line."""
    text = json.dumps(value, indent=1, ensure_ascii=False, allow_nan=False)
    text = re.sub(r"\[\n[-+.,\d\senul]+\]", lambda found: "[" + " ".join(found[0][1:-1].split()) + "]", text)
    path.parent.mkdir(exist_ok=True)
    path.write_text(text + "\n", encoding="utf-8")


def copy_sources(source: Path, recording: Path) -> None:
    for folder, copy in (("inputs", "inputs"), ("examples/library", "library")):
        (recording / copy).mkdir(parents=True, exist_ok=True)
        for path in (source / folder).iterdir():
            if path.suffix in (".toml", ".csv", ".cc", ".txt"):
                shutil.copyfile(path, recording / copy / path.name)
    headers = sorted(path.relative_to(source / "include").as_posix() for path in source.glob("include/spate/**/*.hh"))
    includes = "".join(f"#include <{header}>\n" for header in headers)
    (recording / "users").mkdir(exist_ok=True)
    (recording / "users/headers.cc").write_text(
        f"// Every public header of the release.\n{includes}\nint main() {{}}\n"
    )


def store(program: Path, name: str, stock: Path, into: Path) -> float:
    """Keeps a case's result and a checkpoint, and returns the share that is done in that."""
    with fresh_folder(stock) as work:
        folder = Path(work)
        if (whole := execute(program, f"run {name}.toml", folder)).status != 0:
            sys.exit(whole.stderr)
        share = 0.0
        while share < STOPS[name]:  # each sitting adds one block
            sitting = execute(program, f"run {name}.toml --resume --time-limit 1e-6 --json", folder)
            if sitting.status != 75:
                sys.exit(f"{name}.toml was not stopped: {sitting.stderr}")
            share = json.loads(sitting.stdout)["share_done"]
        into.mkdir(exist_ok=True)
        for file in (f"{name}.h5", f"{name}.h5.checkpoint"):
            (into / f"{file}.xz").write_bytes(lzma.compress((folder / file).read_bytes()))
    return share


def replays(program: Path, name: str, stock: Path) -> list[str]:
    """Of the events that a stored result lists beside its floods."""
    (shown,) = perform(program, [f"show stored-{name}.h5 --json"], stock)
    scenarios = enumerate(json.loads(shown.stdout)["scenarios"])
    events = [(number, event) for number, scenario in scenarios for event in scenario.get("peak_event", [])]
    return [f"event {name}.toml --scenario {number} --replay {event}" for number, event in events if event is not None]


def record(program: Path, source: Path, recording: Path, work: Path) -> None:
    for made in ("inputs", "library", "stored", "answers"):
        shutil.rmtree(recording / made, ignore_errors=True)
    copy_sources(source, recording)
    stock = lay_out(recording, work / "inputs")
    shares = {name: store(program, name, stock, recording / "stored") for name in STORED}
    stock = lay_out(recording, work / "all")

    trials = held_trials(recording)
    trials |= {f"replay-{name}": lines for name in STORED if (lines := replays(program, name, stock))}
    trials = {name: with_json(lines) for name, lines in trials.items()}
    for name in STORED:
        trials[f"show-{name}"] += [f"show stored-{name}.h5", f"show stored-{name}.h5 --csv"]
    for name, lines in trials.items():
        outcomes = perform(program, lines, stock)
        for outcome in outcomes:
            if outcome.status not in ((2,) if name.startswith("refused") else (0, 75)):
                sys.exit(f"{name}: spate {outcome.line} ended with {outcome.status}\n{outcome.stderr}")
        write_json(recording / "answers" / f"{name}.json", [answer_of(outcome) for outcome in outcomes])

    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in sorted(own_files().items())}
    commit = subprocess.check_output(["git", "-C", source, "rev-parse", "HEAD"], text=True).strip()
    facts = {"commit": commit, "share_done": shares, "sha256": hashes}
    write_json(recording / "recording.json", about(program) | facts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, metavar="PROGRAM", help="the release's build of spate")
    parser.add_argument("source", type=Path, metavar="CHECKOUT", help="the checkout that it was built from")
    parser.add_argument("--force", action="store_true", help="replace the recording of that version")
    options = parser.parse_args()
    program = options.program.resolve()
    recording = HERE / about(program)["version"]
    if recording.exists() and not options.force:
        parser.error(f"{recording} is there already; --force replaces it, and is only for that release's own program")
    with tempfile.TemporaryDirectory() as work:
        record(program, options.source, recording, Path(work))
    print(f"Wrote {recording}")


if __name__ == "__main__":
    main()
