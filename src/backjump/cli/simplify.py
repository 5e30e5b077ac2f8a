"""`backjump simplify FILE -o OUT --reconstruction MAP`."""

from __future__ import annotations

import argparse
from contextlib import ExitStack

from ..errors import InputError
from ..files import atomic_output, check_outputs
from ..options.tuned import SIMPLIFY_TECHNIQUES
from ..preprocess import Simplified, simplify
from .flags import add_input_flags, read_input, variable_list
from .output import print_statistics


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Solve OUT with any solver, and give its answer to 'backjump extend MAP'."
    parser.add_argument("file", metavar="FILE", help="plain or compressed; - is standard input")
    parser.add_argument(
        "-o", "--output", default="-", metavar="OUT", help="the default is standard output"
    )
    parser.add_argument(
        "--reconstruction", metavar="MAP", help="write what 'backjump extend' needs to this file"
    )
    parser.add_argument(
        "--simplify",
        default="auto",
        metavar="LIST",
        help=f"auto, none, or some of {', '.join(SIMPLIFY_TECHNIQUES)} (default: auto)",
    )
    parser.add_argument(
        "--keep",
        type=variable_list,
        default=[],
        metavar="LIST",
        help="variables, as in 1-4,7, that keep their meaning so that later clauses may name them",
    )
    parser.add_argument(
        "--niver-measure",
        default="clauses",
        metavar="NAME",
        help="what niver and satelite must not increase: clauses (the default) or literals",
    )
    parser.add_argument(
        "--time-limit", type=float, metavar="S", help="after this long, write what was reached"
    )
    parser.add_argument("-q", "--quiet", action="store_true", help="print no statistics")
    add_input_flags(parser)


def run(args: argparse.Namespace) -> int:
    if args.reconstruction == "-":
        raise InputError("--reconstruction needs a file")
    check_outputs([args.file], [args.output, args.reconstruction])
    formula = read_input(args.file, args)
    result = simplify(
        formula,
        args.simplify,
        keep=args.keep,
        time_limit=args.time_limit,
        niver_measure=args.niver_measure,
    )
    _write(result, args.output, args.reconstruction)
    if args.output != "-" and not args.quiet:
        sizes = {"clauses_before": len(formula), "clauses_after": len(result.formula)}
        print_statistics({**result.stats, **sizes}, zeros=True)
    return 0


def _write(result: Simplified, output: str, reconstruction: str | None) -> None:
    """The map takes its place only once the formula has, so an error leaves the old pair."""
    with ExitStack() as stack:
        if reconstruction is not None:
            file = stack.enter_context(atomic_output(reconstruction))
            file.write(result.reconstruction.__getstate__())
            file.flush()
        result.formula.write(output)
