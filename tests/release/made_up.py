"""The made-up files that the commands read. A recording holds their hashes, so add to them and change none."""

import math
import random
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta

HUB = """Results - ARR Data Hub
[STARTTXT]
[LONGARF]
Zone,East Coast North
a,0.327
b,0.241
c,0.448
d,0.36
e,0.00096
f,0.48
g,-0.21
h,0.012
i,-0.0013
[END_LONGARF]
[LOSSES]
Storm Initial Losses (mm),17.0
Storm Continuing Losses (mm/h),2.5
[END_LOSSES]
[TEMPERATURE_CHANGES]
,SSP1-2.6,SSP5-8.5
2030,1.0,2.0
2050,1.5,3.0
[END_TEMPERATURE_CHANGES]
{patterns}[ENDTXT]
"""
ATLAS_14 = """Point precipitation frequency estimates (inches)
NOAA Atlas 14 Volume 8 Version 2
Time series type: Partial duration

PRECIPITATION FREQUENCY ESTIMATES
by duration for ARI (years):, 1,10,100,1000
60-min:, 0.9,1.6,2.5,3.6
6-hr:, 1.5,2.6,4.1,5.9
24-hr:, 2.2,3.7,5.8,8.4
60-day:, 9.1,14.2,19.5,25.3

Date/time (GMT):  Mon Jun 19 14:23:29 2023
"""
CATCHMENTS = """name,area_km2,channel_length_km,slope,split,k1_h,k2_h,remark
Upper,21,6.2,0.101,0.61,2.1,2.6,steep
Middle,54,12.8,0.058,0.52,2.3,4.3,
Side,47,11.1,0.032,NA,2.6,4.9,
Lower,310,25.9,0.0035,0.34,3.4,8.8,flat
Mean,108,14,0.05,0.49,2.6,5.2,
"""
SMALL = {
    "atlas.csv": ATLAS_14,
    "catchments.csv": CATCHMENTS,
    "depths.csv": "Depth (mm)\nDuration (h),ARI 2,ARI 10,ARI 100\n1,20,32,50\n6,38,60,92\n24,60,95,150\n",
    "curves.csv": "hour,early,late\n0,0,0\n6,0.5,0.1\n12,0.8,0.25\n18,0.95,0.6\n24,1,1\n",
    "library.csv": "duration_h,part_1,part_2,part_3,part_4\n6,0.10,0.45,0.30,0.15\n9,5,1,2,1\n24,12.0,3.5,40.2,8.1\n",
    "library-bare.csv": "6,1,2,3,4\n24,1,3,5,9\n",
    "storm.csv": "time_h,rain_mm\n1,4\n2,22.5\n3,31.2\n4,9\n5,0\n6,3.1\n",
    "storm-dates.csv": "date,rain_mm\n01/02/2024,42\n02/02/2024,61\n03/02/2024,8\n",
    "storm-bare.csv": "rain\n0.2\n0.9\n1.3\n0.4\n",
    "storm-times.csv": "time,rain\n30,9\n60,25\n90,14\n",
    "storm-two.csv": "time_h,north,south\n1,12,20\n2,30,41\n3,8,2\n",
    "storm-gauges.csv": "time_h,Birpur,Rehti,Jholiapur,Brijeshnagar\n1,12,8,9,20\n2,30,22,25,41\n3,8,14,6,2\n",
    "storm-commas.csv": "Time (min);Rain (mm)\r\n15;4,5\r\n30;22,25\r\n45;11\r\n",
    "bad-storm.csv": "time_h,rain_mm\n1,4\n2,NA\n3,-2\n5,9999\n",
    "bad-storm-unit.csv": "time_h,Rain (furlongs)\n1,4\n2,5\n",
    "bad-storm-mark.csv": 'time_h,rain_mm\n1,"1,234"\n2,5\n',
    "bad-depths.csv": "Duration,2,10\n1,20,32\n24,60,50\n",
    "bad-depths-fall.csv": "Depth (mm)\nDuration (h),ARI 2,ARI 10\n1,20,12\n1,60,\n",
    "bad-library.csv": "duration_h,part_1,part_2\n0,1,2\n6,-1,2\n6,0,0\n6,1\n",
    "bad-hub.txt": HUB[: HUB.index("[END_LOSSES]")],
    "bad-catchments.csv": "name,channel_length_km,slope,k1_h\nA,6,0.1,2\nB,-1,0.05,x\n",
    "bad-syntax.toml": "[catchment\narea_km2 = 3\n",
    "bad-keys.toml": 'titel = "x"\n[catchment]\narea = -3\n[storm]\nduration_h = "long"\n[loss]\nmethod = "curve"\n',
    "empty.csv": "",
    "workbook.xlsx": "PK\x03\x04\x14\0\0\0",
}


def table(header: str, rows: Iterable[Sequence[object]], separator: str = ",") -> str:
    return header + "\n" + "".join(separator.join(map(str, row)) + "\n" for row in rows)


def exponential(seed: int) -> Callable[[], float]:
    """From `random` alone, whose sequence Python keeps from version to version."""
    draws = random.Random(seed)
    return lambda: -math.log(1 - draws.random())


def peak_files() -> dict[str, str]:
    draw = exponential(1)
    years = [(year, round(70 - 28 * math.log(draw()), 1)) for year in range(1981, 2011)]
    codes = {1983: "7", 1990: "2,6", 1995: "3", 2001: "C"}
    usgs = [("USGS", "00000001", f"{y}-03-14", round(35 * peak), codes.get(y, "")) for y, peak in years]
    odd = {1984: "NA", 1988: "0", 1993: "-999", 1999: "0", 2004: "2500"}
    return {
        "peaks.csv": table("year,peak_m3s", years),
        "peaks-odd.csv": table("year,peak", [(y, odd.get(y, peak)) for y, peak in years if y != 1991]),
        "peaks-dates.csv": table("date,peak", [(f"0{1 + y % 9}/0{1 + y % 7}/{y}", peak) for y, peak in years]),
        "peaks-columns.csv": table("year,upper,lower", [(y, peak, round(1.7 * peak + y % 5)) for y, peak in years]),
        "peaks-stations.csv": table("station,year,peak", [("AB"[y % 2], y, peak) for y, peak in years]),
        "peaks-usgs.txt": table("agency_cd\tsite_no\tpeak_dt\tpeak_va\tpeak_cd\n5s\t15s\t10d\t8s\t33s", usgs, "\t"),
        "peaks-watstore.txt": "Z00000001                       USGS\nN00000001       A RIVER\n"
        + "".join(f"300000001       {y}0301{round(35 * peak):7}\n" for y, peak in years),
        "bad-peaks-few.csv": table("year,peak_m3s", years[:6]),
        "bad-peaks.csv": table("year,peak_m3s", [*years, (2010, 80), (2011, "high"), (2012, -4)]),
    }


def arr_patterns() -> str:
    draw = exponential(2)
    rows: list[list[object]] = []
    for minutes in (60, 360, 1440):
        for rarity in ("frequent", "intermediate", "rare"):
            for _ in range(10):
                parts = [0.2 + draw() for _ in range(6)]
                shares = [f"{100 * part / sum(parts):.2f}" for part in parts]
                rows.append([4000 + len(rows), minutes, minutes // 6, "Made up", rarity, *shares])
    return table("EventID, Duration, TimeStep, Region, AEP, Increments,,,,,", rows)


def gauged(years: int) -> list[tuple[datetime, float, float]]:
    """Hourly rain in mm and flow in m³/s: storms on 20 km² of leaking soil, over two linear reservoirs."""
    draw = exponential(3)
    now, end = datetime(2001, 1, 1), datetime(2001 + years, 1, 1)
    intensity = soil = upper = lower = 0.0
    dry_h, wet_h = 30, 0
    rows = []
    while now < end:
        now += timedelta(hours=1)
        if dry_h == wet_h == 0:
            dry_h, wet_h, intensity = 40 + int(110 * draw()), 2 + int(8 * draw()), 0.6 + 1.2 * draw()
        rain = round(intensity * (0.3 + 0.7 * draw()), 1) if wet_h else 0.0
        dry_h, wet_h = (dry_h, wet_h - 1) if wet_h else (dry_h - 1, 0)
        soil = min(12.0, 0.985 * soil + rain)
        upper += 0.45 * ((max(0.0, rain - 0.8) if soil == 12 else 0.0) - upper)
        lower += 0.25 * (upper - lower)
        rows.append((now, rain, round(0.15 + lower * 20 / 3.6, 3)))
    return rows


def record_files() -> dict[str, str]:
    long = gauged(10)
    short, year = long[: 3 * 8760], long[:8760]
    header = "time,rain_mm,flow_m3s"

    def stamped(rows: Iterable[tuple[datetime, object, object]]) -> list[tuple[str, object, object]]:
        return [(time.isoformat(" ", "minutes"), rain, flow) for time, rain, flow in rows]

    def faulty(step: int, rain: float) -> object:
        return "lost" if 3000 <= step < 3020 else 2.5 if 9000 <= step < 9060 else "NA" if step % 5000 == 7 else rain

    gauges = [(t, r, round(0.8 * r, 1), round(1.1 * r, 1), r, round(40 * q, 1)) for t, r, q in year]
    return {
        "decade.csv": table(header, stamped(long)),
        "record.csv": table(header, stamped(short)),
        "year.csv": table(header, stamped(year)),
        "record-units.csv": table(
            "time,P,Q", stamped((t, round(r / 25.4, 3), round(q * 3.6 / 20, 4)) for t, r, q in short)
        ),
        "record-faults.csv": table(header, stamped((t, faulty(i, r), q) for i, (t, r, q) in enumerate(short))),
        "record-wet.csv": table("time,rain_mm", [(t, r) for t, r, _ in short if r]),
        "record-gauges.csv": table("time,Rehti,Jholiapur,Birpur,Brijeshnagar,flow_m3s", gauges),
        "bad-record-dates.csv": table(header, [(f"0{day}/01/2001", day, 1) for day in range(1, 10)]),
        "bad-record-steps.csv": table(header, stamped(year[:300] + year[300:3000:7])),
    }


def made_up_files() -> dict[str, bytes]:
    patterns = arr_patterns()
    texts = SMALL | peak_files() | record_files()
    texts |= {"increments.csv": patterns, "hub.txt": HUB.format(patterns=f"[STARTPATTERNS]\n{patterns}[ENDPATTERNS]\n")}
    return {name: text.encode() for name, text in texts.items()} | {
        "storm-utf16.csv": SMALL["storm.csv"].encode("utf-16"),
        "peaks-1252.csv": ("# Rivière\n" + texts["peaks.csv"]).encode("cp1252"),
    }
