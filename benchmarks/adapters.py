"""PySAT's RC2 and MUSX, on backjump and on cadical195. A ratio below 1 is faster.

    python benchmarks/adapters.py [--only rc2] [--seeds 1]

The optima of both sides must agree, and each subset must be unsatisfiable. The families have
heavy tails: further seeds can take minutes.
"""

import argparse
import sys
import time
from collections.abc import Callable
from itertools import combinations
from random import Random
from statistics import geometric_mean
from typing import Any

from families import bmc, miter
from pysat.examples.musx import MUSX
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF
from pysat.solvers import Solver

import backjump.compat.pysat
from backjump import Formula, generate

PEER = "cadical195"
Clock = Callable[[], float]


def soft(clauses: Formula) -> Any:
    problem = WCNF()
    for clause in clauses:
        problem.append(clause, weight=1)
    return problem


def vertex_cover(vertices: int, edges: int, seed: int) -> Any:
    problem = WCNF()
    problem.extend(map(list, Random(seed).sample([*combinations(range(1, vertices), 2)], edges)))
    for vertex in range(1, vertices):
        problem.append([-vertex], weight=1)
    return problem


def set_cover(sets: int, elements: int, seed: int) -> Any:
    rng, problem = Random(seed), WCNF()
    problem.extend([rng.sample(range(1, sets + 1), 5) for _ in range(elements)])
    for chosen in range(1, sets + 1):
        problem.append([-chosen], weight=rng.randint(1, 5))
    return problem


MAXSAT: dict[str, Callable[[int], Any]] = {
    "Max-2-SAT": lambda seed: soft(generate.random(100, 320, k=2, seed=seed)),
    "Max-3-SAT": lambda seed: soft(generate.random(60, 380, seed=seed)),
    "vertex cover": lambda seed: vertex_cover(170, 700, seed),
    "set cover": lambda seed: set_cover(120, 170, seed),
}
UNSATISFIABLE: dict[str, Callable[[int], Any]] = {
    "random 3-SAT": lambda seed: soft(generate.random(110, ratio=5, seed=seed)),
    "colouring": lambda seed: soft(generate.coloring(220, 540, seed=seed)),
    "multiplier miter": lambda seed: soft(miter(5, ("array", "tree", "commuted")[seed % 3])),
    "model checking": lambda seed: soft(bmc(9 + seed % 3, depth=3, width=2)),
}


def optimum(problem: Any, name: str) -> int:
    with RC2(problem, solver=name) as rc2:
        rc2.compute()
        return int(rc2.cost)


def unsatisfiable_subset(problem: Any, name: str) -> list[int]:
    with MUSX(problem, solver=name, verbosity=0) as musx:
        return list(musx.compute())


def check_optima(problem: Any, ours: int, theirs: int) -> None:
    if ours != theirs:
        sys.exit(f"WRONG: the optimum is {ours} on backjump and {theirs} on {PEER}")


def check_subset(problem: Any, ours: list[int], theirs: list[int]) -> None:
    if Solver(PEER, [problem.soft[number - 1] for number in ours]).solve():
        sys.exit("WRONG: the subset is satisfiable")


def race(tool: str, seeds: int, clock: Clock) -> None:
    problems, run, check = TOOLS[tool]
    ratios: list[float] = []
    totals = {"backjump": 0.0, PEER: 0.0}
    for family, make in problems.items():
        for seed in range(seeds):
            seconds, answers = {}, {}
            for name in sorted(totals, reverse=len(ratios) % 2 == 1):
                problem, started = make(seed), clock()
                answers[name] = run(problem, name)
                seconds[name] = clock() - started
                totals[name] += seconds[name]
            check(make(seed), answers["backjump"], answers[PEER])
            ratios.append(seconds["backjump"] / seconds[PEER])
            times = f"backjump {seconds['backjump']:6.2f} s, {PEER} {seconds[PEER]:6.2f} s"
            print(f"{tool} {family:17} {seed}: {times}, ratio {ratios[-1]:.2f}", flush=True)
    total = totals["backjump"] / totals[PEER]
    print(f"{tool}: ratio of totals {total:.2f}, geometric mean {geometric_mean(ratios):.2f}\n")


TOOLS: dict[
    str, tuple[dict[str, Callable[[int], Any]], Callable[..., Any], Callable[..., None]]
] = {
    "rc2": (MAXSAT, optimum, check_optima),
    "musx": (UNSATISFIABLE, unsatisfiable_subset, check_subset),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--only", choices=TOOLS)
    add("--seeds", type=int, default=1, help="problems of each family (default: 1)")
    add("--cpu", action="store_true", help="measure CPU time, not wall-clock time")
    args = parser.parse_args()
    clock = time.process_time if args.cpu else time.perf_counter
    backjump.compat.pysat.register()
    for tool in TOOLS:
        if args.only in (None, tool):
            race(tool, args.seeds, clock)


if __name__ == "__main__":
    main()
