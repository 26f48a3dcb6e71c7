"""The envelope of a sweep, the sensitivity, and Saf's acceptance table."""

import math
from itertools import product

from spate_post.report.floods import CONDITIONAL, NOISE, band_notes, peak_cells, rows_of, unsettled_note
from spate_post.report.page import Column, Group, Table, aep_blocks, columns
from spate_post.report.scope import Scope, how_many_fit
from spate_post.report.text import change, counted, formatted, rounded, setting
from spate_post.result import Array


def envelope(scope: Scope) -> list[Table]:
    result = scope.result
    if not result.has("envelope"):
        return []
    key = result.attrs_of("envelope")["key"]
    labels = result.array("envelope/other_scenario")
    groups, any_at_end = [], False
    for other in range(how_many_fit(len(labels), len(scope.aep))):
        cells = peak_cells(scope, other, envelope=True)
        rows = rows_of(scope, cells)
        critical, at_end = (result.array(f"envelope/{name}", other) for name in ("critical", "at_end"))
        for row, value, end in zip(rows, critical, at_end, strict=True):
            row.append(setting(value) + (" (at an end of the sweep)" if end else ""))
        any_at_end |= bool(at_end.any())
        groups.append(Group(labels[other] if len(labels) > 1 else "", rows))
    notes = [NOISE]
    if scope.band:
        notes = band_notes(scope, scope.band, range(len(groups)), {"envelope/peak": "flood"}) + unsettled_note(groups)
        notes[0] += " Each realisation gives its own largest flood, whose critical value may differ."
    notes += [f"{CONDITIONAL}."] if scope.conditional else []
    if any_at_end:
        notes.append("Where the critical value is at an end of the sweep, a larger flood may lie beyond it.")
    if len(groups) < len(labels):
        notes.append(
            f"This table lists the first {len(groups)} of {counted(len(labels), 'envelope')}. {scope.export_hint()}"
        )
    heads = scope.aep_columns() + columns(*(heading for heading, _ in cells))
    heads.append(Column("critical value", words=True))
    return [Table("envelope", f"The largest flood over {key}", heads, groups, notes)]


def sensitivity(scope: Scope) -> list[Table]:
    result = scope.result
    if not result.has("sensitivity"):
        return []
    keys, percents, values, changes, refusals = (
        result.array(f"sensitivity/{name}")
        for name in ("key", "percent", "value", "peak_change_percent", "out_of_range")
    )
    base = result.array("peak", 0)
    caption = f"The change in the {scope.peak_name} with one key at a time varied"
    if scope.swept:
        caption += f" about the first scenario, “{scope.labels[0]}”"
    notes = [
        f"{key} {percent:+g}% is out of range: {refusals[k, p].removeprefix(f'{key}: ')}"
        for (k, key), (p, percent) in product(enumerate(keys), enumerate(percents))
        if refusals[k, p]
    ]

    def row(k: int, p: int, block: range) -> list[str]:
        cells = ("out of range" if refusals[k, p] else change(changes[k, p, i]) for i in block)
        return [f"{percents[p]:+g}%", setting(values[k, p]), *cells]

    tables = []
    for ending, block in aep_blocks(scope.aep):
        groups = [Group("", [["base, m³/s", "", *(rounded(base[i]) for i in block)]])]
        groups += [Group(key, [row(k, p, block) for p in range(len(percents))]) for k, key in enumerate(keys)]
        heads = columns("change", "value") + scope.aep_headings(block)
        tables.append(Table(f"sensitivity{ending}", caption, heads, groups, notes))
    return tables


def acceptance(scope: Scope) -> list[Table]:
    result = scope.result
    if not result.has("acceptance"):
        return []
    quantities, methods, distributions, tests, accepted, correlation = (
        result.array(f"acceptance/{name}")
        for name in ("quantity", "estimator", "distribution", "test", "accepted_percent", "correlation")
    )
    layers: list[tuple[str, Array, Array | None]] = [
        (test, accepted[..., t], correlation[:, t]) for t, test in enumerate(tests)
    ]
    for title, name in (("no fit", "failed"), ("no test", "untested")):
        percent = result.array(f"acceptance/{name}_percent")
        if (percent > 0).any():
            layers.append((f"{title}, so not accepted", percent, None))
    groups = []
    for title, percent, r in layers:
        rows = []
        for (m, method), (q, quantity) in product(enumerate(methods), enumerate(quantities)):
            last = formatted(r[m], ".2f") if r is not None and q + 1 == len(quantities) else ""
            rows.append([f"{quantity}s by {method}", *(formatted(each, ".1f") for each in percent[q, m]), last])
        groups.append(Group(title, rows))

    about = result.attrs_of("acceptance")
    records = int(about["records"])
    caption = (
        f"The percentage of fits that pass each test at the 5% level, over {counted(records, 'record')} of "
        + counted(int(about["record_years"]), "year")
        + (f" in each of {counted(len(scope.labels), 'scenario')}" if scope.swept else "")
    )
    noise_percent = 50 / math.sqrt(records * len(scope.labels))
    note = (
        "r is the correlation, over the distributions, between the acceptance of storm depths and that of peaks. "
        f"The number of records leaves each percentage a standard error of up to {rounded(noise_percent, 2)}."
    )
    heads = [Column("% of records", words=True), *columns(*distributions, "r")]
    return [Table("acceptance", caption, heads, groups, [note])]
