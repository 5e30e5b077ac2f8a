"""One clause against each minimal set of literals that exceeds the bound; no fresh variables.

For at-most-one these sets are the pairs.
"""

from bisect import bisect_right
from itertools import accumulate, combinations
from math import comb

from .inequality import MAX_CLAUSES, Inequality, Output, too_large


def encode(inequality: Inequality, out: Output) -> None:
    if len(inequality.literals) > 20 and _may_exceed_limit(inequality):
        raise too_large("pairwise", inequality)
    negated = [-lit for lit in inequality.literals]
    if inequality.weights[0] == 1:
        require = out.require
        for subset in combinations(negated, inequality.bound + 1):
            require([*subset])
    else:
        _forbid_heavy_subsets(negated, inequality, out)


def _may_exceed_limit(inequality: Inequality) -> bool:
    weights, size = inequality.weights, len(inequality.weights)
    fewest = bisect_right(list(accumulate(weights)), inequality.bound) + 1
    most = bisect_right(list(accumulate(reversed(weights))), inequality.bound) + 1
    return any(
        min(chosen, size - chosen) > 20 or comb(size, chosen) > MAX_CLAUSES
        for chosen in range(fewest, most + 1)
    )


def _forbid_heavy_subsets(negated: list[int], inequality: Inequality, out: Output) -> None:
    """The weights descend, so a set is minimal if its last member is the first to overflow."""
    weights = inequality.weights
    remaining = list(accumulate(reversed(weights)))[::-1]
    pending: list[tuple[int, int, list[int]]] = [(0, inequality.bound, [])]
    while pending:
        start, room, chosen = pending.pop()
        for index in range(start, len(weights)):
            if remaining[index] <= room:
                break
            clause = [*chosen, negated[index]]
            if weights[index] > room:
                out.require(clause)
            else:
                pending.append((index + 1, room - weights[index], clause))
