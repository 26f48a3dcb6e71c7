"""Runs command lines in a folder of their own, and collects all that they print and write."""

import json
import lzma
import os
import shlex
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from made_up import made_up_files

HERE = Path(__file__).resolve().parent
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", "2"]
TIMEOUT_S = 120


@dataclass(frozen=True)
class Outcome:
    line: str
    status: int
    stdout: str
    stderr: str
    files: dict[str, bytes | None]  # those written, and None for those removed


def recordings() -> list[Path]:
    """The folder of each release, oldest first."""
    return sorted(HERE.glob("[0-9]*.*.*"), key=lambda folder: [int(part) for part in folder.name.split(".")])


def about(program: Path) -> dict[str, str]:
    return dict(json.loads(subprocess.check_output([program, "--version", "--json"])))


def own_files() -> dict[str, bytes]:
    """The inputs that all releases share."""
    return made_up_files() | {path.name: path.read_bytes() for path in sorted(HERE.glob("cases/*.toml"))}


def lay_out(recording: Path, stock: Path) -> Path:
    """Fills `stock` with every input, and with the release's results and checkpoints as stored-NAME."""
    files = own_files() | {path.name: path.read_bytes() for path in recording.glob("inputs/*")}
    files |= {f"stored-{path.stem}": lzma.decompress(path.read_bytes()) for path in recording.glob("stored/*.xz")}
    stock.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (stock / name).write_bytes(content)
    return stock


def stamps(folder: Path) -> dict[str, tuple[int, int]]:
    paths = (os.path.join(parent, name) for parent, _, names in os.walk(folder) for name in names)
    return {path[len(str(folder)) + 1 :]: ((found := os.stat(path)).st_ino, found.st_mtime_ns) for path in paths}


def execute(program: Path, line: str, folder: Path, variables: Mapping[str, str] | None = None) -> Outcome:
    """A line is the program's arguments. It may start with SPATE_VECTOR_TARGET=NAME, or with mpirun for two ranks."""
    words, environment = shlex.split(line), {**os.environ, **(variables or {})}
    environment.pop("SLURM_JOB_END_TIME", None)
    if words and words[0].startswith("SPATE_VECTOR_TARGET="):
        environment["SPATE_VECTOR_TARGET"] = words.pop(0).partition("=")[2]
    command = [*MPIRUN, str(program), *words[1:]] if words[:1] == ["mpirun"] else [str(program), *words]
    before = stamps(folder)
    done = subprocess.run(
        command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=TIMEOUT_S
    )
    after = stamps(folder)
    changed = sorted(name for name in before | after if before.get(name) != after.get(name))

    def text(printed: bytes) -> str:
        plain = printed.decode(errors="backslashreplace")
        return plain.replace(str(program), "spate").replace(str(folder.resolve()), "FOLDER")

    files = {name: (folder / name).read_bytes() if name in after else None for name in changed}
    return Outcome(line, done.returncode, text(done.stdout), text(done.stderr), files)


def fresh_folder(stock: Path) -> "tempfile.TemporaryDirectory[str]":
    """It holds hard links to the stock, which spate may replace or remove but never writes into."""
    folder = tempfile.TemporaryDirectory(dir=stock.parent)
    for name in os.listdir(stock):
        os.link(stock / name, os.path.join(folder.name, name))
    return folder


def perform(
    program: Path, lines: Sequence[str], stock: Path, variables: Mapping[str, str] | None = None
) -> list[Outcome]:
    with fresh_folder(stock) as folder:
        return [execute(program, line, Path(folder), variables) for line in lines]


def hdf5_content(source: Any) -> dict[str, dict[str, Any]]:
    """The type, shape and values of each dataset and of each attribute, which is named PATH@NAME."""
    content: dict[str, dict[str, Any]] = {}

    def describe(values: Any, stored: Any) -> dict[str, Any]:
        text = h5py.check_string_dtype(stored.dtype)
        if isinstance(values, h5py.Empty):
            values = []
        array = np.asarray(values, dtype=object if text else None)
        flat = [item.decode() if isinstance(item, bytes) else item for item in array.ravel().tolist()]
        kind = f"{text.encoding} text" if text else stored.dtype.str
        return {"type": kind, "shape": list(stored.shape or ()), "values": flat}

    def add(name: str, item: Any) -> None:
        content[f"/{name}"] = {"type": "group"}
        if isinstance(item, h5py.Dataset):
            scales = [[scale.name for scale in axis.values()] for axis in item.dims]
            content[f"/{name}"] = describe(item[()], item) | {"scales": scales}
        for key in item.attrs:
            if key not in ("DIMENSION_LIST", "REFERENCE_LIST"):  # the addresses behind the scales
                content[f"/{name}@{key}"] = describe(item.attrs[key], item.attrs.get_id(key))

    with h5py.File(source) as file:
        add("", file)
        file.visititems(add)
    return content
