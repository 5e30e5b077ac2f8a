"""The cost of FLEX's `add` as the number of variables grows.

    python benchmarks/flex_add.py [--conflicts 20000]

Pure FLEX, without restarts, calls `add` at every conflict. The first table hides one hard formula
among ever more idle variables, which must cost nothing. In the second, on random 3-SAT, every
variable is in play. Steps are the edges of the order that `add` makes or follows.
"""

import argparse
import time

import backjump

SIZES = (1_000, 10_000, 100_000, 1_000_000)


def measure(formula: backjump.Formula, conflicts: int, branching: str) -> float:
    """Print a row, and return the CPU time of a conflict with its `add`."""

    with backjump.Solver(
        formula, algorithm="pure-flex", restarts="none", branching=branching
    ) as solver:
        solver.solve(conflict_limit=1)  # loading is not what is measured
        start = time.process_time()
        stats = solver.solve(conflict_limit=conflicts).stats
        seconds = (time.process_time() - start) / stats["conflicts"]
    steps = stats["flex_order_steps"] / stats["flex_adds"]
    print(
        f"{formula.num_vars:>12,}{steps:>14.0f}{stats['flex_peak_clauses']:>10,}"
        f"{stats['flex_order_steps'] / stats['ticks']:>16.1%}{seconds * 1e6:>16.1f}"
    )
    return seconds


def among_idle_variables(size: int) -> backjump.Formula:
    formula = backjump.Formula(backjump.generate.pigeonhole(holes=12))
    formula.add_clauses([var, var + 1] for var in range(formula.num_vars + 1, size, 2))
    return formula


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--conflicts", type=int, default=20_000)
    conflicts = parser.parse_args().conflicts
    heading = f"{'variables':>12}{'steps an add':>14}{'peak Γ':>10}{'share of ticks':>16}"
    print(f"pigeonhole among idle variables\n{heading}{'µs a conflict':>16}")
    times = [measure(among_idle_variables(size), 10 * conflicts, "first") for size in SIZES]
    print(f"1,000 times the variables cost {times[-1] / times[0]:.2f} times as much a conflict\n")
    print(f"random 3-SAT at the threshold\n{heading}{'µs a conflict':>16}")
    for size in SIZES[:3]:
        measure(backjump.generate.random(size), conflicts, "evsids")


if __name__ == "__main__":
    main()
