"""Sobol's indices: the share of a flood's variance that each unknown causes."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from spate_post.band import Band, Indices, band_of
from spate_post.figures import choice, style
from spate_post.figures.base import FigureKind, Options
from spate_post.result import Result

MOST_BARS = 16
MOST_LINES = 5
Entries = list[tuple[Any, str]]


def chosen(result: Result, options: Options) -> tuple[Band, int | None]:
    """The band whose indices are shown, and the scenario; None stands for the first envelope."""
    envelope = result.has("envelope") and not options.scenarios
    band = band_of(result, envelope=envelope)
    if band is None:
        raise result.damaged("it lacks a band")
    return band, None if envelope else choice.chosen_row(result, options)


def subject(result: Result, options: Options) -> str:
    """Such as "the 1% AEP flood of the envelope"."""
    flood = f"the {choice.flood_name(result, choice.chosen_column(result, options))}"
    if chosen(result, options)[1] is not None:
        return flood
    labels = result.array("envelope/other_scenario")
    return f"{flood} of the envelope" + (f" for “{labels[0]}”" if len(labels) > 1 else "")


def _bars(axes: Axes, keys: list[str], indices: Indices, column: int) -> Entries:
    ranked = indices.ranking(column)[:MOST_BARS]
    first, first_error, total, total_error = (values[ranked, column] for values in indices)
    places = np.arange(len(ranked))
    entries: Entries = []
    for shift, share, error, colour, label in (
        (-0.19, total, total_error, style.BLUE, "Total: with its interactions"),
        (0.19, first, first_error, style.SKY, "First-order: alone"),
    ):
        entries.append((axes.barh(places + shift, np.nan_to_num(share), 0.36, color=colour), label))
        whiskers = axes.plot([share - error, share + error], [places + shift] * 2, color=style.BLACK, lw=1.2)[0]
        for place in np.flatnonzero(np.isfinite(share)):
            end = max(share[place] + np.nan_to_num(error[place]), 0), place + shift
            text = f"{style.number(round(100 * share[place]))}%"
            axes.annotate(text, end, (3, -0.5), textcoords="offset points", va="center", fontsize=7)
    if not np.isfinite(total).any():
        axes.set_title("This flood does not vary, so it has no indices")
    ends = np.concatenate([first - first_error, total - total_error, first + first_error, total + total_error])
    axes.set(xlim=(np.nanmin([*ends, 0]), 1.07 * np.nanmax([*ends, 1])), ylim=(len(ranked) - 0.4, -0.6))
    axes.set_yticks(places, [style.literal(keys[key], 36) for key in ranked])
    axes.set_xlabel("Share of the flood's variance")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(False, axis="y")
    return [*entries, (whiskers, "± 1 standard error")]


def _by_aep(axes: Axes, result: Result, keys: list[str], indices: Indices, column: int) -> Entries:
    order = np.argsort(result.aep)
    entries: Entries = []
    for place, key in enumerate(indices.ranking(column)[:MOST_LINES]):
        aep, total, error = result.aep[order], indices.total_order[key, order], indices.total_order_error[key, order]
        # The bars have the first colour.
        look = style.line_style(place, marked=len(order) <= 40) | {"color": (*style.COLOURS[1:5], style.GREY)[place]}
        entries.append((axes.plot(aep, total, gid=f"key {key}", **look)[0], keys[key]))
        axes.plot([aep, aep], [total - error, total + error], color=look["color"], lw=1)
    choice.aep_axis(axes, result, result.aep, ticks=6)
    axes.set(ylabel="Total index", ylim=(0, 1.08 * choice.largest(indices.total_order + indices.total_order_error)))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    return entries


def _has_lines(result: Result, band: Band, indices: Indices) -> bool:
    return len(result.aep) > 1 and len(band.keys) > 1 and bool(np.isfinite(indices.total_order).any())


def draw(result: Result, options: Options) -> Figure:
    (band, row), column = chosen(result, options), choice.chosen_column(result, options)
    indices = band.indices(row or 0)
    heights = [0.3 + 0.36 * min(len(band.keys), MOST_BARS), *([1.7] if _has_lines(result, band, indices) else [])]
    title = f"what matters to {subject(result, options)}"
    figure = choice.titled_figure(result, title, row, height_in=0.5 + sum(heights) + 0.6 * len(heights))
    bars, *lines = figure.subplots(len(heights), squeeze=False, height_ratios=heights)[:, 0]
    entries = _bars(bars, band.keys, indices, column)
    for axes in lines:
        entries += _by_aep(axes, result, band.keys, indices, column)
    style.legend(figure, entries, 3)
    return figure


def caption(result: Result, options: Options) -> str:
    band, row = chosen(result, options)
    text = f"Sobol's indices of {subject(result, options)}, over {band.realisations:,} realisations. The first-order"
    text += " index is the share of the variance that would go, on average, if that input alone were known. The total"
    text += " index is the share that would stay if all the others were. An estimate can stray a little outside 0 to"
    text += " 100%."
    if len(band.keys) > MOST_BARS:
        text += f" The bars are the largest {MOST_BARS} of {len(band.keys)}."
    if _has_lines(result, band, band.indices(row or 0)):
        which = f" of the largest {MOST_LINES}" if len(band.keys) > MOST_LINES else ""
        text += f" Below is the total index{which} at each AEP."
    return text + ("" if row is None else choice.scenario_note(result, row))


def applies(result: Result) -> bool:
    band = band_of(result)
    return band is not None and band.has_indices


FIGURE = FigureKind("Which input matters", "an [uncertainty] with indices = true", applies, draw, caption)
