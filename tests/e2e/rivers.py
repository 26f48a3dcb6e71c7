"""What spate's continuous method makes of a made-up river."""

import gauges
import numpy as np
from made_up_river import River, gauged, made_up, write

RIVER = River()
CASE = "out/case.toml"
FLAGS = {
    "rain_mm": "--rain",
    "flow_m3s": "--flow",
    "evaporation_mm": "--evaporation",
    "temperature_c": "--temperature",
}
USUAL = ("rain_mm", "flow_m3s", "evaporation_mm")


def record_of(river=RIVER, years=12):
    return gauged(made_up(river, years), 3)


def analyse(spate, record, *words, columns=USUAL, area_km2=RIVER.area_km2, method="continuous", **options):
    write(spate.folder / "record.csv", record, columns)
    named = [word for column in columns for word in (FLAGS[column], column)]
    return gauges.analyse(spate, "record.csv", "--method", method, "--area-km2", area_km2, *named, *words, **options)


def floods(spate, *sets, case=CASE):
    """By scenario if there are several, and then by AEP."""
    scenarios = spate.json("run", case, "-o", "out.h5", sets=sets)["scenarios"]
    return np.squeeze([scenario["peak_m3s"] for scenario in scenarios])
