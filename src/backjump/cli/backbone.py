"""`backjump backbone FILE`."""

from __future__ import annotations

import argparse

from ..formula import Formula
from ..model.questions.forced import backbone
from ..result import Status
from .flags import variable_list
from .questions import Question, add_common_arguments, counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "The b lines list the literals."
    parser.add_argument(
        "--project",
        type=variable_list,
        metavar="LIST",
        help="the variables to ask about, such as 1-4,7 (default: the file's projection, or all)",
    )
    add_common_arguments(parser)


def run(args: argparse.Namespace) -> int:
    question = Question(args)
    return question.run(lambda formula: _find(question, formula))


def _find(question: Question, formula: Formula) -> None:
    variables = formula.projection if question.args.project is None else question.args.project
    found = backbone(formula, variables, **question.keywords())
    if found.status is not Status.SAT:
        question.conclude(found.status, found.reason, backbone=None, undecided=None)
        return
    size = counted(len(found.literals), "literal")
    summary = f"{size} proved, {len(found.undecided)} undecided"
    summary = f"the whole backbone: {size}" if found.complete else summary
    question.conclude(
        found.status, found.reason, summary, backbone=found.literals, undecided=found.undecided
    )
    question.print_numbers("b", found.literals)
