"""Expressions over many operands."""

from __future__ import annotations

from collections.abc import Iterable
from typing import SupportsIndex

from ..errors import InputError
from .expressions import (
    AND,
    IF,
    OR,
    XOR,
    BoolLike,
    Bound,
    Expr,
    Sum,
    as_expr,
    as_exprs,
    as_integer,
)


def all_of(items: Iterable[BoolLike]) -> Expr:
    """Every item holds. True if there are none."""
    return Expr(AND, as_exprs(items))


def any_of(items: Iterable[BoolLike]) -> Expr:
    """Some item holds. False if there are none."""
    return Expr(OR, as_exprs(items))


def parity(items: Iterable[BoolLike]) -> Expr:
    """An odd number of the items holds."""
    return Expr(XOR, as_exprs(items))


def if_then_else(condition: BoolLike, then: BoolLike, otherwise: BoolLike) -> Expr:
    """`then` where `condition` holds, and `otherwise` where it does not."""
    return Expr(IF, (as_expr(condition), as_expr(then), as_expr(otherwise)))


def at_most(items: Iterable[BoolLike], bound: SupportsIndex) -> Expr:
    """At most `bound` of the items hold."""
    return Bound(as_exprs(items), None, as_integer(bound))


def at_least(items: Iterable[BoolLike], bound: SupportsIndex) -> Expr:
    """At least `bound` of the items hold."""
    return ~Bound(as_exprs(items), None, as_integer(bound) - 1)


def exactly(items: Iterable[BoolLike], count: SupportsIndex) -> Expr:
    """Exactly `count` of the items hold."""
    operands, limit = as_exprs(items), as_integer(count)
    enough = Expr(OR, operands) if limit == 1 else ~Bound(operands, None, limit - 1)
    return Expr(AND, (Bound(operands, None, limit), enough))


def at_most_one(items: Iterable[BoolLike]) -> Expr:
    """No two of the items hold."""
    return at_most(items, 1)


def exactly_one(items: Iterable[BoolLike]) -> Expr:
    """One of the items holds, and no other."""
    return exactly(items, 1)


def count(items: Iterable[BoolLike], weights: Iterable[SupportsIndex] | None = None) -> Sum:
    """How many items hold, or the total of their `weights`. A quicker form of `sum(items)`."""
    terms = as_exprs(items)
    factors = [1] * len(terms) if weights is None else [as_integer(weight) for weight in weights]
    if len(factors) != len(terms):
        raise InputError(f"there are {len(terms)} items but {len(factors)} weights")
    return Sum(terms, factors, 0)
