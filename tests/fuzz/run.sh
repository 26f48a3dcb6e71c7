#!/usr/bin/env bash
# tests/fuzz/run.sh [SECONDS [TARGET...]]: fuzzes each parser for SECONDS (default 60) under ASan and UBSan.
set -euo pipefail
# shellcheck source=jobs/common.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/../../jobs/common.sh"

seconds=${1:-60}
[[ $seconds =~ ^[1-9][0-9]*$ ]] || fail "the first argument is the seconds for each target, not $seconds"
targets=("${@:2}")
((${#targets[@]} > 0)) || mapfile -t targets < <(ls tests/fuzz/seeds)
for target in "${targets[@]}"; do
  [[ -d tests/fuzz/seeds/$target ]] || fail "there is no target $target; each has a folder in tests/fuzz/seeds"
done

install_packages build fuzz
configure -DCMAKE_BUILD_TYPE=Release
build spate_stats spate_kernels spate_ensemble
cmake -S tests/fuzz -B build/fuzz -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_CXX_FLAGS="${CXXFLAGS:--O1}" --log-level=WARNING
cmake --build build/fuzz --parallel "$(job_count)"

# A finding ends the fuzzer before it can remove its own folder.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

failed=()
for target in "${targets[@]}"; do
  work=build/fuzz/work/$target
  mkdir -p "$work/corpus"
  if [[ $target == case || $target == toml ]]; then cp inputs/*.toml "$work/corpus"; fi
  if TMPDIR=$scratch SPATE_FUZZ_TARGET=$target build/fuzz/fuzz -max_total_time="$seconds" -max_len=8192 -timeout=60 \
    -dict=tests/fuzz/words.dict -artifact_prefix="$work/" "$work/corpus" "tests/fuzz/seeds/$target" 2>"$work/log"; then
    say "$target: $(tail -n 1 "$work/log")"
  else
    failed+=("$work/log")
  fi
done
((${#failed[@]} == 0)) || fail "there are findings in: ${failed[*]}"
