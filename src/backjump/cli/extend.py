"""`backjump extend MAP SOLUTION`."""

from __future__ import annotations

import argparse

from ..compression import name_of
from ..engines.interface import SAT
from ..errors import InputError
from ..reconstruction import Reconstruction
from ..result import Result, Status
from ..solutions import read_solution
from .output import print_answer


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "A model is checked against the original formula. "
        "The answers UNSATISFIABLE and UNKNOWN are passed on unchecked."
    )
    parser.add_argument("map", metavar="MAP", help="from 'backjump simplify --reconstruction'")
    parser.add_argument(
        "solution",
        metavar="SOLUTION",
        help="a solver's output, or MiniSat's result file; - is standard input",
    )


def run(args: argparse.Namespace) -> int:
    reconstruction = Reconstruction.read(args.map)
    solution = read_solution(args.solution)
    result = Result(Status(solution.status))
    if solution.status == SAT:
        try:
            result = Result.from_model(reconstruction.extend(solution.literals))
        except InputError as error:
            raise InputError(f"{name_of(args.solution)}: {error}") from None
    print_answer(result)
    return 0
