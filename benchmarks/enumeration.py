"""Enumerating models of a loose random 3-SAT formula, against `pycosat.itersolve`.

    python benchmarks/enumeration.py [--models 100000] [--variables 100] [--patience 600]

The time is CPU time. While the clock stands, the models are checked to be distinct and right.
"""

import argparse
import time
from collections.abc import Iterator
from itertools import islice

import pycosat

import backjump
import backjump.compat.pycosat

BATCH = 100  # models


def time_batches(models: Iterator[list[int]], clauses: list[list[int]]) -> Iterator[float]:
    seen: set[bytes] = set()
    while True:
        started = time.process_time()
        batch = list(islice(models, BATCH))
        seconds, known = time.process_time() - started, len(seen)
        seen.update(bytes(lit > 0 for lit in model) for model in batch)
        if len(seen) != known + BATCH:
            raise SystemExit("WRONG: a model came twice, or the formula has too few")
        if any(any(map(set(model).isdisjoint, clauses)) for model in batch):
            raise SystemExit("WRONG: a model does not satisfy the formula")
        yield seconds


def measure(name: str, batches: Iterator[float], patience: float) -> tuple[float, int]:
    """The seconds, and the number of models."""
    seconds: list[float] = []
    for batch in batches:
        seconds.append(batch)
        if sum(seconds) > patience:
            break
    tenth, count = max(len(seconds) // 10, 1), len(seconds) * BATCH
    growth = sum(seconds[-tenth:]) / sum(seconds[:tenth])
    print(f"{name:20}{count:9,} models{sum(seconds):8.2f} s, last tenth / first {growth:.2f}")
    return sum(seconds), count


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", type=int, default=100_000)
    parser.add_argument("--variables", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--patience", type=float, default=600, help="seconds for each side")
    args = parser.parse_args()
    clauses = list(backjump.generate.random(args.variables, ratio=2.5, seed=args.seed))
    sides = {
        "Solver.models": backjump.Solver(clauses).models(),
        "our itersolve": backjump.compat.pycosat.itersolve(clauses),
        "pycosat.itersolve": pycosat.itersolve(clauses),
    }
    wanted = max(args.models // BATCH, 1)
    (ours, our_count), _, (theirs, their_count) = (
        measure(name, islice(time_batches(models, clauses), wanted), args.patience)
        for name, models in sides.items()
    )
    if our_count == wanted * BATCH:
        bound = "" if their_count == our_count else "over "
        print(f"Solver.models is {bound}{theirs / ours:.1f} times as fast as pycosat.")


if __name__ == "__main__":
    main()
