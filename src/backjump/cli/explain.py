"""`backjump explain`: write a page that steps through a run of DPLL, CDCL or FLEX."""

from __future__ import annotations

import argparse

from ..files import check_outputs
from ..lab.explain import DEFAULT_STEPS, explain
from . import report
from .flags import add_input_flags, add_solver_options, solver_options
from .output import write

_EPILOG = """\
The algorithm is cdcl, dpll, flex or pure-flex, with the options of its parts:
--preset, --branching, --propagation, --learning and the others that
'backjump solve --help' describes.

example:
  backjump explain small.cnf -o page.html --learning decision --decide=7,-1"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    add = parser.add_argument
    add("file", metavar="FILE", help="the formula, in DIMACS; - is standard input")
    add("-o", "--output", required=True, metavar="PAGE.html", help="the page to write")
    add(
        "--max-steps",
        type=int,
        default=DEFAULT_STEPS,
        metavar="N",
        help=f"cut a longer run here (default: {DEFAULT_STEPS})",
    )
    add("--decide", type=_literals, default=[], metavar="LITS", help="the first decisions: 7,-1")
    add("--assume", type=_literals, default=[], metavar="LITS", help="assumptions, likewise")
    add("--names", metavar="WORDS", help="names for the variables 1, 2, ...: a,b,c")
    add_input_flags(parser)
    add_solver_options(parser, listed=False)


def run(args: argparse.Namespace) -> int:
    check_outputs([args.file], [args.output])
    explanation = explain(
        args.file,
        max_steps=args.max_steps,
        decisions=args.decide,
        assumptions=args.assume,
        names=[name.strip() for name in args.names.split(",")] if args.names else (),
        strict=args.strict,
        relaxed=args.relaxed,
        **solver_options(args),
    )
    if args.output == "-":
        write(explanation.html)
    else:
        explanation.write(args.output)
    if explanation.truncated:
        report("warning", f"the run is cut after {explanation.steps} steps; see --max-steps")
    return 0


def _literals(text: str) -> list[int]:
    try:
        return [int(word) for word in text.replace(",", " ").split()]
    except ValueError:
        raise argparse.ArgumentTypeError(f"give literals such as 7,-1, not {text!r}") from None
