"""What the continuous method warns of and refuses, and the gauged peaks that it takes."""

from dataclasses import replace

import numpy as np
import pytest
from gauges import warned
from made_up_river import QUICK_RIVER, gauged, made_up, year_of
from rivers import CASE, RIVER, analyse, floods, record_of

WHOLE = made_up(RIVER, 12)
CLEAN = gauged(WHOLE, 3)
DAYS_LEFT = np.arange(len(CLEAN.start), 0, -1)
MEAN_FLOWS = "daily mean flows"


def with_flow(flow_m3s):
    return replace(CLEAN, flow_m3s=flow_m3s)


def test_a_clean_daily_record_is_warned_only_of_its_mean_flows(spate):
    found = analyse(spate, CLEAN)
    later = [spate.json(*words) for words in (["check", CASE], ["run", CASE], ["event", CASE, "--aep", 0.1])]
    for each in (found, *later):
        assert [MEAN_FLOWS in warning for warning in each["warnings"]] == [True]
    assert "recommended_method" not in found


FAULTS = {
    "poor-fit": (lambda: with_flow(np.roll(CLEAN.flow_m3s, -100)), "fits the gauged flow poorly"),
    "parameter-at-bound": (lambda: record_of(replace(RIVER, soil_capacity_mm=5)), "has soil_capacity_mm at the end"),
    "too much runoff": (lambda: with_flow(2.6 * CLEAN.flow_m3s), "more runs off than falls"),
    "too little runoff": (lambda: with_flow(0.2 * CLEAN.flow_m3s), "far more is lost than could evaporate"),
    "snow-without-temperature": (lambda: record_of(replace(RIVER, mean_c=2)), "a river with snow"),
    "short-gauge": (lambda: gauged(WHOLE, 1), "1.0 years of flow are too few"),
    "rain-gaps": (
        lambda: replace(CLEAN, rain_mm=np.where(DAYS_LEFT % 50 < 5, np.nan, CLEAN.rain_mm)),
        "10% of the rain is missing",
    ),
    "poor-on-unseen-years": (
        lambda: with_flow(CLEAN.flow_m3s * np.where(DAYS_LEFT < 365, 0.4, 1)),
        "on the floods of the other",
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_of_the_record_is_warned_of(spate, fault):
    record, said = FAULTS[fault]
    found = analyse(spate, record(), "--allow-excess-runoff")
    assert warned(found, said), found["warnings"]


def test_a_case_that_is_edited_into_a_poor_fit_is_warned_of(spate):
    example = spate.inputs / "drier-ground.toml"
    assert warned(spate.json("check", example, sets=["continuous.lag_h=200"]), "fits the gauged flow poorly")
    assert warned(spate.json("check", example, sets=["continuous.temperature_shift_c=2"]), "has no effect")


def test_a_steady_flow_that_was_filled_in_is_left_out(spate):
    filled = (DAYS_LEFT > 400) & (DAYS_LEFT <= 500)
    found = analyse(spate, with_flow(np.where(filled, 3, CLEAN.flow_m3s)))
    assert warned(found, "stays at 3 m³/s for 100 days")
    assert found["model"] == analyse(spate, with_flow(np.where(filled, np.nan, CLEAN.flow_m3s)))["model"]


@pytest.mark.parametrize(
    ("record", "words", "options", "said"),
    [
        (CLEAN, [], {"columns": ("rain_mm", "evaporation_mm")}, "--flow: is needed"),
        (with_flow(np.where(DAYS_LEFT <= 100, CLEAN.flow_m3s, np.nan)), [], {}, "found 100 days with both"),
        (with_flow(np.where(DAYS_LEFT < 400, DAYS_LEFT / 100, np.nan)), [], {}, "separate rises"),
        (CLEAN, ["--hemisphere", "north"], {}, "only for a record without --evaporation"),
        (CLEAN, ["--dry-hours", 6], {}, "belongs to --method rahman or ignar"),
        (CLEAN, ["--peaks-unit", "cfs"], {}, "--peaks"),
        (CLEAN, [], {"method": "rahman"}, "--evaporation: belongs to --method continuous"),
        (CLEAN, [], {"method": "ignar", "columns": ("rain_mm", "temperature_c")}, "belongs to --method continuous"),
    ],
    ids=["no flow", "little flow", "no floods", "hemisphere", "dry hours", "no peaks", "rahman", "ignar"],
)
def test_an_analysis_that_cannot_be_right_is_refused(spate, record, words, options, said):
    assert said in str(analyse(spate, record, *words, status=2, **options)["error"])
    assert not (spate.folder / "out").exists()


@pytest.mark.parametrize("method", ["rahman", "ignar"])
def test_the_other_methods_point_to_this_one_when_they_have_flow(spate, method):
    record, options = made_up(QUICK_RIVER, 3), {"method": method, "area_km2": QUICK_RIVER.area_km2}
    assert "recommended_method" not in analyse(spate, record, columns=("rain_mm",), **options)
    assert analyse(spate, record, columns=("rain_mm", "flow_m3s"), **options)["recommended_method"] == "continuous"
    words = ["--method", method, "--area-km2", QUICK_RIVER.area_km2, "--rain", "rain_mm", "--flow", "flow_m3s"]
    assert "--method continuous" in spate("analyse", "record.csv", *words, "-o", "again").stdout


def with_peaks(spate, head, *words, factor=1.4, years=range(1991, 2003), later=0, **options):
    """Each year's peak is `factor` times its highest daily flow."""
    lines = [head]
    for year in years:
        day = np.argmax(np.where(year_of(WHOLE) == year, WHOLE.flow_m3s, 0))
        when = {"year": f"{year + later},", "date": f"{WHOLE.start[day].astype('datetime64[D]')},"}
        lines.append(f"{when.get(head.partition(',')[0], '')}{factor * WHOLE.flow_m3s[day]:.5g}")
    (spate.folder / "peaks.csv").write_text("\n".join(lines) + "\n")
    return analyse(spate, CLEAN, "--peaks", "peaks.csv", *words, **options)


def test_gauged_peaks_raise_every_flood_by_their_factor_and_end_the_warning(spate):
    analyse(spate, CLEAN)
    means = floods(spate)
    found = with_peaks(spate, "year,peak_m3s")
    assert "averaging_h" not in found
    assert found["warnings"] == []
    assert floods(spate) == pytest.approx(1.4 * means, rel=0.005)
    assert not warned(spate.json("check", CASE), MEAN_FLOWS)


@pytest.mark.parametrize(
    ("head", "words", "options"),
    [
        ("date,peak_m3s", [], {}),
        ("year,peak_cfs", [], {"factor": 1.4 * 35.3147}),
        ("year,peak", ["--peaks-unit", "l/s"], {"factor": 1400}),
        ("year,peak_m3s", [], {"years": [2001]}),
    ],
    ids=["dated", "cubic feet", "unit given", "one year"],
)
def test_peaks_in_any_form_give_their_factor(spate, head, words, options):
    found = with_peaks(spate, head, *words, **options)
    assert found["floods"]["instantaneous_factor"] == pytest.approx(1.4, rel=0.001)


def test_peaks_of_ungauged_years_are_set_against_the_model(spate):
    found = with_peaks(spate, "year,peak_m3s", years=range(1992, 2000))
    assert warned(found, "none of its years has gauged flow")
    assert found["floods"]["instantaneous_factor"] == pytest.approx(1.4, rel=0.05)


@pytest.mark.parametrize(
    ("head", "options", "said"),
    [
        ("year,peak", {}, "give --peaks-unit"),
        ("peak_m3s", {}, "found no year or date"),
        ("year,peak_m3s", {"factor": 1.4 * 35.3147}, "49.4 times"),
        ("year,peak_cfs", {}, "0.0396 times"),
        ("year,peak_m3s", {"later": -50}, "none of its years"),
    ],
    ids=["no unit", "no years", "too high", "too low", "no common year"],
)
def test_peaks_that_cannot_be_matched_are_refused(spate, head, options, said):
    assert said in str(with_peaks(spate, head, status=2, **options)["error"])
