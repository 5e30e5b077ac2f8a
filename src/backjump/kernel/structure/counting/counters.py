"""Recovers at-most-k constraints from sequential counters, totalizers and their kin.

Variables of long clauses are taken for subjects, and each connected set of other variables for
one encoding, whose inputs are the subjects that it touches. The bound is then *proved*, without
trying every subset. A group of inputs keeps, for each count j, the literals that propagation
gives whichever j of them are true. Merging two groups intersects what all splits of j propagate.
If the groups are merged along the encoding's chain or tree, the count k + 1 ends in a conflict. A
wrong guess anywhere can only lose the constraint.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Count, Done, negate, positive, variable_of
    from ..clauses import Clauses
    from ..containers import NONE, DisjointSets, Lists, invert_lists
    from ..meter import Meter
    from .constraints import Constraints

_SHORTEST_SUBJECT_CLAUSE = cython.declare(cython.const[cython.int], 4)
_MOST_INPUTS = cython.declare(cython.const[cython.int], 256)


@cython.final
@cython.cclass
class CounterFinder:
    meter: Meter
    clauses: Clauses
    found: Constraints
    is_subject: vector[cython.uchar]  # by literal: it is in a long clause
    connected: DisjointSets
    leaders: Lists  # by variable: the one that stands for its encoding
    encodings: Lists  # by leader
    leader: cython.int
    inputs: vector[cython.int]
    # A group is a run of lists in `implied`, one for each count from 0 that is free of conflict.
    implied: Lists
    firsts: vector[cython.int]  # by group
    lengths: vector[cython.int]  # by group
    live: vector[cython.int]  # the groups that are not yet merged
    marks: vector[cython.uchar]  # by literal; clear between uses
    common: vector[cython.int]

    def __init__(self, clauses: Clauses, found: Constraints) -> None:
        self.meter = clauses.meter
        self.clauses = clauses
        self.found = found
        self.connected = DisjointSets()
        self.leaders = Lists()
        self.encodings = Lists()
        self.implied = Lists()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self) -> Done:
        self._find_encodings()
        self.marks.resize(self.clauses.literals(), False)
        for leader in range(self.encodings.count()):
            if self.meter.exhausted():
                break
            self.leader = leader
            self._find_inputs()
            inputs = cython.cast(cython.int, self.inputs.size())
            if 3 < inputs <= min(_MOST_INPUTS, 2 * self.encodings.size(leader)):
                bound = min(self._prove_bound(True), self._prove_bound(False))
                if 1 < bound < inputs - 1:
                    self.found.add_at_most(self.inputs.data(), inputs, bound)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_auxiliary(self, lit: cython.int) -> cython.bint:
        return not self.is_subject[lit] and not self.is_subject[negate(lit)]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_encodings(self) -> Done:
        self.is_subject.resize(self.clauses.literals(), False)
        self.connected.reset(self.clauses.variables())
        for clause in range(self.clauses.lists.count()):
            size = self.clauses.lists.size(clause)
            for lit in self.clauses.lists.at(clause)[:size]:
                self.is_subject[lit] |= size >= _SHORTEST_SUBJECT_CLAUSE
        for clause in range(self.clauses.lists.count()):
            last: cython.int = NONE
            for lit in self.clauses.lists.at(clause)[: self.clauses.lists.size(clause)]:
                if self._is_auxiliary(lit):
                    self.connected.join(
                        variable_of(lit), variable_of(lit if last == NONE else last)
                    )
                    last = lit
        for var in range(self.clauses.variables()):
            if self._is_auxiliary(positive(var)):
                self.leaders.push(self.connected.find(var))
            self.leaders.close()
        invert_lists(self.leaders, self.clauses.variables(), self.encodings)
        self.meter.spend(self.clauses.lists.items.size() // 2)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_inputs(self) -> Done:
        self.inputs.clear()
        for var in self.encodings.at(self.leader)[: self.encodings.size(self.leader)]:
            start = self.clauses.occurrences.at(positive(var))
            count = self.clauses.occurrences.size(2 * var) + self.clauses.occurrences.size(
                2 * var + 1
            )
            self.meter.spend(count)
            for clause in start[:count]:
                for lit in self.clauses.lists.at(clause)[: self.clauses.lists.size(clause)]:
                    if self.is_subject[negate(lit)]:
                        if not self.marks[lit | 1]:
                            self.inputs.push_back(negate(lit))
                        self.marks[lit | 1] = min(255, self.marks[lit | 1] + 1)
        for index in range(self.inputs.size()):  # the end of a chain is in the fewest clauses
            lit, last = self.inputs[index], self.inputs.back()
            if self.marks[lit | 1] < self.marks[last | 1]:
                self.inputs[index], self.inputs[self.inputs.size() - 1] = last, lit
        for lit in self.inputs:
            self.marks[lit | 1] = False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _prove_bound(self, as_chain: cython.bint) -> cython.int:
        """The most inputs that may be true, as far as it can show."""
        self.implied.truncate(0)
        self.firsts.clear()
        self.lengths.clear()
        self.live.clear()
        for lit in self.inputs:
            self.live.push_back(self.firsts.size())
            self.firsts.push_back(self.implied.count())
            self.implied.close()
            consistent = self.clauses.assume(lit)
            self.common.clear()
            self.common.push_back(lit)
            self._collect()
            self.clauses.undo(self.clauses.root)
            if consistent:
                self.implied.append(self.common.data(), self.common.size())
            self.lengths.push_back(self.implied.count() - self.firsts.back())
        while self.live.size() > 1:
            if self.meter.exhausted():
                return self.inputs.size()
            self._merge_closest(as_chain)
        return self.lengths.back() - 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _collect(self) -> Done:
        """Add to `common` the literals on the trail that belong to the encoding."""
        for lit in self.clauses.trail.data()[self.clauses.root : self.clauses.trail.size()]:
            if self._is_auxiliary(lit) and self.connected.find(variable_of(lit)) == self.leader:
                self.common.push_back(lit)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _merge_closest(self, as_chain: cython.bint) -> Done:
        """Siblings in the tree share the most consequences of one true input. Where an encoding
        leaves those out, extend the newest group by the one that makes it imply most.
        """
        newest: cython.int = self.live.size() - 1
        first, second = newest - 1, newest
        best: Count = 0
        for right in range(newest if as_chain else 1, newest + 1):
            self._mark(self.live[right], True)
            for left in range(right):
                shared = self._count_marked(self.live[left])
                if shared > best:
                    first, second, best = left, right, shared
            self._mark(self.live[right], False)
        for left in range(newest if best == 0 and newest > 1 else 0):
            lists, items = self.implied.count(), self.implied.items.size()
            self._merge(self.live[left], self.live[newest])
            gain: Count = self.implied.items.size() - items
            self.implied.truncate(lists)
            if gain > best:
                first, best = left, gain
        self.firsts.push_back(self.implied.count())
        self._merge(self.live[first], self.live[second])
        self.lengths.push_back(self.implied.count() - self.firsts.back())
        self.live.erase(self.live.begin() + second)
        self.live.erase(self.live.begin() + first)
        self.live.push_back(self.firsts.size() - 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _mark(self, group: cython.int, mark: cython.bint) -> cython.void:
        if self.lengths[group] > 1:
            one = self.firsts[group] + 1
            for lit in self.implied.at(one)[: self.implied.size(one)]:
                self.marks[lit] = mark

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _count_marked(self, group: cython.int) -> cython.int:
        count: cython.int = 0
        if self.lengths[group] > 1:
            one = self.firsts[group] + 1
            self.meter.spend(1 + self.implied.size(one) // 16)
            for lit in self.implied.at(one)[: self.implied.size(one)]:
                count += self.marks[lit]
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _merge(self, left: cython.int, right: cython.int) -> Done:
        """Append the lists of the union of two groups."""
        for total in range(self.lengths[left] + self.lengths[right] - 1):
            possible: cython.bint = False
            self.common.clear()
            for count in range(
                max(0, total + 1 - self.lengths[right]), min(total + 1, self.lengths[left])
            ):
                if self.meter.exhausted():  # "possible, and nothing follows" is always true
                    possible = True
                    self.common.clear()
                    break
                if self._assume(self.firsts[left] + count) and self._assume(
                    self.firsts[right] + total - count
                ):
                    if possible:
                        self._intersect()
                    else:
                        self._collect()
                    possible = True
                self.clauses.undo(self.clauses.root)
            if not possible:
                break
            self.implied.append(self.common.data(), self.common.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _assume(self, index: cython.int) -> cython.bint:
        for lit in self.implied.at(index)[: self.implied.size(index)]:
            if not self.clauses.assume(lit):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _intersect(self) -> Done:
        kept: cython.size_t = 0
        for lit in self.common:
            if self.clauses.values[lit] > 0:
                self.common[kept] = lit
                kept += 1
        self.common.resize(kept)
