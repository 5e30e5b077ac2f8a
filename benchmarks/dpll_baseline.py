"""`dpll` with `most-often` against the same search in plain Python.

    python benchmarks/dpll_baseline.py aim-100-1_6-no-1.cnf

The time is CPU time. With the pure literal rule both run to the end. Without it that formula has
tens of millions of decisions, so both stop at the same conflict. Their counts must agree.
"""

import argparse
import sys
import time
from collections import Counter
from itertools import chain

import backjump

Clauses = list[list[int]]


def assign(clauses: Clauses, lit: int) -> Clauses | None:
    """The clauses that are left after `lit` and unit propagation, or None after a conflict."""
    while True:
        rest, unit = [], 0
        for clause in clauses:
            if lit in clause:
                continue
            if -lit in clause:
                clause = [other for other in clause if other != -lit]
            if not clause:
                return None
            if len(clause) == 1:
                unit = clause[0]
            rest.append(clause)
        if not unit:
            return rest
        clauses, lit = rest, unit


def without_pure_literals(clauses: Clauses) -> Clauses:
    while True:
        literals = set(chain.from_iterable(clauses))
        pure = {lit for lit in literals if -lit not in literals}
        if not pure:
            return clauses
        clauses = [clause for clause in clauses if pure.isdisjoint(clause)]


class PlainDpll:
    def __init__(self, pure_literals: bool, conflict_limit: int) -> None:
        self.pure_literals, self.conflict_limit = pure_literals, conflict_limit
        self.decisions = self.conflicts = 0

    def search(self, clauses: Clauses | None) -> bool:
        """Whether the search is over: it has found a model, or reached its limit."""
        if clauses is None:
            self.conflicts += 1
            return self.conflicts == self.conflict_limit
        if self.pure_literals:
            clauses = without_pure_literals(clauses)
        if not clauses:
            return True
        counts = Counter(map(abs, chain.from_iterable(clauses)))
        var = max(sorted(counts), key=counts.__getitem__)
        self.decisions += 1
        return self.search(assign(clauses, var)) or self.search(assign(clauses, -var))


def race(formula: backjump.Formula, pure_literals: bool, conflict_limit: int) -> None:
    clauses = [list(set(c)) for c in formula if not any(-lit in c for lit in c)]
    plain = PlainDpll(pure_literals, conflict_limit)
    start = time.process_time()
    result = backjump.solve(
        formula,
        algorithm="dpll",
        branching="most-often",
        pure_literals=pure_literals,
        conflict_limit=conflict_limit,
    )
    middle = time.process_time()
    plain.search(assign(clauses, 0))
    ours, theirs = middle - start, time.process_time() - middle
    if (plain.decisions, plain.conflicts) != (result.stats["decisions"], result.stats["conflicts"]):
        raise SystemExit(f"the searches differ: {vars(plain)} against {dict(result.stats)}")
    print(
        f"pure literals {'on' if pure_literals else 'off'}: {result.status.name} after "
        f"{plain.decisions:,} decisions; backjump {ours:.2f} s, plain Python {theirs:.2f} s, "
        f"ratio {theirs / ours:.1f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--conflicts", type=int, default=300_000, help="where both stop")
    args = parser.parse_args()
    formula = backjump.read_dimacs(args.file)
    sys.setrecursionlimit(formula.num_vars + 1000)
    backjump.solve([], algorithm="dpll")  # loads the kernel
    for pure_literals in (True, False):
        race(formula, pure_literals, args.conflicts)


if __name__ == "__main__":
    main()
