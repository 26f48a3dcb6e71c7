"""The tables of a result as CSV or as a workbook."""

import shutil
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from spate_post.errors import PostError
from spate_post.export.tables import read_table, table_names
from spate_post.export.text import write_csv
from spate_post.output import writing
from spate_post.result import Result

FORMATS = ("csv", "xlsx")
# A workbook takes a minute for some 500,000 rows, so beside the floods it has long tables only on request.
MOST_ROWS_UNASKED = 200_000


def usual_sheets(result: Result) -> list[str]:
    names = []
    for name in table_names(result):
        if name in ("samples", "gauged-flow"):
            continue
        if name != "floods" and (count := read_table(result, name).count()) > MOST_ROWS_UNASKED:
            print(f"warning: {name} is left out for its {count:,} rows; --table {name} gives it", file=sys.stderr)
        else:
            names.append(name)
    return names


def export(result: Result, path: Path | None, file_format: str, names: Sequence[str] = ()) -> list[str]:
    """Writes the tables named, or else the usual ones, and gives their names. No `path` is the standard output."""
    present = table_names(result)
    for name in names:
        if name not in present:
            raise PostError(f"{result.path}: has no table '{name}'; its tables are {', '.join(present)}")
    chosen = list(dict.fromkeys(names))
    if file_format == "xlsx":
        from spate_post.export.workbook import write_workbook

        if path is None:
            raise PostError("a workbook needs a file; name one with -o")
        chosen = chosen or usual_sheets(result)
        chosen = list(dict.fromkeys([*chosen, "warnings", "provenance"]))
        with writing(path, [result.path]) as draft:
            write_workbook([read_table(result, name) for name in chosen], draft, path)
        return chosen
    if len(chosen) > 1:
        raise PostError(f"a CSV holds one table, and --table names {len(chosen)}; name one, or write an .xlsx")
    table = read_table(result, chosen[0] if chosen else "floods")
    if path is None:
        # Nothing is printed until all has been read, so that a damaged file gives no half of a table.
        with tempfile.TemporaryFile() as spool:
            write_csv(table, spool)
            spool.seek(0)
            shutil.copyfileobj(spool, sys.stdout.buffer)
    else:
        with writing(path, [result.path]) as draft, draft.open("wb") as file:
            write_csv(table, file)
    return [table.name]
