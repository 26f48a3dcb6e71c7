"""One data set for each reader. A writer saves it in some form, and returns the words that name it to spate."""

import itertools
import math
import random
from datetime import datetime, timedelta

from file_forms import DEPTHS, FLOWS, RATES, Column, Table, add_bystanders, add_measured, date_columns, save

HOUR = timedelta(hours=1)
STORM_MM = [2.5, 10.0, 24.5, 8.0, 0.0, 0.0, 3.0, 1.5]
PEAKS_M3S = dict(enumerate([41.2, 128.0, 65.5, 93.0, 221.0, 50.4, 77.8, 149.5, 36.1, 102.0, 84.5, 317.0], start=1962))
ARI_YEARS = [2, 10, 100]
DESIGN_MM = {0.5: [14.5, 23.0, 36.0], 1: [20.0, 32.5, 50.0], 6: [38.0, 60.5, 94.0], 24: [60.0, 95.5, 150.0]}
PATTERNS = {3: [5.0, 22.5, 15.0, 7.5], 6: [12.0, 3.5, 40.5, 8.0], 24: [30.0, 20.5, 6.0, 2.0]}
WEATHER = {"T_C": (5.0, 11.4, 9.9, 6.5), "Flag": ("", "", "E"), "Quality": (1, 1, 2), "Station": ("Alder",)}


def daily_rain():
    draws = random.Random(1)
    days = [datetime(1998, 1, 1) + 24 * HOUR * day for day in range(1096)]
    return {day: round(draws.expovariate(1 / 8), 1) if draws.random() < 0.35 else 0.0 for day in days}


def hourly_flood():
    """Rain and flow: the storm, through a linear reservoir."""
    rain, flow, direct = {}, {}, 0.0
    for hour, depth in enumerate([0.0] * 40 + STORM_MM + [0.0] * 72):
        time = datetime(1999, 12, 29, 1) + hour * HOUR
        direct += 0.2 * (3 * depth - direct)
        rain[time], flow[time] = depth, round(direct + 0.25, 3)
    return rain, flow


DAILY_MM = daily_rain()
FLOOD_MM, FLOOD_M3S = hourly_flood()


def running_total(form, depths):
    """From 0. A gauge's reading may dip a little in dry weather."""
    totals = [0.0, *itertools.accumulate(depths)]
    if form.maybe("dip", 0.5):
        totals[next(i for i in range(1, len(depths)) if totals[i] > 20 and depths[i - 1] == depths[i] == 0)] -= 0.1
    return totals


def rain_values(form, kind, depths, step_h):
    """Their name, unit and numbers."""
    unit, size = form.unit(f"unit of {kind}", RATES if kind == "intensity" else DEPTHS)
    names = {
        "depth": (["Rain", "rain", "Rainfall", "Precipitation", "PRECIP", "P"], ["Total rain", "Niederschlag"]),
        "intensity": (["Rain", "Rainfall intensity", "Rain rate", "precip"], ["Intensity", "i"]),
        "cumulative": (["Cumulative rain", "Accumulated rainfall"], ["Total rain", "cum_rain", "Rain sum", "Acc. P"]),
    }
    values = running_total(form, depths) if kind == "cumulative" else depths
    per = size * (step_h if kind == "intensity" else 1)
    return form.pick(f"name of {kind}", *names[kind]), unit, [value / per for value in values]


def long_table(form, times, series):
    """A row for each time of each series, which is a name, a unit and its numbers."""
    rows = [(i, name, values[i], unit) for i in range(len(times[0].cells)) for name, unit, values in series]
    if form.maybe("series one after another", 0.5):
        rows.sort(key=lambda row: row[1])
    index, names, values, units = zip(*rows, strict=True)
    columns = [Column(column.heading, [column.cells[i] for i in index]) for column in times]
    heading = form.pick("heading of series", ["Parameter", "variable"], ["Element", "what"])
    return Table([*columns, Column(heading, names), Column("Value", values, measured=True), Column("Unit", units)])


def add_other_station(form, table):
    """Puts the rows of a wetter station first, and returns the option that chooses ours."""
    if not form.maybe("two stations", 0.1):
        return {}
    count = len(table.columns[0].cells)
    for column in table.columns:
        other = [1.5 * cell if column.measured and isinstance(cell, float) else cell for cell in column.cells]
        column.cells = [*other, *column.cells]
    table.columns = [column for column in table.columns if column.heading != "Station"]
    table.add(form.pick("heading of stations", ["station", "site_no"], ["Gauge"]), *["B7"] * count, *["A1"] * count)
    return {"--station": "A1"} if form.pick("station named", [True], [False]) else {}


def elapsed_column(form, hours):
    headings = {"time_h": 1, "Time (min)": 60, "Hours": 1, "Time [s]": 3600, "Elapsed time (days)": 1 / 24, "Time": 0}
    heading = form.pick("elapsed time", headings)
    if heading == "Time":
        return Column(heading, [f"{int(hour):02}:{round(hour % 1 * 60):02}" for hour in hours])
    return Column(heading, [float(hour * headings[heading]) for hour in hours])


def write_storm(form, folder):
    step_h = form.pick("data: step", [1, 0.25, 6, 24], share=1)
    kind = form.pick("kind", ["depth", "intensity", "cumulative"], share=0.8)
    name, unit, values = rain_values(form, kind, STORM_MM, step_h)
    hours = [step_h * (i + (kind != "cumulative")) for i in range(len(values))]
    if form.maybe("dated", 0.5):
        start = datetime(1999, 12, 27) if step_h == 24 else datetime(2000, 1, 1) - 3 * step_h * HOUR
        times = date_columns(form, [start + hour * HOUR for hour in hours], daily=step_h == 24)
    else:
        times = [elapsed_column(form, hours)]
    if form.pick("long", [False], [True], share=0.3):
        table = long_table(form, times, [("Temperature", "degC", [7.5] * len(values)), (name, unit, values)])
    else:
        table = Table(times)
        add_measured(form, table, "rain", name, unit, values)
        add_bystanders(form, table, WEATHER)
    station = add_other_station(form, table)
    return ["--rain", save(form, table, folder / "storm"), *itertools.chain(*station.items())]


def record_table(form, kind, rain=None, flow=None):
    """Of series by time. Returns the table, and the words that name its series."""
    times = list(flow or rain)
    step_h = (times[1] - times[0]) / HOUR
    series = {}
    if rain:
        name, unit, values = rain_values(form, kind, list(rain.values()), max(step_h, 1))
        by_time = dict(zip(rain, values[-len(rain) :], strict=True))
        if step_h == 24 and (code := form.pick("code", [None, "NA", -9999, 99999.999], ["***", 9999.9], share=0.3)):
            by_time[next(day for day in times[100:] if not any(rain[day + 24 * HOUR * i] for i in range(-3, 4)))] = code
        series["rain"] = name, unit, [by_time.get(time, "") for time in times]
    if flow:
        unit, size = form.unit("unit of flow", FLOWS)
        name = form.pick("name of flow", ["Flow", "Discharge", "Q", "streamflow"])
        series["flow"] = name, unit, [value / size for value in flow.values()]
    dates = date_columns(form, times, daily=step_h == 24)
    if form.maybe("long", 0.12):
        table = long_table(form, dates, [("Temperature", "degC", [7.5] * len(times)), *series.values()])
        return table, {f"--{quantity}": each[0] for quantity, each in series.items()}
    table = Table(dates)
    named = {f"--{key}": add_measured(form, table, key, *each, alone=len(series) == 1) for key, each in series.items()}
    add_bystanders(form, table, WEATHER)
    if not form.maybe("rain named", 0.5):
        named.pop("--rain", None)
    return table, named | add_other_station(form, table)


def write_record(form, folder, rain, flow=None):
    splits = [None, "by period", "overlapping", *["by quantity"] * 2 * bool(flow)]
    split = form.pick("files", splits)
    kind = form.pick("kind", ["depth", "intensity"], [] if split else ["cumulative"], share=0.4)
    if flow and form.maybe("flow every 15 minutes"):
        quarters = itertools.product(itertools.pairwise(flow), (0, 0.25, 0.5, 0.75))
        flow = {a + share * HOUR: flow[a] + share * (flow[b] - flow[a]) for (a, b), share in quarters}
    if split == "by quantity":
        parts = [{"rain": rain}, {"flow": flow}]
    else:
        cut = list(rain)[len(rain) // 2]
        end = cut + 48 * HOUR * (split == "overlapping")
        periods = [lambda time: time < end, lambda time: time >= cut] if split else [lambda time: True]
        whole = {"rain": rain, "flow": flow or {}}
        parts = [{key: {t: x for t, x in each.items() if has(t)} for key, each in whole.items()} for has in periods]
    names, options = [], {}
    for number, part in enumerate(parts):
        form.prefix = "second file's " * (number == 1 and split == "by quantity")
        table, named = record_table(form, kind, **part)
        names.append(save(form, table, folder / f"record-{number}"))
        options |= named
    form.prefix = ""
    return [*names[:: -1 if split and form.maybe("last file first", 0.5) else 1], *itertools.chain(*options.items())]


def write_peaks(form, folder):
    """Also returns what the file's unit is in m³/s."""
    unit, size = form.unit("unit of flow", FLOWS)
    name = form.pick("name of flow", ["Peak flow", "peak", "Discharge", "Q", "Annual maximum flow"], ["HQ", "AMAX"])
    peaks = {year: peak / size for year, peak in PEAKS_M3S.items()}
    if (code := form.pick("code", [None, "", "NA", -9999, 99999.999], [-1, "***"], share=0.3)) is not None:
        peaks[max(peaks) + 1] = code
    if form.maybe("dated", 0.5):
        times = date_columns(form, [datetime(year, 1 + year % 9, 13 + year % 15) for year in peaks], daily=True)
    else:
        times = [Column(form.pick("year heading", ["year", "Water year", "WY"], ["Jahr"]), list(peaks))]
    values = list(peaks.values())
    if form.maybe("long", 0.12):
        table = long_table(form, times, [("Water level", "m", [2.5] * len(values)), (name, unit, values)])
        return [save(form, table, folder / "peaks"), "--column", "Value"], size
    table = Table(times)
    add_measured(form, table, "flow", name, unit, values)
    add_bystanders(form, table, {"Stage (m)": (1.1, 2.45, 1.7), "Flag": ("", "", "E"), "Station": ("Alder",)})
    station = add_other_station(form, table)
    return [save(form, table, folder / "peaks"), *itertools.chain(*station.items())], size


def write_design_rain(form, folder):
    kind = form.pick("kind", ["depth", "intensity"])
    unit, size = form.unit(f"unit of {kind}", RATES if kind == "intensity" else DEPTHS)
    rows = [[mm / size / (hours if kind == "intensity" else 1) for mm in row] for hours, row in DESIGN_MM.items()]
    in_cells = form.pick("durations", [["30 min", "1 h", "6 h", "24 h"], ["30m", "1h", "6h", "1d"]])
    if form.maybe("rarities down"):
        table = Table([Column("ARI", ARI_YEARS)])
        if form.maybe("AEP beside ARI", 0.5):
            table.add("AEP", *(round(-math.expm1(-1 / ari), 3) for ari in ARI_YEARS))
        columns = [Column(*each, measured=True) for each in zip(in_cells, rows, strict=True)]
    else:
        per_hour = {"Duration (h)": 1, "duration_min": 60, "Duration days": 1 / 24, "Duration": None}
        heading = form.pick("duration heading", per_hour)
        durations = [float(hours * per_hour[heading]) for hours in DESIGN_MM] if per_hour[heading] else in_cells
        table = Table([Column(heading, durations)])
        if heading == "Duration (h)" and form.maybe("days beside hours"):
            table.add("Duration (days)", *(round(hours / 24, 4) for hours in DESIGN_MM))
        rarity = form.pick("rarity", ["ARI {ari}", "AEP {aep:.8f}", "{aep:.6%}", "{ey:g} EY"], ["T={ari}a", "{ari} yr"])
        names = [rarity.format(ari=ari, aep=-math.expm1(-1 / ari), ey=1 / ari) for ari in ARI_YEARS]
        columns = [Column(name, [row[i] for row in rows], measured=True) for i, name in enumerate(names)]
    table.columns += columns
    places = ["Rainfall {kind} ({unit})", "Design rainfall in {unit}", "Units: {unit}", "heading", "row", "column"]
    place = form.pick("place of unit", places, ["# All values in {unit}"], share=0.8)
    for column in columns:
        column.heading += f" ({unit})" * (place == "heading")
        column.unit = unit * (place == "row")
    if place == "column":
        table.add("Unit", unit)
    if "{unit}" in place:
        table.notes.append(place.format(kind=kind, unit=unit))
    add_bystanders(form, table, {"Remarks": ("", "revised")})
    return save(form, table, folder / "design-rain")


def write_patterns(form, folder):
    if form.pick("data: library", [False, True], share=0.6):
        heading = form.pick("duration heading", ["duration_h", "Duration (h)"], ["Duration (min)"])
        table = Table([Column(heading, [hours * (60 if "min" in heading else 1) for hours in PATTERNS])])
        whole = form.pick("sum of parts", [None, 1, 100])
        rows = [[part * whole / sum(row) for part in row] if whole else row for row in PATTERNS.values()]
        name = form.pick("part heading", ["part_{}", "Part {}"])
        table.columns += [Column(name.format(i + 1), [row[i] for row in rows], measured=True) for i in range(4)]
        add_bystanders(form, table, {"Total": [sum(row) for row in rows], "Storm": ("June", "Ada", "May")})
        return save(form, table, folder / "patterns")
    kind = form.pick("kind", ["cumulative"], ["depth", "intensity"])
    name, unit, values = rain_values(form, kind, STORM_MM, 4)
    table = Table([elapsed_column(form, [4 * (i + (kind != "cumulative")) for i in range(len(values))])])
    add_measured(form, table, "rain", name, unit, values)
    add_bystanders(form, table, {"Remarks": ("", "checked")})
    return save(form, table, folder / "patterns")
