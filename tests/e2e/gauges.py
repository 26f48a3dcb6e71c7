"""Made-up records of rain and flow, and what spate makes of them."""

import shutil
from datetime import datetime, timedelta

HOUR = timedelta(hours=1)
DAY = timedelta(days=1)
START = datetime(2020, 6, 1)
CASE = """
[catchment]
area_km2 = 20
[storm]
duration_h = 1
pattern = { method = "uniform" }
depth = { method = "formula", k = 25, x = 0, c = 0, n = 0.7 }
[loss]
method = "initial-continuing"
initial_mm = 10
continuing_mm_h = 2
[routing]
method = "nonlinear-storage"
k = 10
m = 0.8
"""


def flood():
    """Five days of hourly time, rain and flow, with one flood."""
    storm = {40: 5.08, 41: 12.7, 42: 25.4, 43: 10.16, 44: 2.54}
    rows, direct = [], 0.0
    for hour in range(120):
        direct = 0.75 * direct + 0.6 * storm.get(hour - 1, 0)
        rows.append((START + hour * HOUR, storm.get(hour, 0), round(0.5 + direct, 3)))
    return rows


def days():
    """Three years of daily rain in mm, whose greatest is 40.6 in each year."""
    first = datetime(2001, 1, 1)
    return [(first + i * DAY, 40.6 if i % 365 == 100 else (i * 37 % 230) / 10 * (i % 7 < 2)) for i in range(1095)]


def write(spate, name, head, rows, form="%Y-%m-%d %H:%M", separator=","):
    """Each row starts with its time, which `form` may spread over several cells and put text around."""
    lines = [separator.join([time.strftime(form), *map(str, cells)]) for time, *cells in rows]
    (spate.folder / name).write_text("\n".join([head, *lines]).lstrip("\n") + "\n")
    return name


def calibrate(spate, *words, **options):
    (spate.folder / "case.toml").write_text(CASE)
    return spate.json("calibrate", "case.toml", *words, **options)


def analyse(spate, *words, **options):
    shutil.rmtree(spate.folder / "out", ignore_errors=True)
    return spate.json("analyse", *words, "-o", "out", **options)


def event(spate, name, *words, **options):
    (spate.folder / "case.toml").write_text(CASE)
    return spate.json("event", "case.toml", "--rain", name, *words, **options)


def refusal(command, spate, *words):
    return command(spate, *words, status=2)["error"]


def maxima(found):
    """Of one step."""
    return found["rain_maxima"][0]["depth_mm"]


def warned(found, text):
    return any(text in warning for warning in found["warnings"])


def left_out(found, series=0):
    return {group["reason"]: group["rows"] for group in found["read"][series]["rows_left_out"]}
