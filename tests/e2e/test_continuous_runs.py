"""A case with a soil model in the engine: ranks, checkpoints, designs, single events and other climates."""

import csv
import json
from dataclasses import replace

import h5py
import numpy as np
import pytest
from made_up_river import made_up, write
from rivers import FLAGS, RIVER, floods
from test_floods import content
from test_tolerance import widest_percent

EXAMPLE = "drier-ground"
SENSITIVITY = """[sensitivity]
keys = ["continuous.soil_capacity_mm", "continuous.rain_factor", "continuous.peak_factor"]
percent = [100]"""


@pytest.fixture
def today(spate):
    """The example without its sweep."""
    case = spate.case(EXAMPLE)
    case.write_text(case.read_text().partition("[[sweep]]")[0].replace("200_000", "20_000"))
    return case


def datasets(spate, *names, file=f"{EXAMPLE}.h5"):
    with h5py.File(spate.folder / file) as result:
        return [result[name][:] for name in names]


def test_the_bits_are_the_same_on_two_ranks_and_after_a_resume(spate):
    options = {"extra": SENSITIVITY, "events": 10**7, "sets": ["simulation.tolerance_percent=1"]}
    spate.quick(EXAMPLE, "-o", "alone.h5", ranks=1, **options)
    alone = content(spate.folder / "alone.h5")
    spate.quick(EXAMPLE, "-o", "shared.h5", ranks=2, **options)
    assert content(spate.folder / "shared.h5") == alone
    spate.quick(EXAMPLE, "--time-limit", 1e-6, status=75, **options)
    assert "bit for bit" not in spate.quick(EXAMPLE, "--resume", ranks=2, **options).stderr
    assert content(spate.folder / f"{EXAMPLE}.h5") == alone
    with h5py.File(spate.folder / "alone.h5") as result:
        assert np.all(widest_percent(result) <= 1)
        assert np.all(result["events"][:] < 10**6)


def test_a_checkpoint_is_refused_once_the_weather_has_changed(spate, today):
    spate("run", today, "--time-limit", 1e-6, status=75, sets=["simulation.events=1e6"])
    write(spate.folder / "made-up-river.csv.gz", made_up(RIVER, 30, seed=2))
    assert "made-up-river" in spate("run", today, "--resume", status=2, sets=["simulation.events=1e6"]).stderr


def test_heavier_storms_meet_the_same_states_and_more_evaporation_dries_them(spate):
    spate.quick(EXAMPLE)
    peak, soil, depth = datasets(spate, "peak", "samples/soil_mm", "samples/depth_mm")
    today, heavier, drier, both = range(4)
    assert np.array_equal(soil[[today, drier]], soil[[heavier, both]])
    assert depth[heavier] == pytest.approx(1.1 * depth[today])
    assert np.array_equal(depth[drier], depth[today])
    assert np.all(soil[drier] < soil[today])
    assert np.all((peak[drier] < peak[today]) & (peak[drier] < peak[both]) & (peak[both] < peak[heavier]))
    assert np.all(peak[heavier] > 1.1 * peak[today])
    assert np.all(np.diff(peak[both] / peak[today]) > 0)


@pytest.mark.parametrize(
    ("key", "value", "column", "changed"),
    [
        ("rain_factor", 1.25, "rain_mm", lambda mm: 1.25 * mm),
        ("evaporation_factor", 2, "evaporation_mm", lambda mm: 2 * mm),
        ("temperature_shift_c", 3, "temperature_c", lambda degrees: degrees + 3),
    ],
)
def test_a_changed_climate_gives_the_floods_of_a_record_that_is_so_changed(spate, today, key, value, column, changed):
    record, sets = made_up(replace(RIVER, mean_c=2), 10), ["continuous.temperature=temperature_c"]
    write(spate.folder / "made-up-river.csv.gz", record, tuple(FLAGS))
    before, after = floods(spate, *sets, case=today), floods(spate, *sets, f"continuous.{key}={value}", case=today)
    other = replace(record, **{column: changed(getattr(record, column))})
    write(spate.folder / "made-up-river.csv.gz", other, tuple(FLAGS))
    assert after == pytest.approx(floods(spate, *sets, case=today), rel=0.005)
    assert after != pytest.approx(before, rel=0.02)


def test_a_warmer_climate_has_less_snow(spate, today):
    write(spate.folder / "made-up-river.csv.gz", made_up(replace(RIVER, mean_c=2), 10), tuple(FLAGS))
    today.write_text(today.read_text() + '[[sweep]]\nkey = "continuous.temperature_shift_c"\nvalues = [0, 4, 20]')
    spate("run", today, sets=["continuous.temperature=temperature_c"])
    cold, warmer, hot = datasets(spate, "samples/snow_mm")[0].mean(1)
    assert cold > 2 * warmer > hot == 0


def test_a_scenario_of_a_sweep_and_a_variation_are_the_runs_of_their_values(spate, today):
    drier = floods(spate, "continuous.evaporation_factor=1.3", case=today)
    wetter = floods(spate, "continuous.rain_factor=2", case=today)
    spate.quick(EXAMPLE, extra=SENSITIVITY, sets=["continuous.rain_factor=1"])
    peak, varied, change = datasets(spate, "peak", "sensitivity/peak", "sensitivity/peak_change_percent")
    assert np.array_equal(peak[2], drier)
    assert np.array_equal(varied[1, 0], wetter)
    assert np.all(change[0] < 0)
    assert change[2] == pytest.approx(100, abs=1e-4)  # exactly, as a doubling keeps the tally's bins


def test_a_replay_gives_the_listed_flood_and_shows_the_state_that_it_met(spate):
    listed = json.loads(spate.quick(EXAMPLE, "--json", events=200_000).stdout)["scenarios"][3]
    words = ["event", f"{EXAMPLE}.toml", "--scenario", "both", "--replay"]
    for number, peak in zip(listed["peak_event"], listed["peak_m3s"], strict=True):
        assert spate.json(*words, number)["peak_m3s"] == pytest.approx(peak, rel=0.005)

    peak, soil = (values[3, 7] for values in datasets(spate, "samples/peak", "samples/soil_mm"))
    event = spate.json(*words, 7, "-o", "flood.csv")
    state, balance = event["state"], event["balance"]
    assert (event["peak_m3s"], state["soil_mm"]) == pytest.approx((peak, soil), rel=1e-5)
    used_mm = balance["evaporation_mm"] + balance["flow_mm"] + balance["stored_mm"]
    assert balance["water_mm"] + balance["exchange_mm"] == pytest.approx(used_mm, rel=1e-4)
    rows = csv.DictReader((spate.folder / "flood.csv").read_text().splitlines())
    assert max(float(row["flow_m3s"]) for row in rows) == pytest.approx(peak, rel=1e-5)
    printed = spate(*words, 7).stdout
    assert f"as it was at {state['time']}: the soil is {state['soil_percent']:.0f}% full" in printed
    assert "Highest daily mean flow" in printed


def test_a_design_storm_is_one_of_the_record_on_a_state_of_its_season(spate, today):
    record, curve = made_up(RIVER, 30), floods(spate, case=today)
    frequent, rare = (spate.json("event", today, "--aep", aep) for aep in (0.5, 0.01))
    assert frequent["depth_mm"] < rare["depth_mm"]
    assert frequent["peak_m3s"] < curve[1] < rare["peak_m3s"]
    for event in (frequent, rare):
        start, met = np.datetime64(event["pattern"]["start"]), np.datetime64(event["state"]["time"])
        assert record.rain_mm[record.start >= start][:6].sum() == pytest.approx(event["pattern"]["depth_mm"])
        assert abs(((start - met) / np.timedelta64(1, "D") + 182) % 365.25 - 182) <= 31


@pytest.mark.parametrize(
    ("setting", "said"),
    [
        ('loss={method="curve-number", curve_number=80}', "does not go with [continuous]"),
        ('storm.pattern={method="uniform"}', "does not go with [continuous]"),
        ('simulation={series="annual"}', 'give series = "partial"'),
        ('storm.duration_h={distribution="uniform", min=24, max=72}', "expected one number"),
        ("continuous.evaporation=PET", "evaporation_mm"),
        ("continuous.soil_capacity_mm=0", "continuous.soil_capacity_mm"),
    ],
)
def test_a_case_that_does_not_suit_a_soil_model_is_refused(spate, today, setting, said):
    assert said in spate("check", today, sets=[setting], status=2).stderr


def test_jobs_that_need_a_loss_and_a_routing_are_refused(spate, today):
    (spate.folder / "storm.csv").write_text("time_h,rain_mm\n1,5\n2,20\n3,5\n")
    record = ["made-up-river.csv.gz", "--rain", "rain_mm", "--flow", "flow_m3s"]
    for words in (["event", today, "--rain", "storm.csv"], ["calibrate", today, *record]):
        assert "this one has a soil model" in spate(*words, status=2).stderr
    assert "step of 24 h" in spate("event", today, "--aep", 0.1, "--step-h", 1, status=2).stderr


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("storm.duration_h=30", "30 h is taken as 24 h"),
        ("simulation.events_per_year=2", "leaves out the lesser storms"),
        ("simulation.aep=[0.001]", "far rarer than 30 years"),
    ],
)
def test_an_edit_that_moves_the_floods_unseen_gets_a_warning(spate, today, setting, words):
    assert words not in spate("check", today, "--no-estimate").stderr
    assert words in spate("check", today, "--no-estimate", "--set", setting).stderr


def test_weather_at_another_step_than_the_calibrations_is_refused(spate, today):
    assert "has steps of 24 h" in spate("check", today, "--set", "continuous.step_h=1", status=2).stderr


def test_temperatures_that_are_mostly_filled_in_get_a_warning(spate, today):
    record = made_up(replace(RIVER, mean_c=2), 6)
    sets = ["--set", f"continuous.file={spate.folder / 'cold.csv'}", "--set", "continuous.temperature=temperature_c"]
    for known_days, is_warned in ((2190, False), (730, True)):
        record.temperature_c[known_days:] = np.nan
        write(spate.folder / "cold.csv", record, tuple(FLAGS))
        assert ("no sudden thaw" in spate("check", today, "--no-estimate", *sets).stderr) == is_warned


def test_the_event_factor_is_on_the_drawn_floods_and_not_on_the_run(spate, today):
    found = []
    for factor in (1, 2):
        peaks = floods(spate, f"continuous.event_factor={factor}", case=today)
        found.append((peaks, *datasets(spate, "continuous/modelled_peak", file="out.h5")))
    assert found[1][0] == pytest.approx(2 * found[0][0], rel=1e-5)
    assert np.array_equal(found[1][1], found[0][1])
