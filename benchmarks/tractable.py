"""How the time of `2sat` and `horn` grows from 100,000 to 10 million clauses.

    python benchmarks/tractable.py [--clauses 100000 1000000 10000000]

Linear time is a constant cost per clause. Ticks count steps, and show that exactly. CPU time also
shows the caches: a random formula's clauses cost more once it no longer fits into them.
"""

import argparse
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

import backjump

Clauses = NDArray[np.int32]


def chain(size: int) -> Clauses:
    """One path through all variables, which ends in a contradiction."""
    variables = np.arange(1, size - 1, dtype=np.int32)
    ends = np.array([[1, 0], [1 - size, 0]], dtype=np.int32)
    return np.vstack([np.column_stack([-variables, variables + 1]), ends])


def random_binary(size: int) -> Clauses:
    rng = np.random.default_rng(1)
    signs = rng.choice(np.array([-1, 1], dtype=np.int32), (size, 2))
    return signs * rng.integers(1, size * 11 // 10, (size, 2), dtype=np.int32)


def random_horn(size: int) -> Clauses:
    """Facts, and rules with two premises, from which most variables follow."""
    clauses = np.random.default_rng(1).integers(1, size // 4, (size, 3), dtype=np.int32)
    clauses[:, 1:] *= -1
    clauses[: size // 20, 1:] = 0
    return clauses


def renamed_horn(size: int) -> Clauses:
    clauses = random_horn(size)
    signs = np.random.default_rng(2).choice(np.array([-1, 1], dtype=np.int32), size // 4)
    return clauses * signs[np.abs(clauses)]


FAMILIES: list[tuple[str, Callable[[int], Clauses]]] = [
    ("2sat", chain),
    ("2sat", random_binary),
    ("horn", chain),
    ("horn", random_horn),
    ("horn", renamed_horn),
]


def measure(algorithm: str, clauses: Clauses) -> tuple[float, float]:
    """Nanoseconds and ticks for each clause, with loading and the check of the model."""
    start = time.process_time()
    result = backjump.solve(clauses, algorithm=algorithm)
    return (time.process_time() - start) * 1e9 / len(clauses), result.stats["ticks"] / len(clauses)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clauses", type=int, nargs="+", default=[10**5, 10**6, 10**7])
    sizes = parser.parse_args().clauses
    measure("horn", chain(10))  # loads the kernel
    print("for each clause:    " + "".join(f"{size:>22,}" for size in sizes) + "   last/first")
    for algorithm, family in FAMILIES:
        costs = [measure(algorithm, family(size)) for size in sizes]
        cells = "".join(f"{cost:8.0f} ns{ticks:5.1f} ticks" for cost, ticks in costs)
        growth = f"time {costs[-1][0] / costs[0][0]:.2f}, ticks {costs[-1][1] / costs[0][1]:.2f}"
        print(f"{algorithm} {family.__name__:15}{cells}   {growth}", flush=True)


if __name__ == "__main__":
    main()
