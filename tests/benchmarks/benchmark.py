"""Measures spate on one core: its speed beside its baselines on each vector target, its error and its peak memory.

Targets are judged on the best vector target. Exits with 1 if one is missed.
"""

import argparse
import os
import sys
from collections.abc import Callable

from analyse_time import measure_analyse
from chains import measure_chains
from fit_time import measure_fit
from peak_memory import measure_memory
from programs import SPATE, take_core, vector_targets
from sampling_error import measure_sampling_error
from speed import CASES, SWEEP, measure_speed

PARTS = ("speed", "chains", "sampling", "fit", "analyse", "memory", "numpy")


def read_options(targets: list[str]) -> argparse.Namespace:
    cores = sorted(os.sched_getaffinity(0))
    parser = argparse.ArgumentParser(prog="tests/benchmarks/run.sh", description=__doc__)
    parts_help = f"any of {', '.join(PARTS)} (default: all, or with --case speed and memory)"
    parser.add_argument("parts", nargs="*", metavar="PART", help=parts_help)
    parser.add_argument("--case", action="append", choices=CASES, help="measure only this case; may be repeated")
    parser.add_argument(
        "--target", action="append", type=str.upper, choices=targets, help="only this vector target; may be repeated"
    )
    parser.add_argument("--repeats", type=int, default=5, help="turns of each program (default: 5)")
    parser.add_argument("--seconds", type=float, default=3, help="length of a turn (default: 3)")
    parser.add_argument("--memory-events", type=float, default=1e8, help="of the long run; 0 skips it (default: 1e8)")
    parser.add_argument("--core", type=int, choices=cores, default=cores[-1], metavar="N", help="default: the last")
    options = parser.parse_args()
    if unknown := [part for part in options.parts if part not in PARTS]:
        parser.error(f"there is no part '{unknown[0]}'; choose from {', '.join(PARTS)}")
    if options.repeats < 1 or options.seconds <= 0:
        parser.error("--repeats and --seconds must be above 0")
    return options


def check_numpy() -> bool:
    # Imported late, since a child's peak memory counts that of this process.
    from numpy_accuracy import measure_numpy_accuracy

    return measure_numpy_accuracy()


def main() -> int:
    targets = vector_targets()
    options = read_options(targets)
    targets = [target for target in targets if target in (options.target or targets)]
    os.environ["SPATE_VECTOR_TARGET"] = targets[0]
    cases = list(dict.fromkeys(options.case or CASES))
    memory_cases = [case for case in options.case or ("wisla", "severn") if case != SWEEP and options.memory_events > 0]
    measures: dict[str, Callable[[], bool]] = {
        "speed": lambda: measure_speed(cases, targets, options.repeats, options.seconds),
        "chains": lambda: measure_chains(targets, options.repeats, options.seconds),
        "sampling": measure_sampling_error,
        "fit": lambda: measure_fit(SPATE, options.repeats),
        "analyse": lambda: measure_analyse(SPATE, options.repeats),
        "memory": lambda: not memory_cases or measure_memory(memory_cases, int(options.memory_events)),
        "numpy": check_numpy,
    }
    chosen = options.parts or (("speed", "memory") if options.case else PARTS)

    print(f"{take_core(options.core)}, with {', '.join(targets)}")
    print(f"Median (least to greatest) of {options.repeats} turns", flush=True)
    met = [measure() for part, measure in measures.items() if part in chosen]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
