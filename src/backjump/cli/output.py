"""Answers on standard output: the lines of the SAT Competition, or JSON."""

from __future__ import annotations

import sys

from .._formats import value_lines
from ..engines.interface import pack, unpack
from ..errors import UsageError
from ..result import Status

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Any

    from ..result import Result

_STATUS_WORDS = {
    Status.SAT: "SATISFIABLE",
    Status.UNSAT: "UNSATISFIABLE",
    Status.UNKNOWN: "UNKNOWN",
}


def write(text: str) -> None:
    """Write and flush, so that a full disk or a closed pipe is an error here and now."""
    if sys.stdout is None:
        raise UsageError("standard output is closed")
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        cause = f"cannot write to standard output: {error.strerror}"
        raise OSError(error.errno, cause) from None


def print_comments(*lines: str) -> None:
    write("".join(f"c {part}\n" for line in lines for part in line.splitlines()))


def print_statistics(stats: Mapping[str, Any], *, zeros: bool = False) -> None:
    shown = {name: value for name, value in stats.items() if value or zeros or name == "conflicts"}
    width = max(map(len, shown)) + 1
    print_comments(*(f"{name + ':':{width}} {_figure(value)}" for name, value in shown.items()))


def print_answer(result: Result, *, model: bool = True) -> None:
    """The `s` line, and the `v` lines of a model."""
    write(f"s {_STATUS_WORDS[result.status]}\n")
    if model and result.status is Status.SAT:
        held = b""
        for piece in result._model_pieces():
            write(value_lines(held).decode())
            held = piece
        write(value_lines(held + pack([0])).decode())


def print_json(result: Result, *, model: bool = True, **more: object) -> None:
    """One object on one line. The model goes out in pieces, since it may be huge."""
    import json

    write(f'{{"status": "{result.status.name}", "model": ')
    if model and result.status is Status.SAT:
        write("[")
        for number, piece in enumerate(result._model_pieces()):
            write((", " if number else "") + str(unpack(piece))[1:-1])
        write("], ")
    else:
        write("null, ")
    write(json.dumps({"stats": result.stats, "reason": result.reason, **more})[1:] + "\n")


def _figure(value: object) -> str:
    return f"{value:12.3f}" if isinstance(value, float) else f"{value!s:>12}"
