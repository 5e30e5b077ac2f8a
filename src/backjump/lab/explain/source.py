"""Reads the formula to explain, with the name and the comments that the page shows."""

from __future__ import annotations

import io
import os
from dataclasses import dataclass
from typing import Any

from ...compression import name_of, open_input
from ...dimacs import read_dimacs
from ...dimacs.blocks import line_blocks
from ...errors import InputError, UsageError
from ...formula import as_formula, is_file

MOST_CLAUSES = 50_000
MOST_LITERALS = 500_000
_MOST_BYTES = 16 << 20
_MOST_COMMENTS = 200
_LONGEST_COMMENT = 500


@dataclass(frozen=True)
class Source:
    title: str
    comments: list[str]
    clauses: list[list[int]]


class _NamedBytes(io.BytesIO):
    name = ""


def read_source(source: Any, *, strict: bool, relaxed: bool) -> Source:
    name, comments = "the formula", []
    if is_file(source):
        name = name_of(source)
        with open_input(source) as file:  # once, since it may be a pipe
            content = _NamedBytes(file.read(_MOST_BYTES + 1))
        if len(content.getvalue()) > _MOST_BYTES:
            raise _too_large(name)
        comments = _comments(content.getvalue())
        content.name = name
        formula = read_dimacs(content, strict=strict, relaxed=relaxed)
    else:
        formula = as_formula(source)
    if formula.queries:
        raise UsageError(f"{name}: explain shows one search, but this iCNF formula has queries")
    if formula.xors or formula.cardinalities:
        formula = formula.to_cnf()
    if len(formula) > MOST_CLAUSES or sum(map(len, formula)) > MOST_LITERALS:
        raise _too_large(name)
    return Source(os.path.basename(name) if is_file(source) else "Formula", comments, list(formula))


def _comments(content: bytes) -> list[str]:
    lines = (line.strip() for line in b"".join(line_blocks(io.BytesIO(content))).splitlines())
    comments = [line[1:].strip() for line in lines if line[:1] in (b"c", b"C") and line[1:]]
    return [_text(comment)[:_LONGEST_COMMENT] for comment in comments[:_MOST_COMMENTS]]


def _text(comment: bytes) -> str:
    try:
        return comment.decode()
    except UnicodeDecodeError:
        return comment.decode("cp1252", "replace")


def _too_large(name: str) -> InputError:
    return InputError(
        f"{name}: too large for a page, which takes at most {MOST_CLAUSES:,} clauses, "
        f"{MOST_LITERALS:,} literals and a file of {_MOST_BYTES >> 20} MiB"
    )
