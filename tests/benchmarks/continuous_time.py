"""Times the continuous method beside a trial of it in Numba, in processor time on one core.

spate is timed from start to exit, and the trial without its imports. Exits with 1 if a target is missed.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from made_up_river import QUICK_RIVER, River, made_up, write
from programs import ROOT, SPATE, execute, flood_m3s, take_core
from verdicts import print_table, spread, verdict

NUMBA = "numba==0.68.1"
RECORDS = (("45 daily years", River(), 45, 5), ("20 hourly years", QUICK_RIVER, 20, 30))  # and the seconds allowed
CURVE_S = 2
TOLERANCE = 0.005


def python_with_numba(venv: Path) -> str:
    """Numba is no dependency of spate, so it has a virtual environment of its own."""
    python = str(venv / "bin/python")
    if not any(venv.glob("lib/python*/site-packages/numba")):
        subprocess.run([sys.executable, "-m", "venv", str(venv)], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", NUMBA, "scipy"], check=True)
    return python


def turn(record: Path, river: River, python: str) -> dict[str, Any]:
    """What spate took and found, in the form in which the trial gives its own, and the trial's."""
    out, area = record.parent / "out", str(river.area_km2)
    words = ["--area-km2", area, "--rain", "rain_mm", "--flow", "flow_m3s", "--evaporation", "evaporation_mm"]
    words.append("--no-uncertainty")  # the trial has no band
    analysis = execute([SPATE, "analyse", str(record), "--method", "continuous", *words, "-o", str(out), "--json"])
    run = execute([SPATE, "run", f"{out}/case.toml", "-o", f"{out}/result.h5", "--json"])
    curve = run.output["scenarios"][0]
    for end in ("peak_lower_m3s", "peak_upper_m3s"):
        if any(abs(limit / peak - 1) > TOLERANCE for limit, peak in zip(curve[end], curve["peak_m3s"], strict=True)):
            sys.exit(f"spate's curve is not within {TOLERANCE:.1%}")
    trial = execute([python, str(ROOT / "tests/benchmarks/numba_continuous.py"), str(record), str(river.step_h), area])
    ours = {"analyse_s": analysis.cpu_s, "curve_s": run.cpu_s, "events": curve["events"], "flood_m3s": flood_m3s(run)}
    return {"spate": ours, **trial.output}


def report(name: str, turns: list[dict[str, Any]], analyse_s: float) -> bool:
    rows, all_met = [[name, "spate, s", "target", "trial, s", "ratio", "with compiling, s", "ratio"]], True
    for job, key, most_s in (("analysis", "analyse_s", analyse_s), ("curve", "curve_s", CURVE_S)):
        ours = [each["spate"][key] for each in turns]
        met = statistics.median(ours) < most_s
        rows.append([job, spread(ours, ".2f"), f"{most_s:g}: {verdict(met)}"])
        for trial in ("compiled", "compiling"):
            rows[-1].append(f"{statistics.median(each[trial][key] for each in turns):.2f}")
            rows[-1].append(spread([each[trial][key] / each["spate"][key] for each in turns], ".2f"))
        all_met &= met
    print()
    print_table(rows)
    for who, found in (("spate", turns[0]["spate"]), ("the trial", turns[0]["compiled"])):
        print(f"  {who}: {found['flood_m3s']:.1f} m³/s at AEP 0.01, from {found['events']:,} events")
    return all_met


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/benchmarks/run.sh continuous", description=__doc__)
    parser.add_argument("--venv", type=Path, default=ROOT / "build/numba", help="Numba's; default: build/numba")
    parser.add_argument("--repeats", type=int, default=3, help="turns of each program (default: 3)")
    options = parser.parse_args()
    if options.repeats < 1:
        parser.error("--repeats must be above 0")
    python = python_with_numba(options.venv.absolute())
    print(f"{take_core(max(os.sched_getaffinity(0)))}\nMedian (least to greatest) of {options.repeats} turns")
    met = []
    for name, river, years, analyse_s in RECORDS:
        with tempfile.TemporaryDirectory() as folder:
            record = Path(folder) / "record.csv"
            write(record, made_up(river, years))
            met.append(report(name, [turn(record, river, python) for _ in range(options.repeats)], analyse_s))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
