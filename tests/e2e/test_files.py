"""Made-up files in the forms that agencies and users produce, each with its right value."""

import shutil
from pathlib import Path

import pytest
from pytest import approx

FILES = Path(__file__).with_name("files")
GEV = ("--distribution", "gev", "--method", "l-moments")
FIGURES = 5e-4  # values are given to four figures or more


@pytest.fixture(autouse=True)
def files(spate):
    shutil.copytree(FILES, spate.folder, dirs_exist_ok=True)


@pytest.mark.parametrize(
    ("words", "right"),
    [
        ("m02-intensity-heading.csv --rain-unit mm/h", {"depth_mm": 38, "peak_m3s": 27.09}),
        ("m02-l-s-ha.csv", {"depth_mm": 19.8, "peak_m3s": 6.946}),
        ("m03-tenths-storm.csv", {"depth_mm": 48, "peak_m3s": 25.57}),
        ("m04-cumulative-dip.csv", {"depth_mm": 48, "peak_m3s": 25.57}),
        ("m06-date-and-day.csv", {"duration_h": 96, "peak_m3s": 11.909}),
        ("r06-date-and-hh.txt --rain-column RH", {"duration_h": 5, "depth_mm": 48}),
        ("r06-preamble.txt --rain-column RH", {"duration_h": 5, "depth_mm": 48}),
        ("r07-semicolon-comment.dat", {"duration_h": 4, "depth_mm": 45}),
        ("r09-hms.csv", {"duration_h": 4, "depth_mm": 45.72}),
        ("r09-elapsed-hours.csv", {"duration_h": 5, "depth_mm": 48}),
    ],
)
def test_a_storm(spate, words, right):
    event = spate.json("event", "case.toml", "--rain", *words.split())
    assert {key: event[key] for key in right} == approx(right, rel=FIGURES)


def test_an_intensity_without_a_unit_is_refused_with_the_option_that_settles_it(spate):
    refusal = spate("event", "case.toml", "--rain", "m02-intensity-heading.csv", status=2).stderr
    assert "Rainfall intensity" in refusal
    assert "--rain-unit" in refusal


@pytest.mark.parametrize(
    ("name", "depth_mm"),
    [
        # Each has 50 mm at 100 years. As an ARI, that is a little rarer than an AEP of 1%.
        ("m03-tenths-table.csv", 49.96),
        ("r08-kostra.csv", 49.96),
        ("r08-ari-down.csv", 50),  # which gives its AEP too
        ("r08-two-duration-columns.csv", 50),
    ],
)
def test_a_rainfall_table(spate, name, depth_mm):
    event = spate.json("event", "case-table.toml", "--aep", 0.01, "--duration-h", 1, sets=[f"storm.depth.file={name}"])
    assert event["depth_mm"] == approx(depth_mm, rel=FIGURES)


@pytest.mark.parametrize(
    ("words", "count", "flood"),
    [
        ("m05-total-peaks.csv", 12, 5177.7),
        ("w03-code-99999.999.csv", 10, 5973.2),
        ("r04-flow-and-level.csv --column Value", 12, 5177.7),
    ],
)
def test_the_flood_of_annual_peaks(spate, words, count, flood):
    found = spate.json("fit", *words.split(), *GEV, "--aep", 0.01)
    assert (found["n"], *found["fits"][0]["quantiles"]) == (count, approx(flood, abs=0.05))


@pytest.mark.parametrize(
    ("name", "count", "total"),
    [
        ("r01-winfap.AM", 11, 1273.0),
        ("r05-dataretrieval-na-date.csv", 13, 14360),
        ("r07-footer.csv", 12, 1366.0),
        ("b01-dash-units-row.csv", 12, 13665.7),
    ],
)
def test_the_sum_of_annual_peaks(spate, name, count, total):
    found = spate.json("fit", name, *GEV)
    assert (found["n"], sum(point["peak"] for point in found["plotting_positions"])) == (count, approx(total))


def test_the_water_data_api_has_peaks_in_cfs_and_flags_the_historic(spate):
    found = spate.json("fit", "w02-water-data-api.csv", *GEV, "--aep", 0.01)
    assert (found["n"], found["column"], found["unit"]) == (12, "value", "cfs")
    assert found["fits"][0]["quantiles"][0] * 0.3048**3 == approx(146.6, rel=FIGURES)


def test_peaks_with_two_digit_years_are_not_in_the_future(spate):
    points = spate.json("fit", "w04-two-digit-years.csv", *GEV)["plotting_positions"]
    assert sorted(point["year"] for point in points) == list(range(1960, 1972))


@pytest.mark.parametrize(
    ("name", "flood_m3s"), [("m01-peaks-ml-per-day.csv", 59.93), ("w02-water-data-api.csv", 146.6)]
)
def test_observed_peaks(spate, name, flood_m3s):
    observed = spate.json("check", "case.toml", sets=[f"observed.file={name}"])["observed"]
    assert (len(observed["peak_m3s"]), observed["quantiles_m3s"][-1]) == (12, approx(flood_m3s, rel=FIGURES))


def test_a_lower_limit_never_falls_and_is_the_same_in_a_case(spate):
    choice = {"distribution": "log-pearson3", "method": "moments", "confidence": 0.9}
    found = spate.json("fit", "n01-lower-limit.csv", *(f"--{key}={value}" for key, value in choice.items()))
    lower = dict(zip(found["aep"], found["fits"][0]["limits"]["lower"], strict=True))
    assert list(lower.values()) == approx([0, 249.3, 468.1, 555.8, *[577.1] * 4], abs=0.05)

    sets = [f"observed.{key}={value}" for key, value in {"file": "n01-lower-limit.csv", **choice}.items()]
    case = spate.json("check", "case.toml", sets=sets)
    assert case["observed"]["quantiles_lower_m3s"] == [lower[aep] for aep in case["aep"]]


def shortest_maxima(spate, words):
    maxima = spate.json("analyse", *words.split(), "-o", "out")["rain_maxima"][0]
    return maxima["duration_h"], dict(zip(maxima["years"], maxima["depth_mm"], strict=True))


@pytest.mark.parametrize(
    "words", ["m03-tenths-record.csv", "w01-tenths-in-preamble.txt --rain RD", "r02-date-year-month-day.csv"]
)
def test_a_daily_record(spate, words):
    assert shortest_maxima(spate, words) == (24, approx({2015: 71.0, 2016: 45.2, 2017: 44.4}))


def test_a_column_of_temperatures_is_not_a_time_of_day(spate):
    rows = [line.split(",") for line in (FILES / "r12-temperature-column.csv").read_text().splitlines()[1:]]
    right = {year: max(float(rain) for day, rain, _ in rows if day[:4] == str(year)) for year in (2001, 2002, 2003)}
    assert shortest_maxima(spate, "r12-temperature-column.csv --rain P_mm") == (24, approx(right))


def test_a_total_that_was_accumulated_over_a_gap_is_a_gap(spate):
    words = "m07-accumulated-total.csv --rain HPCP --rain-unit in"
    assert shortest_maxima(spate, words) == (1, approx({2015: 17.018, 2016: 17.78, 2017: 17.78}))
    # Its 24 days are 6.6% of 2016, which would be whole if they were taken as dry.
    assert 2016 not in shortest_maxima(spate, f"{words} --max-missing 0.06 --force")[1]


def test_first_rows_of_flags_do_not_hide_the_header(spate):
    refusal = spate("analyse", "r03-header-lost.csv", "-o", "out", status=2).stderr
    assert "too short" in refusal
    assert "in 4 days" in refusal


@pytest.mark.parametrize(
    ("name", "flow"),
    [
        ("r10-control-hourly.csv", "flow_m3s"),
        ("r10-hourly-rain-15-min-flow.csv", "flow_m3s"),
        ("r11-flow-ml-per-day.csv", 3),
    ],
)
def test_a_recorded_flood(spate, name, flow):
    (flood,) = spate.json("calibrate", "case.toml", name, "--flow", flow)["events"]
    assert (flood["peak_m3s"], flood["rain_mm"]) == approx((23.08, 82.4), rel=FIGURES)
    assert flood["peak_time"] == "2018-11-08 05:00"
