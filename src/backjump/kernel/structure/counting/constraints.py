"""Cardinality constraints, each in the form "at least `need` of these literals are true".

A clause needs 1. "At most k of n" is stored as "at least n - k of the negations", and k is
called the constraint's slack. No constraint holds a variable twice.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Done, negate
    from ..containers import Lists, invert_lists
    from ..meter import Meter


@cython.final
@cython.cclass
class Constraints:
    lists: Lists
    needs: vector[cython.int]
    exact_start: cython.int  # the range of at-most-one constraints that are clauses as well
    exact_end: cython.int
    containing: Lists  # by literal
    overlaps: vector[cython.int]  # by constraint; see `count_overlaps`

    def __init__(self) -> None:
        self.lists = Lists()
        self.containing = Lists()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def count(self) -> cython.int:
        return self.lists.count()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def size(self, constraint: cython.int) -> cython.int:
        return self.lists.size(constraint)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def at(self, constraint: cython.int) -> cython.p_int:
        return self.lists.at(constraint)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def slack(self, constraint: cython.int) -> cython.int:
        return self.size(constraint) - self.needs[constraint]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, literals: cython.p_int, size: cython.int, need: cython.int) -> Done:
        self.lists.append(literals, size)
        self.needs.push_back(need)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_at_most(self, literals: cython.p_int, size: cython.int, bound: cython.int) -> Done:
        for lit in literals[:size]:
            self.lists.push(negate(lit))
        self.lists.close()
        self.needs.push_back(size - bound)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def index(self, literals: cython.int) -> Done:
        invert_lists(self.lists, literals, self.containing)
        self.overlaps.clear()
        self.overlaps.resize(self.count(), 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count_overlaps(self, constraint: cython.int, step: cython.int, meter: Meter) -> cython.void:
        """Add `step` to another's overlap for each literal of `constraint` that it negates."""
        for lit in self.at(constraint)[: self.size(constraint)]:
            opposite = negate(lit)
            meter.spend(1 + self.containing.size(opposite) // 2)
            for other in self.containing.at(opposite)[: self.containing.size(opposite)]:
                self.overlaps[other] += step
