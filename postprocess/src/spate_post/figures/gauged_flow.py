"""A soil model's flow against the gauge's: over the years, in the largest floods, and step for step."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spate_post.figures import choice, style
from spate_post.figures.base import FigureKind, Options
from spate_post.flow_kind import recorded_flow
from spate_post.result import Array, Result

MOST_STRETCHES = 700  # of a thinned series: about one for each pixel of a page
CLOSE_UPS = 4
DURATION_POINTS = 200
LEAST_HALF_WINDOW = np.timedelta64(3, "D")
LEAST_HALF_WINDOW_STEPS = 10
SOURCES = {"gauged": style.BLACK, "modelled": style.VERMILION}


@dataclass(frozen=True)
class Flows:
    time: Array  # the middle of each step, which is where a mean belongs
    step: np.timedelta64
    of: dict[str, Array]  # by source


def _flows(result: Result) -> Flows:
    end = result.array("continuous/time")
    step = end[1] - end[0]
    return Flows(end - step // 2, step, {name: result.array(f"continuous/{name}_flow") for name in SOURCES})


def thinned(values: Array) -> Array:
    """The places of the lowest and the highest value in each stretch, so no peak is lost. An empty one keeps a gap."""
    length = -(-len(values) // MOST_STRETCHES)
    stretches = np.pad(values, (0, -len(values) % length), constant_values=np.nan).reshape(-1, length)
    ends = np.nan_to_num(stretches, nan=np.inf).argmin(axis=1), np.nan_to_num(stretches, nan=-np.inf).argmax(axis=1)
    return np.asarray(np.unique(np.add(ends, length * np.arange(len(stretches)))))


def _largest_floods(result: Result, flows: Flows) -> Array:
    """Their highest steps."""
    if not result.has("continuous/gauged_time"):
        return np.empty(0, dtype=int)
    return np.searchsorted(flows.time, result.array("continuous/gauged_time")[:CLOSE_UPS]) - 1


def _whole_record(axes: Axes, flows: Flows, floods: Array) -> None:
    for name, colour in SOURCES.items():
        shown = thinned(flows.of[name])
        look: dict[str, Any] = {"lw": 0.9} if name == "gauged" else {"lw": 0.5, "alpha": 0.8}
        axes.plot(flows.time[shown], flows.of[name][shown], color=colour, gid=name, **look)
    for rank, at in enumerate(floods, 1):
        top = flows.time[at], flows.of["gauged"][at]
        axes.annotate(str(rank), top, xytext=(0, 2), textcoords="offset points", ha="center", fontsize=8)
    locator = dates.AutoDateLocator()
    axes.xaxis.set(major_locator=locator, major_formatter=dates.ConciseDateFormatter(locator))
    axes.set(xlim=flows.time[[0, -1]], ylim=(0, 1.1 * choice.largest(*flows.of.values())))


def _close_up(axes: Axes, flows: Flows, rank: int, at: int) -> None:
    half = max(int(LEAST_HALF_WINDOW / flows.step), LEAST_HALF_WINDOW_STEPS)
    near = slice(max(at - half, 0), at + half + 1)
    days = (flows.time[near] - flows.time[at]) / np.timedelta64(1, "D")
    for name, colour in SOURCES.items():
        axes.plot(days, flows.of[name][near], color=colour, lw=1.2, gid=name)
    axes.set(title=f"{rank}: {flows.time[at].astype('datetime64[D]')}", xlabel="Days from the flood")


def _both_known(flows: Flows) -> dict[str, Array]:
    known = np.isfinite(flows.of["gauged"])
    return {name: values[known] for name, values in flows.of.items()}


def _scatter(axes: Axes, flows: Flows) -> None:
    gauged, modelled = _both_known(flows).values()
    top = 1.05 * choice.largest(gauged, modelled)
    axes.plot(gauged, modelled, ".", ms=3, mew=0, alpha=0.6, color=style.BLUE, rasterized=True, gid="steps")
    axes.plot([0, top], [0, top], color=style.GREY, ls=style.DASHES[1], lw=1)
    axes.set(title="Step for step", xlabel="Gauged (m³/s)", ylabel="Modelled (m³/s)", xlim=(0, top), ylim=(0, top))
    style.plain_numbers(axes.xaxis)


def _durations(axes: Axes, flows: Flows) -> None:
    for name, values in _both_known(flows).items():
        ranks = np.unique(np.geomspace(1, len(values), DURATION_POINTS).round().astype(int))
        axes.plot(100 * ranks / len(values), np.sort(values)[-ranks], color=SOURCES[name], lw=1.4, gid=name)
    axes.set(title="Flow duration", xscale="log", xlabel="Time exceeded (%)", ylabel="Flow (m³/s)")
    axes.set_ylim(bottom=0)
    style.plain_numbers(axes.xaxis)


def draw(result: Result, options: Options) -> Figure:
    flows, about = _flows(result), result.attrs_of("continuous")
    floods = _largest_floods(result, flows)
    figure = choice.titled_figure(result, "the soil model against the gauge", 0, height_in=7.4)
    record, below, last = figure.add_gridspec(3, 1, height_ratios=(1.15, 0.85, 1.15))
    whole = figure.add_subplot(record)
    _whole_record(whole, flows, floods)
    whole.set_ylabel(f"{recorded_flow(result).capitalize()} (m³/s)")
    whole.set_title(
        f"Kling–Gupta {about['kling_gupta']:.2f}, Nash–Sutcliffe {about['nash_sutcliffe']:.2f}, "
        f"modelled over gauged volume {about['volume_ratio']:.2f}"
    )
    if len(floods):
        panels = np.ravel(below.subgridspec(1, len(floods)).subplots(sharey=True))
        for rank, (axes, at) in enumerate(zip(panels, floods, strict=True), 1):
            _close_up(axes, flows, rank, at)
        panels[0].set(ylabel="Flow (m³/s)", ylim=(0, None))
    scatter, durations = last.subgridspec(1, 2).subplots()
    _scatter(scatter, flows)
    _durations(durations, flows)
    for axes in figure.axes:
        style.plain_numbers(axes.yaxis)
    style.legend(figure, [(line, line.get_gid().capitalize()) for line in durations.lines])
    return figure


def caption(result: Result, options: Options) -> str:
    about = result.attrs_of("continuous")
    return (
        f"The soil model's {recorded_flow(result)} against the gauge's, over {about['gauged_years']:.1f} gauged years. "
        "The numbered floods are the gauge's largest, a choice in which any model tends to look low. On the dashed "
        "line the two agree. The lowest panels leave out the gauge's gaps. The model's flow is drawn "
        f"without the peak factor of {about['peak_factor']:.4g}, which the design floods have."
    ) + choice.scenario_note(result, 0)


FIGURE = FigureKind(
    "Modelled and gauged flow",
    "a [continuous] with flow",
    lambda result: result.has("continuous/time"),
    draw,
    caption,
)
