"""What `cmake --install` and the .deb give, away from the checkout. tests/from_git.sh runs these on a clone's build."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib

import h5py
import pytest
from conftest import MPIRUN, PROGRAM, ROOT, TIMEOUT_S

sys.path.insert(0, str(ROOT / "tests" / "release"))
from agreement import OTHER_TARGET_TOLERANCE
from running import lay_out, recordings

BUILD = PROGRAM.parent
FEW_EVENTS = "simulation.events=2000"
GENERATOR = "Ninja" if shutil.which("ninja") else "Unix Makefiles"
ONE_TARGET = [f"only_{name}" for name in ("core", "stats", "model", "kernels", "ensemble", "records", "parallel", "io")]

pytestmark = pytest.mark.skipif(not (BUILD / "cmake_install.cmake").exists(), reason="$SPATE is not in a build folder")


def output(*command, cwd=None, **variables):
    environment = {name: value for name, value in os.environ.items() if name != "SPATE"} | variables
    done = subprocess.run(
        command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8", timeout=TIMEOUT_S, check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def floods(table):
    return [(float(row["aep"]), float(row["peak_m3s"])) for row in csv.DictReader(table.splitlines())]


def simulated(program, case, folder, launcher=()):
    output(*launcher, program, "run", case, "--set", FEW_EVENTS, "-o", "result.h5", cwd=folder)
    return floods(output(program, "show", "result.h5", "--csv", cwd=folder))


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    output("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


@pytest.fixture(scope="module")
def deb(tmp_path_factory):
    if not (shutil.which("dpkg-shlibdeps") and shutil.which("apt-get")):
        pytest.skip("needs Debian's dpkg-dev and apt")
    folder = tmp_path_factory.mktemp("deb")
    output("cpack", "--config", BUILD / "CPackConfig.cmake", cwd=folder)
    (package,) = folder.glob("spate_*_*.deb")
    return package


@pytest.fixture(scope="module")
def unpacked(deb):
    output("dpkg-deb", "--extract", deb, deb.parent / "root")
    return deb.parent / "root" / "usr"


@pytest.fixture(params=["prefix", "unpacked"])
def installed(request):
    return request.getfixturevalue(request.param)


def test_an_example_runs_from_where_the_help_says(installed, tmp_path):
    program = installed / "bin" / "spate"
    inputs = installed / "share" / "spate" / "inputs"
    for words in ([], ["run"]):
        assert f"are in {inputs}\n" in output(program, *words, "--help")
    assert {path.name for path in ROOT.glob("inputs/*.[tc][os][mv]*")} <= {path.name for path in inputs.iterdir()}
    found = simulated(program, inputs / "storm-core.toml", tmp_path, [*MPIRUN, "-n", "2"])
    assert found[0][1] > 0
    assert found == simulated(PROGRAM, ROOT / "inputs" / "storm-core.toml", tmp_path)


def test_nothing_points_back_at_the_build(installed):
    for path in installed.rglob("*"):
        assert path.resolve(strict=True).is_relative_to(installed)
        if path.is_file():
            content = path.read_bytes()
            assert not [folder for folder in (ROOT, BUILD) if os.fsencode(folder) + b"/" in content], path
    for path in installed.rglob("*.cmake"):
        assert "/usr/" not in path.read_text()


def test_the_manual_and_the_examples_find_each_other(installed):
    assert (installed / "share/doc/spate/inputs/README.md").is_file()
    assert (installed / "share/spate/docs/methods.md").is_file()


def test_the_job_scripts_in_a_prefix_use_its_program(prefix, tmp_path):
    jobs = prefix / "share" / "spate" / "jobs"
    output(jobs / "scaling.sh", "--ranks=1", "--events=2000", "--repeats=1", cwd=tmp_path)
    assert "strong,1,2000," in (tmp_path / "scaling.csv").read_text()
    script = 'source "$0/spate-slurm.sh" && realpath "$spate"'
    found = output("bash", "-c", script, jobs, SLURM_JOB_ID="1", SPATE_LAUNCHER="mpirun")
    assert found == f"{prefix}/bin/spate\n"


@pytest.fixture(scope="module")
def examples(prefix, tmp_path_factory):
    """The build of examples/library, as an outside project."""
    build = tmp_path_factory.mktemp("examples")
    output("cmake", "-S", prefix / "share/spate/examples/library", "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}")
    assert f"spate_DIR:PATH={prefix}/" in (build / "CMakeCache.txt").read_text()
    output("cmake", "--build", build)
    return build


def test_an_outside_project_links_the_library_in_a_prefix(prefix, examples, tmp_path):
    case = prefix / "share" / "spate" / "inputs" / "wisla-forest.toml"
    expected = simulated(prefix / "bin" / "spate", case, tmp_path)
    assert len(expected) >= 4
    assert floods(output(*MPIRUN, "-n", "2", examples / "floods", case, FEW_EVENTS)) == expected


def test_a_case_built_in_memory_runs_as_its_text_does_in_a_prefix(examples, tmp_path):
    printed = floods(output(*MPIRUN, "-n", "2", examples / "run_in_memory", cwd=tmp_path))
    with h5py.File(tmp_path / "brook.h5") as result:
        (tmp_path / "brook.toml").write_text(result.attrs["case"], encoding="utf-8")
    run = json.loads(output(PROGRAM, "run", "brook.toml", "-o", "again.h5", "--json", cwd=tmp_path))
    assert [aep for aep, _ in printed] == run["aep"] == [0.5, 0.1, 0.01]
    assert [peak for _, peak in printed] == pytest.approx(run["scenarios"][0]["peak_m3s"], rel=1e-5)


def test_the_library_in_a_prefix_analyses_a_record_as_the_program_does(examples, tmp_path):
    inputs = lay_out(recordings()[0], tmp_path / "inputs")
    output(examples / "analyse_record", "record.csv", "library", "20", "rain_mm", "flow_m3s", cwd=inputs)
    options = ["--area-km2", "20", "--rain", "rain_mm", "--flow", "flow_m3s", "--flow-unit", "m3/s"]
    output(PROGRAM, "analyse", "record.csv", *options, "-o", "program", cwd=inputs)
    library, program = (
        tomllib.loads((inputs / name / "case.toml").read_text("utf-8")) for name in ("library", "program")
    )
    assert library == program
    assert library["routing"]["k"] > 0


@pytest.mark.parametrize("recording", recordings(), ids=lambda folder: folder.name)
def test_a_releases_example_builds_against_a_prefix_and_gives_its_floods(recording, prefix, tmp_path):
    output("cmake", "-S", recording / "library", "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    assert f"spate_DIR:PATH={prefix}/" in (tmp_path / "CMakeCache.txt").read_text()
    output("cmake", "--build", tmp_path)
    run = json.loads((recording / "answers" / "example-wisla.json").read_text(encoding="utf-8"))[0]["stdout"]
    aep, peaks = zip(*floods(output(tmp_path / "floods", recording / "inputs" / "wisla.toml")), strict=True)
    assert list(aep) == run["aep"]
    assert peaks == pytest.approx(run["scenarios"][0]["peak_m3s"], rel=OTHER_TARGET_TOLERANCE)


@pytest.fixture(scope="module")
def users(prefix, tmp_path_factory):
    """The build of the programs that were written for 0.1.0, and the folder of their inputs."""
    recording, build = ROOT / "tests" / "release" / "0.1.0", tmp_path_factory.mktemp("users")
    output("cmake", "-G", GENERATOR, "-S", recording / "users", "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}")
    assert f"spate_DIR:PATH={prefix}/" in (build / "CMakeCache.txt").read_text()
    # Two at a time. The test of a program that fails builds it again, and shows why.
    subprocess.run(["cmake", "--build", build, "-j", "2"], capture_output=True, timeout=TIMEOUT_S, check=False)
    return build, lay_out(recording, build / "inputs")


@pytest.mark.parametrize("name", ["api", "response_of_sensitivity", "response_of_records", *ONE_TARGET, "headers"])
def test_a_program_written_for_0_1_0_builds_against_a_prefix_and_runs(name, users):
    build, inputs = users
    output("cmake", "--build", build, "--target", name)
    output(build / name, cwd=inputs)


def test_apt_can_install_the_deb(deb):
    def field(name):
        return output("dpkg-deb", "--field", deb, name).strip()

    assert field("Version") == json.loads(output(PROGRAM, "--version", "--json"))["version"]
    for needed in ("libhdf5", "libhwy", "libstdc", "lib(openmpi|mpich)", "openmpi-bin|mpich"):
        assert re.search(rf"(^|, )({needed})", field("Depends"))
    assert "libhdf5-dev" in field("Suggests")
    plan = output("apt-get", "install", "--simulate", "--reinstall", "--no-install-recommends", deb, LC_ALL="C")
    assert "\nInst spate " in plan
