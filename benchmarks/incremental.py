"""Incremental work: backjump against CaDiCaL through PySAT.

    python benchmarks/incremental.py [short] [mus] [bmc]

Both sides run the same loop, and fetch the model or the core of each call. Loading is included.
"""

import argparse
from collections.abc import Callable, Sequence
from random import Random
from typing import Protocol

from families import Queues, circuit, miter
from pysat.solvers import Solver as Peer
from side_by_side import Race

from backjump import Formula, Solver, generate

Clauses = list[list[int]]


class Side(Protocol):
    def add(self, clauses: Clauses) -> None: ...

    def solve(self, assumptions: list[int]) -> tuple[bool, Sequence[int]]:
        """The answer, with the model or the core."""


class Backjump:
    def __init__(self) -> None:
        self.solver = Solver()

    def add(self, clauses: Clauses) -> None:
        self.solver.add_clauses(clauses)

    def solve(self, assumptions: list[int]) -> tuple[bool, Sequence[int]]:
        result = self.solver.solve(assumptions)
        return (True, result.model or []) if result else (False, result.core or [])


class Cadical:
    def __init__(self) -> None:
        self.solver = Peer(name="cadical195")

    def add(self, clauses: Clauses) -> None:
        self.solver.append_formula(clauses)

    def solve(self, assumptions: list[int]) -> tuple[bool, Sequence[int]]:
        if self.solver.solve(assumptions):
            return True, self.solver.get_model()
        return False, self.solver.get_core() or []


Work = Callable[[Side], object]  # returns what both sides must agree on


def short_calls(formula: Formula, width: int, calls: int = 10_000) -> Work:
    rng, clauses, variables = Random(0), list(formula), range(1, formula.num_vars + 1)
    queries = [[rng.choice((v, -v)) for v in rng.sample(variables, width)] for _ in range(calls)]

    def work(side: Side) -> list[bool]:
        side.add(clauses)
        return [side.solve(assumptions)[0] for assumptions in queries]

    return work


def deletion_mus(formula: Formula) -> Work:
    """Each clause has a selector. Drop one at a time, and shrink to the core when UNSAT stays."""
    first = formula.num_vars + 1
    guarded = [[*clause, -selector] for selector, clause in enumerate(formula, first)]

    def work(side: Side) -> bool:
        side.add(guarded)
        needed, open_ = list[int](), list(range(first, first + len(guarded)))
        while open_:
            selector = open_.pop()
            satisfiable, core = side.solve(needed + open_)
            if satisfiable:
                needed.append(selector)
            else:
                open_ = sorted(set(core).intersection(open_))
        return side.solve(needed)[0]

    return work


def model_checking(steps: int, depth: int, width: int, bug: bool = False) -> Work:
    queues, frames = Queues(depth, width, bug), []
    for _ in range(steps):
        bad = queues.step()
        frames.append((list(Formula(queues.circuit.literals)), bad))
        del queues.circuit.literals[:]

    def work(side: Side) -> list[bool]:
        answers = []
        for clauses, bad in frames:
            side.add(clauses)
            answers.append(side.solve([bad])[0])
        return answers

    return work


WORKLOADS: dict[str, dict[str, Callable[[], Work]]] = {
    "short": {
        "random, 20 variables": lambda: short_calls(generate.random(20, 40), 3),
        "random, 300 variables": lambda: short_calls(generate.random(300, 900), 10),
        "random, mostly UNSAT": lambda: short_calls(generate.random(300, 1150), 60),
        "circuit": lambda: short_calls(circuit(5_000), 5),
    },
    "mus": {
        "random": lambda: deletion_mus(generate.random(100, 520)),
        "multiplier miter": lambda: deletion_mus(miter(4, "tree")),
    },
    "bmc": {
        "correct queue": lambda: model_checking(14, 8, 4),
        "small queue, deep": lambda: model_checking(60, 2, 2),
        "faulty queue": lambda: model_checking(60, 6, 4, bug=True),
    },
}


def compare(race: Race, name: str, work: Work) -> None:
    answers: list[object] = []
    seconds = race.run(
        {
            "ours": lambda: answers.append(work(Backjump())),
            "theirs": lambda: answers.append(work(Cadical())),
        }
    )
    if any(answer != answers[0] for answer in answers):
        raise SystemExit(f"{name}: the answers differ")
    ours, theirs = seconds.values()
    print(f"{name:32}{ours:9.3f} s{theirs:9.3f} s{ours / theirs:9.2f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=list(WORKLOADS))
    race = Race(parser, repeats=3)
    print(f"{'':32}{'backjump':>11}{'CaDiCaL':>11}{'ratio':>9}")
    for kind in race.args.kinds:
        for name, prepare in WORKLOADS[kind].items():
            compare(race, f"{kind}: {name}", prepare())


if __name__ == "__main__":
    main()
