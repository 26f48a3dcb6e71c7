"""Holds the program to what each release answered. tests/release/README.md gives the rules."""

import copy
import hashlib
import itertools
import json
import re
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest
import spate_post
from conftest import PROGRAM, ROOT

sys.path.insert(0, str(ROOT / "tests" / "release"))
from agreement import OTHER_TARGET_TOLERANCE, TOLERANCE, answer_of, departures, tolerance_for
from running import about, execute, fresh_folder, hdf5_content, lay_out, perform, recordings


def each(pattern):
    found = [(folder.name, path.name.split(".")[0]) for folder in recordings() for path in sorted(folder.glob(pattern))]
    assert found, pattern
    return pytest.mark.parametrize(("release", "name"), found, indirect=["release"], scope="module")


class Release:
    def __init__(self, version, work):
        self.folder = ROOT / "tests" / "release" / version
        self.facts = json.loads((self.folder / "recording.json").read_text())
        self.stock = lay_out(self.folder, work / "stock")
        self.same_target = about(PROGRAM)["vector_target"] == self.facts["vector_target"]

    def answers(self, name):
        return json.loads((self.folder / "answers" / f"{name}.json").read_text(encoding="utf-8"))

    def result(self, name):
        return self.stock / f"stored-{name}.h5"


@pytest.fixture(scope="module")
def laid_out():
    return {}


@pytest.fixture(scope="module")
def release(request, laid_out, tmp_path_factory):
    if request.param not in laid_out:
        laid_out[request.param] = Release(request.param, tmp_path_factory.mktemp("release"))
    return laid_out[request.param]


@pytest.fixture
def folder(release):
    with fresh_folder(release.stock) as path:
        yield Path(path)


def require(old, new, tolerance, heading):
    found = list(departures(old, new, tolerance))
    assert not found, "\n".join([f"{heading}: {len(found)} changed", *found[:20]])


def succeed(line, folder, **variables):
    outcome = execute(PROGRAM, line, folder, variables)
    assert outcome.status == 0, outcome.stderr
    return outcome


@pytest.mark.parametrize("release", [folder.name for folder in recordings()], indirect=True)
def test_the_inputs_are_those_that_were_recorded(release):
    recorded = release.facts["sha256"]
    assert {name: hashlib.sha256((release.stock / name).read_bytes()).hexdigest() for name in recorded} == recorded


@each("answers/*.json")
def test_a_command_answers_as_recorded(release, name):
    answers = release.answers(name)
    outcomes = perform(PROGRAM, [answer["command"] for answer in answers], release.stock)
    for answer, outcome in zip(answers, outcomes, strict=True):
        assert outcome.status == answer["status"], f"spate {outcome.line}\n{outcome.stderr}"
        require(answer, answer_of(outcome), tolerance_for(outcome.line, release.same_target), f"spate {outcome.line}")


def with_level_limit(stored):
    """0.1.0 let the lower limit of observed floods fall as they get rarer. It now stays level there."""
    if "/observed/curve_lower" in stored:
        lower, outside = (stored[f"/observed/curve_{name}"]["values"] for name in ("lower", "outside"))
        level = list(itertools.accumulate(lower, max))
        rises = itertools.cycle(now - was for was, now in zip(lower, level, strict=True))
        outside[:] = [gap - rise if gap < 0 else gap for gap, rise in zip(outside, rises, strict=False)]
        lower[:] = level
    return stored


@each("stored/*.h5.xz")
def test_a_fresh_result_holds_all_that_the_stored_one_does(release, name, folder):
    line = succeed(f"run {name}.toml", folder).line
    tolerance = tolerance_for(line, release.same_target)
    stored = with_level_limit(hdf5_content(release.result(name)))
    require(stored, hdf5_content(folder / f"{name}.h5"), tolerance, f"{name}.h5")


@each("stored/*.h5.xz")
def test_kept_events_replay_to_their_stored_values(release, name, folder):
    with h5py.File(release.result(name)) as result:
        scenario = len(result["scenario"]) - 1
        samples = {key: item[scenario] for key, item in result["samples"].items() if item.ndim == 2}
    for sample in (0, 11, 23):
        line = f"event {name}.toml --scenario {scenario} --replay {samples['event'][sample]} --json"
        event = json.loads(succeed(line, folder).stdout)
        replayed = event["values"] | {"peak": event["peak_m3s"]}
        stored = {key: float(row[sample]) for key, row in samples.items() if key not in ("event", "weight")}
        assert {"peak", "depth_mm", "excess_mm"} <= set(stored)
        require(stored, replayed, TOLERANCE, f"spate {line}")


@each("stored/*.h5.xz")
def test_spate_post_opens_a_stored_result(release, name, spate):
    path = release.result(name)
    with h5py.File(path) as result:
        assert np.array_equal(spate_post.open(path, by_sweep=False).peak, result["peak"])
        for group in set(result) - {"run"}:
            if isinstance(result[group], h5py.Group):
                arrays = {key for key, item in result[group].items() if "CLASS" not in item.attrs}  # no scales
                assert arrays <= set(spate_post.open(path, group, by_sweep=False).variables)
        peak = result["peak"][0, 0]
    exported = [float(number) for number in re.findall(r"\d+\.\d+", spate.post("export", path).stdout)]
    assert pytest.approx(peak, rel=TOLERANCE) in exported


@each("stored/envelope.h5.xz")
def test_spate_post_reports_on_a_stored_result(release, name, spate):
    spate.post("report", release.result(name), "-o", "report.html")
    assert release.answers(f"show-{name}")[0]["stdout"]["title"] in spate.files()["report.html"].decode()


@each("stored/*.checkpoint.xz")
def test_a_stored_checkpoint_resumes_to_the_floods_of_an_unbroken_run(release, name, folder):
    target = release.facts["vector_target"]
    limit = {"SPATE_VECTOR_TARGET": target}
    has_target = json.loads(execute(PROGRAM, "--version --json", folder, limit).stdout).get("vector_target") == target
    variables = limit if has_target else {}
    checkpoint = (folder / f"stored-{name}.h5.checkpoint").rename(folder / f"{name}.h5.checkpoint")
    resumed = execute(PROGRAM, f"run {name}.toml --resume --time-limit 1e-6 --json", folder, variables)
    assert resumed.status == 75, resumed.stderr
    assert json.loads(resumed.stdout)["share_done"] >= release.facts["share_done"][name] > 0.3, "it started afresh"
    succeed(f"run {name}.toml --resume", folder, **variables)
    assert not checkpoint.exists()
    if has_target:
        stored = with_level_limit(hdf5_content(release.result(name)))
        require(stored, hdf5_content(folder / f"{name}.h5"), TOLERANCE, f"{name}.h5")
        return
    # This build or processor lacks the target on which the run began, so it goes on with other bits and says so.
    with h5py.File(release.result(name)) as unbroken, h5py.File(folder / f"{name}.h5") as result:
        assert "other-bits" in list(result.attrs["warning_codes"])
        for output in ("peak", "volume"):
            assert result[output][...] == pytest.approx(unbroken[output][...], rel=OTHER_TARGET_TOLERANCE)


def leaves(value, path=()):
    if not isinstance(value, dict | list):
        yield path, value
        return
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        yield from leaves(item, (*path, key))


def with_leaf(tree, path, value):
    if not path:
        return value
    changed = copy.copy(tree)
    changed[path[0]] = with_leaf(tree[path[0]], path[1:], value)
    return changed


def nudged(value, path):
    """By twice the wider tolerance."""
    if isinstance(value, str):
        return f"{value}?"
    if not value or value != value:
        return 1
    return value + 2 * OTHER_TARGET_TOLERANCE * max(abs(value), 100 if "_percent" in str(path) else 0)


def unnoticed(tree):
    """The keys whose values may change. One value of each list is tried."""
    keys = set()
    for path, value in {tuple(k for k in path if isinstance(k, str)): (path, v) for path, v in leaves(tree)}.values():
        if not any(departures(tree, with_leaf(tree, path, nudged(value, path)), OTHER_TARGET_TOLERANCE)):
            keys.add([key for key in path if isinstance(key, str) and key != "values"][-1])
    return keys


@pytest.mark.parametrize("release", ["0.1.0"], indirect=True)
def test_only_times_versions_and_sentences_may_change(release):
    names = (
        "example-wisla",
        "show-conditional",
        "calibrate",
        "event-aep",
        "init",
        "regress",
        "fit-usgs",
        "refused-case",
    )
    found = set().union(*(unnoticed(answer) for name in names for answer in release.answers(name)))
    times = {"spate_version", "vector_target", "wall_time_s", "events_per_second"}
    assert found == times | {"warnings", "errors", "error", "reason", "out_of_range"}
    stored = {path.rpartition("@")[2] for path in unnoticed(hdf5_content(release.result("conditional")))}
    assert stored == times | {"/sensitivity/out_of_range"}


def test_a_key_may_come_but_not_go_and_warnings_keep_their_number():
    old = {"stdout": {"n": 100_000, "warnings": ["a"], "help": ["--a", "--b"]}}

    def changed(**keys):
        return list(departures(old, {"stdout": old["stdout"] | keys}, TOLERANCE))

    assert changed(more=1, warnings=["b"], help=["--a", "--new", "--b"]) == []
    for keys in ({"n": 100_001}, {"n": "100000"}, {"warnings": []}, {"warnings": ["a", "b"]}, {"help": ["--b"]}):
        assert len(changed(**keys)) == 1
    assert list(departures(old, {}, TOLERANCE)) == ["stdout is gone"]
