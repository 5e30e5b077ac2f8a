"""Breaks symmetry along a chain of stabilisers, with units where it can.

Pick a leader b. If any literal of its orbit is true, a symmetry makes b true, so each of them may
imply b. If a whole clause lies in the orbit, b is therefore a unit (clausal fixing), and so it is
if the orbit holds its negation. Then go on in the stabiliser of b. On a matrix of interchangeable
rows this fixes a diagonal, as orbitopal fixing does.

Invariant: all that is added holds for the model that is greatest in `order` among its images, and
the current group leaves every literal of `order` in place. Lex-leader clauses in the same order
may therefore be added as well.

After Salvagnin, "Symmetry Breaking Inequalities from the Schreier-Sims Table", CPAIOR 2018.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import NEVER, Count, Done, negate, variable_of
    from ..clauses import Clauses
    from ..containers import NONE
    from ..meter import Meter
    from ..output import FALSE, Output
    from .group import Group


@cython.final
@cython.cclass
class Fixer:
    meter: Meter
    clauses: Clauses
    group: Group
    output: Output
    order: vector[cython.int]  # a literal of each moved variable; true is greater than false
    ordered: vector[cython.uchar]  # by variable
    families: vector[cython.int]  # by point: its orbit under the whole group
    preferred: vector[cython.uchar]  # by family: it, not its negation, stands in `order`
    last_family: cython.int
    candidates: vector[cython.int]  # clauses that may yet come to lie in one orbit
    spanning: vector[cython.int]  # by orbit: the most open literals of a clause within it
    fixed: cython.int
    refuted: cython.bint

    def __init__(self, clauses: Clauses, group: Group, output: Output) -> None:
        self.meter = clauses.meter
        self.clauses = clauses
        self.group = group
        self.output = output

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, units_only: cython.bint) -> Done:
        """Uses up the group, and leaves the units on the trail."""
        self._start()
        while not self.refuted and not self.meter.exhausted():
            leader = self._leader_of_clause()
            if leader != NONE:
                self._fix(leader)
            elif units_only:
                break
            else:
                leader = self._leader_of_smallest_orbit()
                if leader == NONE:
                    break
                self._imply(leader)
            self._advance(leader)
        for point in range(self.group.degree()):
            self._enter(point)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _start(self) -> Done:
        self.order.clear()
        self.ordered.clear()
        self.ordered.resize(self.clauses.variables(), False)
        self.families.clear()
        self.preferred.clear()
        self.preferred.resize(self.group.degree(), False)
        self.last_family = NONE
        self.fixed = 0
        for point in range(self.group.degree()):
            self.families.push_back(self.group.orbits.find(point))
        for point in range(self.group.degree()):
            if self._is_rarer(self.group.literals[point]):
                self._prefer(point)
        self.candidates.clear()
        for clause in range(self.clauses.lists.count()):
            for lit in self.clauses.lists.at(clause)[: self.clauses.lists.size(clause)]:
                if self.group.points[lit] != NONE and self._is_rarer(lit):
                    self.candidates.push_back(clause)
                    break
        self.meter.spend(self.clauses.lists.items.size() // 2)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_rarer(self, lit: cython.int) -> cython.bint:
        return self.clauses.occurrences.size(lit) <= self.clauses.occurrences.size(negate(lit))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _prefer(self, point: cython.int) -> cython.void:
        self.preferred[self.families[negate(point)]] = False
        self.preferred[self.families[point]] = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _enter(self, point: cython.int) -> Done:
        lit = self.group.literals[point]
        if not self.ordered[variable_of(lit)] and self.preferred[self.families[point]]:
            self.ordered[variable_of(lit)] = True
            self.order.push_back(lit)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _advance(self, leader: cython.int) -> Done:
        self._prefer(leader)
        self._enter(leader)
        self.last_family = self.families[leader]
        self.group.stabilise(leader)
        for point in range(self.group.degree()):
            if self.group.orbits.size(point) == 1:
                self._enter(point)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _measure_clause(self, clause: cython.int) -> cython.void:
        orbit: cython.int = NONE
        size: cython.int = 0
        for lit in self.clauses.lists.at(clause)[: self.clauses.lists.size(clause)]:
            if self.clauses.values[lit] >= 0:
                point = self.group.points[lit]
                if self.clauses.values[lit] > 0 or point == NONE:
                    return
                if size and self.group.orbits.find(point) != orbit:
                    return
                orbit = self.group.orbits.find(point)
                size += 1
        self.spanning[orbit] = max(self.spanning[orbit], size)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _reach(self, lit: cython.int) -> cython.int:
        """How many literals `lit` assigns, or more than there are if it fails."""
        size = self.clauses.trail.size()
        consistent = self.clauses.assume(lit)
        reach: cython.int = self.clauses.trail.size() - size
        self.clauses.undo(size)
        return reach if consistent else self.clauses.literals()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2, check=False)
    def _leader_of_clause(self) -> cython.int:
        """A point whose orbit holds a clause that makes a choice, or NONE.

        Scattered units would use up the group and gain little. So finish one family before the
        next, and take the literal that decides most.
        """
        self.spanning.clear()
        self.spanning.resize(self.group.degree(), 0)
        self.meter.spend(self.candidates.size())
        for clause in self.candidates:
            self._measure_clause(clause)
        best: cython.int = NONE
        best_score: Count = 0
        for point in range(self.group.degree()):
            lit = self.group.literals[point]
            if not self.spanning[point] or not self._is_rarer(lit) or self.meter.exhausted():
                continue
            reach = self._reach(lit)
            score: Count = reach + self.spanning[point]
            if self.families[point] == self.last_family:
                score += self.clauses.literals() // 2
            score = (score << 24) + self.clauses.occurrences.size(negate(lit))
            if score > best_score and (reach > 1 or self.clauses.occurrences.size(lit) <= 2):
                best, best_score = point, score
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _leader_of_smallest_orbit(self) -> cython.int:
        """Within the last family if possible: that fills a matrix, or a graph, row by row."""
        best: cython.int = NONE
        best_score: Count = NEVER
        for point in range(self.group.degree()):
            score: Count = self.group.orbits.size(point)
            lit = self.group.literals[point]
            if score > 1 and not self.clauses.values[lit] and self.preferred[self.families[point]]:
                if self.families[point] != self.last_family:
                    score = 2 * self.group.degree() - score
                if score < best_score:
                    best, best_score = point, score
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _fix(self, leader: cython.int) -> Done:
        lit = self.group.literals[leader]
        self.fixed += 1
        self.output.add(self.clauses.numbering.name(lit), FALSE, FALSE)
        self.refuted = not self.clauses.assume(lit)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _imply(self, leader: cython.int) -> Done:
        orbit = self.group.orbits.find(leader)
        if self.group.orbits.find(negate(leader)) == orbit:
            return self._fix(leader)
        named = self.clauses.numbering.name(self.group.literals[leader])
        for point in range(self.group.degree()):
            if self.group.orbits.find(point) == orbit:
                self.output.add(
                    named, -self.clauses.numbering.name(self.group.literals[point]), FALSE
                )
