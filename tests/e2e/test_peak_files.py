"""Files of annual peaks in the forms that agencies and spreadsheets give them. All are made up."""

import os
import threading

import pytest
from test_fit import ONE, PEAKS, by_year, write, yearly
from test_observed import CFS, OBSERVED

YEARS = range(1990, 2010)
RECORD = dict(zip(YEARS, PEAKS, strict=True))
MEAN = sum(PEAKS) / len(PEAKS)


def fit(spate, lines, *words):
    return spate.json("fit", write(spate, *lines), *ONE, *words)


def refusal(spate, lines, *words):
    return spate("fit", write(spate, *lines), *ONE, *words, status=2).stderr


def table(header, form):
    """`form` may use the row's number `i`, its year `y`, the year before it `x`, and its peak `q`."""
    return [header, *(form.format(i=i, y=y, x=y - 1, q=q) for i, (y, q) in enumerate(RECORD.items(), 1))]


def peaks_of(answer):
    return sorted(point["peak"] for point in answer["plotting_positions"])


def said(answer):
    return "\n".join(answer["warnings"])


def observed(spate, lines, *sets, status=0):
    write(spate, *lines)
    case = spate.case("wisla", OBSERVED)
    if status:
        return spate("check", case, sets=sets, status=status).stderr
    return spate.json("check", case, sets=sets)["observed"]


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Year,Water year,Peak", "{x},{y},{q}"),
        ("Calendar year,WY,Peak", "{x},{y},{q}"),
        ("Date,Hydrological year,Q", "{x}-11-05,{y},{q}"),
        ("Rank,Year of peak,Return period (years),Flow", "{i},{y},2.5,{q}"),
        ("Flood no,Year,Peak", "{i},{y},{q}"),
        ("Year,Min flow,Mean flow,Max flow", "{y},1.5,7.5,{q}"),
        ("Year,Peak (inst.),Gauge", "{y},{q},weir {i}"),
        ("Year,Peak flow (15 min)", "{y},{q}"),
        ("Year,Qmin,Qmax", "{y},1.5,{q}"),
        ("Year,Peak stage (m),Peak (m),Discharge", "{y},1.5,2.5,{q}"),
        ("Year,Max level,Flow (m3/s)", "{y},1.5,{q}"),
        ("Year,Peak,Remarks", "{y},{q},checked"),
    ],
)
def test_the_peaks_and_their_years_are_found_among_other_columns(spate, header, form):
    answer = fit(spate, table(header, form))
    assert (by_year(answer), answer["warnings"]) == (RECORD, [])


@pytest.mark.parametrize("header", [",x", "n,x", "No,Value"])
def test_a_count_of_the_rows_is_neither_peaks_nor_years(spate, header):
    answer = fit(spate, table(header, "{i},{q}"))
    assert (peaks_of(answer), set(by_year(answer))) == (sorted(PEAKS), {None})


@pytest.mark.parametrize("header", ["Year,Rank", "Year,Cumulative flow", "Year,Min flow"])
def test_a_lone_column_of_something_else_is_refused(spate, header):
    assert "--column" in refusal(spate, table(header, "{y},{q}"))


def test_a_cause_does_not_split_the_peaks(spate):
    rows = [f"{row},{('rain', 'ice jam')[i % 2]}" for i, row in enumerate(yearly())]
    assert by_year(fit(spate, ["year,value,cause", *rows])) == RECORD


@pytest.mark.parametrize(("header", "form"), [("year", "{y:02}"), ("WY", "{x:02}/{y:02}"), ("date", "15/03/{y:02}")])
@pytest.mark.parametrize("first", [1950, 1990])
def test_years_of_two_digits(spate, header, form, first):
    years = range(first, first + 20)
    rows = [f"{form.format(x=(y - 1) % 100, y=y % 100)},{q}" for y, q in zip(years, PEAKS, strict=True)]
    assert by_year(fit(spate, [f"{header},peak", *rows], "--date-order", "dmy")) == dict(zip(years, PEAKS, strict=True))


def test_years_that_count_from_one_have_no_century(spate):
    assert sorted(by_year(fit(spate, table("year,peak", "{i},{q}")))) == list(range(1, 21))


def test_months_part_two_peaks_of_one_calendar_year(spate):
    answer = fit(spate, [*table("year,month,day,peak", "{y},3,5,{q}"), "2009,12,1,500"])
    assert by_year(answer) == RECORD | {2010: 500}


@pytest.mark.parametrize(
    "lines",
    [
        ["year,peak", *yearly(), f"Total,{sum(PEAKS)}", f"Mean,{MEAN}"],
        ["year,peak", *yearly(), f",{sum(PEAKS)}"],
        ["year,peak", *yearly(), f",{MEAN:.1f}"],
        [*table("No,Q", "{i},{q}"), f",{MEAN:.1f}", f",{sum(PEAKS)}"],
        [*PEAKS, sum(PEAKS)],
        [*PEAKS, sum(PEAKS), MEAN],
    ],
)
def test_totals_and_means_are_left_out(spate, lines):
    answer = fit(spate, lines)
    assert peaks_of(answer) == sorted(PEAKS)
    assert "left out" in said(answer)


def test_any_other_row_without_its_year_is_refused(spate):
    assert "peaks.csv:22: found 431 with no year" in refusal(spate, ["year,peak", *yearly(), ",431"])


@pytest.mark.parametrize("codes", [[99999.999], [9999, 9999], [999999, 9999.99]])
def test_nines_that_cannot_be_a_flow_are_missing(spate, codes):
    answer = fit(spate, ["year,peak", *yearly([*PEAKS, *codes])])
    assert by_year(answer) == RECORD
    assert [row["year"] for row in answer["left_out"]] == list(range(2010, 2010 + len(codes)))
    assert "code for a missing value" in said(answer)


def test_nines_that_may_be_a_flow_are_kept(spate):
    answer = fit(spate, ["year,peak", *yearly([*PEAKS, 99, 99, 999])])
    assert answer["n"] == 23
    assert "kept 999, but check it" in said(answer)


@pytest.mark.parametrize(
    ("heading", "usual", "flag", "code"),
    [
        ("Flag", "", "Historic", "7"),
        ("Type", "systematic", "historical flood", "7"),
        ("Remarks", "", "REJECTED", "rejected"),
        ("Quality", "good", "do not use", "rejected"),
        ("Rejected", "FALSE", "TRUE", "rejected"),
        ("is_historic", "0", "1", "7"),
        ("Valid", "yes", "no", "rejected"),
    ],
)
def test_a_flag_in_any_table_leaves_a_peak_out(spate, heading, usual, flag, code):
    lines = [*table(f"year,value,{heading}", "{y},{q}," + usual), f"2010,900,{flag}"]
    assert by_year(fit(spate, lines, "--column", "value")) == RECORD
    assert by_year(fit(spate, lines, "--column", "value", "--keep-code", code))[2010] == 900


@pytest.mark.parametrize("flag", ["H", "not historic"])
def test_a_flag_in_doubt_is_named(spate, flag):
    answer = fit(spate, [*table("year,peak,flag", "{y},{q},"), f"2010,900,{flag}"])
    assert f'kept 1 peak (2010) with code "{flag}"' in said(answer)


def water_data():
    header = "id,monitoring_location_id,parameter_code,unit_of_measure,value,time,water_year,year,qualifier,peak_since"
    qualifiers = {1990: "\"['ESTIMATED', 'REGULATED']\"", 1991: "['NEWWORD']"}
    lines = [header, "7f,USGS-01000001,00060,ft^3/s,9000,1889-01-01,1889,1889,\"['HISTORIC', 'MONTHUNKNOWN']\",1850"]
    for y, q in RECORD.items():
        lines.append(f"{y}a,USGS-01000001,00065,ft,4.5,{y - 1}-11-05,{y},{y - 1},['GHNOTASSCPKQ'],")
        lines.append(f"{y}b,USGS-01000001,00060,ft^3/s,{q},{y - 1}-11-05,{y},{y - 1},{qualifiers.get(y, '')},")
    return lines


def test_usgs_water_data(spate):
    answer = fit(spate, water_data())
    assert (by_year(answer), answer["unit"], answer["station"]) == (RECORD, "cfs", "USGS-01000001")
    assert 'kept 1 peak (1991) with code "NEWWORD", not a known code' in said(answer)
    (read,) = answer["read"]
    assert (read["rows_used"], [each["rows"] for each in read["rows_left_out"]]) == (20, [20, 1])
    for kept, excluded in [("7", "6"), ("HISTORIC", "REGULATED")]:
        changed = by_year(fit(spate, water_data(), "--keep-code", kept, "--exclude-code", excluded))
        assert (changed[1889], 1990 in changed) == (9000, False)
    assert observed(spate, water_data())["peak_m3s"] == pytest.approx([q * CFS for q in PEAKS])


@pytest.mark.parametrize("no_date", ["NA", ""])
def test_a_peak_of_dataretrieval_may_lack_its_date(spate, no_date):
    lines = table('"","site_no","peak_dt","peak_va","peak_cd","gage_ht"', '"{i}","01000001",{x}-11-05,{q},NA,5.1')
    lines.append(f'"21","01000001",{no_date},700,"Bd",NA')
    answer = fit(spate, lines)
    assert by_year(answer) == RECORD | {None: 700}
    assert "kept 1 peak (line 22) without a year" in said(answer)
    assert observed(spate, lines)["year"] == [*YEARS, None]
    assert "1990 to 2009" in spate("check", spate.case("wisla", OBSERVED)).stdout


def winfap(*values, rejected=(), form="05 Feb {}"):
    lines = ["[STATION NUMBER]", "099901", "[END]", "[AM Details]", "Year Type,Water Year,Oct", "[End]"]
    rows = [f"{form.format(y + 1)}, {q:9.3f},     .970" for y, q in RECORD.items()]
    return [*lines, "[AM Rejected]", *rejected, "[END]", "[AM Values]", *rows, *values, "[END]"]


@pytest.mark.parametrize("form", ["05 Feb {}", "{}-02-05 13:15:00Z"])
def test_winfap(spate, form):
    lines = winfap("05 Feb 2011, -9999.000", rejected=["1990,1990", "1995,1997"], form=form)
    answer = fit(spate, lines, "--station", 99901)
    assert by_year(answer) == {y: q for y, q in RECORD.items() if y not in (1990, 1995, 1996, 1997)}
    assert (answer["unit"], answer["station"], answer["left_out"][-1]["year"]) == ("m3/s", "099901", 2010)
    assert by_year(fit(spate, lines, "--keep-code", "rejected")) == RECORD


@pytest.mark.parametrize(
    ("values", "years"),
    [
        (["01 Oct 2011, 50", "03 Mar 2012, 60"], {2010: 50, 2011: 60}),
        (["01 Oct 2010, 50", "03 Mar 2012, 60"], {2010: 50, 2011: 60}),
        (["2011-10-01 08:45:00Z, 50"], {2010: 50}),
        (["2011-10-01 09:00:00Z, 50"], {2011: 50}),
    ],
)
def test_winfaps_year_starts_at_nine_on_the_first_of_october(spate, values, years):
    assert by_year(fit(spate, winfap(*values))) == RECORD | years


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (winfap()[:-1], "breaks off"),
        (winfap("30 Feb 2011, 50"), 'peaks.csv:30: found "30 Feb 2011, 50"'),
        (winfap(rejected=["1995"]), "peaks.csv:8: found"),
    ],
)
def test_bad_winfap(spate, lines, message):
    assert message in refusal(spate, lines)


def test_hydat_by_tidyhydat(spate):
    lines = ["STATION_NUMBER,Datetime,Date,station_tz,Parameter,Value,PEAK_CODE,PRECISION_CODE,Symbol"]
    for y, q in RECORD.items():
        for name, value, code in [("Flow", q, "MAX"), ("Flow", 1.5, "MIN"), ("Water Level", 2.5, "MAX")]:
            symbol = "Ice Conditions" if y == 1990 else "NA"
            lines.append(f"09ZZ001,NA,{y}-03-05,America/Vancouver,{name},{value},{code},NA,{symbol}")
    answer = fit(spate, lines)
    assert by_year(answer) == RECORD
    assert "kept 1 peak (1990) with code ice" in said(answer)


def test_hydat_from_the_wateroffice(spate):
    title = "Annual Maximum and Minimum Instantaneous {} (PARAM = {})".format
    lines = [f"\ufeff\ufeff{title('Discharge (m3/s)', 1)} and {title('Water Level (m)', 2)}"]
    header = " ID,PARAM,Year,TIMEZONE,HH:MM,MM--DD,MAX,SYM,HH:MM,MM--DD,MIN,SYM"
    lines += table(header, "09ZZ001,1,{y},PST,,03--05,{q},,,01--09,1.5,B")
    lines += ["09ZZ001,1,2010,PST,13:00,03--05,300,E,,,,", "09ZZ001,2,2010,PST,13:00,03--05,2.5,,,,,"]
    answer = fit(spate, lines)
    assert (by_year(answer), answer["unit"]) == (RECORD | {2010: 300}, "m3/s")
    assert answer["warnings"] == ["peaks.csv: kept 1 peak (2010) with code 2, an estimate"]


@pytest.mark.parametrize(
    "lines",
    [
        table("STATION_NUMBER,Parameter,Year,Sum_stat,Value", "09ZZ001,Flow,{y},MAX,{q}\n09ZZ001,Flow,{y},MEAN,9"),
        [
            "Annual Maximum and Minimum Daily Discharge (m3/s) (PARAM = 1) and Daily Water Level (m) (PARAM = 2)",
            *table("id,param,year,max,sym,min,sym", "09ZZ001,1,{y},{q},,1.5,\n09ZZ001,2,{y},2.5,,1.5,"),
        ],
    ],
)
def test_hydat_daily_means_are_told_from_peaks(spate, lines):
    answer = fit(spate, lines)
    assert by_year(answer) == RECORD
    assert "are daily means" in said(answer)


def test_a_station_that_is_not_there_is_named_beside_those_that_are(spate):
    lines = table("site,year,peak", "A,{y},{q}")
    assert 'found no station "C"; the file has "A"' in refusal(spate, lines, "--station", "C")


def test_a_bad_flood_is_kept_and_bad_data_are_not(spate):
    lines = [*table("year,peak,remarks", "{y},{q},"), "2010,900,bad flood", "2011,5,bad data"]
    assert by_year(fit(spate, lines)) == RECORD | {2010: 900}


def test_a_historical_series_has_no_historic_peaks(spate):
    lines = table("year,peak,scenario", "{y},{q},historical")
    assert fit(spate, lines)["warnings"] == []
    lines += table("", "{y},{q}0,future")[1:]
    assert by_year(fit(spate, lines, "--where", "scenario=historical")) == RECORD
    assert "Line 2 is left out: code rejected" in refusal(spate, table("year,peak,valid", "{y},{q},no"))


def test_where_picks_rows(spate):
    lines = [*table("year,peak,model", "{y},{q},old"), *table("", "{y},{q}0,new")[1:]]
    assert by_year(fit(spate, lines, "--where", "model=old")) == RECORD
    assert observed(spate, lines, 'observed.where=["model=old"]', "observed.unit=m3/s")["peak_m3s"] == PEAKS
    assert "observed.where" in observed(spate, lines, 'observed.where=["run=1"]', status=2)


@pytest.mark.parametrize(("unit", "m3s"), [("ML/d", 1 / 86.4), ("kcfs", 1000 * CFS), ("l/s", 0.001)])
def test_units(spate, unit, m3s):
    named, bare = table(f"year,Peak ({unit})", "{y},{q}"), table("year,peak", "{y},{q}")
    for answer in (fit(spate, named), fit(spate, bare, "--flow-unit", unit)):
        assert (answer["unit"], by_year(answer)) == (unit, RECORD)
    for series in (observed(spate, named), observed(spate, bare, f"observed.unit={unit}")):
        assert series["peak_m3s"] == pytest.approx([q * m3s for q in PEAKS])
    assert f"the file says that its peaks are in {unit}" in refusal(spate, named, "--flow-unit", "cfs")


def test_an_unknown_unit_stops_only_a_case(spate):
    lines = table("year,Peak (acre-ft/d)", "{y},{q}")
    answer = fit(spate, lines)
    assert (answer["unit"], by_year(answer)) == (None, RECORD)
    assert "--flow-unit" in said(answer)
    assert "observed.unit" in observed(spate, lines, status=2)
    assert observed(spate, lines, "observed.unit=m3/s")["peak_m3s"] == PEAKS


@pytest.mark.parametrize("heading", ["rain_mm", "Stage"])
def test_other_maxima_are_fitted_but_are_no_floods(spate, heading):
    lines = table(f"year,{heading}", "{y},{q}")
    answer = fit(spate, lines, "--column", 2)
    assert (by_year(answer), answer["warnings"]) == (RECORD, [])
    assert "which is no flow" in observed(spate, lines, status=2)


def test_peaks_without_a_unit_that_just_pass_the_world_record_get_a_warning(spate):
    write(spate, *table("year,peak", "{y},{q}0"))
    assert "They are taken as m³/s" in spate("check", spate.case("wisla", OBSERVED)).stderr


@pytest.mark.parametrize(("form", "message"), [("{y},{q}00", "too large"), ("{y},0.000{q}", "too small")])
def test_a_case_assumes_m3s_only_where_that_is_plausible(spate, form, message):
    assert f"{message} to assume m³/s" in observed(spate, table("year,peak", form), status=2)
    assert len(observed(spate, table("year,peak", form), "observed.unit=m3/s")["peak_m3s"]) == 20


def test_fit_says_what_it_read(spate):
    text = spate("fit", write(spate, "year,peak_cfs", *yearly(), "2010,NA"), *ONE).stdout
    assert "peak_cfs, in cfs (from the heading); 20 rows used; 1 row left out (no value, on line 22)" in text


@pytest.mark.parametrize("lines", [["year,peak", *yearly()], winfap()])
def test_a_pipe_is_read(spate, lines):
    pipe = spate.folder / "pipe"
    os.mkfifo(pipe)
    threading.Thread(target=pipe.write_text, args=("\n".join(lines),), daemon=True).start()
    assert by_year(spate.json("fit", "pipe", *ONE)) == RECORD


def test_a_name_in_brackets_is_quoted_and_not_taken_for_a_unit(spate):
    path = write(spate, *table("year,Peak (Alder)", "{y},{q}"))
    assert '"Peak (Alder)", whose brackets are taken to hold a name' in spate("fit", path, *ONE).stderr


def test_a_month_may_have_a_name_and_must_be_one(spate):
    def lines(month):
        return ["year,month,peak", "1989,3,50", f"1989,{month},60", *(f"{y + 1},2,{q}" for y, q in RECORD.items())]

    assert by_year(fit(spate, lines("Oct"))) == by_year(fit(spate, lines(10)))
    for month in (13, "Okto"):
        assert f'found "{month}"; it needs a month' in refusal(spate, lines(month))
    assert by_year(fit(spate, table("year,month,peak", "{y},spring,{q}"))) == RECORD


def test_a_last_peak_among_few_is_not_taken_for_their_sum(spate):
    assert "found 4 above zero; a fit needs" in refusal(spate, ["peak", 10, 20, 30, 60])
