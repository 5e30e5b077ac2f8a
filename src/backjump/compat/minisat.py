"""`backjump-minisat`: backjump with the arguments, result file and exit codes of MiniSat."""

from __future__ import annotations

import os
import signal
import sys
from contextlib import contextmanager, nullcontext
from itertools import islice
from time import process_time

from ..cli import report, run_guarded
from ..dimacs import read_dimacs
from ..errors import DimacsError, UsageError
from ..files import atomic_output, check_outputs
from ..formula import Formula, pieces
from ..options.tuned import AUTOMATIC_TECHNIQUES
from ..result import Result, Status
from ..solver import solve
from ._minisat_flags import EFFECTIVE, HELP, HELP_FLAGS, Arguments

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

__all__ = ["main"]

_PARSE_ERROR = 3
_PRINTED = {Status.SAT: "SATISFIABLE", Status.UNSAT: "UNSATISFIABLE"}
_ELIMINATION = ("eliminate", "gates", "definitions")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the program, and return its exit code."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    return run_guarded(lambda: _run(words))


def _run(words: list[str]) -> int:
    if any(word in HELP_FLAGS for word in words):
        print(HELP, end="", file=sys.stderr)
        return 0
    try:
        return _answer(Arguments(words))
    except UsageError as error:
        print(f"ERROR! {error}", file=sys.stderr)
        return 1
    except DimacsError as error:
        print(f"PARSE ERROR! {error}", file=sys.stderr)
        return _PARSE_ERROR


def _answer(arguments: Arguments) -> int:
    source, target, *extra = [*arguments.files, *[""] * (2 - len(arguments.files))]
    for name in filter(lambda name: name not in EFFECTIVE, arguments.values):
        report("warning", f"-{name} has no effect: it tunes MiniSat's own search")
    for word in extra:
        report("warning", f"the argument {word!r} is ignored")
    check_outputs([source], [target or None, arguments.dimacs])
    if not source:
        print("Reading from standard input... Use '--help' for help.", flush=True)
    with atomic_output(target, "w") if target else nullcontext() as file:
        formula, result = _solve(source or "-", arguments)
        if file and result is not None:
            file.writelines(_result_text(formula, result))
    if result is None:
        return 0
    if arguments.values.get("verb", 1):
        _print_statistics(formula, result)
    print(_PRINTED.get(result.status, "INDETERMINATE"))
    return int(result.status.value)


def _solve(source: str, arguments: Arguments) -> tuple[Formula, Result | None]:
    """There is no result if `-dimacs` asks for the simplified formula, and it is not refuted."""
    formula, options = Formula(), _options(arguments)
    try:
        with _interrupted_after(arguments.limit("cpu-lim")) as time_limit:
            formula = read_dimacs(source, relaxed=True)
            if arguments.dimacs is not None:
                return formula, _write_simplified(formula, arguments.dimacs, options)
            return formula, solve(formula, time_limit=time_limit, **options)
    except (KeyboardInterrupt, MemoryError):
        return formula, Result(Status.UNKNOWN)


def _options(arguments: Arguments) -> dict[str, Any]:
    values = arguments.values
    options: dict[str, Any] = {"memory_limit": arguments.limit("mem-lim")}
    options["seed"] = abs(hash(values.get("rnd-seed", 0)))  # a whole number hashes to itself
    if not values.get("pre", True):
        options["simplify"] = "none"
    elif not values.get("elim", True):
        options["simplify"] = [name for name in AUTOMATIC_TECHNIQUES if name not in _ELIMINATION]
    return options


@contextmanager
def _interrupted_after(cpu_seconds: float | None) -> Iterator[float | None]:
    """Ends the block as Ctrl-C would, also at SIGTERM and the shell's `ulimit -t`.

    Without a timer of CPU time it yields a limit of wall-clock time instead.
    """
    if sys.platform == "win32":
        yield cpu_seconds
        return
    signals = signal.SIGPROF, signal.SIGXCPU, signal.SIGTERM
    handlers = [signal.signal(number, signal.default_int_handler) for number in signals]
    signal.setitimer(signal.ITIMER_PROF, cpu_seconds or 0)
    try:
        yield None
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        for number, handler in zip(signals, handlers, strict=True):
            signal.signal(number, handler)


def _write_simplified(formula: Formula, path: str, options: dict[str, Any]) -> Result | None:
    from ..preprocess import simplify

    simplified = simplify(formula, options.get("simplify", "auto")).formula
    simplified.write(path)
    return Result(Status.UNSAT) if [] in simplified else None


def _used_variables(formula: Formula) -> int:
    """MiniSat's models end at the largest variable of a clause, whatever the header says."""
    if formula.xors or formula.cardinalities:
        return formula.num_vars
    return max((Formula._from_packed(one).num_vars for one in pieces(formula._store)), default=0)


def _result_text(formula: Formula, result: Result) -> Iterator[str]:
    if result.model is None:
        yield "UNSAT\n" if result.status is Status.UNSAT else "INDET\n"
        return
    yield "SAT\n"
    literals, separator = islice(result.model, _used_variables(formula)), ""
    while text := " ".join(map(str, islice(literals, 1 << 16))):
        yield separator + text
        separator = " "
    yield " 0\n"


def _print_statistics(formula: Formula, result: Result) -> None:
    """Under MiniSat's labels, which scripts search for."""
    print(f"|  Number of variables:  {_used_variables(formula):12}")
    print(f"|  Number of clauses:    {len(formula):12}")
    for name in "restarts", "conflicts", "decisions", "propagations":
        print(f"{name:22}: {result.stats[name]}")
    if os.name == "posix":
        from ..limits import resident_megabytes

        print(f"{'Memory used':22}: {resident_megabytes():.2f} MB")
    print(f"{'CPU time':22}: {process_time():g} s\n")


if __name__ == "__main__":
    sys.exit(main())
