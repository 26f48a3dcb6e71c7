"""The floods along the sweep that has the envelope, with the largest marked."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from spate_post.band import band_of
from spate_post.figures import choice, style
from spate_post.figures.base import FigureKind, Options
from spate_post.flow_kind import flow_kind
from spate_post.result import Array, Result, Sweep

MOST_AEPS = 7
INSIDE: dict[str, Any] = {"marker": "*", "ms": 12, "mfc": style.BLACK, "mec": "white", "mew": 0.5, "ls": ""}
AT_END: dict[str, Any] = {"marker": "s", "ms": 10, "mfc": "none", "mec": style.BLACK, "mew": 1.4, "ls": ""}


def _sweep(result: Result) -> Sweep:
    key = result.attrs_of("envelope")["key"]
    for sweep in result.sweeps:
        if key in sweep.keys:
            return sweep
    raise result.damaged(f"its envelope is over {key}, which is not swept")


def _envelope_row(result: Result, row: int) -> int:
    place, over = 0, _sweep(result)
    for sweep in result.sweeps:
        if sweep is not over:
            place = place * sweep.size + int(sweep.setting[row])
    return place


def _columns(result: Result, options: Options) -> list[int]:
    """The rarest first, as their lines lie."""
    if options.aep is not None:
        return [choice.chosen_column(result, options)]
    return [int(column) for column in np.argsort(result.aep)[choice.spread_over(len(result.aep), MOST_AEPS)]]


def _banded_column(result: Result, options: Options) -> int:
    """Several bands would hide each other, so only the line nearest to the chosen AEP has one."""
    aep = result.aep[choice.chosen_column(result, options)]
    return min(_columns(result, options), key=lambda column: abs(np.log(result.aep[column] / aep)))


def _sweep_axis(axes: Axes, values: Array) -> Array:
    """Sets up the axis, and gives the place of each value along it."""
    if values.dtype == object:
        shown = choice.spread_over(len(values), 8)
        axes.set_xticks(shown, [style.literal(value, 80 // len(shown), 4) for value in values[shown]])
        return np.arange(len(values))
    if values.min() > 0 and values.max() >= 10 * values.min():
        axes.set_xscale("log")
        ticks = [values.min()]
        for value in np.sort(values):
            if value / ticks[-1] > (values.max() / values.min()) ** (1 / 18):
                ticks.append(value)
        axes.set_xticks(ticks, [style.number(tick) for tick in ticks])
        axes.xaxis.set_minor_locator(NullLocator())
    return values


def draw(result: Result, options: Options) -> Figure:
    sweep, row = _sweep(result), choice.chosen_row(result, options)
    rows, held = choice.slice_through(result, row, [sweep])
    is_duration = sweep.key == "storm.duration_h"
    figure = choice.titled_figure(result, f"{flow_kind(result)}s by duration" if is_duration else "envelope")
    axes = figure.add_subplot()
    values = sweep.values[sweep.key]
    x = _sweep_axis(axes, values)
    order = np.argsort(x, kind="stable")
    critical, at_end = (
        result.array(f"envelope/{name}", _envelope_row(result, row)) for name in ("critical_scenario", "at_end")
    )
    entries: list[tuple[Any, str]] = []
    marks = {}
    band, envelope = band_of(result), band_of(result, envelope=True)
    for place, column in enumerate(_columns(result, options)):
        peaks = result.array("peak", np.s_[:, column])[rows]
        look = style.line_style(place, marked=sweep.size <= 40)
        (line,) = axes.plot(x[order], peaks[order], gid=f"aep {column}", **look)
        label = f"{style.aep_percent(result.aep[column])} AEP" + (" rain" if choice.is_conditional(result) else "")
        if critical[column] >= 0:
            best = sweep.setting[critical[column]]
            end = at_end[column] == 1
            mark = AT_END if end else INSIDE
            axes.plot(x[best], peaks[best], zorder=5, gid=f"{'at end' if end else 'critical'} {column}", **mark)
            marks["Largest at the sweep's end: extend it" if end else "Largest flood"] = mark
            label += f": {style.number(peaks[best])} m³/s at {choice.value_text(values[best])}"
            label += " h" if is_duration and values.dtype != object else ""
        if envelope:
            lower, _, upper, _ = envelope.floods((_envelope_row(result, row), column))
            label += f" (band {style.number(float(lower))} to {style.number(float(upper))})"
        entries.append((line, label))
        if band and column == _banded_column(result, options):
            lower, _, upper, _ = (each[rows][order] for each in band.floods(np.s_[:, column]))
            shade = axes.fill_between(x[order], lower, upper, color=look["color"], alpha=0.18, lw=0, gid="band")
            entries.append((shade, f"{band.name} at {style.aep_percent(result.aep[column])} AEP"))
    entries += [(Line2D([], [], **mark), label) for label, mark in marks.items()]
    axes.set_xlabel("Storm duration (h)" if is_duration else style.literal(choice.sweep_label(result, sweep)))
    axes.set_ylabel(choice.flow_label(result))
    axes.set_ylim(0, 1.03 * axes.get_ylim()[1])
    if held:
        axes.set_title(style.literal(f"Held fixed: {held}", 85, 3))
    style.plain_numbers(axes.yaxis)
    style.legend(figure, entries, 3)
    return figure


def caption(result: Result, options: Options) -> str:
    sweep, row = _sweep(result), choice.chosen_row(result, options)
    held = choice.slice_through(result, row, [sweep])[1]
    columns = _columns(result, options)
    text = f"The design floods against {sweep.key}. The largest at each AEP is the envelope."
    if band := band_of(result):
        aep = style.aep_percent(result.aep[_banded_column(result, options)])
        text += f" The lines are of the case's own values, and the {band.name} is shaded at {aep} AEP. The legend"
        text += " gives the band of each envelope, which takes the largest flood in each realisation."
    if len(columns) < len(result.aep):
        text += f" The figure has {len(columns)} of the {len(result.aep)} AEPs."
    if (result.array("envelope/at_end", _envelope_row(result, row))[columns] == 1).any():
        text += " A square marks a largest flood at an end of the sweep: a larger one may lie beyond it."
    return text + (f" Held fixed: {held}." if held else "")


FIGURE = FigureKind("Critical duration", "a sweep with envelope = true", lambda r: r.has("envelope"), draw, caption)
