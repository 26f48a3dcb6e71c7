"""What the continuous method warns of and refuses, and the gauged peaks that it takes."""

import tomllib
from dataclasses import replace

import numpy as np
import pytest
from gauges import warned
from made_up_river import QUICK_RIVER, gauged, made_up, write, year_of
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


def noted(spate):
    return tomllib.loads((spate.folder / CASE).read_text(encoding="utf-8")).get("warnings", [])


def test_the_doubts_of_an_analysis_reach_every_later_command_and_the_report(spate):
    said = "the water balance does not close"
    analyse(spate, CLEAN, area_km2=10 * RIVER.area_km2)
    assert "Delete each once it is dealt with" in (spate.folder / CASE).read_text(encoding="utf-8")
    for words in (["check", CASE], ["event", CASE, "--aep", 0.1], ["run", CASE, "-o", "out.h5"], ["show", "out.h5"]):
        warnings = spate.json(*words)["warnings"]
        assert [sum(text in each for each in warnings) for text in (said, MEAN_FLOWS)] == [1, 1], words
    spate.post("report", "out.h5", "-o", "out.html")
    assert said in (spate.folder / "out.html").read_text(encoding="utf-8")


def test_the_case_has_suspect_stretches_as_one_line_and_names_flags(spate):
    filled = (DAYS_LEFT % 400 > 200) & (DAYS_LEFT % 400 <= 300) & (DAYS_LEFT < 800)
    analyse(spate, with_flow(np.where(filled, 3, CLEAN.flow_m3s)), columns=("rain_mm", "flow_m3s"))
    assert ["suspect in 2 places" in line for line in noted(spate) if "suspect" in line] == [True]
    assert any("--evaporation" in line for line in noted(spate))


def test_any_case_may_have_warnings_but_not_sweep_them(spate):
    texts = [f"doubt {number}" for number in range(7)]
    found = spate.json("check", spate.case("wisla"), sets=[f"warnings={texts}"])
    assert all(warned(found, text) for text in texts)
    swept = spate.case("wisla", '[[sweep]]\nkey = "warnings"\nvalues = [["a"], ["b"]]\n')
    assert "cannot be swept" in spate("check", swept, status=2).stderr


@pytest.mark.parametrize("method", ["rahman", "ignar"])
def test_the_other_methods_note_that_daily_flows_are_no_peaks(spate, method):
    analyse(spate, WHOLE, columns=("rain_mm", "flow_m3s"), method=method)
    assert noted(spate) == ["the case is calibrated on daily mean flows, so its floods are not peaks"]
    analyse(spate, WHOLE, columns=("rain_mm",), method=method)
    assert noted(spate) == []


def test_the_annual_maxima_are_headed_as_means_and_are_no_peaks(spate):
    analyse(spate, WHOLE)
    maxima = (spate.folder / "out/annual-maxima.csv").rename(spate.folder / "means.csv")
    assert maxima.read_text().startswith("year,max_daily_mean_m3s\n")
    assert not warned(spate.json("fit", maxima), "max_daily_mean")
    assert warned(analyse(spate, WHOLE, "--peaks", maxima), "a factor of only 1.00")
    assert [line.startswith("means.csv: its peaks") for line in noted(spate)] == [True]


def test_a_file_of_weather_is_refused_with_its_flags(spate):
    write(spate.folder / "gauges.csv", CLEAN, ("rain_mm", "flow_m3s"))
    write(spate.folder / "air.csv", CLEAN, ("evaporation_mm", "temperature_c"))
    words = ["gauges.csv", "air.csv", "--method", "continuous", "--area-km2", RIVER.area_km2, "-o", "out"]
    assert "--evaporation or --temperature" in spate("analyse", *words, status=2).stderr


@pytest.mark.parametrize("force", [[], ["--force"]])
def test_an_input_is_never_replaced(spate, force):
    path = spate.folder / "weather.csv"
    write(path, CLEAN, ("rain_mm", "flow_m3s", "evaporation_mm"))
    before = path.read_bytes()
    words = ["--method", "continuous", "--area-km2", RIVER.area_km2, "--rain", "rain_mm", "--flow", "flow_m3s"]
    error = spate("analyse", path, *words, "--evaporation", "evaporation_mm", "-o", ".", *force, status=2).stderr
    assert "is an input of this command" in error and "--force" not in error
    assert path.read_bytes() == before


def test_slips_in_a_setting_are_pointed_out(spate):
    example = spate.inputs / "drier-ground.toml"
    error = spate("check", example, sets=["continuous.evap_factor=1.15"], status=2).stderr
    assert "did you mean continuous.evaporation_factor?" in error
    for factor in (3, 20):
        found = spate.json("check", spate.case("wisla"), sets=[f"storm.depth.factor={factor}"])
        assert bool(warned(found, "% more, give")) == (factor == 20)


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


def highest_day(first, end):
    days = WHOLE.start.astype("datetime64[D]")
    return np.argmax(np.where((days >= np.datetime64(first)) & (days < np.datetime64(end)), WHOLE.flow_m3s, 0))


def date_of(day):
    return WHOLE.start[day].astype("datetime64[D]")


def matched(spate, head, days, *words, record=CLEAN):
    """`days` has the day of each flood under its label in the file. Gives the factor and the count of floods."""
    rows = "".join(f"{label},{1.4 * WHOLE.flow_m3s[day]:.5g}\n" for label, day in days.items())
    (spate.folder / "peaks.csv").write_text(f"{head},peak_m3s\n{rows}")
    found = analyse(spate, record, "--peaks", "peaks.csv", *words)
    assert not warned(found, "peaks.csv"), found["warnings"]
    return round(found["floods"]["instantaneous_factor"], 3), found["floods"]["matched_peaks"]


def with_gap_at(day):
    return with_flow(np.where(abs(np.arange(len(DAYS_LEFT)) - day) <= 3, np.nan, CLEAN.flow_m3s))


@pytest.mark.parametrize("head", ["date", "water year,date"])
def test_dated_peaks_need_no_years_and_are_skipped_in_a_gap(spate, head):
    flow = WHOLE.flow_m3s
    tops = [day for day in np.flatnonzero(year_of(WHOLE) == 2001) if flow[day] == flow[day - 15 : day + 15].max()]
    days = [highest_day("1993", "1994"), *tops[:4]]
    labelled = {f"{'' if head == 'date' else '2001,'}{date_of(day) + 1}": day for day in days}
    assert matched(spate, head, labelled) == (1.4, 4)
    assert "from 4 gauged peaks" in (spate.folder / CASE).read_text(encoding="utf-8")
    assert matched(spate, head, labelled, record=with_gap_at(days[-1])) == (1.4, 3)


def test_peaks_take_the_order_of_dates_that_is_given(spate):
    day = highest_day("2001-03-04", "2001-03-12")
    label = date_of(day).item().strftime("%m/%d/%Y")
    assert matched(spate, "date", {label: day}, "--date-order", "mdy")[1] == 1


@pytest.mark.parametrize("month", [1, 10])
def test_undated_peaks_find_the_start_of_their_years(spate, month):
    ends = {year: np.datetime64(f"{year}-{month:02}") + (12 if month == 1 else 0) for year in range(1993, 2003)}
    days = {year: highest_day(end - 12, end) for year, end in ends.items()}
    assert matched(spate, "year", days, "--year-start", 4, record=WHOLE) == (1.4, 10)


def test_a_year_whose_flood_is_in_a_gap_is_skipped(spate):
    days = {year: highest_day(f"{year}", f"{year + 1}") for year in (2000, 2001, 2002)}
    assert matched(spate, "year", days, record=with_gap_at(days[2001])) == (1.4, 2)
    quiet = with_gap_at(highest_day("2001", "2002") + 30)
    assert matched(spate, "year", days, record=quiet) == (1.4, 3)
    assert matched(spate, "year", days, "--max-missing", 0.01, record=quiet) == (1.4, 2)


def test_peaks_of_ungauged_years_are_set_against_the_model(spate):
    found = with_peaks(spate, "year,peak_m3s", years=range(1992, 2000))
    assert warned(found, "none of its floods has gauged flow")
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
