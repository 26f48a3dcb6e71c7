"""Whether a result's floods are peaks, or means over the step of a record. Every table and figure asks here."""

import math

from spate_post.result import Result

PEAK = "peak"


def kind_over(averaging_h: float) -> str:
    """As spate words it: "daily mean" or "3-hour mean", and "peak" for NaN."""
    if math.isnan(averaging_h):
        return PEAK
    return "daily mean" if averaging_h == 24 else f"{averaging_h:g}-hour mean"


def flow_kind(result: Result, row: int | None = None) -> str:
    """That of one scenario, or else of all, as in "daily mean or peak" where they differ."""
    if row is None or not result.has("averaging_h"):
        return str(result.attrs.get("flow_kind", PEAK))
    return kind_over(float(result.array("averaging_h", row)))


def step_kind(result: Result) -> str:
    """That of the flows in a soil model's record, which have no factor. Steps of an hour or less stand for peaks."""
    step_h = result.attrs_of("continuous")["step_h"]
    return kind_over(step_h) if step_h > 1 else PEAK


def recorded_flow(result: Result) -> str:
    """Such as "daily mean flow", or just "flow"."""
    return "flow" if step_kind(result) == PEAK else f"{step_kind(result)} flow"
