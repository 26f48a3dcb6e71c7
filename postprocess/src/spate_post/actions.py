"""What each command does. Matplotlib is slow to import, so each takes only what it needs."""

import math
import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import h5py

from spate_post.band import band_of
from spate_post.errors import PostError, printable
from spate_post.export import FORMATS, export
from spate_post.export.tables import BANDED, band_note
from spate_post.output import writing
from spate_post.result import Result, check_readable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from spate_post.figures import Options

# The kind of file that each option of `plot` is for.
PLOT_OPTIONS = {"scenario": "result", "aep": "result", "event": "calibrate", "distribution": "fit", "method": "fit"}


def say(text: str) -> None:
    print(printable(text))


def format_of(path: Path | None, named: str | None, formats: Sequence[str]) -> str:
    suffix = path.suffix[1:].lower() if path else ""
    if named and suffix in formats and suffix != named:
        raise PostError(f"{path}: ends in .{suffix}, but --format is {named}; make them agree")
    if path and not named and suffix not in formats:
        endings = ", ".join(f".{each}" for each in formats)
        raise PostError(f"{path}: its ending names no format; end it in one of {endings}, or give --format")
    return named or suffix or formats[0]


def scenario_number(result: Result, word: str) -> int:
    """As in `spate event`: a number from 0, or else a label."""
    labels = result.labels
    if word.isascii() and word.isdigit() and len(word) < 19 and int(word) < len(labels):
        return int(word)
    if labels.count(word) > 1:
        raise PostError(f"{result.path}: has {labels.count(word)} scenarios called '{word}'; give a number instead")
    if word not in labels:
        raise PostError(
            f"{result.path}: has no scenario '{word}'; give a number from 0 to {len(labels) - 1}, "
            f"or a label such as '{labels[0]}'"
        )
    return labels.index(word)


def options_of(result: Result, arguments: Namespace) -> "Options":
    from spate_post.figures import Options

    aep = None
    if arguments.aep is not None:
        aep = next((float(each) for each in result.aep if math.isclose(each, arguments.aep, rel_tol=1e-5)), None)
        if aep is None:
            listed = ", ".join(f"{each:g}" for each in result.aep)
            raise PostError(f"{result.path}: has no floods at AEP {arguments.aep:g}; its AEPs are {listed}")
    return Options(tuple(dict.fromkeys(scenario_number(result, word) for word in arguments.scenario)), aep)


def run_report(arguments: Namespace) -> None:
    with Result(arguments.file) as result:
        result.verify()
        from spate_post.report import write_report

        path = arguments.output or Path(f"{result.path.stem}.html")
        write_report(result, path, options_of(result, arguments))
    wrote(path)


def run_export(arguments: Namespace) -> None:
    with Result(arguments.file) as result:
        result.verify()
        path = None if arguments.output == Path("-") else arguments.output
        file_format = format_of(path, arguments.format, FORMATS)
        names = export(result, path, file_format, arguments.table)
        if file_format == "csv" and names != ["warnings"]:
            for warning in result.warnings:
                print(f"warning: {printable(warning)}", file=sys.stderr)
            if names[0] in BANDED and not band_of(result):
                print(f"note: {band_note(result)}", file=sys.stderr)
    if path:
        wrote(path, f" with {', '.join(names)}")


def wrote(path: Path, more: str = "") -> None:
    # A device may be the standard output itself.
    if path.is_file() and path.parent != Path("/dev"):
        say(f"Wrote {path}{more}")


def run_plot(arguments: Namespace) -> None:
    check_readable(arguments.file, "name a result, or another file that spate wrote")
    if h5py.is_hdf5(arguments.file) or arguments.file.suffix.lower() in (".h5", ".hdf5"):
        with Result(arguments.file) as result:
            result.verify()
            plot_result(result, arguments)
        return
    from spate_post.others import read_other

    other = read_other(arguments.file)
    if arguments.figure not in (None, other.kind):
        raise PostError(f"{other.path}: has no figure '{arguments.figure}'; its only one is {other.kind}")
    check_options(arguments, other.kind)
    save(other.draw(arguments.event, arguments.distribution, arguments.method), arguments, other.path.stem)


def check_options(arguments: Namespace, kind: str) -> None:
    for option, meant in PLOT_OPTIONS.items():
        if getattr(arguments, option) and kind != meant:
            file = "a result of `spate run`" if meant == "result" else f"a file of `spate {meant}`"
            raise PostError(f"{arguments.file}: is not {file}, which --{option} is for; leave it out")


def plot_result(result: Result, arguments: Namespace) -> None:
    from spate_post.figures import FIGURES

    check_options(arguments, "result")
    name = arguments.figure
    present = [each for each, kind in FIGURES.items() if kind.applies(result)]
    if name is None and arguments.output is None:
        say(f"The figures of {result.path}:")
        for each in present:
            say(f"  {each:<{max(map(len, present))}}  {FIGURES[each].title}")
        return
    if name not in present:
        problem = f"has no figure '{name}'" if name else "name a figure after the file"
        needs = f", which needs {FIGURES[name].needs}" if name in FIGURES else ""
        raise PostError(f"{result.path}: {problem}{needs}; its figures are {', '.join(present)}")
    save(FIGURES[name].draw(result, options_of(result, arguments)), arguments, f"{result.path.stem}-{name}")


def save(figure: "Figure", arguments: Namespace, stem: str) -> None:
    from spate_post.figures import style

    file_format = format_of(arguments.output, arguments.format, style.FORMATS)
    path = arguments.output or Path(f"{stem}.{file_format}")
    with writing(path, [arguments.file]) as draft:
        draft.write_bytes(style.figure_bytes(figure, file_format))
    wrote(path)
