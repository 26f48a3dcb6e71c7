"""The floods themselves: right, the same on any number of ranks, and in bounded memory."""

import json
import os
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest

TESTS = Path(__file__).resolve().parents[1]
EXPECTED = json.loads((TESTS / "support" / "expected.json").read_text())


@pytest.mark.parametrize("name", ["wisla", "wisla-scenarios", "severn", "storm-core", "usak", "kolar"])
def test_the_examples_agree_with_a_separate_implementation(spate, name):
    spate("run", spate.inputs / f"{name}.toml", ranks=2)
    expected = EXPECTED[name]
    with h5py.File(spate.folder / f"{name}.h5") as result:
        assert list(result["aep"]) == expected["aep"]
        peak, lower, upper = (result[key][:] for key in ("peak", "peak_lower", "peak_upper"))
    wanted = np.atleast_2d(expected["peak_m3s"])
    assert peak.shape == wanted.shape
    assert np.all(100 * np.abs(peak / wanted - 1) <= 0.5 + 3 * np.array(expected["standard_error_percent"]))
    assert np.all((lower < peak) & (peak < upper))


@pytest.mark.parametrize("name", sorted(path.stem for path in (TESTS.parent / "inputs").glob("*.toml")))
def test_every_example_runs_and_is_listed(spate, name):
    briefly = {
        "saf-experiment": ["acceptance.records=1", 'acceptance.distributions=["gumbel"]'],
        "wisla-uncertainty": ["uncertainty.realisations=16"],
    }
    spate.quick(name, events=20_000, sets=briefly.get(name, []))
    with h5py.File(spate.folder / f"{name}.h5") as result:
        peak = result["peak"][:][:, np.argsort(-result["aep"][:])]
    assert np.all(peak > 0)
    assert np.all(np.diff(peak) > 0)
    assert f"({name}.toml)" in (spate.inputs / "README.md").read_text(encoding="utf-8")


def bits(value):
    array = np.asarray(value)
    return array.dtype, array.shape, array.tolist() if array.dtype.hasobject else array.tobytes()


def content(path):
    """Every dataset and attribute outside /run, with each reference as the name that it leads to."""
    found = {}

    def add(name, node):
        if name == "run":
            return
        found[name] = bits(node[()]) if isinstance(node, h5py.Dataset) else "group"
        for key, value in node.attrs.items():
            if key == "DIMENSION_LIST":
                found[name, key] = [[file[scale].name for scale in scales] for scales in value]
            elif key == "REFERENCE_LIST":
                found[name, key] = [(file[user].name, axis) for user, axis in value]
            else:
                found[name, key] = bits(value)

    with h5py.File(path) as file:
        add("/", file)
        file.visititems(add)
    return found


AREAS = '[[sweep]]\nkey = "catchment.area_km2"\nvalues = [5, 8.7, 20]'


@pytest.mark.parametrize(
    ("name", "events", "extra"),
    [("severn", 50_001, AREAS), ("wisla-scenarios", 5_000, ""), ("wisla", 300, "")],
    ids=["partial", "conditional", "more ranks than blocks"],
)
def test_the_result_is_the_same_on_any_number_of_ranks(spate, name, events, extra):
    spate.quick(name, "-o", "alone.h5", events=events, extra=extra)
    alone = content(spate.folder / "alone.h5")
    assert {"peak", "samples/peak", ("/", "warnings")} <= alone.keys()
    for ranks in (1, 2, 3, 7):
        printed = json.loads(spate.quick(name, "--json", events=events, extra=extra, ranks=ranks).stdout)
        assert printed["run"]["ranks"] == ranks
        shared = content(spate.folder / f"{name}.h5")
        assert [key for key in alone.keys() | shared.keys() if alone.get(key) != shared.get(key)] == []


def peak_memory_mb(spate, events, name="wisla", sets=()):
    """From /proc, because the figure of wait4 starts at that of the parent, this Python."""
    command = spate.command("run", spate.inputs / f"{name}.toml", "-q", sets=[f"simulation.events={events}", *sets])
    pipe = spate.folder / f"pipe-{events}"
    os.mkfifo(pipe)
    with subprocess.Popen([*command, "-o", pipe], stdout=subprocess.DEVNULL) as process, pipe.open("rb") as output:
        # The simulation is over, and the program waits for its result, which overfills the pipe, to be read.
        status = Path(f"/proc/{process.pid}/status").read_text()
        assert output.read().startswith(b"\x89HDF")
    pipe.unlink()
    assert process.returncode == 0
    return int(status.split("VmHWM:")[1].split()[0]) / 1000


def test_memory_does_not_grow_with_the_events(spate):
    few, many = peak_memory_mb(spate, 200_000), peak_memory_mb(spate, 4_000_000)
    assert many < 200
    assert many - few < 3.8  # one byte for each further event
