"""The units of a record, long tables, and records in several files or at several steps."""

from datetime import datetime
from itertools import accumulate, pairwise

import pytest
from gauges import DAY, HOUR, analyse, calibrate, days, flood, maxima, refusal, warned, write

DATE = "%Y-%m-%d"
FLOOD = flood()
RAIN = [(time, rain) for time, rain, _ in FLOOD]
FLOW = [(time, flow) for time, _, flow in FLOOD]
QUARTER_FLOW = [
    *(
        (time + i * HOUR / 4, flow + i * (after - flow) / 4)
        for (time, flow), (_, after) in pairwise(FLOW)
        for i in range(4)
    ),
    FLOW[-1],
]
QUARTER_RAIN = [(time - i * HOUR / 4, rain / 4) for time, rain in RAIN for i in (3, 2, 1, 0)]


def figures(found):
    (event,) = found["events"]
    return [
        event["peak_time"],
        *(event[key] for key in ("peak_m3s", "rain_mm", "direct_runoff_mm")),
        found["parameters"]["k"],
    ]


@pytest.fixture(scope="module")
def control(module_spate):
    whole = write(module_spate, "whole.csv", "time,rain_mm,flow_m3s", FLOOD)
    return pytest.approx(figures(calibrate(module_spate, whole, "--flow", "flow_m3s")), rel=1e-4)


def rain_file(spate, rows=RAIN):
    return write(spate, "rain.csv", "time,rain_mm", rows)


def flow_file(spate, rows=FLOW, **options):
    return write(spate, "flow.csv", "time,flow_m3s", rows, **options)


@pytest.mark.parametrize(
    ("unit", "factor"), [("ML/d", 86.4), ("kcfs", 0.001 / 0.3048**3), ("l/s", 1000), ("m3/h", 3600)]
)
def test_any_unit_of_flow(spate, control, unit, factor):
    name = write(spate, "a.csv", "time,rain_mm,Q", [(time, rain, flow * factor) for time, rain, flow in FLOOD])
    found = calibrate(spate, name, "--flow", "Q", "--flow-unit", unit)
    assert figures(found) == control
    assert [(each["unit"], each["unit_source"]) for each in found["read"]] == [
        ("mm", "the heading"),
        (unit, "--flow-unit"),
    ]


def test_flow_as_a_depth_in_any_unit(spate):
    def peak(heading, factor, *words):
        name = write(spate, "a.csv", f"time,rain_mm,{heading}", [(t, r, q * 0.18 * factor) for t, r, q in FLOOD])
        return calibrate(spate, name, "--flow", 3, *words)["events"][0]["peak_m3s"]

    expected = pytest.approx(max(flow for _, flow in FLOW), rel=1e-5)
    assert peak("Q", 1 / 25.4, "--flow-unit", "in") == expected
    assert peak("Q (mm/d)", 24) == expected
    assert peak("Q (mm/d)", 24, "--flow-unit", "mm") == expected


@pytest.mark.parametrize("factor", [10, 3, 1 / 25.4])
def test_rain_that_is_not_plausible_in_mm_needs_its_unit(spate, factor):
    rows = [(time, round(rain * factor, 2 if factor < 1 else None)) for time, rain in days()]
    assert "--rain-unit" in refusal(analyse, spate, write(spate, "a.csv", "date,rain", rows, DATE))


@pytest.mark.parametrize("factor", [10, 1 / 25.4])
def test_so_does_that_of_a_short_record(spate, factor):
    rows = [(time, round(rain * factor, 2 if factor < 1 else None), flow) for time, rain, flow in FLOOD]
    assert "--rain-unit" in refusal(calibrate, spate, write(spate, "a.csv", "time,rain,flow_m3s", rows), "--flow", 3)


def test_a_wet_place_in_mm_does_not(spate):
    name = write(spate, "a.csv", "date,rain", [(time, round(5.1 * rain, 1)) for time, rain in days()], DATE)
    assert maxima(analyse(spate, name)) == pytest.approx([207.1] * 3)


def test_a_running_total_is_differenced(spate):
    times, depths = zip(*days(), strict=True)
    rows = list(zip(times, (round(total, 1) for total in accumulate(depths)), strict=True))
    assert maxima(analyse(spate, write(spate, "a.csv", "date,Cumulative rain (mm)", rows, DATE))) == pytest.approx(
        [40.6] * 3
    )
    assert "--rain-kind" in refusal(analyse, spate, write(spate, "a.csv", "date,rain_mm", rows, DATE))
    assert maxima(analyse(spate, "a.csv", "--rain-kind", "cumulative")) == pytest.approx([40.6] * 3)


def test_a_long_table_names_rows(spate, control):
    rows = [(t, "A", "PRCP", r, "mm") for t, r in RAIN] + [
        (t, "A", "00060", q / 0.3048**3, "cfs") for t, q in QUARTER_FLOW
    ]
    name = write(spate, "a.csv", "time,station,parameter,value,unit", rows)
    assert figures(calibrate(spate, name, "--rain", "PRCP", "--flow", "00060")) == control
    assert figures(calibrate(spate, name, "--rain", "value", "--flow", "value")) == control


def test_stations_are_gauges_or_a_choice(spate):
    rows = [(time, station, rain * factor) for time, rain in days() for station, factor in (("A", 1), ("B", 2))]
    name = write(spate, "a.csv", "date,station,rain_mm", rows, DATE)
    assert "--station" in refusal(analyse, spate, name)
    assert maxima(analyse(spate, name, "--station", "B")) == pytest.approx([81.2] * 3)
    assert maxima(analyse(spate, name, "--where", "station=A")) == pytest.approx([40.6] * 3)
    assert maxima(analyse(spate, name, "--rain", "A", "--rain", "B")) == pytest.approx([60.9] * 3)


@pytest.mark.parametrize("words", [[], ["--flow", "flow_m3s"], ["--rain", 2, "--flow", 2], ["--flow-unit", "m3/s"]])
def test_rain_and_flow_are_joined_in_any_order(spate, control, words):
    files = [rain_file(spate), flow_file(spate, QUARTER_FLOW)]
    assert figures(calibrate(spate, *files, *words)) == control
    assert figures(calibrate(spate, *words, *reversed(files))) == control


def test_periods_may_differ_in_heading_unit_and_step(spate, control):
    early = write(spate, "a.csv", "time,P_mm,Q_m3s", FLOOD[:43])
    late = write(spate, "b.txt", "Date;RR (in)", [(t, r / 25.4) for t, r in QUARTER_RAIN[164:]], "%d.%m.%Y %H:%M", ";")
    found = calibrate(spate, late, flow_file(spate, QUARTER_FLOW[160:]), early, "--rain", "P_mm", "--flow", "Q_m3s")
    assert figures(found) == control
    assert warned(found, "summed from steps of 15 min to 1 h")
    assert [each["file"] for each in found["read"]] == ["a.csv", "b.txt", "a.csv", "flow.csv"]


def test_an_option_for_a_unit_is_for_the_files_that_name_none(spate, control):
    files = [rain_file(spate, RAIN[:42]), write(spate, "b.csv", "time,rain", [(t, r / 25.4) for t, r in RAIN[42:]])]
    assert figures(calibrate(spate, *files, flow_file(spate), "--rain-unit", "in")) == control
    assert "--flow-unit" in refusal(calibrate, spate, rain_file(spate), "flow.csv", "--flow-unit", "cfs")


def test_an_overlap_that_disagrees_is_named(spate):
    other = write(spate, "b.csv", "time,rain_mm", [(time, 7 if rain == 25.4 else rain) for time, rain in RAIN[40:]])
    message = refusal(calibrate, spate, rain_file(spate), other, flow_file(spate))
    assert all(text in message for text in ("b.csv:4", "7 mm", "2020-06-02 18:00", "rain.csv:44", "25.4 mm"))


def test_what_is_not_found_or_not_used_is_refused(spate):
    files = [rain_file(spate), flow_file(spate)]
    assert "level.csv" in refusal(calibrate, spate, *files, write(spate, "level.csv", "time,level_m", FLOW))
    assert '"Qq"' in refusal(calibrate, spate, *files, "--flow", "Qq")
    assert "--station" in refusal(calibrate, spate, *files, "--station", "A")
    assert "--area-km2" in refusal(analyse, spate, *files)
    flow_file(spate, [(time + 30 * DAY, flow) for time, flow in FLOW])
    assert "no time in common" in refusal(calibrate, spate, *files)


def test_a_named_gauge_is_not_mixed_with_the_rain_beside_the_flow(spate, control):
    both = write(spate, "b.csv", "time,Rainfall (mm),flow_m3s", [(t, 2 * r, q) for t, r, q in FLOOD])
    assert figures(calibrate(spate, rain_file(spate), both, "--rain", "rain_mm")) == control


def test_a_gauge_may_be_named_by_its_file(spate):
    for name, factor in (("upper.csv", 1), ("lower.csv", 2)):
        write(spate, name, "date,rain_mm", [(time, rain * factor) for time, rain in days()], DATE)
    found = analyse(spate, "upper.csv", "lower.csv", "--rain", "upper", "--rain", "lower")
    assert maxima(found) == pytest.approx([60.9] * 3)


def test_files_whose_headings_say_nothing_are_told_apart_by_name(spate, control):
    files = [
        write(spate, "a.csv", "time,value", RAIN),
        write(spate, "b.csv", "time,value", FLOW),
        "--flow-unit",
        "m3/s",
    ]
    assert "name the column or its file" in refusal(calibrate, spate, *files)
    assert figures(calibrate(spate, *files, "--rain", "a.csv", "--flow", "b.csv")) == control


def test_zones_are_joined_rightly_or_asked_for(spate, control):
    files = [
        rain_file(spate),
        flow_file(spate, [(time + 5 * HOUR, flow) for time, flow in FLOW], form="%Y-%m-%dT%H:%MZ"),
    ]
    assert "--time-zone" in refusal(calibrate, spate, *files)
    assert figures(calibrate(spate, *files, "--time-zone", "EST")) == control
    for head in ("Time (UTC-5)", "TimeEST", "# Times of wet weather, in EST\ntime", "# Time Zone: UTC-05:00\ntime"):
        write(spate, "rain.csv", f"{head},rain_mm", RAIN)
        assert figures(calibrate(spate, *files)) == control
    write(spate, "rain.csv", "time,tz_cd,rain_mm", [(time + HOUR, "EDT", rain) for time, rain in RAIN])
    assert figures(calibrate(spate, *files)) == control


def test_finer_rain_is_summed_to_the_flow_but_not_to_days(spate, control):
    rain = rain_file(spate, QUARTER_RAIN)
    assert figures(calibrate(spate, rain, flow_file(spate))) == control
    rows = [(time, rain, dict(FLOW).get(time, "")) for time, rain in QUARTER_RAIN]
    assert figures(calibrate(spate, write(spate, "a.csv", "time,rain_mm,flow_m3s", rows), "--flow", 3)) == control
    assert "the flow is daily" in refusal(calibrate, spate, rain, flow_file(spate, FLOW[::24], form=DATE))


def test_a_peak_between_the_steps_is_named(spate):
    rows = [(time, 40 if i == 178 else flow) for i, (time, flow) in enumerate(QUARTER_FLOW)]
    assert warned(calibrate(spate, rain_file(spate), flow_file(spate, rows)), "where the file has 40")


def test_stamps_that_start_a_step_move_each_series_by_its_own(spate, control):
    rain = rain_file(spate, [(time - HOUR, rain) for time, rain in RAIN])
    assert figures(calibrate(spate, rain, flow_file(spate, QUARTER_FLOW), "--stamps", "start")) == control


def test_the_option_overrules_a_heading_that_says_start(spate, control):
    name = write(spate, "a.csv", "Start,rain_mm,flow_m3s", FLOOD)
    assert figures(calibrate(spate, name, "--flow", 3)) != control
    assert figures(calibrate(spate, name, "--flow", 3, "--stamps", "end")) == control


def test_a_remark_voids_values_only_if_it_says_so(spate, control):
    def remarked(text):
        return write(spate, "a.csv", "time,rain_mm,flow_m3s,note", [(*row, text) for row in FLOOD]), "--flow", 3

    assert figures(calibrate(spate, *remarked("no missing data"))) == control
    assert "a total of several steps" in refusal(calibrate, spate, *remarked("accumulated"))


def test_wet_steps_only_are_dry_between_files_and_beside_the_flow(spate, control):
    wet = [row for row in RAIN if row[1]]
    assert figures(calibrate(spate, rain_file(spate, wet), flow_file(spate), "--absent-rows", "dry")) == control
    wet = [(time, rain) for time, rain in days() if rain]
    files = [write(spate, f"{i}.csv", "date,rain_mm", rows, DATE) for i, rows in enumerate((wet[:101], wet[101:]))]
    whole = analyse(spate, write(spate, "a.csv", "date,rain_mm", wet, DATE), "--absent-rows", "dry")
    assert analyse(spate, *files, "--absent-rows", "dry")["record"]["years"] == whole["record"]["years"]


def test_a_file_for_each_year_is_named_hashed_and_kept(spate):
    names = []
    for year, form in ((2003, DATE), (2001, DATE + " 00:00"), (2002, DATE)):
        rows = [(time, rain, 1) for time, rain in days() if time.year == year]
        names.append(write(spate, f"{year}.csv", "date,rain_mm,flow_m3s", rows, form))
    found = analyse(spate, *names)
    assert found["rain_maxima"] == analyse(spate, write(spate, "a.csv", "date,rain_mm", days(), DATE))["rain_maxima"]
    assert warned(found, "flow_m3s is not used")
    analyse(spate, *names)
    case = (spate.folder / "out/case.toml").read_text()
    assert [each["path"] for each in found["record"]["files"]] == names
    assert all(f"{each['sha256']}  {each['path']}" in case for each in found["record"]["files"])
    (spate.folder / "2002.csv").rename(spate.folder / "events.csv")
    assert "is an input" in spate("analyse", *names[:2], "events.csv", "-o", ".", "--force", status=2).stderr
    assert "is an input" in refusal(calibrate, spate, rain_file(spate), flow_file(spate), "--hydrographs", "flow.csv")


def test_a_short_running_total_under_a_plain_heading_is_asked_about(spate, control):
    totals = accumulate(rain for _, rain in RAIN)
    rows = [(time, total, flow) for (time, flow), total in zip(FLOW, totals, strict=True)]
    words = (write(spate, "a.csv", "time,rain_mm,flow_m3s", rows), "--flow", 3)
    assert "--rain-kind cumulative" in refusal(calibrate, spate, *words)
    assert figures(calibrate(spate, *words, "--rain-kind", "cumulative")) == control


@pytest.mark.parametrize(
    "note", ["Units: rainfall in 0.1 mm, discharge l/s", "# Rain, in 0.1 mm; flow, litres per second"]
)
def test_one_note_gives_the_units_of_rain_and_flow(spate, control, note):
    name = write(spate, "a.csv", f"{note}\ntime,P,Q", [(time, rain * 10, flow * 1000) for time, rain, flow in FLOOD])
    assert figures(calibrate(spate, name, "--flow", "Q")) == control


def test_a_stage_is_no_depth_of_runoff(spate):
    name = write(spate, "a.csv", "time,rain_mm,Stage (mm)", FLOOD)
    assert 'found "Stage (mm)"' in refusal(calibrate, spate, name, "--flow", 3)


def test_the_value_of_a_long_table_may_be_named_beside_a_file_of_rain(spate, control):
    name = write(spate, "b.csv", "time,value,unit", [(time, flow, "m3/s") for time, flow in FLOW])
    assert figures(calibrate(spate, rain_file(spate), name, "--flow", "value")) == control


@pytest.mark.parametrize("offset", [0, 1000])
def test_a_running_total_runs_on_into_the_next_file_unless_it_jumps(spate, control, offset):
    totals = list(zip((time for time, _ in RAIN), accumulate(rain for _, rain in RAIN), strict=True))
    early = write(spate, "a.csv", "time,Cumulative rain (in)", [(t, mm / 25.4) for t, mm in totals[:41]])
    late = write(spate, "b.csv", "time,Cumulative rain (mm)", [(t, mm + offset) for t, mm in totals[41:]])
    if offset == 0:
        assert figures(calibrate(spate, late, early, flow_file(spate))) == control
    else:
        assert "gap" in refusal(calibrate, spate, late, early, flow_file(spate))


def local_rain(spate, *cuts):
    """Hourly rain by the UK's clocks, in files that are cut at the first of these months of 2020."""
    times = [datetime(2020, 1, 1) + i * HOUR for i in range(366 * 24)]
    summer = (datetime(2020, 3, 29, 1), datetime(2020, 10, 25, 1))
    rows = [(t + HOUR * (summer[0] <= t < summer[1]), dict(RAIN).get(t, 0)) for t in times]
    return [
        write(spate, f"{first}.csv", "time,rain_mm", [row for row in rows if first <= row[0].month < end])
        for first, end in pairwise((1, *cuts, 13))
    ]


def test_summer_time_is_taken_out_once_whichever_zone_is_given(spate, control):
    files = [*local_rain(spate), flow_file(spate, form="%Y-%m-%dT%H:%MZ")]
    for zone in ("GMT", "BST"):
        assert figures(calibrate(spate, *files, "--time-zone", zone)) == control


def test_a_summer_that_is_cut_between_files_is_named(spate):
    assert warned(calibrate(spate, *local_rain(spate, 7), flow_file(spate)), "1.csv: the clock seems to go forward")
    assert warned(calibrate(spate, *local_rain(spate, 5, 7)[1:], flow_file(spate)), "may be an hour ahead")


@pytest.mark.parametrize("head", ["Time (BST)", "Time (GMT)", "# Times are in BST\ntime"])
def test_summer_time_is_taken_out_once_whichever_zone_is_named(spate, control, head):
    path = spate.folder / local_rain(spate)[0]
    path.write_text(path.read_text().replace("time", head))
    assert figures(calibrate(spate, path.name, flow_file(spate, form="%Y-%m-%dT%H:%MZ"))) == control


def test_times_in_utc_have_no_summer(spate):
    rows = [(datetime(2020, 10, 25, 1), 0), (datetime(2020, 10, 25, 1), 0), (datetime(2020, 10, 25, 2), 0)]
    name = write(spate, "a.csv", "Time (UTC),rain_mm", RAIN + rows)
    found = calibrate(spate, name, flow_file(spate), "--time-zone", "UTC")
    assert warned(found, "repeat another")
    assert found["events"][0]["start"] == calibrate(spate, rain_file(spate), flow_file(spate))["events"][0]["start"]
