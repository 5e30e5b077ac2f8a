"""`backjump [solve] FILE [PROOF]`."""

from __future__ import annotations

import argparse
import os
import sys

from .. import __version__
from ..compression import SUFFIXES, name_of
from ..dimacs.reader import Reader
from ..errors import InputError, UsageError
from ..files import same_file
from ..limits import Stopped, Watch
from ..options import GROUPS
from ..result import Status
from ..solver import Solver, stopped
from . import COMMANDS, report
from .flags import add_input_flags, add_solver_options, solver_options
from .output import print_answer, print_comments, print_json, print_statistics, write
from .parser import HELP_WIDTH, Parser
from .progress import LiveProgress, LoggedProgress
from .signals import stop_on_signals

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..formula import Formula
    from ..result import Result

_USAGE = """backjump [solve] [FILE] [PROOF] [options]
       backjump COMMAND ...      (each has its own --help)"""
_DESCRIPTION = """\
Decide whether a Boolean formula can be made true. FILE holds it in DIMACS CNF:

  p cnf 2 2      two variables and two clauses
  1 2 0          x1 or x2
  -1 0           not x1

The answer is "s SATISFIABLE" with the variables' values on "v" lines (exit code
10), "s UNSATISFIABLE" (20), or "s UNKNOWN" at a limit (0). An error gives 1.

examples:
  backjump puzzle.cnf                    solve
  backjump big.cnf.xz --time-limit 60    give up after a minute
  backjump puzzle.cnf proof.drat         write a proof, in case there is no model
  backjump puzzle.cnf --certify          check that proof before answering

commands:
"""
_PROOF_AS_INPUT = "holds a formula, which the proof would overwrite"


def add_arguments(parser: argparse.ArgumentParser, *, listed: bool = False) -> None:
    parser.prog, parser.usage = "backjump", _USAGE
    parser.description = _DESCRIPTION + "\n".join(f"  {n:10}{job}" for n, job in COMMANDS.items())
    parser.add_argument(
        "file", nargs="?", metavar="FILE", help="plain or compressed; - or none is standard input"
    )
    parser.add_argument("proof", nargs="?", metavar="PROOF", help="where to write a DRAT proof")
    parser.add_argument("--version", action="version", version=f"backjump {__version__}")
    parser.add_argument("--help-all", action="store_true", help="explain every option too")
    _add_limits(parser.add_argument_group("limits"))
    _add_output_flags(parser.add_argument_group("input and output"))
    add_solver_options(parser, listed=listed)
    tunings = parser.add_argument_group("tuning")
    for flag, answer in {"--sat": "a model", "--unsat": "no model"}.items():
        tunings.add_argument(flag, action="store_true", help=f"expect {answer}")
    if not listed:
        parser.epilog = _further_flags()


def _further_flags() -> str:
    lines = ["further options, which --help-all explains:", " "]
    for title, rows in GROUPS.items():
        for flag in (row.flag for row in rows if title != "general" and not row.hidden):
            if len(lines[-1]) + len(flag) >= HELP_WIDTH:
                lines.append(" ")
            lines[-1] += f" {flag}"
    return "\n".join(lines)


def _add_limits(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--time-limit", "--time", type=float, metavar="S", help="wall-clock seconds")
    for name in ("conflict", "decision", "propagation"):
        flags = (f"--{name}-limit", f"--{name}s")
        group.add_argument(*flags, type=int, metavar="N", help=f"stop after this many {name}s")


def _add_output_flags(group: argparse._ArgumentGroup) -> None:
    add_input_flags(group)
    switches = {
        ("-q", "--quiet"): "print only the s and v lines",
        ("-v", "--verbose"): "print progress lines and all statistics",
        ("-s", "--statistics"): "print all statistics, zeros too",
        ("-n", "--no-model"): "print no v lines",
        ("--json",): "print one object with status, model and stats",
        ("--text-proof", "--no-binary"): "write the proof as text, not binary",
        ("-f", "--force"): "let the proof overwrite a file that holds a formula",
    }
    for flags, text in switches.items():
        group.add_argument(*flags, action="store_true", help=text)


def run(args: argparse.Namespace) -> int:
    if args.help_all:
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
    if args.proof is not None and same_file(args.file, args.proof):
        raise InputError(f"{name_of(args.proof)} {_PROOF_AS_INPUT}")
    if args.proof is not None and not args.force and _holds_formula(args.proof):
        raise InputError(
            f"{name_of(args.proof)} {_PROOF_AS_INPUT}; solve one file at a time, or give --force"
        )


def _holds_formula(path: str) -> bool:
    if not os.path.isfile(path):
        return False
    stem, suffix = os.path.splitext(path.lower())
    if suffix in SUFFIXES:
        suffix = os.path.splitext(stem)[1]
    if suffix in (".cnf", ".dimacs", ".icnf", ".knf", ".xnf"):
        return True
    with open(path, "rb") as file:
        return b"\np cnf " in b"\n" + file.read(1 << 16).lower()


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
