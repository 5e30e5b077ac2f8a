"""Gates in normal form, so that equal subexpressions get the same literal.

Constants are folded away, OR is a negated AND, and signs are moved out of XOR and if-then-else.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .encodings import Encoding
from .encodings.inequality import merge_terms
from .expressions import AND, AT_MOST, IF, XOR

TOP = 2**31 - 1  # the literal that is always true; it never enters a clause

# The kind and the input literals; for AT_MOST also the weights, the bound and the encoding.
Gate = tuple[Any, ...]


class Gates:
    """Hands out variables, and remembers the gate that each stands for."""

    def __init__(self) -> None:
        self.num_vars = 0
        self.by_variable: dict[int, Gate] = {}
        self._variables: dict[Gate, int] = {}

    def fresh(self) -> int:
        self.num_vars += 1
        return self.num_vars

    def conjunction(self, inputs: Sequence[int]) -> int:
        distinct = set(inputs) - {TOP}
        if -TOP in distinct or len(set(map(abs, distinct))) < len(distinct):
            return -TOP
        if len(distinct) < 2:
            return distinct.pop() if distinct else TOP
        return self._intern((AND, tuple(sorted(distinct))))

    def parity(self, inputs: Sequence[int]) -> int:
        sign, unpaired = 1, set[int]()
        for lit in inputs:
            unpaired ^= {abs(lit)}
            sign = -sign if lit < 0 else sign
        if TOP in unpaired:
            unpaired.remove(TOP)
            sign = -sign
        if len(unpaired) < 2:
            return sign * (unpaired.pop() if unpaired else -TOP)
        return sign * self._intern((XOR, tuple(sorted(unpaired))))

    def choice(self, condition: int, then: int, otherwise: int) -> int:
        if condition < 0:
            condition, then, otherwise = -condition, otherwise, then
        if condition == TOP or then == otherwise:
            return then
        if len({TOP, condition, abs(then), abs(otherwise)}) < 4:
            cases = self.conjunction((condition, then)), self.conjunction((-condition, otherwise))
            return -self.conjunction((-cases[0], -cases[1]))
        sign = 1 if then > 0 else -1
        return sign * self._intern((IF, (condition, sign * then, sign * otherwise)))

    def bound(
        self, inputs: Sequence[int], weights: Sequence[int] | None, limit: int, encoding: Encoding
    ) -> int:
        terms, constant = without_constants(inputs, weights)
        limit -= constant
        if not 0 <= limit < sum(terms.values()):
            return -TOP if limit < 0 else TOP
        literals = tuple(sorted(terms, key=abs))
        return self._intern((AT_MOST, literals, tuple(map(terms.get, literals)), limit, encoding))

    def _intern(self, gate: Gate) -> int:
        var = self._variables.get(gate)
        if var is None:
            var = self.fresh()
            self.by_variable[var] = gate
            self._variables[gate] = var
        return var


def without_constants(
    inputs: Sequence[int], weights: Sequence[int] | None
) -> tuple[dict[int, int], int]:
    """A sum as positive weights on real literals, plus a constant."""
    terms, constant = merge_terms(inputs, weights or [1] * len(inputs))
    terms.pop(-TOP, 0)
    constant += terms.pop(TOP, 0)
    return terms, constant
