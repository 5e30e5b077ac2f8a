"""A balanced tree of unary sums: a node has a variable for each sum that its leaves can make.

Invariant: if some true leaves below a node sum to s, and s can still be pushed over the bound by
the leaves elsewhere, unit propagation sets the node's variable for s.

Follows Bailleux and Boufkhad, "Efficient CNF Encoding of Boolean Cardinality Constraints", CP 2003,
and for weights Joshi, Martins and Manquinho, "Generalized Totalizer Encoding for Pseudo-Boolean
Constraints", CP 2015.
"""

from bisect import bisect_left

from .inequality import MAX_CLAUSES, Inequality, Output, too_large

Sums = dict[int, list[int]]  # for each sum, the part of a clause that denies it; [] for 0


def encode(inequality: Inequality, out: Output) -> None:
    if _estimate(inequality.weights, inequality.width)[1] > MAX_CLAUSES:
        raise too_large("totalizer", inequality)
    emit_tree(inequality, out)


def emit_tree(inequality: Inequality, out: Output) -> None:
    _build(inequality, 0, len(inequality.literals), out)


def _estimate(weights: list[int], width: int) -> tuple[int, int]:
    """Upper bounds on the sums of a node and on the clauses below it."""
    if len(weights) == 1:
        return 2, 0
    left, left_clauses = _estimate(weights[: len(weights) // 2], width)
    right, right_clauses = _estimate(weights[len(weights) // 2 :], width)
    sums = min(left * right, width + 1, sum(weights) + 1)
    return sums, left_clauses + right_clauses + left * right


def _build(inequality: Inequality, start: int, stop: int, out: Output) -> tuple[Sums, int]:
    """The node over a range of the literals, and their total weight."""
    if stop - start == 1:
        weight = inequality.weights[start]
        return {0: [], weight: [-inequality.literals[start]]}, weight
    left, left_total = _build(inequality, start, (start + stop) // 2, out)
    right, right_total = _build(inequality, (start + stop) // 2, stop, out)
    bound, total = inequality.bound, left_total + right_total
    lowest = max(1, bound + 1 - (inequality.total - total))
    highest = bound + inequality.weights[start]  # a heavier set has a subset that overflows too
    right_sums = sorted(right)
    node: Sums = {0: []}
    for left_sum, left_part in left.items():
        for right_sum in right_sums[bisect_left(right_sums, lowest - left_sum) :]:
            value = left_sum + right_sum
            if value > highest:
                break
            if value > bound:
                out.require(left_part + right[right_sum])
                continue
            if value not in node:
                node[value] = [-out.fresh()]
            out.define([*left_part, *right[right_sum], -node[value][0]])
    return node, total
