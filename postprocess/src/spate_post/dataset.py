"""A group of a result as an xarray dataset, with the sweeps as dimensions."""

import numpy as np
import xarray

from spate_post.band import paths_beside
from spate_post.errors import PostError
from spate_post.result import Result, Sweep

# These describe a dimension rather than hold results.
DESCRIPTIONS = {"fits/distribution", "fits/method", "observed/year"}
DESCRIPTIONS |= {"uncertainty/is_factor", "uncertainty/is_offset"}
DESCRIPTIONS |= {f"{group}/parameter_name" for group in ("fits", "observed", "continuous")}

Variables = dict[str, xarray.Variable]


def read_dataset(result: Result, group: str, by_sweep: bool) -> xarray.Dataset:
    if group and group not in result.groups:
        raise PostError(f"{result.path}: has no group '{group}'; its groups are {', '.join(result.groups)}")
    data: Variables = {}
    scales: set[str] = set()
    paths = {name: f"{group}/{name}" for name in result.names(group or "/")}
    paths |= {name: path for name, path in paths_beside(group).items() if result.has(path)}
    for name, path in paths.items():
        dimensions = result.dimensions(path)
        scales.update(dimensions)
        data[name] = variable(result, path, [last_part(scale) for scale in dimensions])
    coords = {last_part(scale): variable(result, scale, [last_part(scale)]) for scale in sorted(scales)}
    coords |= {name: values for name, values in data.items() if f"{group}/{name}" in DESCRIPTIONS}
    if "point" in coords:
        name = "aep" if group == "curve" else "curve_aep"
        del coords["point"], data["point"]
        coords[name] = variable(result, "curve/aep", [name])
        for values in data.values():
            values.dims = tuple(name if dimension == "point" else dimension for dimension in values.dims)
    data = {name: values for name, values in data.items() if name not in coords}

    if "scenario" in coords:
        coords["scenario_number"] = xarray.Variable(
            "scenario", np.arange(len(result.labels)), {"long_name": "number of the scenario, for --scenario"}
        )
    for dimension, sweeps in swept_dimensions(result, coords).items():
        if by_sweep and group != "sweep":
            axes = {axis_key(sweep): sweep.size for sweep in sweeps}
            data, coords = unfolded(data, dimension, axes), unfolded(coords, dimension, axes)
            for sweep in sweeps:
                coords |= sweep_coordinates(result, sweep)
        else:
            settings = np.indices([sweep.size for sweep in sweeps])
            for sweep, setting in zip(sweeps, settings, strict=True):
                for name, values in sweep_coordinates(result, sweep).items():
                    if name not in data:
                        coords[name] = xarray.Variable(dimension, values.values[setting.ravel()], values.attrs)
    attrs = result.attrs | result.attrs_of(group or "/")
    if "peak_band_lower" in data:
        attrs["band_confidence"] = result.attrs_of("uncertainty")["confidence"]
    return xarray.Dataset(data, coords, attrs)


def last_part(path: str) -> str:
    return path.rpartition("/")[2]


def variable(result: Result, path: str, dimensions: list[str]) -> xarray.Variable:
    values, attrs = result.array(path), result.attrs_of(path)
    if values.dtype.kind == "M":
        values = values.astype("datetime64[ns]")
        del attrs["units"]
    return xarray.Variable(dimensions, values, attrs)


def swept_dimensions(result: Result, coords: Variables) -> dict[str, list[Sweep]]:
    """The dimensions that run over the settings of sweeps, with those sweeps."""
    found = {"scenario": result.sweeps} if "scenario" in coords else {}
    if "other_scenario" in coords:
        key = result.attrs_of("envelope")["key"]
        found["other_scenario"] = [sweep for sweep in result.sweeps if sweep.key != key]
    return found


def axis_key(sweep: Sweep) -> str:
    """Of linked keys, the first whose values tell the settings apart."""
    return next((key for key in sweep.keys if len(set(sweep.values[key])) == sweep.size), sweep.key)


def unfolded(variables: Variables, dimension: str, axes: dict[str, int]) -> Variables:
    """The scenarios always come first, and the first sweep varies slowest, so this is only a change of shape."""
    return {
        name: xarray.Variable(
            (*axes, *values.dims[1:]), values.values.reshape((*axes.values(), *values.shape[1:])), values.attrs
        )
        if dimension in values.dims
        else values
        for name, values in variables.items()
    }


def sweep_coordinates(result: Result, sweep: Sweep) -> Variables:
    axis = axis_key(sweep)
    coords = {}
    for key in sweep.keys:
        attrs = result.attrs_of(f"sweep/{key}")
        kept = {name: attrs[name] for name in ("long_name", "units") if name in attrs}
        coords[key] = xarray.Variable(axis, sweep.values[key], kept)
    if labels := setting_labels(result, sweep):
        coords[f"{axis}_label"] = xarray.Variable(axis, np.array(labels, dtype=object), {"long_name": "label"})
    return coords


def setting_labels(result: Result, sweep: Sweep) -> list[str]:
    """The sweep's own `labels`. A scenario's label joins them with commas, so only the case has them apart."""
    for table in result.case.get("sweep", []):
        if sweep.key in (table.get("key"), *table.get("keys", [])) and len(table.get("labels", [])) == sweep.size:
            return [str(label) for label in table["labels"]]
    return []
