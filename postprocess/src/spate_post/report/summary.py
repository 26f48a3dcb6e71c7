"""The head of the page, and what reproduces the result."""

import base64
import shlex
from dataclasses import dataclass

import numpy as np

from spate_post import __version__
from spate_post.band import Band, band_of
from spate_post.report.scope import Scope
from spate_post.report.text import NOT_CONVERGED, counted, interval, one_in, rounded, setting

MOST_CASE_CHARACTERS = 300_000


def description(scope: Scope) -> str:
    attrs = scope.result.attrs
    events = sum(scope.result.array("events").tolist()) * (len(scope.aep) if scope.conditional else 1)
    return (
        f"{str(attrs['series']).capitalize()} series, {counted(len(scope.labels), 'scenario')}, "
        f"{counted(events, 'event')} in all, {attrs['sampling']} sampling, seed {attrs['seed']}"
    ) + (f", and {counted(scope.band.realisations, 'realisation')} for the band" if scope.band else "")


def _band_words(band: Band, column: int) -> str:
    """Ends the headline's sentence."""
    lower, _, upper, expected = band.floods(np.s_[:, column])
    limits = interval(np.fmin.reduce(lower), np.fmax.reduce(upper))
    if limits == NOT_CONVERGED:
        return f". The {band.name} could not be estimated."
    if len(lower) > 1:
        return f", and their {band.name}s from {limits} m³/s."
    text = f", and its {band.name} is {limits} m³/s."
    return text + (f" The expected-probability flood is {rounded(expected[0])} m³/s." if expected[0] >= 0 else "")


def headline(scope: Scope) -> str:
    """The flood at one AEP; under an envelope, the largest of its sweep."""
    result, i = scope.result, scope.main_aep
    chance = f"AEP {setting(scope.aep[i])} (1 in {one_in(scope.aep[i])})"
    subject = f"The mean peak from storms of {chance}" if scope.conditional else f"The {scope.kind} flow of {chance}"
    group, cases = "", "scenario"
    if result.has("envelope"):
        group, cases = "envelope/", "envelope"
        subject += f", at the critical {result.attrs_of('envelope')['key']},"
    peak, lower, upper = (result.array(f"{group}peak{end}")[:, i] for end in ("", "_lower", "_upper"))
    if not np.isfinite(peak).any():
        return f"{subject} could not be estimated."
    band = band_of(result, envelope=bool(group))
    end = _band_words(band, i) if band else "."
    if len(peak) == 1:
        limits = interval(lower[0], upper[0])
        aside = f" ({limits})" if limits == NOT_CONVERGED else "" if band else f" (95% sampling interval {limits})"
        return f"{subject} is {rounded(peak[0])} m³/s{aside}{end}"
    unsettled = int(np.count_nonzero(~np.isfinite(lower + upper)))
    return (
        f"{subject} ranges from {rounded(np.nanmin(peak))} to {rounded(np.nanmax(peak))} m³/s over "
        f"{counted(len(peak), cases)}" + (f" ({NOT_CONVERGED} in {unsettled:,})" if unsettled else "") + end
    )


def _data_address(media_type: str, text: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(text.encode(errors='replace')).decode()}"


@dataclass(frozen=True)
class Origin:
    facts: list[tuple[str, str]]
    files: list[tuple[str, str]]  # each with its SHA-256
    command: str
    case: str
    case_address: str  # empty if `case` is cut short


def origin(scope: Scope) -> Origin:
    attrs, run = scope.result.attrs, scope.result.attrs_of("run")
    target, case = str(run["vector_target"]), str(attrs["case"])
    facts = [
        ("Result", scope.file_name),
        ("Simulated by", f"spate {attrs['spate_version']}"),
        ("Seed", str(attrs["seed"])),
        ("Sampling", str(attrs["sampling"])),
        ("Vector target", target),
        ("Run", f"{rounded(float(run['wall_time_s']), 2)} s on {counted(int(run['ranks']), 'rank')}"),
        ("Report by", f"spate-post {__version__}"),
    ]
    if "clustering" in attrs:
        facts.insert(4, ("Clustering", setting(float(attrs["clustering"]))))
    if "events_per_year" in attrs:
        facts.insert(4, ("Events a year", setting(float(attrs["events_per_year"]))))
    if "tolerance_percent" in attrs:
        facts.insert(
            4, ("Tolerance", f"{attrs['tolerance_percent']:g}%" + (" in the first scenario" if scope.swept else ""))
        )
    return Origin(
        facts=facts,
        files=list(zip(attrs["input_files"], attrs["input_sha256"], strict=True)),
        command=f"SPATE_VECTOR_TARGET={shlex.quote(target)} spate run reproduce.toml",
        case=case[:MOST_CASE_CHARACTERS],
        case_address=_data_address("application/toml", case) if len(case) <= MOST_CASE_CHARACTERS else "",
    )
