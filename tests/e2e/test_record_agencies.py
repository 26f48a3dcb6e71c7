"""Made-up records and storms in the forms of agencies and of SWMM, with their flags."""

import random
from datetime import datetime

import pytest
from gauges import DAY, HOUR, START, analyse, calibrate, days, event, flood, left_out, maxima, refusal, warned, write

DATE = "%Y-%m-%d"
FLOOD = flood()
PEAK = max(FLOOD, key=lambda row: row[2])
MAXIMA = pytest.approx([40.6] * 3)
TOTAL = "a total of several steps"
NOAA = "STATION,STATION_NAME,DATE,HPCP,Measurement Flag,Quality Flag"
NOAA_TIME = "COOP:999999,ALDER XX US,%Y%m%d %H:%M"
USGS = "x,y,time_series_id,monitoring_location_id,parameter_code,statistic_id,time,value,unit_of_measure,"
USGS += "approval_status,qualifier,last_modified"


def flagged(changes, plain=("",)):
    """The daily rain with flags; `changes` has the cells of some days, by their number."""
    return [(time, *changes.get(i, (rain, *plain))) for i, (time, rain) in enumerate(days())]


def gap_days(found, whole=1095):
    return whole - found["record"]["years"] * 365.25


def noaa_rows(*extra):
    """Wet hours in inches, whose greatest is 1.6, and nothing from 10 to 20 May 2002."""
    rows = [(time + i * HOUR, round(rain / 25.4 / i, 2), " ", " ") for time, rain in days() for i in (1, 2) if rain]
    return sorted([row for row in rows if not datetime(2002, 5, 9) < row[0] < datetime(2002, 5, 22)] + list(extra))


@pytest.mark.parametrize(
    ("first", "last"),
    [
        ((999.99, "a"), (4.5, "A")),
        ((99999, '","'), (4.5, "A")),
        ((999.99, "["), (4.5, "]")),
        ((25399.75, "{"), (999.99, "}")),
    ],
)
def test_noaa_periods_are_gaps_and_other_hours_dry(spate, first, last):
    whole = analyse(spate, write(spate, "a.csv", NOAA, noaa_rows(), NOAA_TIME), "--rain-unit", "in")
    rows = noaa_rows((datetime(2002, 5, 10, 1), *first, ""), (datetime(2002, 5, 20), *last, ""))
    found = analyse(spate, write(spate, "a.csv", NOAA, rows, NOAA_TIME), "--rain-unit", "in")
    assert maxima(found) == pytest.approx([40.64] * 3)
    assert gap_days(found, whole["record"]["years"] * 365.25) == pytest.approx(10)


def test_noaa_flags_of_one_hour(spate):
    extra = [(4.5, " ", "Q"), (4.5, " ", "R"), (0, "M", ""), (0, "T", ""), (0, "g", ""), (0.1, "E", "Z")]
    rows = noaa_rows(*((datetime(2002, 5, 10 + i), *cells) for i, cells in enumerate(extra)))
    found = analyse(spate, write(spate, "a.csv", NOAA, rows, NOAA_TIME), "--rain-unit", "in")
    assert maxima(found) == pytest.approx([40.64] * 3)
    assert left_out(found) == {"flagged as faulty": 2, "flagged as missing": 1}
    assert not warned(found, "flags")


def test_noaa_without_flags_or_unit(spate):
    rows = [row[:2] for row in noaa_rows((datetime(2002, 5, 10), 999.99), (datetime(2002, 5, 20), 4.5))]
    name = write(spate, "a.csv", "DATE,HPCP", rows, "%Y%m%d %H:%M")
    assert maxima(analyse(spate, name, "--rain-unit", "in")) == pytest.approx([40.64] * 3)
    assert "--rain-unit in" in refusal(analyse, spate, name)
    write(spate, name, "DATE,HPCP", [(row[0], round(20 * row[1])) for row in noaa_rows()], "%Y%m%d %H:%M")
    assert '--rain-unit "0.01 in"' in refusal(analyse, spate, name)


def test_a_noaa_storm_is_dry_between_its_rows_and_refused_if_flagged(spate):
    rows = [(START, 0.5, " ", ""), (START + 2 * HOUR, 1, " ", ""), (START + 6 * HOUR, 0, "T", "")]
    found = event(spate, write(spate, "a.csv", NOAA, rows, NOAA_TIME), "--rain-unit", "in")
    assert (found["duration_h"], found["depth_mm"]) == (7, 38.1)
    name = write(spate, "b.csv", NOAA.replace("HPCP", "QPCP"), rows, NOAA_TIME)
    assert event(spate, name, "--rain-unit", "in")["duration_h"] == 6.25
    write(spate, "a.csv", NOAA, [*rows, (START + 9 * HOUR, 2, "A", "")], NOAA_TIME)
    assert "a.csv:5" in refusal(event, spate, "a.csv", "--rain-unit", "in")


def test_lcd_needs_its_hourly_reports_chosen(spate):
    reports = [(53, "FM-15", 0.5), (80, "FM-16", 0.4), (113, "FM-15", 1), (173, "FM-15", 0.5)]
    rows = [(START + minute * HOUR / 60, *cells) for minute, *cells in reports]
    name = write(spate, "a.csv", "DATE,REPORT_TYPE,HourlyPrecipitation", rows, "%Y-%m-%dT%H:%M:%S")
    assert "--where REPORT_TYPE=FM-15" in refusal(analyse, spate, name, "--rain-unit", "in")
    assert event(spate, name, "--rain-unit", "in", "--where", "REPORT_TYPE=FM-15")["depth_mm"] == 50.8


def test_ghcn_attributes_and_totals_of_several_days(spate):
    changes = {200: (90, '",X,7"', "", ""), 201: (0, '"T,,7"', "", ""), 302: ("", "", 95, 3)}
    name = write(
        spate,
        "a.csv",
        "STATION,DATE,PRCP,PRCP_ATTRIBUTES,MDPR,DAPR",
        flagged(changes, ('",,7,0700"', "", "")),
        "US1," + DATE,
    )
    found = analyse(spate, name, "--rain-unit", "mm")
    assert (maxima(found), gap_days(found)) == (MAXIMA, pytest.approx(4))
    assert not warned(found, "flags")


def test_the_bureaus_totals_of_several_days(spate):
    head = "Product code,Bureau of Meteorology station number,Year,Month,Day,Rainfall amount (millimetres),"
    head += "Period over which rainfall was measured (days),Quality"
    rows = flagged({300: ("", "", ""), 301: (0, "", "N"), 302: (95, 3, "Y")}, (1, "Y"))
    found = analyse(spate, write(spate, "a.csv", head, rows, "IDCJAC0009,099999,%Y,%m,%d"))
    assert (maxima(found), gap_days(found), left_out(found)[TOTAL]) == (MAXIMA, pytest.approx(3), 1)
    assert not warned(found, "flags")


@pytest.mark.parametrize(
    ("head", "before"),
    [
        ('"Station Name","ALDER"\n"Elevation","145.40"\n\n"Legend"\n"A","Accumulated"\n"T","Trace"\n\n', ""),
        ('"Longitude (x)","Latitude (y)","Station Name","Climate ID",', '"-75.67","45.32","ALDER","6199999",'),
    ],
)
def test_environment_canadas_days(spate, head, before):
    head += '"Date/Time","Year","Month","Day","Data Quality","Max Temp (°C)","Max Temp Flag","Total Snow (cm)",'
    head += '"Total Snow Flag","Total Precip (mm)","Total Precip Flag","Snow on Grnd (cm)","Snow on Grnd Flag"'
    changes = {
        300: (0, "C"),
        301: (0, "L"),
        302: (95, "A"),
        400: (80, "F"),
        500: ("", "M"),
        501: (0, "T"),
        502: (1, "E"),
    }
    rows = [(time, "†", "", "M", "", "M", *cells, "", "M") for time, *cells in flagged(changes)]
    found = analyse(spate, write(spate, "a.csv", head, rows, before + DATE + ",%Y,%m,%d"))
    assert (maxima(found), gap_days(found)) == (MAXIMA, pytest.approx(5))
    assert not warned(found, "flags")


def test_environment_canadas_hours(spate):
    head = '"Longitude (x)","Station Name","Climate ID","Date/Time (LST)","Year","Month","Day","Time (LST)","Flag",'
    head += '"Temp (°C)","Temp Flag","Precip. Amount (mm)","Precip. Amount Flag","Wind Spd (km/h)","Weather"'
    rows = [(time, "", 9.5, "", rain, "", 13, "NA") for time, rain, _ in FLOOD]
    rows[3] = rows[3][:1]
    rain = write(spate, "a.csv", head, rows, "-75.67,ALDER,6199999,%Y-%m-%d %H:%M,%Y,%m,%d,%H:%M")
    found = calibrate(spate, rain, write(spate, "b.csv", "time,flow_m3s", [row[::2] for row in FLOOD]))
    assert (found["events"][0]["rain_mm"], left_out(found)) == (55.88, {"no value": 1})


def daily_flow():
    flow = 1.0
    for time, rain in days():
        flow = 0.3 + 0.6 * flow + 0.2 * rain
        yield time, round(flow, 3)


def hydat(spate):
    head = "Daily Discharge (m3/s) (PARAM = 1) and Daily Water Level (m) (PARAM = 2)\n ID,PARAM,Date,Value,SYM"
    lines = [
        f"09ZZ001,{kind},{time:%Y/%m/%d},{flow / kind},{'A' if time.day == 1 else ''}"
        for kind in (1, 2)
        for time, flow in daily_flow()
    ]
    (spate.folder / "flow.csv").write_text("\n".join([head, *lines, ""]))


def nrfa(spate):
    head = "file,timestamp,2024-03-05T18:11:35\nstation,id,99001\nstation,name,Alder at Mill\n"
    head += "station,descriptionCatchment,Rainfall is high.\ndataType,name,Gauged Daily Flow\ndataType,parameter,Flow\n"
    head += "dataType,units,m3/s\ndataType,period,day (P1D)\ndata,first,2001-01-01\ndata,last,2003-12-31"
    rows = [
        (time, 500, "M") if time.day == 3 else (time, flow, "E") if time.day == 4 else (time, flow)
        for time, flow in daily_flow()
    ]
    write(spate, "flow.csv", head, rows, DATE)


def usgs_daily(spate):
    rows = [
        (time, flow / 0.3048**3, "ft^3/s", "Approved", "", "2025-01-06 00:41:24+00:00") for time, flow in daily_flow()
    ]
    random.Random(1).shuffle(rows)
    write(spate, "flow.csv", USGS, rows, "-77.1,38.9,ab12,USGS-09999999,00060,00003," + DATE)


@pytest.mark.parametrize("write_flow", [hydat, nrfa, usgs_daily])
def test_daily_flows_beside_daily_rain(spate, write_flow):
    rain = write(spate, "rain.csv", "date,rain_mm", days(), DATE)
    plain = write(spate, "plain.csv", "date,flow_m3s", daily_flow(), DATE)
    write_flow(spate)
    expected, found = (analyse(spate, flow, rain, "--area-km2", 100) for flow in (plain, "flow.csv"))
    assert found["flow_maxima"]["peak_m3s"] == pytest.approx(expected["flow_maxima"]["peak_m3s"])
    assert not warned(found, "flags")


def test_an_nrfa_file_may_have_fewer_rows_than_notes(spate):
    nrfa(spate)
    lines = (spate.folder / "flow.csv").read_text().splitlines()
    head = [*(f"station,number{i},{i}" for i in range(5)), *(line for line in lines if line[0].isalpha())]
    (spate.folder / "flow.csv").write_text("\n".join([*head, "2003-12-30,4", "2003-12-31,5", ""]))
    rain = write(spate, "rain.csv", "date,rain_mm", days(), DATE)
    early = write(spate, "early.csv", "date,flow_m3s", list(daily_flow())[:-2], DATE)
    last = analyse(spate, rain, early, "flow.csv", "--area-km2", 100)["read"][-1]
    assert (last["file"], last["rows_used"], last["unit"]) == ("flow.csv", 2, "m3/s")


def test_nrfa_flow_alone_is_not_rain(spate):
    nrfa(spate)
    assert "found no rain" in refusal(analyse, spate, "flow.csv")


def test_usgs_continuous_values_and_where_they_are_cut(spate):
    series = [("00045", "in", [(time, rain / 25.4) for time, rain, _ in FLOOD])]
    series += [("00060", "ft^3/s", [(time, flow / 0.3048**3) for time, _, flow in FLOOD])]
    series += [("00065", "ft", [(START + i * HOUR, 2.5) for i in range(50_000 - 2 * len(FLOOD))])]
    status = f"Provisional,\"['ESTIMATED', 'ICE']\",{START}+00:00"
    lines = [
        f",,ts{code},USGS-09999999,{code},00011,{time}+00:00,{value},{unit},{status}"
        for code, unit, rows in series
        for time, value in rows
    ]
    random.Random(1).shuffle(lines)
    (spate.folder / "a.csv").write_text("\n".join([USGS, *lines, ""]))
    found = calibrate(spate, "a.csv", "--rain", "00045", "--flow", "00060")
    assert [found["events"][0][key] for key in ("rain_mm", "peak_m3s")] == [55.88, PEAK[2]]
    assert warned(found, "exactly 50,000 rows")


KNMI = """SOURCE: A MADE-UP INSTITUTE
Comment: made up, for a test.

YYYYMMDD  = Datum (YYYY=jaar MM=maand DD=dag) / Date (YYYY=year MM=month DD=day)
HH        = tijd (HH=uur, UT.12 UT=13 MET) / time (HH uur/hour, UT. 12 UT=13 MET)
Q         = Globale straling (in J/cm2) / Global radiation (in J/cm2)
DR        = Duur van de neerslag (in 0.1 uur) / Precipitation duration (in 0.1 hour)
RH        = Som van de neerslag (in 0.1 mm) (-1 voor <0.05 mm) / Precipitation amount (in 0.1 mm) (-1 for <0.05 mm)
RHX       = Hoogste uursom van de neerslag (in 0.1 mm) / Maximum hourly precipitation amount (in 0.1 mm)
P         = Luchtdruk (in 0.1 hPa) / Air pressure (in 0.1 hPa)
R         = Regen 0=niet voorgekomen, 1=wel voorgekomen / Rainfall 0=no occurrence, 1=occurred

"""
KNMI_STATION = """STN      = stationsnummer/stationnumber
YYYYMMDD = datum/date (YYYY=jaar/year MM=maand/month DD=dag/day)
RD       = 24-uur som van de neerslag in tiende millimeters van 08.00 voorafgaande dag- 08.00 UTC huidige dag/
           daily precipitation amount in 0.1 mm over the period 08.00 preceding day - 08.00 UTC present day
SX       = codecijfer sneeuwdek om 08.00 uur UTC/code for the snow cover at 08.00 UTC:

           1                                    1 cm
           996                                996 cm

5 spaties betekent een ontbrekende waarde/5 spaces represents a missing value

STN,YYYYMMDD,   RD,   SX,"""


def test_knmi_days(spate):
    rows = [(time, 253, 22, round(10 * rain) or -1, 3) for time, rain in days()]
    found = analyse(
        spate, write(spate, "a.txt", KNMI + "# STN,YYYYMMDD,    Q,   DR,   RH,  RHX\n", rows, "  999,%Y%m%d")
    )
    assert (maxima(found), gap_days(found)) == (MAXIMA, pytest.approx(0, abs=1e-6))
    rows = [(time, round(10 * rain), "     ", "") for time, rain in days()]
    assert maxima(analyse(spate, write(spate, "a.txt", KNMI_STATION, rows, "999,%Y%m%d"))) == MAXIMA


def test_knmi_hours_end_in_utc(spate):
    rows = [
        (time - HOUR, time.hour or 24, 200, 0, 0, round(10 * rain), 10215, int(rain > 0)) for time, rain, _ in FLOOD
    ]
    rain = write(
        spate, "a.txt", KNMI + "# STN,YYYYMMDD,   HH,   DD,    Q,   DR,   RH,    P,    R\n", rows, "  999,%Y%m%d"
    )
    flow = write(spate, "b.csv", "time,Q (m3/s)", [(t + HOUR, q) for t, _, q in FLOOD], "%Y-%m-%d %H:%M+01:00")
    (found,) = calibrate(spate, rain, flow, "--flow", "Q")["events"]
    assert (found["rain_mm"], found["peak_time"]) == (55.9, f"{PEAK[0]:%Y-%m-%d %H:%M}")


def test_words_count_in_any_column_of_flags(spate):
    rows = flagged({302: (95, "Accumulated"), 400: (0, "missing"), 401: (0, "M"), 402: (1, "estimated")}, ("good",))
    found = analyse(spate, write(spate, "a.csv", "date,rain_mm,quality", rows, DATE))
    assert (maxima(found), gap_days(found)) == (MAXIMA, pytest.approx(3))
    assert not warned(found, "flags")


def test_letters_that_are_not_understood_are_reported(spate):
    rows = flagged({302: (95, "A")})
    found = analyse(spate, write(spate, "a.csv", "date,rain_mm,flag", rows, DATE))
    assert max(maxima(found)) == 95
    assert warned(found, 'a.csv:304: flag has flags that spate does not know, in 1 row: "A"')
    assert maxima(analyse(spate, write(spate, "a.csv", "# A = accumulated\ndate,rain_mm,flag", rows, DATE))) == MAXIMA


def test_the_flags_of_another_column_do_not_count(spate):
    rows = [(time, rain, 5, "missing") for time, rain in days()]
    assert maxima(analyse(spate, write(spate, "a.csv", "date,rain_mm,temp,temp_flag", rows, DATE))) == MAXIMA
    rows = [(time, rain, flow, "missing" if time == START else "", "") for time, rain, flow in FLOOD]
    name = write(spate, "a.csv", "time,Rainfall (mm),flow_m3s,rain_flag,flow_flag", rows)
    found = calibrate(spate, name, "--flow", 3)
    assert (left_out(found, 0), left_out(found, 1)) == ({"flagged as missing": 1}, {})


SWMM_SERIES = ";Alder rain gauge\n07/01/2003 23:30 2\n23:45 10 ;estimated\n07/02/2003 00:00 25\n;a lull\n01:00 8\n"
SWMM_RAIN = ";Rain of the gauges at Alder Brook\n" + "".join(
    f"{station} 2003 7 {day} {clock} {factor * rain}\n"
    for station, factor in (("STA01", 1), ("STA02", 2))
    for day, clock, rain in ((1, "23 30", 2), (1, "23 45", 10), (2, "00 00", 25), (2, "01 00", 8))
)


@pytest.mark.parametrize(("text", "words"), [(SWMM_SERIES, []), (SWMM_RAIN, ["--station", "STA01"])])
def test_a_swmm_storm_is_dry_between_its_rows(spate, text, words):
    (spate.folder / "a.dat").write_text(text)
    found = event(spate, "a.dat", *words)
    assert (found["duration_h"], found["depth_mm"]) == (1.75, 45)
    assert warned(found, "taken as dry")
    assert event(spate, "a.dat", *words, "--rain-unit", "mm/h")["depth_mm"] == 11.25
    assert event(spate, "a.dat", *words, "--rain-step-h", 0.0833)["duration_h"] == pytest.approx(19 / 12, rel=1e-5)


@pytest.mark.parametrize(("head", "form"), [(";Alder", "%m/%d/%Y %H:%M"), ("", "STA01 %Y %m %d %H %M")])
def test_the_stamps_of_a_swmm_record_start_their_step(spate, head, form):
    rows = [(time - HOUR, rain) for time, rain, _ in FLOOD if rain or time in (START, START + 4 * DAY)]
    rain = write(spate, "a.dat", head, rows, form, " ")
    found = calibrate(spate, rain, write(spate, "b.csv", "time,flow_m3s", [row[::2] for row in FLOOD]))
    whole = calibrate(spate, write(spate, "c.csv", "time,rain_mm,flow_m3s", FLOOD), "--flow", 3)
    assert found["events"] == whole["events"]
