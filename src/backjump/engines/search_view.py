"""What the user's own branching heuristic sees, and the check of what it returns."""

from __future__ import annotations

from operator import index
from typing import TYPE_CHECKING, SupportsIndex

from ..errors import InputError, InputTypeError, UsageError

if TYPE_CHECKING:
    from collections.abc import Callable

    from .._classic import Inspector

_LARGEST_NAME = 2**31 - 1


class SearchView:
    """A read-only view of a search that is about to decide. It is valid during that one call.

    Propagation is complete, and at least one input clause is not yet satisfied. Clauses are
    tuples of literals, without repeated literals, and tautologies are left out.
    """

    __slots__ = ("_inspector",)

    def __init__(self, inspector: Inspector) -> None:
        self._inspector: Inspector | None = inspector

    def value(self, literal: int) -> bool | None:
        """True or False, or None if the literal is free."""
        number = index(literal)
        return self._search.value(number) if abs(number) <= _LARGEST_NAME else None

    @property
    def variables(self) -> tuple[int, ...]:
        """The variables that occur, in rising order."""
        return tuple(self._search.variables())

    @property
    def free_variables(self) -> tuple[int, ...]:
        """The variables without a value, in rising order."""
        return tuple(self._search.free_variables())

    @property
    def trail(self) -> tuple[int, ...]:
        """The true literals, in the order in which they were assigned."""
        return tuple(literal for literal, _, _ in self._search.assignments())

    @property
    def level(self) -> int:
        """The current decision level."""
        return self._search.level()

    @property
    def clauses(self) -> tuple[tuple[int, ...], ...]:
        """The input clauses, in their order."""
        return tuple(self._search.input_clauses())

    @property
    def open_clauses(self) -> tuple[tuple[int, ...], ...]:
        """The free literals of each input clause that is not yet satisfied."""
        return tuple(self._search.residual_clauses())

    @property
    def learned_clauses(self) -> tuple[tuple[int, ...], ...]:
        """The learned clauses that are held, oldest first."""
        return tuple(map(self._search.clause, self._search.learned_clauses()))

    @property
    def _search(self) -> Inspector:
        if self._inspector is None:
            raise UsageError("a view is valid only during the call of the branching function")
        return self._inspector


def checked_heuristic(
    function: Callable[[SearchView], object], inspector: Inspector
) -> Callable[[], int]:
    """`function` as the kernel calls it: it returns a free literal, or raises."""

    def pick() -> int:
        view = SearchView(inspector)
        try:
            return _free_literal(function(view), inspector)
        finally:
            view._inspector = None

    return pick


def _free_literal(choice: object, inspector: Inspector) -> int:
    if isinstance(choice, bool) or not isinstance(choice, SupportsIndex):
        raise InputTypeError(f"the branching function must return a literal, not {choice!r}")
    literal = index(choice)
    if abs(literal) > _LARGEST_NAME or not inspector.knows(literal):
        raise InputError(f"the branching function returned {literal}, which no clause mentions")
    value = inspector.value(literal)
    if value is not None:
        state = "true" if value else "false"
        raise InputError(f"the branching function returned {literal}, which is already {state}")
    return literal
