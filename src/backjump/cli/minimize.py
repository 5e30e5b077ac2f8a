"""`backjump minimize FILE`."""

from __future__ import annotations

import argparse
import re

from ..formula import Formula
from ..model.questions.optimum import Optimum, minimize
from ..model.wcnf import Soft, read_weighted
from .output import write
from .questions import Question, add_common_arguments


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "FILE is DIMACS, or a MaxSAT problem in WCNF. For DIMACS without --weights, the cost\n"
        "is the number of true variables, among the file's projection if it has one."
    )
    parser.add_argument(
        "--weights",
        type=_weights,
        action="extend",
        metavar="LIST",
        help="the cost of each true literal, as in --weights=-1:5,2:3,4 (a lone literal costs 1)",
    )
    parser.add_argument("--wcnf", action="store_true", help="read WCNF that does not look like it")
    add_common_arguments(parser)


def run(args: argparse.Namespace) -> int:
    command = _Minimize(args)
    return command.run(command.optimize, command.read_either_format)


def _weights(text: str) -> list[tuple[int, int]]:
    pairs = []
    for item in text.replace(",", " ").split():
        if not (match := re.fullmatch(r"(-?[1-9]\d{0,17})(?::(-?\d{1,100}))?", item)):
            raise argparse.ArgumentTypeError(f"{item!r} is not LITERAL or LITERAL:WEIGHT")
        pairs.append((int(match[1]), int(match[2] or 1)))
    return pairs


class _Minimize(Question):
    soft: Soft | None = None

    def read_either_format(self) -> Formula:
        args, poll = self.args, self.limits.raise_if_stopped
        hard, self.soft = read_weighted(
            args.file, poll, is_wcnf=args.wcnf, strict=args.strict, relaxed=args.relaxed
        )
        return hard

    def optimize(self, formula: Formula) -> None:
        weights: dict[int, int] | list[int] | None = formula.projection
        if self.args.weights is not None:
            weights = {}
            for lit, weight in self.args.weights:
                weights[lit] = weights.get(lit, 0) + weight
        best = minimize(formula, weights, soft=self.soft, progress=self.report, **self.keywords())
        summary = word = ""
        if best.model is not None and best.complete:
            word = "OPTIMUM FOUND"
        elif best.model is not None:
            summary = f"the best so far costs {best.cost}, and none costs below {best.lower_bound}"
        model = None if best.model is None or not self.args.json else list(best.model)
        fields = {"cost": best.cost, "lower_bound": best.lower_bound, "model": model}
        self.conclude(best.status, best.reason, summary, word, **fields)
        if best.model is not None:
            self.print_numbers("v", best.model)

    def report(self, better: Optimum) -> None:
        if not self.args.json:
            write(f"o {better.cost}\n")
