"""A made-up river with known floods: seeded weather, and GR4 with snow, written apart from spate's.

As a program, it writes the record of inputs/drier-ground.toml: made_up_river.py inputs/made-up-river.csv.gz
"""

import gzip
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Series = NDArray[np.float64]  # by step, and then by river if there are several
YEAR_H = 8766
FIRST_YEAR = 1991


@dataclass(frozen=True)
class River:
    step_h: int = 24
    area_km2: float = 200
    soil_capacity_mm: float = 250
    exchange_mm_day: float = -0.5
    routing_capacity_mm: float = 60
    delay_h: float = 14
    lag_h: float = 8
    melt_mm_c_day: float = 3
    temperature_spread_c: float = 1
    mean_c: float = 15  # at which it never snows
    midsummer_day: int = 190


QUICK_RIVER = River(step_h=1, area_km2=30, routing_capacity_mm=40, delay_h=3, lag_h=1.5)


@dataclass(frozen=True)
class Record:
    start: NDArray[np.datetime64]  # of each step
    rain_mm: Series
    evaporation_mm: Series
    temperature_c: Series
    flow_m3s: Series


def showers(draws: np.random.RandomState, step_h: int, steps: int) -> Series:
    """Wet and dry spells in turn, each wet one with an intensity of its own: about 1,000 mm a year."""
    wet_steps, dry_steps, mean_mm = (2.5, 3.5, 6.6) if step_h == 24 else (10, 70, 0.92)
    spells = int(1.2 * steps / (wet_steps + dry_steps)) + 100
    lengths = draws.geometric([1 / dry_steps, 1 / wet_steps], (spells, 2))
    intensities = draws.gamma(4, mean_mm / 4, (spells, 1)) * [0, 1]
    return np.asarray(np.repeat(intensities.ravel(), lengths.ravel())[:steps] * draws.exponential(1, steps))


def above_zero(value: Any) -> Any:
    """For a number or an array, and quick for both."""
    return (value + abs(value)) / 2


def by_step(series: Series) -> Any:
    return series.tolist() if series.ndim == 1 else series


def rain_and_melt_mm(river: River, rain_mm: Series, temperature_c: Series) -> Series:
    water = np.zeros_like(rain_mm)
    for band in range(-2, 3):
        warmth = temperature_c + band * river.temperature_spread_c
        snow = rain_mm * np.clip((2 - warmth) / 3, 0, 1)
        # A pack that cannot go below nothing is a running sum, less the lowest that it has been.
        total = np.cumsum(snow - np.maximum(warmth, 0) * river.melt_mm_c_day * river.step_h / 24, axis=0)
        pack = total - np.minimum(np.minimum.accumulate(total), 0)
        water += (rain_mm - np.diff(pack, axis=0, prepend=0)) / 5
    return water


def runoff_m3s(river: River, net_mm: Series) -> Series:
    """Of water less potential evaporation."""
    capacity, size, days = river.soil_capacity_mm, river.routing_capacity_mm, river.step_h / 24
    passed = float(-np.expm1(-river.step_h / river.delay_h))
    soil, first, second, store = 0.8 * capacity, 0.0, 0.0, 0.6 * size
    net_rain, net_demand = np.maximum(net_mm, 0), np.maximum(-net_mm, 0)
    series = (net_rain, np.tanh(net_rain / capacity), np.tanh(net_demand / capacity))
    outflows = []
    for rain, wetting, drying in zip(*map(by_step, series), strict=True):
        full = soil / capacity
        held = capacity * (1 - full * full) * wetting / (1 + full * wetting)
        soil = soil + held - soil * (2 - full) * drying / (1 + (1 - full) * drying)
        percolation = soil * (1 - (1 + days * (4 / 9 * soil / capacity) ** 4) ** -0.25)
        soil = soil - percolation
        first = first + rain - held + percolation
        second = second + first * passed
        delayed = second * passed
        first, second = first * (1 - passed), second - delayed
        gain = river.exchange_mm_day * days * (store / size) ** 3.5
        store = above_zero(store + 0.9 * delayed + gain)
        drained = store * (1 - (1 + days * (store / size) ** 4) ** -0.25)
        store = store - drained
        outflows.append(drained + above_zero(0.1 * delayed + gain))
    whole, part = divmod(river.lag_h / river.step_h, 1)
    late = [np.roll(outflows, int(whole) + more, axis=0) for more in (0, 1)]
    return np.asarray(((1 - part) * late[0] + part * late[1]) * river.area_km2 / 3.6 / river.step_h)


def made_up(river: River, years: int, seed: int = 1, rivers: int = 1) -> Record:
    """Whole calendar years. Several `rivers` are alike, but for their weather."""
    draws = np.random.RandomState(seed)  # whose numbers are the same in every version of NumPy
    start = np.arange(str(FIRST_YEAR), str(FIRST_YEAR + years), 60 * river.step_h, dtype="datetime64[m]")
    day = (start - start.astype("datetime64[Y]")) / np.timedelta64(1, "D")
    summer = np.cos(2 * np.pi * (day - river.midsummer_day) / 365.25)
    rain = np.round(showers(draws, river.step_h, len(start) * rivers).reshape(rivers, -1) * (1 - 0.2 * summer), 1)
    evaporation = np.round(600 * river.step_h / YEAR_H * (1 + 0.8 * summer), 2) + np.zeros_like(rain)
    temperature = np.round(river.mean_c + 8 * summer + draws.uniform(-3, 3, rain.shape), 1)
    rain, evaporation, temperature = (series.T.squeeze().copy() for series in (rain, evaporation, temperature))
    water = rain_and_melt_mm(river, rain, temperature) if temperature.min() < 0 else rain
    return Record(start, rain, evaporation, temperature, runoff_m3s(river, water - evaporation))


def year_of(record: Record) -> NDArray[np.int64]:
    return record.start.astype("datetime64[Y]").astype(np.int64) + 1970


def gauged(record: Record, years: int) -> Record:
    """With flow in its last years alone."""
    year = year_of(record)
    return replace(record, flow_m3s=np.where(year > year[-1] - years, record.flow_m3s, np.nan))


def annual_maxima(record: Record) -> Series:
    """Of calendar years."""
    return np.maximum.reduceat(record.flow_m3s, np.flatnonzero(np.diff(year_of(record), prepend=0)))


def write(path: Path, record: Record, columns: tuple[str, ...] = ("rain_mm", "evaporation_mm", "flow_m3s")) -> None:
    """A day has its date, and an hour the time at which it ends."""
    step = record.start[1] - record.start[0]
    times = record.start.astype("datetime64[D]") if step == np.timedelta64(1, "D") else record.start + step
    cells = [[f"{value:.4g}" for value in getattr(record, name).tolist()] for name in columns]
    rows = zip(times.astype(str).tolist(), *cells, strict=True)
    text = "\n".join(map(",".join, [("time", *columns), *rows])).replace("nan", "NA") + "\n"
    if path.suffix == ".gz":
        path.write_bytes(gzip.compress(f"# Made up: this is no real river.\n{text}".encode(), mtime=0))
    else:
        path.write_text(text)


if __name__ == "__main__":
    write(Path(sys.argv[1]), gauged(made_up(River(), 30), 3))
