"""The order in which vivification takes clauses, and the literals of each.

Literals are ranked by falling frequency among the candidates, and candidates are sorted by their
ranks like words. Neighbours then start with the same literals, whose propagation is done once.
"""

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Count, Done, Lit
    from ..core.sorting import item_of, keyed
    from ..search.arena import (
        FIRST_CLAUSE,
        GARBAGE,
        REDUNDANT,
        VIVIFIED,
        Clause,
        Lits,
        Ref,
        literals_of,
    )
    from ..search.state import Search


# Each candidate is its clause, its size, and the ranks of its literals in rising order.
_RANKS = cython.declare(cython.const[cython.uint], 2)


@cython.final
@cython.cclass
class VivifyOrder:
    words: vector[cython.uint]
    candidates: vector[Lits]  # into `words`
    ranks: vector[cython.uint]  # by literal; first the frequency
    by_rank: vector[Lit]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def gather(
        self, s: Search, flags: cython.uchar, lowest: cython.uint, highest: cython.uint, most: Count
    ) -> Done:
        """Take up to `most` clauses of a tier that are not yet tried."""
        self.words.clear()
        self.candidates.clear()
        self.ranks.clear()
        self.ranks.resize(2 * s.variables, 0)
        ref: Ref = min(s.first_redundant, s.arena.end) if flags else FIRST_CLAUSE
        while ref != s.arena.end and most and not s.control.should_stop(2):
            clause: Clause = s.arena.at(ref)
            if is_in_tier(clause, flags, lowest, highest) and not clause.flags & VIVIFIED:
                self.words.push_back(ref)
                self.words.push_back(clause.size)
                for index in range(clause.size):
                    self.words.push_back(literals_of(clause)[index])
                    self.ranks[literals_of(clause)[index]] += 1
                most -= 1
            ref = s.arena.after(ref)
        if not self.words.empty():
            self._rank_literals(s)
            self._sort_candidates(s)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _rank_literals(self, s: Search) -> Done:
        s.sorter.entries.clear()
        for lit in range(2 * s.variables):
            if self.ranks[lit]:
                s.sorter.entries.push_back(keyed(~self.ranks[lit], lit))
        s.sorter.sort()
        self.by_rank.resize(s.sorter.entries.size())
        for rank in range(s.sorter.entries.size()):
            self.by_rank[rank] = item_of(s.sorter.entries[rank])
            self.ranks[self.by_rank[rank]] = rank

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _sort_candidates(self, s: Search) -> Done:
        cursor: Lits = self.words.data()
        while cursor != self.words.data() + self.words.size() and not s.control.should_stop(8):
            ranks: Lits = cursor + _RANKS
            for index in range(cursor[1]):
                ranks[index] = self.ranks[ranks[index]]
            sort(ranks, ranks + cursor[1])
            self.candidates.push_back(cursor)
            cursor = ranks + cursor[1]
        sort(self.candidates.begin(), self.candidates.end(), _comes_first)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def load(self, candidate: Lits, lits: cython.pointer[vector[Lit]]) -> Done:
        lits.clear()
        for index in range(candidate[1]):
            lits.push_back(self.by_rank[candidate[_RANKS + index]])


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def is_in_tier(
    clause: Clause, flags: cython.uchar, lowest: cython.uint, highest: cython.uint
) -> cython.bint:
    kind: cython.uchar = clause.flags & (GARBAGE | REDUNDANT)
    return kind == flags and lowest <= clause.glue <= highest


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _comes_first(first: Lits, second: Lits) -> cython.bint:
    for index in range(_RANKS, _RANKS + min(first[1], second[1])):
        if first[index] != second[index]:
            return first[index] < second[index]
    return first[1] < second[1] if first[1] != second[1] else first[0] < second[0]
