"""Reading DIMACS: backjump against Kissat, at two sizes.

    python benchmarks/reading.py [--clauses 5000000]

Each solver reads the file, builds its watches, propagates, and stops before its first decision.
The times are those of whole processes. `read_dimacs` stops before the engine.
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from peers import PEERS
from side_by_side import Race, run_program

READ_ONLY = "import sys, backjump; backjump.read_dimacs(sys.argv[1])"


def write_formula(kind: str, size: int, path: Path) -> None:
    from families import circuit

    from backjump import generate

    formula = circuit(size) if kind == "circuit" else generate.random(size // 4, size)
    formula.write(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clauses", type=int, default=5_000_000)
    parser.add_argument("--kinds", nargs="+", default=["circuit", "random"])
    race = Race(parser, repeats=3)
    kissat = PEERS["kissat"].require()
    programs = {
        "kissat": [*kissat.program, "-q", "--plain", "--lucky=0", "--decisions=0"],
        "backjump": [sys.executable, "-m", "backjump", "-q", "--simplify=none", "--decisions=0"],
        "read_dimacs": [sys.executable, "-c", READ_ONLY],
    }
    with TemporaryDirectory() as folder:
        path = Path(folder, "formula.cnf")
        commands = {name: [*program, str(path)] for name, program in programs.items()}
        for kind in race.args.kinds:
            for size in (race.args.clauses // 10, race.args.clauses):
                with ProcessPoolExecutor(1) as elsewhere:  # keeps this process small
                    elsewhere.submit(write_formula, kind, size, path).result()
                print(f"{kind}, {size:,} clauses, {path.stat().st_size / 1e6:.0f} MB")
                seconds = race.run({n: partial(run_program, c, 0) for n, c in commands.items()})
                for name, command in commands.items():
                    peak = run_program(command, 0).megabytes
                    print(
                        f"  {name:12}{seconds[name]:7.3f} s{peak:7.0f} MB"
                        f"{seconds[name] / seconds['kissat']:7.2f} times Kissat's time",
                        flush=True,
                    )


if __name__ == "__main__":
    main()
