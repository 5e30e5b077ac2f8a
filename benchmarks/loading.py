"""Loading clauses from Python: backjump against CaDiCaL through PySAT.

    python benchmarks/loading.py [--clauses 1000000]

`add_clauses` checks and stores the clauses; the engine gets them at the first call that needs
them. So each way is timed twice: alone, and with a `propagate` call that feeds the engine, whose
work PySAT's `append_formula` includes. PySAT takes no arrays, so its time is always from lists.
"""

import argparse
from array import array
from collections.abc import Callable
from functools import partial
from typing import Any

from families import circuit
from pysat.solvers import Solver as Peer
from side_by_side import Race

from backjump import Solver, generate


def load(clauses: Any, feed: bool) -> Solver:
    solver = Solver()
    solver.add_clauses(clauses)
    if feed:
        solver.propagate()
    return solver


def load_singly(make: Callable[[], Any], clauses: list[list[int]]) -> object:
    solver = make()
    for clause in clauses:
        solver.add_clause(clause)
    return solver


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clauses", type=int, default=1_000_000)
    race = Race(parser, repeats=5)
    size = race.args.clauses
    cadical = partial(Peer, name="cadical195")
    for kind, formula in {
        "circuit": circuit(size),
        "random": generate.random(size // 4, size),
    }.items():
        lists = list(formula)
        flat = array("i", [literal for clause in lists for literal in (*clause, 0)])
        seconds = race.run(
            {
                "PySAT, append_formula": partial(cadical, bootstrap_with=lists),
                "PySAT, add_clause": partial(load_singly, cadical, lists),
                "add_clause": partial(load_singly, Solver, lists),
                "lists": partial(load, lists, feed=False),
                "lists, engine fed": partial(load, lists, feed=True),
                "array": partial(load, flat, feed=False),
                "array, engine fed": partial(load, flat, feed=True),
            }
        )
        print(f"{kind}, {len(lists):,} clauses")
        for name, taken in seconds.items():
            ratio = seconds["PySAT, append_formula"] / taken
            print(f"  {name:24}{taken:7.3f} s{ratio:7.1f} times as fast as PySAT", flush=True)


if __name__ == "__main__":
    main()
