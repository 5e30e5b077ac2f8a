"""Circuits as clauses: each gate's output is a variable that its clauses define in both directions.

Follows Tseitin, "On the Complexity of Derivation in Propositional Calculus", 1968. A word is a
list of literals, lowest bit first.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import product


class Circuit:
    """Collects clauses, flat and each ended by 0. No gate is shared or simplified."""

    def __init__(self, num_vars: int = 0) -> None:
        self.num_vars = num_vars
        self.literals = array("i")

    def variable(self) -> int:
        self.num_vars += 1
        return self.num_vars

    def word(self, bits: int) -> list[int]:
        return [self.variable() for _ in range(bits)]

    def clause(self, *literals: int) -> None:
        self.literals.extend((*literals, 0))

    def require_parity(self, literals: Sequence[int], odd: bool) -> None:
        """Forbid each of the assignments to `literals` that has the other parity."""
        for values in product((False, True), repeat=len(literals)):
            if sum(values) % 2 != odd:
                pairs = zip(literals, values, strict=True)
                self.clause(*[-lit if value else lit for lit, value in pairs])

    def and_(self, a: int, b: int) -> int:
        out = self.variable()
        self.literals.extend((-out, a, 0, -out, b, 0, out, -a, -b, 0))
        return out

    def or_(self, a: int, b: int) -> int:
        return -self.and_(-a, -b)

    def xor(self, a: int, b: int) -> int:
        out = self.variable()
        self.literals.extend((-out, a, b, 0, -out, -a, -b, 0, out, -a, b, 0, out, a, -b, 0))
        return out

    def if_then_else(self, test: int, a: int, b: int) -> int:
        out = self.variable()
        self.literals.extend((-test, -a, out, 0, -test, a, -out, 0))
        self.literals.extend((test, -b, out, 0, test, b, -out, 0))
        return out

    def add_bits(self, bits: Sequence[int]) -> tuple[int, int]:
        """The sum and the carry of two or three bits."""
        if len(bits) == 2:
            return self.xor(*bits), self.and_(*bits)
        total, carry = self.word(2)
        self.require_parity([*bits, total], odd=False)
        a, b, c = bits
        for one, other in (a, b), (a, c), (b, c):
            self.literals.extend((-one, -other, carry, 0, one, other, -carry, 0))
        return total, carry

    def add(self, x: Sequence[int], y: Sequence[int]) -> list[int]:
        """A ripple-carry adder."""
        total: list[int] = []
        carry: list[int] = []
        for position in range(max(len(x), len(y))):
            bits = [*x[position : position + 1], *y[position : position + 1], *carry]
            bit, *carry = self.add_bits(bits) if len(bits) > 1 else bits
            total.append(bit)
        return total + carry

    def multiply(self, x: Sequence[int], y: Sequence[int]) -> list[int]:
        """An array multiplier: it adds a shifted copy of `x` for each bit of `y`."""
        total: list[int] = []
        for shift, bit in enumerate(y):
            total[shift:] = self.add(total[shift:], [self.and_(lit, bit) for lit in x])
        return total
