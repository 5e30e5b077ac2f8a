"""What `models`, `mus`, `backbone` and `minimize` share: flags, limits and the last lines."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterable
from itertools import chain, islice
from typing import Any

from .._formats import value_lines
from ..dimacs.reader import Reader
from ..engines.interface import pack
from ..formula import Formula
from ..limits import Stopped
from ..model.questions.session import Limits
from ..result import Status
from .flags import add_input_flags, add_solver_options, solver_options
from .output import _STATUS_WORDS, print_comments, write
from .signals import stop_on_signals


def add_common_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="plain or compressed; - is standard input")
    parser.add_argument("--time-limit", type=float, metavar="S", help="wall-clock seconds in all")
    parser.add_argument("--conflict-limit", type=int, metavar="N", help="conflicts in all")
    parser.add_argument("-q", "--quiet", action="store_true", help="comment only on a stop")
    parser.add_argument("--json", action="store_true", help="print one object")
    add_input_flags(parser)
    add_solver_options(parser, listed=False)


class Question:
    """One run of a command. Its limits cover the reading too, and a signal is one more limit."""

    def __init__(self, args: argparse.Namespace) -> None:
        self.args = args
        self.limits = Limits(args.time_limit, args.conflict_limit, None)

    def run(
        self, answer: Callable[[Formula], None], read: Callable[[], Formula] | None = None
    ) -> int:
        try:
            with stop_on_signals(self.limits, at_once=True):
                formula = self.limits.read((read or self.read)())
        except Stopped as stop:
            self.conclude(Status.UNKNOWN, str(stop))
            return 0
        with stop_on_signals(self.limits):
            answer(formula)
        return 0

    def read(self) -> Formula:
        reader = Reader(self.args.file, strict=self.args.strict, relaxed=self.args.relaxed)
        return reader.read(self.limits.raise_if_stopped)

    def keywords(self) -> dict[str, Any]:
        """For `mus`, `backbone` or `minimize`."""
        return {
            "time_limit": self.limits.seconds,
            "conflict_limit": self.limits.conflicts,
            "stop": self.limits.poll,
            "check": True,
            **solver_options(self.args),
        }

    def conclude(
        self,
        status: Status,
        reason: str | None,
        summary: str = "",
        word: str = "",
        **fields: object,
    ) -> None:
        """The `s` line and a comment, or else the JSON object with these `fields`."""
        reason = reason and (self.limits.reason or reason)
        if self.args.json:
            import json

            head = {"status": status.name, "complete": reason is None, "reason": reason}
            write(json.dumps({**head, **fields}) + "\n")
            return
        write(f"s {word or _STATUS_WORDS[status]}\n")
        if reason:
            print_comments(f"stopped ({reason})" + (f": {summary}" if summary else ""))
        elif summary and not self.args.quiet:
            print_comments(summary)

    def print_numbers(self, letter: str, numbers: Iterable[int]) -> None:
        if not self.args.json:
            remaining = chain(numbers, [0])
            while piece := pack(islice(remaining, 1 << 16)):
                write(value_lines(piece).decode().replace("v", letter))


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
