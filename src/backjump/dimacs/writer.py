"""Writes a formula as DIMACS, or as the extension of it that the formula needs."""

from __future__ import annotations

import io
import os

from .._formats import clause_lines
from ..compression import compressed_as
from ..errors import InputTypeError
from ..files import atomic_output
from ..formula import pieces

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from ..formula import Formula


def write_dimacs(formula: Formula, target: Any, comments: Iterable[str]) -> None:
    text = _text(formula, [comments] if isinstance(comments, str) else comments)
    if isinstance(target, (str, os.PathLike)):
        with atomic_output(target) as file, compressed_as(target, file) as output:
            for part in text:
                output.write(part)
    elif hasattr(target, "write"):
        as_text = takes_text(target)
        for part in text:
            target.write(part.decode() if as_text else part)
    else:
        raise InputTypeError(f"expected a path or an open file, not {type(target).__name__}")


def takes_text(file: object) -> bool:
    return isinstance(file, io.TextIOBase) or hasattr(file, "encoding")


def _text(formula: Formula, comments: Iterable[str]) -> Iterator[bytes]:
    for comment in comments:
        for line in comment.splitlines() or [""]:
            quote = "- " if line.lower().split()[:1] in (["ind"], ["p"]) else ""  # no projection
            yield f"c {quote}{line}".rstrip().encode("utf-8", "replace") + b"\n"
    kind = "knf" if formula.cardinalities else "cnf"
    count = len(formula) + len(formula.xors) + len(formula.cardinalities)
    yield b"p inccnf\n" if formula.queries else f"p {kind} {formula.num_vars} {count}\n".encode()
    if formula.projection is not None:
        yield _line("c p show ", formula.projection)
    store, start = formula._store, 0
    for num_clauses, assumptions in formula.queries:
        end = store.offset(num_clauses)
        yield from map(clause_lines, pieces(store, start, end))
        yield _line("a ", assumptions)
        start = end
    yield from map(clause_lines, pieces(store, start))
    for literals in formula.xors:
        yield _line("x", literals)
    for bound, literals in formula.cardinalities:
        yield _line(f"k {bound} ", literals)


def _line(start: str, literals: list[int]) -> bytes:
    return (start + " ".join(map(str, [*literals, 0])) + "\n").encode()
