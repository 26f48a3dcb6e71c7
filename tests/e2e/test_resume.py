"""Checkpoints: a run that is stopped or killed goes on to the same bits, and a wrong checkpoint is refused."""

import contextlib
import fcntl
import hashlib
import json
import os
import random
import re
import signal
import struct
import subprocess
import time
from pathlib import Path

import h5py
import pytest
from test_failures import EACH_STATUS, ENDLESS, errors
from test_floods import content

AT_ONCE = ["--time-limit", "1e-6"]
OFTEN = ["--checkpoint-every", "0.002"]
OTHER_BITS = "will not match an unbroken run bit for bit"
SWEEP = '[[sweep]]\nkey = "loss.curve_number"\nvalues = [60, 70, 75, 80, 85]\n'
SENSITIVITY = '[sensitivity]\nkeys = ["catchment.slope", "storm.depth.factor"]\npercent = [-10, 10]\n'
ACCEPTANCE = '[acceptance]\nrecords = 600\nrecord_years = 30\ndistributions = ["gumbel"]\nmethods = ["moments"]\n'


def until(condition, process):
    """False if the process ends first."""
    deadline = time.monotonic() + 120
    while not condition():
        if process.poll() is not None:
            return False
        assert time.monotonic() < deadline
        time.sleep(0.0002)
    return True


def children(parent):
    lists = Path(f"/proc/{parent}/task").glob("*/children")
    with contextlib.suppress(OSError):
        return [int(pid) for each in lists for pid in each.read_text().split()]
    return []


def rank(mpirun, number):
    """The process that mpirun started as that rank."""
    mark = f"OMPI_COMM_WORLD_RANK={number}".encode()
    return next(pid for pid in children(mpirun.pid) if mark in Path(f"/proc/{pid}/environ").read_bytes().split(b"\0"))


def kill(process):
    ranks = children(process.pid)
    for pid in ranks + [wrapped for each in ranks for wrapped in children(each)]:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
    process.kill()
    process.wait()


@contextlib.contextmanager
def simulating(spate, *words, **options):
    """A run that has begun to simulate, with what it has said so far in `said`. It is killed at the end."""
    litter = spate.folder / "mpi"  # what a killed mpirun leaves
    litter.mkdir(exist_ok=True)
    env = {**os.environ, "OMPI_MCA_orte_tmpdir_base": str(litter), "OMPI_MCA_btl_vader_backing_directory": str(litter)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(spate.command("run", *words, **options), cwd=spate.folder, env=env, **pipes) as process:
        try:
            process.said = ""
            while "Simulating" not in process.said:
                line = process.stderr.readline()
                assert line, process.said
                process.said += line
            yield process
        finally:
            if process.poll() is None:
                kill(process)
    for path in spate.folder.glob(".spate-*.lock"):
        with path.open("a") as lock:  # a killed rank may take a moment to go
            fcntl.lockf(lock, fcntl.LOCK_EX)


def stamp(path):
    return (path.stat().st_ino, path.stat().st_mtime_ns) if path.exists() else None


def leftovers(spate):
    return sorted(name for name in spate.files() if name.startswith(".") or "checkpoint" in name)


@pytest.mark.parametrize(
    ("seed", "extra", "sets"),
    [
        (1, SWEEP + SENSITIVITY, ["simulation.events=150_000"]),
        (2, SWEEP, ["simulation.events=400_000", "simulation.tolerance_percent=0.3", "simulation.aep=[0.1, 0.01]"]),
        (3, ACCEPTANCE, ["simulation.events=1_000_000"]),
    ],
    ids=["sweep and sensitivity", "tolerance", "acceptance"],
)
def test_a_run_killed_at_random_moments_resumes_to_the_same_bits(spate, seed, extra, sets):
    case, chance = spate.case("wisla", extra), random.Random(seed)
    result, checkpoint = spate.folder / "wisla.h5", spate.folder / "wisla.h5.checkpoint"
    spate("run", case, "-o", "unbroken.h5", sets=sets)
    unbroken = content(spate.folder / "unbroken.h5")
    draft = ".spate-" + hashlib.sha256(checkpoint.name.encode()).hexdigest()[:16] + "-*.tmp"

    shares = []
    for start, ranks in enumerate([None, 3, None, 2, None, None]):
        before = stamp(checkpoint)
        with simulating(spate, case, "--resume", *OFTEN, sets=sets, ranks=ranks) as process:
            shares += map(float, re.findall(r"Resuming .* with ([\d.]+)% done", process.said))
            until(lambda before=before: stamp(checkpoint) != before, process)
            time.sleep(chance.uniform(0, 0.03))
            if start % 2 == 0:
                until(lambda: any(spate.folder.glob(draft)), process)
        if result.exists():
            assert content(result) == unbroken
            break
    assert shares == sorted(shares)
    assert shares[-1] > 0

    spate("run", case, "--resume", sets=sets, ranks=2)
    assert content(result) == unbroken
    assert leftovers(spate) == []


@pytest.mark.parametrize(("number", "ranks"), [(signal.SIGTERM, None), (signal.SIGUSR1, 3)])
def test_a_signal_to_any_rank_saves_the_run_and_every_rank_exits_with_75(spate, number, ranks):
    case = spate.case("wisla")
    wrapper = EACH_STATUS if ranks else ()
    with simulating(spate, case, "--json", sets=[ENDLESS], ranks=ranks, wrapper=wrapper) as process:
        if ranks:
            os.kill(children(rank(process, 2))[0], number)
        while not ranks and process.poll() is None:  # repeats do no harm
            process.send_signal(number)
        lines = process.communicate()[0].splitlines()
    (report,) = (json.loads(line) for line in lines if line.startswith("{"))
    assert lines.count("status 75") == 3 if ranks else process.returncode == 75
    assert (report["stopped"], report["exit_status"]) == ("signal", 75)
    assert leftovers(spate) == [report["checkpoint"]] == ["wisla.h5.checkpoint"]
    later = spate.json("run", case, "--resume", *AT_ONCE, sets=[ENDLESS], status=75)
    assert later["share_done"] > report["share_done"] > 0


def test_sigusr1_spares_a_run_that_is_still_reading_its_case(spate):
    text = spate.case("wisla").read_bytes()
    os.mkfifo(spate.folder / "slow.toml")
    with subprocess.Popen(spate.command("run", "slow.toml", sets=[ENDLESS]), cwd=spate.folder) as process:
        with (spate.folder / "slow.toml").open("wb") as pipe:
            process.send_signal(signal.SIGUSR1)
            pipe.write(text)
        assert process.wait(60) == 75


@pytest.mark.parametrize("output", ["it's $HOME `a b`.h5", "two\nlines.h5"])
def test_the_printed_command_goes_on_and_a_chain_of_short_runs_ends(spate, output):
    sets = ["simulation.events=1_000", "simulation.aep=[0.1, 0.01]"]
    case = spate.case("wisla", SWEEP)
    spate("run", case, "-o", "unbroken.h5", sets=sets)
    done = spate("run", case, "-o", output, *AT_ONCE, sets=sets, status=75)
    assert "Stopped before the time limit with " in done.stderr
    command = ["bash", "-c", done.stderr.splitlines()[-1] + " --json"]
    shares = []
    while (done := subprocess.run(command, cwd=spate.folder, capture_output=True, check=False)).returncode == 75:
        shares.append(json.loads(done.stdout)["share_done"])
        assert shares == sorted(set(shares))
    assert done.returncode == 0, done.stderr
    assert content(spate.folder / output) == content(spate.folder / "unbroken.h5")
    assert leftovers(spate) == []


def test_the_end_of_a_slurm_job_stops_a_run_unless_it_is_long_past(spate):
    def ending(seconds):
        return {**os.environ, "SLURM_JOB_END_TIME": str(int(time.time()) + seconds)}

    assert spate.json("run", spate.case("wisla"), sets=[ENDLESS], env=ending(0), status=75)["stopped"] == "job-end"
    spate.quick("wisla", events=200_000, env=ending(-3600))


def head_end(whole):
    return 32 + int.from_bytes(whole[24:32], "little")


def resealed(whole, old, new):
    body = whole[:-64].replace(old, new, 1)
    assert body != whole[:-64]
    return body + hashlib.sha256(body).hexdigest().encode()


def test_the_record_of_a_resumed_run_counts_the_time_before_it(spate):
    spate.quick("wisla", *AT_ONCE, events=200_000, status=75)
    checkpoint = spate.folder / "wisla.h5.checkpoint"
    whole = checkpoint.read_bytes()
    times = whole[head_end(whole) - 24 : head_end(whole) - 8]
    checkpoint.write_bytes(resealed(whole, times, struct.pack("2d", 7200, 3600)))
    spate.quick("wisla", "--resume", events=200_000)
    with h5py.File(spate.folder / "wisla.h5") as result:
        run = result["run"].attrs
        simulating_s = 200_000 / run["events_per_second"]
        assert 3600 < simulating_s < run["wall_time_s"] - 3600


def test_a_checkpoint_that_will_not_do_is_refused_and_left_as_it_is(spate):
    case = spate.case("severn")
    spate.quick("severn", "-o", "other.h5")
    spate("run", case, *AT_ONCE, sets=[ENDLESS], status=75)
    checkpoint = spate.folder / "severn.h5.checkpoint"
    whole = checkpoint.read_bytes()

    def refusal(held=whole, sets=()):
        checkpoint.write_bytes(held)
        before = spate.files()
        (line,) = spate("run", case, "--resume", *AT_ONCE, sets=[ENDLESS, *sets], status=2).stderr.splitlines()
        assert line.startswith("error: severn.h5.checkpoint: ")
        assert spate.files() == before
        return line

    assert "empty" in refusal(b"")
    assert "not a checkpoint" in refusal((spate.folder / "other.h5").read_bytes())
    assert "damaged" in refusal(whole + b"\n")
    chance = random.Random(1)
    for at in [16, 31, len(whole) - 64, len(whole) - 1, *chance.sample(range(16, len(whole)), 4)]:
        assert "damaged" in refusal(whole[:at])
        assert "damaged" in refusal(whole[:at] + bytes([whole[at] ^ 0x40]) + whole[at + 1 :])
    assert "format 99" in refusal(resealed(whole, whole[:17], whole[:16] + bytes([99])))
    assert "another case" in refusal(sets=["simulation.seed=99"])
    with (spate.folder / "storm-core-patterns.csv").open("a") as table:
        table.write("\n")
    assert "storm-core-patterns.csv" in refusal()


def test_work_with_other_bits_is_kept_and_every_resume_warns(spate):
    def run(*words, **options):
        return spate.quick("wisla", "--json", *words, events=200_000, **options)

    first = json.loads(run(*AT_ONCE, status=75).stdout)
    checkpoint = spate.folder / "wisla.h5.checkpoint"
    whole = checkpoint.read_bytes()
    arithmetic = re.findall(rb"[0-9a-f]{64}", whole[: head_end(whole)])[-1]
    checkpoint.write_bytes(resealed(whole, arithmetic, b"0" * 64))
    second = run("--resume", *AT_ONCE, status=75)
    assert json.loads(second.stdout)["share_done"] > first["share_done"]
    last = run("--resume", ranks=2)
    for done in (second, last):
        assert re.search(f"^warning: wisla.h5.checkpoint: .*{OTHER_BITS}", done.stderr, re.MULTILINE)
    assert OTHER_BITS in spate("show", "wisla.h5").stderr
    assert leftovers(spate) == []


def test_without_resume_a_checkpoint_is_set_aside_until_the_run_ends(spate):
    spate("run", spate.case("wisla"), *AT_ONCE, sets=[ENDLESS], status=75)
    earlier = spate.files()["wisla.h5.checkpoint"]
    done = spate.quick("wisla", *AT_ONCE, events=200_000, status=75)
    assert re.search(r"warning: .*wisla\.h5\.checkpoint\.old", done.stderr)
    assert spate.files()["wisla.h5.checkpoint.old"] == earlier
    spate.quick("wisla", "--resume", "--checkpoint-every", "0", events=200_000)
    assert leftovers(spate) == []


def test_a_device_has_no_checkpoint_and_says_so(spate):
    assert "has no checkpoint" in spate.quick("wisla", "-o", "/dev/null", "--resume").stderr
    (error,) = errors(spate("run", "wisla.toml", "-o", "/dev/null", *AT_ONCE, sets=[ENDLESS], status=1))
    assert "no checkpoint" in error


@pytest.mark.parametrize("flag", ["--time-limit", "--checkpoint-every"])
def test_a_time_must_be_a_number_of_seconds(spate, flag):
    for value in ["-1", "nan", "inf", "1:00:00", "soon", *(["0"] if flag == "--time-limit" else [])]:
        (error,) = errors(spate.quick("wisla", f"{flag}={value}", status=2))
        assert error.startswith(f'error: {flag}: found "{value}"; expected a number of seconds')
