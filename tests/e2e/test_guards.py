"""The usual accidents on a cluster."""

import json
import os
import resource
import signal
import socket

import h5py
import pytest
from test_failures import EACH_STATUS, ENDLESS, errors
from test_floods import content
from test_resume import AT_ONCE, OFTEN, OTHER_BITS, SWEEP, children, leftovers, rank, resealed, simulating, until

STEP = {"SLURM_STEP_ID": "0", "SLURM_STEP_NUM_TASKS": "4", "SLURM_NTASKS": "4", "SLURM_PROCID": "0"}


def environment(**variables):
    return {**os.environ, "_": "/usr/bin/srun", **variables}


@pytest.mark.parametrize(
    "variables", [STEP, {"PMI_SIZE": "4"}, {"SLURM_NTASKS": "4", "SLURM_STEP_ID": "2"}], ids=["step", "pmi", "ntasks"]
)
def test_separate_copies_of_rank_0_are_refused(spate, variables):
    (error,) = errors(spate.quick("wisla", env=environment(**variables), status=2))
    assert all(words in error for words in ("4 tasks", "srun --mpi=pmix", "mpirun", "--alone"))
    assert "wisla.h5" not in spate.files()


def test_a_later_copy_refuses_in_silence_and_speaks_if_it_is_meant(spate):
    env = environment(SLURM_NTASKS="4", SLURM_PROCID="3")
    done = spate.quick("wisla", env=env, status=2)
    assert done.stdout + done.stderr == ""
    done = spate.quick("wisla", "--alone", "--json", env=env)
    assert json.loads(done.stdout)["file"] == "wisla.h5"
    assert "tasks" not in done.stderr


@pytest.mark.parametrize(
    ("variables", "ranks"),
    [({"SLURM_NTASKS": "4", "SLURM_PROCID": "0"}, None), (STEP, 1)],
    ids=["batch script", "mpirun in a step"],
)
def test_one_process_in_a_large_allocation_is_no_copy(spate, variables, ranks):
    assert "tasks" not in spate.quick("wisla", env=environment(**variables), ranks=ranks).stderr


@pytest.mark.parametrize("shell", [["bash", "-c", '"$@"', "bash"], EACH_STATUS], ids=["bash", "sh"])
def test_a_shell_in_a_step_gets_a_warning_and_its_result(spate, shell):
    assert (
        "warning: the launcher started 4 tasks" in spate.quick("wisla", env=environment(**STEP), wrapper=shell).stderr
    )
    assert "wisla.h5" in spate.files()


def test_a_second_run_on_one_output_is_refused_and_a_killed_one_is_cleared_away(spate):
    case = spate.case("wisla")
    (spate.folder / "link.h5").symlink_to("wisla.h5")
    with simulating(spate, case, "-o", "other.h5", sets=[ENDLESS]):
        pass
    others = leftovers(spate)
    assert len(others) == 2
    with simulating(spate, case, sets=[ENDLESS]) as first:
        before = leftovers(spate)
        for output in ("wisla.h5", "link.h5"):
            (error,) = errors(spate.quick("wisla", "-o", output, status=2))
            assert f"another run (process {first.pid} on {socket.gethostname()})" in error
        done = spate.quick("wisla", env=environment(**STEP), wrapper=["bash", "-c", '"$@"', "bash"], status=2)
        assert "srun --mpi=pmix" in errors(done)[0]
        assert leftovers(spate) == before
        assert first.poll() is None
    spate.quick("wisla")
    assert leftovers(spate) == others


def test_ranks_with_different_vector_units_give_the_bits_of_the_lesser(spate):
    def limited(name):
        return {**os.environ, "SPATE_VECTOR_TARGET": name}

    (error,) = errors(spate.quick("wisla", env=limited("abacus"), status=2))
    assert error.startswith('error: SPATE_VECTOR_TARGET: found "abacus"')
    best, *rest = error.split("expected one of ")[1].split(", ")
    if not rest:
        pytest.skip(f"this processor has only {best}")
    lesser = "SSE4" if "SSE4" in rest else rest[0]

    def run(*words, **options):
        return spate.quick("wisla", "--json", *words, events=30_000, **options)

    run("-o", "lesser.h5", env=limited(lesser.lower()))
    expected = content(spate.folder / "lesser.h5")
    one_old_node = [
        "sh",
        "-c",
        f'[ "$OMPI_COMM_WORLD_RANK" = 1 ] && export SPATE_VECTOR_TARGET={lesser}; exec "$@"',
        "sh",
    ]
    run("-o", "mixed.h5", ranks=2, wrapper=one_old_node)
    run("-o", "moved.h5", *AT_ONCE, env=limited(lesser), status=75)
    run("-o", "moved.h5", "--resume", ranks=2)
    for name in ("mixed.h5", "moved.h5"):
        assert content(spate.folder / name) == expected
        with h5py.File(spate.folder / name) as result:
            assert result["run"].attrs["vector_target"] in (lesser, lesser.encode())

    run(*AT_ONCE, env=limited(best), status=75)
    (warning, *_) = json.loads(run("--resume", ranks=2, wrapper=one_old_node).stdout)["warnings"]
    assert f"made with {best} " in warning
    assert OTHER_BITS in warning
    assert leftovers(spate) == []


def test_a_failure_on_one_rank_ends_them_all_with_no_result(spate):
    """Rank 1 runs out of memory. The threshold makes it ask the kernel each time it saves its tally."""
    case = spate.case("wisla", SWEEP)
    wrapper = ["env", "MALLOC_MMAP_THRESHOLD_=65536", *EACH_STATUS]
    with simulating(spate, case, *OFTEN, sets=[ENDLESS], ranks=2, wrapper=wrapper) as process:
        assert until((spate.folder / "wisla.h5.checkpoint").exists, process)
        (pid,) = children(rank(process, 1))
        resource.prlimit(pid, resource.RLIMIT_AS, (0, 0))
        stdout, stderr = process.communicate(timeout=60)
    assert stdout.splitlines() == ["status 1"] * 2
    assert stderr.count("error: ") == stderr.count("error: rank 1: ") == 1
    assert "wisla.h5" not in spate.files()
    assert leftovers(spate) == ["wisla.h5.checkpoint"]


def test_a_killed_rank_ends_the_job_with_a_checkpoint_and_no_result(spate):
    case = spate.case("wisla")
    with simulating(spate, case, *OFTEN, sets=[ENDLESS], ranks=2) as process:
        assert until((spate.folder / "wisla.h5.checkpoint").exists, process)
        os.kill(rank(process, 1), signal.SIGKILL)
        assert process.wait(60) != 0
    assert "wisla.h5" not in spate.files()
    assert "Resuming" in spate("run", case, "--resume", *AT_ONCE, sets=[ENDLESS], status=75).stderr
    assert leftovers(spate) == ["wisla.h5.checkpoint"]


@pytest.mark.parametrize("when", [OFTEN, AT_ONCE], ids=["periodic", "last"])
def test_a_checkpoint_that_the_disk_refuses_is_one_error_and_loses_nothing(spate, when):
    spate.quick("wisla")
    spate("run", "wisla.toml", *AT_ONCE, sets=[ENDLESS], status=75)
    before = spate.files()
    size = len(before["wisla.h5.checkpoint"]) - 1

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    done = spate("run", "wisla.toml", "--resume", "--quiet", *when, sets=[ENDLESS], status=1, preexec_fn=limit)
    assert done.stderr == "error: cannot write wisla.h5.checkpoint: File too large\n"
    assert spate.files() == before


def test_counts_above_32_bits_reach_the_json_and_the_result(spate):
    """The checkpoint of a finished scenario is edited to hold 2^33 + 1 events; tests/io tallies that many."""
    many, events = 2**33 + 1, 777
    extra = '[[sweep]]\nkey = "loss.curve_number"\nvalues = [60, 70, 80]\n'
    spate.quick("wisla", *AT_ONCE, extra=extra, events=events, status=75)
    checkpoint = spate.folder / "wisla.h5.checkpoint"
    checkpoint.write_bytes(resealed(checkpoint.read_bytes(), events.to_bytes(8, "little"), many.to_bytes(8, "little")))
    report = json.loads(spate.quick("wisla", "--resume", "--json", extra=extra, events=events).stdout)
    assert [scenario["events"] for scenario in report["scenarios"]] == [many, events, events]
    with h5py.File(spate.folder / "wisla.h5") as result:
        assert result["events"][:].tolist() == [many, events, events]
