"""`backjump [solve] FILE [PROOF]`."""

from __future__ import annotations

import os
import sys

from .. import __version__
from ..compression import SUFFIXES, name_of
from ..dimacs.reader import Reader
from ..errors import InputError, UsageError
from ..files import check_outputs
from ..limits import Stopped, Watch
from ..result import Status
from ..solver import Solver, stopped
from . import COMMANDS, report
from .flags import solver_options
from .output import print_answer, print_comments, print_json, print_statistics, write
from .progress import LiveProgress, LoggedProgress
from .signals import stop_on_signals
from .solve_flags import add_arguments, plain_arguments

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse
    from collections.abc import Iterator

    from ..formula import Formula
    from ..result import Result

__all__ = ["add_arguments", "plain_arguments", "run"]


def run(args: argparse.Namespace) -> int:
    if args.help_all:
        from .parser import Parser

        parser = Parser()
        add_arguments(parser, listed=True)
        write(parser.format_help())
        return 0
    _check_arguments(args)
    with Solver(check=True, **solver_options(args)) as solver:
        progress = _progress(args)
        watch = Watch(solver._interrupts, solver._memory_limit).limit(
            args.time_limit,
            args.conflict_limit,
            args.decision_limit,
            args.propagation_limit,
            progress,
        )
        statuses = set()
        try:
            for result, assumptions in _answers(solver, watch, args):
                if progress is not None:
                    progress.close()
                _print_result(result, assumptions, args)
                statuses.add(result.status)
        finally:
            if progress is not None:
                progress.close()
    return int(next(s for s in (Status.SAT, Status.UNKNOWN, Status.UNSAT) if s in statuses).value)


def _answers(
    solver: Solver, watch: Watch, args: argparse.Namespace
) -> Iterator[tuple[Result, list[int] | None]]:
    """Each answer, with the assumptions of its query if the file is iCNF."""
    try:
        with stop_on_signals(watch, at_once=True):
            reader = Reader(args.file, strict=args.strict, relaxed=args.relaxed)
            formula = reader.read(watch.raise_if_stopped)
            if not formula.queries:
                solver._load(formula, watch)
    except Stopped:
        yield stopped(watch.reason, watch), None
        return
    solver._open_proof(sys.stdout if args.proof == "-" else args.proof, args.text_proof)
    solver._driver.final = not formula.queries
    with stop_on_signals(watch):
        _print_banner(formula, args)
        if formula.queries:
            results = solver._answer_queries(formula, watch)
            yield from zip(results, (literals for _, literals in formula.queries), strict=True)
            return
        result = solver._solve((), watch)
        solver._driver.close_proof()
    yield result, None


def _check_arguments(args: argparse.Namespace) -> None:
    if args.file is None and (sys.stdin is None or sys.stdin.isatty()):
        raise UsageError("name a DIMACS file to solve (see 'backjump --help')")
    args.file = "-" if args.file is None else args.file
    if args.file.isalpha() and not os.path.exists(args.file):
        from ..options.row import suggestion

        if advice := suggestion(args.file, COMMANDS):
            raise UsageError(f"{args.file!r} is neither a file nor a command{advice}")
    if args.sat or args.unsat:
        if (args.sat and args.unsat) or getattr(args, "tuning", None):
            raise UsageError("give only one of --sat, --unsat and --tuning")
        args.tuning = "sat" if args.sat else "unsat"
    if args.quiet and (args.verbose or args.statistics):
        raise UsageError("-q excludes -v and -s")
    if args.proof == "-" and args.json:
        raise UsageError("the proof and --json cannot share standard output")
    check_outputs([args.file], [args.proof])
    if args.proof is not None and not args.force and _holds_formula(args.proof):
        raise InputError(
            f"{name_of(args.proof)} holds a formula, which the proof would overwrite; "
            "solve one file at a time, or give --force"
        )


def _holds_formula(path: str) -> bool:
    if not os.path.isfile(path):
        return False
    stem, suffix = os.path.splitext(path.lower())
    if suffix in SUFFIXES:
        suffix = os.path.splitext(stem)[1]
    if suffix in (".cnf", ".dimacs", ".icnf", ".knf", ".wcnf", ".xcnf", ".xnf"):
        return True
    with open(path, "rb") as file:
        start = b"\n" + file.read(1 << 16).lower()
    return any(b"\np " + kind in start for kind in (b"cnf", b"inccnf", b"knf", b"wcnf"))


def _progress(args: argparse.Namespace) -> LiveProgress | LoggedProgress | None:
    if args.verbose and not args.json:
        return LoggedProgress()
    on_terminal = sys.stderr is not None and sys.stderr.isatty()
    return LiveProgress() if on_terminal and not args.quiet else None


def _print_banner(formula: Formula, args: argparse.Namespace) -> None:
    if args.quiet or args.json:
        return
    others = {"XORs": len(formula.xors), "cardinality constraints": len(formula.cardinalities)}
    counts = [f"{formula.num_vars} variables", f"{len(formula)} clauses"]
    counts += [f"{count} {name}" for name, count in others.items() if count]
    print_comments(f"backjump {__version__}", f"{name_of(args.file)}: {', '.join(counts)}")


def _print_result(result: Result, assumptions: list[int] | None, args: argparse.Namespace) -> None:
    if args.json:
        query = {} if assumptions is None else {"assumptions": assumptions, "core": result.core}
        print_json(result, model=not args.no_model, **query)
        return
    if not args.quiet:
        if assumptions is not None:
            print_comments(f"query: {' '.join(map(str, [*assumptions, 0]))}")
        if assumptions is None or args.verbose or args.statistics:
            print_statistics(result.stats, zeros=args.verbose or args.statistics)
        if assumptions and result.core is not None:
            print_comments(f"core: {' '.join(map(str, [*result.core, 0]))}")
        if result.reason:
            print_comments(f"no answer: {result.reason}")
    elif result.reason and result.reason.startswith("memory"):
        report("warning", f"no answer: {result.reason}")
    print_answer(result, model=not args.no_model)
