"""Which storms cause the rare floods: their duration and loss, or the wetness that they met, and their rain's AEP."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from spate_post.figures import choice, style
from spate_post.figures.base import FigureKind, Options
from spate_post.figures.samples import effective_count, has_events, kept_events, weighted_quantiles, wetness_names
from spate_post.result import Array, Result

CLASSES = 14
DOTS_PER_CLASS = 80
LEAST_EFFECTIVE_EVENTS = 10
MOST_HEIGHT_IN = 8  # fits a printed page with its legend and caption
CAPACITY_KEY = "continuous.soil_capacity_mm"
LABELS = {
    "duration_h": "Storm duration (h)",
    "loss_mm": "Loss: rain − excess (mm)",
    "soil_mm": "Water in the soil\nbefore the storm (mm)",
    "baseflow_m3s": "Flow before\nthe storm (m³/s)",
    "snow_mm": "Water in the snow\nbefore the storm (mm)",
    "rain_aep": "AEP of the rain",
}


def flood_aep(result: Result, row: int, peaks: Array) -> Array:
    """Each peak's AEP, read off the curve. NaN beyond its ends, and at its least flood, which has no single AEP."""
    aep, curve = result.array("curve/aep"), result.array("curve/peak", row)
    aep, curve = aep[np.isfinite(curve)], curve[np.isfinite(curve)]
    if not len(curve):
        return np.full(len(peaks), np.nan)
    found = np.exp(np.interp(peaks, curve, np.log(aep)))
    # Kept peaks are 32-bit, so one of baseflow alone may round to just above the curve's.
    return np.where((peaks > curve[0] * (1 + 1e-6)) & (peaks <= curve[-1]), found, np.nan)


def _classes(x: Array, conditional: bool) -> list[Array]:
    """The events in each of equal steps of the peak, or of the flood's log odds."""
    known = np.flatnonzero(np.isfinite(x))
    if not len(known):
        return []
    along = x[known] if conditional else np.log(x[known] / (1 - x[known]))
    place = np.digitize(along, np.linspace(along.min(), along.max(), CLASSES + 1)[1:-1])
    return [known[place == each] for each in np.unique(place)]


def _dots(classes: list[Array], weight: Array) -> Array:
    """A systematic sample of each class in proportion to weight, which undoes the over-drawing of rare rain."""
    shares = (np.arange(DOTS_PER_CLASS) + 0.5) / DOTS_PER_CLASS
    picked = [weighted_quantiles(members, weight[members], shares) for members in classes]
    return np.asarray(np.unique(np.concatenate([np.empty(0, dtype=int), *picked])))


def soil_capacity_mm(result: Result, row: int) -> float | None:
    """The result has the first scenario's, and any that is swept as a number."""
    swept = {key for sweep in result.sweeps for key in sweep.keys}
    if CAPACITY_KEY in swept:
        return float(result.array(f"sweep/{CAPACITY_KEY}", row))
    if not result.has("continuous") or (row > 0 and "continuous" in swept):
        return None
    names = list(result.array("continuous/parameter_name"))
    return float(result.array("continuous/parameters", names.index("soil_capacity_mm")))


def draw(result: Result, options: Options) -> Figure:
    row, column = choice.chosen_row(result, options), choice.chosen_column(result, options)
    conditional = choice.is_conditional(result)
    events = kept_events(result, row, column)
    weight = events["weight"]
    x = events["peak"] if conditional else flood_aep(result, row, events["peak"])
    classes = _classes(x, conditional)
    dots = _dots(classes, weight)
    classes = [members for members in classes if effective_count(weight[members]) >= LEAST_EFFECTIVE_EVENTS]
    middles = [weighted_quantiles(x[members], weight[members], 0.5) for members in classes]
    # A scenario without snow has none where others of its sweep do.
    names = [name for name in wetness_names(result) if np.isfinite(events[name]).any()] or ["duration_h", "loss_mm"]
    names += [] if conditional else ["rain_aep"]
    subject = f"storms of the {style.aep_percent(result.aep[column])} AEP rain" if conditional else "causes of floods"
    figure = choice.titled_figure(result, subject, row, height_in=min(1.0 + 1.95 * len(names), MOST_HEIGHT_IN))
    panels = figure.subplots(len(names), sharex=True)
    for axes, name in zip(panels, names, strict=True):
        y = events[name]
        (cloud,) = axes.plot(x[dots], y[dots], ".", ms=2.5, mew=0, color=style.GREY, rasterized=True, gid="events")
        entries: list[tuple[Any, str]] = [(cloud, "Events, sampled by weight")]
        if classes:
            low, median, high = np.transpose([weighted_quantiles(y[m], weight[m], [0.1, 0.5, 0.9]) for m in classes])
            (line,) = axes.plot(middles, median, "o-", ms=3, lw=1.8, color=style.BLUE, gid="median")
            band = axes.fill_between(middles, low, high, color=style.SKY, alpha=0.35, lw=0, gid="band")
            entries += [(line, "Median"), (band, "10th to 90th percentile")]
        if name != "rain_aep":
            axes.set(ylabel=LABELS[name], ylim=(0, 1.08 * choice.largest(y[dots])))
    if "soil_mm" in names and (capacity := soil_capacity_mm(result, row)):
        soil = panels[names.index("soil_mm")]
        full = soil.axhline(capacity, color=style.BLACK, ls=":", lw=1.2, gid="capacity")
        soil.set_ylim(0, 1.08 * capacity)
        entries.append((full, f"Full soil, {style.number(capacity, 3)} mm"))
    if conditional:
        panels[-1].set_xlabel("Peak flow (m³/s)")
    else:
        spanned = np.append(x[dots], result.aep)
        ends = [spanned.min(), spanned.max()]
        (equal,) = panels[-1].plot(ends, ends, color=style.VERMILION, ls=style.DASHES[1], lw=1.2)
        entries.append((equal, "Rain as rare as its flood"))
        rain = np.append(np.minimum(events["rain_aep"][dots], 0.999), ends)
        style.probability_axis(panels[-1], rain, LABELS["rain_aep"], vertical=True, ticks=7, both=False)
        style.probability_axis(panels[-1], spanned, f"{style.AEP_LABEL} of the flood")
    if not classes:
        panels[0].set_title("Too few kept events have a flood on the curve to give percentiles")
    figure.align_ylabels()
    style.legend(figure, entries)
    return figure


def caption(result: Result, options: Options) -> str:
    row, column = choice.chosen_row(result, options), choice.chosen_column(result, options)
    count = len(kept_events(result, row, column)["peak"])
    if choice.is_conditional(result):
        text = f"The duration and loss of {count:,} kept storms with the {style.aep_percent(result.aep[column])} AEP"
        text += " rain, against their peaks. A conditional series fixes the rain's AEP and gives none for the flood."
    else:
        text = f"The storms behind the floods of each AEP, from {count:,} kept events with their sampling weights."
        text += " A flood's AEP is read off the frequency curve, and floods beyond its ends are left out."
        if wetness_names(result):
            text += " The upper panels give the wetness that they met."
        if "snow_mm" in wetness_names(result):
            text += " Their rain includes snowmelt."
        text += " Below the dashed line, the flood is rarer than its rain."
    text += f" Percentiles are within {CLASSES} classes of flood, where the events suffice, and the dots are a sample"
    return text + " of each class. Raise simulation.keep_events for more." + choice.scenario_note(result, row)


FIGURE = FigureKind("Causes of the floods", "kept events (simulation.keep_events)", has_events, draw, caption)
