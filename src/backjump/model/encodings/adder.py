"""Add the weights in binary and compare the sum with the bound: small, but propagates little.

Follows Eén and Sörensson, "Translating Pseudo-Boolean Constraints into SAT", JSAT 2006.
"""

from collections import deque
from itertools import combinations

from .inequality import Inequality, Output
from .parity import emit_odd


def encode(inequality: Inequality, out: Output) -> None:
    columns: list[deque[int]] = [deque() for _ in range(inequality.weights[0].bit_length())]
    for lit, weight in zip(inequality.literals, inequality.weights, strict=True):
        for place in range(weight.bit_length()):
            if weight >> place & 1:
                columns[place].append(lit)
    for place, column in enumerate(columns):  # carries append to `columns` on the way
        while len(column) > 1:
            digit, carry = _add([column.popleft() for _ in range(min(3, len(column)))], out)
            column.append(digit)
            if place + 1 == len(columns):
                columns.append(deque())
            columns[place + 1].append(carry)
    _compare([column[0] if column else 0 for column in columns], inequality.bound, out)


def _add(bits: list[int], out: Output) -> tuple[int, int]:
    """A half or a full adder."""
    digit, carry = out.fresh(), out.fresh()
    emit_odd([*bits, -digit], out.define)
    for a, b in combinations(bits, 2):
        out.define([-a, -b, carry])
    for all_but_one in combinations(bits, len(bits) - 1):
        out.define([*all_but_one, -carry])
    return digit, carry


def _compare(digits: list[int], bound: int, out: Output) -> None:
    """Forbid a 1 where the bound has a 0, if the sum has all the bound's higher 1s.

    A digit of 0 stands for one that is always false.
    """
    higher: list[int] = []
    for place in reversed(range(len(digits))):
        if bound >> place & 1:
            if not digits[place]:
                return
            higher.append(-digits[place])
        elif digits[place]:
            out.require([*higher, -digits[place]])
