"""The first scenario's curve beside the floods of its record: the gauge's, and those of the continuous run."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from spate_post.band import band_of
from spate_post.figures import choice, frequency, style
from spate_post.figures.base import FigureKind, Options
from spate_post.result import Result

SAME_FLOOD = 1e-4  # well above the rounding of a file of peaks
MARKS: dict[str, tuple[str, dict[str, Any]]] = {
    "modelled": ("Annual maxima of the continuous run", {"marker": "x", "color": style.GREEN}),
    "gauged": ("Gauged floods", {"marker": "s", "mfc": "none", "color": style.PURPLE}),
}


def _factor(result: Result) -> float:
    return float(result.attrs_of("continuous").get("instantaneous_factor", 1))


def _observed_is_the_gauge(result: Result) -> bool:
    """Whether most of the gauged record's years give [observed] a peak that is one of the record's own floods."""
    if not (result.has("observed") and result.has("continuous/gauged_peak")):
        return False
    gauged, observed = result.array("continuous/gauged_peak") / _factor(result), result.array("observed/peak")
    shared = np.isclose(observed[:, None], gauged, rtol=SAME_FLOOD, atol=0).any(axis=1).sum()
    return bool(2 * shared > result.attrs_of("continuous")["gauged_years"])


def _sources(result: Result) -> list[str]:
    repeated = _observed_is_the_gauge(result) and _factor(result) == 1
    return [name for name in MARKS if result.has(f"continuous/{name}_peak") and not (repeated and name == "gauged")]


def draw(result: Result, options: Options) -> Figure:
    figure = choice.titled_figure(result, "the curve and the floods of the record", 0)
    axes = figure.add_subplot()
    entries, _ = frequency.simulated(axes, result, 0, "peak")
    spanned, peaks = [result.aep], [result.array("peak", 0)]
    if band := band_of(result):
        peaks.append(band.floods(0).upper)
    for name in _sources(result):
        label, look = MARKS[name]
        spanned.append(result.array(f"continuous/{name}_aep"))
        peaks.append(result.array(f"continuous/{name}_peak"))
        (dots,) = axes.plot(spanned[-1], peaks[-1], ls="", ms=4, mew=0.9, zorder=7, gid=name, **look)
        scaled = f" × {_factor(result):.4g}" if name == "gauged" and _factor(result) != 1 else ""
        entries.append((dots, f"{label}{scaled} ({len(peaks[-1])})"))
    if result.has("observed"):
        entries += frequency.observed(axes, result)
        spanned.append(result.array("observed/plotting_position"))
        peaks.append(result.array("observed/peak"))
    choice.aep_axis(axes, result, *spanned)
    axes.set(ylabel=choice.flow_label(result, row=0), ylim=(0, 1.15 * choice.largest(*peaks)))
    style.plain_numbers(axes.yaxis)
    style.legend(figure, entries, 3)
    return figure


def caption(result: Result, options: Options) -> str:
    sources = _sources(result)
    text = "The curve comes from drawn storms. The crosses come from the same model and peak factor, run over the"
    text += " record's own storms, so a change to the drawn depths moves only the curve."
    if "gauged" in sources:
        text += " The squares are the gauge's highest floods, two a year on average, each at the AEP of its rank."
    elif _observed_is_the_gauge(result):
        text += " The triangles are the gauge's annual maxima, which are not drawn again as its floods."
    if _observed_is_the_gauge(result) and _factor(result) != 1:
        text += " The observed peaks are the record's mean flows: unlike the rest, they lack the instantaneous factor."
    if result.has("continuous/gauged_peak"):
        text += " A peak factor that was fitted to this gauge makes its floods no independent check."
    climate = {"rain_factor", "evaporation_factor", "temperature_shift_c"}
    if result.has("continuous/gauged_peak") and climate & set(result.array("continuous/parameter_name")):
        text += " The gauged floods are of the recorded weather, which this scenario changes."
    about, footnote = frequency.band_caption(result, 0)
    return text + about + choice.scenario_note(result, 0) + footnote


FIGURE = FigureKind("Floods of the record", "a [continuous]", lambda result: result.has("continuous"), draw, caption)
