"""The kept events of a scenario, and weighted statistics of them."""

import numpy as np
from numpy.typing import ArrayLike

from spate_post.figures import choice
from spate_post.result import Array, Result

NAMES = ("weight", "peak", "rain_ari_years", "duration_h", "depth_mm", "excess_mm")
WETNESS = ("soil_mm", "baseflow_m3s", "snow_mm")  # that the storms of a soil model meet
Events = dict[str, Array]


def has_events(result: Result) -> bool:
    return result.has("samples/peak") and result.shape("samples/peak")[1] > 0


def wetness_names(result: Result) -> list[str]:
    return [name for name in WETNESS if result.has(f"samples/{name}")] if result.has("samples/soil_mm") else []


def kept_events(result: Result, row: int, column: int) -> Events:
    """In their order, with `rain_aep` and `loss_mm`. Of a conditional series, those with the rain of /aep[column]."""
    events = {
        name: result.array(f"samples/{name}", row).astype(float) if has_events(result) else np.empty(0)
        for name in (*NAMES, *wetness_names(result))
    }
    events["rain_aep"] = -np.expm1(-1 / events["rain_ari_years"])
    events["loss_mm"] = np.maximum(events["depth_mm"] - events["excess_mm"], 0)
    kept = np.isfinite(events["peak"])
    if choice.is_conditional(result):
        kept &= np.isclose(events["rain_aep"], result.aep[column], rtol=1e-6, atol=0)
    return {name: values[kept] for name, values in events.items()}


def weighted_quantiles(values: Array, weights: Array, shares: ArrayLike) -> Array:
    """The least values at or below which those shares of the weight lie."""
    order = np.argsort(values, kind="stable")
    below = np.cumsum(weights[order])
    return np.asarray(values[order][np.searchsorted(below, np.asarray(shares) * below[-1])])


def effective_count(weights: Array) -> float:
    """Kish's effective sample size."""
    return float(weights.sum() ** 2 / (weights**2).sum()) if weights.any() else 0.0
