"""Recovers at-most-one constraints as cliques of literals that exclude each other.

Binary clauses give the exclusions of the pairwise encoding. Those of every other encoding
(sequential, ladder, commander, product, binary) show when a literal is propagated.

Follows Biere, Le Berre, Lonca and Manthey, "Detecting Cardinality Constraints in CNF", SAT 2014.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Count, Done, negate
    from ..clauses import Clauses
    from ..containers import (
        NONE,
        Lists,
        copy_items,
        invert_lists,
        item_of,
        keyed,
        sort_entries,
        sort_items,
    )
    from ..meter import Meter
    from .constraints import Constraints

_MOST_PROBED_EXCLUSIONS = cython.declare(cython.const[cython.size_t], 1 << 22)


@cython.final
@cython.cclass
class CliqueFinder:
    meter: Meter
    clauses: Clauses
    found: Constraints
    longest: vector[cython.int]  # by literal: the size of its longest clause
    # Literals of long clauses are the likely subjects of a constraint, and the others its
    # auxiliary variables. So all choices go by this order: longest clause first.
    order: vector[cython.int]
    ranks: vector[cython.int]  # by literal: its place in `order`
    pairs: Lists  # two ranks each
    pairs_of: Lists  # by rank
    cliques_of: vector[vector[cython.int]]  # by rank
    neighbours: vector[cython.int]  # the ranks that the centre at hand excludes
    covered: vector[cython.int]  # by rank: the last centre that shared a clique with it
    adjacent: vector[cython.int]  # by rank: the last member that was seen to exclude it

    def __init__(self, clauses: Clauses, found: Constraints) -> None:
        self.meter = clauses.meter
        self.clauses = clauses
        self.found = found
        self.pairs = Lists()
        self.pairs_of = Lists()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, probes: cython.bint) -> Done:
        """Cover every exclusion by a clique, of two literals if need be."""
        literals = self.clauses.literals()
        self._rank_literals()
        if probes:
            limit = self.meter.narrow(3)
            self._probe()
            self.meter.limit = limit
        invert_lists(self.pairs, literals, self.pairs_of)
        self.cliques_of.resize(literals)
        self.covered.resize(literals, NONE)
        self.adjacent.resize(literals, NONE)
        self.found.exact_start = self.found.count()
        limit = self.meter.narrow(3)
        for clause in range(self.clauses.lists.count()):
            if self.clauses.lists.size(clause) > 2 and not self.meter.spend(1):
                self._try_exactly_one(
                    self.clauses.lists.at(clause), self.clauses.lists.size(clause)
                )
        self.meter.limit = limit
        self.found.exact_end = self.found.count()
        for centre in range(literals):
            if self.meter.spend(1 + self.pairs_of.size(centre)):
                break
            self._cover(centre)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _rank_literals(self) -> Done:
        self.longest.resize(self.clauses.literals(), 0)
        for clause in range(self.clauses.lists.count()):
            size = self.clauses.lists.size(clause)
            for lit in self.clauses.lists.at(clause)[:size]:
                self.longest[lit] = max(self.longest[lit], size)
        entries = vector[Count]()
        for lit in range(self.clauses.literals()):
            entries.push_back(keyed(-self.longest[lit], lit))
        sort_entries(cython.address(entries))
        self.ranks.resize(entries.size())
        for entry in entries:
            self.ranks[item_of(entry)] = self.order.size()
            self.order.push_back(item_of(entry))
        for clause in range(self.clauses.lists.count()):
            if self.clauses.lists.size(clause) == 2:
                both = self.clauses.lists.at(clause)
                self._exclude(negate(both[0]), negate(both[1]))
        self.meter.spend(self.clauses.lists.items.size() // 2 + 4 * entries.size())

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _exclude(self, first: cython.int, second: cython.int) -> Done:
        self.pairs.push(self.ranks[first])
        self.pairs.push(self.ranks[second])
        self.pairs.close()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _probe(self) -> Done:
        room = self.pairs.items.size() + 2 * _MOST_PROBED_EXCLUSIONS
        for lit in self.order:
            if self.longest[lit] < 3 or self.meter.exhausted() or self.pairs.items.size() > room:
                break
            if self.clauses.assume(lit):
                for index in range(self.clauses.root + 1, self.clauses.trail.size()):
                    excluded = negate(self.clauses.trail[index])
                    if self.longest[excluded] >= 3:
                        self._exclude(lit, excluded)
            self.clauses.undo(self.clauses.root)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _partner(self, pair: cython.int, rank: cython.int) -> cython.int:
        return self.pairs.items[2 * pair] ^ self.pairs.items[2 * pair + 1] ^ rank

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _cover(self, centre: cython.int) -> Done:
        """Grow cliques until each literal that `centre` excludes shares one with it."""
        for clique in self.cliques_of[centre]:
            self._mark_covered(clique, centre)
        self.neighbours.clear()
        for pair in self.pairs_of.at(centre)[: self.pairs_of.size(centre)]:
            self.neighbours.push_back(self._partner(pair, centre))
        sort_items(cython.address(self.neighbours))
        for neighbour in self.neighbours:
            if neighbour > centre and self.covered[neighbour] != centre:
                if self.meter.spend(4 + self.neighbours.size() // 8):
                    break
                self._grow(centre, neighbour)
                self._mark_covered(self.found.count() - 1, centre)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _mark_covered(self, clique: cython.int, centre: cython.int) -> cython.void:
        self.meter.spend(1 + self.found.size(clique) // 4)
        for lit in self.found.at(clique)[: self.found.size(clique)]:
            self.covered[self.ranks[negate(lit)]] = centre

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _grow(self, centre: cython.int, member: cython.int) -> Done:
        candidates = vector[cython.int]()
        copy_items(cython.address(candidates), cython.address(self.neighbours))
        members = vector[cython.int](1, self.order[centre])
        while member != NONE:
            members.push_back(self.order[member])
            self._mark_adjacent(member)
            kept: cython.size_t = 0
            for candidate in candidates:
                opposite: cython.bint = self.order[candidate] == self.order[member] ^ 1
                if self.adjacent[candidate] == member and candidate != member and not opposite:
                    candidates[kept] = candidate
                    kept += 1
            candidates.resize(kept)
            member = candidates[0] if kept else NONE
        self._store(members.data(), members.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _mark_adjacent(self, member: cython.int) -> cython.void:
        self.meter.spend(1 + self.pairs_of.size(member))
        for pair in self.pairs_of.at(member)[: self.pairs_of.size(member)]:
            self.adjacent[self._partner(pair, member)] = member

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _try_exactly_one(self, members: cython.p_int, size: cython.int) -> Done:
        """A clause that is a clique is surely meant as one, where greedy growth might stray."""
        for lit in members[:size]:
            if self.pairs_of.size(self.ranks[lit]) < size - 1:
                return 0
        for lit in members[:size]:
            self._mark_adjacent(self.ranks[lit])
            for other in members[:size]:
                if other != lit and self.adjacent[self.ranks[other]] != self.ranks[lit]:
                    return 0
        self._store(members, size)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _store(self, members: cython.p_int, size: cython.int) -> Done:
        for lit in members[:size]:
            self.cliques_of[self.ranks[lit]].push_back(self.found.count())
        self.found.add_at_most(members, size, 1)
