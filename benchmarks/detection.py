"""What looking for structure costs where there is none: the default against the bare CDCL engine.

Both stop at the same number of conflicts, so give one that takes the time you care about.
`families.py` writes large formulas.
"""

import argparse
import subprocess
import sys
from functools import partial

from side_by_side import Race, peak_megabytes

_NO_ENGINES = ["--no-local-search", "--no-lookahead"]
_CONFIGURATIONS = {
    "bare": [*_NO_ENGINES, "--no-counting", "--no-parity", "--no-gauss", "--no-symmetry"],
    "detection": _NO_ENGINES,
    "default": [],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("formulas", nargs="+")
    parser.add_argument("--conflicts", type=int, default=200_000)
    race = Race(parser, repeats=3)
    for formula in race.args.formulas:
        solve = [sys.executable, "-m", "backjump", "-q", formula]
        solve += ["--conflict-limit", str(race.args.conflicts)]
        commands = {name: solve + flags for name, flags in _CONFIGURATIONS.items()}
        seconds = race.run(
            {
                name: partial(subprocess.run, command, stdout=subprocess.DEVNULL)
                for name, command in commands.items()
            }
        )
        print(formula)
        for name, command in commands.items():
            print(
                f"  {name:10} {seconds[name]:7.2f} s  {seconds[name] / seconds['bare']:.3f} of bare"
                f"  {peak_megabytes(command):6.0f} MB"
            )


if __name__ == "__main__":
    main()
