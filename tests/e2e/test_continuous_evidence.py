"""What a continuous result shows of its fit, and that daily mean floods are called so wherever they appear."""

import csv
import html
import io
import re

import h5py
import numpy as np
import openpyxl
import pytest
import spate_post
import xarray
from numpy.testing import assert_allclose, assert_array_equal
from spate_post.export import tables
from spate_post.figures import FIGURES, convergence, gauged_flow, svg_text
from spate_post.others import read_other
from spate_post.report import write_report
from spate_post.result import Result
from test_floods import content
from test_post_figures import drawn, part, stored

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning", "ignore:numpy.ndarray size")

AREA_KM2 = 86.4  # so that 1 mm a day is 1 m³/s
START, DAYS, FIRST_GAUGED = np.datetime64("2000-01-02"), 4383, 366
GAP = slice(2000, 2040)
CASE = f"""
[catchment]
area_km2 = {AREA_KM2}
[simulation]
series = "partial"
events_per_year = 12
clustering = 1.5
events = 20_000
keep_events = 20_000
aep = [0.5, 0.1, 0.01]
# Scored 0.5 on unseen years.
[continuous]
file = "daily.csv"
rain = "rain_mm"
evaporation = "evaporation_mm"
flow = "flow_m3s"
year_start_month = 1
soil_capacity_mm = 60
routing_capacity_mm = 30
delay_h = 8
peak_factor = 1.1
[storm]
duration_h = 48
[storm.depth]
method = "record"
"""
OBSERVED = '[observed]\nfile = "maxima.csv"\n'
STUDIES = """
[sensitivity]
keys = ["continuous.soil_capacity_mm"]
percent = [-10, 10]
[[sweep]]
key = "storm.duration_h"
values = [24, 48, 72]
envelope = true
[[sweep]]
key = "continuous.rain_factor"
values = [1, 1.2]
"""
CASES = {
    "plain": ("", []),
    "studies": (OBSERVED + STUDIES, []),
    "factor": (OBSERVED, ["continuous.instantaneous_factor=1.5"]),
    "wetter": ("", ["continuous.rain_factor=1.2"]),
    "mixed": ('[[sweep]]\nkey = "continuous.file"\nvalues = ["hourly.csv", "daily.csv"]\n', []),
}


def bucket(steps, step_h):
    """Seeded rain, and the flow of a store that leaks a share of its water."""
    random = np.random.default_rng(15)
    rain = np.round(random.exponential(8, steps) * (random.random(steps) < step_h / 60), 1)
    flow, held = np.empty(steps), 0.0
    for i, depth in enumerate(rain):
        held += 0.7 * depth
        flow[i] = held * step_h / 60
        held -= flow[i]
    return rain, np.round(flow * 24 / step_h, 3)


def write_record(path, rain, flow, step_h):
    ends = START + np.arange(len(rain)) * np.timedelta64(60 * step_h, "m")
    rows = (f"{end},{mm},{step_h / 24:.3f},{m3s}\n" for end, mm, m3s in zip(ends, rain, flow, strict=True))
    path.write_text("time,rain_mm,evaporation_mm,flow_m3s\n" + "".join(rows).replace("nan", "NA"))


@pytest.fixture(scope="module")
def gauge():
    rain, flow = bucket(DAYS, 24)
    flow[:FIRST_GAUGED] = flow[GAP] = np.nan
    return rain, flow


@pytest.fixture(scope="module")
def spate(module_spate, gauge):
    folder = module_spate.folder
    write_record(folder / "daily.csv", *gauge, 24)
    write_record(folder / "hourly.csv", *bucket(24 * 1500, 1), 1)
    maxima = np.nanmax(gauge[1][FIRST_GAUGED:][: 11 * 365].reshape(11, 365), axis=1)
    (folder / "maxima.csv").write_text("peak_m3s\n" + "".join(f"{each}\n" for each in maxima))
    for name, (extra, sets) in CASES.items():
        (folder / f"{name}.toml").write_text(CASE + extra)
        module_spate("run", f"{name}.toml", sets=sets)
    return module_spate


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_the_group_holds_the_gauge_and_scores_that_follow_from_it(spate, gauge):
    path = spate.folder / "plain.h5"
    with xarray.open_dataset(path, group="continuous") as group:
        assert_array_equal(group.time, START + np.arange(FIRST_GAUGED, DAYS))
        assert_allclose(group.gauged_flow, gauge[1][FIRST_GAUGED:], rtol=1e-6)
        assert_allclose(group.gauged_flow.sel(time=group.gauged_time), group.gauged_peak, rtol=1e-6)
        known = group.dropna("time", subset=["gauged_flow"])
        errors = float(((known.modelled_flow - known.gauged_flow) ** 2).mean())
        assert group.nash_sutcliffe == pytest.approx(1 - errors / float(known.gauged_flow.var()), abs=1e-4)
        ours = spate_post.open(path, "continuous")
        assert_array_equal(ours.time, group.time)
        assert_array_equal(ours.modelled_time, group.modelled_time)
        fit = spate.json("show", path)["model_fit"]
        assert fit == {name: group.attrs[name] for name in fit}
    with h5py.File(path) as file:
        assert file.attrs["clustering"] == 1.5
        for dataset in file["continuous"].values():
            assert dataset.attrs["long_name"] and (dataset.dtype.hasobject or dataset.attrs["units"])
    line = f"10.9 gauged years: Kling-Gupta {fit['kling_gupta']:.2f}, Nash-Sutcliffe {fit['nash_sutcliffe']:.2f}"
    assert line in spate("show", path).stdout


def test_with_other_weather_the_gauge_is_still_set_against_the_recorded_weather(spate):
    with Result(spate.folder / "wetter.h5") as wetter, Result(spate.folder / "plain.h5") as today:
        assert "rain_factor" in wetter.array("continuous/parameter_name")
        assert np.array_equal(wetter.array("continuous/modelled_flow"), today.array("continuous/modelled_flow"))
        assert np.all(wetter.array("continuous/modelled_peak") > today.array("continuous/modelled_peak"))


def test_another_case_gains_nothing(spate):
    spate.quick("wisla", events=1000)
    with h5py.File(spate.folder / "wisla.h5") as file:
        assert not {"continuous", "averaging_h", "flow_kind", "clustering"} & {*file, *file.attrs}


def test_the_foreseen_size_counts_the_group(spate):
    sets = ['continuous.file="hourly.csv"', "simulation.keep_events=0"]
    spate("run", "plain.toml", "-o", "hourly.h5", sets=sets)
    foreseen = spate.json("check", "plain.toml", sets=sets)["estimate"]["result_bytes"]
    assert foreseen == pytest.approx((spate.folder / "hourly.h5").stat().st_size, rel=0.15)


def test_a_resumed_run_gives_the_same_file(spate):
    spate("run", "studies.toml", "-o", "resumed.h5", "--time-limit", "1e-6", status=75)
    spate("run", "studies.toml", "-o", "resumed.h5", "--resume", ranks=2)
    assert content(spate.folder / "resumed.h5") == content(spate.folder / "studies.h5")


def test_every_printed_table_says_daily_mean(spate):
    text = spate("show", "studies.h5").stdout
    for words in (
        r"1 in +daily mean m³/s +95% interval +volume",
        r"11 annual maximum daily means",
        r"daily mean m³/s +95% interval +critical value",
        r"the change in the daily mean",
        r"base daily mean m³/s",
    ):
        assert re.search(words, text), words
    assert "peak" not in text
    assert "annual maximum daily means" in spate("check", "studies.toml", "--no-estimate").stdout
    answer = spate.json("show", "studies.h5")
    assert (answer["flow_kind"], answer["scenarios"][0]["averaging_h"]) == ("daily mean", 24)


def test_a_factor_makes_them_peaks(spate):
    assert "daily mean" not in spate("show", "factor.h5").stdout
    assert "flow_kind" not in spate("show", "factor.h5", "--csv").stdout
    assert spate.json("show", "factor.h5")["flow_kind"] == "peak"
    figure, caption = drawn(spate.folder / "factor.h5", "record-floods")
    assert figure.axes[0].get_ylabel() == "Peak flow (m³/s)"
    assert "they lack the instantaneous factor" in caption
    assert drawn(spate.folder / "factor.h5", "gauged-flow")[0].axes[0].get_ylabel() == "Daily mean flow (m³/s)"


def test_the_result_says_what_its_checks_and_intervals_are_worth(spate):
    assert "no independent check" in spate("show", "factor.h5").stdout
    with Result(spate.folder / "factor.h5") as result:
        write_report(result, spate.folder / "factor.html")
    page = (spate.folder / "factor.html").read_text(encoding="utf-8")
    for words in ("no independent check", "one time in ten", "an instantaneous factor of 1.5"):
        assert words in page


def test_an_events_means_are_drawn_as_steps(spate):
    spate("event", "factor.toml", "--replay", 7, "-o", "steps.csv")
    figure = read_other(spate.folder / "steps.csv").draw()
    assert {line.get_drawstyle() for line in figure.axes[1].lines} == {"steps-pre"}


def test_the_causes_show_each_scenarios_full_soil(spate):
    sweep = '[[sweep]]\nkey = "continuous.soil_capacity_mm"\nvalues = [50, 90]\n'
    (spate.folder / "soils.toml").write_text(CASE + sweep)
    spate("run", "soils.toml")
    for name, row, capacity in (("plain", 0, 60), ("soils", 1, 90)):
        figure, _ = drawn(spate.folder / f"{name}.h5", "causes", scenarios=(row,))
        assert list(part(figure, "capacity").get_ydata()) == [capacity, capacity]


def test_scenarios_that_differ_are_each_called_what_they_are(spate):
    shown = spate("show", "mixed.h5", "--csv").stdout
    assert [row["flow_kind"] for row in rows_of(shown)] == ["peak"] * 3 + ["daily mean"] * 3
    assert spate.post("export", "mixed.h5").stdout == shown
    text = spate("show", "mixed.h5").stdout
    assert "daily mean or peak m³/s" in text and re.search(r"daily\.csv\S* \(daily mean\)", text)
    path = spate.folder / "mixed.h5"
    labels = [drawn(path, "frequency", scenarios=(row,))[0].axes[0].get_ylabel() for row in (0, 1)]
    assert labels == ["Peak flow (m³/s)", "Daily mean flow (m³/s)"]
    assert "averaging_h" not in spate.json("wave", path)
    assert spate.json("wave", path, "--scenario", 1)["averaging_h"] == 24


def test_waves_and_events_say_daily_mean(spate):
    wave = spate("wave", "plain.h5", "-o", "wave.csv")
    assert "with a daily mean of" in wave.stdout and "the formula is for peaks" in wave.stderr
    assert "with a peak of 90.00 m³/s and a daily mean Q50" in spate("wave", "plain.h5", "--peak-m3s", 90).stdout
    spate("event", "plain.toml", "--replay", 7, "-o", "event.csv")
    for name in ("wave.csv", "event.csv"):
        svg = svg_text(read_other(spate.folder / name).draw())
        assert "Daily mean flow" in svg and "peak" not in svg


def test_every_figure_and_table_of_the_report_says_daily_mean(spate):
    with Result(spate.folder / "studies.h5") as result:
        write_report(result, spate.folder / "studies.html")
    page = html.unescape((spate.folder / "studies.html").read_text(encoding="utf-8"))
    figures = dict(re.findall(r'<figure id="figure-([\w-]+)">(.*?)</svg>', page, re.DOTALL))
    assert set(figures) == set(FIGURES) - {"acceptance", "indices"}
    listed = dict(re.findall(r'<div class="table" id="table-([\w-]+)">(.*?)</table>', page, re.DOTALL))
    assert {"soil-model", "model-fit", "envelope", "sensitivity", "observed", "ranges", "fits"} <= set(listed)
    for name, text in [*figures.items(), *listed.items()]:
        assert "daily mean" in text.lower(), name
        assert not re.search(r"\bpeaks?\b", re.sub("<[^>]*>", " ", text), re.IGNORECASE), name
    assert "The daily mean flow of AEP 0.01" in page
    assert "“Scored 0.5 on unseen years.”" in page


def test_every_exported_table_of_flows_says_daily_mean(spate):
    with Result(spate.folder / "studies.h5") as result:
        for name in set(tables.table_names(result)) - {"scenarios", "model-parameters", "warnings", "provenance"}:
            table = tables.read_table(result, name)
            assert (table.headings[-1], next(table.rows())[-1]) == ("flow_kind", "daily mean"), name
    spate.post("export", "plain.h5", "-o", "plain.xlsx")
    workbook = openpyxl.load_workbook(spate.folder / "plain.xlsx")
    assert list(workbook["floods"].values)[1][-1] == "daily mean"
    assert "gauged-floods" in workbook and "gauged-flow" not in workbook


@pytest.mark.parametrize(
    ("name", "datasets"),
    [
        ("model-parameters", "parameters"),
        ("modelled-maxima", "modelled_peak modelled_aep"),
        ("gauged-floods", "gauged_peak gauged_aep"),
        ("gauged-flow", "gauged_flow modelled_flow"),
    ],
)
def test_the_groups_tables_have_its_numbers(spate, name, datasets):
    path = spate.folder / "plain.h5"
    with Result(path) as result:
        first, *columns = zip(*tables.read_table(result, name).rows(), strict=True)
    for dataset, column in zip(datasets.split(), columns, strict=False):
        assert_allclose(np.array(column, dtype=float), stored(path, f"continuous/{dataset}"), rtol=1e-6)
    assert re.fullmatch(r"soil_capacity_mm|20\d\d-\d\d-\d\d 00:00:00", first[0])


def test_the_hydrograph_keeps_its_peaks_and_gaps(spate, gauge):
    figure, _ = drawn(spate.folder / "plain.h5", "gauged-flow")
    whole = part(figure, "gauged").get_ydata()
    assert len(whole) <= 2 * gauged_flow.MOST_STRETCHES and np.isnan(whole).any()
    floods = stored(spate.folder / "plain.h5", "continuous/gauged_peak")
    assert np.isclose(floods[:, None], whole, rtol=1e-6).any(axis=1).all()
    days, flow = part(figure, "gauged", panel=1).get_data()
    assert flow[days == 0] == pytest.approx([np.nanmax(gauge[1])])
    assert figure.axes[1].get_title() == f"1: {START + np.nanargmax(gauge[1]) - 1}"


def test_the_records_floods_are_drawn_once(spate):
    path = spate.folder / "plain.h5"
    figure, _ = drawn(path, "record-floods")
    for name in ("gauged", "modelled"):
        expected = [stored(path, f"continuous/{name}_{what}") for what in ("aep", "peak")]
        assert_array_equal(part(figure, name).get_data(), expected)
    figure, _ = drawn(spate.folder / "studies.h5", "record-floods")
    assert {line.get_gid() for line in figure.axes[0].lines} & {"observed", "gauged"} == {"observed"}


def test_the_causes_are_the_wetness(spate):
    path = spate.folder / "plain.h5"
    figure, _ = drawn(path, "causes")
    assert len(figure.axes) == 3
    for panel, name in enumerate(("soil_mm", "baseflow_m3s")):
        assert np.isin(part(figure, "events", panel).get_ydata(), stored(path, f"samples/{name}")).all()


def test_the_running_estimate_allows_for_clustering(spate):
    with Result(spate.folder / "plain.h5") as result:
        _, estimates = convergence.running_estimate(result, 0, 0)
        assert estimates[-1] == pytest.approx(float(result.array("peak", (0, 0))), rel=0.005)
