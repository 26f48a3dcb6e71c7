"""The soil model of a continuous catchment, and how well it fits the gauge."""

import re

from spate_post.flow_kind import recorded_flow
from spate_post.report.page import Column, Group, Table
from spate_post.report.scope import Scope
from spate_post.report.text import formatted, setting

SCORES = {
    "kling_gupta": ("Kling–Gupta efficiency", "timing, spread and volume together; 0.7 or more is good"),
    "nash_sutcliffe": ("Nash–Sutcliffe efficiency", "at 0, the mean flow would do as well"),
    "correlation": ("correlation", "whether the flows rise and fall together"),
    "sd_ratio": ("modelled over gauged spread", "below 1, the model's flow is too even"),
    "volume_ratio": ("modelled over gauged volume", "below 1, the model gives too little water"),
}
METHOD = (
    "A soil-moisture model runs over the whole record of weather. Each event is a storm of that record, scaled to a "
    "drawn depth, on the catchment as another storm of the season found it."
)
REAL_ERROR = (
    "On real catchments with three gauged years, the flood of AEP 0.1 is typically a tenth off, and 30% or more off "
    "one time in ten."
)


def _parameters(scope: Scope) -> Table:
    result, about = scope.result, scope.result.attrs_of("continuous")
    values = dict(zip(result.array("continuous/parameter_name"), result.array("continuous/parameters"), strict=True))
    values |= {name: about[name] for name in ("peak_factor", "event_factor", "instantaneous_factor") if name in about}
    rows = [[name, setting(value)] for name, value in values.items()]
    caption = f"The model of the {recorded_flow(result)}"
    caption += f" in the first scenario, “{scope.labels[0]}”" if scope.swept else ""
    notes = [METHOD, REAL_ERROR + ("" if scope.band else " A flood's interval here is only the noise of sampling.")]
    if "instantaneous_factor" in about:
        factor = setting(about["instantaneous_factor"])
        notes.append(f"Each peak is the highest {recorded_flow(result)} times an instantaneous factor of {factor}.")
    if "gauged_years" not in about:
        notes.append("It is not set against a gauge: the case has no gauged flow.")
    return Table("soil-model", caption, [Column("key", words=True), Column("value")], [Group("", rows)], notes)


def _calibration_note(case: str) -> str:
    """`spate analyse` leaves the scores on unseen years in the comment above [continuous]."""
    found = re.search(r"((?:^#.*\n)+)\[continuous\]", case, re.MULTILINE)
    if not found:
        return "`spate analyse` gives any scores on unseen years in its case's comments, which --set leaves out here."
    comment = " ".join(line.lstrip("# ").rstrip() for line in found[1].splitlines())
    return f"The case says, of the model before any later change to its keys: “{comment}”"


def tables(scope: Scope) -> list[Table]:
    if not scope.result.has("continuous"):
        return []
    about = scope.result.attrs_of("continuous")
    if "gauged_years" not in about:
        return [_parameters(scope)]
    rows = [[name, formatted(about[key], ".2f"), meaning] for key, (name, meaning) in SCORES.items()]
    caption = f"Its fit to the gauge's {recorded_flow(scope.result)}, over {about['gauged_years']:.1f} years"
    heads = [Column("score", words=True), Column("value"), Column("meaning", words=True)]
    notes = ["Each is 1 for a perfect match. Years on which the model was calibrated flatter it."]
    notes.append(_calibration_note(scope.result.attrs["case"]))
    return [_parameters(scope), Table("model-fit", caption, heads, [Group("", rows)], notes)]
