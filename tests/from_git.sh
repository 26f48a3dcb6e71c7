#!/usr/bin/env bash
# Builds spate from a clone of a local git URL, and runs the tests of the installation and of the releases' answers
# on that build.
set -euo pipefail
# shellcheck source=jobs/common.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/../jobs/common.sh"

install_packages build numpy tests post
command -v git >/dev/null || fail "this test needs Git"
work=$(mktemp -d)
trap 'rm -rf -- "$work"' EXIT

# The URL is of a new repository with the files as they are now, so this folder needs no commit and no .git.
# A git hook sets variables that would point at the checkout's own.
mapfile -t git_variables < <(git rev-parse --local-env-vars)
unset "${git_variables[@]}"
export GIT_CONFIG_GLOBAL=/dev/null
git init --quiet --bare --initial-branch=main "$work/spate.git"
snapshot=(git --git-dir="$work/spate.git" --work-tree=. -c user.name=spate -c user.email=)
"${snapshot[@]}" add --all
"${snapshot[@]}" commit --quiet --message="The files under test"
git clone --quiet "file://$work/spate.git" "$work/spate"

# Most of a build's time goes on optimising, and on the kernels of each vector target. tests/run.sh covers those.
# This build checks preconditions, and compiles each file alone, which shows an include that a unity build would hide.
cd -- "$work/spate"
configure -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG= -DSPATE_ALL_VECTOR_TARGETS=OFF \
  -DCMAKE_UNITY_BUILD=OFF -DSPATE_WERROR=ON
build spate

allow_mpi_anywhere
export SPATE=$PWD/build/spate
"$(system_python)" -m pytest -q -ra tests/e2e/test_install.py -k 'prefix and not release and not 0_1_0'
"$(system_python)" -m pytest -q -ra -n "$(job_count)" tests/e2e/test_release.py
