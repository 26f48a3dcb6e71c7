"""The frequency curves of the peak and of the volume."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spate_post.band import NO_BAND, Band, band_of
from spate_post.figures import choice, style
from spate_post.figures.base import FigureKind, Options
from spate_post.flow_kind import flow_kind
from spate_post.result import Result

MOST_FITS = 4
MOST_MARKED_AEPS = 40
FIT_COLOURS = (style.GREEN, style.PURPLE, style.ORANGE, style.GREY)
NOISE_ALONE = " The 95% interval covers sampling error alone, not the uncertainty of the model or its inputs."
Entries = list[tuple[Any, str]]


def _band(axes: Axes, result: Result, band: Band, row: int) -> tuple[Entries, float]:
    points, curve, design = result.array("curve/aep"), band.curve(row), band.floods(row)
    shade = axes.fill_between(points, curve.lower, curve.upper, color=style.SKY, alpha=0.35, lw=0, gid="band")
    bars = axes.plot([result.aep] * 2, [design.lower, design.upper], color=style.BLUE, lw=0.8, zorder=3)[0]
    entries: Entries = [(shade if np.isfinite(curve.upper).sum() > 1 else bars, f"{band.name} of uncertainty")]
    if np.isfinite(curve.expected).any():
        (line,) = axes.plot(points, curve.expected, color=style.BLACK, lw=1.3, zorder=5, gid="expected")
        entries.append((line, "Expected-probability curve"))
    # The band may reach rarer AEPs than the axis does.
    shown = np.isfinite(result.array("curve/peak", row))
    return entries, choice.largest(design.upper, design.expected, curve.upper[shown])


def simulated(axes: Axes, result: Result, row: int, quantity: str) -> tuple[Entries, float]:
    points, curve = result.array("curve/aep"), result.array(f"curve/{quantity}", row)
    design, lower, upper = (result.array(quantity + end, row) for end in ("", "_lower", "_upper"))
    top = choice.largest(curve, design, upper)
    entries: Entries = []
    band = band_of(result) if quantity == "peak" else None
    if np.isfinite(curve).sum() > 1:
        (line,) = axes.plot(points, curve, color=style.BLUE, lw=2, zorder=4, gid="curve")
        entries.append((line, "With the case's own values" if band else "Simulated"))
    if band:
        (shade, *expected), highest = _band(axes, result, band, row)
        entries, top = [shade, *entries, *expected], max(top, highest)
    elif result.has(f"curve/{quantity}_lower"):
        low, high = (result.array(f"curve/{quantity}_{end}", row) for end in ("lower", "upper"))
        if np.isfinite(high).sum() > 1:
            noise = axes.fill_between(points, low, high, color=style.SKY, alpha=0.45, lw=0, zorder=2, gid="interval")
            entries.append((noise, "95% sampling interval"))
            top = choice.largest(top, high)
    settled = np.isfinite(lower)
    size = 5 if len(design) <= MOST_MARKED_AEPS else 2
    marks: dict[str, Any] = {"ls": "", "marker": "o", "ms": size, "color": style.BLUE, "zorder": 6, "clip_on": False}
    if settled.any():
        if not band:
            axes.vlines(result.aep[settled], lower[settled], upper[settled], color=style.BLUE, lw=1, zorder=5)
        (dots,) = axes.plot(result.aep[settled], design[settled], gid="design", **marks)
        entries.append((dots, "Design value" if band else "Design value, with its interval"))
    if (~settled & np.isfinite(design)).any():
        (dots,) = axes.plot(result.aep[~settled], design[~settled], mfc="white", gid="unconverged", **marks)
        entries.append((dots, "Design value, not converged"))
    if quantity == "peak" and result.has("peak_sd"):
        order = np.argsort(result.aep)
        mean, sd = design[order], result.array("peak_sd", row)[order]
        for sign in (-1, 1):
            (line,) = axes.plot(result.aep[order], mean + sign * sd, "_--", color=style.GREY, lw=0.9, gid="spread")
        entries.append((line, "± 1 standard deviation of the peaks"))
        top = choice.largest(top, mean + sd)
    return entries, top


def _shown_fits(result: Result, row: int) -> tuple[list[int], int]:
    """The fits with the best probability-plot correlation, and how many succeeded in all."""
    if not result.has("fits"):
        return [], 0
    fitted = np.flatnonzero(result.array("fits/failure", row) == "")
    best = fitted[np.argsort(-result.array("fits/plot_correlation", row)[fitted], kind="stable")]
    return sorted(best[:MOST_FITS].tolist()), len(fitted)


def _fits(axes: Axes, result: Result, row: int) -> Entries:
    entries: Entries = []
    for place, fit in enumerate(_shown_fits(result, row)[0]):
        if result.has("fits/curve"):
            aep, flow, marker = result.array("curve/aep"), result.array("fits/curve", (row, fit)), ""
        else:
            order = np.argsort(result.aep)
            aep, flow, marker = result.aep[order], result.array("fits/quantiles", (row, fit))[order], "+"
        look: dict[str, Any] = {"color": FIT_COLOURS[place], "ls": style.DASHES[place + 1], "marker": marker}
        (line,) = axes.plot(aep, flow, lw=1.2, zorder=5, gid=f"fit {fit}", **look)
        entries.append((line, result.array("fits/fit", fit).item()))
    return entries


def observed(axes: Axes, result: Result) -> Entries:
    attrs = result.attrs_of("observed")
    aep, curve, lower, upper, position, peak = (
        result.array(f"observed/{name}")
        for name in ("curve_aep", "curve", "curve_lower", "curve_upper", "plotting_position", "peak")
    )
    (dots,) = axes.plot(position, peak, "^", ms=4, mfc="none", mew=0.8, color=style.BLACK, zorder=7, gid="observed")
    (line,) = axes.plot(aep, curve, color=style.VERMILION, lw=1.1, zorder=3, gid="observed fit")
    band = axes.fill_between(aep, lower, upper, color=style.VERMILION, alpha=0.13, lw=0, gid="observed limits")
    return [
        (dots, f"Observed {'annual maxima' if result.has('continuous') else 'peaks'} ({len(peak)})"),
        (line, f"Their fit: {attrs['distribution']} by {attrs['method']}"),
        (band, f"Its {100 * attrs['confidence']:g}% confidence limits"),
    ]


def draw(quantity: str, result: Result, options: Options) -> Figure:
    row = choice.chosen_row(result, options)
    subject = "flood frequency" if quantity == "peak" else "volume frequency"
    figure = choice.titled_figure(result, subject, row)
    axes = figure.add_subplot()
    entries, top = simulated(axes, result, row, quantity)
    spanned = [result.aep, result.array("curve/aep")[np.isfinite(result.array(f"curve/{quantity}", row))]]
    if quantity == "peak":
        entries += _fits(axes, result, row)
        if result.has("observed"):
            entries += observed(axes, result)
            spanned.append(result.array("observed/plotting_position"))
            # Extrapolated fits and limits can be many times the floods, which they must not flatten.
            fitted = min(choice.largest(result.array("observed/quantiles_upper")), 2 * top)
            top = choice.largest(top, fitted, result.array("observed/peak"))
    choice.aep_axis(axes, result, *spanned)
    axes.set(ylabel=choice.flow_label(result, quantity, row), ylim=(0, 1.1 * top))
    style.plain_numbers(axes.yaxis)
    style.legend(figure, entries, 3)
    return figure


def band_caption(result: Result, row: int) -> tuple[str, str]:
    """What a caption says of the band that `simulated` draws, and the footnote with which it ends."""
    band = band_of(result)
    if band is None:
        return f" {NO_BAND}", NOISE_ALONE
    text = f" The {band.name} is the spread of the flood over {band.realisations:,} realisations of what is not known."
    if not choice.is_conditional(result):
        text += " The expected-probability curve gives the flood whose AEP, averaged over them, is that on the axis."
    return text, choice.noise_note(result, [row], {"peak": "flood"})


def caption(quantity: str, result: Result, options: Options) -> str:
    row = choice.chosen_row(result, options)
    kind = flow_kind(result, row)
    name = f"{kind} flow" if quantity == "peak" else "volume of direct runoff"
    if choice.is_conditional(result):
        text = f"The mean {name} of storms whose rain has each AEP. It is not the probability of the flood."
    else:
        text = f"The {name} that is exceeded with each annual probability, on normal probability paper."
        if quantity == "volume":
            text += f" It is ranked in its own right, and is not the volume of the flood with that {kind}."
    about, footnote = band_caption(result, row) if quantity == "peak" else (" Volumes have no band.", NOISE_ALONE)
    text += about
    shown, fitted = _shown_fits(result, row) if quantity == "peak" else ([], 0)
    if len(shown) < fitted:
        text += (
            f" Of {fitted} fits to the simulated {kind}s, the {len(shown)} with the best plot correlation are drawn."
        )
    elif shown:
        text += f" Broken lines are distributions fitted to the simulated {kind}s."
    return text + choice.scenario_note(result, row) + footnote


PEAK = FigureKind("Flood frequency", "peaks", lambda _: True, partial(draw, "peak"), partial(caption, "peak"))
VOLUME = FigureKind(
    "Volume frequency",
    "volumes",
    lambda result: result.has("volume"),
    partial(draw, "volume"),
    partial(caption, "volume"),
)
