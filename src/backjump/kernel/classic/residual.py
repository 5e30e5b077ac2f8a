"""The residual formula: the input clauses that are not yet satisfied, without their false literals.

The counting heuristics and the pure literal rule read it. It comes from a copy of the input,
because propagation schemes reorder literals, and a choice must not depend on the scheme.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Count, Done, Lit
    from .clauses import Lits
    from .trail import Trail


@cython.final
@cython.cclass
class Residual:
    trail: Trail
    wanted: cython.bint  # set by the parts that read it; without them no copy is kept
    given: vector[Lit]  # the input: each clause's width, then its literals
    count: cython.size_t  # clauses that are not satisfied
    literals: vector[Lit]  # their free literals
    starts: vector[cython.size_t]  # where each begins in `literals`, and where the last ends

    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.starts.push_back(0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, literals: Lits, size: cython.uint) -> Done:
        if self.wanted:
            self.given.push_back(size)
            self.given.insert(self.given.end(), literals, literals + size)
            self.literals.resize(self.literals.size() + size, 0)
            self.starts.push_back(0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def refresh(self) -> Count:
        """Bring it up to date with the trail. Returns the ticks that this took."""
        values: cython.p_schar = self.trail.values.data()
        free: Lits = self.literals.data()
        cursor: Lits = self.given.data()
        last: Lits = cursor + self.given.size()
        count: cython.size_t = 0
        used: cython.size_t = 0
        while cursor < last:
            satisfied: cython.bint = False
            end: cython.size_t = used
            # Without a branch on the values, which a processor could not predict.
            for index in range(1, cursor[0] + 1):
                value: cython.schar = values[cursor[index]]
                satisfied |= value > 0
                free[end] = cursor[index]
                end += value == 0
            cursor += cursor[0] + 1
            used = used if satisfied else end
            self.starts[count + 1] = used
            count += not satisfied
        self.count = count
        return cython.cast(Count, self.given.size() // 4)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def total_width(self) -> cython.size_t:
        return self.starts[self.count]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def width(self, index: cython.size_t) -> cython.uint:
        return cython.cast(cython.uint, self.starts[index + 1] - self.starts[index])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def clause(self, index: cython.size_t) -> Lits:
        return self.literals.data() + self.starts[index]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def least_width_above(self, bound: cython.uint) -> cython.uint:
        """0 if no clause is wider than `bound`."""
        least: cython.uint = 0
        for index in range(self.count):
            if self.width(index) > bound and (least == 0 or self.width(index) < least):
                least = self.width(index)
        return least
