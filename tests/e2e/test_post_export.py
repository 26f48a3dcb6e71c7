"""spate-post export, spate_post.open, and what every command does with a file that it cannot read."""

import csv
import io
import json
import re
import shutil

import h5py
import numpy as np
import openpyxl
import pytest
import spate_post
from spate_post.cli import EXPORT, main
from spate_post.export import tables, workbook
from test_observed import OBSERVED, save

LABELS = ["=1+1", "<script>", "Wisła \x1b[2J", "#N/A", ' -"a",\n_x0041_']
SWEEPS = f"""
[[sweep]]
key = "loss.curve_number"
values = [60, 70, 80, 80, 90]
labels = {json.dumps(LABELS)}
"""
GRID = """
[[sweep]]
key = "storm.depth.factor"
from = 1.0
to = 1.3
count = 7
[[sweep]]
keys = ["loss.curve_number", "catchment.area_km2"]
values = [[70, 30], [70, 50]]
labels = ["small, steep", "large"]
"""
WORDS = '[[sweep]]\nkey = "simulation.sampling"\nvalues = ["random", "sobol"]\n'


@pytest.fixture(scope="module")
def made(module_spate):
    spate = module_spate
    spate.quick(
        "wisla", "-o", "text.h5", extra=SWEEPS, events=2000, sets=['title="=2+2"', f"simulation.seed={2**62 + 1}"]
    )
    spate.quick("wisla", "-o", "words.h5", extra=WORDS, events=2000)
    spate.quick("wisla-critical-duration", "-o", "grid.h5", extra=GRID, events=1000, sets=["simulation.keep_events=5"])
    spate.quick("wisla-scenarios", "-o", "conditional.h5", events=1000)
    spate.quick("wisla-sensitivity", "-o", "sensitivity.h5", events=1000)
    save(spate, np.random.default_rng(1).gumbel(15, 4, 30))
    extra = OBSERVED + "\n[acceptance]\nrecord_years = 30\nrecords = 2\ndistributions = ['gumbel', 'normal']\n"
    spate.quick("wisla", "-o", "observed.h5", extra=extra, events=2000)
    return spate


@pytest.fixture
def post(made, tmp_path, monkeypatch, capsys):
    """spate-post within this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words, status=0):
        code = main([str(word) for word in words])
        printed = capsys.readouterr()
        assert code == status, printed.err
        return printed

    return run


def rows_of(post, path, table):
    return list(csv.DictReader(io.StringIO(post("export", path, "--table", table).out)))


@pytest.mark.parametrize("name", ["text.h5", "words.h5", "grid.h5", "conditional.h5"])
def test_the_floods_are_those_of_show(made, post, name, monkeypatch):
    monkeypatch.setattr(tables, "BLOCK_ROWS", 20)
    assert post("export", made.folder / name).out == made("show", name, "--csv").stdout


def test_a_workbook_keeps_text_and_numbers(made):
    made.post("export", "text.h5", "-o", "text.xlsx")
    book = openpyxl.load_workbook(made.folder / "text.xlsx")
    assert book.sheetnames == ["floods", "scenarios", "curve", "fits", "fit-parameters", "warnings", "provenance"]
    assert {cell.data_type for sheet in book for row in sheet for cell in row if cell.value is not None} == {"s", "n"}
    labels = [row[0].replace("_x005F_", "_") for row in book["scenarios"].values][1:]
    assert labels == ["=1+1", "<script>", "Wisła \ufffd[2J", "#N/A", ' -"a",\ufffd_x0041_']
    with h5py.File(made.folder / "text.h5") as file:
        assert [row[3] for row in book["floods"].values][1:] == pytest.approx(file["peak"][:].ravel(), rel=1e-15)
        assert book["warnings"].max_row == 1 + len(file.attrs["warnings"])
    origin = list(book["provenance"].values)
    assert {("title", "=2+2"), ("seed", str(2**62 + 1)), ("case", "[[sweep]]")} <= set(origin)


def test_each_table_has_the_files_numbers(made, post):
    seen = set()
    for name in ("grid.h5", "sensitivity.h5", "observed.h5"):
        with h5py.File(made.folder / name) as file:
            for table, (path, _) in tables.LAYOUTS.items():
                if path not in file or table in seen:
                    continue
                seen.add(table)
                column = {"fits": "peak", "fit-parameters": "value", "observed-parameters": "value"}.get(
                    table, path.rpartition("/")[2]
                )
                rows = rows_of(post, made.folder / name, table)
                found = np.array([row.get(column, row.get(f"{column}_m3s")) or "nan" for row in rows], dtype=float)
                stored = file[path][:]
                if table == "fit-parameters":
                    stored = stored[:, file["fits/parameter_name"][:] != b""]
                np.testing.assert_array_equal(found, stored.ravel(), table)
    assert seen == {
        name for name, (grid, _) in tables.LAYOUTS.items() if not re.match("continuous/|.*uncertainty/", grid)
    }
    assert all(name in EXPORT for name in tables.NAMES)


def test_rows_are_named_rightly(made, post):
    fits = spate_post.open(made.folder / "text.h5", "fits", by_sweep=False)
    row = rows_of(post, made.folder / "text.h5", "fits")[len(fits.aep) * (len(fits.fit) + 1) + 2]
    stored = fits.sel(scenario=row["scenario"], fit=f"{row['distribution']} by {row['method']}", aep=float(row["aep"]))
    assert (row["scenario"], row["loss.curve_number"]) == ("<script>", "70")
    assert float(row["peak_m3s"]) == stored.quantiles


def test_excels_limit_is_refused_and_long_tables_wait_to_be_asked_for(made, post, monkeypatch, tmp_path):
    monkeypatch.setattr("spate_post.export.MOST_ROWS_UNASKED", 100)
    assert "curve is left out" in post("export", made.folder / "text.h5", "-o", "a.xlsx").err
    monkeypatch.setattr(workbook, "SHEET_ROWS", 100)
    error = post("export", made.folder / "text.h5", "--table", "curve", "-o", "b.xlsx", status=2).err
    assert "a sheet of Excel holds 99; export it as CSV" in error
    assert [path.name for path in tmp_path.iterdir()] == ["a.xlsx"]


def test_sweeps_are_dimensions(made):
    path = made.folder / "grid.h5"
    floods, flat = spate_post.open(path), spate_post.open(path, by_sweep=False)
    assert floods.peak.dims == ("storm.duration_h", "storm.depth.factor", "catchment.area_km2", "aep")
    where = {"storm.duration_h": 6, "storm.depth.factor": 1.15, "catchment.area_km2": 50}
    one = floods.sel(where)
    with h5py.File(path) as file:
        (row,) = np.flatnonzero(np.all([file["sweep"][key][:] == value for key, value in where.items()], axis=0))
        np.testing.assert_array_equal(one.peak, file["peak"][row])
        np.testing.assert_array_equal(spate_post.open(path, "samples").sel(where).peak, file["samples/peak"][row])
        assert (one.scenario, one.scenario_number) == (file["scenario"].asstr()[row], row)
    assert (one["loss.curve_number"], one["catchment.area_km2_label"]) == (70, "large")
    assert {key: flat[key][row] for key in where} == where
    assert (floods.peak.units, floods["storm.duration_h"].units) == ("m3 s-1", "h")
    envelope = spate_post.open(path, "envelope")
    np.testing.assert_array_equal(envelope.peak, floods.peak.max("storm.duration_h"))
    assert envelope.peak.dims == floods.peak.dims[1:]
    assert spate_post.open(path, "curve").peak.dims == floods.peak.dims
    for factor in (1, 1.05, 1.1, 1.15, 1.2, 1.25, 1.3):
        assert floods.sel({"storm.depth.factor": factor}).peak.ndim == 3


def test_words_repeats_and_no_sweep(made):
    assert spate_post.open(made.folder / "words.h5").sel({"simulation.sampling": "sobol"}).scenario_number == 1
    repeated = spate_post.open(made.folder / "text.h5").sel({"loss.curve_number": 80})
    assert list(repeated.scenario.values) == LABELS[2:4]
    assert spate_post.open(made.folder / "observed.h5").peak.dims == ("aep",)
    with pytest.raises(spate_post.PostError, match="no group 'fit'; its groups are"):
        spate_post.open(made.folder / "text.h5", "fit")


@pytest.mark.parametrize("by_sweep", [True, False])
def test_every_group_opens_whole(made, by_sweep):
    for name in ("grid.h5", "sensitivity.h5", "observed.h5"):
        with h5py.File(made.folder / name) as file:
            for group in (group for group in file if isinstance(file[group], h5py.Group)):
                dataset = spate_post.open(made.folder / name, group, by_sweep=by_sweep)
                for key in set(file[group]) - {"point"}:
                    assert dataset[key].size == file[group][key].size


def spoil(path, fault):
    if fault == "cut":
        path.write_bytes(path.read_bytes()[:-5000])
    elif fault == "flipped":
        with h5py.File(path) as file:
            place = file["curve/volume"].id.get_chunk_info(0).byte_offset + 20
        data = bytearray(path.read_bytes())
        data[place] ^= 0xFF
        path.write_bytes(data)
    elif fault == "foreign":
        with h5py.File(path, "w") as file:
            file["peak"] = [1.0]
    elif fault == "newer":
        with h5py.File(path, "r+") as file:
            file.attrs["format_version"] = 2
    elif fault == "text":
        path.write_text("peak\n1\n")
    else:
        path.unlink()
        if fault == "folder":
            path.mkdir()


FAULTS = {
    "cut": "is damaged",
    "flipped": "is damaged",
    "foreign": "another program's HDF5",
    "newer": "format_version 2",
    "text": "not an HDF5 file",
    "folder": "is a folder",
    "missing": "No such file",
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_bad_file_gets_one_line_and_no_output(made, post, tmp_path, fault):
    spoil(shutil.copy(made.folder / "text.h5", tmp_path / "bad.h5"), fault)
    for command, *more in (["report"], ["plot", "frequency"], ["export"], ["export", "-o", "a.xlsx"]):
        printed = post(command, "bad.h5", *more, status=2)
        assert printed.err.startswith("error: bad.h5: ") and FAULTS[fault] in printed.err
        assert (printed.err.count("\n"), printed.out) == (1, "")
    assert {path.name for path in tmp_path.iterdir()} <= {"bad.h5"}
    with pytest.raises(spate_post.PostError, match=FAULTS[fault]):
        spate_post.open("bad.h5", "curve")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["export", "-o", "r.h5", "--format", "csv"], "is the input"),
        (["report", "-o", "r.h5"], "is the input"),
        (["export", "-o", "a.xls"], "names no format"),
        (["export", "-o", "none/a.csv"], "cannot be written"),
        (["export", "--table", "envelope"], "its tables are floods, "),
        (["export", "--table", "floods,curve"], "holds one table"),
        (["plot", "heatmap"], "its figures are frequency, "),
        (["plot", "-o", "a.png"], "its figures are frequency, "),
        (["plot", "frequency", "--scenario", "5"], "from 0 to 4"),
        (["plot", "frequency", "--aep", "0.0123"], "0.01"),
        (["plot", "frequency", "--event", "1"], "--event is for"),
        (["plot", "--colour"], "see `spate-post plot --help`"),
    ],
)
def test_a_refusal_writes_nothing(made, post, tmp_path, words, message):
    shutil.copy(made.folder / "text.h5", "r.h5")
    assert message in post(words[0], "r.h5", *words[1:], status=2).err
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {
        "r.h5": (made.folder / "text.h5").read_bytes()
    }


def test_a_figure_in_each_format(made, post, tmp_path):
    path = made.folder / "text.h5"
    assert "scenarios" in post("plot", path).out
    for name, start in (("a.png", b"\x89PNG"), ("a.PDF", b"%PDF"), ("a.svg", b"<svg")):
        post("plot", path, "-o", name, "frequency", "--scenario", "<script>", "--aep", "1%")
        assert (tmp_path / name).read_bytes().startswith(start)
    assert "&lt;script&gt;" in (tmp_path / "a.svg").read_text()
