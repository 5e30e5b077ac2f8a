"""`backjump models FILE`."""

from __future__ import annotations

import argparse
from time import monotonic

from ..formula import Formula
from ..model.questions.session import Session
from ..result import Status
from .flags import solver_options, variable_list
from .output import write
from .questions import Question, add_common_arguments, counted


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
    printer = _Printer()

    def while_searching(_: object) -> bool:
        printer.flush()
        return limits.poll()

    with Session(limits, {**solver_options(args), "check": True}) as session:
        session.load(formula)
        models = session.solver.models(
            formula.projection if args.project is None else args.project,
            limit=args.limit,
            **{**limits.keywords(), "progress": while_searching},
        )
    if session.reason:
        question.conclude(Status.UNKNOWN, session.reason, count=0)
        return
    until_stopped = iter(lambda: None if limits.poll() else next(models, None), None)
    fields = {}
    if args.count:
        for _ in until_stopped:
            pass
    elif args.json:
        fields["models"] = list(until_stopped)
    else:
        for model in until_stopped:
            printer.add(model)
        printer.flush()
    status = Status.SAT if models.count else Status.UNSAT if models.complete else Status.UNKNOWN
    summary = counted(models.count, "model")
    summary += ", and there are no more" if models.complete else " so far"
    args.quiet &= not args.count
    reason = None if models.complete else models.reason or limits.reason
    question.conclude(status, reason, summary, "", count=models.count, **fields)


class _Printer:
    """Models that come quickly are written together."""

    def __init__(self) -> None:
        self._lines: list[str] = []
        self._last_write = 0.0

    def add(self, model: list[int]) -> None:
        self._lines.append(f"v {' '.join(map(str, [*model, 0]))}\n")
        if monotonic() - self._last_write > 0.02:
            self.flush()

    def flush(self) -> None:
        if self._lines:
            write("".join(self._lines))
            self._lines, self._last_write = [], monotonic()
