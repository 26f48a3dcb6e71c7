"""The command lines to try, by name. The lines of one trial are parted by " ; " and share a folder."""

import re
from pathlib import Path

COMMANDS = ("run", "init", "check", "keys", "show", "event", "wave", "fit", "analyse", "regress", "calibrate")
STORED = ("envelope", "conditional", "acceptance", "tolerance")  # cases/NAME.toml, whose results are kept
FLOW = "--rain rain_mm --flow flow_m3s"
ANALYSE = f"analyse record.csv --area-km2 20 {FLOW} -o out"
CALIBRATE = f"calibrate brook.toml year.csv {FLOW} --events 4"
ONE_FIT = "--distribution gumbel --method l-moments"
WAVE = "wave --area-km2 54 --peak-m3s 120 --median-peak-m3s 25"
CLARK = """--set 'routing={method="clark", concentration_h=3, storage_h=2}'"""
FROM_HUB = (
    "--set data_hub=hub.txt --set storm.depth.areal_reduction=arr-2019 --set storm.depth.pathway=SSP5-8.5"
    """ --set storm.depth.year=2044 --set 'loss={method="initial-continuing"}'"""
    """ --set 'storm.pattern={method="library"}'"""
)

# Recorded with --json, and held for good.
HELD = {
    "version": "--version",
    "help": " ; ".join(["--help", *(f"{command} --help" for command in COMMANDS)]),
    "keys": "keys ; keys curve_number",
    "run-set": "run brook.toml -q --alone -o b.h5 --set simulation.seed=3 --set 'simulation.aep=[0.2, 0.001]'",
    "run-resume-afresh": "run brook.toml --resume --checkpoint-every 0 --time-limit 3600",
    "run-stopped": "run brook.toml --set simulation.events=1e9 --time-limit 1e-6",
    "run-two-ranks": "mpirun run conditional.toml",
    "run-unconverged": "run brook.toml --set simulation.events=500 --set simulation.sampling=random",
    "run-years": "run severn.toml --set simulation.years=4000",
    "run-data-hub": f"run brook.toml {FROM_HUB} ; check brook.toml --no-estimate {FROM_HUB}",
    "run-nrcs": """run brook.toml --set 'storm.pattern={method="nrcs", type="II"}'""",
    "run-mass-curve": """run brook.toml --set 'storm.pattern={file="curves.csv", column="late"}'""",
    "run-atlas": "run brook.toml --set storm.depth.file=atlas.csv"
    " --set 'storm.depth.areal_reduction={duration_h=[1, 24], factor=[0.8, 0.95]}'"
    " --set storm.depth.warming_c=2 --set storm.depth.percent_per_degree=7",
    "run-regression": """run brook.toml --set 'routing={method="clark", time_area={time=[0,0.5,1], area=[0,0.3,1]},"""
    """ regression={predictor="area_km2", fitted_range=[30, 300], concentration_h={a=0.76, b=0.38},"""
    """ storage_h={a=1.1, b=0.31}}}'""",
    "run-range": """run brook.toml --set 'sweep=[{key="routing.k", from=4, to=8, count=3}]' --set 'fit.methods=[]'""",
    "run-observed-usgs": "run brook.toml --set observed.file=peaks-usgs.txt --set 'observed.keep_codes=[\"7\"]'"
    " --set observed.distribution=gumbel --set observed.method=moments --set observed.confidence=0.8",
    "check-estimate": "check brook.toml",
    "event-aep": "event brook.toml --aep 0.01 --duration-h 12 --step-h 1 -o flood.csv",
    "event-aep-library": "event severn.toml --aep 0.02",
    "event-aep-pulses": "event usak.toml --aep 0.01 -o flood.csv",
    "event-aep-rare": "event brook.toml --aep 0.0001",
    "event-scenario": "event wisla-forest.toml --aep 0.01 --scenario 'dense forest'",
    "event-replay": "event severn.toml --replay 774 ; event kolar-zones.toml --replay 987654",
    "event-replay-conditional": "event conditional.toml --replay 7 --scenario 1",
    "event-rain": "event wisla.toml --rain storm.csv --step-h 2 -o flood.csv",
    "event-rain-gauges": "event kolar-zones.toml --rain storm-gauges.csv ; event kolar-zones.toml --rain storm.csv",
    "event-rain-dates": "event brook.toml --rain storm-dates.csv --date-order dmy",
    "event-rain-step": "event brook.toml --rain storm-bare.csv --rain-step-h 0.5 --rain-unit in",
    "event-rain-time-unit": "event brook.toml --rain storm-times.csv --time-unit min"
    " ; event brook.toml --rain storm-times.csv",
    "event-rain-column": "event brook.toml --rain storm-two.csv --rain-column south",
    "event-rain-saved": "event brook.toml --rain storm-commas.csv ; event brook.toml --rain storm-utf16.csv",
    "wave-numbers": f"{WAVE} --step-h 1 -o wave.csv",
    "wave-large": "wave --area-km2 900 --peak-m3s 500 --median-peak-m3s 125",
    "wave-result": "wave stored-envelope.h5 --scenario 4 ; wave stored-envelope.h5 --aep 0.02 --area-km2 60",
    "wave-match": "wave --peak-m3s 60 --median-peak-m3s 25 --match-duration wisla.toml",
    "wave-result-match": "wave stored-envelope.h5 --scenario 4 --peak-m3s 60 --match-duration envelope.toml",
    "fit-all": "fit peaks.csv",
    "fit-limits": "fit peaks.csv --distribution gev,gamma --method l-moments --aep 0.1,0.01 --confidence 0.9",
    "fit-odd": "fit peaks-odd.csv --distribution log-pearson3 --method moments",
    "fit-usgs": f"fit peaks-usgs.txt {ONE_FIT} --keep-code 7 --exclude-code 6,C",
    "fit-watstore": f"fit peaks-watstore.txt {ONE_FIT}",
    "fit-dates": f"fit peaks-dates.csv {ONE_FIT} --date-order dmy --year-start-month 10",
    "fit-column": f"fit peaks-columns.csv {ONE_FIT} --column lower",
    "fit-station": f"fit peaks-stations.csv {ONE_FIT} --station B",
    "fit-code-page": f"fit peaks-1252.csv {ONE_FIT}",
    "init": "init ; check case.toml --no-estimate ; init --force --area-km2 85",
    "init-rainfall": "init -o creek.toml --rainfall depths.csv --area-km2 12",
    "init-patterns": "init --rainfall atlas.csv --patterns library.csv",
    "init-arr": "init --patterns increments.csv",
    "init-data-hub": "init --rainfall depths.csv --data-hub hub.txt --area-km2 245",
    "regress": "regress catchments.csv ; regress catchments.csv --predictor area_km2",
    "analyse": f"analyse decade.csv --area-km2 20 {FLOW} --events-per-year 3 -o out",
    "analyse-per-event": f"{ANALYSE} --calibration per-event --storage-exponent 0.9 --runoff-threshold 0.02",
    "analyse-clark": f"{ANALYSE} --routing clark --events-per-year 3 --durations exponential",
    "analyse-wackermann": f"{ANALYSE} --routing wackermann --events-per-year 3 --durations recorded",
    "analyse-scs": f"{ANALYSE} --routing scs --design-rain storm-core.toml --year-start 10 --max-missing 0.3",
    "analyse-rain": "analyse record.csv --rain rain_mm -o out --dry-hours 8 --f1 0.3 --f2 0.45"
    " --shortest-core-hours 2 --longest-core-hours 48 --pattern-group-hours 6 --stamps start",
    "analyse-wet-rows": "analyse record-wet.csv -o out --absent-rows dry --max-dry-days 90",
    "analyse-units": "analyse record-units.csv --area-km2 20 --rain P --rain-unit in --flow Q --flow-unit mm -o out",
    "analyse-faults": f"analyse record-faults.csv --area-km2 20 {FLOW} --missing lost -o out",
    "analyse-ignar": f"{ANALYSE} --method ignar --floods-per-year 2 --storm-above-mm 20 --storm-above-h 4",
    "analyse-ignar-rain": "analyse record.csv --rain rain_mm --method ignar --storm-above-mm 20 -o out",
    "calibrate": f"{CALIBRATE} -o calibrated.toml --hydrographs floods.csv",
    "calibrate-keys": f"{CALIBRATE} --fit k,m --comparison whole --validate 0",
    "calibrate-set": f"{CALIBRATE} {CLARK} -o calibrated.toml",
    "calibrate-wackermann": f"calibrate envelope.toml year.csv {FLOW} --events 3 --scenario 1 -o calibrated.toml",
    "calibrate-zones": "calibrate kolar-zones.toml record-gauges.csv --flow flow_m3s --events 3 -o calibrated.toml",
    "refused-usage": "simulate ; run ; run brook.toml --fast",
    "refused-case": "check missing.toml ; check bad-keys.toml ; run brook.toml --set loss.initial_mm=-1",
    "refused-result": "show peaks.csv",
    "refused-files": "fit peaks-dates.csv ; fit peaks-columns.csv ; event brook.toml --rain bad-storm.csv",
    "refused-overwrite": "init -o brook.toml ; run brook.toml -o depths.csv",
}

# Tried only side by side, each with and without --json, as their words may change from release to release.
OTHERS = {
    "usage": "-h ; --nothing ; run a.toml b.toml ; run brook.toml -o ; run brook.toml -o a -o b ; keys --markdown=no",
    "usage-bare": " ; ".join(["", *(command for command in COMMANDS if command not in ("init", "keys"))]),
    "keys-words": "keys --markdown ; keys routing ; keys nothing",
    "targets": "SPATE_VECTOR_TARGET=fast --version ; SPATE_VECTOR_TARGET=fast run brook.toml"
    " ; SPATE_VECTOR_TARGET=sse4 run brook.toml",
    "run-outputs": "run brook.toml -o nowhere/b.h5 ; run brook.toml -o . ; run brook.toml -o brook.toml"
    " ; run brook.toml -o /dev/null --resume",
    "run-times": "run brook.toml --time-limit 0 ; run brook.toml --time-limit soon"
    " ; run brook.toml --checkpoint-every=-1",
    "run-stop-and-go": "run brook.toml --set simulation.events=3e5 --time-limit 1e-6 ; run brook.toml --resume"
    " ; run brook.toml --set simulation.events=3e5 --resume",
    "run-set-aside": "run brook.toml --set simulation.events=1e9 --time-limit 1e-6 ; run brook.toml",
    "run-many": """run brook.toml --set 'sweep=[{key="routing.k", from=2, to=9, count=34}]'"""
    " --set simulation.events=1024 --set observed.file=peaks.csv ; show brook.h5",
    "run-dry": "run brook.toml --set loss.initial_mm=900 ; wave brook.h5",
    "run-swept-key": "run envelope.toml --set storm.duration_h=3 ; check conditional.toml --set catchment.area_km2=3",
    "run-conditional-fits": """run conditional.toml --set 'fit.distributions=["gev"]' --set observed.file=peaks.csv""",
    "show-bad": "show missing.h5 ; show empty.csv ; show . ; show stored-envelope.h5.checkpoint",
    "case-files": "check bad-syntax.toml ; check empty.csv ; check . ; check workbook.xlsx ; check stored-envelope.h5",
    "event-usage": "event brook.toml ; event brook.toml --aep 2 ; event brook.toml --aep 0.1 --replay 3"
    " ; event brook.toml --replay=-1 ; event brook.toml --aep 0.1 --duration-h 99 ; event brook.toml --aep 1%"
    " ; event brook.toml --replay 3 --duration-h 2 ; event brook.toml --aep 0.1 --rain-unit mm"
    " ; event brook.toml --aep 0.1 --step-h 0 ; event brook.toml --aep 0.1 --step-h 9 -o coarse.csv"
    " ; event brook.toml --aep 0.1 -o depths.csv ; event envelope.toml --aep 0.1 --scenario 9"
    " ; event envelope.toml --aep 0.1 --scenario forest ; event envelope.toml --aep 0.1",
    "event-rain-files": " ; ".join(
        f"event brook.toml --rain {words}"
        for words in (
            *("storm-dates.csv", "storm-dates.csv --date-order mdy", "storm-dates.csv --date-order day"),
            *("storm-bare.csv", "storm-bare.csv --rain-step-h 0", "storm.csv --rain-step-h 2"),
            *("storm-two.csv", "storm-two.csv --rain-column west", "storm-gauges.csv"),
            *("storm.csv --rain-unit in", "storm.csv --rain-unit feet", "storm.csv --time-unit min"),
            *("storm-times.csv --time-unit ages", "bad-storm-unit.csv", "bad-storm-mark.csv"),
            *("empty.csv", "missing.csv", "workbook.xlsx", "year.csv --rain-column flow_m3s"),
        )
    ),
    "event-rain-zones": "event kolar-zones.toml --rain storm-two.csv ; event conditional.toml --rain storm-gauges.csv",
    "wave-usage": "wave --area-km2 54 ; wave --area-km2 54 --peak-m3s 20 --median-peak-m3s 25"
    f" ; wave --area-km2 0.01 --peak-m3s 3 --median-peak-m3s 1 ; {WAVE} --step-h 20 -o wave.csv ; {WAVE} --scenario 1"
    f" ; {WAVE} --aep 7 ; wave stored-envelope.h5 --aep 1e-9 ; wave stored-conditional.h5 ; wave stored-tolerance.h5"
    " ; wave stored-envelope.h5 --scenario none ; wave --peak-m3s 9000 --median-peak-m3s 9 --match-duration brook.toml",
    "fit-usage": " ; ".join(
        f"fit peaks.csv {words}"
        for words in (
            *("--distribution weibull", "--method guess", "--aep 1.5", "--confidence 90", "--column 7"),
            *("--column flow", "--station 1", "--keep-code 7", "--year-start-month 13", "--date-order day"),
        )
    ),
    "fit-files": " ; ".join(
        f"fit {words} {ONE_FIT}"
        for words in (
            *("bad-peaks.csv", "bad-peaks-few.csv", "peaks-stations.csv", "peaks-stations.csv --station C"),
            *("peaks-usgs.txt", "peaks-usgs.txt --keep-code 7 --exclude-code 7", "peaks-usgs.txt --exclude-code Z"),
            *("peaks-dates.csv --date-order mdy", "empty.csv", "missing.csv", "workbook.xlsx"),
        )
    ),
    "fit-failures": "fit peaks-odd.csv --distribution lognormal3,pearson3 --method ml",
    "init-usage": "init -o . ; init -o nowhere/c.toml ; init --area-km2 0 ; init --rainfall missing.csv"
    " ; init --rainfall bad-depths.csv ; init --patterns curves.csv ; init --patterns bad-library.csv"
    " ; init --data-hub bad-hub.txt ; init --rainfall depths.csv -o depths.csv --force",
    "regress-usage": "regress bad-catchments.csv ; regress peaks.csv ; regress catchments.csv --predictor height"
    " ; regress catchments.csv --predictor slope",
    "analyse-usage": " ; ".join(
        f"{ANALYSE} {words}"
        for words in (
            *("--method guess", "--routing muskingum", "--calibration best", "--durations all", "--f1 0"),
            *("--method ignar --f1 0.3", "--floods-per-year 3", "--storage-exponent 3", "--year-start 0"),
            *("--shortest-core-hours 50 --longest-core-hours 5", "--max-missing 2", "--stamps middle"),
            *("--absent-rows wet", "--rain-unit in", "--flow-unit cfs", "--flow-unit buckets", "--date-order day"),
            *("--design-rain brook.toml", "--method ignar --storm-above-mm 900", "--max-dry-days=-1"),
        )
    ),
    "analyse-files": " ; ".join(
        f"analyse {words} -o out"
        for words in (
            *("record-units.csv", "record-units.csv --rain P", "record-units.csv --rain R"),
            "record-units.csv --rain P --rain-unit in --flow Q --area-km2 20",
            *(f"record.csv {FLOW}", f"record.csv {FLOW} --area-km2 0.5", f"year.csv {FLOW} --area-km2 20"),
            *("record-faults.csv --rain rain_mm", "record-gauges.csv", "bad-record-dates.csv --rain rain_mm"),
            *("bad-record-steps.csv --rain rain_mm", "peaks.csv", "empty.csv", "record-wet.csv --absent-rows gap"),
        )
    ),
    "analyse-allowed": "analyse record-wet.csv -o wet"
    " ; analyse record-faults.csv --rain rain_mm --missing lost --keep-suspect -o kept"
    f" ; analyse record.csv {FLOW} --area-km2 7 --allow-excess-runoff -o excess",
    "analyse-again": "analyse record-wet.csv -o out ; check out/case.toml ; analyse record-wet.csv -o out --f1 0.3"
    " ; init -o out/case.toml --force ; analyse record-wet.csv -o out ; analyse record-wet.csv -o out --force",
    "analyse-then-run": f"{ANALYSE} ; run out/case.toml --set simulation.events=8192"
    f" ; {CALIBRATE} -o out/calibrated.toml",
    "calibrate-usage": " ; ".join(
        [
            *(f"{CALIBRATE} {words}" for words in ("--fit split", "--validate 1", "--comparison half", "--scenario 4")),
            f"{CALIBRATE} --hydrographs year.csv ; {CALIBRATE} --hydrographs same -o same",
            f"calibrate brook.toml year.csv {FLOW} --events 0 ; calibrate brook.toml year.csv",
            f"calibrate brook.toml bad-record-dates.csv {FLOW}",
            f"calibrate brook.toml bad-record-dates.csv {FLOW} --date-order dmy",
            "calibrate brook.toml record-units.csv --rain P --flow Q",
            "calibrate kolar-zones.toml record-gauges.csv --flow flow_m3s --rain Rehti --rain Birpur",
            f"calibrate kolar-zones.toml year.csv {FLOW} --events 2",
            f"calibrate usak.toml year.csv {FLOW} --events 3 -o calibrated.toml",
        ]
    ),
}

# Each is set on brook.toml, which `spate check` then refuses or warns of.
SETTINGS = {
    "set": ("title", "=3", "title=3", "loss.initial=3", "los.initial_mm=3", "loss=3", "simulation.aep=[0.1,"),
    "ranges": (
        *("catchment.area_km2=0", "catchment.area_km2=nan", "catchment.area_km2=big", "routing.m=2"),
        *("simulation.events=1.5", "simulation.seed=-1", "simulation.aep=[]", "simulation.aep=[1.5]"),
        *("simulation.years=100", "simulation.series=partial", "simulation.series=yearly"),
        *("simulation.tolerance_percent=90", "storm.duration_h=99", "storm.pulses=2.5", "loss.storm_core=1"),
    ),
    "distributions": (
        *('routing.k={distribution="normal", mean=6, sd=2}', 'routing.k={distribution="gauss"}', "routing.k={min=1}"),
        'routing.k={distribution="uniform", min=5, max=2}',
        'routing.k={distribution="beta", mean=5, sd=9, min=1, max=9}',
        *('routing.k={distribution="choice", values=[]}', "loss.initial_mm.min=900", "loss.initial_mm.shift=2"),
    ),
    "methods": (
        *("loss.method=curve-number", "loss.curve_number=80", "routing.method=clark", "routing.method=lag"),
        *("routing.regression=ignar-1993", 'routing.gauges=["a"]', "storm.gauge_factors=[1, 2]"),
        'routing={method="clark", concentration_h=3, storage_h=2, gauges=["a", "A"], zone_weights=[[0.2, 0.3]]}',
        'routing={method="scs", shape="triangular", regression={concentration_h={a=1e9, b=2}}}',
        *('storm.pattern={method="curve", time=[0, 0.6, 0.5], cumulative=[0, 1]}', "storm.pattern.log_sd=[1, 1]"),
        'storm.depth={method="table", duration_h=[1, 9], aep=[0.5, 0.1], depth_mm=[[9, 5], [4, 20]]}',
        'storm.depth={method="table", duration_h=[1, 9], aep=[0.5, 0.1], depth_mm=[[9, 25], [4, 20]]}',
    ),
    "files": (
        *("storm.depth.file=missing.csv", "storm.depth.file=bad-depths.csv", "storm.depth.file=bad-depths-fall.csv"),
        *(f'storm.pattern={{file="{name}.csv"}}' for name in ("bad-library", "library-bare", "curves", "increments")),
        'storm.pattern={file="library.csv", group_edges_h=[2, 5.9, 5.95]}',
        *('storm.pattern={file="curves.csv", column="x"}', 'storm.pattern={file="increments.csv", areal=true}'),
        *("data_hub=bad-hub.txt", "storm.depth.pathway=SSP5-8.5", "storm.depth.areal_region=Atlantis"),
    ),
    "observed": (
        *(f"observed.file={name}.csv" for name in ("peaks-dates", "peaks-columns", "peaks-stations", "peaks-odd")),
        *("observed.file=bad-peaks.csv", "observed.file=peaks-usgs.txt", "observed.file=peaks-1252.csv"),
        *(
            f'observed={{file="peaks.csv", {key}}}'
            for key in ('unit="cfs"', 'column="x"', 'station="1"', 'keep_codes=["7"]', "year_start_month=3")
        ),
        'observed={file="peaks.csv", distribution="weibull", method="guess"}',
    ),
    "studies": (
        *('sweep=[{key="routing.q", values=[1]}]', 'sweep=[{key="routing.m", values=[0.5, 7, 8]}]'),
        *('sweep=[{key="routing.k", values=[1, 2], labels=["a"]}]', 'sweep=[{key="title", values=["a"]}]'),
        *('sweep=[{key="routing.k", from=1}]', 'sweep=[{keys=["routing.k", "routing.m"], values=[[1]]}]'),
        'sweep=[{key="routing.k", values=[1]}, {key="routing.k", values=[2]}]',
        *('sensitivity.keys=["loss.method"]', 'sensitivity.keys=["baseflow.peak_fraction", "routing.m"]'),
        *('fit.distributions=["weibull"]', "acceptance.record_years=3", 'acceptance.methods=["guess"]'),
    ),
}


def held_trials(recording: Path) -> dict[str, list[str]]:
    """Without --json."""
    trials = dict(HELD)
    for case in sorted(recording.glob("inputs/*.toml")):
        many_runs = re.search(r"(?m)^\[+(sweep|sensitivity)", case.read_text(encoding="utf-8"))
        fewer = " --set simulation.events=32768" if many_runs else ""
        if case.stem == "saf-experiment":
            fewer = " --set simulation.events=4096 --set acceptance.records=1 --set 'acceptance.methods=[\"moments\"]'"
        trials[f"example-{case.stem}"] = f"run {case.name}{fewer} ; check {case.name} --no-estimate"
    for name in STORED:
        trials[f"check-{name}"] = f"check {name}.toml --no-estimate"
        trials[f"show-{name}"] = f"show stored-{name}.h5"
    return {name: lines.split(" ; ") for name, lines in trials.items()}


def other_trials() -> dict[str, list[str]]:
    trials = {name: lines.split(" ; ") for name, lines in OTHERS.items()}
    for name, settings in SETTINGS.items():
        trials[f"check-bad-{name}"] = [f"check brook.toml --no-estimate --set '{setting}'" for setting in settings]
    for name in STORED:
        trials[f"run-{name}"] = [f"run {name}.toml", f"show {name}.h5 --csv"]
        trials[f"resume-{name}"] = [f"run {name}.toml -o stored-{name}.h5 --resume"]
    return trials


def with_json(lines: list[str]) -> list[str]:
    return [f"{line} --json" for line in lines]
