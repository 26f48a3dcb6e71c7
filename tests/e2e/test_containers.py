"""Tables in gzip files, zips and workbooks, and the choice of a sheet."""

import gzip
import hashlib
import random
import struct
import sys
import tomllib
import zipfile
from datetime import date, datetime, time, timedelta

import h5py
import pytest
from conftest import ROOT
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from test_limits import refusal
from workbooks import by_hand, rows_of, workbook, zipped

sys.path.insert(0, str(ROOT / "tests" / "release"))
from made_up import made_up_files

FILES = made_up_files()
CASE = ROOT / "tests" / "release" / "cases" / "brook.toml"
ONE = ("--distribution", "gumbel", "--method", "moments")
FLOW = ("--rain", "rain_mm", "--flow", "flow_m3s")
DESIGN = ("event", "brook.toml", "--aep", "0.01", "--duration-h", "6")
PEAKS = [122, 244.5, 1.234, 173, 229.125, 156, 312, 263, 146, 183, 161, 205]
PEAK_ROWS = [["year", "peak_m3s"], *([1990 + i, peak] for i, peak in enumerate(PEAKS))]
PEAK_TEXT = "".join(f"{year},{peak}\n" for year, peak in PEAK_ROWS).encode()
NOTES = [["Gauged by the river authority"], ["Station", 12345], ["1. Peaks are instantaneous"]]
HEADING = '<row><c t="inlineStr"><is><t>peak_m3s</t></is></c></row>'
COLUMN = "".join(f"<row><c><v>{peak}</v></c></row>" for peak in PEAKS)


def table_of(name):
    return rows_of(FILES[name].decode())


@pytest.fixture(autouse=True)
def brook(spate):
    (spate.folder / "brook.toml").write_bytes(CASE.read_bytes())
    (spate.folder / "depths.csv").write_bytes(FILES["depths.csv"])


def save(spate, content, name="data"):
    (spate.folder / name).write_bytes(content)
    return name


def peaks(spate, path, *words):
    points = spate.json("fit", path, *ONE, *words)["plotting_positions"]
    return sorted(point["peak"] for point in points)


def fit_refusal(spate, content, *words):
    return refusal(spate, "fit", save(spate, content), *words)


def shown(spate, content):
    """The text of the last cell of a column of peaks, from the message that refuses it."""
    return fit_refusal(spate, content).split('"')[1]


def numbers(answer):
    if isinstance(answer, dict):
        return {key: numbers(value) for key, value in answer.items() if not key.endswith("_s")}
    if isinstance(answer, list):
        return [numbers(value) for value in answer]
    return None if isinstance(answer, str) else answer


def pattern(path):
    return ("--set", f'storm.pattern={{method="library", file="{path}"}}')


READERS = {
    "peaks.csv": ("fit", "data", *ONE),
    "peaks-usgs.txt": ("fit", "data", *ONE),
    "peaks-watstore.txt": ("fit", "data", *ONE),
    "storm.csv": ("event", "brook.toml", "--rain", "data"),
    "storm-bare.csv": ("event", "brook.toml", "--rain", "data", "--rain-step-h", "1"),
    "depths.csv": (*DESIGN, "--set", "storm.depth.file=data"),
    "atlas.csv": (*DESIGN, "--set", "storm.depth.file=data"),
    "library.csv": (*DESIGN, *pattern("data")),
    "curves.csv": (*DESIGN, *pattern("data"), "--set", "storm.pattern.column=late"),
    "increments.csv": (*DESIGN, *pattern("data")),
    "hub.txt": (*DESIGN, "--set", "data_hub=data", "--set", 'loss={method="initial-continuing"}'),
    "catchments.csv": ("regress", "data"),
    "year.csv": ("calibrate", "brook.toml", "data", *FLOW, "--events", "2"),
    "record-wet.csv": ("analyse", "data", "-o", "out", "--force"),
}


@pytest.mark.parametrize("name", READERS)
def test_every_reader_takes_every_container(spate, name):
    def answer(content, ending=""):
        save(spate, content)
        words = [str(word).replace('"data"', f'"data{ending}"') for word in READERS[name]]
        return numbers(spate.json(*(word + ending if word.split("=")[-1] == "data" else word for word in words)))

    plain = answer(FILES[name])
    rows = [[line] for line in FILES[name].decode().splitlines()] if "watstore" in name else table_of(name)
    assert answer(gzip.compress(FILES[name])) == plain
    assert answer(zipped({name: FILES[name]})) == plain
    assert answer(workbook({"Other": PEAK_ROWS, "Mine": rows}), "#mine") == plain


BOOK = workbook({"Peaks": PEAK_ROWS})
CLUTTER = {"site/": "", "__MACOSX/site/._peaks.csv": "\0", "site/.DS_Store": "\0", "Thumbs.db": "\0"}
READ = {
    "several members": gzip.compress(PEAK_TEXT[:31]) + gzip.compress(b"") + gzip.compress(PEAK_TEXT[31:]),
    "padding": gzip.compress(PEAK_TEXT) + bytes(512),
    "utf-16": gzip.compress(PEAK_TEXT.decode().encode("utf-16-le")),
    "clutter": zipped({**CLUTTER, "site/peaks.csv": PEAK_TEXT}),
    "stored": zipped({"peaks.csv": PEAK_TEXT}, zipfile.ZIP_STORED),
    "workbook in a zip": zipped({"book.xlsx": BOOK}),
    "workbook in a gzip": gzip.compress(BOOK),
    "notes and a hidden table": workbook({"Notes": NOTES, "Old": PEAK_ROWS[:5], "Peaks": PEAK_ROWS}, hidden=["Old"]),
    "margins": workbook({"Peaks": [["River Alder, 1990; 2001"], [], *PEAK_ROWS]}, corner=(3, 2)),
    "one column": workbook({"Peaks": [["Peak flow, m3/s"], *([peak] for peak in PEAKS)]}),
    "awkward text": workbook({"P": [[*PEAK_ROWS[0], "note"], *([*row, '"a"\tb;\r\n1,"'] for row in PEAK_ROWS[1:])]}),
    "empty last cells": workbook({"P": [[*PEAK_ROWS[0], "note"], *PEAK_ROWS[1:]]}),
    "a named comma": workbook({"P": [["# decimal = comma"], *PEAK_ROWS[:2], [1991, "244,5"], *PEAK_ROWS[3:]]}),
    "a unit in the format": workbook({"P": PEAK_ROWS}, formats={"B2:B13": '[Red]#,##0.0" m3/s";\\-0'}),
    "no references": by_hand(HEADING + COLUMN),
    "strict with prefixes": by_hand(HEADING + COLUMN, prefix="x", schema="strict"),
    "cached formulas": by_hand(HEADING + COLUMN.replace("<v>", "<f>B1*2</f><v>")),
}


@pytest.mark.parametrize("form", READ)
def test_forms_that_are_read(spate, form):
    answer = spate.json("fit", save(spate, READ[form]), *ONE)
    assert sorted(point["peak"] for point in answer["plotting_positions"]) == sorted(PEAKS)
    assert answer["sha256"] == hashlib.sha256(READ[form]).hexdigest()


@pytest.mark.parametrize("pack", [gzip.compress, lambda text: workbook({"Rain": rows_of(text.decode())})])
def test_a_pipe(spate, pack):
    words = ("event", "brook.toml", "--rain")
    plain = spate.json(*words, save(spate, FILES["storm.csv"]))
    save(spate, pack(FILES["storm.csv"]))
    assert numbers(spate.json(*words, "/dev/stdin", wrapper=["sh", "-c", 'cat data | "$@"', "sh"])) == numbers(plain)


def patched(content, mark, offset, new):
    at = content.rindex(mark) + offset
    return content[:at] + new + content[at + len(new) :]


def last_cell(xml, **others):
    return by_hand(f"{HEADING}{COLUMN}<row>{xml}</row>", **others)


GZIP, ZIP, LISTED = gzip.compress(PEAK_TEXT), zipped({"peaks.csv": PEAK_TEXT}), b"PK\1\2"
NEVER_CALCULATED = 'data:14: cell A14 of sheet "Data" has a formula that was never calculated'
REFUSED = {
    "gzip cut short": (GZIP[:-4], "cut short"),
    "gzip checksum": (GZIP[:-8] + bytes(4) + GZIP[-4:], "incorrect data check"),
    "damaged member": (GZIP + b"x" + GZIP[1:], "damaged"),
    "zip cut short": (ZIP[:-30], "cut short"),
    "zip checksum": (patched(ZIP, LISTED, 16, bytes(4)), "checksum"),
    "encrypted": (patched(ZIP, LISTED, 8, b"\1"), "encrypted; unpack it"),
    "empty zip": (zipped({}), "holds no file"),
    "layers": (gzip.compress(gzip.compress(gzip.compress(GZIP))), "packed more than 3 times"),
    "xls": (b"\xd0\xcf\x11\xe0" + bytes(100), "save the table as CSV, or as .xlsx"),
    "ods": (zipped({"mimetype": "", "content.xml": ""}), "save it as .xlsx or CSV"),
    "bad xml": (by_hand("<row>"), "mismatched tag"),
    "rows out of order": (by_hand('<row r="2"/><row r="1"/>'), "a row out of place"),
    "no such string": (last_cell('<c t="s"><v>0</v></c>'), "a text that the workbook lacks"),
    "formula": (last_cell("<c><f>A1</f></c>"), NEVER_CALCULATED),
    "formula of 0": (last_cell("<c><f>A1</f><v>0</v></c>", settings='<calcPr fullCalcOnLoad="1"/>'), NEVER_CALCULATED),
    "openpyxl's formula": (workbook({"Data": [["peak"], *([peak] for peak in PEAKS), ["=A2"]]}), NEVER_CALCULATED),
    "row number": (workbook({"P": [*PEAK_ROWS, [], [2002, "high"]]}, corner=(100, 1)), "data:114: column 2"),
    "thousands in text": (workbook({"P": [*PEAK_ROWS, [2002, "1,234"]]}), "ambiguous"),
    "unsplit csv": (workbook({"P": [["year,peak"], *([f"{1990 + i},12{i}"] for i in range(12))]}), "one number or two"),
    "another unit in the format": (workbook({"P": PEAK_ROWS}, formats={"B2:B13": '0" cfs"'}), "122 cfs"),
}


@pytest.mark.parametrize("form", REFUSED)
def test_forms_that_are_refused(spate, form):
    content, words = REFUSED[form]
    assert words in fit_refusal(spate, content)


def test_a_case_is_never_unpacked(spate):
    assert "this is a gzip archive, not text" in refusal(spate, "check", save(spate, gzip.compress(CASE.read_bytes())))


RICH = "<r><t>hi</t></r><r><rPr><b/></rPr><t>gh_x000D_er</t></r><rPh><t>guide</t></rPh>"


@pytest.mark.parametrize(
    ("xml", "text"),
    [
        ('<c t="s"><v>1</v></c>', "high er"),
        (f'<c t="inlineStr"><is>{RICH}</is></c>', "high er"),
        ('<c t="str"><f>B1</f><v>a &amp; b</v></c>', "a & b"),
        ('<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', "#DIV/0!"),
        ('<c t="b"><v>1</v></c>', "TRUE"),
        ('<c t="d"><v>2024-01-15T23:59:59.9Z</v></c>', "2024-01-16"),
        ('<c t="d"><v>2024-01-15T06:30:00</v></c>', "2024-01-15 06:30:00"),
    ],
)
def test_kinds_of_cell(spate, xml, text):
    assert shown(spate, last_cell(xml, strings=f"<si><t/></si><si>{RICH}</si>")) == text


@pytest.mark.parametrize(
    ("code", "value", "settings", "text"),
    [
        (14, 45306, "", "2024-01-15"),
        (14, 45306.25, "", "2024-01-15 06:00:00"),
        (22, 45306.9999999, "", "2024-01-16 00:00:00"),
        (14, 43844, '<workbookPr date1904="true"/>', "2024-01-15"),
        (14, 59, "", "1900-02-28"),
        (14, 61, "", "1900-03-01"),
        (14, 60, '<fileVersion appName="Calc"/>', "1900-02-28"),
        (22, -1.25, "", "1899-12-28 18:00:00"),
        (31, 45306, "", "2024-01-15"),
        (20, 0.0416666666, "", "01:00:00"),
        (20, 45306.5, "", "2024-01-15 12:00:00"),
        (46, 25 / 24, "", "25:00:00"),
        (10, 0.07, "", "7%"),
        ("[$-409]d\\-mmm\\-yy;@", 45306, "", "2024-01-15"),
        ("DD.MM.YYYY HH:MM:SS.000", 45306, "", "2024-01-15 00:00:00"),
        ("mmm", 45306, "", "2024-01-15"),
        ("[hh]:mm", 25 / 24, '<workbookPr date1904="1"/>', "25:00:00"),
        ("h:mm AM/PM", 0.75, "", "18:00:00"),
        ("0.0%", 0.632, "", "63.2%"),
        ("General&quot; days&quot;", 3, "", "3 days"),
    ],
)
def test_number_formats(spate, code, value, settings, text):
    spelt = f'<numFmts><numFmt numFmtId="164" formatCode="{code}"/></numFmts>'
    styles = f'{spelt}<cellXfs><xf/><xf numFmtId="{code if isinstance(code, int) else 164}"/></cellXfs>'
    assert shown(spate, last_cell(f'<c s="1"><v>{value}</v></c>', styles=styles, settings=settings)) == text


HOURS = [datetime(2024, 1, 15, 21) + timedelta(hours=i) for i in range(6)]


@pytest.mark.parametrize(
    ("heading", "times", "options"),
    [
        (["date"], [[hour] for hour in HOURS], {}),
        (["date"], [[hour] for hour in HOURS], {"epoch": CALENDAR_MAC_1904}),
        (["date"], [[hour] for hour in HOURS], {"iso_dates": True}),
        (["date"], [[hour] for hour in HOURS], {"formats": {"A2:A7": "dd/mm/yyyy"}}),
        (["date", "time"], [[date(2024, 1, hour.day), time(hour.hour)] for hour in HOURS], {}),
        (["time"], [[time(hour.hour)] for hour in HOURS], {}),
    ],
)
def test_a_storm_in_a_spreadsheet_s_own_times(spate, heading, times, options):
    rows = [[*when, row[1]] for when, row in zip([heading, *times], table_of("storm.csv"), strict=True)]
    plain = spate.json("event", "brook.toml", "--rain", save(spate, FILES["storm.csv"]))
    answer = spate.json("event", "brook.toml", "--rain", save(spate, workbook({"Rain": rows}, **options)))
    assert (answer["duration_h"], answer["peak_m3s"]) == (6, plain["peak_m3s"])


def test_percentages_as_the_headings_of_design_rainfall(spate):
    rows = [["Depth (mm)"], ["Duration (h)", 0.5, 0.1, 0.01], [1, 20, 32, 50], [6, 38, 60, 92.125], [24, 60, 95, 150]]
    save(spate, workbook({"Depths": rows}, formats={"B2:D2": "0%"}))
    text = "Depth (mm)\nDuration (h),50%,10%,1%\n1,20,32,50\n6,38,60,92.125\n24,60,95,150\n"
    save(spate, text.encode(), "plain")
    book, plain = (spate.json(*DESIGN, sets=[f"storm.depth.file={name}"]) for name in ("data", "plain"))
    assert book["depth_mm"] == plain["depth_mm"]


DOUBLED = [PEAK_ROWS[0], *([year, 2 * peak] for year, peak in PEAK_ROWS[1:])]
TWO = workbook({"Old": DOUBLED, "Upper": DOUBLED, "Lower weir": PEAK_ROWS, "Notes": NOTES}, hidden=["Old"])
WITH_NOTES = zipped({"readme.txt": "Peaks", "site/peaks.csv": PEAK_TEXT, "book.xlsx": TWO})


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (TWO, ["data", "--sheet", "LOWER WEIR"]),
        (TWO, ["data", "--sheet", "2"]),
        (TWO, ["data#Lower weir"]),
        (zipped({"book.xlsx": TWO}), ["data", "--sheet", "2"]),
        (WITH_NOTES, ["data", "--sheet", "Peaks.csv"]),
        (WITH_NOTES, ["data#site/peaks.csv"]),
        (WITH_NOTES, ["data#book.xlsx#2"]),
    ],
    ids=range(7),
)
def test_a_choice(spate, content, words):
    save(spate, content)
    assert peaks(spate, *words) == sorted(PEAKS)


def test_a_choice_that_is_missing_or_wrong(spate):
    assert 'tables: "Upper", "Lower weir"; choose one with --sheet' in fit_refusal(spate, TWO)
    assert 'no sheet "Middle"; the sheets are "Upper", ' in fit_refusal(spate, TWO, "--sheet", "Middle")
    assert "one or the other" in refusal(spate, "fit", "data#Upper", "--sheet", "2")
    assert "choose one with observed.sheet" in refusal(spate, "check", "brook.toml", "--set", "observed.file=data")
    assert '"readme.txt", "site/peaks.csv", "book.xlsx"; choose one with --sheet' in fit_refusal(spate, WITH_NOTES)
    for content in (PEAK_TEXT, GZIP, ZIP):
        assert "is not a workbook" in fit_refusal(spate, content, "--sheet", "Rain")
    assert "--sheet: applies only with --rain" in refusal(spate, *DESIGN, "--sheet", "Rain")
    assert "storm.pattern.sheet" in refusal(spate, *DESIGN, "--set", "storm.pattern.sheet=Rain")


def test_a_file_whose_name_has_the_mark(spate):
    save(spate, TWO)
    assert peaks(spate, save(spate, PEAK_TEXT, "data#Upper")) == sorted(PEAKS)
    assert "rename that file" in refusal(spate, "fit", "data", "--sheet", "Upper")
    assert peaks(spate, save(spate, TWO, "data#2.xlsx"), "--sheet", "2") == sorted(PEAKS)


def study():
    tables = {"Depths": "depths.csv", "Patterns": "library.csv", "Storm": "storm.csv", "Peaks": "peaks.csv"}
    return workbook({sheet: table_of(name) for sheet, name in tables.items()})


def test_a_case_reads_several_sheets_of_one_workbook(spate):
    content = study()
    save(spate, content)
    depth = ["storm.depth.file=data", "storm.depth.sheet=depths"]
    sets = [*depth, 'storm.pattern={file="data#Patterns"}', "observed.file=data", "observed.sheet=4"]
    spate("run", "brook.toml", sets=[*sets, "simulation.events=2000"])
    with h5py.File(spate.folder / "brook.h5") as result:
        assert list(result.attrs["input_files"][1:]) == ["data"]
        assert result.attrs["input_sha256"][1] == hashlib.sha256(content).hexdigest()
    assert "is an input" in refusal(spate, "run", "brook.toml", "-o", "data", "--set", "observed.file=data#Peaks")
    assert "is an input" in refusal(spate, "event", "brook.toml", "--rain", "data", "--sheet", "Storm", "-o", "data")


def test_a_sweep_over_sheets(spate):
    depths = table_of("depths.csv")
    wetter = [*depths[:2], *([row[0], *(2 * depth for depth in row[1:])] for row in depths[2:])]
    save(spate, workbook({"Now": depths, "Later": wetter}))
    with (spate.folder / "brook.toml").open("a") as case:
        case.write('[[sweep]]\nkey = "storm.depth.sheet"\nvalues = ["Now", "Later"]\n')
    now, later = (spate.json(*DESIGN, "--scenario", i, sets=["storm.depth.file=data"])["depth_mm"] for i in (0, 1))
    assert later == pytest.approx(2 * now, rel=1e-5)


def test_init_names_the_sheets(spate):
    save(spate, study())
    (spate.folder / "cases").mkdir()
    spate("init", "-o", "cases/c.toml", "--rainfall", "data", "--sheet", "Depths", "--patterns", "data#Patterns")
    storm = tomllib.loads((spate.folder / "cases/c.toml").read_text())["storm"]
    assert [storm[table][key] for table in ("depth", "pattern") for key in ("file", "sheet")] == [
        *("../data", "Depths", "../data", "Patterns")
    ]


def test_a_calibrated_case_keeps_its_sheet_in_another_folder(spate):
    save(spate, study())
    save(spate, workbook({"Peaks": PEAK_ROWS, "Record": table_of("year.csv")}), "record")
    (spate.folder / "cases").mkdir()
    words = ("record", "--sheet", "record", *FLOW, "--events", "2", "-o", "cases/c.toml")
    spate("calibrate", "brook.toml", *words, sets=["storm.depth.file=data#Depths"])
    assert 'file = "../data#Depths"' in (spate.folder / "cases/c.toml").read_text()
    spate("check", "cases/c.toml", "--no-estimate")


def repeated_gzip(text, times):
    return gzip.compress(b"peak\n") + gzip.compress(text) * times


def sparse_text():
    """A megabyte that packs about 100-fold."""
    digits = random.Random(1)
    return b"".join(b"%d\n" % digits.randrange(1000) + b"0\n" * 200 for _ in range(2500))


LAUGHS = '<!DOCTYPE w [<!ENTITY a "1"><!ENTITY b "&a;&a;&a;&a;">]>'
LONG_STRING = f"<si><t>{'x' * 30_000}</t></si>"
TOO_LARGE = {
    "gzip of one row": (lambda: repeated_gzip(b"0\n" * 5_000_000, 500), "250 times the file's own size"),
    "gzip of many": (lambda: repeated_gzip(sparse_text(), 1100), "the limit for a packed data file is 1 GB"),
    "rows in a gzip": (lambda: repeated_gzip(sparse_text(), 210), "100000"),
    "declared size": (lambda: patched(ZIP, LISTED, 24, struct.pack("<I", 4 * 10**9)), "packed data file is 1 GB"),
    "false size": (lambda: patched(zipped({"a": b"0\n" * 10**6}), LISTED, 24, b"\1\0\0\0"), "damaged"),
    "files": (lambda: zipped(dict.fromkeys(map(str, range(21_000)), ""), zipfile.ZIP_STORED), "too many files"),
    "sheets": (lambda: workbook(dict.fromkeys(map(str, range(101)), NOTES)), '"19" and 81 more; choose one'),
    "entities": (lambda: by_hand("<row><c><v>&b;</v></c></row>", prolog=LAUGHS), "DOCTYPE"),
    "nesting": (lambda: by_hand("<a>" * 10**6), "nested"),
    "names": (lambda: by_hand("".join(f"<a{i}/>" for i in range(10**5))), "kinds of tags"),
    "one text": (lambda: by_hand(f"<row><c><v>{'1' * 10**7}</v></c></row>"), "too long for a cell"),
    "shared strings": (lambda: by_hand(COLUMN, strings=LONG_STRING * 2200), "texts and styles is 64 MB"),
    "one row": (lambda: last_cell('<c t="s"><v>0</v></c>' * 16_000, strings=LONG_STRING), "limit for a row"),
    "last cell": (
        lambda: by_hand(f'{HEADING}{COLUMN}<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'),
        ":1048576",
    ),
    "past the last cell": (lambda: by_hand('<row r="4000000000"/>'), "a row out of place"),
}


@pytest.mark.parametrize("form", TOO_LARGE)
def test_what_would_unpack_past_a_limit(spate, form):
    content, words = TOO_LARGE[form]
    assert words in fit_refusal(spate, content())


def test_a_sheet_s_text_is_held_to_the_limit_too(spate):
    save(spate, by_hand('<row><c t="s"><v>0</v></c></row>' * 400, strings=LONG_STRING))
    assert "packed Data Hub download is 10 MB" in refusal(spate, "check", "brook.toml", "--set", "data_hub=data")


def test_a_sheet_that_is_lost_does_not_hide_the_others(spate):
    with zipfile.ZipFile(spate.folder / save(spate, workbook({"Lost": NOTES, "Peaks": PEAK_ROWS}))) as book:
        kept = {name: book.read(name) for name in book.namelist() if not name.endswith("sheet1.xml")}
    message = spate("fit", save(spate, zipped(kept)), *ONE, status=2).stderr
    assert '"Peaks"' in message
    assert "--sheet" in message
    assert len(spate.json("fit", "data", "--sheet", "Peaks", *ONE)["plotting_positions"]) == len(PEAKS)
