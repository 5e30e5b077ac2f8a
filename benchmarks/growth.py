"""How simplification grows with the formula: backjump against Kissat on generated circuits.

    python benchmarks/growth.py [--clauses 10000000]

Each solver reads a circuit, runs its probing techniques and variable elimination once, and stops.
The second size is ten times the first. Times are those of whole processes, two at once.
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from peers import PEERS
from side_by_side import run_program

# The search goes on until the default schedule has had its first phase of elimination.
UNTIL_ELIMINATION = """
import sys, backjump
solver = backjump.Solver(backjump.read_dimacs(sys.argv[1]))
while True:
    result = solver.solve(conflict_limit=20)
    if "eliminate_runs" in result.stats:
        break
    if result.status.name != "UNKNOWN":
        sys.exit("solved before elimination: this size says nothing")
"""
KISSAT_FLAGS = ["-q", "-n", "--lucky=0", "--eliminateinit=1", "--probeinit=1", "--conflicts=200"]


def write_formula(size: int, path: Path) -> None:
    """Hard random clauses on variables of their own keep the search from ending first."""
    from families import circuit

    from backjump import generate

    formula = circuit(size)
    used = formula.num_vars
    for clause in generate.random(800, 4000):
        formula.add_clause([lit + used if lit > 0 else lit - used for lit in clause])
    formula.write(path)


def measure(command: list[str]) -> tuple[float, float]:
    usage = run_program(command, 0)
    return usage.seconds, usage.megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clauses", type=int, default=10_000_000)
    largest = parser.parse_args().clauses
    kissat = PEERS["kissat"].require()
    programs = {
        "backjump": [sys.executable, "-c", UNTIL_ELIMINATION],
        "kissat": [*kissat.program, *KISSAT_FLAGS],
    }
    figures = []
    with TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        path = Path(folder, "circuit.cnf")
        for size in (largest // 10, largest):
            with ProcessPoolExecutor(1) as elsewhere:  # keeps this process small
                elsewhere.submit(write_formula, size, path).result()
            figures.append(list(pool.map(measure, [[*p, str(path)] for p in programs.values()])))
    for name, small, large in zip(programs, *figures, strict=True):
        print(
            f"{name:9}{small[0]:7.1f} s to{large[0]:7.1f} s ({large[0] / small[0]:.1f} times)"
            f"{small[1]:7.0f} MB to{large[1]:6.0f} MB ({large[1] / small[1]:.1f} times)"
        )


if __name__ == "__main__":
    main()
