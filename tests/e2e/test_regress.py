"""spate regress, and its laws in a case."""

import h5py
import numpy as np
import pytest
from scipy import stats
from workbooks import rows_of, workbook

LENGTH = np.array([6.6, 9.4, 5.0, 6.2, 20.3, 25.9, 49.4])
SLOPE = np.array([0.0021, 0.075, 0.0062, 0.101, 0.04, 0.0035, 0.019])
AREA = np.array([9.3, 11.7, 18.2, 21.5, 108.2, 221.1, 342.6])
X = LENGTH / np.sqrt(SLOPE)
IGNAR = {"split": 0.04 * X**-0.403, "k1_h": 1.28 * X**0.159, "k2_h": 0.892 * X**0.379}
BY_AREA = 'routing.regression={predictor="area_km2", fitted_range=[10, 100], %s}'


def table(spate, **columns):
    columns = {"name": list("abcdefg"), "area_km2": AREA, "channel_length_km": LENGTH, "slope": SLOPE, **columns}
    rows = [columns, *zip(*columns.values(), strict=True)]
    (spate.folder / "t.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return "t.csv"


def peak(spate, *sets):
    return spate.json("event", spate.case("wisla"), "--aep", 0.01, "--duration-h", 6, sets=sets)["peak_m3s"]


def test_the_statistics_are_scipys(spate):
    storage = 1.1 * AREA**0.31 * np.exp(np.random.default_rng(1).normal(0, 0.2, 7))
    path = table(spate, storage_h=storage, m=[0.8] * 6 + ["NA"])
    result = spate.json("regress", path, "--predictor", "area_km2")
    law, line = result["parameters"]["storage_h"], stats.linregress(np.log(AREA), np.log(storage))
    assert [law[key] for key in ("a", "b", "log_a_se", "b_se", "r_squared", "n")] == pytest.approx(
        [np.exp(line.intercept), line.slope, line.intercept_stderr, line.stderr, line.rvalue**2, 7], rel=1e-10
    )
    assert [result["parameters"]["m"][key] for key in ("a", "b", "r_squared", "n")] == [0.8, 0, None, 6]
    assert result["fitted_range"] == [9.3, 221.1]
    assert "m has no value for 1 of the 7" in result["warnings"][0]


def test_rows_of_units_and_totals_are_not_catchments(spate):
    path = spate.folder / table(spate, k1_h=IGNAR["k1_h"])
    clean = spate("regress", path).stdout
    header, rows = path.read_text().split("\n", 1)
    path.write_text(f"{header}\n,km2,km,m/m,h\n{rows}Total,732,123,0.25,19\n")
    done = spate("regress", path)
    assert done.stdout == clean
    assert "k1_h, in h (from the row of units); 7 rows used; 1 row left out (a total" in done.stderr
    assert "t.csv:10: this row is a total" in done.stderr


@pytest.mark.parametrize(
    ("header", "factors"),
    [
        ("Channel length (m),Slope (%),k1_min", [1000, 100, 60]),
        ("channel_length,slope,k1\nmiles,m/km,days", [1 / 1.609344, 1000, 1 / 24]),
    ],
)
def test_other_units_are_converted(spate, header, factors):
    clean = spate.json("regress", table(spate, k1_h=IGNAR["k1_h"]))["parameters"]["k1_h"]
    rows = np.array([LENGTH, SLOPE, IGNAR["k1_h"]]).T * factors
    np.savetxt(spate.folder / "other.csv", rows, delimiter=",", header=header, comments="")
    law = spate.json("regress", "other.csv")["parameters"]["k1_h"]
    assert [law["a"], law["b"]] == pytest.approx([clean["a"], clean["b"]], rel=1e-10)


def test_other_columns_do_not_change_a_law(spate):
    clean = spate.json("regress", table(spate, k1_h=IGNAR["k1_h"]))
    others = {"k (old)": AREA, "k2 (source)": list("abcdefg"), "method": ["avg"] * 7}
    found = spate.json("regress", table(spate, k1_h=IGNAR["k1_h"], **others))
    assert found["parameters"] == clean["parameters"]
    assert found["unused_columns"] == [*clean["unused_columns"], *others]


def test_what_was_read_names_the_sheet(spate):
    text = (spate.folder / table(spate, k1_h=IGNAR["k1_h"])).read_text()
    (spate.folder / "t.xlsx").write_bytes(workbook({"Gauged": rows_of(text)}))
    assert {read["file"] for read in spate.json("regress", "t.xlsx")["read"]} == {"t.xlsx#Gauged"}


def test_a_result_keeps_the_regression_of_its_case(spate):
    spate.quick("wisla", events=1000)
    with h5py.File(spate.folder / "wisla.h5") as result:
        assert 'regression = "ignar-1993"' in result.attrs["case"]


def test_the_printed_laws_replace_ignars_in_sweeps_and_sensitivity(spate):
    study = '[[sweep]]\nkey = "catchment.slope"\nvalues = [0.058, 0.01]\n'
    study += '[sensitivity]\nkeys = ["catchment.channel_length_km"]\npercent = [50]\n'
    case = spate.case("wisla", study)
    own = spate.folder / "own.toml"
    laws = spate("regress", table(spate, **IGNAR)).stdout
    own.write_text(case.read_text().replace('regression = "ignar-1993"', "") + laws)
    for path in case, own:
        assert "fitted to" not in spate("run", path, sets=["simulation.events=4096"]).stderr
    with h5py.File(spate.folder / "wisla.h5") as theirs, h5py.File(spate.folder / "own.h5") as ours:
        assert ours["peak"][:] == pytest.approx(theirs["peak"][:], rel=1e-3)
        assert (ours["peak"][1] < 0.9 * ours["peak"][0]).all()
        assert (ours["sensitivity/peak_change_percent"][:] < -3).all()


@pytest.mark.parametrize(
    ("method", "given", "key"),
    [
        ("clark", "concentration_h=2", "storage_h"),
        ("scs", "shape=triangular", "concentration_h"),
        ("nonlinear-storage", "m=0.8", "k"),
    ],
)
def test_laws_supply_what_any_routing_is_not_given(spate, method, given, key):
    routing = [f"routing.method={method}", f"routing.{given}"]
    laws = BY_AREA % f"{key}={{a=0.5, b=0.5}}, m={{a=0.3, b=0}}"
    assert peak(spate, *routing, laws) == pytest.approx(peak(spate, *routing, f"routing.{key}={0.5 * 54**0.5}"))


@pytest.mark.parametrize(
    ("laws", "area", "status", "message"),
    [
        ("split={a=0.001, b=1}", 200, 0, "area_km2 is 200, outside the 10 to 100"),
        ("split={a=0.1, b=1}", 54, 2, "the law gives 5.4 at x = 54"),
        ("split={a=0.1}", 54, 2, "routing.regression.split.b: missing"),
        ("split=0.1", 54, 2, "such as { a = "),
        ("splt={a=0.1, b=0}", 54, 2, "did you mean split?"),
        ("k={a=1, b=0}", 54, 2, "routing.split: missing"),
    ],
)
def test_laws_are_checked(spate, laws, area, status, message):
    sets = [BY_AREA % laws, "routing.k1_h=1", "routing.k2_h=2", f"catchment.area_km2={area}"]
    assert message in spate("check", spate.case("wisla"), sets=sets, status=status).stderr


def test_ignars_laws_are_for_wackermann_only(spate):
    sets = ["routing.method=scs", "routing.shape=triangular", "routing.concentration_h=2"]
    done = spate("check", spate.case("wisla"), sets=[*sets, "routing.regression=ignar-1993"], status=2)
    assert "belongs to method wackermann" in done.stderr


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"k": [1, 2, "", "", "", "", ""]}, "too few catchments: found 2"),
        ({"k": [1, 2, 0, 4, 5, 6, 7]}, "t.csv:4: column 5 (k): found 0; a power law needs values above 0"),
        ({"k": AREA, "slope": [0.1] * 7, "channel_length_km": [3] * 7}, "every catchment has"),
        ({"k": AREA, "slope": 100 * SLOPE}, "slope in m/m"),
        ({"k1 (weeks)": AREA}, 'column 5 (k1 (weeks)): found "k1 (weeks)", whose unit'),
        ({"k1_h (min)": AREA}, "whose unit"),
        ({"lag": AREA}, "expected a parameter to fit"),
    ],
)
def test_a_bad_table_is_refused(spate, columns, message):
    assert message in spate("regress", table(spate, **columns), status=2).stderr


def test_a_row_of_units_may_start_with_a_percent_sign(spate):
    rows = "".join(f"{100 * s},{km},{k}\n" for s, km, k in zip(SLOPE, LENGTH, IGNAR["k1_h"], strict=True))
    (spate.folder / "t.csv").write_text(f"slope,channel_length,k1\n%,km,h\n{rows}")
    assert spate.json("regress", "t.csv")["parameters"]["k1_h"]["a"] == pytest.approx(1.28)


def test_a_column_in_an_unknown_unit_is_named_and_hides_no_other_fault(spate):
    path = spate.folder / table(spate, k1_h=IGNAR["k1_h"], **{"k2 (weeks)": AREA})
    assert any("k2 (weeks)" in warning for warning in spate.json("regress", path)["warnings"])
    path.write_text(path.read_text().replace("slope", "fall"))
    assert "x needs channel_length_km and slope" in spate("regress", path, status=2).stderr
