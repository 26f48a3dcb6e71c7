"""The Green–Ampt loss through the commands."""

import h5py
import numpy as np
import pytest
from test_adjustments import CASE, HUB

SOIL = 'loss={method="green-ampt", conductivity_mm_h=3.2, suction_mm=208, moisture_deficit=0.323}'
RANDOM = [
    SOIL,
    'loss.conductivity_mm_h={distribution="lognormal", log_mean=0.5, log_sd=0.5}',
    'loss.suction_mm={distribution="uniform", min=100, max=300}',
    'loss.moisture_deficit={distribution="beta", mean=0.2, sd=0.05, min=0, max=0.4}',
    'loss.initial_mm={distribution="exponential", mean=3}',
]
KEYS = ["conductivity_mm_h", "suction_mm", "moisture_deficit", "initial_mm"]


def excess_by_minute(hourly_mm, k=3.2, m=208 * 0.323, initial=0.0):
    """By the capacity in a step that HEC-HMS uses, on steps of 6 seconds."""
    soaked, kt, excess = 0.0, k / 600, []
    for depth in np.repeat(hourly_mm, 600) / 600:
        past, initial = max(depth - initial, 0), max(initial - depth, 0)
        taken = min(past, (kt - 2 * soaked + ((kt - 2 * soaked) ** 2 + 8 * kt * (m + soaked)) ** 0.5) / 2)
        soaked += taken
        excess.append(past - taken)
    return np.reshape(excess, (-1, 10)).sum(axis=1)


@pytest.mark.parametrize("initial", [0, 15])
def test_recorded_rain_ponds_twice(spate, initial):
    rain = [5, 40, 2, 0, 25, 9]
    (spate.folder / "rain.csv").write_text("time_h,rain_mm\n" + "".join(f"{i + 1},{mm}\n" for i, mm in enumerate(rain)))
    sets = [SOIL, f"loss.initial_mm={initial}"] if initial else [SOIL]
    event = spate.json("event", spate.case("wisla"), "--rain", "rain.csv", "--step-h", 1, "-o", "flood.csv", sets=sets)
    expected = excess_by_minute(rain, initial=initial).reshape(-1, 60).sum(axis=1)
    rows = np.genfromtxt(spate.folder / "flood.csv", delimiter=",", names=True)
    assert rows["excess_mm"][1:7] == pytest.approx(expected, abs=2e-3)
    assert [event["values"][key] for key in KEYS] == pytest.approx([3.2, 208, 0.323, initial])


@pytest.mark.parametrize("name", ["wisla", "usak", "kolar-zones"])
def test_random_soils_are_stored_and_replayed(spate, name):
    spate.quick(name, "-o", "soil.h5", events=3000, sets=RANDOM)
    with h5py.File(spate.folder / "soil.h5") as result:
        samples = {key: result["samples"][key][0] for key in [*KEYS, "event", "peak"]}
        assert result["samples/suction_mm"].attrs["units"] in ("mm", b"mm")
    i = samples["peak"].argmax()
    event = spate.json("event", f"{name}.toml", "--replay", samples["event"][i], sets=RANDOM)
    for key in [*KEYS, "peak"]:
        assert event["values"][key] == pytest.approx(samples[key][i], rel=1e-4), key


def test_a_sweep_and_a_sensitivity_reach_the_report(spate):
    extra = '[[sweep]]\nkey = "loss.conductivity_mm_h"\nvalues = [1, 3]\n'
    extra += '[sensitivity]\nkeys = ["loss.suction_mm"]\npercent = [-20, 20]\n'
    soil = ["loss.method=green-ampt", "loss.suction_mm=208", "loss.moisture_deficit=0.3", "simulation.aep=[0.1, 0.01]"]
    spate.quick("wisla", extra=extra, sets=soil)
    with h5py.File(spate.folder / "wisla.h5") as result:
        assert (result["peak"][0] > result["peak"][1]).all()
        less, more = result["sensitivity/peak_change_percent"][0]
        assert (less > 0).all()
        assert (more < 0).all()
    spate.post("report", "wisla.h5", "-o", "report.html")
    assert "loss.conductivity_mm_h" in (spate.folder / "report.html").read_text(encoding="utf-8")


def test_only_green_ampt_has_a_default_initial_loss_and_the_hub_leaves_it(spate):
    (spate.folder / "case.toml").write_text(CASE)
    (spate.folder / "hub.txt").write_text(HUB)
    outlook = spate.json("check", "case.toml", sets=["data_hub=hub.txt", SOIL])
    assert outlook["parameters"]["initial_mm"]["median"] == 0
    assert outlook["from_data_hub"] == []
    other = 'loss={method="initial-continuing", continuing_mm_h=1}'
    assert "loss.initial_mm: missing" in spate("check", "case.toml", sets=[other], status=2).stderr
    percent = [SOIL, "loss.moisture_deficit=32"]
    assert "loss.moisture_deficit" in spate("check", "case.toml", sets=percent, status=2).stderr


def test_calibration_closes_the_volume_by_conductivity(spate):
    hours, storm = 400, [4, 22, 35, 12, 18, 3]
    rain, flow = np.zeros(hours), np.full(hours, 2.0)
    store = -np.diff(np.exp(-np.arange(6000) / 180))
    for start, scale in [(40, 1.0), (160, 1.4), (280, 1.2)]:
        rain[start : start + 6] = scale * np.array(storm)
        runoff = np.convolve(excess_by_minute(rain[start : start + 6], initial=8), store)[59::60] * 60 * 54 / 3.6
        flow[start : start + len(runoff)] += runoff
    times = np.datetime64("2001-06-01T00:00") + np.arange(hours) * np.timedelta64(1, "h")
    rows = "".join(f"{time},{mm:.3f},{m3s:.6f}\n" for time, mm, m3s in zip(times, rain, flow, strict=True))
    (spate.folder / "record.csv").write_text("time,rain_mm,Q\n" + rows)
    routing = 'routing={method="nonlinear-storage", k=10, m=1}'
    sets = [SOIL, "loss.conductivity_mm_h=20", "loss.initial_mm=8", routing]
    answer = spate.json("calibrate", spate.case("wisla"), "record.csv", "--flow", "Q", "--flow-unit", "m3/s", sets=sets)
    assert answer["parameters"]["k"] == pytest.approx(3, rel=0.02)
    assert [event["loss"] for event in answer["events"]] == [{"conductivity_mm_h": pytest.approx(3.2, rel=0.02)}] * 3
