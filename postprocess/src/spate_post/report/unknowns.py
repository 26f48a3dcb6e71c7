"""What the case takes as not known, which of it matters most, and what the band leaves out."""

import math
from typing import Any

import numpy as np

from spate_post.band import Band
from spate_post.figures import indices
from spate_post.report.page import Column, Group, Table, columns
from spate_post.report.scope import Scope
from spate_post.report.text import MISSING, counted, rounded, setting

MOST_LISTED_VALUES = 8
METHOD = (
    "Each realisation fixes these values and gives a whole curve. "
    "What varies from storm to storm is in every curve, and is not what the band measures."
)
LEFT_OUT = (
    "The band holds only the doubts in this table, and is only as good as they are. Unless one of them stands for it, "
    "it leaves out error in every other input, in the choice and form of the models, and from changes in the climate "
    "or the catchment."
)


def _words(value: Any) -> str:
    """A distribution as the case gives it, such as "uniform, min 0.03, max 0.09"."""
    if isinstance(value, dict):
        names = sorted(value, key=lambda name: name != "distribution")
        return ", ".join(
            f"{name} ".removeprefix("distribution ") + _words(value[name])
            for name in names
            if name not in ("factor", "offset")
        )
    if isinstance(value, list):
        many = len(value) > MOST_LISTED_VALUES
        return f"({len(value):,} of them)" if many else f"[{', '.join(map(_words, value))}]"
    return setting(value) if isinstance(value, int | float) else str(value)


def _given(table: Any, key: str) -> Any:
    """A key may be quoted whole, or be written as tables within tables."""
    if not isinstance(table, dict):
        return None
    first, _, rest = key.partition(".")
    return table[key] if key in table else _given(table.get(first), rest)


def matters_most(scope: Scope) -> str:
    """Empty if the result cannot say, or has but one unknown."""
    if not indices.applies(scope.result):
        return ""
    band, row = indices.chosen(scope.result, scope.options)
    found = band.indices(row or 0)
    total, error = found.total_order[:, scope.main_aep], found.total_order_error[:, scope.main_aep]
    if len(total) < 2 or not np.isfinite(total).all():
        return ""
    first, second, *_ = found.ranking(scope.main_aep)
    flood = indices.subject(scope.result, scope.options)
    flood += f" in “{scope.labels[row]}”" if scope.swept and row is not None else ""
    text = f"Of what is not known, {band.keys[first]} matters most to {flood}: alone or with others,"
    text += f" it accounts for {min(total[first], 1):.0%} of the variance"
    if total[first] - total[second] < 2 * math.hypot(error[first], error[second]):
        text += f", but {band.keys[second]}, with {min(total[second], 1):.0%}, is too close to tell apart"
    return text + "."


def _rows(scope: Scope, band: Band, shares: list[float]) -> list[list[str]]:
    names, is_factor, is_offset, values = (
        scope.result.array(f"uncertainty/{name}") for name in ("parameter", "is_factor", "is_offset", "value")
    )
    given = scope.result.case.get("uncertainty", {}).get("keys")
    drawn = len(band.keys) - (band.file is not None)
    rows = []
    for i, name in enumerate(names):
        source = _words(_given(given, name) or MISSING) if i < drawn else f"a joint set from {band.file}"
        spread = map(rounded, np.quantile(values[:, i], shares))
        applied = "a factor on the case's value: " if is_factor[i] else "added to the case's value: " * is_offset[i]
        rows.append([name, applied + source, *spread])
    return rows


def tables(scope: Scope) -> list[Table]:
    band = scope.band
    if band is None:
        return []
    shares = [(1 - band.confidence) / 2, 0.5, (1 + band.confidence) / 2]
    heads = [Column("key", words=True), Column("drawn as", words=True)]
    heads += columns(*("median" if share == 0.5 else f"{100 * share:g}%" for share in shares))
    caption = f"The values in {counted(band.realisations, 'realisation')}, each of {counted(band.events, 'event')}"
    notes = [matters_most(scope), METHOD, LEFT_OUT]
    if not band.has_indices and len(band.keys) > 1:
        notes[0] = "To learn which of them matters most, set uncertainty.indices = true."
    return [Table("unknowns", caption, heads, [Group("", _rows(scope, band, shares))], notes)]
