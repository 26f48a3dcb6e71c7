"""Patterns as their publishers give them, and the NRCS types."""

import csv
import os
from itertools import accumulate
from pathlib import Path

import h5py
import numpy as np
import pytest
from conftest import ROOT
from workbooks import rows_of, workbook

SHARED = Path(os.environ.get("SPATE_SHARED_DATA", ROOT.parent / "shared" / "data")).resolve()
POINT = "patterns/ECnorth_Increments.csv"
AREAL = "patterns/Areal_ECnorth_Increments.csv"
HUB = "rainfall-tables/ARR_Web_data_test_catchment.txt"
DOWN = "patterns/Temporals_Volume10_Region1_Duration24.csv"
ACROSS = "patterns/Temporals_Volume2_Region1_Duration24.csv"
CURVES = "patterns/scs_24h_cumulative.csv"
CASE = """{top}
catchment.area_km2 = 305
simulation = {{ series = "conditional", events = 46_080, aep = {aep} }}
loss = {{ method = "initial-continuing", initial_mm = 10, continuing_mm_h = 1 }}
routing = {{ method = "wackermann", split = 0.5, k1_h = 1, k2_h = 2 }}
[storm]
duration_h = {hours}
depth = {{ method = "table", duration_h = [0.1, 200], ari_years = [1, 1000], depth_mm = [[20, 60], [200, 600]] }}
[storm.pattern]
{pattern}
"""


def shared(name):
    if not (SHARED / name).is_file():
        pytest.skip(f"needs {name} in $SPATE_SHARED_DATA")
    return SHARED / name


def rows(name):
    return list(csv.reader(shared(name).read_text(encoding="latin-1").splitlines()))


def case(spate, pattern, hours=24, aep=(0.01,), top=""):
    path = spate.folder / "case.toml"
    path.write_text(CASE.format(top=top, aep=list(aep), hours=hours, pattern=pattern))
    return path


def run(spate, path):
    spate("run", path, "-o", "out.h5")
    return h5py.File(spate.folder / "out.h5")


def mean_peak(spate, patterns, hours, aep=0.01):
    """Of the patterns routed one by one."""
    depth = spate.json("event", "case.toml", "--aep", aep, "--duration-h", hours)["depth_mm"]
    peaks = []
    for parts in patterns:
        (spate.folder / "rain.csv").write_text("rain_mm\n" + "".join(f"{depth * p / sum(parts):.8f}\n" for p in parts))
        peaks.append(
            spate.json("event", "case.toml", "--rain", "rain.csv", "--rain-step-h", hours / len(parts))["peak_m3s"]
        )
    return np.mean(peaks)


def arr_group(name, hours, kind):
    group = [[float(x) for x in row[5:] if x] for row in rows(name) if row[1:5:3] == [str(hours * 60), kind]]
    assert len(group) == 10
    return group


def test_an_envelope_of_arr_patterns_is_the_largest_mean_of_ten(spate):
    bands = {0.145: "frequent", 0.144: "intermediate", 0.032: "intermediate", 0.031: "rare"}
    listed = {3: 3, 7.4: 9, 24: 24}  # 7.4 h is nearer to 6 h in hours, and to 9 h in ratio
    sweep = f'[[sweep]]\nkey = "storm.duration_h"\nvalues = {list(listed)}\nenvelope = true'
    with run(spate, case(spate, f"file = '{shared(POINT)}'\n{sweep}", aep=bands)) as result:
        peaks, envelope = result["peak"][:], result["envelope/peak"][0]
    case(spate, f"file = '{shared(POINT)}'")
    means = np.array(
        [[mean_peak(spate, arr_group(POINT, listed[h], band), h, aep) for aep, band in bands.items()] for h in listed]
    )
    assert peaks == pytest.approx(means, rel=1e-3)
    assert envelope == pytest.approx(means.max(0), rel=1e-3)


def test_point_patterns_on_a_large_catchment_warn_unless_they_are_asked_for(spate):
    for key, warns in [("", True), ("areal = false", False)]:
        done = spate("check", case(spate, f"file = '{shared(POINT)}'\n{key}"))
        assert ("below 75 km²" in done.stderr) == warns


def test_areal_patterns_are_those_of_the_standard_area_whose_range_holds_the_catchment(spate):
    with run(spate, case(spate, f"file = '{shared(AREAL)}'")) as result:
        assert result["peak"][0, 0] == pytest.approx(mean_peak(spate, arr_group(AREAL, 24, "500"), 24), rel=1e-3)


@pytest.mark.parametrize(
    ("name", "key", "lines"),
    [
        (DOWN, "", (225, 274)),
        (DOWN, "quartile = 'first'", (9, 58)),
        (ACROSS, "", (65, 74)),
        (ACROSS, "quartile = 'third'", (39, 48)),
    ],
)
def test_atlas_14_gives_the_mean_of_nine_deciles(spate, name, key, lines):
    table = np.array([row[1:] for row in rows(name)[slice(*lines)]], float)
    parts = np.diff(table.T if name == DOWN else table).clip(0)
    with run(spate, case(spate, f"file = '{shared(name)}'\n{key}")) as result:
        assert result["peak"][0, 0] == pytest.approx(mean_peak(spate, parts, 24), rel=1e-3)


def peak(spate, pattern, **options):
    return spate.json("event", case(spate, pattern, **options), "--aep", 0.01)["peak_m3s"]


def test_a_data_hub_file_holds_the_point_patterns(spate):
    clean = peak(spate, f"file = '{shared(POINT)}'")
    assert peak(spate, f"file = '{shared(HUB)}'") == clean
    assert peak(spate, "method = 'library'", top=f"data_hub = '{shared(HUB)}'") == clean
    assert peak(spate, f"file = '{shared('rainfall-tables/ARR_prob_neutral_losses.txt')}'") != clean


def test_a_key_chooses_the_areal_patterns_of_a_file_with_both(spate):
    (spate.folder / "both.txt").write_bytes(shared(HUB).read_bytes() + b"\n" + shared(AREAL).read_bytes())
    assert peak(spate, "file = 'both.txt'") == peak(spate, f"file = '{shared(POINT)}'")
    assert peak(spate, "file = 'both.txt'\nareal = true") == peak(spate, f"file = '{shared(AREAL)}'")


@pytest.mark.parametrize("kind", ["I", "IA", "II", "III"])
def test_the_nrcs_types_are_the_published_table(spate, kind):
    table = peak(spate, f"file = '{shared(CURVES)}'\ncolumn = '{kind}'")
    assert peak(spate, f"method = 'nrcs'\ntype = '{kind}'") == pytest.approx(table, rel=1e-6)


def test_a_mass_curve_may_have_uneven_times_and_a_unit(spate):
    (spate.folder / "curve.csv").write_text("Time (min);Rain (in)\n0;0\n360;1,5\n1440;2")
    assert peak(spate, "file = 'curve.csv'") == peak(
        spate, "method = 'curve'\ntime = [0, 0.25, 1]\ncumulative = [0, 0.75, 1]"
    )


@pytest.mark.parametrize(("name", "near", "far"), [(None, 24, 23), (AREAL, 9, 6), (DOWN, 30, 48), (ACROSS, 18, 6)])
def test_storms_far_from_the_listed_durations_get_a_warning(spate, name, near, far):
    pattern = f"file = '{shared(name)}'" if name else "method = 'nrcs'\ntype = 'II'"
    assert "meant for storms" not in spate("check", case(spate, pattern, near)).stderr
    assert "meant for storms" in spate("check", case(spate, pattern, far)).stderr


def head(count):
    return lambda text: "\n".join(text.split("\n")[:count])


@pytest.mark.parametrize(
    ("name", "change", "key", "words"),
    [
        (POINT, head(305), "", "cut short"),
        (POINT, head(311), "", "found no intermediate patterns"),
        (AREAL, lambda text: text[:5000], "", "cut short"),
        (HUB, head(556), "", "before [ENDPATTERNS]"),
        (HUB, head(256 + 15 * 30), "", "before [ENDPATTERNS]"),
        (POINT, lambda text: text.replace("\n", "\n,h,min\n", 1), "", "this column in minutes"),
        (AREAL, lambda text: text.replace("\n", "\n,min,min,,ha\n", 1), "", "this column in km²"),
        (DOWN, lambda text: text.replace("\n1.5,", "\n1.5,1,", 1), "", "no time or decile as its heading"),
        (ACROSS, lambda text: text.replace("percent of duration", "x,", 2), "", "no row above it gives the times"),
        (POINT, lambda text: text.replace("\n5125,", "\n,[checked]\n5125,", 1), "", ":3: column 2"),
        (CURVES, lambda _: "hour,rain\nmin,mm\n0,0\n60,5", "", "another unit"),
        (CURVES, lambda _: "min,max,time\n0,0,0\n0.2,0.7,50\n1,1,100", "", "could be the times"),
        (CURVES, lambda _: "time,a,b\n0,0,\n1,0.5,0.2\n2,1,1", "", "this cell is empty"),
        (CURVES, lambda _: "hour,increment (mm)\n0,0\n1,2\n2,5", "", "add a column of the running total"),
        (CURVES, lambda _: "hour,rain (mm/h)\n0,0\n1,2\n2,5", "", "add a column of the running total"),
        (CURVES, lambda _: "Incremental rain\nhour,depth_mm\n0,0\n1,2\n2,5", "", "add a column of the running total"),
        (CURVES, lambda _: "hour,depth_mm\n0,0\n1,9\n2,5", "", ":4: column 2 (depth_mm): found 5 after 9"),
        (CURVES, lambda _: "duration_h,part_1,part_2,part_3,part_4\n6,0.1,0.5,0.9,1", "", '"# cumulative"'),
        (CURVES, lambda _: "# not checked\n6,0.1,0.5,0.9,1", "", '"# cumulative"'),
        (CURVES, lambda _: "# in increments of time, cumulative\n6,0.1,0.5,0.9,1", "", '"# cumulative"'),
        (CURVES, lambda _: "# cumulative\n6,1,5,2", "", "the file says cumulative"),
        (CURVES, lambda _: "duration_h,cum_1,cum_2,cum_3\n6,1,5,2", "", "the file says cumulative"),
        (CURVES, lambda _: "duration_h,part_1 (mm),part_2 (in)\n6,1,5", "", "every part in one unit"),
        (CURVES, lambda _: "6,1,5,2,8\n9,3,0,1,4", "", "remove it if it is a total"),
        (AREAL, lambda text: text.replace("Area,", "Area (ha),", 1), "", "this column in km²"),
        (POINT, lambda text: text.replace("Duration,", "Duration (h),", 1), "", "this column in minutes"),
        (HUB, head(253), "", "no temporal patterns"),
        (DOWN, head(200), "", "cut short"),
        (DOWN, head(260), "", "cut short"),
        (ACROSS, head(70), "", "cut short"),
        (CURVES, head(130), "column = 'II'", "cut short"),
        (POINT, lambda text: text.replace("53.95", "", 1), "", ":2: column 6: this cell is empty"),
        (POINT, lambda text: text.replace("53.95", "35.95", 1), "", "sum to 82"),
        (DOWN, lambda text: text.replace("\n1.5,", "\n#", 1), "", "time 2 after 1"),
        (ACROSS, lambda text: text.replace("85.7", "8.57", 1), "", "never falls"),
        (CURVES, str, "", '"I", "IA", "II", "III"'),
        (POINT, str, "areal = true", "point patterns only"),
        (POINT, str, "quartile = 'first'", "the file holds ARR patterns"),
        (DOWN, str, "group_edges_h = [12]", "for a plain library"),
        (POINT, lambda _: "All Design Rainfall Depth (mm)\nDuration,1%\n1 hour,50", "", "storm.depth.file"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(spate, name, change, key, words):
    (spate.folder / "bad.csv").write_text(change(shared(name).read_text(encoding="latin-1")), encoding="latin-1")
    assert words in spate("check", case(spate, f"file = 'bad.csv'\n{key}"), status=2).stderr


def padded(table):
    width = max(map(len, table))
    return [row + [""] * (width - len(row)) for row in table]


def with_units(table):
    units = {"EventID": ["-", "[min]", "[min]", "", "", "%"], "hour": ["h", "-", "-", "-", "-"]}
    units |= dict.fromkeys(["hours", "percent of duration"], ["", "%", "%"])
    return [line for row in table for line in (row, units.get(row[0] if row else "")) if line]


def notes(table):
    return zip(["Note"] + ["as issued"] * len(table), table, strict=False)


SAVED = {
    "text first": lambda table: [[note, *row] for note, row in notes(table) if row],
    "text last": lambda table: [[*row, note] for note, row in notes(padded(table))],
    "empty first": lambda table: [["", *row] for row in table],
    "reordered": lambda table: [row[4::-1] + row[5:] for row in padded(table)],
    "units": with_units,
    "no-break": lambda table: [[cell.replace(" ", "\xa0") + "\xa0" for cell in row] for row in table],
}


@pytest.mark.parametrize("name", [POINT, AREAL, DOWN, ACROSS, CURVES])
def test_ordinary_ways_of_saving_give_the_clean_files_result(spate, name):
    key = "column = 'II'" if name == CURVES else ""
    clean = peak(spate, f"file = '{shared(name)}'\n{key}")
    for way, change in SAVED.items():
        with (spate.folder / f"{way}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(change(rows(name)))
        assert peak(spate, f"file = '{way}.csv'\n{key}") == clean, way


@pytest.mark.parametrize(
    "text", ["Rain,Time\nin,min\n0,0\n1.5,360\n2,1440", "Time\xa0(min),Rain\xa0in\n0,0\n360,1.5\n1440,2"]
)
def test_a_mass_curve_keeps_its_units(spate, text):
    (spate.folder / "curve.csv").write_text(text, encoding="utf-8")
    clean = peak(spate, "method = 'curve'\ntime = [0, 0.25, 1]\ncumulative = [0, 0.75, 1]")
    assert peak(spate, "file = 'curve.csv'") == clean
    assert "storms of 24 h" in spate("check", case(spate, "file = 'curve.csv'", 2)).stderr


@pytest.mark.parametrize(
    "text",
    [
        "Time,Cumulative (%)\n00:00,0\n06:15,75\n12:30,75\n25:00,100",
        "Duration (h),Rain (0.1 mm)\n0,0\n6.25,750\n12.5,749\n25,1000\nTotal,1000\nSource: the gauge at the weir",
        "Units: mm\nhour,rain\n0,0\n6.25,30\n12.5,30\n25,40",
        "hour,rain,unit\n0,0,mm\n6.25,30,mm\n12.5,30,mm\n25,40,mm",
        "hour,I\n0,0\n6.25,0.75\n12.5,0.75\n25,1",
        "High intensity storm\nhour,depth_mm\n0,0\n6.25,30\n12.5,30\n25,40",
        "Elapsed (min),Increment (mm),Total (mm)\n0,0,0\n375,30,30\n750,0,30\n1500,10,40",
    ],
)
def test_a_mass_curve_in_other_forms(spate, text):
    (spate.folder / "curve.csv").write_text(text)
    clean = peak(spate, "method = 'curve'\ntime = [0, 0.25, 0.5, 1]\ncumulative = [0, 0.75, 0.75, 1]")
    assert peak(spate, "file = 'curve.csv'") == clean
    assert "storms of 25 h" in spate("check", case(spate, "file = 'curve.csv'", 2)).stderr


@pytest.mark.parametrize(
    "text",
    [
        "duration_min,part_1,part_2,part_3\n180,1,5,2\n1440,3,0,1",
        "Duration,part_1,part_2,part_3\ndays,mm,mm,mm\n0.125,1,5,2\n1,3,0,1",
        "duration_h,p1,p2,p3,Total\n3,1,5,2,8\n24,3,0,1,4\nMean,2,2.5,1.5,6",
        "id,duration_h,part_1,part_2,part_3\nA,3,1,5,2\nB,24,3,0,1\nTotal,27,4,5,3",
        "Cumulative rain\nduration_h,part_1,part_2,part_3\n3,1,6,8\n24,3,2.99,4",
        "duration_h,part_1,part_1_flag,part_2,part_3\n3,1,A,5,2\n24,3,A,0,1",
        "duration_h,cum_0,cum_1,cum_2,cum_3\n3,0,1,6,8\n24,0,3,3,4",
    ],
)
def test_a_library_in_other_forms(spate, text):
    (spate.folder / "clean.csv").write_text("duration_h,part_1,part_2,part_3\n3,1,5,2\n24,3,0,1")
    (spate.folder / "other.csv").write_text(text)
    for hours in (2, 24):
        clean, other = (peak(spate, f"file = '{n}.csv'\ngroup_edges_h = [3]", hours=hours) for n in ("clean", "other"))
        assert other == clean
    assert spate.json("check", "case.toml", "--no-estimate")["read"][0]["rows_used"] == 2


@pytest.mark.parametrize(
    ("title", "parts"),
    [
        ("Mass Creek", "1,2,3,4"),
        ("# non-cumulative", "10,40,80,100"),
        ("From cumulative records\n# increments", "1,2,3,4"),
        ("", "0,0,0,100"),
        ("", "10,15,25,50"),
    ],
)
def test_parts_that_rise_are_not_always_running_totals(spate, title, parts):
    (spate.folder / "other.csv").write_text(f"{title}\nduration_h,a,b,c,d\n3,{parts}")
    totals = list(accumulate(map(float, parts.split(",")), initial=0))
    curve = f"method = 'curve'\ntime = [0, 0.25, 0.5, 0.75, 1]\ncumulative = {[each / totals[-1] for each in totals]}"
    assert peak(spate, "file = 'other.csv'") == pytest.approx(peak(spate, curve), rel=1e-6)


def test_what_was_read_names_the_sheet(spate):
    text = "EventID,Duration,TimeStep,Region,Area,Increments,\n1,1440,720,R,500,90,10\n"
    (spate.folder / "a.xlsx").write_bytes(workbook({"Areal": rows_of(text)}))
    (read,) = spate.json("check", case(spate, "file = 'a.xlsx'"), "--no-estimate")["read"]
    assert read["file"].endswith("a.xlsx#Areal")


def test_totals_are_not_among_arrs_increments(spate):
    header = "EventID,Duration,TimeStep,Region,Area,Increments,"
    (spate.folder / "a.csv").write_text(header + "\n1,1440,720,R,500,90,10\n")
    (spate.folder / "b.csv").write_text(header + ",Total\n1,1440,720,R,500,90,10,100\nMean,,,,,90,10,100\n")
    assert peak(spate, "file = 'a.csv'") == peak(spate, "file = 'b.csv'")


def test_numbered_increments_go_by_their_numbers(spate):
    header = "EventID,Duration,TimeStep,Region,Area,Increment {},Increment {}\n"
    (spate.folder / "a.csv").write_text(header.format(1, 2) + "1,1440,720,R,500,90,10\n")
    (spate.folder / "b.csv").write_text(header.format(2, 1) + "1,1440,720,R,500,10,90\n")
    assert peak(spate, "file = 'a.csv'") == peak(spate, "file = 'b.csv'")


@pytest.mark.parametrize(
    ("name", "count", "hours", "says"),
    [
        (POINT, 15 * 30, 20, None),
        (POINT, 15 * 30, 24, "durations stop at 18 h"),
        (POINT, 24 * 30, 190, None),
        (AREAL, 2 * 90, 24, "durations stop at 18 h"),
        (AREAL, 2 * 90 + 20, 24, "durations stop at 18 h"),
        (AREAL, 2 * 90 + 30, 24, None),
        (AREAL, 20, 12, "areas stop at 200 km²"),
    ],
)
def test_a_file_cut_between_groups_gets_a_warning_if_the_rest_is_needed(spate, name, count, hours, says):
    (spate.folder / "cut.csv").write_text(head(1 + count)(shared(name).read_text()))
    said = spate("check", case(spate, "file = 'cut.csv'", hours)).stderr
    assert ("may be cut short" in said) == bool(says)
    assert (says or "") in said
