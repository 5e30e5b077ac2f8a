"""What each simplification technique is worth: the default engine with it switched the other way.

    python benchmarks/techniques.py FOLDER [--repeats 1] [--jobs 1] [--csv runs.csv]

It takes the flags of `backjump compare`. A technique of `auto` is left out, and any other is added.
The techniques for structure are off throughout, as they would decide some formulas by themselves.
"""

import sys

from backjump.cli import main
from backjump.engines.strategy.subject import TECHNIQUES
from backjump.options.tuned import AUTOMATIC_TECHNIQUES, SIMPLIFY_TECHNIQUES

# Naming techniques also runs them before the search, so this changes what `auto` means instead.
PROGRAM = (
    "import sys; from backjump.options import tuned; "
    "tuned.AUTOMATIC_TECHNIQUES = tuple(filter(None, sys.argv[1].split(','))); "
    "from backjump.cli import main; sys.exit(main(sys.argv[2:]))"
)


def entrant(label: str, techniques: set[str]) -> list[str]:
    chosen = ",".join(name for name in SIMPLIFY_TECHNIQUES if name in techniques)
    off = " ".join(f"--no-{name.replace('_', '-')}" for name in TECHNIQUES)
    return ["--solver", f'{label}: "{sys.executable}" -c "{PROGRAM}" ,{chosen} -q {off}']


if __name__ == "__main__":
    automatic = set(AUTOMATIC_TECHNIQUES)
    entrants = entrant("auto", automatic) + entrant("none", set())
    for name in SIMPLIFY_TECHNIQUES:
        entrants += entrant(f"{'no' if name in automatic else 'with'}-{name}", automatic ^ {name})
    sys.exit(main(["compare", *entrants, *sys.argv[1:]]))
