"""A result's uncertainty band: how its floods spread over the realisations of what is not known."""

from typing import Any, NamedTuple

import numpy as np

from spate_post.result import Array, Result

NO_BAND = (
    "This result has no uncertainty band, so it does not say how sure its floods are. "
    "An [uncertainty] table in the case gives one."
)
# The names that the band's datasets take beside `peak`, whose own `peak_lower` and `peak_upper` are sampling noise.
BESIDE_PEAK = {
    "lower": "peak_band_lower",
    "median": "peak_median",
    "upper": "peak_band_upper",
    "expected": "peak_expected",
}
# For each group of floods, how the paths of its band start.
PREFIXES = {"": "uncertainty/peak_", "curve": "uncertainty/curve_", "envelope": "envelope/uncertainty/peak_"}


class Floods(NamedTuple):
    lower: Array
    median: Array
    upper: Array
    expected: Array  # NaN in a conditional series


class Indices(NamedTuple):
    """Sobol's indices of one scenario, each [key, aep]."""

    first_order: Array
    first_order_error: Array
    total_order: Array
    total_order_error: Array

    def ranking(self, column: int) -> list[int]:
        """The keys by their total index at one AEP, the largest first."""
        return [int(key) for key in np.argsort(-self.total_order[:, column], kind="stable")]


class Band:
    """That of the scenarios, or of the envelope, whose rows are the settings of the other sweeps."""

    def __init__(self, result: Result, group: str) -> None:
        self.result, self.group = result, group
        attrs = result.attrs_of(group)
        self.confidence, self.realisations = float(attrs["confidence"]), int(attrs["realisations"])
        self.events = int(attrs["events"])
        self.file: str | None = attrs.get("file")
        self.name = f"{100 * self.confidence:g}% band"
        self.keys: list[str] = list(result.array(f"{group}/key"))
        self.has_indices = result.has(f"{group}/total_order")

    def _read(self, prefix: str, names: tuple[str, ...], index: Any) -> list[Array]:
        return [self.result.array(f"{self.group}/{prefix}{name}", index) for name in names]

    def floods(self, index: Any) -> Floods:
        """`index` is into [row, aep]."""
        return Floods(*self._read("peak_", Floods._fields, index))

    def curve(self, row: int) -> Floods:
        """At /curve/aep."""
        return Floods(*self._read("curve_", Floods._fields, row))

    def indices(self, row: int) -> Indices:
        return Indices(*self._read("", Indices._fields, row))


def band_of(result: Result, *, envelope: bool = False) -> Band | None:
    group = "envelope/uncertainty" if envelope else "uncertainty"
    return Band(result, group) if result.has(group) else None


def paths_beside(group: str) -> dict[str, str]:
    """The band's paths for a group of floods, by the names that they take there."""
    return {name: PREFIXES[group] + end for end, name in BESIDE_PEAK.items()} if group in PREFIXES else {}
