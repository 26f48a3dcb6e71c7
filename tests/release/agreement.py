"""What is kept of a command's outcome, and when a later one agrees with it."""

import csv
import json
import math
import re
import tomllib
from collections.abc import Iterator
from typing import Any

from running import Outcome

# Relative, and of 100 for a percentage. It spans the last of the six digits that most commands print.
TOLERANCE = 2e-5
# A vector target that rounds otherwise moves a few events to the next bin of a tally, and the end of a search.
# Between AVX2, SSE4 and SCALAR, with and without the C library's fused multiply-add, the most seen is 2.7e-4.
OTHER_TARGET_TOLERANCE = 5e-4
TALLY_OR_SEARCH = re.compile(r"(mpirun )?(run|analyse|calibrate) ")

# These match the end of a value's place, such as stdout/scenarios/0/peak_m3s.
# Times, versions and estimates of memory and disk must be there, with a value of the same kind. Paths are relative.
EXEMPT = re.compile(
    r"(/(spate_version|version|mpi_library|vector_target|wall_time_s|events_per_second|share_done)"
    r"|@(spate_version|vector_target|wall_time_s|events_per_second)/values/0"
    r"|/estimate/.*(_s|_bytes))$"
)
# Sentences may be reworded. Their number is held.
SENTENCE = re.compile(
    r"((^|[/@])(warnings|errors|failure|out_of_range)(/values)?/\d+"
    r"|/(error|failure|out_of_range|reason|note)|/keys/[^/]+/help)$"
)
# These lists may gain items, and keep the order of those that they had.
GROWING = re.compile(r"(/(comments|header)|^stdout/(help|lines|files)|^stdout/keys/[^/]+/(choices|methods|replaces))$")


def cell(text: str) -> float | str:
    return float(text) if re.fullmatch(r"-?[\d.]+(e[-+]?\d+)?", text) else text


def columns(text: str) -> dict[str, Any]:
    header, *rows = csv.reader(text.splitlines())
    return {"header": header, "columns": {name: [cell(row[i]) for row in rows] for i, name in enumerate(header)}}


def comments(text: str) -> list[str]:
    """Without their figures, which are rounded forms of what is held elsewhere."""
    found = re.findall(r"(?m)(?:^|\s)(#.*)", text)
    return [re.sub(r"\b[0-9a-f]{8,}\b|[-+]?\d([\d.,]*\d)?", "N", comment) for comment in found]


def parsed_case(text: str) -> dict[str, Any]:
    return {"keys": tomllib.loads(text), "comments": comments(text)}


def parsed_file(name: str, content: bytes | None) -> Any:
    if content is None:
        return "removed"
    if name.endswith(".toml"):
        return parsed_case(content.decode())
    return columns(content.decode()) if name.endswith(".csv") else "written"


def parsed_output(line: str, text: str) -> Any:
    if not text:
        return None
    if "--json" not in line.split():
        return columns(text) if "--csv" in line.split() else {"lines": text.splitlines()}
    printed = json.loads(text)
    if "help" in printed:
        printed["help"] = sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z\d-]*", printed["help"].split("Examples:")[0])))
    if "toml" in printed:
        printed["toml"] = parsed_case(printed["toml"])
    if "keys" in printed:
        printed["keys"] = {f"{key['table']}.{key['name']}": key for key in printed["keys"]}
    return printed


def answer_of(outcome: Outcome) -> dict[str, Any]:
    said = outcome.stderr.splitlines()
    return {
        "command": outcome.line,
        "status": outcome.status,
        "warnings": [line for line in said if line.startswith("warning: ")],
        "errors": [line for line in said if line.startswith("error: ")],
        "stdout": parsed_output(outcome.line, outcome.stdout),
        "files": {name: parsed_file(name, content) for name, content in outcome.files.items()},
    }


def tolerance_for(line: str, same_target: bool) -> float:
    return OTHER_TARGET_TOLERANCE if TALLY_OR_SEARCH.match(line) and not same_target else TOLERANCE


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def agrees(old: Any, new: Any, place: str, tolerance: float) -> bool:
    """Of values that hold no others. Whole numbers count or name things, so they must be equal."""
    if is_number(old) and is_number(new):
        if EXEMPT.search(place) or old == new or (math.isnan(old) and math.isnan(new)):
            return True
        if isinstance(old, int) and isinstance(new, int) and not re.search(r"_m3s?(/\d+)?$", place):
            return False
        return math.isclose(old, new, rel_tol=tolerance, abs_tol=100 * tolerance if "_percent" in place else 0)
    if isinstance(old, str) and isinstance(new, str) and SENTENCE.search(place):
        return len(old.splitlines()) == len(new.splitlines())
    return type(old) is type(new) and bool(old == new or EXEMPT.search(place))


def departures(old: Any, new: Any, tolerance: float, place: str = "") -> Iterator[str]:
    """Each released value that is gone or has changed. New keys are allowed."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            inner = f"{place}/{key}" if place else key
            yield from departures(value, new[key], tolerance, inner) if key in new else [f"{inner} is gone"]
    elif isinstance(old, list) and isinstance(new, list):
        if GROWING.search(place):
            at = 0
            for item in old:
                if item in new[at:]:
                    at = new.index(item, at) + 1
                else:
                    yield f"{place} has lost {item!r}"
        elif len(old) != len(new):
            yield f"{place} had {len(old)} items, and has {len(new)}: {new!r:.400}"
        else:
            for number, (was, now) in enumerate(zip(old, new, strict=True)):
                yield from departures(was, now, tolerance, f"{place}/{number}")
    elif not agrees(old, new, place, tolerance):
        yield f"{place} was {old!r:.200}, and is {new!r:.200}"
