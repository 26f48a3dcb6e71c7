"""The continuous method finds the floods of rivers whose floods are known."""

import csv
import gzip
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from conftest import ROOT
from gauges import analyse as analyse_file
from gauges import warned
from made_up_river import QUICK_RIVER, annual_maxima, gauged, made_up, write
from rivers import FLAGS, RIVER, USUAL, analyse, floods, record_of
from scipy.special import gamma
from test_analyse import SHARED

AEP = np.array([0.5, 0.2, 0.1, 0.05, 0.02, 0.01])  # those of a case that analyse writes
SNOWY_RIVER = replace(RIVER, mean_c=2)
# Each river's years of rain, and its number of records.
RECORDS = {"daily": (RIVER, 45, 7), "snowy": (SNOWY_RIVER, 45, 3), "hourly": (QUICK_RIVER, 20, 1)}
CATCHMENTS = SHARED.parent / "catchments"


def gev_flood(maxima, aep):
    """By L-moments (Hosking, 1990)."""
    x, i, n = np.sort(maxima), np.arange(len(maxima)), len(maxima)
    b0, b1, b2 = x.mean(), (x * i / (n - 1)).mean(), (x * i * (i - 1) / ((n - 1) * (n - 2))).mean()
    l2 = 2 * b1 - b0
    c = 2 / (3 + (6 * b2 - 6 * b1 + b0) / l2) - np.log(2) / np.log(3)
    k = 7.859 * c + 2.9554 * c * c
    return b0 + l2 / (1 - 2**-k) * (1 - (-np.log1p(-aep)) ** k / gamma(1 + k))


def test_three_gauged_years_and_long_rain_give_the_floods_of_ten_thousand_years(spate):
    """The rain is so long because the luck of 45 years alone moves the floods by a tenth or more. Those rarer than
    AEP 0.05 rest on the assumed shape of the storms' tail, which is not this rain's."""
    truth = np.quantile(annual_maxima(made_up(RIVER, 21, seed=2, rivers=500))[1:], 1 - AEP)
    analyse(spate, record_of(years=1000))
    assert floods(spate)[:4] == pytest.approx(truth[:4], rel=0.05)


def errors_of(spate, river, years, seed):
    """At each AEP against the case with the true parameters, and at 0.1 against all the record's true floods."""
    record = made_up(river, years, seed)
    found = analyse(spate, gauged(record, 3), columns=tuple(FLAGS), area_km2=river.area_km2)
    assert found["calibration"]["kling_gupta"] > 0.97
    assert ("melt_mm_c_day" in found["model"]) == (river is SNOWY_RIVER)
    assert len(found["warnings"]) == warned(found, "daily mean") == (river.step_h == 24)
    true = [f"continuous.{key}={getattr(river, key)}" for key in found["model"]]
    true.append("continuous.peak_factor=1")
    peaks = floods(spate)
    return np.abs(np.r_[peaks / floods(spate, *true), peaks[2] / gev_flood(annual_maxima(record), AEP[2])] - 1)


@pytest.fixture(scope="module")
def errors(module_spate):
    return {
        name: np.array([errors_of(module_spate, river, years, seed + 1) for seed in range(records)])
        for name, (river, years, records) in RECORDS.items()
    }


@pytest.mark.parametrize("name", RECORDS)
def test_the_median_record_gives_its_true_flood_at_an_aep_of_a_tenth(errors, name):
    """Not every record, as a fit to so few annual maxima is itself some percent off."""
    assert np.all(np.median(errors[name], 0)[[2, -1]] < 0.05)


def test_every_record_gives_the_floods_of_its_true_parameters_at_every_aep(errors):
    assert max(each[:, :-1].max() for each in errors.values()) < 0.05


@pytest.mark.parametrize(("midsummer_day", "month"), [(190, "July"), (7, "January")])
def test_without_evaporation_the_hemisphere_is_found_from_the_flow(spate, midsummer_day, month):
    record = record_of(replace(RIVER, midsummer_day=midsummer_day))
    analyse(spate, record)
    known = floods(spate)
    found = analyse(spate, record, columns=("rain_mm", "flow_m3s"))
    assert warned(found, f"highest in {month}")
    assert found["calibration"]["kling_gupta"] > 0.97
    assert floods(spate)[2] == pytest.approx(known[2], rel=0.05)


def test_a_hemisphere_that_is_given_or_that_the_temperature_shows_comes_before_the_flows(spate):
    record = record_of()
    assert warned(analyse(spate, record, "--hemisphere", "south", columns=("rain_mm", "flow_m3s")), "in January")
    southern = replace(record, temperature_c=30 - record.temperature_c)
    assert warned(analyse(spate, southern, columns=("rain_mm", "flow_m3s", "temperature_c")), "in January")


def test_evaporation_and_temperature_in_other_units_give_the_same_weather(spate):
    record = record_of(SNOWY_RIVER, 4)
    analyse(spate, record, columns=tuple(FLAGS))
    expected = np.genfromtxt(spate.folder / "out/weather.csv", delimiter=",", names=True)
    other = replace(record, evaporation_mm=10 * record.evaporation_mm, temperature_c=32 + 1.8 * record.temperature_c)
    write(spate.folder / "other.csv", other, tuple(FLAGS))
    text = (spate.folder / "other.csv").read_text()
    (spate.folder / "other.csv").write_text(text.replace("evaporation_mm,temperature_c", "PET,T"))
    words = ["other.csv", "--method", "continuous", "--area-km2", 200, "--rain", "rain_mm", "--flow", "flow_m3s"]
    words += ["--evaporation", "PET", "--temperature", "T"]
    analyse_file(spate, *words, "--evaporation-unit", "0.1 mm", "--temperature-unit", "F")
    found = np.genfromtxt(spate.folder / "out/weather.csv", delimiter=",", names=True)
    for column in ("evaporation_mm", "temperature_c"):
        assert found[column] == pytest.approx(expected[column], abs=1e-5)


def test_the_examples_record_is_the_generators_and_gives_the_examples_floods(spate):
    kept = spate.inputs / "made-up-river.csv.gz"
    subprocess.run([sys.executable, ROOT / "tests/support/made_up_river.py", spate.folder / kept.name], check=True)
    again, rows = (np.genfromtxt(path, delimiter=",", skip_header=2) for path in (spate.folder / kept.name, kept))
    np.testing.assert_allclose(again, rows, rtol=1e-3)
    named = [word for column in USUAL for word in (FLAGS[column], column)]
    analyse_file(spate, kept, "--method", "continuous", "--area-km2", 200, *named)
    today = floods(spate, case=spate.inputs / "drier-ground.toml")[0]
    assert floods(spate)[[0, 2, 4, 5]] == pytest.approx(today, rel=0.05)


@pytest.mark.skipif(not CATCHMENTS.is_dir(), reason=f"{CATCHMENTS} is not there")
@pytest.mark.parametrize("name", ["gb45004", "gb39019", "us10296500", "au235203"])
def test_three_years_of_a_real_river_give_the_flood_of_all_its_years_or_a_warning(spate, name):
    """A quick river, a chalk stream, one of snowmelt, and one that is gauged in a drought and comes out far too low.
    Nine rivers in ten are to be within 32%."""
    index = csv.DictReader((CATCHMENTS / "index.csv").read_text().splitlines())
    area_km2 = next(float(row["area_km2"]) for row in index if row["name"] == name)
    rows = list(csv.DictReader(gzip.decompress((CATCHMENTS / f"{name}.csv.gz").read_bytes()).decode().splitlines()))
    flow = np.array([row["Q_mm"].replace("NA", "nan") for row in rows], float) * area_km2 / 86.4
    middle = len(rows) // 2
    for row in rows[:middle] + rows[middle + 1096 :]:
        row["Q_mm"] = "NA"
    (spate.folder / "record.csv").write_text("\n".join(map(",".join, [rows[0], *map(dict.values, rows)])) + "\n")
    flags = {"P_mm": "--rain", "Q_mm": "--flow", "PET_mm": "--evaporation", "T_C": "--temperature"}
    named = [word for column in flags.keys() & rows[0].keys() for word in (flags[column], column)]
    words = ["--method", "continuous", "--area-km2", area_km2, "--flow-unit", "mm", *named]
    found = analyse_file(spate, "record.csv", *words)
    years = flow[: len(flow) // 365 * 365].reshape(-1, 365)
    maxima = np.nanmax(years[np.isnan(years).mean(1) < 0.2], 1)
    is_near = floods(spate)[2] == pytest.approx(gev_flood(maxima, 0.1), rel=0.32)
    assert is_near or (name == "au235203" and warned(found, "on the floods of the other"))


def test_floods_that_a_long_gauge_missed_do_not_lower_the_curve(spate):
    record = made_up(RIVER, 30)
    analyse(spate, record)
    whole = floods(spate)
    is_midwinter = np.isin(record.start.astype("datetime64[M]").astype(int) % 12, [11, 0])
    analyse(spate, replace(record, flow_m3s=np.where(is_midwinter, np.nan, record.flow_m3s)))
    assert floods(spate) == pytest.approx(whole, rel=0.03)


def test_a_long_record_of_calendar_years_has_its_years_start_in_the_dry_season(spate):
    assert analyse(spate, record_of(years=20))["record"]["year_start_month"] in range(7, 12)
    assert analyse(spate, record_of(years=12))["record"]["year_start_month"] == 1
