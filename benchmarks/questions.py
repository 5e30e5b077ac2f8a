"""`minimize` against PySAT's RC2, and `mus` against its MUSX, both on CaDiCaL.

    python benchmarks/questions.py

The problems are generated, the time is CPU time, and the optima of both sides must agree.
"""

import random
import time
from collections.abc import Callable, Iterator
from itertools import combinations

from pysat.examples.musx import MUSX
from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF

import backjump

Clauses = list[list[int]]
Soft = list[tuple[list[int], int]]


def optimisation_problems(rng: random.Random) -> Iterator[tuple[str, Clauses, Soft]]:
    edges = [list(edge) for edge in rng.sample(list(combinations(range(1, 131), 2)), 400)]
    yield "vertex cover", edges, [([-var], 1) for var in range(1, 131)]
    sets = [rng.sample(range(1, 301), 6) for _ in range(130)]
    yield "weighted set cover", sets, [([-var], rng.randint(1, 100)) for var in range(1, 301)]
    pairs = backjump.generate.random(variables=80, clauses=290, k=2, seed=1)
    yield "Max-2-SAT", [], [(clause, 1) for clause in pairs]
    rules = list(backjump.generate.random(variables=100, clauses=300, seed=1))
    yield "weighted 3-SAT", rules, [([-var], rng.randint(1, 20)) for var in range(1, 101)]


def unsatisfiable_problems() -> Iterator[tuple[str, Clauses]]:
    yield "random 3-SAT", list(backjump.generate.random(variables=120, clauses=620, seed=1))
    yield "factoring a prime", list(backjump.generate.factoring(number=65_537))


def as_wcnf(hard: Clauses, soft: Soft) -> WCNF:
    formula = WCNF()
    formula.extend(hard)
    formula.extend(*zip(*soft, strict=True))
    return formula


def rc2(hard: Clauses, soft: Soft) -> int:
    with RC2Stratified(as_wcnf(hard, soft), "cadical195", exhaust=True, minz=True) as solver:
        solver.compute()
        return int(solver.cost)


def musx(clauses: Clauses) -> int:
    with MUSX(
        as_wcnf([], [(clause, 1) for clause in clauses]), "cadical195", verbosity=0
    ) as solver:
        return len(solver.compute())


def our_minimum(hard: Clauses, soft: Soft) -> int | None:
    return backjump.minimize(hard, soft=soft).cost


def our_mus(clauses: Clauses) -> int:
    return len(backjump.mus(clauses).indices)


def race(title: str, sides: list[Callable[..., object]], *problem: object) -> list[object]:
    answers, seconds = [], []
    for side in sides:
        start = time.process_time()
        answers.append(side(*problem))
        seconds.append(time.process_time() - start)
    ours, theirs = seconds
    print(f"{title:30}{ours:8.2f} s{theirs:8.2f} s{ours / theirs:7.2f}  {answers}", flush=True)
    return answers


def main() -> None:
    print(f"{'':30}{'backjump':>10}{'PySAT':>10}{'ratio':>7}  costs, or sizes")
    for title, hard, soft in optimisation_problems(random.Random(1)):
        ours, theirs = race(f"minimize {title}", [our_minimum, rc2], hard, soft)
        if ours != theirs:
            raise SystemExit("the optima differ")
    for title, clauses in unsatisfiable_problems():
        race(f"mus {title}", [our_mus, musx], clauses)


if __name__ == "__main__":
    main()
