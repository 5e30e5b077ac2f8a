"""A formula that remembers how it was made."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from ...errors import InputError
from ...formula import Formula
from .circuit import Circuit

if TYPE_CHECKING:
    from ...compression import Source

MAX_LITERALS = 250_000_000  # a gigabyte


class GeneratedFormula(Formula):
    """A `Formula` whose `comments` start with the command that repeats it."""

    comments: list[str]

    def __init__(self, circuit: Circuit, comments: Iterable[str]) -> None:
        super().__init__(circuit.literals, num_vars=circuit.num_vars)
        self.comments = list(comments)

    def write(self, target: Source, comments: Iterable[str] = ()) -> None:
        """Write DIMACS, with the formula's own comments first."""
        extra = [comments] if isinstance(comments, str) else comments
        super().write(target, comments=[*self.comments, *extra])


def command(kind: str, parameters: Mapping[str, int | bool]) -> str:
    flags = [
        f"--{name}" if value is True else f"--{name} {value}"
        for name, value in parameters.items()
        if value is not False
    ]
    return " ".join(["backjump generate", kind, *flags])


def refuse_if_huge(literals: int) -> None:
    if literals > MAX_LITERALS:
        raise InputError(f"the formula would have over {MAX_LITERALS:,} literals, the limit")
