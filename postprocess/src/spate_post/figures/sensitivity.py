"""The change in a design flood as each input is varied alone."""

import numpy as np
from matplotlib.figure import Figure

from spate_post.figures import choice, style
from spate_post.figures.base import FigureKind, Options
from spate_post.flow_kind import flow_kind
from spate_post.result import Result


def draw(result: Result, options: Options) -> Figure:
    column = choice.chosen_column(result, options)
    figure = choice.titled_figure(result, f"change in the {choice.flood_name(result, column)}")
    axes = figure.add_subplot()
    axes.axhline(0, color=style.GREY, lw=0.8)
    axes.axvline(0, color=style.GREY, lw=0.8)
    # Every line passes through the base case.
    percent = np.append(result.array("sensitivity/percent"), 0)
    order = np.argsort(percent, kind="stable")
    changes = result.array("sensitivity/peak_change_percent", np.s_[:, :, column])
    skipped = result.array("sensitivity/out_of_range") != ""
    entries = []
    for place, key in enumerate(result.array("sensitivity/key")):
        look = style.line_style(place, marked=True)
        (line,) = axes.plot(percent[order], np.append(changes[place], 0)[order], gid=key, **look)
        entries.append((line, key + (f" ({skipped[place].sum()} out of range)" if skipped[place].any() else "")))
    if not np.isfinite(changes).any():
        why = "Every variation is out of range" if skipped.all() else "The base flood is zero, so it has no % change"
        axes.set_title(why)
    axes.set(xlabel="Change in the input (%)", ylabel=style.literal(f"Change in the {flow_kind(result, 0)} flow (%)"))
    style.plain_numbers(axes.yaxis)
    style.legend(figure, entries)
    return figure


def caption(result: Result, options: Options) -> str:
    column = choice.chosen_column(result, options)
    base = style.number(float(result.array("peak", (0, column))))
    text = f"The change in the {choice.flood_name(result, column)} from {base} m³/s, as each input is varied alone."
    if (result.array("sensitivity/out_of_range") != "").any():
        text += " A variation that leaves its input's range was not run, and has no point."
    return text + choice.scenario_note(result, 0)


FIGURE = FigureKind("Sensitivity", "a [sensitivity]", lambda result: result.has("sensitivity"), draw, caption)
