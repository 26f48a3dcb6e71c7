"""The continuous method as a first trial of it was written, with NumPy and Numba: the baseline for its speed.

  numba_continuous.py RECORD STEP_H AREA_KM2

The record is from tests/support/made_up_river.py, and has flow in every step. The job is done twice, as the first time
includes Numba's compiling. The parameters x are: ln capacity, asinh exchange, ln routing store, ln delay, and lag in h.
"""

import json
import sys
import time
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import maximum_filter1d

Array = NDArray[Any]
Function = TypeVar("Function")
YEAR_H = 8766
TAIL_SHAPE = 0.1
EVENTS = 12_000
AEP = 0.01


def compiled(function: Function) -> Function:
    return cast(Function, numba.njit(fastmath=True)(function))


@compiled
def run(x: Array, rain: Array, evaporation: Array, h: float, state: Array, states: Array) -> Array:
    """GR4 with its unit hydrograph as two linear stores. Fills `states` unless that is empty."""
    soil, first, second, store = state
    capacity, exchange, size = np.exp(x[0]), np.sinh(x[1]) * h / 24, np.exp(x[2])
    passed = 1 - np.exp(-h / np.exp(x[3]))
    flow = np.empty(len(rain))
    for t in range(len(rain)):
        if len(states):
            states[t] = soil, first, second, store
        net, full, excess = rain[t] - evaporation[t], soil / capacity, 0.0
        w = abs(net) / capacity
        tanh = w / (1 + w * w / 3) if w < 1 else np.tanh(w)
        if net > 0:
            held = capacity * (1 - full * full) * tanh / (1 + full * tanh)
            soil, excess = soil + held, net - held
        else:
            soil -= soil * (2 - full) * tanh / (1 + (1 - full) * tanh)
        percolation = soil * (4 / 9 * soil / capacity) ** 4 * h / 96
        soil -= percolation
        first += excess + percolation
        second += first * passed
        delayed = second * passed
        first, second = first * (1 - passed), second - delayed
        gain = exchange * (store / size) ** 3 * np.sqrt(store / size)
        store = max(0.0, store + 0.9 * delayed + gain)
        drained = store * (1 - 1 / np.sqrt(np.sqrt(1 + h / 24 * (store / size) ** 4)))
        store -= drained
        flow[t] = drained + max(0.0, 0.1 * delayed + gain)
    return flow


@compiled
def lagged(flow: Array, steps: float) -> Array:
    whole, part = int(steps), steps % 1
    late = np.zeros(len(flow))
    late[whole + 1 :] = (1 - part) * flow[1 : len(flow) - whole] + part * flow[: len(flow) - whole - 1]
    return late


@compiled
def simulate(x: Array, rain: Array, evaporation: Array, h: float, states: Array) -> Array:
    start = np.array([0.5 * np.exp(x[0]), 0.0, 0.0, 0.3 * np.exp(x[2])])
    return lagged(run(x, rain, evaporation, h, start, states), x[4] / h)


@compiled
def misfit(x: Array, rain: Array, evaporation: Array, h: float, observed: Array) -> float:
    """One less the Kling-Gupta efficiency."""
    flow = simulate(x, rain, evaporation, h, np.zeros((0, 4)))[-len(observed) :]
    sd, observed_sd = flow.std() + 1e-12, observed.std()
    r = ((flow * observed).mean() - flow.mean() * observed.mean()) / (sd * observed_sd)
    return float(np.sqrt((r - 1) ** 2 + (sd / observed_sd - 1) ** 2 + (flow.mean() / observed.mean() - 1) ** 2))


@compiled
def drop(x: Array, rain: Array, evaporation: Array, h: float, storms: Array, scales: Array, states: Array) -> Array:
    """The peak of each recorded storm, rescaled, on the state before another."""
    peaks = np.empty(len(storms))
    for k, at in enumerate(storms):
        last = min(at + storm_steps(h) + int(96 / h), len(rain))
        falling = rain[at:last].copy()
        falling[: storm_steps(h)] *= scales[k]
        peaks[k] = lagged(run(x, falling, evaporation[at:last], h, states[k], np.zeros((0, 4))), x[4] / h % 1).max()
    return peaks


@compiled
def storm_steps(h: float) -> int:
    return int((24 if h < 24 else 48) / h)


def search(cost: Callable[[Array], float], low: Array, high: Array) -> Array:
    """Differential evolution: 20 members for 40 generations."""
    rng = np.random.default_rng(1)
    members = rng.uniform(low, high, (20, len(low)))
    costs = np.array([cost(x) for x in members])
    for i in np.tile(np.arange(20), 40):
        best, (a, b) = members[np.argsort(costs)[rng.integers(3)]], members[rng.integers(20, size=2)]
        trial = members[i] + rng.uniform(0.45, 0.9) * (best - members[i] + a - b)
        trial = np.where(rng.random(len(low)) > 0.9, members[i], trial)
        trial = np.where(trial < low, (low + members[i]) / 2, np.where(trial > high, (high + members[i]) / 2, trial))
        if (trial_cost := cost(trial)) <= costs[i]:
            members[i], costs[i] = trial, trial_cost
    return np.asarray(members[np.argmin(costs)])


def highest(values: Array, h: float, count: int, days_apart: int) -> Array:
    """The steps of the highest separate peaks, highest first."""
    untied = values + 1e-12 * np.arange(len(values)) / len(values)
    at = np.flatnonzero(untied == maximum_filter1d(untied, 2 * int(days_apart * 24 / h) + 1))
    return np.asarray(at[np.argsort(-untied[at])[:count]])


def calibrate(rain: Array, evaporation: Array, h: float, flow: Array) -> tuple[Array, Array, float]:
    """The parameters, the state before each step, and the peak factor."""
    warm = int(YEAR_H / h)
    rain, evaporation = (np.r_[series[:warm], series] for series in (rain, evaporation))
    low = np.array([np.log(20), -3.5, np.log(3), np.log(0.3 * h), 0])
    high = np.array([np.log(3000), 2, np.log(3000), np.log(150), 24 if h < 24 else 48])
    x = search(lambda x: misfit(x, rain, evaporation, h, flow), low, high)
    states = np.empty((len(rain), 4))
    modelled = simulate(x, rain, evaporation, h, states)[warm:]
    gauged_sum, modelled_sum = (q[highest(q, h, round(2 * len(flow) / warm), 5)].sum() for q in (flow, modelled))
    return x, states[warm:], gauged_sum / modelled_sum


def drawn_flood(x: Array, states: Array, rain: Array, evaporation: Array, h: float, day: Array) -> float:
    rng, years, steps = np.random.default_rng(0), len(rain) * h / YEAR_H, storm_steps(h)
    total = np.r_[0, np.cumsum(rain)]
    sums = np.r_[total[steps:] - total[:-steps], np.zeros(steps - 1)]
    storms = highest(sums, h, round(12 * years), 3)
    depths, tail, alike = sums[storms], round(2 * years), max(10, round(years))
    weight = np.exp(-rng.uniform(0, 10, EVENTS))
    rank = len(storms) * weight
    spread = (depths[:tail] - depths[tail]).mean() * (1 - TAIL_SHAPE)
    rare = depths[tail] + spread / TAIL_SHAPE * ((tail / rank) ** TAIL_SHAPE - 1)
    depth = np.where(rank < tail, rare, np.interp(rank, np.arange(len(storms)), depths))
    shape = (np.clip(rank - alike / 2, 0, len(storms) - alike) + rng.random(EVENTS) * alike).astype(int)
    in_season = np.abs((day[storms][:, None] - day[storms] + 182) % 365 - 182) <= 30
    met = np.argsort(~in_season, 1, kind="stable")[shape, (rng.random(EVENTS) * in_season.sum(1)[shape]).astype(int)]
    peaks = drop(x, rain, evaporation, h, storms[shape], depth / depths[shape], states[storms[met]])
    order = np.argsort(-peaks)
    per_year = np.cumsum(weight[order]) / weight.sum() * len(storms) / years
    return float(np.interp(-np.log1p(-AEP), per_year, peaks[order]))


def job(path: str, h: float, area_km2: float) -> dict[str, float]:
    start = time.process_time()
    rain, evaporation, flow = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(1, 2, 3)).T.copy()
    m3s_per_mm = area_km2 / 3.6 / h
    x, states, factor = calibrate(rain, evaporation, h, flow / m3s_per_mm)
    calibrated = time.process_time()
    flood = drawn_flood(x, states, rain, evaporation, h, np.arange(len(rain)) * h / 24 % 365.25)
    seconds = {"analyse_s": calibrated - start, "curve_s": time.process_time() - calibrated}
    return {**seconds, "events": EVENTS, "flood_m3s": flood * factor * m3s_per_mm}


if __name__ == "__main__":
    print(json.dumps({turn: job(sys.argv[1], *map(float, sys.argv[2:])) for turn in ("compiling", "compiled")}))
