"""Boolean expressions and sums of them: immutable nodes that nothing walks recursively."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from numbers import Number
from typing import Any, NoReturn, SupportsIndex, TypeAlias

from ..errors import InputTypeError

VAR, CONSTANT, NOT, AND, OR, XOR, IF, AT_MOST = range(8)

# A chain such as `a | b | c` makes one node, up to this many operands. The limit keeps the cost
# of an operator constant, and keeps a large shared operand from being copied into its users.
_MERGE_LIMIT = {AND: 8, OR: 8, XOR: 3}

BoolLike: TypeAlias = "Expr | bool"
NumberLike: TypeAlias = "Term | SupportsIndex"


class Term:
    """Arithmetic and comparisons, shared by `Expr` (worth 0 or 1) and `Sum`."""

    __slots__ = ()
    __hash__ = object.__hash__

    def __add__(self, other: NumberLike) -> Sum:
        if isinstance(other, Term):
            return Sum((self, other), (1, 1), 0)
        return Sum((self,), (1,), as_integer(other))

    def __radd__(self, other: SupportsIndex) -> Sum:
        return Sum((self,), (1,), as_integer(other))

    def __sub__(self, other: NumberLike) -> Sum:
        if isinstance(other, Term):
            return Sum((self, other), (1, -1), 0)
        return Sum((self,), (1,), -as_integer(other))

    def __rsub__(self, other: SupportsIndex) -> Sum:
        return Sum((self,), (-1,), as_integer(other))

    def __mul__(self, factor: SupportsIndex) -> Sum:
        return Sum((self,), (as_integer(factor),), 0)

    def __rmul__(self, factor: SupportsIndex) -> Sum:
        return Sum((self,), (as_integer(factor),), 0)

    def __neg__(self) -> Sum:
        return Sum((self,), (-1,), 0)

    def __le__(self, other: NumberLike) -> Expr:
        operands, weights, constant = flatten(self - other)
        return Bound(operands, weights, -constant)

    def __ge__(self, other: NumberLike) -> Expr:
        return ~(self < other)

    def __lt__(self, other: NumberLike) -> Expr:
        operands, weights, constant = flatten(self - other)
        return Bound(operands, weights, -constant - 1)

    def __gt__(self, other: NumberLike) -> Expr:
        return ~(self <= other)

    def __eq__(self, other: Any) -> Expr:  # type: ignore[override]
        if isinstance(self, Expr) and (isinstance(other, Expr) or _is_truth_value(other)):
            return self.iff(other)
        if not isinstance(other, Term | Number):
            return NotImplemented
        operands, weights, constant = flatten(self - other)  # type: ignore[operator]
        too_few = Bound(operands, weights, -constant - 1)
        return Expr(AND, (Bound(operands, weights, -constant), ~too_few))

    def __ne__(self, other: Any) -> Expr:  # type: ignore[override]
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else ~equal

    def __bool__(self) -> NoReturn:
        raise InputTypeError(
            f"{self!r} has no truth value before solving. Write a & b, a | b and ~a for "
            "'and', 'or' and 'not'; all_of and any_of for all() and any(); if_then_else for 'if'; "
            "(1 <= s) & (s <= 3) for a chain, with the brackets; answer[a] to read a value"
        )

    def __repr__(self) -> str:
        from .printing import show

        return show(self)


class Expr(Term):
    """A statement about variables, built with `&`, `|`, `^`, `~`, `==` and `!=`.

    In arithmetic it counts as 1 if true and 0 if false. Using it as a `bool` raises.
    """

    # A circuit notes here the literal that it gave the node; it is valid under that stamp.
    __slots__ = ("_kind", "_literal", "_operands", "_stamp")
    _literal: int

    def __init__(self, kind: int, operands: Sequence[Expr]) -> None:
        self._kind = kind
        self._operands = operands
        self._stamp: object = None

    def __invert__(self) -> Expr:
        if self._kind == NOT:
            return self._operands[0]
        negation = Expr(NOT, (self,))
        if self._stamp is not None:
            negation._literal, negation._stamp = -self._literal, self._stamp
        return negation

    def __and__(self, other: BoolLike) -> Expr:
        return _join(AND, self, other)

    def __rand__(self, other: bool) -> Expr:
        return _join(AND, self, other)

    def __or__(self, other: BoolLike) -> Expr:
        return _join(OR, self, other)

    def __ror__(self, other: bool) -> Expr:
        return _join(OR, self, other)

    def __xor__(self, other: BoolLike) -> Expr:
        return _join(XOR, self, other)

    def __rxor__(self, other: bool) -> Expr:
        return _join(XOR, self, other)

    def implies(self, other: BoolLike) -> Expr:
        """If this holds, so does `other`."""
        if self._kind == AND and len(self._operands) < _MERGE_LIMIT[OR]:
            return _join(OR, Expr(OR, [~operand for operand in self._operands]), other)
        return _join(OR, ~self, other)

    def iff(self, other: BoolLike) -> Expr:
        """This holds exactly when `other` does; the same as `==`."""
        return ~_join(XOR, self, other)


class Var(Expr):
    """A Boolean variable, made by `Model.var` or `Model.array`."""

    __slots__ = ("_key", "_number", "_owner", "_stem")

    def __init__(self, owner: object, number: int, stem: str, key: tuple[object, ...] = ()) -> None:
        self._kind, self._operands, self._stamp = VAR, (), None
        self._owner, self._number, self._stem, self._key = owner, number, stem, key

    @property
    def name(self) -> str:
        """Such as `rain`, or `seat['Ada', 2]` for an element of an array."""
        return f"{self._stem}[{', '.join(map(repr, self._key))}]" if self._key else self._stem

    @property
    def number(self) -> int:
        """The variable's number in the model's clauses."""
        return self._number


class Bound(Expr):
    """The weights of the true operands sum to at most `_limit`; without weights, each is 1."""

    __slots__ = ("_limit", "_weights")

    def __init__(self, operands: Sequence[Expr], weights: Sequence[int] | None, limit: int) -> None:
        self._kind, self._operands, self._stamp = AT_MOST, operands, None
        self._weights, self._limit = weights, limit


class Sum(Term):
    """A weighted sum such as `3 * a + b - 2`. Comparing it gives an `Expr`."""

    __slots__ = ("_constant", "_terms", "_weights")

    def __init__(self, terms: Sequence[Term], weights: Sequence[int], constant: int) -> None:
        self._terms, self._weights, self._constant = terms, weights, constant


TRUE = Expr(CONSTANT, ())
FALSE = ~TRUE


def _join(kind: int, left: Expr, right: BoolLike) -> Expr:
    if not isinstance(right, Expr):
        right = as_expr(right)
    if left._kind != kind and right._kind != kind:
        return Expr(kind, (left, right))
    first = left._operands if left._kind == kind else (left,)
    second = right._operands if right._kind == kind else (right,)
    merges = len(first) + len(second) <= _MERGE_LIMIT[kind]
    return Expr(kind, (*first, *second) if merges else (left, right))


def flatten(root: Term) -> tuple[list[Expr], list[int], int]:
    """The operands, weights and constant of a sum. A part that it shares is expanded once."""
    users: dict[int, int] = {}
    pending: list[Term] = [root]
    while pending:
        node = pending.pop()
        if isinstance(node, Sum):
            users[id(node)] = seen = users.get(id(node), 0) + 1
            if seen == 1:
                pending += node._terms
    operands, weights, constant = [], [], 0
    gathered: dict[int, int] = {}
    weighted = [(root, 1)]
    while weighted:
        term, factor = weighted.pop()
        if isinstance(term, Expr):
            operands.append(term)
            weights.append(factor)
        elif isinstance(term, Sum):
            factor += gathered.pop(id(term), 0)
            users[id(term)] -= 1
            if users[id(term)]:
                gathered[id(term)] = factor
                continue
            constant += factor * term._constant
            scaled = term._weights if factor == 1 else [factor * w for w in term._weights]
            weighted += zip(term._terms, scaled, strict=True)
    return operands[::-1], weights[::-1], constant


def _is_truth_value(value: object) -> bool:
    return type(value).__name__ in ("bool", "bool_")  # NumPy's too


def as_expr(value: object) -> Expr:
    if isinstance(value, Expr):
        return value
    if _is_truth_value(value):
        return TRUE if value else FALSE
    if isinstance(value, Sum):
        advice = "compare the sum with a bound, as in s <= 3"
    elif isinstance(value, int):
        advice = "comparisons need brackets beside & and |, and Python's ~True is -2"
    elif isinstance(value, Iterable) and not isinstance(value, str):
        advice = "join several with all_of or any_of"
    else:
        advice = "variables come from Model.var and Model.array"
    raise InputTypeError(f"expected an expression or a bool, not {type(value).__name__}; {advice}")


def as_exprs(values: Iterable[BoolLike]) -> list[Expr]:
    if not hasattr(values, "__iter__"):
        raise InputTypeError(f"expected several expressions, such as [a, b], not {values!r}")
    if isinstance(values, dict):  # its keys alone would read {a: False} as a
        raise InputTypeError(
            "expected expressions, not a dict; write its .values(), or for values by variable "
            "[var == value for var, value in it.items()]"
        )
    return [value if isinstance(value, Expr) else as_expr(value) for value in values]


def as_integer(value: Any) -> int:
    if type(value) is int:
        return value
    if hasattr(value, "__index__") or _is_truth_value(value):
        return int(value)
    if isinstance(value, Term):
        raise InputTypeError(
            f"expected an integer, not {value!r}; write a & b for a product, "
            "and sum(items) <= other for a bound that varies"
        )
    raise InputTypeError(f"weights and bounds must be integers, not {value!r}; scale them up")


def as_term(value: NumberLike) -> Term:
    return value if isinstance(value, Term) else Sum((), (), as_integer(value))
