"""The flags of MiniSat 2.2: `-name=value`, `-switch` and `-no-switch`, anywhere on the line."""

from __future__ import annotations

from ..errors import UsageError

_INT_MAX = 2**31 - 1
_INFINITY = float("inf")

SWITCHES = ("pre", "elim", "luby", "rnd-init", "asymm", "rcheck")
# The type, the ends of the range, and whether the ends are in it.
NUMBERS: dict[str, tuple[type[float], float, float, bool]] = {
    "verb": (int, 0, 2, True),
    "cpu-lim": (int, 0, _INT_MAX, True),
    "mem-lim": (int, 0, _INT_MAX, True),
    "rnd-seed": (float, 0, _INFINITY, False),
    "rnd-freq": (float, 0, 1, True),
    "var-decay": (float, 0, 1, False),
    "cla-decay": (float, 0, 1, False),
    "rfirst": (int, 1, _INT_MAX, True),
    "rinc": (float, 1, _INFINITY, False),
    "phase-saving": (int, 0, 2, True),
    "ccmin-mode": (int, 0, 2, True),
    "gc-frac": (float, 0, _INFINITY, False),
    "simp-gc-frac": (float, 0, _INFINITY, False),
    "grow": (int, -_INT_MAX - 1, _INT_MAX, True),
    "cl-lim": (int, -1, _INT_MAX, True),
    "sub-lim": (int, -1, _INT_MAX, True),
}
EFFECTIVE = ("verb", "cpu-lim", "mem-lim", "rnd-seed", "pre", "elim")
HELP_FLAGS = ("--help", "--help-verb", "-help", "-help-verb")
HELP = """\
USAGE: backjump-minisat [options] [input-file [result-file]]

backjump with MiniSat's arguments, result file and exit codes. The input is DIMACS, plain or
compressed; the default is standard input.

  -verb=0..2          0 prints only the answer (default: 1)
  -cpu-lim=SECONDS    give up after this much CPU time
  -mem-lim=MEGABYTES  give up when the process holds more
  -rnd-seed=NUMBER    for random choices
  -no-pre             turn off all simplification
  -no-elim            turn off variable elimination
  -dimacs=FILE        write the simplified formula, and stop

These tune MiniSat's own search. They are accepted, and reported to have no effect:
""" + "".join(f"  -{name}\n" for name in (*NUMBERS, *SWITCHES) if name not in EFFECTIVE)


class Arguments:
    """`values` has the numbers and switches that were given; of repeats, the last."""

    def __init__(self, words: list[str]) -> None:
        self.values: dict[str, float] = {}
        self.files: list[str] = []
        self.dimacs: str | None = None
        for word in words:
            if word.startswith("-"):
                self._take_flag(word[1:])
            else:
                self.files.append(word)

    def _take_flag(self, flag: str) -> None:
        name, equals, text = flag.partition("=")
        if flag.removeprefix("no-") in SWITCHES:
            self.values[flag.removeprefix("no-")] = not flag.startswith("no-")
        elif equals and name == "dimacs":
            self.dimacs = text
        elif equals and name in NUMBERS:
            self.values[name] = _number(name, text)
        else:
            raise UsageError(f"Unknown flag \"{flag}\". Use '--help' for help.")

    def limit(self, name: str) -> float | None:
        """As in Debian's MiniSat, 0 and the largest integer mean no limit."""
        value = self.values.get(name, 0)
        return value if 0 < value < _INT_MAX else None


def _number(name: str, text: str) -> float:
    kind, low, high, closed = NUMBERS[name]
    try:
        value = kind(text)
    except ValueError:
        wanted = "an integer" if kind is int else "a number"
        raise UsageError(f'value <{text}> is not {wanted} for option "{name}".') from None
    if not (low <= value <= high if closed else low < value < high):
        side = "large" if value >= high else "small"
        raise UsageError(f'value <{text}> is too {side} for option "{name}".')
    return value
