"""What `check` foresees, against real runs. Times are compared only with each other, and widely."""

import h5py
import pytest

FEW = "simulation.events=20000"
GRID = f"""
[[sweep]]
key = "loss.curve_number"
values = {list(range(60, 80))}
[[sweep]]
key = "catchment.area_km2"
values = {list(range(20, 30))}
"""
BAND = """
[uncertainty.keys]
"storm.depth.factor" = { distribution = "uniform", min = 0.9, max = 1.1 }
"""


def estimate(spate, case, *sets):
    return spate.json("check", case, sets=sets)["estimate"]


@pytest.mark.parametrize(
    ("name", "extra", "sets"),
    [
        ("severn", "", [FEW]),
        ("wisla", "", [FEW, "simulation.keep_events=0"]),
        ("wisla", GRID, ["simulation.events=100", "simulation.keep_events=10"]),
        ("wisla-scenarios", "", ["simulation.events=2000"]),
        ("wisla-critical-duration", "", ["simulation.events=2000", "simulation.keep_events=0"]),
        ("wisla-sensitivity", "", ["simulation.events=2000"]),
        ("wisla-uncertainty", "", ["simulation.events=1000", "uncertainty.realisations=256"]),
        ("wisla-critical-duration", BAND, ["simulation.events=100"]),
    ],
    ids=["kept events", "none kept", "200 scenarios", "conditional", "envelope", "sensitivity", "band", "bands"],
)
def test_the_size_is_that_of_the_result(spate, name, extra, sets):
    case = spate.case(name, extra)
    foreseen = estimate(spate, case, *sets)["result_bytes"]
    spate("run", case, "-o", "out.h5", sets=sets)
    assert foreseen == pytest.approx((spate.folder / "out.h5").stat().st_size, rel=0.15)


def test_time_grows_with_the_events_and_falls_with_the_ranks(spate):
    fewer, more = (estimate(spate, spate.case("wisla"), f"simulation.events={10**power}") for power in (9, 12))
    assert (fewer["events"], more["events"], more["most_events"]) == (1e9, 1e12, 1e12)
    assert 100 < more["core_s"] / fewer["core_s"] < 10_000
    for row in more["by_ranks"]:
        assert row["wall_time_s"] * row["ranks"] == pytest.approx(more["core_s"], rel=0.01)
        assert row["rank_0_memory_bytes"] > more["rank_memory_bytes"] > 0


def test_every_run_and_aep_is_counted(spate):
    assert estimate(spate, spate.case("wisla-scenarios"), FEW)["events"] == 16 * 3 * 20_000
    report = spate.json("check", spate.case("wisla-sensitivity"), sets=[FEW])
    assert report["estimate"]["events"] > 20 * report["total_events"]
    assert estimate(spate, spate.case("wisla-uncertainty"))["events"] == 65_536 + (5 * 1024 + 1) * 16_384
    sweep = '[[sweep]]\nkey = "simulation.events"\nvalues = [1000, 1000000000]\n'
    assert estimate(spate, spate.case("wisla", sweep))["events"] == 1_000_001_000


def test_a_tolerance_gives_the_likely_events_beside_the_limit(spate):
    case = spate.case("wisla")
    sets = ["simulation.events=1000000000", "simulation.tolerance_percent=2"]
    foreseen = estimate(spate, case, *sets)
    spate("run", case, sets=sets)
    with h5py.File(spate.folder / "wisla.h5") as result:
        assert 1 / 4 < foreseen["events"] / result["events"][0] < 4
    assert foreseen["most_events"] == 1e9
    assert foreseen["most_core_s"] > 10 * foreseen["core_s"]
    assert "The tolerance should be met after about" in spate("check", case, sets=sets).stdout


def test_a_flood_too_large_is_a_warning(spate):
    case = spate.case("wisla")
    depth = 'storm.depth={method="formula", k=1e5, x=1.5, c=0, n=0, factor=100, warming_c=15, percent_per_degree=50}'
    sets = [FEW, depth, "catchment.area_km2=1e6", "simulation.aep=[1e-7]", "simulation.series=conditional"]
    assert "too large" in spate("run", case, sets=sets, status=2).stderr
    report = spate.json("check", case, sets=sets)
    assert report["estimate"] is None
    assert any("too large" in warning for warning in report["warnings"])


def test_without_the_estimate_the_output_repeats(spate):
    case = spate.case("wisla")
    first, second = (spate("check", case, "--no-estimate").stdout for _ in range(2))
    assert first == second
    assert "core-seconds" not in first
    assert "core-seconds" in spate("check", case).stdout
    assert spate.json("check", case, "--no-estimate")["estimate"] is None
