#!/usr/bin/python3
"""Scores `spate analyse` and `spate run` against the floods of long records. Needs NumPy and SciPy.

Usage: score.py SPATE FOLDER GAUGED_YEARS|all [options for analyse]
With a number, spate sees all the rain but only that many years of flow: the first, middle and last in turn.
"""

import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from catchments import AEP, Catchment, Floats, fit, peaks_over_threshold, read

RARE_AEP = 0.01
FLAGS = {"P_mm": "--rain", "Q_mm": "--flow", "PET_mm": "--evaporation", "T_C": "--temperature"}


@dataclass
class Trial:
    """Its floods are ratios to those of the whole flow record."""

    catchment: Catchment
    without_spate: Floats
    floods: Floats
    passes: int = 0  # the annual maxima above the flood at RARE_AEP
    refusal: str = ""
    band: Floats | None = None  # its lower and its upper floods


def trial(spate: Path, catchment: Catchment, flow: Floats, options: list[str]) -> Trial:
    maxima = catchment.annual_maxima()
    found = Trial(catchment, peaks_over_threshold(catchment, flow) / fit(maxima), np.full(len(AEP), np.nan))
    series = catchment.series | {"Q_mm": flow}
    if "continuous" not in options:
        series = {name: series[name] for name in ("P_mm", "Q_mm")}
    rows = zip(catchment.stamps, *series.values(), strict=True)
    text = "\n".join(",".join([stamp, *(f"{x:g}" for x in row)]) for stamp, *row in rows).replace("nan", "NA")
    columns = [word for name in series for word in (FLAGS[name], name)]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "record.csv").write_text(f"time,{','.join(series)}\n{text}\n", encoding="utf-8")
        for words in (
            ["analyse", "record.csv", "--area-km2", str(catchment.area_km2), *columns, "-o", "case", *options],
            ["run", "case/case.toml", "--set", f"simulation.aep={[*AEP.tolist(), RARE_AEP]}"],
        ):
            done = subprocess.run([spate, *words, "--json"], cwd=folder, capture_output=True, text=True, check=False)
            if done.returncode:
                found.refusal = " ".join(done.stderr.split())[:200]
                return found
    scenario = json.loads(done.stdout)["scenarios"][0]
    if band := scenario.get("uncertainty"):
        found.band = np.array([band["peak_lower_m3s"][:-1], band["peak_upper_m3s"][:-1]]) / fit(maxima)
    *floods, rare = scenario["peak_m3s"]
    found.floods, found.passes = np.array(floods) / fit(maxima), int((maxima > rare).sum())
    return found


def report(label: str, ratios: list[Floats]) -> None:
    error = 100 * (np.array(ratios) - 1)
    rows = (np.median(abs(error), 0), np.quantile(abs(error), 0.9, axis=0), np.median(error, 0))
    median, worst, bias = (" ".join(f"{x:4.0f}" for x in row) for row in rows)
    print(f"{label:32} n={len(ratios):<4} median error % {median} | 90th percentile {worst} | bias {bias}")


def report_bands(label: str, trials: list[Trial]) -> None:
    bands = [t.band for t in trials if t.band is not None]
    if not bands:
        return
    lower, upper = np.moveaxis(np.array(bands), 1, 0)
    held, high = (" ".join(f"{100 * x:4.0f}" for x in row.mean(0)) for row in ((lower <= 1) & (upper >= 1), upper < 1))
    widths = " ".join(f"{x:4.2f}" for x in np.median(upper / np.maximum(lower, 1e-9), 0))
    print(f"{label:32} n={len(bands):<4} in the band, %  {held} | above it {high} | upper over lower {widths}")


def main(spate: str, folder: str, years: str, *options: str) -> None:
    gauged = None if years == "all" else int(years)
    jobs = [(each, flow) for each in read(Path(folder)) for flow in each.gauged_flows(gauged)]
    with ThreadPoolExecutor(2) as pool:
        trials = list(pool.map(lambda job: trial(Path(spate).resolve(), job[0], job[1], list(options)), jobs))
    for t in trials:
        print(f"{t.catchment.name:18}", t.refusal or " ".join(f"{100 * (x - 1):+5.0f}%" for x in t.floods))
    print("AEP", AEP.tolist())
    ran = [t for t in trials if not t.refusal]
    for label, daily in (("hourly", False), ("daily", True)):
        some = [t for t in ran if (t.catchment.step_h == 24) == daily]
        for name, ratios in {
            "peaks over threshold": [t.without_spate for t in some],
            "spate": [t.floods for t in some],
            "spate, tuning half": [t.floods for t in some if t.catchment.for_tuning],
            "spate, other half": [t.floods for t in some if not t.catchment.for_tuning],
        }.items():
            if ratios:
                report(f"{label}, {name}", ratios)
        report_bands(f"{label}, band", some)
        report_bands(f"{label}, band, tuning half", [t for t in some if t.catchment.for_tuning])
        report_bands(f"{label}, band, other half", [t for t in some if not t.catchment.for_tuning])
    passes, station_years = sum(t.passes for t in ran), sum(len(t.catchment.years) for t in ran)
    print(f"the flood at AEP {RARE_AEP} is passed in {passes} of {station_years} station-years")
    print(len(trials) - len(ran), "refused")


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
