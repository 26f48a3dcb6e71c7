"""spate wave."""

import math

import numpy as np
import pytest


def numbers(area, peak, median):
    return ("wave", "--area-km2", area, "--peak-m3s", peak, "--median-peak-m3s", median)


@pytest.mark.parametrize(("area", "peak", "median"), [(10, 30, 0), (54, 120, 25), (400, 500, 450), (100, 100.1, 100)])
def test_the_written_wave_holds_the_formulas_volume(spate, area, peak, median):
    wave = spate.json(*numbers(area, peak, median), "-o", "wave.csv")
    assert wave["warnings"] == []
    rows = np.genfromtxt(spate.folder / "wave.csv", delimiter=",", names=True)
    step_s = rows["time_h"][1] * 3600
    for column, variant, side in (
        ("flow_m3s", wave, 0),
        ("flow_low_m3s", wave["low"], -1),
        ("flow_high_m3s", wave["high"], 1),
    ):
        volume = (4400 * (1 + 0.14 * side) * math.log(area) + 37700 * (1 + 0.09 * side)) * (peak - median)
        flow = rows[column]
        assert variant["reduced_volume_m3"] == pytest.approx(volume)
        assert np.maximum(flow - median, 0).sum() * step_s == pytest.approx(volume, rel=0.005)
        assert flow.sum() * step_s == pytest.approx(variant["volume_m3"], rel=0.005)
        assert [flow[0], flow.max(), flow[-1]] == pytest.approx([0, peak, 0], rel=0.002)
        assert rows["time_h"][flow.argmax()] == pytest.approx(variant["time_to_peak_h"], rel=0.02)


def test_the_range_of_the_formula(spate):
    for area in (9, 401):
        assert "outside the 10 to 400 km²" in spate(*numbers(area, 100, 20)).stderr
    for peak in (20, 19):
        assert "not above Q50" in spate(*numbers(54, peak, 20), "-o", "wave.csv", status=2).stderr
    assert "give --peak-m3s and --median-peak-m3s" in spate("wave", "--area-km2", 54, status=2).stderr
    assert spate.files() == {}


def test_a_result_gives_the_area_and_both_peaks(spate):
    sweep = '[[sweep]]\nkey = "catchment.area_km2"\nvalues = [30, 80]\nlabels = ["small", "large"]'
    spate.quick("wisla", extra=sweep)
    spate.quick("wisla", "-o", "other.h5", extra=sweep, sets=["simulation.aep=[0.1]"])
    peaks = spate.json("show", "wisla.h5")["scenarios"][1]["peak_m3s"]
    listed = spate.json("wave", "wisla.h5", "--aep", 0.02, "--scenario", "large")
    assert [listed["area_km2"], listed["median_peak_m3s"], listed["peak_m3s"]] == [80, peaks[0], peaks[2]]
    assert listed["volume_m3"] == spate.json(*numbers(80, peaks[2], peaks[0]))["volume_m3"]
    read_off = spate.json("wave", "other.h5", "--aep", 0.02, "--scenario", 1)
    assert [read_off["median_peak_m3s"], read_off["peak_m3s"]] == pytest.approx([peaks[0], peaks[2]], rel=0.005)
    assert "does not reach AEP 1e-08" in spate("wave", "other.h5", "--aep", 1e-8, status=2).stderr


def test_a_conditional_result_is_not_extrapolated_to_q50(spate):
    spate.quick("wisla-scenarios", events=2000)
    assert "--median-peak-m3s" in spate("wave", "wisla-scenarios.h5", status=2).stderr
    assert "conditional" in spate("wave", "wisla-scenarios.h5", "--median-peak-m3s", 25).stderr


def test_the_matched_storm_has_the_waves_volume(spate):
    case = spate.case("wisla")
    wave = spate.json(*numbers(54, 100, 25), "--match-duration", case)
    event = spate.json("event", case, "--aep", 0.01, "--duration-h", wave["match"]["duration_h"])
    assert event["volume_m3"] == pytest.approx(wave["volume_m3"], rel=1e-4)
    assert "from 1 to 72 h" in spate(*numbers(54, 1000, 25), "--match-duration", case, status=2).stderr
    assert "has 54 km²" in spate(*numbers(60, 100, 25), "--match-duration", case).stderr


def test_a_warning_about_another_key_of_the_depth_does_not_stop_the_match(spate):
    words = (*numbers(54, 100, 25), "--match-duration", spate.case("usak"))
    assert spate.json(*words, sets=["storm.depth.percent_per_degree=7"])["match"] == spate.json(*words)["match"]
