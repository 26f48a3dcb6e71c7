"""spate event --rain: recorded rain, however it is saved."""

import numpy as np
import pytest

RAIN = (2, 25.4, 12.7, 0)
ZONES = (
    'routing={method="clark", concentration_h=6, storage_h=2, gauges=["Near", "Far"], zone_weights=[[1, 0], [0, 1]]}'
)


def route(spate, text, *words, **options):
    (spate.folder / "rain.csv").write_text(text, encoding="utf-8")
    return spate.json("event", spate.case("wisla"), "--rain", "rain.csv", *words, **options)


def table(header, times, values=RAIN, separator=","):
    return header + "".join(f"\n{time}{separator}{rain}" for time, rain in zip(times, values, strict=True))


def test_steady_rain_through_a_cascade_follows_its_exact_solution(spate):
    sets = ['loss={method="phi-index", rate_mm_h=0}', 'routing={method="wackermann", split=0, k1_h=1, k2_h=2}']
    event = route(spate, "time_h,rain_mm\n0,0\n3,30\n6,30", "-o", "flood.csv", "--step-h", 0.5, sets=sets)
    assert [event["duration_h"], event["depth_mm"], event["excess_mm"]] == pytest.approx([6, 60, 60], rel=1e-5)
    rows = np.genfromtxt(spate.folder / "flood.csv", delimiter=",", names=True)
    since = np.maximum([rows["time_h"], rows["time_h"] - 6], 0) / 2
    filled = 1 - (1 + since) * np.exp(-since)
    assert rows["flow_m3s"] == pytest.approx(10 * 54 / 3.6 * (filled[0] - filled[1]), abs=0.002)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (table("Time (min);Rainfall [mm]", (10, 20, 30, 40), ("2", "25,4", "12,7", "0"), ";"), ""),
        (table("Storm of May\n\ntime,rain\nmin,mm", (10, 20, 30, 40)), ""),
        (table("time,rain", (10, 20, 30, 40)), "--time-unit min"),
        (table("hours,rain_mm", (0.17, 0.33, 0.5, 0.67)), ""),
        (table("time,rain_mm", ("23:40", "23:50", "00:00", "00:10")), ""),
        (table("date,rain_mm", (f"01/02/2024 10:{m}0" for m in range(4))), ""),
        (table("Date,Time,P", ("1/2/24,11:40 PM", "1/2/24,11:50 PM", "1/3/24,12:00 AM", "1/3/24,12:10 AM")), ""),
        (table("MESS_DATUM,R1", (f"2024020110{m}0" for m in range(4))), "--rain-unit mm"),
        (table("minutes,Rain (in)", (10, 20, 30, 40), (r / 25.4 for r in RAIN)), ""),
        (table("minutes,intensity (mm/h)", (10, 20, 30, 40), (r * 6 for r in RAIN)), ""),
        (table("minutes,a,b", ("10,1", "20,1", "30,1", "40,1")), "--rain-column B"),
        ("rain_mm\n2\n25.4\n12.7\n0", f"--rain-step-h {1 / 6}"),
    ],
)
def test_other_spellings_give_the_same_flood(spate, text, words):
    clean = route(spate, table("time_min,rain_mm", (10, 20, 30, 40)))
    assert [clean["duration_h"], clean["depth_mm"]] == pytest.approx([4 / 6, 40.1], rel=1e-5)
    assert route(spate, text, *words.split()) | {"read": None} == clean | {"read": None}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table("time_h,rain_mm", (1, 2, 4, 5)), "rain.csv:4: this row comes 2 h after"),
        (table("time_h,rain_mm", (1, 2, 2, 3)), "rain.csv:4: this time is the same as"),
        (table("date,rain_mm", (f"2024-01-0{d}" for d in (1, 2, 3, 5))), "rain.csv:5: this row comes 48 h after"),
        (table("date,rain_mm", (f"0{d}/01/2024" for d in (1, 2, 3, 4))), "--date-order dmy"),
        ("time_h,rain_mm\n1,2\n2,NA", 'rain.csv:3: column 2 (rain_mm): found "NA"; missing rain'),
        ("time_h,rain_mm\n1,2\n2,\n3,1", "rain.csv:3: column 2 (rain_mm): found an empty cell"),
        ("time_h,rain_mm\n1,2\n2,-1", "rain.csv:3: column 2 (rain_mm): found -1"),
        ("time_h,rain_mm\n1,2\n2,9999", "rain.csv:3: column 2: found 9999 mm"),
        ("time_h,rain_mm\n6000,2\n12000,1", "rain.csv:3: the rain lasts 12000 h"),
        ("time_h,a,b\n1,2,3\n2,1,1", "--rain-column"),
        ("rain_mm\n2\n1", "--rain-step-h"),
    ],
)
def test_doubtful_rain_is_refused_with_its_place(spate, text, message):
    assert message in route(spate, text, status=2)["error"]


def test_an_empty_row_in_rain_without_times_is_a_gap(spate):
    assert "rain.csv:4: " in route(spate, "rain_mm\n2\n\n1\n3", "--rain-step-h", 1, status=2)["error"]
    assert route(spate, "rain_mm\n\n2\n\n1\n\n3\n\n", "--rain-step-h", 1)["duration_h"] == 3


def test_gauges_are_found_by_name(spate):
    near = route(spate, "time_h,near,far\n1,80,0\n2,20,0", sets=[ZONES])
    spelt = route(spate, "FAR (mm),time_h,other,Near_mm\n0,1,5,80\n0,2,5,20", sets=[ZONES])
    assert spelt | {"read": None} == near | {"read": None}
    far = route(spate, "time_h,far,near\n1,80,0\n2,20,0", sets=[ZONES])
    assert near["depth_mm"] == far["depth_mm"] == 50
    assert far["time_to_peak_h"] > near["time_to_peak_h"] + 1
    error = route(spate, "time_h,near\n1,80\n2,20", sets=[ZONES], status=2)["error"]
    assert error.startswith('rain.csv:1: found no column for "Far"')


def test_a_dry_record_gives_no_flood(spate):
    event = route(spate, "time_h,rain_mm\n1,0\n2,0", "-o", "flood.csv")
    assert [event["depth_mm"], event["peak_m3s"], event["volume_m3"]] == [0, 0, 0]


def test_the_rain_file_is_never_overwritten(spate):
    text = table("time_h,rain_mm", (1, 2, 3, 4))
    route(spate, text, "-o", "rain.csv", status=2)
    assert (spate.folder / "rain.csv").read_text() == text


def test_the_longest_rain_keeps_its_balance(spate):
    words = ("--rain-step-h", 0.05)
    event = route(spate, "rain_mm" + "\n0.1" * 100_000, *words)
    retention = 25400 / 83.2 - 254
    excess = (10_000 - 0.2 * retention) ** 2 / (10_000 + 0.8 * retention)
    assert [event["excess_mm"], event["routed_volume_m3"] / 54_000] == pytest.approx([excess, excess], rel=0.005)
    assert "100000 rows" in route(spate, "rain_mm" + "\n0.1" * 100_001, *words, status=2)["error"]


@pytest.mark.parametrize(("step_h", "last", "steps"), [(0.025, "00:03:00", 3 * 0.025), (0.0833, "00:10:00", 3 / 12)])
def test_a_given_step_of_wet_rows_is_rounded_only_if_it_is_near_whole_minutes(spate, step_h, last, steps):
    text = f";Rain\n01/13/2024 00:00:00 2\n01/13/2024 {last} 3\n"
    event = route(spate, text, "--rain-unit", "mm", "--rain-step-h", step_h)
    assert event["duration_h"] == pytest.approx(steps, rel=1e-5)


def test_an_hour_with_over_59_minutes_is_refused(spate):
    def rain(*hours):
        return table("year,month,day,hhmm,rain_mm", (f"2024,1,13,{hour}" for hour in hours))

    assert route(spate, rain(15, 30, 45, 100))["duration_h"] == pytest.approx(1)
    assert 'found "1275"' in route(spate, rain(1230, 1245, 1300, 1275), status=2)["error"]


@pytest.mark.parametrize("mark", ["#", "//", "%", "!"])
@pytest.mark.parametrize("text", ["time_h,rain\n{}\n1,1\n2,0.5\n", "time_h,rain\n1,1\n2,0.5\n{}\n"])
def test_a_comment_below_the_header_may_give_the_unit(spate, mark, text):
    assert route(spate, text.format(f"{mark} Rain in inches"))["depth_mm"] == pytest.approx(38.1)
