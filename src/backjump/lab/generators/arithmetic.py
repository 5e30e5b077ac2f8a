"""Factoring: a multiplier whose product is fixed.

As in Purdom and Sabry's generator, a product of n bits gets factors of n - 1 and ⌈n/2⌉ bits. Every
composite number has such factors, and 1 times the number itself does not fit.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import prod
from random import Random

from ...errors import InputError
from ..arguments import integer
from .circuit import Circuit
from .generated import GeneratedFormula, command
from .primes import random_factors

MAX_BITS = 2048


class FactoringFormula(GeneratedFormula):
    """Its models are the ways to write `number` as a product of two numbers above 1."""

    number: int

    def decode(self, model: Iterable[int] | None) -> tuple[int, int]:
        """The factors that `model` spells, the smaller first."""
        if model is None:
            raise InputError("there is no model to decode")
        true = set(model)
        small, large = sorted(
            sum(1 << position for position, var in enumerate(word) if var in true)
            for word in _factor_variables(self.number)
        )
        if small * large != self.number:
            raise InputError(f"not a model of this formula: {small} × {large} ≠ {self.number}")
        return small, large


def factoring(
    bits: int | None = None, *, number: int | None = None, seed: int = 0
) -> FactoringFormula:
    """Factor `number`, or the product of two random primes. A prime `number` gives UNSAT.

    The product has `bits` bits, and the lengths of the primes differ by at most three bits.
    """
    if (bits is None) == (number is None):
        raise InputError("factoring needs either bits or number, and not both")
    if number is None:
        bits, seed = integer("bits", bits, 3, MAX_BITS), integer("seed", seed)
        parameters = {"bits": bits, "seed": seed}
        number = prod(random_factors(Random(f"{bits} {seed}"), bits))
    else:
        number = integer("number", number, 2)
        integer("the number's length in bits", number.bit_length(), most=MAX_BITS)
        parameters = {"number": number}
    x, y = _factor_variables(number)
    comments = [
        command("factoring", parameters),
        f"x * y = {number}",
        f"x is variables {x[0]} to {x[-1]} and y is {y[0]} to {y[-1]}, lowest bit first",
    ]
    formula = FactoringFormula(_multiplier(number), comments)
    formula.number = number
    return formula


def _factor_variables(number: int) -> tuple[range, range]:
    bits = number.bit_length()
    return range(1, bits), range(bits, bits + (bits + 1) // 2)


def _multiplier(number: int) -> Circuit:
    x, y = _factor_variables(number)
    circuit = Circuit(y[-1])
    product = circuit.multiply(x, y)
    for position, lit in enumerate(product):
        circuit.clause(lit if number >> position & 1 else -lit)
    if number >> len(product):  # 2 and 3: the product has one bit, so make it false and true
        circuit.clause(-product[0] if number & 1 else product[0])
    return circuit
