"""Enumerating models of a loose random 3-SAT formula: `Solver.models` against `pycosat.itersolve`.

    python benchmarks/enumeration.py [--models 100000] [--variables 100]

The time is CPU time. Afterwards each side's models are checked to be distinct and right.
"""

import argparse
import random
import time
from collections.abc import Iterator, Sequence
from itertools import islice

import pycosat

import backjump


def loose_formula(num_vars: int, seed: int) -> list[list[int]]:
    rng = random.Random(seed)
    return [
        [rng.choice((var, -var)) for var in rng.sample(range(1, num_vars + 1), 3)]
        for _ in range(round(2.5 * num_vars))
    ]


def measure(
    name: str, models: Iterator[Sequence[int]], size: int, clauses: list[list[int]]
) -> float:
    found, tenths = list[tuple[int, ...]](), list[float]()
    for _ in range(10):
        start = time.process_time()
        found += map(tuple, islice(models, size // 10))
        tenths.append(time.process_time() - start)
    if len(set(found)) != size // 10 * 10:
        raise SystemExit(f"{name} gave {len(set(found)):,} distinct models")
    if any(any(map(set(model).isdisjoint, clauses)) for model in found):
        raise SystemExit(f"{name} gave a wrong model")
    print(
        f"{name:10}{sum(tenths):8.2f} s; first tenth {tenths[0]:.3f} s, last {tenths[-1]:.3f} s,"
        f" last/first {tenths[-1] / tenths[0]:.2f}",
        flush=True,
    )
    return sum(tenths)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", type=int, default=100_000)
    parser.add_argument("--variables", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    clauses = loose_formula(args.variables, args.seed)
    with backjump.Solver(clauses) as solver:
        ours = measure("backjump", solver.models(), args.models, clauses)
    theirs = measure("pycosat", pycosat.itersolve(clauses), args.models, clauses)
    print(f"backjump is {theirs / ours:.1f} times as fast.")


if __name__ == "__main__":
    main()
