"""Joint sets of uncertain values from a file, and those that `analyse` writes with the rest of its doubts."""

import tomllib

import numpy as np
import pytest
from made_up_river import gauged, made_up
from rivers import CASE, RIVER, analyse, record_of
from test_uncertainty import LINEAR, RAIN, band, run_linear

FILE = '[uncertainty]\nfile = "sets.csv"\nevents = 2048\n'
SETS = "catchment.area_km2,storm.depth.factor\n0.5,2\n1,1\n4,0.5\n"


def write_sets(spate, text, encoding="utf-8"):
    (spate.folder / "sets.csv").write_text(text, encoding=encoding)


def test_the_values_of_a_set_stay_together(spate):
    write_sets(spate, SETS)
    own, found = run_linear(spate, FILE)
    assert found["value"].tolist() == [[0.5, 2], [1, 1], [4, 0.5]]
    assert found["realisation_peak"][0] == pytest.approx(np.outer([1, 1, 2], own), rel=0.003)


def test_the_sets_may_be_offsets_and_may_be_dropped(spate):
    write_sets(spate, "offset on catchment.area_km2\n-1\n0\n2\n")
    own, found = run_linear(spate, FILE, "catchment.area_km2=2")
    assert found["realisation_peak"][0] == pytest.approx(np.outer([0.5, 1, 2], own), rel=0.003)
    assert (found["is_factor"].tolist(), found["is_offset"].tolist()) == ([0], [1])
    _, found = run_linear(spate, FILE + RAIN, "uncertainty.file=", "uncertainty.realisations=64")
    assert found["key"].tolist() == [b"storm.depth.factor"]


def test_a_file_is_one_more_input_beside_the_keys(spate):
    write_sets(spate, "catchment.area_km2,factor on storm.depth.factor\n0.5,2\n2,0.5\n")
    sets = ["uncertainty.realisations=256", "uncertainty.events=1024"]
    _, found = run_linear(spate, FILE + RAIN.replace(" }", ", factor = true }"), "uncertainty.indices=true", *sets)
    assert found["key"].tolist() == [b"storm.depth.factor", b"sets.csv"]
    assert np.sum(found["value"][:, 1] == 2) == 128
    assert found["total_order"][0] == pytest.approx(np.outer([1, 0], [1, 1, 1]), abs=0.02)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Good sets\n\nCatchment.Area km2;STORM.DEPTH.FACTOR\r\n0,5;2\r\n\r\n1;1\r\n4;0,5\r\n", "utf-16"),
        (",catchment.area_km2,storm.depth.factor\n0,0.5,2\n1,1,1\n2,4,0.5\n", "utf-8-sig"),
        ("catchment.area_km2 (km²),storm.depth.factor,\n0.5,2,\n1,1,\n4,0.5,\n", "cp1252"),
        ("catchment.area_km2\tstorm.depth.factor\nkm2\t-\n0.5\t2\n1\t1\n4\t0.5\nMean\t1.17\n", "utf-8"),
    ],
    ids=["spreadsheet", "row numbers", "unit in the heading", "units and a mean"],
)
def test_a_file_as_people_save_it_gives_the_same_sets(spate, text, encoding):
    write_sets(spate, text, encoding)
    assert run_linear(spate, FILE)[1]["value"].tolist() == [[0.5, 2], [1, 1], [4, 0.5]]


@pytest.mark.parametrize(
    ("text", "place", "says"),
    [
        ("catchment.area_km2,remark\n1,good\n", "sets.csv:1", "unknown key"),
        ("catchment.area,storm.depth.factor\n1,1\n", "sets.csv:1", "did you mean catchment.area_km2"),
        ("loss.curve_number\n80\n", "sets.csv:1", "belongs to curve-number"),
        ("catchment.area_km2,catchment.area_km2\n1,2\n", "sets.csv:1", "uncertain already"),
        ("catchment.area_km2 (ha)\n100\n", "sets.csv:1", "give catchment.area_km2 in km2"),
        ("loss.initial_mm,storm.depth.factor\nin,-\n1,1\n", "sets.csv:2", "give loss.initial_mm in mm"),
        ("catchment.area_km2\n1\n-2\n", "sets.csv:3", "found -2"),
        ("catchment.area_km2,storm.depth.factor\n1,1\n2,NA\n", "sets.csv:3", "NA"),
        ("1.5,2\n3.5,4\n", "sets.csv", "without a heading"),
        ("catchment.area_km2\n" + "1\n" * 100_001, "sets.csv:100002", "more than 100,000 sets"),
    ],
    ids=lambda text: text[:30],
)
def test_a_wrong_file_is_refused_at_its_place(spate, text, place, says):
    write_sets(spate, text)
    (spate.folder / "case.toml").write_text(LINEAR + FILE)
    error = spate("run", "case.toml", status=2).stderr
    assert place in error
    assert says in error
    assert not (spate.folder / "case.h5").exists()


def analysed_band(spate, record, *sets):
    analyse(spate, record)
    spate("run", CASE, "-o", "out.h5", sets=["uncertainty.events=4096", *sets])
    return band(spate, "out")


def test_fewer_years_of_flow_or_of_rain_give_a_wider_band(spate):
    def width(rain_years, flow_years):
        found = analysed_band(spate, gauged(made_up(RIVER, rain_years), flow_years))
        return (found["peak_upper"] / found["peak_lower"])[0]

    three = width(30, 3)
    assert np.all(width(30, 1) > three)
    assert np.all(three > width(30, 20))
    assert np.all(width(8, 3) > three)


def test_the_band_of_an_analysed_case_follows_a_change_of_its_keys(spate):
    keys = ["continuous.soil_capacity_mm", "continuous.exchange_mm_day", "storm.depth.tail_shape"]
    sweep = f"sweep=[{{ keys = {keys}, values = [[250, -0.5, 0.1], [25, 2, 0.2]] }}]"
    found = analysed_band(spate, record_of(), sweep, "continuous.peak_factor=3")
    own = band(spate, "out", "/")["peak"]
    assert np.all(own[1] > 1.1 * own[0])
    assert found["peak_median"] == pytest.approx(own, rel=0.04)


def test_analyse_leaves_the_band_out_if_asked(spate):
    analyse(spate, record_of(), "--no-uncertainty")
    assert "uncertainty" not in tomllib.loads((spate.folder / CASE).read_text())
    assert not (spate.folder / "out" / "parameter-sets.csv").exists()
