"""Long records of rain and flow, and what their flow says of their floods. docs/validation.md describes the folder."""

import csv
import gzip
import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import maximum_filter1d

Floats = NDArray[np.float64]

AEP = np.array([0.5, 0.2, 0.1, 0.05, 0.02])
HOURS_A_YEAR = 8766


@dataclass
class Catchment:
    name: str
    area_km2: float
    step_h: float
    for_tuning: bool
    stamps: list[str]
    series: dict[str, Floats]  # P_mm and Q_mm; PET_mm and T_C where known
    year: NDArray[np.int64]  # the water year of each step
    years: list[int]  # those with 80% of their flows

    def m3s(self, mm: Floats) -> Floats:
        return mm * self.area_km2 / 3.6 / self.step_h

    def annual_maxima(self) -> Floats:
        return self.m3s(np.array([np.nanmax(self.series["Q_mm"][self.year == year]) for year in self.years]))

    def gauged_flows(self, years: int | None) -> list[Floats]:
        """The flow as if it had been gauged only in its first, middle or last few years."""
        if years is None:
            return [self.series["Q_mm"]]
        spare = len(self.years) - years
        starts = [0, spare // 2, spare] if spare >= 2 * years else [0, spare] if spare >= years else []
        return [np.where(np.isin(self.year, self.years[s : s + years]), self.series["Q_mm"], np.nan) for s in starts]


def read(folder: Path) -> list[Catchment]:
    with (folder / "index.csv").open(encoding="utf-8") as index:
        return [read_one(folder, row, for_tuning=i % 2 == 0) for i, row in enumerate(csv.DictReader(index))]


def read_one(folder: Path, row: dict[str, str], *, for_tuning: bool) -> Catchment:
    with gzip.open(folder / f"{row['name']}.csv.gz", "rt") as file:
        header, *rows = csv.reader(line.replace("NA", "nan") for line in file)
    stamps, *columns = zip(*rows, strict=True)
    series = {name: np.array(column, float) for name, column in zip(header[1:], columns, strict=True)}
    step_h, flow = float(row["step_h"]), series["Q_mm"]
    month = np.array(stamps, "datetime64[m]").astype("datetime64[M]").astype(int)
    high = [np.nanquantile(flow[month % 12 == m], 0.99) for m in range(12)]
    quietest = int(np.argmin([high[m] + high[m - 1] for m in range(12)]))
    # A short record cannot spare the broken years at its ends.
    year = (month - (quietest if len(flow) * step_h > 8 * HOURS_A_YEAR else month[0] % 12)) // 12
    years = [y for y in np.unique(year) if np.isfinite(flow[year == y]).sum() * step_h >= 0.8 * HOURS_A_YEAR]
    return Catchment(row["name"], float(row["area_km2"]), step_h, for_tuning, list(stamps), series, year, years)


def fit(maxima: Floats) -> Floats:
    """The floods at AEP by L-moments (Hosking, 1990): GEV, or Gumbel for under 15 years."""
    x, n, y = np.sort(maxima), len(maxima), -np.log1p(-AEP)
    i = np.arange(n)
    b0, b1 = x.mean(), (x * i / (n - 1)).mean()
    l2 = 2 * b1 - b0
    if n < 15:
        return np.asarray(b0 + l2 / np.log(2) * (-np.log(y) - np.euler_gamma))
    b2 = (x * i * (i - 1) / ((n - 1) * (n - 2))).mean()
    c = 2 / (3 + (6 * b2 - 6 * b1 + b0) / l2) - np.log(2) / np.log(3)
    k = 7.859 * c + 2.9554 * c * c
    return np.asarray(b0 + l2 / ((1 - 2.0**-k) * math.gamma(1 + k)) * (math.gamma(1 + k) - y**k))


def peaks_over_threshold(catchment: Catchment, flow: Floats) -> Floats:
    """What a hydrologist would do without spate: an exponential fit to the three highest peaks a year."""
    years = np.isfinite(flow).sum() * catchment.step_h / HOURS_A_YEAR
    untied = np.nan_to_num(flow) + 1e-12 * np.arange(len(flow)) / len(flow)
    is_peak = untied == maximum_filter1d(untied, 2 * int(5 * 24 / catchment.step_h) + 1)
    peaks = np.sort(untied[is_peak])[-round(3 * years) :]
    n = len(peaks)
    scale = (peaks.mean() - peaks.min()) * n / (n - 1)
    return catchment.m3s(peaks.min() - scale / n + scale * np.log(n / years / -np.log1p(-AEP)))
