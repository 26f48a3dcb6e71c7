"""`spate calibrate`, on a record made by an independent Clark model and on real ones."""

import csv
import os
import statistics
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest

SHARED = Path(os.environ.get("SPATE_SHARED_DATA", Path(__file__).resolve().parents[3] / "shared/data")) / "records"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason=f"{SHARED} is not there")

GAUGES = ["Rehti", "Jholiapur", "Birpur", "Brijeshnagar"]
WEIGHTS = [[1, 0, 0, 0], [0.22, 0.78, 0, 0], [0, 1, 0, 0], [0, 0.15, 0.85, 0], [0, 0, 0.65, 0.35], [0, 0, 0.25, 0.75]]
FLOW = ("--flow", "Q", "--flow-unit", "m3/s")
ONE_GAUGE = ("--rain", "Rehti", "--set", "catchment.area_km2=3000", *FLOW)


@pytest.fixture
def record(spate):
    """Six storms on the Kolar's zones with tc = 9 h, R = 4 h and φ = 2 mm/h, in steps of a minute."""
    hours, random = 1000, np.random.default_rng(3)
    rain = np.zeros((4, hours))
    for start in range(50, 950, 150):
        rain[:, start : start + 10] = random.gamma(3, 2, (4, 10)).round(1)
    x = np.linspace(0, 1, 541)
    bands = np.diff(np.where(x < 0.5, 2**0.5 * x**1.5, 1 - 2**0.5 * (1 - x) ** 1.5))
    store = -np.diff(np.exp(-np.arange(6000) / 240))
    flow = np.full(hours, 20.0)
    for zone, excess in enumerate(np.maximum(np.array(WEIGHTS) @ rain - 2, 0)):
        response = np.convolve(bands * (np.arange(540) // 90 == zone), store)
        flow += np.convolve(excess, np.convolve(response, np.ones(60))[59::60])[:hours] * 875 / 3.6
    rows = [["time", *GAUGES[::-1], "Q"]]
    rows += [[datetime(2001, 6, 1) + timedelta(hours=i), *rain[::-1, i], f"{flow[i]:.6f}"] for i in range(hours)]
    (spate.folder / "record.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return "record.csv"


def test_a_fitted_value_replaces_its_sweep_with_a_warning(spate, record):
    case = spate.case("kolar-zones", '[[sweep]]\nkey = "routing.storage_h"\nvalues = [3, 5]\n')
    answer = spate.json("calibrate", case, record, *FLOW, "--events", 2, "-o", "fitted.toml")
    assert [text for text in answer["warnings"] if "routing.storage_h: takes the place of the sweep" in text]
    assert "routing.storage_h" not in (spate.folder / "fitted.toml").read_text()


def test_a_doubt_that_the_calibration_makes_void_is_warned_of(spate, record):
    answer = spate.json(
        "calibrate", spate.case("wisla-uncertainty"), record, *ONE_GAUGE, "--events", 2, "-o", "new.toml"
    )
    assert [text for text in answer["warnings"] if "will not run until" in text and "catchment.slope" in text]
    spate("check", "new.toml", "--no-estimate", sets=["uncertainty.keys.catchment.slope=false"])


def test_zones_are_recovered_and_validated(spate, record):
    answer = spate.json("calibrate", spate.case("kolar-zones"), record, *FLOW, "--hydrographs", "floods.csv")
    assert answer["parameters"] == pytest.approx({"concentration_h": 9, "storage_h": 4}, rel=0.01)
    assert [event["role"] for event in answer["events"]] == ["calibration", "calibration", "validation"] * 2
    with (spate.folder / "floods.csv").open() as file:
        rows = list(csv.DictReader(file))
    for number, event in enumerate(answer["events"]):
        assert event["loss"]["rate_mm_h"] == pytest.approx(2, rel=0.01)
        assert (event["own_fit"] is None) == (event["role"] == "validation")
        assert event["delleur_grade"] == 5
        modelled = [float(row["modelled_m3s"]) for row in rows if row["event"] == str(number)]
        assert max(modelled) == pytest.approx(event["peak_m3s"], rel=0.01)


def test_only_the_named_keys_are_fitted(spate, record):
    words = ("calibrate", spate.case("kolar-zones"), record, *FLOW, "--fit", "storage_h")
    answer = spate.json(*words, sets=["routing.concentration_h=9"])
    assert answer["parameters"] == {"concentration_h": 9, "storage_h": pytest.approx(4, rel=0.01)}


@pytest.mark.parametrize("name", ["severn", "wisla", "usak"])
def test_the_calibrated_case_runs_from_another_folder(spate, record, name):
    case = spate.case(name)
    (spate.folder / "out").mkdir()
    answer = spate.json("calibrate", case, record, *ONE_GAUGE, "-o", "out/new.toml")
    text = (spate.folder / "out/new.toml").read_text()
    assert all(f"\n{key} = {value}" in text for key, value in answer["parameters"].items())
    spate("check", "out/new.toml")


def test_the_calibrated_case_keeps_its_comments(spate, record):
    case = spate.case("kolar-zones")
    spate("calibrate", case, record, *FLOW, "-o", "new.toml")
    lost = set(case.read_text().splitlines()) - set((spate.folder / "new.toml").read_text().splitlines())
    assert lost == {"concentration_h = 6.0", "storage_h = 2.48"}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--fit", "k"), "concentration_h, storage_h"),
        (("--events", "0"), "a whole number from 1"),
        (("--events", "1.000"), "a whole number from 1"),
        (("--rain", "Rehti", "--rain", "Birpur"), "one for each of Rehti"),
        (("--hydrographs", "record.csv"), "is an input"),
        (("--hydrographs", "./new.toml"), "two outputs"),
    ],
)
def test_a_refusal_writes_nothing(spate, record, words, message):
    case = spate.case("kolar-zones")
    before = spate.files()
    assert message in spate("calibrate", case, record, *FLOW, "-o", "new.toml", *words, status=2).stderr
    assert spate.files() == before


@needs_shared
def test_severn_floods_left_out(spate):
    columns = ("--rain", "P_mm", "--flow", "Q_mm", "--flow-unit", "mm")
    answer = spate.json("calibrate", spate.inputs / "severn.toml", SHARED / "severn-1975-1996.csv", *columns)
    left_out = [event["efficiency"] for event in answer["events"] if event["role"] == "validation"]
    assert len(left_out) == 20
    assert statistics.median(left_out) >= 0.75
    assert not any("1979-02-24" < event["peak_time"] < "1979-03-09" for event in answer["events"])
