"""Measures reading on one core: its time beside the last release's, and how its time and memory grow with a record.

`spate regress` does little but read a table, and `spate calibrate` with one flood little but read a record.
Exits with 1 if a target is missed.
"""

import argparse
import csv
import gzip
import os
import shutil
import statistics
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime
from pathlib import Path

from analyse_time import LONGER, MOST_GROWTH, write_record
from programs import ROOT, SPATE, execute
from release import built, last_recording
from verdicts import print_table, spread, verdict

ROWS = 500_000
YEARS = 30
MOST_TIME = 1.1  # of the release's

Command = list[str]


def write_table(path: Path) -> None:
    block = "".join(f"{1 + i / 10:.1f},0.01,{2 + i % 7}\n" for i in range(1000))
    with path.open("w") as file:
        file.write("channel_length_km,slope,k1_h\n")
        file.writelines(block for _ in range(ROWS // 1000))


def as_gzip(record: Path) -> Path:
    path = record.with_suffix(".csv.gz")
    with record.open("rb") as plain, gzip.open(path, "wb") as packed:
        shutil.copyfileobj(plain, packed)
    return path


def as_workbook(record: Path) -> Path:
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    with record.open() as file:
        rows = csv.reader(file)
        sheet.append(next(rows))
        for time, *values in rows:
            sheet.append([datetime.fromisoformat(time), *map(float, values)])
    book.save(record.with_suffix(".xlsx"))
    return record.with_suffix(".xlsx")


def regress(program: Path, table: Path) -> Command:
    return [str(program), "regress", str(table), "--json"]


def calibrate(program: Path, record: Path) -> Command:
    words = ["--rain", "rain_mm", "--flow", "flow_mm", "--flow-unit", "mm", "--events", "1", "--json"]
    return [str(program), "calibrate", str(ROOT / "inputs/severn.toml"), str(record), *words]


def compare(
    name: str, base: Command, other: Command, repeats: int, most_time: float | None = None, memory_too: bool = False
) -> list[str]:
    """A row of the table: the processor time and peak memory of `other`, and both over those of `base`."""
    turns = []
    for turn in range(repeats):
        order = -1 if turn % 2 else 1
        turns.append([execute(command) for command in (base, other)[::order]][::order])
    time = [second.cpu_s / first.cpu_s for first, second in turns]
    memory = [second.peak_mb / first.peak_mb for first, second in turns]
    worst = max(statistics.median(time), statistics.median(memory) if memory_too else 0)
    return [
        name,
        f"{statistics.median(second.cpu_s for _, second in turns):.2f}",
        f"{statistics.median(second.peak_mb for _, second in turns):.0f}",
        spread(time, ".2f"),
        spread(memory, ".2f"),
        f"{most_time:g}: {verdict(worst <= most_time)}" if most_time else "",
    ]


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tests/benchmarks/run.sh reading", description=__doc__)
    parser.add_argument("--release", type=Path, metavar="PROGRAM", help="a build of the release, if you have one")
    parser.add_argument("--program", type=Path, default=Path(SPATE), help="the build to judge (default: build/spate)")
    parser.add_argument("--repeats", type=int, default=5, help="turns of each program (default: 5)")
    parser.add_argument("--years", type=int, default=YEARS, help=f"of the hourly record (default: {YEARS})")
    options = parser.parse_args()
    if options.repeats < 1 or options.years < 1:
        parser.error("--repeats and --years must be above 0")
    return options


def main() -> int:
    options = read_options()
    old, new = (options.release or built(last_recording())).resolve(), options.program.resolve()
    years, repeats = options.years, options.repeats
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    print(f"Median (least to greatest) of {repeats} turns\n", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        table, record, long = (Path(folder) / f"{name}.csv" for name in ("table", "record", "long"))
        write_table(table)
        write_record(record, years)
        write_record(long, years * LONGER)
        with ProcessPoolExecutor(1) as apart:  # since a child's peak memory counts that of this process
            workbook = apart.submit(as_workbook, record).result()
        plain = calibrate(new, record)
        rows = [
            compare(f"{ROWS:,} rows, over the release", regress(old, table), regress(new, table), repeats, MOST_TIME),
            compare(f"{years} hourly years, over the release", calibrate(old, record), plain, repeats, MOST_TIME),
            compare(f"{years * LONGER} years, over {years}", plain, calibrate(new, long), repeats, MOST_GROWTH, True),
            compare(f"{years} years as .gz, over plain", plain, calibrate(new, as_gzip(record)), repeats),
            compare(f"{years} years as .xlsx, over plain", plain, calibrate(new, workbook), repeats),
        ]
    print_table([["reading", "s", "MB", "ratio of time", "ratio of memory", "at most"], *rows])
    return 1 if any(row[-1].endswith(verdict(False)) for row in rows) else 0


if __name__ == "__main__":
    sys.exit(main())
