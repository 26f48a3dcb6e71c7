"""Times an uncertainty band on one core, and measures its error. Exits with 1 if a target is missed."""

import argparse
import os
import statistics
import sys
import tempfile
from pathlib import Path

import numpy as np
from made_up_river import QUICK_RIVER, River, gauged, made_up, write
from numpy.typing import NDArray
from programs import SPATE, Finished, execute, run_spate, take_core
from verdicts import print_table, spread, verdict

CASE, REALISATIONS, EVENTS = "wisla-uncertainty", 1024, 65_536
NO_INDICES = "uncertainty.indices=false"
MOST_RATIO, MOST_S, MOST_ERROR_PERCENT, MOST_DAILY_S = 0.8, 5, 2, 15
SEEDS = range(1, 5)


def factors(**log_sds: float) -> list[str]:
    form = 'uncertainty.keys.{}={{ distribution = "lognormal", log_mean = 0, log_sd = {}, factor = true }}'
    return [form.format(key.replace("__", "."), log_sd) for key, log_sd in log_sds.items()]


DOUBTS = {
    CASE: [NO_INDICES],
    "severn": factors(storm__depth__factor=0.1, loss__initial_mm=0.4, routing__k=0.3),
    "drier-ground": ["sweep=[]", *factors(storm__depth__factor=0.1, continuous__soil_capacity_mm=0.3)],
}


def band_of(run: Finished) -> NDArray[np.float64]:
    band = run.output["scenarios"][0]["uncertainty"]
    return np.array([band[f"peak_{end}_m3s"] for end in ("lower", "median", "upper", "expected")])


def time_example(repeats: int) -> bool:
    jobs = {
        "the band": [NO_INDICES],
        f"with all {EVENTS:,} events in each realisation": [NO_INDICES, f"uncertainty.events={EVENTS}"],
        "with indices": [],
        f"one scenario of {REALISATIONS * EVENTS:,} events": [
            "uncertainty.realisations=0",
            f"simulation.events={REALISATIONS * EVENTS}",
        ],
    }
    turns = [[run_spate(CASE, None, settings).cpu_s for settings in jobs.values()] for _ in range(repeats)]
    rows = [[CASE, "seconds", "of the last"]]
    for i, job in enumerate(jobs):
        rows.append([job, spread([t[i] for t in turns], ".1f"), spread([t[i] / t[-1] for t in turns], ".2f")])
    print_table(rows)
    met = statistics.median(t[0] / t[-1] for t in turns) <= MOST_RATIO
    met &= statistics.median(t[0] for t in turns) <= MOST_S
    print(f"  at most {MOST_RATIO} of the last, and {MOST_S} s: {verdict(met)}\n")
    return met


def measure_errors() -> bool:
    """Against four times the realisations, with twice the events and a seed of their own."""
    rows, worst = [["error of the band, %", "root mean square", "largest"]], 0.0
    for case, doubts in DOUBTS.items():
        fine = [f"uncertainty.realisations={4 * REALISATIONS}", "uncertainty.events=32768", "simulation.seed=0"]
        reference = band_of(run_spate(case, 4_000_000, [*doubts, *fine]))
        bands = [band_of(run_spate(case, None, [*doubts, f"simulation.seed={seed}"])) for seed in SEEDS]
        errors = 100 * np.abs(np.array(bands) / reference - 1)
        rows.append([case, f"{np.sqrt(np.mean(errors**2)):.2f}", f"{errors.max():.2f}"])
        worst = max(worst, errors.max())
    print_table(rows)
    print(f"  within {MOST_ERROR_PERCENT}%: {verdict(worst <= MOST_ERROR_PERCENT)}\n")
    return worst <= MOST_ERROR_PERCENT


def analysed_run_s(river: River, years: int, repeats: int) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder, "record.csv"), gauged(made_up(river, years), 3))
        words = ["--rain", "rain_mm", "--flow", "flow_m3s", "--evaporation", "evaporation_mm", "-o", folder, "--json"]
        area = ["--area-km2", str(river.area_km2)]
        execute([SPATE, "analyse", f"{folder}/record.csv", "--method", "continuous", *area, *words])
        run = [SPATE, "run", f"{folder}/case.toml", "-o", f"{folder}/result.h5", "--json"]
        return [execute(run).cpu_s for _ in range(repeats)]


def time_analysed(repeats: int) -> bool:
    daily, hourly = analysed_run_s(River(), 45, repeats), analysed_run_s(QUICK_RIVER, 20, repeats)
    met = statistics.median(daily) < MOST_DAILY_S
    print_table(
        [
            ["an analysed case with its band", "seconds", "target"],
            ["45 daily years", spread(daily, ".1f"), f"{MOST_DAILY_S}: {verdict(met)}"],
            ["20 hourly years", spread(hourly, ".1f"), ""],
        ]
    )
    return met


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/benchmarks/run.sh uncertainty", description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="turns of each job (default: 3)")
    repeats = parser.parse_args().repeats
    if repeats < 1:
        parser.error("--repeats must be above 0")
    print(f"{take_core(max(os.sched_getaffinity(0)))}\nMedian (least to greatest) of {repeats} turns\n")
    met = [time_example(repeats), measure_errors(), time_analysed(repeats)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
