"""One self-contained page that gives a result's tables, figures, warnings and origin."""

from collections.abc import Callable
from dataclasses import replace

from jinja2 import Environment, PackageLoader, StrictUndefined

from spate_post.band import NO_BAND
from spate_post.figures import FIGURES, Options, svg_text
from spate_post.output import PathLike, writing
from spate_post.report import fits, floods, soil_model, studies, summary, unknowns
from spate_post.report.page import Picture, Section, Table
from spate_post.report.scope import Scope
from spate_post.report.text import NOT_CONVERGED, printable
from spate_post.result import Result

__all__ = ["write_report"]

# Each section's name, title and tables, and the names of its figures. Any other figure gets a section of its own.
# An envelope comes first because its floods, not those of any one scenario, are the ones to design for.
SECTIONS: tuple[tuple[str, str, Callable[[Scope], list[Table]], tuple[str, ...]], ...] = (
    ("envelope", "Critical duration", studies.envelope, ("critical-duration",)),
    ("floods", "Design floods", floods.design_floods, ("frequency", "volume")),
    ("unknowns", "What is not known", unknowns.tables, ("indices",)),
    ("soil-model", "The soil model and its fit", soil_model.tables, ("gauged-flow", "record-floods")),
    ("observed", "Observed {}s", fits.observed, ()),
    ("scenarios", "Scenarios", floods.scenarios, ("scenarios", "heatmap")),
    ("sensitivity", "Sensitivity", studies.sensitivity, ("sensitivity",)),
    ("acceptance", "Acceptance by tests of fit", studies.acceptance, ("acceptance",)),
    ("fits", "Fitted distributions", fits.fits, ()),
)
OF_ONE_SCENARIO = {"frequency", "volume", "causes", "convergence"}


def _picture(name: str, scope: Scope, options: Options) -> Picture:
    kind = FIGURES[name]
    if name in OF_ONE_SCENARIO:
        options = replace(options, scenarios=(scope.main_scenario,))
    return Picture(name, kind.title, kind.caption(scope.result, options), svg_text(kind.draw(scope.result, options)))


def _sections(scope: Scope, options: Options) -> list[Section]:
    result = scope.result
    pictures = {name: _picture(name, scope, options) for name, kind in FIGURES.items() if kind.applies(result)}
    sections = [
        Section(name, title.format(scope.kind), tables(scope), [pictures.pop(f) for f in figures if f in pictures])
        for name, title, tables, figures in SECTIONS
    ]
    if result.has("envelope") and "duration" not in result.attrs_of("envelope")["key"]:
        sections[0].title = "Envelope"
    sections += [Section(name, picture.title, [], [picture]) for name, picture in pictures.items()]
    return [section for section in sections if section.tables or section.pictures]


def _page(result: Result, options: Options) -> str:
    scope = Scope(result, options)
    environment = Environment(
        loader=PackageLoader(__name__), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    page = environment.get_template("report.html").render(
        title=result.attrs["title"].strip() or scope.file_name,
        headline=summary.headline(scope),
        doubt=unknowns.matters_most(scope) if scope.band else NO_BAND,
        caveat=floods.caveat(scope),
        description=summary.description(scope),
        warnings=result.warnings,
        sections=_sections(scope, options),
        origin=summary.origin(scope),
        not_converged=NOT_CONVERGED,
    )
    return printable(page) + "\n"


def write_report(result: Result, path: PathLike, options: Options | None = None) -> None:
    """Writes the page whole or not at all. The scenarios of `options`, if any, are those that its tables list."""
    with writing(path, [result.path]) as draft:
        draft.write_text(_page(result, options or Options()), encoding="utf-8", newline="\n")
