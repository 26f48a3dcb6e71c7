"""The scenarios' curves, and their change from the first."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spate_post.band import band_of
from spate_post.figures import choice, style
from spate_post.figures.base import FigureKind, Options
from spate_post.result import Array, Result

MOST_LINES = 8
MOST_CHOSEN = 20
MOST_BANDS = 2  # more would hide each other
VALUES_PER_READ = 1 << 20


def _named(result: Result, options: Options) -> dict[int, str]:
    """The rows that get a line, each with a prefix for its label."""
    if options.scenarios:
        return dict.fromkeys(options.scenarios[:MOST_CHOSEN], "")
    count = choice.scenario_count(result)
    if count <= MOST_LINES:
        return dict.fromkeys(range(count), "")
    peaks = result.array("peak", np.s_[:, choice.chosen_column(result, options)])
    ranked = np.argsort(peaks, kind="stable")[: np.isfinite(peaks).sum()]
    roles = {0: ["first"]}
    if len(ranked):
        for role, place in (("lowest", 0), ("median", len(ranked) // 2), ("highest", -1)):
            roles.setdefault(int(ranked[place]), []).append(role)
    return {row: " and ".join(words).capitalize() + ": " for row, words in roles.items()}


def _has_range(result: Result, options: Options) -> bool:
    return not options.scenarios and choice.scenario_count(result) > MOST_LINES


def _bands(axes: Axes, result: Result, rows: list[int]) -> list[tuple[Any, str]]:
    """Each as far as its scenario's own curve reaches."""
    band, points = band_of(result), result.array("curve/aep")
    if band is None:
        return []
    entries = []
    for place, row in enumerate(rows if len(rows) <= MOST_BANDS else rows[:1]):
        curve, shown = band.curve(row), np.isfinite(result.array("curve/peak", row))
        look: dict[str, Any] = {"color": style.COLOURS[place], "alpha": 0.16, "lw": 0 if len(points) > 1 else 8}
        shade = axes.fill_between(points, curve.lower, curve.upper, shown, gid=f"band {row}", **look)
        entries.append((shade, f"{band.name}: {choice.label_of(result, row)}"))
    return entries


def _range(result: Result) -> tuple[Array, Array]:
    count, points = result.shape("curve/peak")
    low = high = np.full(points, np.nan)
    step = max(VALUES_PER_READ // points, 1)
    for start in range(0, count, step):
        curves = result.array("curve/peak", np.s_[start : start + step])
        low, high = np.fmin(low, np.fmin.reduce(curves)), np.fmax(high, np.fmax.reduce(curves))
    return low, high


def draw(result: Result, options: Options) -> Figure:
    figure = choice.titled_figure(result, "frequency curves of the scenarios", height_in=5.6)
    flows, changes = figure.subplots(2, sharex=True, height_ratios=(3, 2))
    points, base = result.array("curve/aep"), result.array("curve/peak", 0)
    named = _named(result, options)
    entries = _bands(flows, result, list(named))
    drawn = [base]
    for place, (row, prefix) in enumerate(named.items()):
        curve = result.array("curve/peak", row)
        drawn.append(curve)
        look = style.line_style(place, marked=len(points) <= 12)
        look.update(lw=1.6, gid=f"scenario {row}")
        entries.append((flows.plot(points, curve, **look)[0], prefix + choice.label_of(result, row)))
        changes.plot(points, choice.ratio_percent(curve - base, base), **look)
    if _has_range(result, options):
        low, high = _range(result)
        drawn += [low, high]
        shade: dict[str, Any] = {"color": style.GREY, "alpha": 0.2, "lw": 0 if len(points) > 1 else 8, "gid": "range"}
        area = flows.fill_between(points, low, high, **shade)
        changes.fill_between(points, *(choice.ratio_percent(edge - base, base) for edge in (low, high)), **shade)
        entries.append((area, f"Range of all {choice.scenario_count(result):,} scenarios"))
    choice.aep_axis(changes, result, points[np.isfinite(drawn).any(axis=0)], result.aep)
    flows.set_ylabel(choice.flow_label(result))
    flows.set_ylim(bottom=0)
    changes.set_ylabel("Change from the first (%)")
    # Near the first scenario's zero floods the change is unbounded, so the design AEPs and rarer set the scale.
    rare = points <= 1.15 * result.aep.max()
    seen = np.concatenate([choice.ratio_percent(curve - base, base)[rare] for curve in drawn])
    bottom, top = np.nanmin(np.append(seen, -0.5)), np.nanmax(np.append(seen, 0.5))
    changes.set_ylim(bottom - 0.08 * (top - bottom), top + 0.2 * (top - bottom))
    for axes in (flows, changes):
        style.plain_numbers(axes.yaxis)
    figure.align_ylabels()
    style.legend(figure, entries)
    return figure


def caption(result: Result, options: Options) -> str:
    text = f"The scenarios' curves, and their change from the first, “{choice.label_of(result, 0)}”, where its flood"
    text += " is above zero."
    if _has_range(result, options):
        flood = choice.flood_name(result, choice.chosen_column(result, options))
        text += f" The grey spans all {choice.scenario_count(result):,} scenarios, each as far as its curve reaches."
        text += f" The lines are the first scenario and those with the lowest, median and highest {flood}."
    elif len(options.scenarios) > MOST_CHOSEN:
        text += f" The first {MOST_CHOSEN} of the {len(options.scenarios):,} chosen scenarios are drawn."
    if band_of(result):
        text += " Each line has the case's own values of what is not known."
        text += " Only the first line's band is drawn." if len(_named(result, options)) > MOST_BANDS else ""
        text += " The scenarios share those doubts, so their differences can be much surer than their floods."
    return text


FIGURE = FigureKind("Scenarios", "two or more scenarios", lambda r: choice.scenario_count(r) > 1, draw, caption)
