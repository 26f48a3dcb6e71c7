"""The hydrographs of `spate event`, `spate wave` and `spate calibrate`."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spate_post.errors import PostError
from spate_post.figures import style
from spate_post.others.sheet import Numbers, Sheet

FLOW_LABEL = "Flow (m³/s)"
RAIN = "#b9ddf3"
MOST_FLOODS = 12


def rain_bars(axes: Axes, time_h: Numbers, depth_mm: Numbers, colour: str) -> Any:
    """As intensities, since the depths depend on the file's step. Each fell in the step that ends at its time."""
    edges = np.concatenate([[2 * time_h[0] - time_h[1]], time_h])
    rate = depth_mm / np.diff(edges)
    return axes.fill_between(edges, np.concatenate([rate[:1], rate]), step="pre", color=colour, linewidth=0)


def mean_kind(sheet: Sheet) -> str:
    """Such as "daily mean", from the column that only a file of mean flows has."""
    return sheet.cells.get("flow_kind", [""])[0]


def top_name(sheet: Sheet) -> str:
    return f"highest {mean_kind(sheet)}" if mean_kind(sheet) else "peak"


def finish_flow(axes: Axes, sheet: Sheet, time_h: Numbers, label: str) -> None:
    flow = style.literal(f"{mean_kind(sheet).capitalize()} flow (m³/s)", 40, 1) if mean_kind(sheet) else FLOW_LABEL
    axes.set(xlabel=label, ylabel=flow, xlim=(time_h[0], time_h[-1]))
    axes.set_ylim(bottom=0)
    style.plain_numbers(axes.yaxis)


def draw_event(sheet: Sheet) -> Figure:
    data = sheet.numbers(["time_h", "rain_mm", "excess_mm", "flow_m3s"], ["baseflow_m3s"])
    time_h, flow = data["time_h"], data["flow_m3s"]
    sheet.check_rising("time_h", time_h)
    figure = style.new_figure("Storm and flood", 5)
    above, below = figure.subplots(2, 1, sharex=True, height_ratios=[1, 2.4])
    entries = [
        (rain_bars(above, time_h, data[column], colour), f"{name}, {style.number(data[column].sum())} mm")
        for column, name, colour in (("rain_mm", "Rain", RAIN), ("excess_mm", "Excess", style.BLUE))
    ]
    above.set_ylabel("Rain (mm/h)")
    above.set_ylim(above.get_ylim()[1], 0)
    peak = f"Flow, {top_name(sheet)} {style.number(flow.max())} m³/s at {style.number(time_h[flow.argmax()])} h"
    joins = "steps-pre" if mean_kind(sheet) else "default"  # a mean is of the step that ends at its time
    entries.append((below.plot(time_h, flow, color=style.BLACK, drawstyle=joins)[0], peak))
    if (data["baseflow_m3s"] > 0).any():
        (baseflow,) = below.plot(time_h, data["baseflow_m3s"], "--", color=style.VERMILION, drawstyle=joins)
        entries.append((baseflow, "Baseflow"))
    finish_flow(below, sheet, time_h, "Time from the start of the storm (h)")
    figure.align_ylabels()
    style.legend(figure, entries)
    return figure


def draw_wave(sheet: Sheet) -> Figure:
    waves = {"flow_m3s": "Central wave", "flow_low_m3s": "Low volume", "flow_high_m3s": "High volume"}
    data = sheet.numbers(["time_h", *waves])
    sheet.check_rising("time_h", data["time_h"])
    figure = style.new_figure(f"Flood wave with a {top_name(sheet)} of {style.number(data['flow_m3s'].max(), 3)} m³/s")
    axes = figure.subplots()
    entries = [
        (axes.plot(data["time_h"], data[column], linewidth=1.2 if index else 2, **style.line_style(index))[0], name)
        for index, (column, name) in enumerate(waves.items())
    ]
    finish_flow(axes, sheet, data["time_h"], "Time (h)")
    style.legend(figure, entries)
    return figure


def chosen_floods(sheet: Sheet, data: dict[str, Numbers], events: Sequence[int]) -> tuple[dict[int, list[int]], str]:
    """The rows of each flood to draw, and a title that says which they are."""
    floods: dict[int, list[int]] = {}
    for row, event in enumerate(data["event"]):
        if sheet.cells["role"][row].lower() not in ("calibration", "validation"):
            raise sheet.error(row, "role", "it must be calibration or validation")
        floods.setdefault(int(event), []).append(row)
    for event in events:
        if event not in floods:
            raise PostError(f"{sheet.path}: has no event {event}; its events are {min(floods)} to {max(floods)}")
    if len(set(events)) > MOST_FLOODS:
        raise PostError(f"--event names {len(set(events))} floods, and a figure holds {MOST_FLOODS}")
    largest = sorted(floods, key=lambda event: -data["observed_m3s"][floods[event]].max())[:MOST_FLOODS]
    chosen = {event: floods[event] for event in events or sorted(largest)}
    for rows in chosen.values():
        if len(rows) < 2:
            raise sheet.error(rows[0], "event", "it has one row, and a hydrograph needs two or more")
    title = "Observed and modelled floods"
    if len(chosen) < len(floods):
        title += f": {len(chosen)} of {len(floods)}" if events else f": the {len(chosen)} largest of {len(floods)}"
    return chosen, title


def draw_calibration(sheet: Sheet, events: Sequence[int]) -> Figure:
    lines: dict[str, tuple[str, dict[str, Any]]] = {
        "observed_m3s": ("Observed", {"color": style.BLACK, "linewidth": 1.5}),
        "modelled_m3s": ("Modelled", {"color": style.VERMILION, "linestyle": style.DASHES[1], "linewidth": 1.3}),
        "own_fit_m3s": ("The flood's own fit", {"color": style.BLUE, "linestyle": style.DASHES[3], "linewidth": 1.3}),
        "baseflow_m3s": ("Baseflow", {"color": style.GREY, "linewidth": 0.7}),
    }
    data = sheet.numbers(["event", "rain_mm", "observed_m3s", "modelled_m3s"], ["own_fit_m3s", "baseflow_m3s"])
    floods, title = chosen_floods(sheet, data, events)
    columns = 1 if len(floods) == 1 else 2 if len(floods) <= 4 else 3
    count = math.ceil(len(floods) / columns)
    figure = style.new_figure(title, max(4.2, 0.7 + 2.1 * count))
    entries: dict[str, Any] = {}
    times = sheet.hours("time", list(floods.values()))
    for place, ((event, rows), time_h) in enumerate(zip(floods.items(), times, strict=True)):
        axes = figure.add_subplot(count, columns, place + 1)
        for column, (name, look) in lines.items():
            if np.isfinite(data[column][rows]).any():
                entries[name] = axes.plot(time_h, data[column][rows], **look)[0]
        # The rain hangs in the top quarter, clear of the flow.
        axes.set(xlim=(0, time_h[-1]), ylim=(0, 1.35 * axes.get_ylim()[1]))
        style.plain_numbers(axes.yaxis)
        rain = axes.twinx()
        entries["Rain"] = rain_bars(rain, time_h, data["rain_mm"][rows], style.SKY)
        most = float(f"{rain.dataLim.y1:.2g}") or 1.0
        rain.set(ylim=(4 * most, 0), yticks=[0, most])
        style.plain_numbers(rain.yaxis)
        rain.grid(False)
        role, start = sheet.cells["role"][rows[0]].lower(), sheet.cells["time"][rows[0]]
        axes.set_title(f"{style.literal(f'Event {event}, {role}', 26, 1)}\n{style.literal(start, 26, 1)}", fontsize=8.5)
        if place % columns == 0:
            axes.set_ylabel(FLOW_LABEL)
        if place % columns == columns - 1 or place == len(floods) - 1:
            rain.set_ylabel("Rain (mm/h)", loc="top")
        if place + columns >= len(floods):
            axes.set_xlabel("Time (h)")
    style.legend(figure, [(artist, name) for name, artist in entries.items()], columns=5)
    return figure
