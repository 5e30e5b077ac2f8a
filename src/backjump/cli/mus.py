"""`backjump mus FILE`."""

from __future__ import annotations

import argparse

from ..files import check_outputs
from ..formula import Formula
from ..model.questions.subset import mus
from ..result import Status
from .questions import Question, add_common_arguments, counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "The v lines number the subset's clauses from 1. x and k lines always hold."
    parser.add_argument("-o", "--output", metavar="OUT", help="write the subset as a formula")
    add_common_arguments(parser)


def run(args: argparse.Namespace) -> int:
    check_outputs([args.file], [args.output])
    question = Question(args)
    return question.run(lambda formula: _extract(question, formula))


def _extract(question: Question, formula: Formula) -> None:
    found = mus(formula, **question.keywords())
    if found.status is not Status.UNSAT:
        question.conclude(found.status, found.reason, "no subset was found", clauses=None)
        return
    numbers = [index + 1 for index in found.indices]
    summary = "a minimal subset" if found.complete else "a subset that may not be minimal"
    summary += f": {len(numbers)} of {counted(len(formula), 'clause')}"
    question.conclude(found.status, found.reason, summary, clauses=numbers)
    question.print_numbers("v", numbers)
    if question.args.output is not None:
        subset = Formula(found.clauses, formula.num_vars)
        subset.xors, subset.cardinalities = formula.xors, formula.cardinalities
        subset.write(question.args.output, [summary])
