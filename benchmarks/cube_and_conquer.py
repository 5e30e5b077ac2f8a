"""Cube-and-conquer on one worker process and on two, and the share of the time that Dask takes.

    python benchmarks/cube_and_conquer.py [FILE ...] [--cubes 128] [--journal PATH]

Without files it refutes the formula of a van der Waerden number. The overhead is the share of the
workers' wall-clock time in which they did not work on a cube; it includes the simplification, the
wait for the first split and the wait for the last cube. `--journal` keeps the last run's journal,
for benchmarks/cube_scaling.py.
"""

import argparse
import logging
from pathlib import Path
from typing import Any

from distributed import LocalCluster

import backjump


def van_der_waerden(numbers: int, red: int, blue: int) -> backjump.Formula:
    """Colour 1 to `numbers` with no progression of `red` red or of `blue` blue numbers."""
    return backjump.Formula(
        [sign * (first + index * step) for index in range(length)]
        for sign, length in ((-1, red), (1, blue))
        for step in range(1, numbers)
        for first in range(1, numbers - (length - 1) * step + 1)
    )


def measure(formula: backjump.Formula, workers: int, **options: Any) -> float:
    with LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        silence_logs=logging.CRITICAL,
    ) as cluster:
        result = backjump.solve(formula, cluster=cluster.scheduler_address, **options)
    stats = result.stats
    busy, tasks = stats.get("worker_seconds", 0), stats["cubes"] + stats.get("cubes_split", 0)
    print(
        f"  {workers} worker{'s' * (workers > 1):1}: {result.status.name} in "
        f"{stats['seconds']:.1f} s, {tasks} cubes of {busy / max(tasks, 1):.2f} s on average, "
        f"overhead {1 - busy / (workers * stats['seconds']):.1%}",
        flush=True,
    )
    return float(stats["seconds"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--waerden", type=int, nargs=3, default=[135, 3, 12], metavar="N")
    parser.add_argument("--cubes", type=int)
    parser.add_argument("--journal", type=Path)
    args = parser.parse_args()
    if args.journal and (args.journal.exists() or len(args.files) > 1):
        parser.error("--journal takes a new file, and one formula")
    formulas = {path.name: backjump.read_dimacs(path) for path in args.files}
    formulas = formulas or {f"van der Waerden {args.waerden}": van_der_waerden(*args.waerden)}
    for name, formula in formulas.items():
        print(name, flush=True)
        alone = measure(formula, 1, cubes=args.cubes)
        together = measure(formula, 2, cubes=args.cubes, journal=args.journal)
        print(f"  two workers are {alone / together:.2f} times as fast as one.")


if __name__ == "__main__":
    main()
