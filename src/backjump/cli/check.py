"""`backjump check`: the exit code is 0 only for a valid certificate."""

from __future__ import annotations

import argparse
import sys
from contextlib import closing
from time import monotonic
from typing import TYPE_CHECKING

from ..certificates import FORMATS
from ..checking import Verdict, check_proof
from ..compression import name_of
from ..errors import UsageError
from ..files import check_outputs
from . import report
from .flags import add_input_flags, read_input

if TYPE_CHECKING:
    from rich.progress import Progress

_SECONDS_BEFORE_PROGRESS = 0.5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="the formula, in DIMACS; - is standard input")
    add(
        "certificate",
        metavar="CERTIFICATE",
        help="a DRAT or LRAT proof, text or binary, or a solver's v lines; - is standard input",
    )
    add("--format", choices=FORMATS, help="of the certificate; by default its content decides")
    add("--lrat", metavar="OUT", help="write the trimmed proof as LRAT, for a verified checker")
    add("--binary-lrat", action="store_true", help="write that in the binary form")
    add("--core", metavar="OUT", help="write the clauses that the proof needs, as DIMACS")
    add("--time-limit", type=float, metavar="S", help="give up after this many seconds")
    add("-q", "--quiet", action="store_true", help="print only the s line, and no progress")
    add_input_flags(parser)


def run(args: argparse.Namespace) -> int:
    if args.file == args.certificate == "-":
        raise UsageError("only one of FILE and CERTIFICATE can be standard input")
    if args.binary_lrat and args.lrat is None:
        raise UsageError("--binary-lrat needs --lrat OUT")
    check_outputs([args.file, args.certificate], [args.lrat, args.core])
    formula = read_input(args.file, args)
    with closing(_ProgressBar()) as bar:
        verdict = check_proof(
            formula,
            args.certificate,
            format=args.format,
            lrat=args.lrat,
            binary_lrat=args.binary_lrat,
            core=args.core,
            time_limit=args.time_limit,
            progress=bar.show if sys.stderr.isatty() and not args.quiet else None,
        )
    if not args.quiet:
        _print_details(verdict)
    print("s VERIFIED" if verdict else "s NOT VERIFIED")
    if not verdict:
        report("error", f"{name_of(args.certificate)}: {verdict.reason}")
    return 0 if verdict else 1


def _print_details(verdict: Verdict) -> None:
    print(f"c {'format':<18}{verdict.format}")
    for name, value in verdict.stats.items():
        print(f"c {name.replace('_', ' '):<18}{round(value, 2)}")
    if verdict:
        print(f"c {verdict.reason}")


class _ProgressBar:
    """Appears only once a check is long, so that short ones do not pay for importing rich."""

    def __init__(self) -> None:
        self._due = monotonic() + _SECONDS_BEFORE_PROGRESS
        self._display: Progress | None = None
        self._phase = ""

    def show(self, phase: str, share: float | None) -> None:
        if monotonic() < self._due:
            return
        if self._display is None:
            from rich.console import Console
            from rich.progress import Progress

            self._display = Progress(console=Console(stderr=True), transient=True)
            self._display.start()
        if phase != self._phase:
            self._phase = phase
            for task in self._display.task_ids:
                self._display.remove_task(task)
            self._display.add_task(phase, total=None if share is None else 1)
        self._display.update(self._display.task_ids[0], completed=share)

    def close(self) -> None:
        if self._display is not None:
            self._display.stop()
