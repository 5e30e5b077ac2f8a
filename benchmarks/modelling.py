"""Building and encoding a model: `backjump.Model` against PySAT's formula objects and encoders.

    python benchmarks/modelling.py [--constraints 1000000]

Both sides get the same seeded constraints, in a process of their own, and end with all clauses in
memory. The time is CPU time. PySAT encodes counts with its sequential counter.
"""

import argparse
import random
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor

KINDS = (
    "clause",
    "implication",
    "equivalence",
    "if-then-else",
    "at most 1 of 8",
    "at most 3 of 10",
)
Plan = list[tuple[int, list[int]]]  # the kind of each constraint, and its variables


def plan(size: int, kinds: list[int]) -> Iterator[tuple[int, list[int]]]:
    rng = random.Random(1)
    for index in range(size):
        kind = kinds[index % len(kinds)]
        yield kind, rng.sample(range(size // 4), (3, 4, 3, 4, 8, 10)[kind])


def with_backjump(num_vars: int, constraints: Plan) -> int:
    from backjump import Model
    from backjump.model import at_most, if_then_else

    model = Model()
    variables = list(model.array("x", num_vars))
    for kind, chosen in constraints:
        x = [variables[index] for index in chosen]
        if kind == 0:
            model.add(x[0] | ~x[1] | x[2])
        elif kind == 1:
            model.add((x[0] & x[1]).implies(x[2] & ~x[3]))
        elif kind == 2:
            model.add(x[0] == (x[1] ^ x[2]))
        elif kind == 3:
            model.add(x[0] | if_then_else(x[1], x[2], x[3]))
        else:
            model.add(at_most(x, 1 if kind == 4 else 3))
    return len(model.to_formula())


def with_pysat(num_vars: int, constraints: Plan) -> int:
    from pysat.card import CardEnc
    from pysat.formula import ITE, And, Atom, Equals, Implies, Or, XOr

    variables = [Atom(index + 1) for index in range(num_vars)]
    clauses: list[list[int]] = []
    top = num_vars + 4 * len(constraints)  # above the variables that the formulas will take
    for kind, chosen in constraints:
        if kind >= 4:
            counted = CardEnc.atmost([i + 1 for i in chosen], 1 if kind == 4 else 3, top_id=top)
            clauses += counted.clauses
            top = counted.nv
            continue
        x = [variables[index] for index in chosen]
        if kind == 0:
            clauses += Or(x[0], ~x[1], x[2])
        elif kind == 1:
            clauses += Implies(And(x[0], x[1]), And(x[2], ~x[3]))
        elif kind == 2:
            clauses += Equals(x[0], XOr(x[1], x[2]))
        else:
            clauses += Or(x[0], ITE(x[1], x[2], x[3]))
    return len(clauses)


def timed(build: Callable[[int, Plan], int], size: int, kinds: list[int]) -> tuple[float, int]:
    constraints = list(plan(size, kinds))
    build(0, [])  # imports
    start = time.process_time()
    num_clauses = build(size // 4, constraints)
    return time.process_time() - start, num_clauses


def measure(build: Callable[[int, Plan], int], size: int, kinds: list[int]) -> tuple[float, int]:
    with ProcessPoolExecutor(1) as process:
        return process.submit(timed, build, size, kinds).result()


def race(title: str, size: int, kinds: list[int]) -> float:
    ours, our_clauses = measure(with_backjump, size, kinds)
    theirs, their_clauses = measure(with_pysat, size, kinds)
    print(
        f"{title:16}{size:>10,}{ours:>9.2f} s{theirs:>8.2f} s{ours / theirs:>7.2f}"
        f"{our_clauses:>13,}{their_clauses:>13,}",
        flush=True,
    )
    return ours


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--constraints", type=int, default=1_000_000)
    size = parser.parse_args().constraints
    print(
        f"{'':16}{'size':>10}{'backjump':>11}{'PySAT':>10}{'ratio':>7}{'clauses':>13}{'PySAT':>13}"
    )
    for kind, title in enumerate(KINDS):
        race(title, size // 20, [kind])
    small, large = (race("all six", n, list(range(len(KINDS)))) for n in (size // 10, size))
    print(f"Ten times the constraints took backjump {large / small:.1f} times as long.")


if __name__ == "__main__":
    main()
