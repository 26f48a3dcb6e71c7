"""One data set in random forms: every reader gives the same numbers or exit status 2, and reads every ordinary form.

SPATE_FILE_SEEDS=2000 tries more forms. A failure is cut down to the choices that cause it, and its files are kept.
"""

import json
import os
import shutil
import subprocess
from pathlib import Path

import file_data as data
import pytest
from conftest import TIMEOUT_S
from file_forms import FLOWS, Form

SEEDS = int(os.environ.get("SPATE_FILE_SEEDS", 60))
CASE = Path(__file__).with_name("files") / "case.toml"
TOLERANCE = 1e-4  # most commands print six digits


class Refusal(Exception):
    pass


def answer(spate, *words, sets=()):
    command = spate.command(*words, "--json", sets=sets)
    done = subprocess.run(command, cwd=spate.folder, capture_output=True, encoding="utf-8", timeout=TIMEOUT_S)
    if done.returncode == 2:
        raise Refusal(done.stderr)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def storm(spate, form):
    event = answer(spate, "event", CASE, *data.write_storm(form, spate.folder), sets=["loss.continuing_mm_h=0"])
    # From the peak to the end, since a running total's first reading may count as a dry step.
    return [event["depth_mm"], event["peak_m3s"], event["duration_h"] - event["time_to_peak_h"]]


def analyse(spate, form):
    found = answer(spate, "analyse", *data.write_record(form, spate.folder, data.DAILY_MM), "-o", "out")
    day, week = found["rain_maxima"][0], found["rain_maxima"][-1]
    return [*day["depth_mm"], *week["depth_mm"], *day["years"], found["record"]["last"]]


def calibrate(spate, form):
    found = answer(spate, "calibrate", CASE, *data.write_record(form, spate.folder, data.FLOOD_MM, data.FLOOD_M3S))
    return [event[key] for event in found["events"] for key in ("peak_m3s", "rain_mm", "start", "peak_time")]


def ranked(form, floods, years):
    """The floods from the least, then their years. A fit needs no years, so doubtful dates may be passed over."""
    if form.doubtful and not any(years):
        return [*sorted(floods), *map(str, sorted(data.PEAKS_M3S, key=data.PEAKS_M3S.get))]
    return [*sorted(floods), *(str(year) for _, year in sorted(zip(floods, years, strict=False)))]


def peaks(spate, form):
    words, size = data.write_peaks(form, spate.folder)
    found = answer(spate, "fit", *words, "--distribution", "gumbel", "--method", "moments")
    points = found["plotting_positions"]
    size = FLOWS[0].get(found["unit"], size)  # a fit is in the file's own unit
    return ranked(form, [point["peak"] * size for point in points], [point["year"] for point in points])


def observed(spate, form):
    (name, *words), _ = data.write_peaks(form, spate.folder)
    keys = [f'observed.{flag[2:]}="{value}"' for flag, value in zip(words[::2], words[1::2], strict=True)]
    sets = [f"observed.file={spate.folder / name}", "observed.distribution=gumbel", *keys]
    found = answer(spate, "check", CASE, sets=sets)["observed"]
    return ranked(form, found["peak_m3s"], found["year"] or [])


def design_rain(spate, form):
    path = spate.folder / data.write_design_rain(form, spate.folder)
    aep, hours = form.pick("data: storm", [(0.01, 1), (0.2, 0.75), (0.05, 12)], share=1)
    sets = [f'storm.depth={{method="table", file="{path}"}}']
    return [answer(spate, "event", CASE, "--aep", aep, "--duration-h", hours, sets=sets)["depth_mm"]]


def patterns(spate, form):
    sets = [f'storm.pattern={{file="{spate.folder / data.write_patterns(form, spate.folder)}"}}']
    return [answer(spate, "event", CASE, "--replay", event, sets=sets)["peak_m3s"] for event in range(3)]


def yearly_maxima(rain):
    return [max(depth for day, depth in rain.items() if day.year == year) for year in sorted({d.year for d in rain})]


# How the numbers of each reader's plain file begin.
ANNUAL = ranked(Form(0), list(data.PEAKS_M3S.values()), list(data.PEAKS_M3S))
TRUTH = {
    storm: [sum(data.STORM_MM)],
    analyse: yearly_maxima(data.DAILY_MM),
    calibrate: [max(data.FLOOD_M3S.values()), sum(data.STORM_MM)],
    peaks: ANNUAL,
    observed: ANNUAL,
    design_rain: [pytest.approx(data.DESIGN_MM[1][-1], rel=1e-3)],  # an AEP of 1% is an ARI of 99.5 years
    patterns: [],
}


class Trials:
    """Of one reader."""

    def __init__(self, spate, reader):
        self.spate, self.reader, self.plain_numbers = spate, reader, {}

    def numbers(self, form):
        shutil.rmtree(self.spate.folder)
        self.spate.folder.mkdir()
        return self.reader(self.spate, form)

    def expected(self, form):
        """From the plain file of the same data."""
        chosen = {name: option for name, option in form.picked.items() if name.startswith("data:")}
        if str(chosen) not in self.plain_numbers:
            self.plain_numbers[str(chosen)] = self.numbers(Form(form.seed, only=chosen))
        return self.plain_numbers[str(chosen)]

    def fault(self, form):
        """Its kind and what was seen, or None."""
        try:
            numbers = self.numbers(form)
        except Refusal as refusal:
            return None if form.doubtful else ("refused", str(refusal))
        expected = self.expected(form)
        return None if numbers == pytest.approx(expected, rel=TOLERANCE) else ("misread", f"{numbers}, not {expected}")

    def cut_down(self, form, kind):
        """The plainest form with this kind of fault. Its files are left in the folder."""
        for name in [*form.picked] * 2:
            if name in form.picked:
                plainer = Form(form.seed, only=form.picked.keys() - {name})
                if (fault := self.fault(plainer)) and fault[0] == kind:
                    form = plainer
        return form, self.fault(form)


@pytest.mark.parametrize("reader", TRUTH)
def test_a_plain_file_gives_its_data(spate, reader):
    numbers = reader(spate, Form(0, only=()))
    assert numbers
    for number, true in zip(numbers, TRUTH[reader], strict=False):
        assert number == (pytest.approx(true, rel=TOLERANCE) if isinstance(true, float) else true)


@pytest.mark.parametrize("reader", TRUTH)
def test_any_form_gives_the_same_numbers_or_is_doubtful_and_refused(spate, reader):
    trials = Trials(spate, reader)
    for seed in range(SEEDS):
        form = Form(seed)
        if fault := trials.fault(form):
            form, (kind, seen) = trials.cut_down(form, fault[0])
            pytest.fail(f"seed {seed} is {kind} in {spate.folder}, with {form.picked}:\n{seen}")
