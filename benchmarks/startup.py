"""Start-up: backjump on a two-clause file against `python -c pass`.

    python benchmarks/startup.py

Run it where backjump is installed from a wheel. Start-up hooks of other packages slow the bare
interpreter too, and so flatter the ratio; the rows with `-S` leave them all out.
"""

import argparse
import os
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from side_by_side import Race, run_program

import backjump

ENTRY_POINT = "import sys; from backjump.cli import main; sys.exit(main())"


def main() -> None:
    race = Race(argparse.ArgumentParser(description=__doc__), repeats=41)
    os.environ["PYTHONPATH"] = str(Path(backjump.__file__).parents[1])
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with TemporaryDirectory() as folder:
        path = Path(folder, "two.cnf")
        path.write_text("p cnf 2 2\n1 2 0\n-1 0\n")
        for flags in ([], ["-S"]):
            python = [sys.executable, *flags, "-c"]
            seconds = race.run(
                {
                    "python -c pass": partial(run_program, [*python, "pass"], 0),
                    "import backjump": partial(run_program, [*python, "import backjump"], 0),
                    "backjump FILE": partial(run_program, [*python, ENTRY_POINT, str(path)], 10),
                }
            )
            for name, taken in seconds.items():
                ratio = taken / seconds["python -c pass"]
                print(f"{' '.join([name, *flags]):20}{1000 * taken:7.1f} ms{ratio:7.2f}")


if __name__ == "__main__":
    main()
