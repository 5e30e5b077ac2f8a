"""`backjump models FILE`."""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from time import monotonic

from ..formula import Formula
from ..result import Status
from ..solver import Solver
from .flags import solver_options
from .output import write
from .questions import Question, add_common_arguments, counted, variable_list


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--project",
        type=variable_list,
        metavar="LIST",
        help="the variables to list, such as 1-4,7 (default: the file's projection, or else all)",
    )
    parser.add_argument("--limit", type=int, metavar="N", help="stop after this many models")
    parser.add_argument("--count", action="store_true", help="print only how many there are")
    add_common_arguments(parser)


def run(args: argparse.Namespace) -> int:
    question = Question(args)
    return question.run(lambda formula: _enumerate(question, formula))


def _enumerate(question: Question, formula: Formula) -> None:
    args, limits = question.args, question.limits
    with Solver(formula, check=True, **solver_options(args)) as solver:
        models = solver.models(
            formula.projection if args.project is None else args.project,
            limit=args.limit,
            **{**limits.keywords(), "progress": lambda _: limits.poll()},
        )
    until_stopped = iter(lambda: None if limits.poll() else next(models, None), None)
    fields = {}
    if args.count:
        for _ in until_stopped:
            pass
    elif args.json:
        fields["models"] = list(until_stopped)
    else:
        _print_models(until_stopped)
    status = Status.SAT if models.count else Status.UNSAT if models.complete else Status.UNKNOWN
    summary = counted(models.count, "model")
    summary += ", and there are no more" if models.complete else " so far"
    args.quiet &= not args.count
    reason = None if models.complete else models.reason or limits.reason
    question.conclude(status, reason, summary, "", count=models.count, **fields)


def _print_models(models: Iterable[list[int]]) -> None:
    """Models that come quickly are written together."""
    lines: list[str] = []
    last_write = 0.0
    for model in models:
        lines.append(f"v {' '.join(map(str, [*model, 0]))}\n")
        if monotonic() - last_write > 0.02:
            write("".join(lines))
            lines, last_write = [], monotonic()
    write("".join(lines))
