"""Design rainfall from agencies' files and plain tables, and the starter case."""

import math
import os
from pathlib import Path

import pytest

DATA = Path(os.environ.get("SPATE_SHARED_DATA", Path(__file__).resolve().parents[3] / "shared/data"))
TABLES = DATA / "rainfall-tables"
needs_shared = pytest.mark.skipif(not TABLES.is_dir(), reason=f"{TABLES} is not there")

CASE = """catchment.area_km2 = 10
storm = { duration_h = 1, depth.file = "rain.csv", pattern.method = "uniform" }
loss = { method = "curve-number", curve_number = 80 }
routing = { method = "scs", shape = "triangular", concentration_h = 2 }
"""
PLAIN = "Depth (mm)\nDuration (h),ARI 2,ARI 100\n1,20,50\n24,60,150\n"


def of_ari(*years):
    return [-math.expm1(-1 / each) for each in years]


def atlas(unit, series, header, hour, last):
    return (
        f"Point precipitation frequency estimates ({unit})\nNOAA Atlas 14 Volume 8 Version 2\n"
        f"Time series type: {series}\n\nPRECIPITATION FREQUENCY ESTIMATES\nby duration for {header}\n"
        f"60-min:, {hour}\n60-day:, {last}\n\n"
        f"PRECIPITATION FREQUENCY ESTIMATES AT UPPER BOUND OF 90% CONFIDENCE INTERVAL\nby duration for {header}\n"
        "60-min:, 98,99\n60-day:, 998,999\n\nDate/time (GMT):  Mon Jun 19 14:23:29 2023\n"
    )


def write(spate, content):
    (spate.folder / "rain.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    (spate.folder / "case.toml").write_text(CASE)


def depth(spate, aep, hours):
    return spate.json("event", "case.toml", "--aep", aep, "--duration-h", hours)["depth_mm"]


RARE = [0.1, 0.05, 0.02, 0.01, 1 / 200, 1 / 500, 1 / 1000, 1 / 2000]
SYDNEY = [*of_ari(1 / 12, 1 / 6, 1 / 4, 1 / 3, 1 / 2), 0.632, 0.5, *of_ari(2), 0.2, *of_ari(5), *RARE]
ATLAS = of_ari(1, 2, 5, 10, 25, 50, 100, 200, 500, 1000)


@needs_shared
@pytest.mark.parametrize(
    "name, aeps, mm, rows",
    [
        ("depths_-33.91_151.191_all_design.csv", SYDNEY, 1, {"1 min": 1 / 60, "3 hour": 3, "24 hour": 24}),
        ("405214_ifds.csv", [0.632, 0.5, 0.2, *RARE], 1, {"1.5 hour": 1.5, "168 hour": 168}),
        ("dantzert_PF_Depth_English_PDS.csv", ATLAS, 25.4, {"5-min": 1 / 12, "24-hr": 24}),
        ("iannacone_PF_Depth_English_PDS.csv", ATLAS, 25.4, {"60-min:": 1, "60-day:": 1440}),
    ],
)
def test_cells_read_back(spate, name, aeps, mm, rows):
    write(spate, (TABLES / name).read_bytes())
    lines = {line.split(",")[0]: line.split(",") for line in (TABLES / name).read_text().splitlines()}
    for label, hours in rows.items():
        expected = [float(cell) * mm for cell in lines[label][-len(aeps) :]]
        assert [depth(spate, aep, hours) for aep in aeps] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    "text, aep, mm",
    [
        (PLAIN, *of_ari(2), 20),
        ("Intensity (mm/h)\nduration_min;1%;50%\n60;50,5;20,5\n1440;6;2,5\n", 0.5, 20.5),
        ("Depth (in) by AEP\nDuration,0.5,0.01\n1 day,3,6\n30 min,0.5,1\n1 h,1,2\n", 0.5, 25.4),
        ("Depth (mm), AEP (%)\nhours,50,0.5\n1,20,50\n24,60,150\n", 0.005, 50),
        ("# Depth (mm)\nDuration 0.5 EY 1 in 200\n1 hour 20 50\n24 hour 60 150\n", 0.005, 50),
        ('Depth (mm) by ARI\nhours,500,"1,000"\n1,20.5,50\n24,60,150\n', *of_ari(1000), 50),
        ("duration_h,ari_2_mm,ari_100_mm\n1,20,50\n24,60,150\n", *of_ari(100), 50),
        (atlas("millimeters", "Annual maximum", "AEP:, '1/2,'1/100", "20,50", "300,600"), 0.5, 20),
        (atlas("inches/hour", "Partial duration", "ARI (years):, 2,100", "1,2", "0.007,0.012"), *of_ari(2), 25.4),
    ],
)
def test_layouts(spate, text, aep, mm):
    write(spate, text)
    assert depth(spate, aep, 1) == pytest.approx(mm, rel=1e-5)


@pytest.mark.parametrize(
    "text",
    [
        "Depth (mm)\nDuration (h),ARI 2,ARI 100,Remarks\n1,20.5,950\n24,600,1500,1987 storm\n",
        "Depth (mm)\nSite,Duration (h),ARI 2,Note,ARI 100\nHill,1,20.5,ok,950\nHill,24,600,,1500\n",
        ",Depth (mm)\n,,ARI 2,,ARI 100\n,1 h,20.5,,950\n,1 day,600,,1500\n",
        "Depth (mm)\n1 in 100.500833,0.5 EY,Duration (h)\n950,20.5,1\n1500,600,24\n",
        "Duration,ARI 2,ARI 100\nmin,mm,mm\n60,20.5,950\n1440,600,1500\n",
        "Duration ARI 2 ARI 100\n(h) (mm/h) (mm/h)\n1 20.5 950\n24 25 62.5\n",
        "Depth (mm)\n,ARI 2,ARI 100\n[h],[mm],[mm]\n1,20.5,950\n24,600,1500\n",
        'Depth (mm)\nDuration (min),ARI 2,ARI 100\n60,20.5,950\n"1,440",600,"1,500"\n',
        "Depth (mm)\nDuration (h);ARI 2;ARI 100\n1;20,5;950\n24;600;1.500\n",
        "# decimal = comma\nDepth (mm)\nDuration (h);ARI 2,000;ARI 100\n1,000;20,500;950\n24;600;1.500\n",
    ],
)
def test_ways_of_saving_give_the_clean_result(spate, text):
    write(spate, text)
    cells = [depth(spate, aep, hours) for hours in (1, 24) for aep in of_ari(2, 100)]
    assert cells == pytest.approx([20.5, 950, 600, 1500], rel=1e-5)


ANNUAL = [0.5, 0.01]
HIRDS_BLOCK = "{} :: {}\nARI,AEP,10m,1h,24h\n1.58,0.633,{}\n2,0.500,{}\n100,0.010,{}\n"
HIRDS = (
    "HIRDS V4 Depth-Duration-Frequency Results\nSitename: Ft Hill\nLatitude: -43.4\nDDF Model,Parameters:, c,d,e\n"
    ",Values:, -0.01,0.59,0.008\n,Example:,Duration (hrs),ARI (yrs),x,y,Rainfall Depth (mm)\n,,24,100,3.18,4.6,150\n\n"
    + HIRDS_BLOCK.format("Rainfall depths (mm)", "Historical Data", "7,18,55", "8,20,60", "20,50,150")
    + HIRDS_BLOCK.format("Depth standard error (mm)", "Historical Data", "0.5,1,2", "0.6,1,3", "2,5,9")
    + HIRDS_BLOCK.format("Rainfall depths (mm)", "RCP2.6 for the period 2031-2050", "8,19,58", "9,22,64", "22,54,160")
)
FEH = (
    'VERSION, "FEH Web Service (2.0)",Version,1.0.0,exported at,12:34:56,GMT,Thu,01-Jan-99\nParameters\n'
    "Rainfall model=,FEH22\nCalculation location=,Point,GB,123456,234567\nFixed duration=,no\nAnnual maximum=,yes\n"
    "Duration hours,Duration days,2 year rainfall (mm),100 year rainfall (mm)\n0.25,0.01,9,25\n1,0.042,20,50\n"
    "24,1,60,150\n"
)
CANADA = """     Environment and Climate Change Canada
   Environnement et Changement climatique Canada
 Short Duration Rainfall Intensity-Duration-Frequency Data
 ALDER BROOK      PE    1234567
 Latitude:  46 17'N    Longitude: 63 7'W     Elevation/Altitude: 48    m
Table 1 : Annual Maximum (mm)/Maximum annuel (mm)
     Year  5 min    1 h   24 h
    Année
     1967    7.1   32.0  100.8
     1968  -99.9   18.0   72.6
     Mean    7.1   25.0   86.7
****************
Table 2a : Return Period Rainfall Amounts (mm)
           Quantité de pluie (mm) par période de retour
****************
 Duration/Durée        2       10      100   #Years
                  yr/ans   yr/ans   yr/ans   Années
          5 min    -99.9    -99.9    -99.9        1
          1 h       20.0     32.0     50.0       31
         24 h       60.0     95.0    150.0       32
****************
Table 2b :
 Return Period Rainfall Rates (mm/h) - 95% Confidence limits
 Duration/Durée        2       10      100   #Years
          1 h       20.0     32.0     50.0       31
                +/-  2.1 +/-  4.9 +/-  9.1       31
Table 3 : Interpolation Equation
      Mean of RR/Moyenne de RR   24.1   39.1   58.0
""".replace("\n", "\r\n")
KOSTRA = (
    "Niederschlagshöhen hN [mm] und Regenspenden rN [l/(s·ha)]\nDauerstufe D;2 a;;;100 a\n;hN;rN;UC;hN;rN;UC\n"
    "60 min;20,0;55,6;12;50,0;138,9;21\n24 h;60,0;6,9;14;150,0;17,4;19\n"
)
LONG = "site,duration_min,aep,{}\n7,60,0.5,{}\n7,60,0.01,{}\n7,1440,0.01,{}\n7,1440,0.5,{}\n"
WIDE = "Duration (h),{},{}\n1,{},{}\n24,{},{}\n"
FORMS = {
    "tenths": "Rainfall depth (0.1 mm)\n" + WIDE.format("ARI 2", "ARI 100", 200, 500, 600, 1500),
    "tenths in headings": WIDE.format("ARI 2 (0.1 mm)", "ARI 100 [1/10 mm]", 200, 500, 600, 1500),
    "tenths in a row": WIDE.format("ARI 2", "ARI 100\nh,0.1 mm,0.1 mm", 200, 500, 600, 1500),
    "tenths in a footer": WIDE.format("ARI 2", "ARI 100", 200, 500, 600, 1500) + "\nDepths in tenths of a mm\n",
    "remarks in headings": PLAIN.replace("ARI 2,ARI 100", "ARI 2 (GEV),ARI 100 (very rare)"),
    "a footer on converting": PLAIN + "Multiply by 0.03937 for inches\n",
    "a footer on other things": PLAIN + "Losses (mm/h) are not deducted\nRain in inches is on the next sheet\n",
    "a note on rounding": "# Depths rounded to 0.1 mm\n" + PLAIN + "Source,,BoM,2016,by hand\n",
    "a title of other words": PLAIN.replace("Depth", "Flood study"),
    "cm": "Depth (cm), elevation (m)\n" + WIDE.format("ARI 2", "ARI 100", 2, 5, 6, 15),
    "per day": "Intensity (mm/day)\n" + WIDE.format("ARI 2", "ARI 100", 480, 1200, 60, 150),
    "l/s/ha": WIDE.format("ARI 2 l/s/ha", "ARI 100 l/s/ha", 55.5556, 138.889, 6.94444, 17.3611),
    "a column of units": "Duration,Unit,ARI 2,ARI 100\n1 h,mm,20,50\n1 d,cm,6,15\n",
    "a comment for a header": "# Depth (mm)\n# hours,ARI 2,ARI 100\n1,20,50\n24,60,150\n",
    "summaries": PLAIN.replace("100\n", "100,Mean\n").replace("50\n", "50,35\n") + "Total,80,200\nSource: us,2016\n",
    "rarities down": "Depth (mm)\nARI (years),60 min,1 day\n100,50,150\n2,20,60\n",
    "ARI beside its AEP": "Depth (mm)\nARI,AEP (%),1h,24h\n2,39.3,20,60\n100,1.0,50,150\n",
    "partial series": "# partial series\n" + WIDE.format("2-year (mm)", "100-year (mm)", 20, 50, 60, 150),
    "FEH over a threshold": FEH.replace("=,yes", "=,no"),
    "KOSTRA": KOSTRA,
    "KOSTRA in one row": "D [min];hN T=2a;rN T=2a;hN T=100a;rN T=100a\n60;20;55,6;50;138,9\n1440;60;6,9;150;17,4\n",
    "KOSTRA from R": "D_min,D_hour,D_day,HN_002A,HN_100A\n60,1,NA,20,50\n1440,24,1,60,150\n",
}
ANNUAL_FORMS = {
    "HIRDS": HIRDS,
    "HIRDS intensities": HIRDS_BLOCK.format(
        "Rainfall intensities (mm/hr)", "Historical Data", "42,18,2.3", "48,20,2.5", "120,50,6.25"
    ),
    "FEH": FEH,
    "FEH without its titles": FEH[FEH.index("Duration hours") :],
    "Canada": CANADA.encode("cp1252"),
    "a number before the unit": WIDE.format("aep_0.5_mm", "aep_0.01_mm", 20, 50, 60, 150),
    "AEPs in inches": WIDE.format("AEP 0.5 (in)", "AEP 0.01 (in)", *(mm / 25.4 for mm in (20, 50, 60, 150))),
    "one in": WIDE.format("1 in 2 mm", "1 in 100 mm", 20, 50, 60, 150),
    "annual maxima": "# annual maxima\n" + WIDE.format("2-year (mm)", "100-year (mm)", 20, 50, 60, 150),
    "bare years": "# annual maxima\nDepth (mm)\n" + WIDE.format(2, 100, 20, 50, 60, 150),
    "labels down": "Depth (mm)\n,1 hour,24 hour\n50%,20,60\n1 in 100,50,150\n",
    "long": LONG.format("depth_mm", 20, 50, 150, 60),
    "long with units": LONG.format("value,unit", "20,mm", "50,mm/h", "15,cm", "600,0.1 mm"),
}


@pytest.mark.parametrize("form", [*FORMS, *ANNUAL_FORMS])
def test_every_form_gives_the_same_depths(spate, form):
    write(spate, (FORMS | ANNUAL_FORMS)[form])
    frequent, rare = of_ari(2, 100) if form in FORMS else ANNUAL
    cells = [depth(spate, frequent, 1), depth(spate, rare, 1), depth(spate, rare, 24)]
    assert cells == pytest.approx([20, 50, 150], rel=1e-5)


def test_every_command_says_what_was_read(spate):
    write(spate, HIRDS)
    for command in [("check", "case.toml"), ("event", "case.toml", "--aep", 0.01), ("init", "--rainfall", "rain.csv")]:
        target = ("-o", "new.toml", "--force") if command[0] == "init" else ()
        (read,) = spate.json(*command, *target)["read"]
        assert (read["unit"], read["unit_source"], read["rows_used"]) == ("mm", "line 9", 3)
        assert read["rows_left_out"] == [{"reason": "other tables", "rows": 10, "first_line": 14}]
        assert "the historical rain of 3 durations" in spate(*command, *target).stdout
    assert "return periods of annual maxima" in spate("run", "case.toml", sets=["simulation.events=2000"]).stderr


def test_a_long_table_has_a_limit_to_its_rarities(spate):
    write(spate, "duration_h,ari,depth_mm\n" + "".join(f"1,{n},{n}\n" for n in range(1001, 0, -1)))
    assert "1000 rarities" in spate("check", "case.toml", status=2).stderr


def test_thousands_that_only_the_decimal_line_settles(spate):
    text = "Depth (mm)\nDuration (h);ARI 2;ARI 1.000\n1;1.200;1.500\n24;2.400;3.000\n"
    for unclear in (text, text.replace("ARI 1.000", "ARI 1000")):
        write(spate, unclear)
        assert '"# decimal = comma"' in spate("check", "case.toml", status=2).stderr
    write(spate, "# decimal = comma\n" + text)
    assert depth(spate, *of_ari(1000), 1) == pytest.approx(1500, rel=1e-5)
    assert spate.json("init", "-o", "c.toml", "--rainfall", "rain.csv")["duration_h"][-1] == 24
    write(spate, "# decimal = point\n" + text)
    assert "falls with rarity" in spate("check", "case.toml", status=2).stderr


BUREAU = (
    "Copyright Commonwealth of Australia 2016 Bureau of Meteorology\r\n\r\nIFD Design Rainfall Depth (mm)\r\n"
    'Duration,Duration in min,50%,"1 in 2,000"\r\n1 hour,60,18.0,45.5\r\n12 hour,720,55.1,99.7\r\n'
)


@pytest.mark.parametrize("text", [BUREAU, BUREAU[:-2], BUREAU.replace("18.0", "18").replace("99.7\r\n", "99")])
def test_a_bureau_table_of_fewer_durations_loads(spate, text):
    write(spate, text)
    assert depth(spate, 1 / 2000, 1) == pytest.approx(45.5, rel=1e-5)
    assert "ends at 12 h" in spate("check", "case.toml").stderr


def test_a_bureau_table_cut_within_a_row_is_refused(spate):
    for end in range(BUREAU.index("12 hour") + 1, len(BUREAU) - 2):
        write(spate, BUREAU[:end])
        assert "cut short" in spate("check", "case.toml", status=2).stderr, BUREAU[:end]


def test_intensities_become_depths(spate):
    write(
        spate, "IFD Design Rainfall Intensity (mm/h)\nDuration,Duration in min,50%,1%\n1 hour,60,9,20\n6 hour,360,3,7\n"
    )
    assert depth(spate, 0.01, 6) == pytest.approx(42, rel=1e-5)


@pytest.mark.parametrize(
    "text, cause",
    [
        (PLAIN.replace("ARI ", ""), "not clearly an ARI or an AEP"),
        (PLAIN.replace("Depth (mm)\n", ""), "unit of the rain"),
        (PLAIN.replace("Depth", "Intensity"), "unit of the rain"),
        (PLAIN.replace(" (h)", ""), "with its unit"),
        (PLAIN.replace("ARI 100", "0.5EY"), "same rarity"),
        (PLAIN.replace(",20,", ",,"), "hole"),
        (PLAIN.replace("24,", "1,"), "second time"),
        (PLAIN[:-5], "cut short"),
        (PLAIN[:-2], "falls with rarity"),
        (PLAIN + "2,x,y\n" * 500, "stopped here"),
        (atlas("inches", "Partial duration", "ARI:, 2,100", "1,2", "9,18").split("60-day")[0], "cut short"),
        (PLAIN.replace("100\n", "100,Remarks\n").replace("150", "150,5"), "may have slipped"),
        (PLAIN.replace("100\n", "100,PMP\n").replace("50\n", "50,900\n"), "not clearly an ARI or an AEP"),
        (PLAIN.replace("100\n", "100,Unit\n").replace("50\n", "50,inches\n"), "but line 1 says mm"),
        (PLAIN.replace("100\n", "100\nh,in,in\n"), ':3: column 2: found "ARI 2 (in)" with the row of units'),
        (PLAIN.replace("100\n", "100\nh,mm,mm/h\n"), ':3: column 3: found "ARI 100 (mm/h)" with the row of units'),
        (PLAIN.replace("100\n", "100\nh,cm,cm\n"), "but line 1 says mm"),
        (PLAIN.replace("100\n", "100\nmin,mm,mm\n"), "two units"),
        (PLAIN.replace("Depth (mm)", "Intensity").replace("100\n", "100\nh,mm,mm\n"), "unit of the rain"),
        (PLAIN.replace("150", '"61,234"'), "# decimal"),
        (PLAIN.replace("24,", '"1,500",'), "# decimal"),
        ("# decimal = comma\n" + PLAIN.replace("150", "150.5"), "names the other mark"),
        ("hour,I,II\n0.0,0.000,0.000\n12,0.684,0.663\n24,1,1\n", "[storm.pattern]"),
        ("Depth (mm) by ARI\nDuration (h),2,100\n,10,25\n1,20,50\n24,60,150\n", "expected a duration"),
        (atlas("inches", "Partial duration", "ARI:, 2,100\nfive:, 0.4,0.8", "1,2", "9,18"), "expected a duration"),
        ("Depth (mm) by ARI\n,2,100\nfive,10,25\n1 h,20,50\n24 h,60,150\n", "expected a duration"),
        *((PLAIN.replace("(mm)", unit), "seems to give a unit") for unit in ["(mm x 10)", "(mm/10)", "(points)"]),
        (PLAIN.replace("ARI 100", "ARI 100 (furlongs)"), "seems to give a unit"),
        (PLAIN + "All values are multiplied by 10\n", "seems to give a unit"),
        (PLAIN + "Depths are in inches\n", "but line 1 says mm"),
        (PLAIN.replace("24,", "Intensity (mm/h)\n24,"), "but line 1 says mm"),
        (PLAIN.replace("24,", "24 h (in),"), "but the rain is in mm"),
        (PLAIN.replace("100\n", "100\nh,zoll,zoll\n"), "seems to give a unit"),
        (PLAIN.replace("Depth (mm)\n", "") + "Divide by 25.4 for inches\n", "no unit for it"),
        (PLAIN.replace("ARI 2,ARI 100", "ARI 3mo,ARI 6mo"), "not clearly an ARI or an AEP"),
        (PLAIN.replace("(mm)", "(m3/s)"), "seems to give a unit"),
        (PLAIN.replace("ARI 2", "ARI 6 months"), "not clearly an ARI or an AEP"),
        (PLAIN.replace("ARI 2,ARI 100", "2-year,100-year"), '"# annual maxima"'),
        (PLAIN.replace("Duration (h)", "Dauerstufe D"), "with its unit"),
        (PLAIN.replace("Depth", "Depth standard error"), "standard errors"),
        (PLAIN.replace("150", "-99.9"), "hole at 24 h"),
        (PLAIN + "Duration (h),ARI 5,ARI 50\n48,70,160\n", "second table"),
        ("Depth (mm)\nARI/Duration (h),1,24\n2,20,60\n100,50,150\n", "down or across"),
        ("Depth (mm)\nARI,AEP,1h\n2,0.5,20\n100,0.02,50\n", "but the row is for an ARI"),
        (LONG.format("depth_mm", 20, 50, 150, 60).replace("0.5", "", 1), ":2: column 3"),
        (FEH.replace("24,1,", "24,2,"), "but the row is for 24 h"),
        (LONG.format("depth_mm", 20, 50, 150, 60).replace("7,60,0.01,50\n", ""), "hole at 1 h"),
        (LONG.format("depth_mm,upper_mm", "20,22", "50,55", "150,160", "60,66"), "could both be the rain"),
        (HIRDS.replace("depths (mm) :: Historical Data", "depths (mm) :: RCP8.5"), "Historical Data"),
        (CANADA.split("Table 2a")[0], "lacks its Table 2a"),
        (CANADA.split("         24 h")[0], "cut short"),
        ("INDEX_RC;HN_001A;HN_002A;HN_100A\n133101;20,1;35,6;52,3\n", "every grid cell"),
        ("<!DOCTYPE html>\n<html></html>\n", "web page"),
        ("Results - ARR Data Hub\n[STARTTXT]\n", "data_hub"),
        ("EventID, Duration, TimeStep, Region, AEP, Increments\n1,10,5,East,rare,60,40\n", "[storm.pattern]"),
    ],
)
def test_errors_name_the_cause(spate, text, cause):
    write(spate, text)
    error = spate("check", "case.toml", status=2).stderr
    assert cause in error
    assert len(error.splitlines()) < 25


def test_rain_past_the_table(spate):
    write(spate, PLAIN)
    assert "AEP 0.001 " in spate("event", "case.toml", "--aep", 0.001).stderr
    sets = ["simulation.events=20000", "simulation.aep=[0.1, 0.002, 0.001]"]
    assert "AEP 0.002, 0.001 rest on rain extrapolated" in spate("run", "case.toml", sets=sets).stderr
    assert "outside the 1 to 24 h" in spate("check", "case.toml", sets=["storm.duration_h=30"], status=2).stderr


def test_the_starter_case_runs_and_is_not_overwritten(spate):
    assert "routing" in spate.json("init")["placeholders"]
    before = spate.files()
    assert "--force" in spate("init", "--area-km2", 5, status=2).stderr
    assert spate.files() == before
    spate("run", "case.toml", sets=["simulation.events=2000"])
    spate("init", "--area-km2", 5, "--force")
    assert "area_km2 = 5\n" in (spate.folder / "case.toml").read_text()


def test_the_starter_case_finds_its_table(spate):
    (spate.folder / 'a "b".csv').write_text(PLAIN)
    (spate.folder / "study").mkdir()
    made = spate.json("init", "-o", "study/c.toml", "--rainfall", 'a "b".csv')
    assert made["duration_h"] == [1, 2, 3, 6, 12, 24]
    spate("check", "study/c.toml")


def test_the_starter_case_runs_with_its_suggestions_taken_up(spate):
    spate("init", "-o", "c.toml")
    case = spate.folder / "c.toml"
    plain = spate.json("event", "c.toml", "--aep", 0.01, "--duration-h", 24)["depth_mm"]
    case.write_text(
        case.read_text().replace("# areal_reduction", "areal_reduction").replace("# warming_c", "warming_c")
    )
    adjusted = spate.json("event", "c.toml", "--aep", 0.01, "--duration-h", 24)["depth_mm"]
    assert adjusted == pytest.approx(plain * 0.95 * 1.08**2, rel=1e-4)


@needs_shared
def test_the_starter_case_takes_a_data_hub_file(spate):
    rainfall, hub = TABLES / "depths_-33.91_151.191_all_design.csv", TABLES / "ARR_Web_data_test_catchment.txt"
    spate("init", "-o", "c.toml", "--rainfall", rainfall, "--data-hub", hub, "--area-km2", 25)
    assert 0.9 * 291 < spate.json("event", "c.toml", "--aep", 0.01, "--duration-h", 24)["depth_mm"] < 291


def test_rarities_that_differ_by_rounding_leave_no_hole(spate):
    write(spate, "Duration (h),ARI (years),Depth (mm)\n1,2,20\n1,100,50\n24,2.000001,60\n24,99.99999,150\n")
    assert depth(spate, *of_ari(100), 24) == pytest.approx(150, rel=1e-4)
