"""The residual formula: the input clauses that are not yet satisfied, without their false literals.

The counting heuristics and the pure literal rule read it. It comes from a copy of the input,
because propagation schemes reorder literals, and a choice must not depend on the scheme.

The copy's clauses form a linked list. A satisfied clause leaves it, and comes back to its place
after backtracking, so deep in the search little is left to read.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.intrinsics import Struct as Removal
    from ..core.literals import INVALID, Count, Done, Lit
    from .clauses import Lits
    from .trail import Trail


if cython.compiled:
    # `clause` followed `before` in the list, until a trail of `time` literals satisfied it.
    Removal = cython.struct(before=cython.uint, clause=cython.uint, time=cython.uint)

# A clause of the copy is the offset of the next in the list, its width, and its literals.
COPY_HEADER = cython.declare(cython.const[cython.uint], 2)


@cython.final
@cython.cclass
class Residual:
    trail: Trail
    wanted: cython.bint  # set by the parts that read it; without them no copy is kept
    given: vector[cython.uint]  # the copy; its first word is the head of the list
    removals: vector[Removal]  # has room for every clause; the first `removed` count
    removed: cython.size_t
    refreshed_at: cython.uint  # the size of the trail then, or INVALID after a new clause

    count: cython.size_t  # clauses that are not satisfied
    literals: vector[Lit]  # their free literals
    starts: vector[cython.size_t]  # where each begins in `literals`, and where the last ends

    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.given.push_back(1)
        self.starts.push_back(0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, literals: Lits, size: cython.uint) -> Done:
        """The list ends by pointing past the copy, which is where the new clause goes."""
        if self.wanted:
            self.given.push_back(cython.cast(cython.uint, self.given.size()) + COPY_HEADER + size)
            self.given.push_back(size)
            self.given.insert(self.given.end(), literals, literals + size)
            self.removals.push_back(Removal(0, 0, 0))
            self.literals.resize(self.literals.size() + size, 0)
            self.starts.push_back(0)
            self.refreshed_at = INVALID

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def refresh(self) -> Count:
        """Bring it up to date with the trail. Returns the ticks that this took."""
        if self.trail.untouched == self.trail.size == self.refreshed_at:
            return 0
        while self.removed and self.removals[self.removed - 1].time > self.trail.untouched:
            self.removed -= 1
            self.given[self.removals[self.removed].before] = self.removals[self.removed].clause
        self.trail.untouched = self.refreshed_at = self.trail.size
        listed: cython.size_t = self.removals.size() - self.removed
        self._collect()
        return cython.cast(Count, listed + self.total_width() // 4)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _collect(self) -> cython.void:
        """Gather the free literals of the listed clauses, and remove those that are satisfied."""
        values: cython.p_schar = self.trail.values.data()
        given: cython.p_uint = self.given.data()
        free: Lits = self.literals.data()
        used: cython.size_t = 0
        before: cython.uint = 0
        clause: cython.uint = given[0]
        self.count = 0
        while clause < self.given.size():
            literals: Lits = given + clause + COPY_HEADER
            satisfied: cython.bint = False
            end: cython.size_t = used
            for index in range(given[clause + 1]):  # without a branch, which would be mispredicted
                lit: Lit = literals[index]
                satisfied |= values[lit] > 0
                free[end] = lit
                end += values[lit] == 0
            if satisfied:
                given[before] = given[clause]
                self.removals[self.removed] = Removal(before, clause, self.trail.size)
                self.removed += 1
            else:
                before, used = clause, end
                self.count += 1
                self.starts[self.count] = used
            clause = given[clause]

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
