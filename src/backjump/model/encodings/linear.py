"""Bounds on a count or a weighted sum, and the choice of their encoding."""

from collections.abc import Callable, Sequence
from math import comb
from typing import Literal

from ...errors import InputError
from . import adder, bdd, network, pairwise, sequential, totalizer
from .inequality import Emit, Fresh, Inequality, Output

Encoding = Literal["auto", "pairwise", "sequential", "totalizer", "sorting-network", "bdd", "adder"]


def at_most(
    literals: Sequence[int],
    bound: int,
    fresh: Fresh,
    emit: Emit,
    *,
    weights: Sequence[int] | None = None,
    encoding: Encoding = "auto",
    guard: int = 0,
) -> None:
    """At most `bound` of `literals` are true, or their `weights` sum to at most `bound`.

    Raises `InputError`, before any clause is emitted, if a named encoding would be too large.
    """
    check_encoding(encoding)
    if weights is not None and len(weights) != len(literals):
        raise InputError(f"there are {len(literals)} literals but {len(weights)} weights")
    inequality = Inequality(literals, weights, bound)
    out = Output(fresh, emit, guard)
    if inequality.bound < 0:
        out.require([])
        return
    if inequality.total > inequality.bound:
        if inequality.total - inequality.weights[-1] <= inequality.bound:
            out.require([-lit for lit in inequality.literals])  # one false literal is enough
        else:
            _ENCODERS[encoding](inequality, out)
    for lit in inequality.excluded:
        out.require([-lit])


def at_least(
    literals: Sequence[int],
    bound: int,
    fresh: Fresh,
    emit: Emit,
    *,
    weights: Sequence[int] | None = None,
    encoding: Encoding = "auto",
    guard: int = 0,
) -> None:
    """At least `bound` of `literals` are true, or their `weights` sum to at least `bound`."""
    slack = (len(literals) if weights is None else sum(weights)) - bound
    negated = [-lit for lit in literals]
    at_most(negated, slack, fresh, emit, weights=weights, encoding=encoding, guard=guard)


def exactly(
    literals: Sequence[int],
    bound: int,
    fresh: Fresh,
    emit: Emit,
    *,
    weights: Sequence[int] | None = None,
    encoding: Encoding = "auto",
    guard: int = 0,
) -> None:
    """Exactly `bound` of `literals` are true, or their `weights` sum to `bound`."""
    clauses: list[list[int]] = []  # held back, since the second half may be refused
    for half in (at_most, at_least):
        half(
            literals, bound, fresh, clauses.append, weights=weights, encoding=encoding, guard=guard
        )
    for clause in clauses:
        emit(clause)


def check_encoding(encoding: object) -> None:
    """Raise `InputError` unless `encoding` names one."""
    if encoding not in ENCODINGS:
        raise InputError(f"unknown encoding {encoding!r}; choose from {', '.join(ENCODINGS)}")


def _encode_by_size(inequality: Inequality, out: Output) -> None:
    size, width = len(inequality.literals), inequality.width
    if size <= 12 and (size <= 5 or _few_subsets(inequality)):
        pairwise.encode(inequality, out)
    elif inequality.weights[0] > 1:
        if not bdd.encode_within(inequality, out, max_nodes=20_000 + 50 * size):
            adder.encode(inequality, out)
    elif width <= 2:
        sequential.emit_counter(inequality, out)
    elif width <= 64:
        totalizer.emit_tree(inequality, out)
    else:
        network.emit_network(inequality, out)


def _few_subsets(inequality: Inequality) -> bool:
    size = len(inequality.literals)
    return inequality.total == size and comb(size, inequality.bound + 1) <= 4 * size


_ENCODERS: dict[str, Callable[[Inequality, Output], None]] = {
    "auto": _encode_by_size,
    "pairwise": pairwise.encode,
    "sequential": sequential.encode,
    "totalizer": totalizer.encode,
    "sorting-network": network.encode,
    "bdd": bdd.encode,
    "adder": adder.encode,
}
ENCODINGS = tuple(_ENCODERS)
