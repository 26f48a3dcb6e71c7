"""Distributions fitted to the simulated floods, and to the observed peaks."""

import math
from itertools import groupby

import numpy as np

from spate_post.flow_kind import PEAK
from spate_post.report.floods import Peaks, star_note
from spate_post.report.page import Column, Group, Table, aep_blocks, columns
from spate_post.report.scope import Scope
from spate_post.report.text import MISSING, NOT_CONVERGED, counted, formatted, interval, rounded


def _parameters(names: list[str], values: list[float]) -> str:
    return ", ".join(f"{name} {rounded(value)}" for name, value in zip(names, values, strict=True) if name)


def _agreement(scope: Scope, names: list[str]) -> Table:
    """As in `spate show`, a sweep's fits are given at their worst."""
    result = scope.result
    correlation = np.fmin.reduce(result.array("fits/plot_correlation"))
    departure = result.array("fits/largest_departure_percent")
    worst = np.nan_to_num(np.abs(departure), nan=-1).argmax(axis=0)
    failure = result.array("fits/failure")
    rows, notes = [], []
    for i, name in enumerate(names):
        rows.append([name, formatted(correlation[i], ".4f"), formatted(departure[worst[i], i], "+.1f", "%")])
        reasons = [reason for reason in failure[:, i] if reason]
        if reasons:
            where = f" in {counted(len(reasons), 'scenario')}" if scope.swept else ""
            notes.append(f"{name} failed{where}: {reasons[0]}")
        if not scope.swept:
            fitted = list(result.array("fits/parameter_name", i)), list(result.array("fits/parameters", (0, i)))
            rows[-1].append(MISSING if reasons else _parameters(*fitted))
    heads = [Column("fit", words=True), *columns("plot correlation", "largest departure")]
    caption = "How closely each fit follows the simulated curve"
    if scope.kind != PEAK:
        caption += f" of {scope.kind}s"
    if scope.swept:
        caption += f", at its worst over all {counted(len(scope.labels), 'scenario')}"
    else:
        heads.append(Column(f"parameters, for {scope.kind}s in m³/s", words=True))
    notes.append("The design floods come from the simulation itself, not from these fits.")
    return Table("fits", caption, heads, [Group("", rows)], notes)


def fits(scope: Scope) -> list[Table]:
    if not scope.result.has("fits"):
        return []
    names = list(scope.result.array("fits/fit"))
    scenario = scope.main_scenario
    peaks, quantiles = Peaks(scope), scope.result.array("fits/quantiles", scenario)
    caption = f"The {scope.kind}s of each fit, in m³/s" + (f", for “{scope.labels[scenario]}”" if scope.swept else "")
    tables = [_agreement(scope, names)]
    for ending, block in aep_blocks(scope.aep):
        rows = [["simulated", *(peaks.text(scenario, i) for i in block)]]
        rows += [[name, *(rounded(row[i]) for i in block)] for name, row in zip(names, quantiles, strict=True)]
        heads = [Column("fit", words=True), *scope.aep_headings(block)]
        tables.append(Table(f"fit-quantiles{ending}", caption, heads, [Group("", rows)], star_note(rows[0])))
    return tables


def _side(outside_m3s: float) -> str:
    if math.isnan(outside_m3s):
        return NOT_CONVERGED
    if outside_m3s == 0:
        return "within"
    return f"{'above' if outside_m3s > 0 else 'below'} by {rounded(abs(outside_m3s), 3)} m³/s"


def _record_note(scope: Scope) -> str:
    result = scope.result
    about = result.attrs_of("observed")
    peaks, years = result.array("observed/peak"), result.array("observed/year")
    period = f", {years.min()} to {years.max()}," if years.min() >= 0 else ""
    fitted = _parameters(list(result.array("observed/parameter_name")), list(result.array("observed/parameters")))
    noun = "annual peak" if scope.kind == PEAK else f"annual maximum {scope.kind}"
    return (
        f"{counted(len(peaks), noun)} of {rounded(peaks.min())} to {rounded(peaks.max())} m³/s{period} in "
        f"{about['file']}, fitted with {about['distribution']} by {about['method']} ({fitted}). "
        f"The limits come from {counted(int(about['resamples']), 'bootstrap record')}."
    )


def _verdict(scope: Scope) -> str:
    """Where the main scenario leaves the limits, at the case's AEPs and the curve's together."""
    result, scenario = scope.result, scope.main_scenario
    aep = np.concatenate([scope.aep, result.array("observed/curve_aep")])
    outside = np.concatenate([result.array(f"observed/{name}", scenario) for name in ("outside", "curve_outside")])

    def span(aeps: list[float]) -> str:
        first, last = max(aeps), min(aeps)
        return f"at AEP {first:.3g}" if first == last else f"from AEP {first:.3g} to {last:.3g}"

    sides = np.sign(np.nan_to_num(outside))
    parts = [
        ("above the upper limit " if side > 0 else "below the lower limit ") + span([aep[i] for i in stretch])
        for side, stretch in groupby(np.argsort(-aep, kind="stable").tolist(), key=lambda i: float(sides[i]))
        if side != 0
    ]
    if not parts:
        compared = aep[~np.isnan(outside)].tolist()
        parts = [f"within the limits {span(compared)}" if compared else "not compared, as it has not converged"]
    subject = f"The curve of “{scope.labels[scenario]}”" if scope.swept else "The simulated curve"
    return f"{subject} is {', and '.join(parts)}."


def observed(scope: Scope) -> list[Table]:
    result = scope.result
    if not result.has("observed"):
        return []
    fit, lower, upper = (result.array(f"observed/quantiles{end}") for end in ("", "_lower", "_upper"))
    peak, outside = result.array("peak"), result.array("observed/outside")
    limits = f"{100 * float(result.attrs_of('observed')['confidence']):g}% limits"
    heads = scope.aep_columns() + columns("observed fit, m³/s", limits, "simulated, m³/s")
    heads += (
        columns("scenarios below", "within", "above") if scope.swept else [Column("against the limits", words=True)]
    )
    rows = []
    for i, gaps in enumerate(outside.T):
        cells = [rounded(peak[0, i]), _side(gaps[0])]
        if scope.swept:
            cells = [f"{rounded(np.fmin.reduce(peak[:, i]))} to {rounded(np.fmax.reduce(peak[:, i]))}"]
            cells += [f"{np.count_nonzero(side):,}" for side in (gaps < 0, gaps == 0, gaps > 0)]
        rows.append([*scope.aep_cells(i), rounded(fit[i]), interval(lower[i], upper[i]), *cells])
    notes = [_verdict(scope), _record_note(scope)]
    if result.has("continuous"):
        notes.insert(1, "That is no independent check if these are the gauged floods to which the model was scaled.")
    if scope.swept and np.isnan(outside).any():
        notes.append("A scenario is not counted at an AEP where it has not converged.")
    caption = f"Simulated {scope.kind}s against a fit to the observed {scope.kind}s"
    tables = [Table("observed", caption, heads, [Group("", rows)], notes)]
    for ending, block in aep_blocks(scope.aep) if scope.swept else []:
        rows = [[scope.labels[s], *(_side(outside[s, i]).removesuffix(" m³/s") for i in block)] for s in scope.listed]
        heads = [Column(each.heading, words=True) for each in [Column("scenario"), *scope.aep_headings(block)]]
        caption = f"Each scenario's {scope.kind}s against the {limits}, in m³/s"
        tables.append(Table(f"observed-scenarios{ending}", caption, heads, [Group("", rows)], scope.left_out()))
    return tables
