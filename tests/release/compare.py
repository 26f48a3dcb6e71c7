#!/usr/bin/python3
"""Runs two builds of spate side by side, and prints every difference in status, output and written files.

Only times, versions and estimates of cost are masked. Exits with 1 if anything differs.
"""

import argparse
import difflib
import hashlib
import io
import json
import os
import re
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from running import HERE, Outcome, about, hdf5_content, lay_out, perform, recordings
from trials import held_trials, other_trials, with_json

Parts = dict[str, list[str]]  # the lines of the status, of each stream and of each file

MASKS = [
    (r'("(?:wall_time_s|events_per_second|share_done)": ?)[^,}]+', r"\1#"),
    (r"(?m)^(Wrote .* after ).*( on \d+ ranks? \(\w+, ).* events", r"\1#\2# events"),
    (r"with [\d.]+% done", "with #% done"),
    (r"(?m)^ ?\d+% done, about .* left\n", ""),
    (r"(\\n\\n|\n\n)The example cases of inputs/ are in [^\n\\]*", ""),
    (r'("(?:\w*core_s|most_wall_time_s|\w*memory_bytes)": ?)[^,}]+', r"\1#"),
    (r"about [\d.,]+ (core-seconds|MB of memory)", r"about # \1"),
    (r"(?m)^(ranks) +(time) +(memory of rank 0) +(checkpoint)\n(.+\n)+", r"\1 \2 \3 \4\n#\n"),
]
LONGEST_LISTED = 2000
CACHE = HERE.parents[1] / ".cache" / "compare"
VARYING_ATTRIBUTES = ("/@spate_version", "/run@wall_time_s", "/run@events_per_second")


def masked(text: str, version: str) -> str:
    for pattern, replacement in MASKS:
        text = re.sub(pattern, replacement, text)
    return re.sub(rf"(?<![\d.])(?:{version})(?!\.?\d)", "VERSION", text)


def lines_of(text: str) -> list[str]:
    """JSON is one line, so it is cut before each key."""
    return re.sub(r'(?<=[,{])(?= ?"[^"]+":)', "\n", text).split("\n") if text.startswith("{") else text.split("\n")


def file_lines(name: str, content: bytes | None, version: str) -> list[str]:
    if content is None:
        return ["(removed)"]
    if ".checkpoint" in name:
        return ["(a checkpoint)"]  # where a run stops is a matter of time
    if not content.startswith(b"\x89HDF"):
        text = masked(content.decode(errors="backslashreplace"), version)
        return re.sub(r"(# Checksums.* case\.toml )\w{8}", r"\1#", text).split("\n")  # it covers the version
    lines = []
    for path, item in hdf5_content(io.BytesIO(content)).items():
        values = item.pop("values", [])
        lines.append(f"{path} {item}")
        if len(values) > LONGEST_LISTED:
            lines.append(f"{path} hashes to {hashlib.sha256(np.array(values).tobytes()).hexdigest()}")
        elif path not in VARYING_ATTRIBUTES:
            lines += [f"{path}[{at}:] {values[at : at + 4]}" for at in range(0, len(values), 4)]
    return lines


def parts_of(outcome: Outcome, version: str) -> Parts:
    return {
        "status": [str(outcome.status)],
        "stdout": lines_of(masked(outcome.stdout, version)),
        "stderr": lines_of(masked(outcome.stderr, version)),
    } | {name: file_lines(name, content, version) for name, content in outcome.files.items()}


def cache_for(program: Path, stock: Path, version: str) -> Path:
    """The old program's answers are kept until it, an input or a script changes."""
    digest = hashlib.sha256(f"{version} {os.environ.get('SPATE_VECTOR_TARGET')}".encode())
    for path in (program, *sorted(stock.iterdir()), *sorted(HERE.glob("*.py"))):
        digest.update(path.read_bytes())
    folder = CACHE / digest.hexdigest()[:16]
    if not folder.exists():
        shutil.rmtree(CACHE, ignore_errors=True)
    return folder


def differences(before: Parts, after: Parts) -> list[str]:
    found = []
    for part in before | after:
        was, now = before.get(part, ["(not written)"]), after.get(part, ["(not written)"])
        if was != now:
            changes = list(difflib.unified_diff(was, now, lineterm="", n=1))[2:]
            found += [f"--- {part}", *(line for line in changes if not line.startswith("@@"))]
    return found


def all_trials(recording: Path) -> dict[str, list[str]]:
    plain = held_trials(recording) | other_trials()
    trials = {f"{name}.text": lines for name, lines in plain.items()}
    trials |= {f"{name}.json": with_json(lines) for name, lines in plain.items()}
    return dict(sorted(trials.items()))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old", type=lambda word: Path(word).resolve(), metavar="OLD_PROGRAM")
    parser.add_argument("new", type=lambda word: Path(word).resolve(), metavar="NEW_PROGRAM")
    parser.add_argument("names", nargs="*", metavar="NAME", help="only trials whose name has this regular expression")
    parser.add_argument("--list", action="store_true", help="print the trials, and run none")
    parser.add_argument("--lines", type=int, default=40, help="the most to print for one command (default: 40)")
    parser.add_argument("--jobs", type=int, default=min(len(os.sched_getaffinity(0)), 8), help="trials at a time")
    parser.add_argument("--inputs", type=Path, metavar="FOLDER", help="only write the inputs there, to try by hand")
    options = parser.parse_args()
    recording = recordings()[-1]
    if options.inputs:
        lay_out(recording, options.inputs)
        return 0
    chosen = "|".join(options.names)
    trials = {name: lines for name, lines in all_trials(recording).items() if re.search(chosen, name)}
    if not trials:
        parser.error("no trial has such a name; --list prints them all")
    if options.list:
        print("\n".join(f"{name}: spate {line}" for name, lines in trials.items() for line in lines))
        return 0
    for program in (options.old, options.new):
        if not program.is_file():
            parser.error(f"there is no program {program}")
    version = "|".join(re.escape(about(program)["version"]) for program in (options.old, options.new))

    differing = 0
    with tempfile.TemporaryDirectory() as work, ThreadPoolExecutor(options.jobs) as pool:
        stock = lay_out(recording, Path(work) / "stock")
        cache = cache_for(options.old, stock, version)

        def answers(program: Path, name: str) -> list[Parts]:
            return [parts_of(outcome, version) for outcome in perform(program, trials[name], stock)]

        def both(name: str) -> list[list[str]]:
            try:
                old = json.loads((cache / name).read_text())
            except (OSError, ValueError):
                old = answers(options.old, name)
                cache.mkdir(parents=True, exist_ok=True)
                (cache / name).write_text(json.dumps(old))
            return list(map(differences, old, answers(options.new, name)))

        for name, commands in zip(trials, pool.map(both, trials), strict=True):
            for line, found in zip(trials[name], commands, strict=True):
                if found:
                    differing += 1
                    more = [f"... and {len(found) - options.lines} more lines"] if len(found) > options.lines else []
                    print("\n".join([f"=== {name}: spate {line}", *found[: options.lines], *more, ""]), flush=True)
    print(f"{differing} of {sum(map(len, trials.values()))} commands differ")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
