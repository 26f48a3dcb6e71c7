"""The uncertainty band and Sobol's indices: their values, their place among the designs, and how they are shown."""

import csv
import json
import re
import tomllib

import h5py
import numpy as np
import pytest
from test_adjustments import HUB
from test_floods import EXPECTED, content, peak_memory_mb

EXAMPLE = "wisla-uncertainty"
FEW = ["uncertainty.realisations=64", "uncertainty.events=2048"]
ENDS = ("lower", "median", "upper", "expected")
RAIN = '[uncertainty.keys]\n"storm.depth.factor" = { distribution = "uniform", min = 0.8, max = 1.2 }\n'
DURATIONS = '[[sweep]]\nkey = "storm.duration_h"\nvalues = [6, 12, 24]\nenvelope = true\n'
AREAS = '[[sweep]]\nkey = "catchment.area_km2"\nvalues = [27, 54]\n'

# Without losses, and with a linear routing, a flood is area * factor * that of the case, plus the baseflow.
LINEAR = """
[catchment]
area_km2 = 1
[simulation]
events = 100_000
aep = [0.5, 0.01, 0.0001]
[storm]
duration_h = { distribution = "uniform", min = 1, max = 6 }
[storm.depth]
method = "table"
duration_h = [1, 6]
ari_years = [1, 1e5]
depth_mm = [[10, 100], [20, 200]]
[storm.pattern]
method = "uniform"
[loss]
method = "initial-continuing"
initial_mm = 0
continuing_mm_h = 0
[routing]
method = "scs"
shape = "triangular"
concentration_h = 1
"""


def band(spate, name, group="uncertainty"):
    with h5py.File(spate.folder / f"{name}.h5") as result:
        return {key: item[:] for key, item in result[group].items() if isinstance(item, h5py.Dataset)}


def run_linear(spate, table, *sets):
    (spate.folder / "linear.toml").write_text(LINEAR + table)
    spate("run", "linear.toml", sets=sets)
    return band(spate, "linear", "/")["peak"][0], band(spate, "linear")


def test_the_example_agrees_with_a_separate_implementation(spate):
    spate("run", spate.inputs / f"{EXAMPLE}.toml", ranks=2)
    found, expected = band(spate, EXAMPLE), EXPECTED[EXAMPLE]
    assert [key.decode() for key in found["key"]] == expected["key"]
    for end in ENDS:
        assert found[f"peak_{end}"][0] == pytest.approx(expected[f"peak_{end}"], rel=0.02)
    for index in ("first_order", "total_order"):
        assert found[index][0] == pytest.approx(np.array(expected[index]), abs=0.03)


def test_the_indices_are_those_of_a_closed_form(spate):
    own, found = run_linear(
        spate,
        """[uncertainty]
indices = true
events = 1024
[uncertainty.keys]
"catchment.area_km2" = { distribution = "uniform", min = 0.1, max = 1.9 }
"storm.depth.factor" = { distribution = "uniform", min = 0.3, max = 1.7 }
"baseflow.flow_m3s" = { distribution = "uniform", min = 0, max = 6 }""",
    )
    area, rain, baseflow = own**2 * 1.8**2 / 12, own**2 * 1.4**2 / 12, np.full(3, 6**2 / 12)
    together = area * rain / own**2
    variance = area + rain + together + baseflow
    for index, parts in (
        ("first_order", [area, rain, baseflow]),
        ("total_order", [area + together, rain + together, baseflow]),
    ):
        miss = np.abs(found[index][0] - parts / variance)
        assert np.all(miss < 0.03)
        assert np.all(miss < 4 * found[f"{index}_error"][0] + 1e-3)


@pytest.mark.parametrize("series", ["annual", "conditional"])
def test_an_unknown_factor_gives_its_own_percentiles_about_the_case(spate, series):
    own, found = run_linear(spate, RAIN, f"simulation.series={series}", "uncertainty.confidence=0.8", *FEW)
    for end, factor in (("lower", 0.84), ("median", 1), ("upper", 1.16)):
        assert found[f"peak_{end}"][0] == pytest.approx(factor * own, rel=0.003)
    assert found["realisation_peak"][0] == pytest.approx(found["value"] * own, rel=0.005)
    assert np.all(np.isnan(found["peak_expected"])) == (series == "conditional")


def test_the_expected_curve_is_that_of_the_same_doubt_drawn_for_every_storm(spate):
    """With one storm a year, the mean AEP over a factor is the AEP when each storm draws that factor."""
    doubt = '{ distribution = "lognormal", log_mean = 0, log_sd = 0.3, max = 2 }'
    _, found = run_linear(spate, f'[uncertainty.keys]\n"storm.depth.factor" = {doubt}', "uncertainty.events=4096")
    spate("run", "linear.toml", sets=[f"storm.depth.factor={doubt}", "uncertainty.realisations=0"])
    assert found["peak_expected"][0] == pytest.approx(band(spate, "linear", "/")["peak"][0], rel=0.005)


def test_the_band_does_not_take_on_the_noise_of_plain_random_sampling(spate):
    exact, _ = run_linear(spate, RAIN, *FEW)
    _, found = run_linear(spate, RAIN, *FEW, "simulation.sampling=random", "uncertainty.events=16384")
    assert found["peak_median"][0] == pytest.approx(exact, rel=0.005)


def test_a_band_leaves_the_floods_as_they_are_and_is_the_same_with_indices(spate):
    def run(*sets):
        spate.quick(EXAMPLE, sets=[*FEW, *sets])
        return content(spate.folder / f"{EXAMPLE}.h5")

    bare, banded, indexed = run("uncertainty.realisations=0"), run("uncertainty.indices=false"), run()
    assert [name for name in ("peak", "peak_lower", "volume", "curve/peak") if bare[name] != indexed[name]] == []
    assert banded["uncertainty/peak_upper"] == indexed["uncertainty/peak_upper"]
    assert "uncertainty" not in bare
    assert "uncertainty/first_order" not in banded


def test_each_scenario_and_each_envelope_has_its_band(spate):
    spate.quick(EXAMPLE, extra=DURATIONS + AREAS, sets=FEW)
    scenarios, envelopes = band(spate, EXAMPLE), band(spate, EXAMPLE, "envelope/uncertainty")
    realised = scenarios["realisation_peak"].reshape(3, 2, 64, 3)
    assert realised[:, 1] == pytest.approx(2 * realised[:, 0], rel=0.002)
    assert np.array_equal(envelopes["realisation_peak"], realised.max(0))
    assert envelopes["peak_upper"] == pytest.approx(np.quantile(realised.max(0), 0.95, axis=1, method="hazen"))
    assert np.all(envelopes["peak_expected"] >= 0.999 * scenarios["peak_expected"].reshape(3, 2, 3).max(0))
    assert envelopes["first_order"].shape == (2, 3, 3)
    printed = spate.json("show", f"{EXAMPLE}.h5")["envelope"]["other_scenarios"]
    assert printed[1]["uncertainty"]["peak_upper_m3s"] == list(envelopes["peak_upper"][1])

    spate.quick(EXAMPLE, sets=[*FEW, "storm.duration_h=12", "catchment.area_km2=27"])
    assert np.array_equal(band(spate, EXAMPLE)["realisation_peak"][0], realised[1, 0])


@pytest.mark.parametrize("sets", [FEW, ["uncertainty.realisations=2", "uncertainty.events=100_000"]])
def test_the_bits_are_the_same_on_any_number_of_ranks(spate, sets):
    """With few long realisations, ranks help each other within one."""
    sensitivity = '[sensitivity]\nkeys = ["catchment.slope"]\npercent = [10]\n'
    options = {"extra": DURATIONS + sensitivity, "sets": [*sets, "simulation.tolerance_percent=1"], "events": 10**6}
    spate.quick(EXAMPLE, "-o", "alone.h5", **options)
    alone = content(spate.folder / "alone.h5")
    spate.quick(EXAMPLE, "-o", "shared.h5", ranks=5, **options)
    assert content(spate.folder / "shared.h5") == alone


def test_a_run_that_stops_among_its_realisations_resumes_to_the_same_bits(spate):
    options = {"extra": DURATIONS, "events": 2048, "sets": ["uncertainty.realisations=4"]}
    spate.quick(EXAMPLE, "-o", "whole.h5", **options)
    runs, share_done = 3 + 3 * (1 + 5 * 4), 0
    while share_done * runs < 7:  # the scenarios, a control, and some realisations
        stopped = spate.quick(EXAMPLE, "--resume", "--time-limit", 1e-6, "--json", status=75, **options)
        share_done = json.loads(stopped.stdout)["share_done"]
    spate.quick(EXAMPLE, "--resume", ranks=2, **options)
    assert content(spate.folder / f"{EXAMPLE}.h5") == content(spate.folder / "whole.h5")


def test_memory_does_not_grow_with_realisations_times_events(spate):
    def memory_mb(realisations, events):
        sets = [f"uncertainty.realisations={realisations}", f"uncertainty.events={events}", "uncertainty.indices=false"]
        return peak_memory_mb(spate, 20_000, EXAMPLE, sets)

    assert memory_mb(256, 32_768) - memory_mb(64, 4096) < 4  # half a byte for each further event


def test_the_band_leads_and_the_sampling_noise_is_a_footnote(spate):
    text = spate.quick(EXAMPLE, sets=FEW).stdout
    found = band(spate, EXAMPLE)
    assert re.search(r"peak m³/s +90% band +median +expected", text)
    assert f"{found['peak_lower'][0, 0]:.2f} to {found['peak_upper'][0, 0]:.2f}" in text
    assert f"{found['first_order'][0, 1, 2]:.0%} ({found['total_order'][0, 1, 2]:.0%})" in text
    assert re.search(r"\nSampling noise in the peaks is within ±[\d.]+%", text)
    assert spate("show", f"{EXAMPLE}.h5").stdout == text

    printed = spate.json("show", f"{EXAMPLE}.h5")
    assert printed["uncertainty"]["keys"] == EXPECTED[EXAMPLE]["key"]
    assert printed["scenarios"][0]["uncertainty"]["total_order_error"] == found["total_order_error"][0].tolist()
    rows = list(csv.DictReader(spate("show", f"{EXAMPLE}.h5", "--csv").stdout.splitlines()))
    for end, column in zip(ENDS, ("band_lower", "median", "band_upper", "expected"), strict=True):
        assert [float(row[f"peak_{column}_m3s"]) for row in rows] == list(found[f"peak_{end}"][0])
        assert printed["scenarios"][0]["uncertainty"][f"peak_{end}_m3s"] == list(found[f"peak_{end}"][0])


def test_a_result_without_a_band_says_so(spate):
    assert "has no uncertainty band" in spate.quick("wisla").stdout
    assert "has no uncertainty band" in spate("show", "wisla.h5", "--csv").stderr
    assert spate.json("show", "wisla.h5")["uncertainty"] is None


def test_check_lists_what_is_unknown_and_what_it_costs(spate):
    text = spate("check", spate.case(EXAMPLE), "--no-estimate").stdout
    assert re.search(r"catchment.slope +0.06000 +0.03300 to 0.08700", text)
    assert "takes 5,121 more runs for each scenario" in text


def test_what_only_realisations_meet_is_warned_of(spate):
    def codes(table, *sets):
        run_linear(spate, table, *sets)
        with h5py.File(spate.folder / "linear.h5") as result:
            return list(result.attrs.get("warning_codes", []))

    assert codes(RAIN, *FEW) == []
    assert codes(RAIN, *FEW, "uncertainty.events=64") == ["band-events-too-few"]
    assert codes(RAIN, *FEW, "storm.depth.factor=1.19") == ["setting-not-in-band", "flood-outside-band"]
    quick = '[uncertainty.keys]\n"routing.concentration_h" = { distribution = "choice", values = [1, 5] }'
    assert codes(quick, *FEW, "routing.concentration_h=5", "storm.pulses=2") == ["setting-not-in-band", "coarse-pulses"]


@pytest.mark.parametrize("hub", [False, True])
def test_the_starters_block_runs_once_its_marks_are_taken_off(spate, hub):
    (spate.folder / "hub.txt").write_text(HUB)
    patterns = spate.inputs / "storm-core-patterns.csv"
    words = ["--data-hub", "hub.txt", "--patterns", patterns] if hub else []
    spate("init", "-o", "case.toml", *words)
    text = (spate.folder / "case.toml").read_text()
    assert "uncertainty" not in tomllib.loads(text)
    head, mark, block = text.partition("# [uncertainty]")
    (spate.folder / "case.toml").write_text(head + re.sub(r"(?m)^# ", "", mark + block))
    spate("run", "case.toml", sets=["simulation.events=4096", *FEW])
    found = band(spate, "case", "envelope/uncertainty")
    assert np.all(found["peak_upper"] > 1.3 * found["peak_lower"])
