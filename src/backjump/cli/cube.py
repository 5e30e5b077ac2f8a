"""`backjump cube FILE -o OUT`."""

from __future__ import annotations

import argparse

from ..files import check_outputs
from ..formula import Formula
from ..limits import Interrupts, Watch
from ..parallel.cubing import checked_cube_count, split_formula
from .flags import add_input_flags, read_input


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "The output is iCNF: the clauses, then an 'a' line for each cube. The formula is "
        "satisfiable if and only if it is so under one of the cubes."
    )
    parser.add_argument("file", metavar="FILE", help="plain or compressed; - is standard input")
    parser.add_argument(
        "-o", "--output", default="-", metavar="OUT", help="the default is standard output"
    )
    parser.add_argument(
        "-n", "--cubes", type=int, default=256, metavar="N", help="at most this many (default: 256)"
    )
    parser.add_argument(
        "--time-limit", type=float, metavar="S", help="after this long, write the cubes so far"
    )
    add_input_flags(parser)


def run(args: argparse.Namespace) -> int:
    count = checked_cube_count(args.cubes)
    watch = Watch(Interrupts(), None).limit(args.time_limit)
    check_outputs([args.file], [args.output])
    formula = read_input(args.file, args)
    formula = formula.to_cnf() if formula.xors or formula.cardinalities else Formula(formula)
    cubes = split_formula(formula, count, [], watch.budget())
    formula.queries = [(len(formula), cube) for cube in cubes]
    formula.write(args.output)
    return 0
