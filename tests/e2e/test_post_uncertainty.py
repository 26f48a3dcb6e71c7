"""The band leads in spate-post's figures, report and tables, and a result without one says so."""

import csv
import io
import json
import shutil

import h5py
import numpy as np
import openpyxl
import pytest
import spate_post
from numpy.testing import assert_allclose, assert_array_equal
from spate_post.cli import main
from spate_post.export import tables
from spate_post.figures import Options
from spate_post.report import write_report
from spate_post.result import Result
from test_post_figures import drawn, edges, part, stored, texts
from test_post_report import A4_TEXT, LAPTOP, PHONE, browser, numbers, rows, text  # noqa: F401

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning", "ignore:numpy.ndarray size")

SETS_FILE = "=$x_1$ <img src=x>.csv"
SWEEPS = """
[[sweep]]
key = "catchment.area_km2"
values = [54, 30]
[[sweep]]
key = "storm.duration_h"
values = [24, 6, 72]
envelope = true
"""
SOIL = """
[uncertainty]
indices = true
[uncertainty.keys]
"continuous.soil_capacity_mm" = { distribution = "uniform", min = 150, max = 350 }
"continuous.routing_capacity_mm" = { distribution = "uniform", min = 40, max = 80 }
"""
FACTOR = '"storm.depth.daily_mm" = { distribution = "uniform", min = 0.9, max = 1.1 }'
WISLA = "wisla-uncertainty"
# The example, what is added to it, and its settings.
KINDS = {
    "plain": (WISLA, "", []),
    "envelope": (WISLA, SWEEPS, ["uncertainty.confidence=0.8"]),
    "conditional": (WISLA, "", ['simulation.series="conditional"', "uncertainty.indices=false"]),
    "sets": (WISLA, FACTOR, [f"uncertainty.file={json.dumps(SETS_FILE)}"]),
    "unsettled": (WISLA, "", ['simulation.sampling="random"', "simulation.aep=[0.1, 1e-5]"]),
    "dry": (WISLA, "", ["storm.depth.daily_mm=[0.01, 0.02, 0.03, 0.04]"]),
    "daily": ("drier-ground", SOIL, []),
    "none": (WISLA, "", ["uncertainty.realisations=0"]),
}
ENDS = ("lower", "median", "upper", "expected")
BAND = ["peak_band_lower_m3s", "peak_median_m3s", "peak_band_upper_m3s", "peak_expected_m3s", "band_confidence"]


@pytest.fixture(scope="module")
def made(module_spate):
    """The path of a kind's result, which is run when it is first wanted."""
    folder = module_spate.folder
    (folder / SETS_FILE).write_text("catchment.channel_length_km,loss.retention_log_sd\n10,0.5\n13,0.6\n16,0.7\n")

    def make(kind):
        name, extra, sets = KINDS[kind]
        path = folder / f"{kind}.h5"
        if not path.exists():
            module_spate.quick(name, "-o", path, extra=extra, events=4096, sets=["uncertainty.realisations=64", *sets])
        return path

    return make


@pytest.fixture
def show(made, browser):  # noqa: F811
    def show(kind, *options):
        page = made(kind).with_suffix(".html")
        with Result(made(kind)) as result:
            write_report(result, page, *options)
        browser.resize(LAPTOP)
        browser.open(page)
        return browser

    return show


@pytest.fixture
def export(made, capsys):
    def export(kind, *words):
        assert main(["export", str(made(kind)), *map(str, words)]) == 0
        return capsys.readouterr()

    return export


def table_of(printed):
    return list(csv.DictReader(io.StringIO(printed.out)))


def column(table, heading):
    return np.array([row[heading] or "nan" for row in table], dtype=float)


def test_the_groups_open_with_their_sweeps_and_the_floods_carry_the_band(made):
    path = made("envelope")
    band, envelope = spate_post.open(path, "uncertainty"), spate_post.open(path, "envelope/uncertainty")
    assert band.total_order.dims == ("catchment.area_km2", "storm.duration_h", "key", "aep")
    assert envelope.curve_upper.dims == ("catchment.area_km2", "curve_aep")
    assert_array_equal(envelope.realisation_peak, band.realisation_peak.max("storm.duration_h"))
    assert band.value.sel(parameter="catchment.slope").max() <= 0.09
    for group, expected in ((None, band.peak_upper), ("curve", band.curve_upper), ("envelope", envelope.peak_upper)):
        floods = spate_post.open(path, group)
        assert floods.peak_band_upper.dims == floods.peak.dims
        assert_array_equal(floods.peak_band_upper, expected)
        assert floods.band_confidence == 0.8
    assert "peak_median" not in spate_post.open(made("none"))


def test_damage_to_the_envelopes_band_is_found(made, tmp_path, capsys):
    path = tmp_path / "bad.h5"
    shutil.copy(made("envelope"), path)
    with h5py.File(path) as file:
        place = file["envelope/uncertainty/realisation_peak"].id.get_chunk_info(0).byte_offset + 20
    data = bytearray(path.read_bytes())
    data[place] ^= 0xFF
    path.write_bytes(data)
    assert main(["export", str(path)]) == 2
    assert "is damaged (envelope/uncertainty/realisation_peak" in capsys.readouterr().err


@pytest.mark.parametrize(("kind", "name"), [("plain", "frequency"), ("daily", "record-floods")])
def test_a_curve_leads_with_its_band_and_noise_is_a_footnote(made, kind, name):
    path = made(kind)
    figure, caption = drawn(path, name)
    lower, _, upper, expected = (stored(path, f"uncertainty/curve_{end}")[0] for end in ENDS)
    known = np.isfinite(lower)
    assert_array_equal(edges(part(figure, "band"), stored(path, "curve/aep")[known]), [lower[known], upper[known]])
    assert_array_equal(part(figure, "expected").get_ydata(), expected)
    assert figure.axes[0].get_ylim()[1] > stored(path, "uncertainty/peak_upper")[0].max()
    assert figure.legends[0].get_texts()[0].get_text() == "90% band of uncertainty"
    assert not any("interval" in each for each in texts(figure))
    noise = 50 * (stored(path, "peak_upper") - stored(path, "peak_lower")) / stored(path, "peak")
    assert caption.endswith(f"is at most ±{np.nanmax(noise[0]):.2g}% of the flood.")
    assert "Volumes have no band" in drawn(path, "volume")[1]


def test_sweeps_show_their_bands(made):
    path = made("envelope")
    lower, upper = (stored(path, f"uncertainty/peak_{end}") for end in ("lower", "upper"))
    figure, _ = drawn(path, "critical-duration", scenarios=(3,), aep=0.1)
    assert_array_equal(edges(part(figure, "band"), [24, 6, 72]), [lower[3:, 0], upper[3:, 0]])
    low, high = (stored(path, f"envelope/uncertainty/peak_{end}")[1, 0] for end in ("lower", "upper"))
    assert f"(band {low:.4g} to {high:.4g})" in " ".join(texts(figure))
    figure, _ = drawn(path, "scenarios", scenarios=(4, 1))
    for row in (4, 1):
        limits = edges(part(figure, f"band {row}"), stored(path, "curve/aep")[[20]]).ravel()
        assert list(limits) == [stored(path, f"uncertainty/curve_{end}")[row, 20] for end in ("lower", "upper")]


@pytest.mark.parametrize(("group", "scenarios"), [("envelope/uncertainty", ()), ("uncertainty", (4,))])
def test_the_indices_are_ranked_and_are_the_envelopes_unless_a_scenario_is_chosen(made, group, scenarios):
    path = made("envelope")
    figure, caption = drawn(path, "indices", scenarios=scenarios, aep=0.001)
    total, first = (stored(path, f"{group}/{name}_order")[max(scenarios, default=0)] for name in ("total", "first"))
    order = np.argsort(-total[:, 2])
    assert_allclose([bar.get_width() for bar in figure.axes[0].patches], [*total[order, 2], *first[order, 2]])
    keys = [key.decode() for key in stored(path, f"{group}/key")[order]]
    assert [label.get_text() for label in figure.axes[0].get_yticklabels()] == keys
    assert_array_equal(part(figure, "key 1", 1).get_ydata(), total[1, ::-1])
    assert ("of the envelope" in caption) == (not scenarios)


def test_indices_that_are_missing_say_why(made, capsys):
    assert "does not vary" in " ".join(texts(drawn(made("dry"), "indices")[0]))
    assert main(["plot", str(made("conditional")), "indices"]) == 2
    assert "needs an [uncertainty] with indices = true" in capsys.readouterr().err


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "none"])
def test_the_report_leads_with_the_band_and_fits_the_page(made, show, kind):
    page, path = show(kind), made(kind)
    assert page.complaints() == [] and page.each("script, img") == []
    ends = ["lower", "upper", "median", *([] if kind == "conditional" else ["expected"])]
    for table, group in {"floods": "", **({"envelope": "envelope/"} if kind == "envelope" else {})}.items():
        shown = [[number for cell in row[3 : 2 + len(ends)] for number in numbers(cell)] for row in rows(page, table)]
        expected = np.column_stack([stored(path, f"{group}uncertainty/peak_{end}").ravel() for end in ends])
        assert_allclose(shown, expected, rtol=5e-4)
        assert "95% interval" not in text(page, f"#table-{table}")
    assert "% band" in text(page, "#headline") and "sampling interval" not in text(page, "header")
    assert "leaves out" in text(page, "#table-unknowns")
    assert "no uncertainty band" not in text(page, "body")
    for width, media in ((PHONE, "screen"), (A4_TEXT, "print")):
        page.resize(width, media)
        assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert not any(page.each(".scroll", "e.scrollWidth - e.clientWidth"))


def test_the_head_of_the_report_gives_the_band_and_what_matters_most(made, show):
    page, path = show("plain", Options(aep=0.1)), made("plain")
    lower, _, upper, expected = (stored(path, f"uncertainty/peak_{end}")[0, 0] for end in ENDS)
    assert f"90% band is {lower:#.4g} to {upper:#.4g} m³/s" in text(page, "#headline")
    assert f"expected-probability flood is {expected:#.4g} m³/s" in text(page, "#headline")
    most = stored(path, "uncertainty/key")[stored(path, "uncertainty/total_order")[0, :, 0].argmax()].decode()
    assert f"{most} matters most to the 10% AEP flood" in text(page, "#doubt")
    assert "sampling noise (95%) is at most ±" in text(page, "#table-floods .note")
    assert rows(page, "unknowns")[2][:2] == ["catchment.slope", "uniform, min 0.03, max 0.09"]
    assert_allclose([float(cell) for cell in rows(page, "unknowns")[2][2:]], [0.033, 0.06, 0.087], atol=0.002)
    lower, upper = (stored(made("envelope"), f"envelope/uncertainty/peak_{end}")[:, 1] for end in ("lower", "upper"))
    assert f"80% bands from {lower.min():#.4g} to {upper.max():#.4g} m³/s" in text(show("envelope"), "#headline")
    assert "set uncertainty.indices = true" in text(show("conditional"), "#table-unknowns")


def test_a_flood_that_has_not_converged_is_plain_beside_its_band(made, show):
    page = show("unsettled", Options(aep=1e-5))
    assert [row[2].endswith("(not converged)") for row in rows(page, "floods")] == [False, True]
    assert page.each("#table-floods td em") and "Raise simulation.events" in text(page, "#table-floods")
    assert "(not converged)" in text(page, "#headline")
    assert part(drawn(made("unsettled"), "frequency")[0], "unconverged").get_xdata() == [1e-5]


def test_a_factor_says_so_and_a_file_of_sets_is_named_as_text(show, export, tmp_path):
    page = show("sets")
    assert [row[0] for row in rows(page, "unknowns") if "a factor on" in row[1]] == ["storm.depth.daily_mm"]
    assert [row[0] for row in rows(page, "unknowns") if SETS_FILE in row[1]] == [
        "catchment.channel_length_km",
        "loss.retention_log_sd",
    ]
    assert SETS_FILE in page.each("#figure-indices text")
    export("sets", "-o", tmp_path / "a.xlsx")
    cell = list(openpyxl.load_workbook(tmp_path / "a.xlsx")["indices"].rows)[-1][1]
    assert (cell.value, cell.data_type) == (SETS_FILE, "s")


@pytest.mark.parametrize(
    ("name", "start"),
    [("floods", "uncertainty/peak"), ("curve", "uncertainty/curve"), ("envelope", "envelope/uncertainty/peak")],
)
def test_the_bands_columns_follow_the_peak(made, export, name, start, monkeypatch):
    monkeypatch.setattr(tables, "BLOCK_ROWS", 4)
    printed = export("envelope", "--table", name)
    table = table_of(printed)
    headings = list(table[0])
    assert headings[headings.index("peak_m3s") + 1 :][:6] == [*BAND, "peak_lower_m3s"]
    for heading, end in zip(BAND, ENDS, strict=False):
        assert_array_equal(column(table, heading), stored(made("envelope"), f"{start}_{end}").ravel())
    assert set(column(table, "band_confidence")) == {0.8}
    assert "no uncertainty band" not in printed.err


@pytest.mark.parametrize("kind", ["envelope", "conditional", "daily"])
def test_the_floods_are_those_of_show(made, export, module_spate, kind):
    assert export(kind).out == module_spate("show", made(kind), "--csv").stdout


def test_the_tables_of_indices_and_realisations_have_the_files_numbers(made, export):
    for name, heading, dataset in [
        ("indices", "first_order_error", "uncertainty/first_order_error"),
        ("envelope-indices", "total_order", "envelope/uncertainty/total_order"),
        ("realisations", "peak_m3s", "uncertainty/realisation_peak"),
        ("envelope-realisations", "peak_m3s", "envelope/uncertainty/realisation_peak"),
        ("realisation-values", "value", "uncertainty/value"),
    ]:
        table = table_of(export("envelope", "--table", name))
        assert_array_equal(column(table, heading), stored(made("envelope"), dataset).ravel(), name)
    assert (table[4]["realisation"], table[4]["parameter"]) == ("1", "storm.depth.factor")


def test_daily_means_say_so(made, export):
    for name in ("indices", "realisations"):
        assert table_of(export("daily", "--table", name))[0]["flow_kind"] == "daily mean"
    assert "flow_kind" not in table_of(export("daily", "--table", "realisation-values"))[0]
    assert "daily mean" in " ".join(texts(drawn(made("daily"), "indices")[0]))


def test_a_result_without_a_band_says_so_everywhere(show, export, tmp_path):
    page, words = show("none"), "has no uncertainty band"
    for place in ("header", "#figure-frequency figcaption"):
        assert words in text(page, place) and "[uncertainty]" in text(page, place)
    assert page.each("#unknowns") == []
    printed = export("none")
    assert words in printed.err
    assert printed.out.startswith("scenario,aep,peak_m3s,peak_lower_m3s,peak_upper_m3s,volume_m3,")
    export("none", "-o", tmp_path / "a.xlsx")
    assert words in dict(openpyxl.load_workbook(tmp_path / "a.xlsx")["provenance"].values)["band"]
