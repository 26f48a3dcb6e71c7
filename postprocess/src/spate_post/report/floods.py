"""The design floods, and how they differ between scenarios."""

import math
from collections.abc import Sequence

import numpy as np

from spate_post.band import Band, band_of
from spate_post.figures.choice import noise_note
from spate_post.flow_kind import PEAK
from spate_post.report.page import Column, Group, Table, aep_blocks, columns
from spate_post.report.scope import Scope
from spate_post.report.text import MISSING, NOT_CONVERGED, change, counted, interval, one_in, rounded, setting

NOISE = "The 95% interval covers Monte Carlo noise only, not doubt about the inputs."
CONDITIONAL = (
    "A conditional curve is not a flood probability: it assumes that rain and flood share one AEP. "
    "Each peak is the mean for storms of that AEP"
)
UNSETTLED = "Too few events back a value that has not converged. Raise simulation.events before you use it."
Cells = list[tuple[str, list[str]]]  # columns, each with its heading and a cell for each AEP


def caveat(scope: Scope) -> str:
    """What the head of the page must say of all its floods."""
    if scope.conditional:
        return CONDITIONAL
    return "" if scope.kind == PEAK else f"These floods are {scope.kind} flows. A flood's peak is higher than its mean"


def _values(scope: Scope, heading: str, path: str, row: int) -> Cells:
    """Design values with their sampling intervals, which a band leaves to a footnote."""
    values = [rounded(value) for value in scope.result.array(path, row)]
    limits = list(map(interval, *(scope.result.array(f"{path}_{end}", row) for end in ("lower", "upper"))))
    if not scope.band:
        return [(heading, values), ("95% interval", limits)]
    pairs = zip(values, limits, strict=True)
    return [(heading, [f"{value} ({noise})" if noise == NOT_CONVERGED else value for value, noise in pairs])]


def peak_cells(scope: Scope, row: int, *, envelope: bool = False) -> Cells:
    cells = _values(scope, f"{scope.peak_name}, m³/s", "envelope/peak" if envelope else "peak", row)
    if band := band_of(scope.result, envelope=envelope):
        lower, median, upper, expected = band.floods(row)
        cells += [(band.name, list(map(interval, lower, upper))), ("median", list(map(rounded, median)))]
        cells += [] if scope.conditional else [("expected", list(map(rounded, expected)))]
    return cells


def rows_of(scope: Scope, cells: Cells) -> list[list[str]]:
    return [[*scope.aep_cells(i), *(column[i] for _, column in cells)] for i in range(len(scope.aep))]


def band_notes(scope: Scope, band: Band, rows: Sequence[int], paths: dict[str, str]) -> list[str]:
    """What the band's columns are, and the footnote on sampling noise."""
    text = f"The {scope.peak_name} is that of the case's own values. The {band.name} and the median, in m³/s, are"
    text += f" over {counted(band.realisations, 'realisation')} of what is not known."
    if not scope.conditional:
        text += " The expected flood is the one whose AEP, averaged over them, is that of its row."
    return [text, noise_note(scope.result, rows, paths).strip()]


def unsettled_note(groups: list[Group]) -> list[str]:
    return [UNSETTLED] if any(NOT_CONVERGED in cell for g in groups for row in g.rows for cell in row) else []


def _flood_cells(scope: Scope, scenario: int) -> Cells:
    cells = peak_cells(scope, scenario)
    if scope.conditional:
        cells.append(("sd, m³/s", list(map(rounded, scope.result.array("peak_sd", scenario)))))
    return cells + _values(scope, "mean volume, m³" if scope.conditional else "volume, m³", "volume", scenario)


def design_floods(scope: Scope) -> list[Table]:
    listed = {scenario: _flood_cells(scope, scenario) for scenario in scope.listed}
    notes = ["AEP is the annual exceedance probability, and the volume is that of direct runoff. "]
    notes[0] += "Volumes have no band." if scope.band else NOISE
    if scope.conditional:
        notes.append(f"{CONDITIONAL}, and sd is the spread of their peaks.")
    else:
        notes.append(
            f"Volumes are ranked in their own right, so a row's {scope.kind} and volume need not be one flood's."
        )
    if scope.band:
        meaning, noise = band_notes(scope, scope.band, scope.listed, {"peak": "flood", "volume": "volume"})
        notes = [meaning, *notes, noise]
    groups = [Group(scope.heading(scenario), rows_of(scope, cells)) for scenario, cells in listed.items()]
    notes += unsettled_note(groups)
    caption = "Mean floods from storms of each AEP" if scope.conditional else "Floods of each AEP"
    heads = scope.aep_columns() + columns(*(heading for heading, _ in listed[scope.listed[0]]))
    if scope.swept and len(scope.aep) == 1:
        # One AEP needs no columns of its own, and one row no heading.
        caption = f"{caption.removesuffix('each AEP')}AEP {setting(scope.aep[0])} (1 in {one_in(scope.aep[0])})"
        heads[:2] = [Column("scenario", words=True)]
        groups = [Group("", [[group.heading, *group.rows[0][2:]] for group in groups])]
    if scope.left_out():
        caption += f", for {len(scope.listed)} of {counted(len(scope.labels), 'scenario')}"
    return [Table("floods", caption, heads, groups, notes + scope.left_out())]


class Peaks:
    """Every scenario's peaks. One that has not converged is marked wherever it stands without its interval."""

    def __init__(self, scope: Scope) -> None:
        self.value = scope.result.array("peak")
        self.settled = np.isfinite(scope.result.array("peak_lower")) & np.isfinite(scope.result.array("peak_upper"))

    def text(self, scenario: int, aep: int) -> str:
        return rounded(self.value[scenario, aep]) + ("" if self.settled[scenario, aep] else "*")

    def change(self, scenario: int, aep: int) -> str:
        base = float(self.value[0, aep])
        percent = 100 * (float(self.value[scenario, aep]) / base - 1) if base > 0 else math.nan
        return change(percent) + ("" if self.settled[scenario, aep] and self.settled[0, aep] else "*")


def _own_values(scope: Scope) -> list[str]:
    return ["These are the floods of the case's own values, without their bands."] if scope.band else []


def star_note(cells: list[str]) -> list[str]:
    return ["* Rests on a peak that has not converged."] if any(cell.endswith("*") for cell in cells) else []


def _changes(scope: Scope, peaks: Peaks) -> list[Table]:
    caption = f"The change in the {scope.peak_name} from the first scenario, “{scope.labels[0]}”"
    tables = []
    for ending, block in aep_blocks(scope.aep):
        rows = [[f"{scope.labels[0]} (m³/s)", *(peaks.text(0, i) for i in block)]]
        rows += [[scope.labels[s], *(peaks.change(s, i) for i in block)] for s in scope.listed if s != 0]
        notes = star_note([cell for row in rows for cell in row[1:]]) + _own_values(scope) + scope.left_out()
        heads = [Column("scenario", words=True), *scope.aep_headings(block)]
        tables.append(Table(f"changes{ending}", caption, heads, [Group("", rows)], notes))
    return tables


def _ranges(scope: Scope, peaks: Peaks) -> Table:
    rows = []
    for i, values in enumerate(peaks.value.T):
        cells = [MISSING] * 4
        if np.isfinite(values).any():
            ends = int(np.nanargmin(values)), int(np.nanargmax(values))
            cells = [cell for scenario in ends for cell in (peaks.text(scenario, i), scope.labels[scenario])]
        rows.append([*scope.aep_cells(i), *cells])
    where = Column("in scenario", words=True)
    return Table(
        "ranges",
        f"The range of the {scope.peak_name} over all {counted(len(scope.labels), 'scenario')}",
        [*scope.aep_columns(), Column("lowest, m³/s"), where, Column("highest, m³/s"), where],
        [Group("", rows)],
        star_note([cell for row in rows for cell in row[2::2]]) + _own_values(scope),
    )


def scenarios(scope: Scope) -> list[Table]:
    if not scope.swept:
        return []
    peaks = Peaks(scope)
    return [*_changes(scope, peaks), _ranges(scope, peaks)]
