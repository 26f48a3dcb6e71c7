"""What all tables share: the result, the scenarios that they list, and the words for its series."""

import shlex

from spate_post.band import band_of
from spate_post.figures import Options
from spate_post.figures.choice import chosen_column, is_conditional
from spate_post.flow_kind import flow_kind
from spate_post.report.page import Column, columns
from spate_post.report.text import counted, one_in, setting
from spate_post.result import Result

MOST_ROWS = 400  # some ten printed pages
MOST_LISTED = 100
FIRST_FEW = 10


def how_many_fit(count: int, rows_each: int) -> int:
    """All of them, or else a few, since a long list that is still incomplete serves nobody."""
    if count <= FIRST_FEW or (count <= MOST_LISTED and count * rows_each <= MOST_ROWS):
        return count
    return FIRST_FEW


class Scope:
    def __init__(self, result: Result, options: Options) -> None:
        chosen = list(dict.fromkeys(options.scenarios))
        self.result, self.options = result, options
        self.band = band_of(result)
        self.labels = result.labels
        self.aep: list[float] = result.aep.tolist()
        self.conditional = is_conditional(result)
        self.swept = len(self.labels) > 1
        self.is_chosen = bool(chosen)
        self.listed = list(chosen or range(how_many_fit(len(self.labels), len(self.aep))))
        self.main_aep = chosen_column(result, options)
        # What shows one scenario shows this one. An envelope's first is merely its shortest storm.
        self.main_scenario = self.listed[0]
        if result.has("envelope") and not chosen:
            self.main_scenario = max(int(result.array("envelope/critical_scenario", (0, self.main_aep))), 0)
        self.aep_name = "rain AEP" if self.conditional else "AEP"
        self.kind = flow_kind(result)
        self.peak_name = "mean peak" if self.conditional else self.kind
        self.file_name = result.path.name

    def aep_columns(self) -> list[Column]:
        return columns(self.aep_name, "1\N{NO-BREAK SPACE}in")

    def aep_cells(self, index: int) -> list[str]:
        return [setting(self.aep[index]), one_in(self.aep[index])]

    def aep_headings(self, indices: range) -> list[Column]:
        return [Column(f"{self.aep_name} {setting(self.aep[i])}") for i in indices]

    def heading(self, scenario: int) -> str:
        kind = flow_kind(self.result, scenario)
        return self.labels[scenario] + ("" if kind == self.kind else f" ({kind})") if self.swept else ""

    def file_word(self) -> str:
        """The result's name as one word of a command."""
        return shlex.quote(f"./{self.file_name}" if self.file_name.startswith("-") else self.file_name)

    def export_hint(self) -> str:
        return f"To get them all: spate-post export {self.file_word()} -o floods.xlsx"

    def left_out(self) -> list[str]:
        """The note under a table that lacks some scenarios, or no note."""
        missing = len(self.labels) - len(self.listed)
        if missing == 0:
            return []
        which = f"the {len(self.listed)} chosen" if self.is_chosen else f"the first {len(self.listed)}"
        return [
            f"This table lists {which} of {counted(len(self.labels), 'scenario')} and leaves out {missing:,}. "
            + self.export_hint()
        ]
