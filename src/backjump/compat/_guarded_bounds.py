"""Cardinality constraints that a literal switches on.

With only `add_atmost`, "g implies that at most b of these n are true" is written as at most n of
them and n - b copies of g. Core-guided MaxSAT states it for the same literals with ever larger b.
Such constraints share one counter here, so what was learned under one bound serves the next.
"""

from __future__ import annotations

import collections
from collections.abc import Sequence

from ..model.encodings.inequality import Emit, Fresh
from ..model.questions.totalizer import Totalizer
from ..problem import Problem

LARGEST_BOUND = 64  # a counter grows with its bound; above this, other encodings are smaller


class GuardedBounds:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._counters: dict[tuple[int, ...], Totalizer] = {}

    def add(self, literals: Sequence[int], most: int) -> bool:
        """Add "at most `most` of `literals`" if it has this form, and tell whether it has."""
        if not literals:
            return False
        ((guard, copies),) = collections.Counter(literals).most_common(1)
        counted = tuple(literal for literal in literals if literal != guard)
        bound = most - copies
        if not (copies > 1 and 0 < bound < len(counted) <= most and bound <= LARGEST_BOUND):
            return False
        # It is out of the table meanwhile: an error would leave it with outputs but no clauses.
        counter = self._counters.pop(counted, None) or Totalizer(counted)

        def encode(fresh: Fresh, emit: Emit) -> None:
            emit([-guard, -counter.reaches(bound + 1, fresh, emit)])

        self._problem._encode(list(literals), most, None, encode)
        self._counters[counted] = counter
        return True
