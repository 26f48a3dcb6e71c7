"""Measures spate beside the last recorded release, in turns on one core: its speed and its peak memory.

The release is built once, in build/release/, from its commit in this checkout. Exits with 1 if a target is missed.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from programs import ROOT, SPATE, Finished, events_lasting, execute
from verdicts import print_table, spread, verdict

LEAST_SPEED = 0.95
MOST_MEMORY = 1.1
SMALL_RUNS = 'sweep=[{key="loss.curve_number", from=80, to=90, count=500}]'


@dataclass(frozen=True)
class Job:
    case: str  # of the release's inputs/
    settings: tuple[str, ...] = ()
    events: int | None = None  # by default, as many as fill a turn


JOBS = {
    **{case: Job(case) for case in ("wisla", "severn", "kolar", "kolar-zones", "usak", "wisla-scenarios")},
    "small-runs": Job("wisla", (SMALL_RUNS,), 4096),  # mostly loading scenarios, fitting and writing
}


def last_recording() -> Path:
    folders = (ROOT / "tests/release").glob("[0-9]*.*.*")
    return max(folders, key=lambda folder: [int(part) for part in folder.name.split(".")])


def built(recording: Path) -> Path:
    commit = json.loads((recording / "recording.json").read_text())["commit"]
    folder = ROOT / "build/release" / recording.name
    program = folder / "build/spate"
    if program.exists():
        return program
    archive = subprocess.run(["git", "-C", ROOT, "archive", commit], stdout=subprocess.PIPE)
    if archive.returncode != 0:
        sys.exit(f"this checkout lacks commit {commit}; fetch it, or name a build of {recording.name} with --release")
    folder.mkdir(parents=True, exist_ok=True)
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", "2")
    for words in (["-S", ".", "-B", "build"], ["--build", "build", "--target", "spate", "--parallel", jobs]):
        subprocess.run(["cmake", *words], cwd=folder, stdout=sys.stderr, check=True)
    return program


def run(program: Path, case: Path, job: Job, events: int) -> Finished:
    settings = [word for setting in (*job.settings, f"simulation.events={events}") for word in ("--set", setting)]
    with tempfile.TemporaryDirectory() as folder:
        return execute([str(program), "run", str(case), "--quiet", "--json", "-o", f"{folder}/result.h5", *settings])


def ratios(old: Path, new: Path, case: Path, job: Job, repeats: int, seconds: float) -> tuple[list[float], list[float]]:
    """Of speed, by processor time from start to exit, and of peak memory: new over old, in each turn."""
    events = job.events or events_lasting(seconds, lambda trial: trial / run(old, case, job, trial).cpu_s)
    speed, memory = [], []
    for turn in range(repeats):
        order = -1 if turn % 2 else 1
        before, after = [run(program, case, job, events) for program in (old, new)[::order]][::order]
        speed.append(before.cpu_s / after.cpu_s)
        memory.append(after.peak_mb / before.peak_mb)
    return speed, memory


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tests/benchmarks/run.sh release", description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(JOBS)} (default: all)")
    parser.add_argument("--release", type=Path, metavar="PROGRAM", help="a build of the release, if you have one")
    parser.add_argument("--program", type=Path, default=Path(SPATE), help="the build to judge (default: build/spate)")
    parser.add_argument("--repeats", type=int, default=5, help="turns of each program (default: 5)")
    parser.add_argument("--seconds", type=float, default=1, help="length of a turn (default: 1)")
    options = parser.parse_args()
    if unknown := [case for case in options.cases if case not in JOBS]:
        parser.error(f"there is no case '{unknown[0]}'; choose from {', '.join(JOBS)}")
    if options.repeats < 1 or options.seconds <= 0:
        parser.error("--repeats and --seconds must be above 0")
    return options


def main() -> int:
    options, recording = read_options(), last_recording()
    old, new = (options.release or built(recording)).resolve(), options.program.resolve()
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    was, now = (execute([str(program), "--version", "--json"]).output for program in (old, new))
    print(f"spate {now['version']} on {now['vector_target']} over {was['version']} on {was['vector_target']}")
    print(f"Median (least to greatest) of {options.repeats} turns\n", flush=True)

    table = [["case", "speed", f"at least {LEAST_SPEED}", "peak memory", f"at most {MOST_MEMORY}"]]
    all_met = True
    for name in options.cases or JOBS:
        job = JOBS[name]
        speed, memory = ratios(old, new, recording / f"inputs/{job.case}.toml", job, options.repeats, options.seconds)
        fast, small = statistics.median(speed) >= LEAST_SPEED, statistics.median(memory) <= MOST_MEMORY
        table.append([name, spread(speed, ".2f"), verdict(fast), spread(memory, ".2f"), verdict(small)])
        all_met &= fast and small
    print_table(table)
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
