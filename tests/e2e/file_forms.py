"""The forms that any table may take: its units, dates, layout and container, each picked at random.

A form is ordinary if spate must read it, and doubtful if spate may refuse it instead.
"""

import csv
import gzip
import io
import random
import re
import zipfile
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

import openpyxl

CUBIC_FOOT_M3 = 0.3048**3
# What one of each unit is in mm, mm/h or m³/s: the ordinary ones, then the doubtful.
DEPTHS = (
    {"mm": 1, "0.1 mm": 0.1, "0.1mm": 0.1, "cm": 10, "m": 1000, "in": 25.4, "inches": 25.4, "millimetres": 1},
    {"1/10 mm": 0.1, "tenths of mm": 0.1, "mm x 10": 0.1, "mm*10": 0.1, "0.01 in": 0.254, "1/100 in": 0.254}
    | {"hundredths of an inch": 0.254, "points": 0.254, "ft": 304.8, "µm": 0.001, "kg/m2": 1, "0.2 mm tips": 0.2},
)
RATES = (
    {"mm/h": 1, "mm/hr": 1, "cm/h": 10, "in/h": 25.4, "inches/hour": 25.4, "mm/min": 60, "mm/day": 1 / 24}
    | {"0.1 mm/h": 0.1, "m/s": 3.6e6, "l/s/ha": 0.36},
    {"mm h-1": 1, "mm per hour": 1, "l/(s·ha)": 0.36, "mm/5min": 12, "kg m-2 s-1": 3600, "iph": 25.4}
    | {"l/s/km2": 0.0036, "ft/day": 12.7, "mm/week": 1 / 168},
)
FLOWS = (
    {"m3/s": 1, "m³/s": 1, "cumecs": 1, "l/s": 0.001, "L/s": 0.001, "ML/d": 1 / 86.4, "ML/day": 1 / 86.4}
    | {"cfs": CUBIC_FOOT_M3, "ft3/s": CUBIC_FOOT_M3, "ft^3/s": CUBIC_FOOT_M3, "kcfs": 1000 * CUBIC_FOOT_M3},
    {"m3 s-1": 1, "m3/h": 1 / 3600, "m3/d": 1 / 86400, "l/min": 1 / 60000, "GL/d": 1 / 0.0864, "dam3/d": 1 / 86.4}
    | {"1000 cfs": 1000 * CUBIC_FOOT_M3, "1000 m3/s": 1000, "0.1 m3/s": 0.1, "10^3 m3/s": 1000, "MGD": 0.0438126364}
    | {"acre-ft/d": 43560 * CUBIC_FOOT_M3 / 86400, "gpm": 6.30901964e-5, "cusecs": CUBIC_FOOT_M3},
)


class Form:
    """Named choices. Each has draws of its own, so that making some of them plain leaves the others as they were."""

    def __init__(self, seed, only=None):
        """If `only` names some choices, the rest are plain."""
        self.seed, self.only = seed, only
        self.picked, self.doubtful, self.prefix = {}, False, ""

    def pick(self, name, ordinary, doubtful=(), share=0.5):
        """The first ordinary option is the plain one; `share` of forms draw. Only odd seeds draw doubtful options."""
        name = self.prefix + name
        draws = random.Random(f"{self.seed} {name}")
        plain = next(iter(ordinary))
        if (self.only is not None and name not in self.only) or draws.random() >= share:
            return plain
        doubted = bool(doubtful) and self.seed % 2 == 1 and draws.random() < 0.4
        option = draws.choice(list(doubtful if doubted else ordinary))
        self.doubtful |= doubted
        if option != plain:
            self.picked[name] = option
        return option

    def maybe(self, name, share=0.2):
        return self.pick(name, [False, True], share=2 * share)

    def unit(self, name, units):
        spelling = self.pick(name, *units, share=0.9)
        return spelling, (units[0] | units[1])[spelling]


@dataclass
class Column:
    heading: str
    cells: list
    unit: str = ""  # for a row of units
    measured: bool = False  # so that a row of totals has its sum


@dataclass
class Table:
    columns: list  # the first names the rows
    notes: list = field(default_factory=list)

    def add(self, heading, *cycle):
        self.columns.append(Column(heading, [cycle[i % len(cycle)] for i in range(len(self.columns[0].cells))]))


def add_measured(form, table, quantity, name, unit, cells, alone=True):
    """Adds a column, says its unit somewhere, and returns its heading. `alone` is for a table's only quantity."""
    places = ["{name} ({unit})", "{name} [{unit}]", "{name}_{slug}", "{name} {unit}", "{name} in {unit}"]
    places += ["row {unit}", "row ({unit})", "note {name} = {quantity} in {unit}", "note # {name}: {quantity} ({unit})"]
    of_whole_table = ["column Unit", "column units", "note Units: {unit}", "note # unit = {unit}"]
    doubtful = ["{name}, {unit}", "{name} / {unit}", "{unit} {name}", "column {name} unit", "column UOM"]
    doubtful += ["note The {quantity} is given in {unit}.", "note All values in {unit}"] * alone
    place = form.pick(f"place of {quantity}'s unit", places + of_whole_table * alone, doubtful, share=0.8)
    slug = unit.replace("/", "_") if re.fullmatch(r"[a-zA-Z3/]+", unit) else unit
    kind, _, text = place.format(name=name, unit=unit, slug=slug, quantity=quantity).partition(" ")
    heading = name if kind in ("row", "note", "column") else f"{kind} {text}".strip()
    table.columns.append(Column(heading, cells, text if kind == "row" else "", measured=True))
    if kind == "note":
        table.notes.append(text)
    if kind == "column":
        table.add(text, unit)
    return heading


def date_columns(form, times, daily):
    """The columns that give these times, or only their days."""
    layouts = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d/%m/%y", "%m/%d/%y", "%d-%b-%y", "%d%b%Y", "%Y%m%d"]
    layout = form.pick("date", layouts, ["%y-%m-%d", "%y%m%d", "%Y/%j"], share=0.7)
    hourly = all(time.minute == 0 for time in times)
    shapes = ["one column", "date beside parts", "parts"]
    if not daily:
        shapes += ["date, time", "time, date", "time before date", "24:00", "AM and PM"] + ["hours 1 to 24"] * hourly
    shape = form.pick("time", shapes, share=0.7)
    late = shape in ("24:00", "hours 1 to 24")
    days = [time - timedelta(minutes=1) for time in times] if late else times

    def column(heading, pattern):
        return Column(heading, [day.strftime(pattern) for day in days])

    parts = [Column(part.title(), [getattr(time, part) for time in times]) for part in ("year", "month", "day")]
    clock = Column("Time", [f"{time.hour or 24 * (late and not time.minute):02}:{time.minute:02}" for time in times])
    whole = column(form.pick("date heading", ["Date", "date", "time", "Timestamp"]), layout + " %H:%M" * (not daily))
    if layout == layouts[0]:  # which a workbook holds as dates of its own
        whole.cells = [time.date() if daily else time for time in times]
    hours = [Column(part.title(), [getattr(time, part) for time in times]) for part in ("hour", "minute")]
    return {
        "one column": lambda: [whole],
        "date beside parts": lambda: [whole, *parts],
        "parts": lambda: parts + hours[: 0 if daily else 1 if hourly else 2],
        "date, time": lambda: [column("Date", layout), clock],
        "time, date": lambda: [clock, column("Date", layout)],
        "time before date": lambda: [column(whole.heading, "%H:%M " + layout)],
        "24:00": lambda: [column("Date", layout), clock],
        "AM and PM": lambda: [column(whole.heading, layout + " %I:%M %p")],
        "hours 1 to 24": lambda: [column("Date", layout), Column("HH", [time.hour or 24 for time in times])],
    }[shape]()


def add_bystanders(form, table, bystanders):
    """Columns that are of no use to spate."""
    for heading, cycle in bystanders.items():
        if form.maybe(f"column {heading}", 0.12):
            table.add(heading, *cycle)


def summary_row(form, table):
    """As a list of no rows or one."""
    label = form.pick(
        "summary row", [None, "Total", "TOTAL", "Sum", "Mean", "Average", "Max"], ["", "Summe", "All years"], share=0.3
    )
    if label is None:
        return []

    def summary(column):
        numbers = [cell for cell in column.cells if isinstance(cell, int | float)]
        mean = sum(numbers) / len(numbers)
        return {"Mean": mean, "Average": mean, "Max": max(numbers)}.get(label, sum(numbers))

    return [[label, *(summary(column) if column.measured else "" for column in table.columns[1:])]]


def laid_out(form, table):
    """The table's rows, with all that stands around them. A line that is no row of cells is a string."""
    body = [list(row) for row in zip(*(column.cells for column in table.columns), strict=True)]
    units = [[column.unit for column in table.columns]] * any(column.unit for column in table.columns)
    rows = [[column.heading for column in table.columns], *units, *body, *summary_row(form, table)]
    order = form.pick("order", ["as is", "reversed", "rotated"], share=0.25)
    rows = [{"as is": row, "reversed": row[::-1], "rotated": row[1:] + row[:1]}[order] for row in rows]
    if comment := form.pick("comment", [None, "# gauge serviced", ";gauge serviced", ""], ["// serviced"], share=0.2):
        rows.insert(len(rows) - 2, comment)
    titles = [(), ("Alder Brook at Mill Lane",), ("# Exported 2024-05-01 09:30",), ("Station 4711", "")]
    titles += [("Gauge height: 312 m", "Catchment area: 20 km2", ""), ("# Data in this file are provisional",)]
    footers = [(), ("", "DISCLAIMER", "Provided as is."), ("Source: Alder Water",), ("# end",), ("", "Printed in 2024")]
    title = form.pick("title", titles, share=0.35)
    return [*title, *table.notes, *rows, *form.pick("footer", footers, [("12 rows",), ("1) estimated",)], share=0.3)]


def as_text(form, rows):
    separator, mark = form.pick("separator", [",.", ";,", "\t.", "\t,", ";.", " ."], [",,", "|."])
    quoting = csv.QUOTE_ALL if form.maybe("quotes", 0.1) else csv.QUOTE_MINIMAL
    form.doubtful |= separator == ";" and any(str(row).startswith(";") for row in rows)  # a comment, or an empty cell
    line_end = form.pick("line end", ["\n", "\r\n"])

    def shown(cell):
        if isinstance(cell, date):
            return cell.isoformat(" ", "minutes") if isinstance(cell, datetime) else cell.isoformat()
        return f"{cell:.10g}".replace(".", mark) if isinstance(cell, float) else str(cell)

    rows = [row if isinstance(row, str) else [shown(cell) for cell in row] for row in rows]
    if separator == " " and any(not cell or " " in cell for row in rows if isinstance(row, list) for cell in row):
        separator = "\t"
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=line_end)
    for row in rows:
        if isinstance(row, str):
            text.write(row + line_end)
        else:
            writer.writerow(row)
    return text.getvalue().encode(form.pick("encoding", ["utf-8", "utf-8-sig", "utf-16"], share=0.15))


def save(form, table, stem):
    """Writes the table at `stem` with some suffix, and returns the file's name."""
    rows = laid_out(form, table)
    path = stem.with_suffix(form.pick("container", [".csv", ".csv.gz", ".zip", ".xlsx"], share=0.3))
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append([None if cell == "" else cell for cell in ([row] if isinstance(row, str) else row)])
        book.save(path)
    elif path.suffix == ".zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(f"{stem.name}.csv", as_text(form, rows))
    else:
        path.write_bytes(gzip.compress(as_text(form, rows)) if path.suffix == ".gz" else as_text(form, rows))
    return path.name
