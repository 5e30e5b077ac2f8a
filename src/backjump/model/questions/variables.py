"""The variables that a question is about."""

from collections.abc import Iterable

from ..._formats import checked_literals
from ...errors import InputError
from ...formula import Formula, pieces
from .session import Limits


def checked_variables(values: Iterable[int], name: str) -> list[int]:
    variables = checked_literals(values, name)
    if min(variables, default=1) < 0:
        raise InputError(f"{name}: {min(variables)} is negative; give variables, not literals")
    return variables


def used_variables(formula: Formula, limits: Limits) -> set[int]:
    literals = set[int]().union(*formula.xors, *(lits for _, lits in formula.cardinalities))
    for piece in pieces(formula._store):
        limits.raise_if_stopped()
        literals.update(memoryview(piece).cast("i"))
    return set(map(abs, literals)) - {0}
