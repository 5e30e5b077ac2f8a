"""The tour of `make demo`: real commands, run in a temporary folder, with what they print."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from rich.console import Console

import backjump

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
PRODUCT = 251_198_083
console = Console(highlight=False, markup=False, soft_wrap=True)


def heading(text: str) -> None:
    console.print(f"\n{text}", style="bold")


def run(command: str, folder: str, exit_code: int = 0) -> None:
    """Show a command and its output, without comment lines. A surprise ends the tour."""
    console.print(f"$ {command}", style="cyan")
    program, *words = command.split()
    if program == "backjump":
        words = ["-m", "backjump", *words]
    else:
        words[0] = str(EXAMPLES.parent / words[0])
    done = subprocess.run([sys.executable, *words], cwd=folder, capture_output=True, text=True)
    for line in done.stdout.splitlines():
        if not line.startswith("c "):
            console.print(line)
    if done.returncode != exit_code:
        sys.exit(f"{done.stderr}The command exited with {done.returncode}, not {exit_code}.")


def factor() -> None:
    formula = backjump.generate.factoring(number=PRODUCT)
    start = time.perf_counter()
    model = backjump.solve(formula).model
    seconds = time.perf_counter() - start
    assert model is not None
    p, q = formula.decode(model)
    console.print(f"{PRODUCT:,} = {p:,} x {q:,}   ({len(formula):,} clauses, {seconds:.2f} s)")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        heading("1. Solve a formula")
        run("backjump generate random --variables 20 --planted -o random.cnf", folder)
        run("backjump random.cnf", folder, exit_code=10)

        heading("2. Prove that eight pigeons do not fit in seven holes, and check the proof")
        run("backjump generate pigeonhole --holes 7 -o pigeons.cnf", folder)
        run("backjump pigeons.cnf pigeons.drat", folder, exit_code=20)
        run("backjump check pigeons.cnf pigeons.drat", folder)

        heading("3. Factor a number by running a multiplier backwards")
        factor()

        heading("4. State a problem in Python")
        run("python examples/sudoku.py", folder)

        heading("5. Learn why a problem has no solution")
        run("python examples/dependencies.py", folder)
    console.print()


if __name__ == "__main__":
    main()
