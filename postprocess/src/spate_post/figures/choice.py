"""Which scenario and AEP a figure shows, and the words and axes for them."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from spate_post.errors import PostError
from spate_post.figures import style
from spate_post.figures.base import Options
from spate_post.flow_kind import PEAK, flow_kind
from spate_post.result import Array, Result, Sweep


def scenario_count(result: Result) -> int:
    return result.shape("scenario")[0]


def chosen_row(result: Result, options: Options) -> int:
    return options.scenarios[0] if options.scenarios else 0


def chosen_column(result: Result, options: Options) -> int:
    """The place in /aep of the AEP asked for, or else of the one nearest to 1%."""
    distance = np.abs(np.log(result.aep / (options.aep if options.aep and options.aep > 0 else 0.01)))
    if options.aep is not None and not (options.aep > 0 and distance.min() < 1e-6):
        listed = ", ".join(f"{aep:g}" for aep in result.aep[:12]) + (", ..." if len(result.aep) > 12 else "")
        raise PostError(f"{result.path}: has no AEP {options.aep:g}; choose one of {listed}")
    return int(distance.argmin())


def is_conditional(result: Result) -> bool:
    return bool(result.attrs["series"] == "conditional")


def label_of(result: Result, row: int) -> str:
    return str(result.array("scenario", row).item())


def titled_figure(result: Result, subject: str, row: int | None = None, height_in: float = 4.4) -> Figure:
    """Headed by the case's title, and under it the subject, with the scenario if there are several.

    The subject says so if the floods are means.
    """
    if (kind := flow_kind(result, row)) != PEAK and kind not in subject:
        subject += f" ({kind} flows)"
    if row is not None and scenario_count(result) > 1:
        subject += f": {label_of(result, row)}"
    figure = style.new_figure(height_in=height_in + 0.2)
    lines = (style.literal(text, 76) for text in (result.attrs["title"], subject[0].upper() + subject[1:]))
    figure.suptitle("\n".join(filter(None, lines)), fontsize=10.5, linespacing=1.35)
    return figure


def scenario_note(result: Result, row: int) -> str:
    return f" The scenario is “{label_of(result, row)}”." if scenario_count(result) > 1 else ""


def flood_name(result: Result, column: int) -> str:
    aep = style.aep_percent(result.aep[column])
    return f"mean peak of the {aep} AEP rain" if is_conditional(result) else f"{aep} AEP flood"


def flow_label(result: Result, quantity: str = "peak", row: int | None = None) -> str:
    label = {"peak": f"{flow_kind(result, row)} flow (m³/s)", "volume": "direct-runoff volume (m³)"}[quantity]
    return style.literal(f"Mean {label}" if is_conditional(result) else label.capitalize())


def aep_axis(axes: Axes, result: Result, *spanned: ArrayLike, ticks: int = 9) -> None:
    label = "Annual exceedance probability (AEP) of the rain" if is_conditional(result) else style.AEP_LABEL
    style.probability_axis(axes, np.concatenate([np.ravel(part) for part in spanned]), label, ticks=ticks)


def largest(*parts: ArrayLike) -> float:
    """The top of an axis from zero: the greatest finite value, or 1 if none is positive."""
    values = np.concatenate([np.ravel(part) for part in parts])
    return float(values[np.isfinite(values)].max(initial=0)) or 1.0


def ratio_percent(values: Array, base: Array) -> Array:
    """NaN where the base is zero."""
    return np.asarray(100 * values / np.where(base > 0, base, np.nan))


def noise_percent(result: Result, path: str, row: int) -> Array:
    """The half-width of each design value's 95% sampling interval."""
    half_width = (result.array(f"{path}_upper", row) - result.array(f"{path}_lower", row)) / 2
    return ratio_percent(half_width, result.array(path, row))


def noise_note(result: Result, rows: Sequence[int], paths: dict[str, str]) -> str:
    """The footnote that takes the place of sampling intervals beside a band. `paths` gives each one's noun."""
    sizes = []
    for path, noun in paths.items():
        percent = np.concatenate([noise_percent(result, path, row) for row in rows])
        if np.isfinite(percent).any():
            sizes.append(f"±{style.number(np.nanmax(percent), 2)}% of the {noun}")
    if not sizes:
        return ""
    return f" Where the case's own values have converged, sampling noise (95%) is at most {' and '.join(sizes)}."


def value_text(value: object) -> str:
    return value if isinstance(value, str) else f"{value:.10g}"


def sweep_label(result: Result, sweep: Sweep) -> str:
    units = result.attrs_of(f"sweep/{sweep.key}").get("units", "1")
    label = sweep.key if units in ("1", "") else f"{sweep.key} ({units})"
    return label + (f", with {', '.join(sweep.keys[1:])}" if len(sweep.keys) > 1 else "")


def slice_through(result: Result, row: int, free: list[Sweep]) -> tuple[Array, str]:
    """The rows that differ from `row` only along `free`, with an axis for each, and the other settings in words."""
    places = [any(sweep is each for each in free) for sweep in result.sweeps]
    rows = np.arange(scenario_count(result)).reshape([sweep.size for sweep in result.sweeps])
    index = tuple(slice(None) if f else int(s.setting[row]) for s, f in zip(result.sweeps, places, strict=True))
    held = [
        f"{sweep.key} = {value_text(sweep.values[sweep.key][sweep.setting[row]])}"
        for sweep, is_free in zip(result.sweeps, places, strict=True)
        if not is_free
    ]
    return rows[index], ", ".join(held)


def spread_over(count: int, most: int) -> Array:
    """At most `most` evenly spaced places among `count`."""
    return np.arange(0, count, -(-count // most))
