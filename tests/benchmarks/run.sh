#!/usr/bin/env bash
# Builds what a group of benchmarks needs, and runs it. --help lists a group's options.
#   run.sh [PART...]            speed, error and memory on one core, beside the baselines
#   run.sh tools [--install]    speed beside hydrocivil and pyfloodrisk
#   run.sh cluster [NAME...]    large runs on two ranks
#   run.sh simulated [NAME...]  the scheduler on a simulated cluster
#   run.sh release [CASE...]    speed and memory beside the last release
#   run.sh reading              reading beside the last release, and at ten times the record
#   run.sh report               the report of a large ensemble
#   run.sh continuous           the continuous method beside a trial of it in Numba, which it installs
#   run.sh uncertainty          the time, memory and error of an uncertainty band
set -euo pipefail
# shellcheck source=jobs/common.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/../../jobs/common.sh"

case ${1:-} in
  cluster) script=$1 packages=() targets=(spate) && shift ;;
  simulated) script=$1 packages=(simgrid) targets=(simulated_cluster) && shift ;;
  report) script=report_time packages=(post) targets=(spate) && shift ;;
  release) script=$1 packages=() targets=(spate) && shift ;;
  reading) script=read_time packages=(post) targets=(spate) && shift ;;
  continuous) script=continuous_time packages=(venv) targets=(spate) && shift ;;
  uncertainty) script=band_time packages=() targets=(spate) && shift ;;
  tools) script=other_tools packages=(venv) targets=(spate) && shift ;;
  *) script=benchmark packages=() targets=(spate scalar_baseline) ;;
esac

install_packages build numpy "${packages[@]}" >&2
configure -DCMAKE_BUILD_TYPE=Release >&2
build "${targets[@]}" >&2
allow_mpi_anywhere
PYTHONPATH=tests/support exec "$(system_python)" "tests/benchmarks/$script.py" "$@"
