"""The tables of a result, in long form: a row for each combination of a dataset's dimensions."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from spate_post.band import NO_BAND, band_of, paths_beside
from spate_post.flow_kind import PEAK, flow_kind, kind_over, step_kind
from spate_post.result import Array, Result, as_list

Cell = str | float | int | None
Row = tuple[Cell, ...]

BLOCK_ROWS = 50_000
UNIT_SUFFIXES = {"m3 s-1": "_m3s", "m3": "_m3"}
FIT = "scenario fits/distribution fits/method"
PLOTTED = "time={0}_time peak={0}_peak aep={0}_aep"
ACCEPTANCE = "acceptance/quantity acceptance/estimator acceptance/distribution acceptance/test"
INDICES = "{0}/key aep {0}/first_order {0}/first_order_error {0}/total_order {0}/total_order_error"
REALISED = "{0}/realisation aep peak={0}/realisation_peak"
BANDED = {"floods": "", "curve": "curve", "envelope": "envelope"}  # each table's group
BAND = {name: " ".join(map("=".join, paths_beside(group).items())) for name, group in BANDED.items()}
CONFIDENCE = "uncertainty@confidence"  # an attribute, and so the same in every row

# For each table, the dataset that gives its rows, and its columns as PATH or HEADING=PATH. `scenario` brings the swept
# keys with it, GROUP/* is the rest of a group, and a column that the result lacks is left out.
LAYOUTS = {
    "floods": (
        "peak",
        f"scenario aep peak {BAND['floods']} peak_lower peak_upper volume volume_lower volume_upper peak_sd",
    ),
    "scenarios": ("events", "scenario events"),
    "curve": (
        "curve/peak",
        f"scenario curve/aep curve/peak {BAND['curve']} curve/peak_lower curve/peak_upper curve/volume",
    ),
    "envelope": (
        "envelope/peak",
        f"envelope/other_scenario aep envelope/peak {BAND['envelope']} envelope/peak_lower envelope/peak_upper "
        "envelope/critical envelope/critical_scenario envelope/at_end",
    ),
    "indices": ("uncertainty/total_order", f"scenario {INDICES.format('uncertainty')}"),
    "envelope-indices": (
        "envelope/uncertainty/total_order",
        f"envelope/other_scenario {INDICES.format('envelope/uncertainty')}",
    ),
    "realisations": ("uncertainty/realisation_peak", f"scenario {REALISED.format('uncertainty')}"),
    "envelope-realisations": (
        "envelope/uncertainty/realisation_peak",
        f"envelope/other_scenario {REALISED.format('envelope/uncertainty')}",
    ),
    "realisation-values": (
        "uncertainty/value",
        "uncertainty/realisation uncertainty/parameter uncertainty/value uncertainty/is_factor uncertainty/is_offset",
    ),
    "sensitivity": (
        "sensitivity/peak",
        "sensitivity/key sensitivity/percent sensitivity/value aep sensitivity/peak sensitivity/peak_change_percent "
        "sensitivity/out_of_range",
    ),
    "fits": (
        "fits/quantiles",
        f"{FIT} aep peak=fits/quantiles fits/zero_probability fits/plot_correlation fits/largest_departure_percent "
        "fits/failure",
    ),
    "fit-parameters": ("fits/parameters", f"{FIT} parameter=fits/parameter_name value=fits/parameters"),
    "observed-peaks": ("observed/peak", "observed/year observed/peak observed/plotting_position"),
    "observed-fit": (
        "observed/outside",
        "scenario aep peak observed=observed/quantiles observed_lower=observed/quantiles_lower "
        "observed_upper=observed/quantiles_upper observed/outside",
    ),
    "observed-parameters": ("observed/parameters", "parameter=observed/parameter_name value=observed/parameters"),
    "acceptance": (
        "acceptance/accepted_percent",
        f"{ACCEPTANCE} acceptance/accepted_percent acceptance/failed_percent acceptance/untested_percent",
    ),
    "acceptance-counts": (
        "acceptance/accepted",
        f"scenario {ACCEPTANCE} acceptance/accepted acceptance/failed acceptance/untested",
    ),
    "acceptance-correlation": ("acceptance/correlation", "acceptance/estimator acceptance/test acceptance/correlation"),
    "model-parameters": ("continuous/parameters", "parameter=continuous/parameter_name value=continuous/parameters"),
    "modelled-maxima": ("continuous/modelled_peak", PLOTTED.format("continuous/modelled")),
    "gauged-floods": ("continuous/gauged_peak", PLOTTED.format("continuous/gauged")),
    "gauged-flow": ("continuous/time", "continuous/time continuous/gauged_flow continuous/modelled_flow"),
    "samples": ("samples/event", "scenario samples/event samples/weight samples/*"),
}
# Rows that only pad an array are those with nothing in this column.
PADDED = {"fit-parameters": "fits/parameter_name", "samples": "samples/event"}
NAMES = (*LAYOUTS, "warnings", "provenance")


@dataclass(frozen=True)
class Table:
    name: str
    headings: list[str]
    count: Callable[[], int]
    rows: Callable[[], Iterator[Row]]


def table_names(result: Result) -> list[str]:
    return [name for name in NAMES if name not in LAYOUTS or result.has(LAYOUTS[name][0])]


def read_table(result: Result, name: str) -> Table:
    if name in LAYOUTS:
        return array_table(result, name)
    rows: list[Row] = [(text,) for text in result.warnings] if name == "warnings" else provenance(result)
    return Table(name, ["warning"] if name == "warnings" else ["item", "value"], rows.__len__, rows.__iter__)


def band_note(result: Result) -> str:
    band = band_of(result)
    text = f"peak_band_lower_m3s to peak_band_upper_m3s is the {band.name} of uncertainty." if band else NO_BAND
    return f"{text} peak_lower_m3s to peak_upper_m3s is only sampling noise."


def provenance(result: Result) -> list[Row]:
    attrs = dict(result.attrs)
    files = zip(as_list(attrs.pop("input_files", [])), as_list(attrs.pop("input_sha256", [])), strict=False)
    case = attrs.pop("case")
    attrs.pop("warnings", None)
    # A spreadsheet would round a seed of more than 15 digits.
    attrs["seed"] = str(attrs["seed"])
    for group in ("uncertainty", "envelope", "sensitivity", "observed", "acceptance", "continuous", "run"):
        if result.has(group):
            attrs |= {f"{group}.{name}": value for name, value in result.attrs_of(group).items()}
    rows: list[Row] = [("result", result.path.name), ("title", attrs.pop("title")), ("band", band_note(result))]
    rows += [(name, item) for name, value in attrs.items() for item in as_list(value)]
    rows += [row for file, digest in files for row in (("input_file", file), ("input_sha256", digest))]
    return rows + [("case", line.removesuffix("\r").expandtabs(4)) for line in case.rstrip("\n").split("\n")]


def columns_of(result: Result, layout: str) -> dict[str, str]:
    """The heading of each path."""
    columns: dict[str, str] = {}
    for word in layout.split():
        heading, _, path = word.rpartition("=")
        group, _, name = path.rpartition("/")
        paths = [f"{group}/{each}" for each in result.names(group) if each != "sample"] if name == "*" else [path]
        for path in filter(result.has, paths):
            suffix = UNIT_SUFFIXES.get(result.attrs_of(path).get("units", ""), "")
            stem = heading or path.rpartition("/")[2]
            columns.setdefault(path, stem if stem == "critical" else stem.removesuffix(suffix) + suffix)
        if heading == "peak_expected" and result.has(path):
            columns[CONFIDENCE] = "band_confidence"
        if word == "scenario":
            keys = as_list(result.attrs_of("sweep")["keys"]) if result.sweeps else []
            columns |= {f"sweep/{key}": key for key in keys}
    return columns


def kinds_of(result: Result, name: str) -> Array | None:
    """The column flow_kind, for each step of a table's first dimension. A table of peaks, or of no flows, has none."""
    grid = LAYOUTS[name][0]
    if name == "gauged-flow":
        kind = step_kind(result)
    elif name in ("scenarios", "model-parameters", "realisation-values") or not result.has("averaging_h"):
        return None
    elif result.dimensions(grid)[0] == "/scenario":
        return np.array([kind_over(hours) for hours in result.array("averaging_h")], dtype=object)
    else:
        kind = flow_kind(result, None if name.startswith("envelope") else 0)
    return None if kind == PEAK else np.full(result.shape(grid)[0], kind, dtype=object)


def scales_of(result: Result, path: str) -> list[str]:
    """The band has a scale of its own for the curve's points."""
    return ["/curve/point" if scale == "/uncertainty/point" else scale for scale in result.dimensions(path)]


def array_table(result: Result, name: str) -> Table:
    grid, layout = LAYOUTS[name]
    columns = columns_of(result, layout)
    dimensions, shape = result.dimensions(grid), result.shape(grid)
    own = {path: scales_of(result, path) for path in columns if path != CONFIDENCE}
    kinds = kinds_of(result, name)
    step = max(1, BLOCK_ROWS // max(1, math.prod(shape[1:])))

    def block(path: str, first: int) -> Array:
        size = (min(step, shape[0] - first), *shape[1:])
        if path == CONFIDENCE:
            return np.full(math.prod(size), result.attrs_of("uncertainty")["confidence"], dtype=object)
        values = result.array(path, slice(first, first + step) if own[path][0] == dimensions[0] else ...)
        spread = tuple(slice(None) if dimension in own[path] else None for dimension in dimensions)
        return np.broadcast_to(cells(values)[spread], size).ravel()

    def kept(first: int) -> Any:
        if name not in PADDED:
            return ...
        return np.array([cell not in (None, "") for cell in block(PADDED[name], first)], dtype=bool)

    def rows() -> Iterator[Row]:
        for first in range(0, shape[0], step):
            keep = kept(first)
            blocks = [block(path, first) for path in columns]
            if kinds is not None:
                blocks.append(kinds[first : first + step].repeat(math.prod(shape[1:])))
            yield from zip(*(each[keep] for each in blocks), strict=True)

    def count() -> int:
        return sum(int(kept(first).sum()) for first in range(0, shape[0], step)) if name in PADDED else math.prod(shape)

    return Table(name, [*columns.values(), *([] if kinds is None else ["flow_kind"])], count, rows)


def cells(values: Array) -> Array:
    """Python's own numbers and text, with None for what is missing."""
    if values.dtype == object:
        return values
    if values.dtype.kind == "M":
        return np.char.replace(values.astype(str), "T", " ").astype(object)
    missing = ~np.isfinite(values) if values.dtype.kind == "f" else values == -1
    if values.dtype == np.float32:
        # Through text, so that 0.1 does not become 0.10000000149.
        values = values.astype(str).astype(float)
    objects = values.astype(object)
    objects[missing] = None
    return objects
