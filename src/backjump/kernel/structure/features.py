"""Cheap features that tell which engine suits a formula."""

import cython
from cython.cimports.libc.math import expm1
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Count, positive, variable_of
    from ..core.numbering import Numbering
    from ..core.packing import packed_data
    from ..core.random import mix_bits
    from .clauses import Clauses
    from .containers import item_of, keyed, sort_entries

_WIDEST_RANDOM_CLAUSE = cython.declare(cython.const[cython.int], 10)
_MOST_SAMPLED_PAIRS = cython.declare(cython.const[Count], 1 << 20)
_COMMON_PROFILES = cython.declare(cython.const[cython.size_t], 8)
_DENSE_OCCURRENCES = cython.declare(cython.const[Count], 12)  # a gate's variable has about 7


@cython.final
@cython.cclass
class Census:
    """Counts how often each literal occurs, at a small part of the cost of any analysis."""

    numbering: Numbering
    counts: vector[cython.int]  # by literal
    total: Count

    def __init__(self) -> None:
        self.numbering = Numbering()

    def add(self, packed: bytes) -> None:
        size: cython.int = len(packed) // 4
        for named in packed_data(packed)[:size]:
            if named:
                lit = self.numbering.literal(named)
                if lit >= self.counts.size():
                    self.counts.resize(2 * self.numbering.size(), 0)
                self.counts[lit] += 1
                self.total += 1

    def is_regular(self) -> bool:
        """Whether the formula is dense, and nearly all variables have one of a few profiles."""
        if self.total <= _DENSE_OCCURRENCES * self.numbering.size():
            return False
        profiles = vector[Count]()
        for lit in range(0, self.counts.size(), 2):
            one, other = self.counts[lit], self.counts[lit + 1]
            profiles.push_back(keyed(min(one, other), one + other))
        sort_entries(cython.address(profiles))
        weights = vector[Count]()
        for index in range(profiles.size()):
            if index == 0 or profiles[index] != profiles[index - 1]:
                weights.push_back(0)
            weights[weights.size() - 1] -= item_of(profiles[index])
        sort_entries(cython.address(weights))
        covered: Count = 0
        for index in range(min(weights.size(), _COMMON_PROFILES)):
            covered -= weights[index]
        return covered >= 0.95 * self.total


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def count_active_variables(clauses: Clauses) -> cython.int:
    count: cython.int = 0
    for var in range(clauses.variables()):
        count += clauses.is_active(positive(var))
    return count


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def looks_random(clauses: Clauses) -> cython.bint:
    """Whether nearly all clauses have one length, and pairs of variables recur only by chance.

    The clauses of a gate or of any other constraint share their variables, which gives them away.
    """
    width: Count = 0
    for clause in range(clauses.lists.count()):
        width = max(width, clauses.lists.size(clause))
    full: cython.double = width * clauses.lists.count()
    if not 3 <= width <= _WIDEST_RANDOM_CLAUSE or clauses.lists.items.size() < 0.95 * full:
        return False
    slots: Count = min(4 * width * width * clauses.lists.count(), 4 * _MOST_SAMPLED_PAIRS)
    seen = vector[cython.uchar](slots, False)
    pairs: Count = 0
    distinct: Count = 0
    for clause in range(clauses.lists.count()):
        if pairs > _MOST_SAMPLED_PAIRS:
            break
        literals = clauses.lists.at(clause)
        for second in range(clauses.lists.size(clause)):
            for first in range(second):
                code = mix_bits(keyed(variable_of(literals[first]), variable_of(literals[second])))
                pairs += 1
                distinct += 1 - seen[code % slots]
                seen[code % slots] = True
    variables: cython.double = count_active_variables(clauses)
    by_chance = _distinct_draws(pairs, variables * (variables - 1) / 2)
    return distinct >= 0.9 * _distinct_draws(by_chance, slots)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _distinct_draws(draws: cython.double, choices: cython.double) -> cython.double:
    missed: cython.double = expm1(-draws / choices)
    return -choices * missed
