"""`dpll` with `most-often` against the same search in plain Python.

    python benchmarks/dpll_baseline.py aim-100-1_6-no-1.cnf

The time is CPU time. The two must make equally many decisions, or the comparison is void.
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


class PlainDpll:
    def __init__(self) -> None:
        self.decisions = 0

    def is_satisfiable(self, clauses: Clauses | None) -> bool:
        if not clauses:
            return clauses is not None
        counts = Counter(map(abs, chain.from_iterable(clauses)))
        var = max(sorted(counts), key=counts.__getitem__)
        self.decisions += 1
        return any(self.is_satisfiable(assign(clauses, lit)) for lit in (var, -var))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    formula = backjump.read_dimacs(parser.parse_args().file)
    sys.setrecursionlimit(3 * formula.num_vars + 1000)
    clauses = [list(set(c)) for c in formula if not any(-lit in c for lit in c)]
    backjump.solve([], algorithm="dpll")  # loads the kernel

    start = time.process_time()
    result = backjump.solve(formula, algorithm="dpll", branching="most-often")
    middle = time.process_time()
    plain = PlainDpll()
    answer = plain.is_satisfiable(assign(clauses, 0))
    ours, theirs = middle - start, time.process_time() - middle

    print(f"backjump      {ours:8.3f} s {result.stats['decisions']:>12,} decisions")
    print(f"plain Python  {theirs:8.3f} s {plain.decisions:>12,} decisions")
    if (answer, plain.decisions) != (bool(result), result.stats["decisions"]):
        raise SystemExit("the two searches differ")
    print(f"backjump is {theirs / ours:.1f} times as fast; the target is 20")


if __name__ == "__main__":
    main()
