"""How precise the floods are, and how the estimate settles as events are added."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spate_post.band import band_of
from spate_post.figures import choice, style
from spate_post.figures.base import FigureKind, Options
from spate_post.figures.samples import kept_events
from spate_post.flow_kind import flow_kind
from spate_post.result import Array, Result

FIRST_COUNT = 16
STEPS = 120
Entries = list[tuple[Any, str]]


def _setting(result: Result, row: int, name: str) -> float | None:
    """A key of [simulation] in a scenario. The attribute is that of the first."""
    if result.has(f"sweep/simulation.{name}"):
        return float(result.array(f"sweep/simulation.{name}", row))
    return float(result.attrs[name]) if name in result.attrs else None


def floods_per_year(aep: float, clustering: float) -> float:
    """As in spate, a year's number of floods is negative binomial, and Poisson without clustering."""
    poisson = -math.log1p(-aep)
    return math.expm1(clustering * poisson) / clustering if clustering else poisson


def running_estimate(result: Result, row: int, column: int) -> tuple[Array, Array]:
    """Counts of events, and the design flood from that many; NaN until one of them lies beyond it."""
    events = kept_events(result, row, column)
    peak, weight = events["peak"], events["weight"]
    if len(peak) < 2 * FIRST_COUNT:
        return np.empty(0), np.empty(0)
    counts = np.unique(np.geomspace(FIRST_COUNT, len(peak), STEPS).round().astype(int))
    if choice.is_conditional(result):
        return counts, (np.cumsum(weight * peak) / np.cumsum(weight))[counts - 1]
    per_event = result.aep[column]
    if result.attrs["series"] == "partial":
        per_year = floods_per_year(result.aep[column], _setting(result, row, "clustering") or 0)
        per_event = per_year / (_setting(result, row, "events_per_year") or math.nan)
    falling = np.argsort(-peak, kind="stable")
    estimates = np.full(len(counts), np.nan)
    for step, count in enumerate(counts):
        among = falling[falling < count]
        place = np.searchsorted(np.cumsum(weight[among]), per_event * count, side="right")
        if 0 < place < count:
            estimates[step] = peak[among[place]]
    return counts, estimates


def _precision(axes: Axes, result: Result, row: int) -> Entries:
    entries: Entries = []
    kind = flow_kind(result, row).capitalize()
    order = np.argsort(result.aep)
    widths = {name: choice.noise_percent(result, name, row)[order] for name in ("peak", "volume")}
    for place, (name, width) in enumerate(widths.items()):
        look = style.line_style(place, marked=len(order) <= 40)
        entries.append((axes.plot(result.aep[order], width, gid=name, **look)[0], kind if name == "peak" else "Volume"))
    tolerance = _setting(result, row, "tolerance_percent")
    if tolerance:
        line = axes.axhline(tolerance, color=style.BLACK, ls=style.DASHES[3], lw=1.2, gid="tolerance")
        entries.append((line, f"Tolerance, ±{tolerance:g}%"))
    unsettled = result.aep[np.isnan(result.array("peak_lower", row))]
    if len(unsettled):
        at_top = axes.get_xaxis_transform()
        (marks,) = axes.plot(unsettled, np.full(len(unsettled), 0.96), "x", color=style.BLACK, transform=at_top)
        entries.append((marks, f"{kind} not converged"))
    choice.aep_axis(axes, result, result.aep)
    axes.set(ylabel="Half-width (% of the value)", ylim=(0, 1.15 * choice.largest(*widths.values(), tolerance or 0)))
    axes.set_title(f"The 95% sampling interval after {int(result.array('events', row)):,} events")
    return entries


def _approach(axes: Axes, result: Result, row: int, column: int, counts: Array, estimates: Array) -> Entries:
    final, lower, upper = (float(result.array(f"peak{end}", (row, column))) for end in ("", "_lower", "_upper"))
    (running,) = axes.plot(counts, estimates, color=style.GREEN, lw=1.4, zorder=3, gid="running")
    entries: Entries = [(running, "Estimate from the kept events")]
    if math.isfinite(final):
        line = axes.axhline(final, color=style.BLACK, ls=style.DASHES[2], lw=1, gid="final")
        entries.append((line, f"From all events, {style.number(final)} m³/s"))
    if math.isfinite(lower):
        entries.append((axes.axhspan(lower, upper, color=style.GREY, alpha=0.25, lw=0), "Its 95% interval"))
    axes.set(xscale="log", xlabel="Number of events", ylabel=choice.flow_label(result, row=row))
    axes.tick_params(axis="x", which="minor", labelbottom=False)
    axes.set_title(f"The {choice.flood_name(result, column)} as events are added")
    style.plain_numbers(axes.xaxis)
    return entries


def draw(result: Result, options: Options) -> Figure:
    row, column = choice.chosen_row(result, options), choice.chosen_column(result, options)
    counts, estimates = running_estimate(result, row, column)
    panels = 2 if np.isfinite(estimates).any() else 1
    figure = choice.titled_figure(result, "convergence", row, height_in=0.8 + 2.5 * panels)
    entries = _precision(figure.add_subplot(panels, 1, 1), result, row)
    if panels == 2:
        entries += _approach(figure.add_subplot(2, 1, 2), result, row, column, counts, estimates)
    figure.align_ylabels()
    style.legend(figure, entries, 3)
    return figure


def caption(result: Result, options: Options) -> str:
    row, column = choice.chosen_row(result, options), choice.chosen_column(result, options)
    counts, estimates = running_estimate(result, row, column)
    text = "The half-width of each design value's 95% sampling interval, as a percentage of it; zero floods have none."
    if np.isfinite(estimates).any():
        text += f" Below is the {choice.flood_name(result, column)} from the first events, with their weights, up to"
        text += f" the {counts[-1]:,} that the file keeps."
    else:
        text += " The file keeps too few events to show the estimate settling; raise simulation.keep_events for that."
    if band_of(result):
        text += " This is the noise in the case's own curve, and not the uncertainty band."
    return text + choice.scenario_note(result, row)


FIGURE = FigureKind("Convergence", "intervals", lambda result: result.has("peak_lower"), draw, caption)
