"""The spate-post command: its words, its help and its exit status."""

import argparse
import io
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from spate_post import __version__
from spate_post.errors import PostError, printable

EXAMPLES = """\
examples:
  spate-post report severn.h5 -o report.html
  spate-post plot severn.h5 frequency -o curve.pdf
  spate-post export severn.h5 -o severn.xlsx

`spate-post COMMAND --help` says more. In Python, spate_post.open(path) gives an xarray dataset."""

REPORT = """\
Writes one self-contained page, which works offline and prints well: the design
floods with their uncertainty band, every figure that applies, the warnings,
and what reproduces the run."""

PLOT = """\
Draws one figure as PNG, SVG or PDF. FILE is known by its content:

  a result of `spate run`         name a FIGURE; with none, those that apply are listed
  `spate event -o`                the rain, its excess and the flood
  `spate wave -o`                 the low, central and high wave
  `spate calibrate --hydrographs` the observed and modelled floods
  `spate fit --json`              the peaks and the best fits
  the CSV of jobs/scaling.sh      speed-up and efficiency"""

EXPORT = """\
Writes one table as CSV, by default floods, or a workbook with a sheet for each,
by default all but samples, gauged-flow and very long ones. A workbook always
has warnings and provenance.

The tables, where the result has them: floods, scenarios, curve, envelope,
indices, envelope-indices, realisations, envelope-realisations,
realisation-values, sensitivity, fits, fit-parameters, observed-peaks,
observed-fit, observed-parameters, acceptance, acceptance-counts,
acceptance-correlation, model-parameters, modelled-maxima, gauged-floods,
gauged-flow, samples, warnings, provenance."""


class Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options, formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        raise PostError(f"{message}; see `{self.prog} --help`")


def probability(word: str) -> float:
    try:
        value = float(word[:-1]) / 100 if word.endswith("%") else float(word)
    except ValueError:
        value = 0
    if not 0 < value < 1:
        raise argparse.ArgumentTypeError(f"'{word}' is not between 0 and 1, such as 0.01 or 1%")
    return value


def words(text: str) -> list[str]:
    return [word.strip().lower() for word in text.split(",")]


def whole_numbers(text: str) -> list[int]:
    try:
        return [int(word) for word in words(text)]
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number or a list such as 0,3,4") from None


def add_choices(parser: Parser) -> None:
    scenario = "a scenario's number from 0, or its label; repeat it to compare several"
    parser.add_argument("--scenario", metavar="S", action="append", default=[], help=scenario)
    aep = "the AEP of figures that show one; by default the nearest to 0.01"
    parser.add_argument("--aep", metavar="P", type=probability, help=aep)


def add_list(parser: Parser, flag: str, metavar: str, meaning: str) -> None:
    kind = whole_numbers if metavar == "N" else words
    parser.add_argument(flag, metavar=f"{metavar},...", type=kind, action="extend", default=[], help=meaning)


def parsers() -> tuple[Parser, dict[str, Parser]]:
    top = Parser(prog="spate-post", description="Reports, plots and tables from spate's results.", epilog=EXAMPLES)
    top.add_argument("--version", action="version", version=f"spate-post {__version__}")
    commands = top.add_subparsers(title="commands", metavar="COMMAND")

    def command(name: str, summary: str, description: str, file: str, output: str, *examples: str) -> Parser:
        epilog = "examples:" + "".join(f"\n  spate-post {name} {example}" for example in examples)
        parser = commands.add_parser(name, help=summary, description=description, epilog=epilog)
        parser.add_argument("file", metavar=file, type=Path, help="the file to read")
        parser.add_argument("-o", "--output", metavar="OUT", type=Path, help=f"the file to write; by default {output}")
        return parser

    report = command(
        "report",
        "write a result as one HTML page",
        REPORT,
        "RESULT.h5",
        "RESULT.html, here",
        "severn.h5 -o report.html",
    )
    add_choices(report)

    examples: tuple[str, ...] = ("severn.h5", "severn.h5 frequency -o curve.pdf", "flood.csv -o flood.png")
    plot = command("plot", "draw one figure as PNG, SVG or PDF", PLOT, "FILE", "FILE-FIGURE.png, here", *examples)
    plot.add_argument("figure", metavar="FIGURE", nargs="?", type=str.lower, help="which figure of a result")
    plot.add_argument("--format", choices=("png", "svg", "pdf"), type=str.lower, help="by default OUT's ending")
    add_choices(plot)
    add_list(plot, "--event", "N", "the floods of `spate calibrate`; by default the 12 largest")
    add_list(plot, "--distribution", "NAME", "only these fits of `spate fit`")
    add_list(plot, "--method", "NAME", "only the fits of `spate fit` by these estimators")

    examples = ("severn.h5 -o severn.xlsx", "severn.h5 --table curve -o curve.csv")
    export = command("export", "write tables as CSV or xlsx", EXPORT, "RESULT.h5", "CSV is printed", *examples)
    add_list(export, "--table", "NAME", "the tables to write")
    export.add_argument("--format", choices=("csv", "xlsx"), type=str.lower, help="by default OUT's ending")
    return top, {"report": report, "plot": plot, "export": export}


def run(given: Sequence[str]) -> None:
    top, commands = parsers()
    if not given or given[0] not in commands:
        top.parse_args(given)
        top.print_help()
        return
    # Only a command's own parser lets options stand between FILE and FIGURE.
    arguments = commands[given[0]].parse_intermixed_args(given[1:])
    from spate_post import actions

    {"report": actions.run_report, "plot": actions.run_plot, "export": actions.run_export}[given[0]](arguments)


def main(given: Sequence[str] | None = None) -> int:
    """Gives 0, or 2 for bad input, or 1 for any other failure."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        run(sys.argv[1:] if given is None else given)
        sys.stdout.flush()
    except PostError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except ModuleNotFoundError as error:
        print(f"error: the Python package {error.name} is missing; install spate-post with pip", file=sys.stderr)
        return 1
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            print(f"error: {printable(str(error))}", file=sys.stderr)
        # Python would otherwise try the rest of the output again on leaving.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return 0
