"""The design floods, and how they differ between scenarios."""

import math

import numpy as np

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


def caveat(scope: Scope) -> str:
    """What the head of the page must say of all its floods."""
    if scope.conditional:
        return CONDITIONAL
    return "" if scope.kind == PEAK else f"These floods are {scope.kind} flows. A flood's peak is higher than its mean"


def _flood_rows(scope: Scope, scenario: int) -> list[list[str]]:
    def row(name: str) -> list[float]:
        return list(scope.result.array(name, scenario))

    cells = [
        map(rounded, row("peak")),
        map(interval, row("peak_lower"), row("peak_upper")),
        *([map(rounded, row("peak_sd"))] if scope.conditional else []),
        map(rounded, row("volume")),
        map(interval, row("volume_lower"), row("volume_upper")),
    ]
    return [[*scope.aep_cells(i), *rest] for i, rest in enumerate(zip(*cells, strict=True))]


def design_floods(scope: Scope) -> list[Table]:
    headings = [f"{scope.kind}, m³/s", "95% interval", "volume, m³", "95% interval"]
    notes = [f"AEP is the annual exceedance probability, and the volume is that of direct runoff. {NOISE}"]
    if scope.conditional:
        headings = ["mean peak, m³/s", "95% interval", "sd, m³/s", "mean volume, m³", "95% interval"]
        notes.append(f"{CONDITIONAL}, and sd is the spread of their peaks.")
    else:
        notes.append(
            f"Volumes are ranked in their own right, so a row's {scope.kind} and volume need not be one flood's."
        )
    groups = [Group(scope.heading(scenario), _flood_rows(scope, scenario)) for scenario in scope.listed]
    if any(NOT_CONVERGED in row for group in groups for row in group.rows):
        notes.append(UNSETTLED)
    caption = "Mean floods from storms of each AEP" if scope.conditional else "Floods of each AEP"
    heads = scope.aep_columns() + columns(*headings)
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


def star_note(cells: list[str]) -> list[str]:
    return ["* Rests on a peak that has not converged."] if any(cell.endswith("*") for cell in cells) else []


def _changes(scope: Scope, peaks: Peaks) -> list[Table]:
    caption = f"The change in the {scope.peak_name} from the first scenario, “{scope.labels[0]}”"
    tables = []
    for ending, block in aep_blocks(scope.aep):
        rows = [[f"{scope.labels[0]} (m³/s)", *(peaks.text(0, i) for i in block)]]
        rows += [[scope.labels[s], *(peaks.change(s, i) for i in block)] for s in scope.listed if s != 0]
        notes = star_note([cell for row in rows for cell in row[1:]]) + scope.left_out()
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
        star_note([cell for row in rows for cell in row[2::2]]),
    )


def scenarios(scope: Scope) -> list[Table]:
    if not scope.swept:
        return []
    peaks = Peaks(scope)
    return [*_changes(scope, peaks), _ranges(scope, peaks)]
