"""One design flood over two sweeps."""

import tomllib

import numpy as np
from matplotlib.figure import Figure

from spate_post.band import band_of
from spate_post.figures import choice, style
from spate_post.figures.base import FigureKind, Options
from spate_post.figures.cells import draw_cells, write_in_cells
from spate_post.result import Array, Result, Sweep, as_list


def _varied(result: Result) -> list[Sweep]:
    return [sweep for sweep in result.sweeps if sweep.size > 1][:2]


def _has_numbers(result: Result) -> bool:
    down, across = _varied(result)
    return down.size <= 12 and across.size <= 10


def _order(sweep: Sweep) -> Array:
    """Numbers rise along an axis, and text keeps the case's order."""
    values = sweep.values[sweep.key]
    return np.arange(sweep.size) if values.dtype == object else np.argsort(values, kind="stable")


def _given_labels(result: Result, sweep: Sweep) -> list[str]:
    """The sweep's own `labels`, which only the case holds apart from those of the other sweeps."""
    try:
        tables = tomllib.loads(result.attrs["case"]).get("sweep", [])
    except tomllib.TOMLDecodeError:
        return []
    for table in as_list(tables):
        if sweep.key in (table.get("key"), *table.get("keys", [])) and len(table.get("labels", [])) == sweep.size:
            return list(table["labels"])
    return []


def _ticks(result: Result, sweep: Sweep, across: bool) -> tuple[list[int], list[str]]:
    values, labels = sweep.values[sweep.key], _given_labels(result, sweep)
    places = choice.spread_over(sweep.size, 10 if across else 12).tolist()
    width, lines = (max(64 // len(places), 6), 4) if across else (24, 2 if len(places) > 6 else 3)
    names = []
    for setting in _order(sweep)[places]:
        if values.dtype == object:
            names.append(style.literal(labels[setting] if labels else values[setting], width, lines))
        else:
            label = style.literal(labels[setting], width, lines - 1) + "\n" if labels else ""
            names.append(label + style.number(values[setting], 5))
    return places, names


def draw(result: Result, options: Options) -> Figure:
    down, across = _varied(result)
    column = choice.chosen_column(result, options)
    rows, held = choice.slice_through(result, choice.chosen_row(result, options), [down, across])
    rows = rows[np.ix_(_order(down), _order(across))]
    peaks = result.array("peak", np.s_[:, column])
    grid = peaks[rows]
    height_in = min(max(2.4 + 0.36 * down.size, 3.6), 6.2)
    figure = choice.titled_figure(result, choice.flood_name(result, column), height_in=height_in)
    axes = figure.add_subplot()
    image = draw_cells(axes, grid, "cividis", None if (grid != 0).any() else (0, 1))
    if _has_numbers(result):
        change = choice.ratio_percent(grid - peaks[0], peaks[0])
        decimals = max(3 - int(np.floor(np.log10(choice.largest(grid)))), 0)
        settled = np.isfinite(result.array("peak_lower", np.s_[:, column])[rows])

        def text(i: int, j: int) -> str:
            flow = f"{grid[i, j]:,.{decimals}f}" + ("" if settled[i, j] else "*")
            return flow + (f"\n{change[i, j]:+.1f}%".replace("-", "−") if np.isfinite(change[i, j]) else "")

        write_in_cells(axes, image, grid, text)
    else:
        axes.tick_params(length=3)
    axes.set_xticks(*_ticks(result, across, across=True))
    axes.set_yticks(*_ticks(result, down, across=False))
    axes.set_xlabel(style.literal(choice.sweep_label(result, across), 70))
    axes.set_ylabel(style.literal(choice.sweep_label(result, down), 40, 3))
    if held:
        axes.set_title(style.literal(f"Held fixed: {held}", 75, 3))
    bar = figure.colorbar(image, label=choice.flow_label(result))
    style.plain_numbers(bar.ax.yaxis)
    return figure


def caption(result: Result, options: Options) -> str:
    down, across = _varied(result)
    held = choice.slice_through(result, choice.chosen_row(result, options), [down, across])[1]
    text = f"The {choice.flood_name(result, choice.chosen_column(result, options))} for each {down.key} and"
    text += f" {across.key}."
    if _has_numbers(result):
        text += " A cell gives m³/s and the change from the first scenario; * marks a value that has not converged."
    if band_of(result):
        text += " The floods are of the case's own values, without their bands."
    return text + (f" Held fixed: {held}." if held else "")


FIGURE = FigureKind("Two sweeps", "two sweeps", lambda result: len(_varied(result)) == 2, draw, caption)
