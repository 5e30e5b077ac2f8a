"""Times the checker against the solver whose proof it checks, and against dratify.

    python benchmarks/checking.py FILE...     the formulas that are satisfiable are left out
    python benchmarks/checking.py --memory    peak memory on a proof, and on one ten times as long

Each time is the CPU time of a whole process. dratify gets its proof already parsed.
"""

import argparse
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

from peers import PEERS
from side_by_side import Usage, run_program

BACKJUMP = [sys.executable, "-m", "backjump"]
COLUMNS = ("solve", "DRAT", "LRAT", "dratify")
MEMORY_VARIABLES = (300, 380)  # of random 3-SAT; the second proof is about ten times the first


def check(*arguments: str | Path) -> Usage:
    return run_program([*BACKJUMP, "check", "-q", *arguments], 0)


def solver_command(name: str) -> list[str]:
    return [*(BACKJUMP if name == "backjump" else PEERS[name].require().program), "-q"]


def dratify_seconds(formula: Path, proof: Path, limit: float) -> float:
    """At most `limit`, so the total is a lower bound."""
    program = [sys.executable, __file__, "--as-dratify", str(limit), str(formula), str(proof)]
    output = subprocess.run(program, capture_output=True, text=True)
    if output.returncode > 0:
        raise SystemExit(output.stderr)
    if "False" in output.stdout:
        print("  dratify rejects the next proof")
    return float(output.stdout.split()[0]) if output.stdout else limit


def run_dratify(limit: float, formula: str, proof: str) -> None:
    import signal

    import cdclkit_native
    import dratify

    sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
    from support.oracles import binary_proof_to_text

    dratify.register_native(cdclkit_native)
    clauses = dratify.parse_dimacs_file(formula)
    steps = dratify.parse_proof(binary_proof_to_text(Path(proof).read_bytes()))
    signal.setitimer(signal.ITIMER_PROF, limit)
    start = process_time()
    accepted = dratify.check_proof(clauses, steps, engine="native").ok
    print(process_time() - start, accepted)


def race(paths: list[str], solver: str, dratify_limit: float, folder: Path) -> None:
    from backjump import read_dimacs

    formula, proof, lrat = folder / "formula.cnf", folder / "proof", folder / "lrat"
    totals = dict.fromkeys(COLUMNS, 0.0)
    skipped: Counter[int] = Counter()
    print(f"\n{'proofs of ' + solver:<36}", *(f"{column:>8}" for column in COLUMNS))
    for path in paths:
        read_dimacs(path).write(formula)
        solved = run_program([*solver_command(solver), "--time=60", formula, proof], 0, 10, 20)
        if solved.code != 20:
            skipped[solved.code] += 1
            continue
        drat = check(formula, proof).cpu_seconds
        check(formula, proof, "--lrat", lrat)
        outside = dratify_seconds(formula, proof, dratify_limit) if dratify_limit else 0
        row = solved.cpu_seconds, drat, check(formula, lrat).cpu_seconds, outside
        totals = {column: totals[column] + time for column, time in zip(COLUMNS, row, strict=True)}
        print(f"{Path(path).name[:36]:<36}", *(f"{time:8.2f}" for time in row), flush=True)
    print(f"{'total':<36}", *(f"{time:8.2f}" for time in totals.values()))
    print(f"left out: {skipped.pop(10, 0)} satisfiable, {skipped.total()} unsolved")
    for ours, theirs in ("DRAT", "solve"), ("LRAT", "solve"), ("DRAT", "dratify"):
        if totals[theirs]:
            print(f"{ours} / {theirs}: {totals[ours] / totals[theirs]:.3f}")


def show_memory(folder: Path) -> None:
    formula, proof, lrat = folder / "formula.cnf", folder / "proof", folder / "lrat"
    formula.write_text("p cnf 1 2\n1 0\n-1 0\n")
    idle = check(formula, os.devnull).megabytes
    print(f"megabytes; the peaks are above the {idle:.0f} of an empty check")
    print(*(f"{title:>10}" for title in ("DRAT file", "peak", "LRAT file", "peak")))
    for variables in MEMORY_VARIABLES:
        formula.write_text(random_3sat(variables))
        run_program([*solver_command("backjump"), formula, proof], 20)
        check(formula, proof, "--lrat", lrat)
        for file in proof, lrat:
            peak = check(formula, file).megabytes - idle
            print(f"{file.stat().st_size / 1e6:10.1f} {peak:10.1f}", end=" ")
        print(flush=True)


def random_3sat(variables: int) -> str:
    from random import Random

    rng, count = Random(1), int(4.5 * variables)
    clauses = (rng.sample(range(1, variables + 1), 3) for _ in range(count))
    lines = (" ".join(str(rng.choice((var, -var))) for var in clause) for clause in clauses)
    return f"p cnf {variables} {count}\n" + " 0\n".join(lines) + " 0\n"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("paths", nargs="*", metavar="FILE")
    parser.add_argument("--solvers", default="kissat,backjump", help="(default: %(default)s)")
    parser.add_argument("--dratify", type=float, default=20, help="seconds for a proof; 0 is off")
    parser.add_argument("--memory", action="store_true")
    parser.add_argument("--as-dratify", type=float, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.as_dratify:
        return run_dratify(args.as_dratify, *args.paths)
    with TemporaryDirectory(prefix="backjump-") as folder:
        if args.memory:
            return show_memory(Path(folder))
        for solver in args.solvers.split(","):
            race(args.paths, solver, args.dratify, Path(folder))


if __name__ == "__main__":
    main()
