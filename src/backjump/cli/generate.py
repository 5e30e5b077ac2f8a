"""`backjump generate`: write a formula of a known family."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable
from typing import Any

from ..lab import generators

# Each kind's summary and parameters: the name, the type and the help. A `!` marks a required one.
KINDS: dict[str, tuple[str, list[tuple[str, type, str]]]] = {
    "factoring": (
        "a multiplier circuit whose product is fixed; a model spells two factors",
        [
            ("bits", int, "the length of a product of two random primes"),
            ("number", int, "the product itself; a prime gives UNSAT"),
        ],
    ),
    "random": (
        "uniform random k-SAT",
        [
            ("variables!", int, "how many variables"),
            ("clauses", int, "how many clauses"),
            ("ratio", float, "or clauses per variable (default: the satisfiability threshold)"),
            ("k", int, "literals per clause (default: 3)"),
            ("planted", bool, "hide a model, so that the formula is satisfiable"),
        ],
    ),
    "pigeonhole": (
        "every pigeon gets a hole of its own",
        [
            ("holes!", int, "how many holes"),
            ("pigeons", int, "how many pigeons (default: one more than fit)"),
        ],
    ),
    "parity": (
        "parity constraints on a random regular graph (a Tseitin formula)",
        [
            ("vertices!", int, "how many constraints"),
            ("degree", int, "variables per constraint (default: 4)"),
            ("satisfiable", bool, "make the parities agree; by default they contradict"),
        ],
    ),
    "coloring": (
        "colouring a random graph",
        [
            ("vertices!", int, "how many vertices"),
            ("edges", int, "how many edges (default: 2.3 per vertex)"),
            ("colors", int, "how many colours (default: 3)"),
            ("planted", bool, "hide a colouring, so that the formula is satisfiable"),
        ],
    ),
}
OTHER_SPELLINGS = {"variables": ["--vars", "-n"], "clauses": ["-m"], "k": ["-k"]}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(dest="kind", metavar="KIND", required=True)
    for kind, (summary, parameters) in KINDS.items():
        flags = kinds.add_parser(kind, help=summary, description=summary)
        for marked_name, value_type, text in parameters:
            name = marked_name.rstrip("!")
            spellings = [f"--{name}", *OTHER_SPELLINGS.get(name, ())]
            settings: dict[str, Any] = {"type": value_type, "metavar": "N"}
            if value_type is bool:
                settings = {"action": "store_true"}
            flags.add_argument(*spellings, required=name != marked_name, help=text, **settings)
        seed_help = "the same seed gives the same formula (default: 0)"
        if kind == "pigeonhole":
            seed_help = "has no effect: there is one such formula"
        flags.add_argument("--seed", type=int, metavar="N", help=seed_help)
        flags.add_argument("-o", "--output", metavar="FILE", help="default: standard output")


def run(args: argparse.Namespace) -> int:
    names = [name.rstrip("!") for name, _, _ in KINDS[args.kind][1]]
    names += ["seed"] if args.kind != "pigeonhole" else []
    make: Callable[..., generators.GeneratedFormula] = getattr(generators, args.kind)
    formula = make(**{name: vars(args)[name] for name in names if vars(args)[name] is not None})
    formula.write(sys.stdout.buffer if args.output in (None, "-") else args.output)
    return 0
