"""Bounded variable addition: factor a product of clauses with a new variable.

If (f, Q) is a clause for each of some literals f and remainders Q, then (x, f) and (¬x, Q) say
the same with far fewer clauses. Literals are added greedily, each keeping the most remainders.

Follows Manthey, Heule and Biere, "Automated Reencoding of Boolean Formulas", HVC 2012.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.heap import Heap
    from ..core.intrinsics import Struct
    from ..core.literals import INVALID, Count, Done, Lit, negate, positive, variable_of
    from ..core.sorting import keyed
    from ..search.arena import SCRATCH, Clause, Ref, literals_of
    from ..search.clauses import mark_literals
    from ..search.state import TRY_FACTOR, Search
    from ..search.variables import new_private_variable
    from ..search.watches import Watch
    from .base import Pass, is_exhausted
    from .occurrences import Occurrences


_LONGEST_FACTORED = cython.declare(cython.const[cython.uint], 5)
_LARGEST_NAME = cython.declare(cython.const[cython.int], 0x7FFFFFF0)

if cython.compiled:
    # The clause of one factor and one remainder. `earlier` is that remainder's row for the
    # factor before.
    Row = cython.struct(factor=Lit, clause=Ref, earlier=cython.uint)
else:
    Row = Struct


@cython.final
@cython.cclass
class Factoring(Pass):
    lists: Occurrences
    candidates: Heap
    rows: vector[Row]
    ends: vector[cython.uint]  # of each factor's rows
    matches: vector[Row]  # for all literals that could be the next factor
    votes: vector[cython.uint]  # by literal

    def __init__(self) -> None:
        self.lists = Occurrences()
        self.candidates = Heap()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, s: Search) -> cython.bint:
        """A proof needs a name for the new variable that no later clause will use."""
        if s.proof.enabled and not s.next_private_name:
            return False
        if not self.lists.connect(s, _LONGEST_FACTORED):
            return False
        variables: cython.uint = s.variables
        self._resize(s)
        for lit in range(2 * s.variables):
            if s.flags[variable_of(lit)] & TRY_FACTOR:
                self._enqueue(s, lit)
        while not self.candidates.empty() and not is_exhausted(s):
            first: Lit = self.candidates.pop()
            if not self.candidates.contains(negate(first)):
                s.flags[variable_of(first)] &= ~TRY_FACTOR
            factors: cython.uint = self._build_chain(s, first)
            if factors and s.next_private_name < _LARGEST_NAME:
                self._apply(s, factors)
        s.queue.restamp()
        return s.variables > variables

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _resize(self, s: Search) -> Done:
        self.candidates.resize(2 * s.variables)
        self.votes.resize(2 * s.variables, 0)
        self.lists.counts.resize(2 * s.variables, 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _enqueue(self, s: Search, lit: Lit) -> cython.void:
        if not s.values[lit] and self.lists.counts[lit] > 1:
            self.candidates.update(lit, self.lists.counts[lit])
            self.candidates.push(lit)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _build_chain(self, s: Search, first: Lit) -> cython.uint:
        """Return how many of its factors save the most, or 0 if elimination would undo that."""
        self.rows.clear()
        self.ends.clear()
        for index in range(self.lists.flush(s, first)):
            self.rows.push_back(Row(first, s.watches.of(first)[index].ref, INVALID))
        best: cython.uint = 0
        best_saving: Count = s.elimination_bound
        start: cython.uint = 0
        while self.rows.size() > start + 1 and not is_exhausted(s):
            self.ends.push_back(cython.cast(cython.uint, self.rows.size()))
            factors: Count = self.ends.size()
            remainders: Count = self.rows.size() - start
            if factors * remainders - factors - remainders > best_saving:
                best, best_saving = factors, factors * remainders - factors - remainders
            self._flag_rows(s, start, self.ends.back())
            self._extend_chain(s, start)
            start = self.ends.back()
        for index in range(self.rows.size()):
            s.arena.at(self.rows[index].clause).flags &= ~SCRATCH
            self.votes[self.rows[index].factor] = self.votes[negate(self.rows[index].factor)] = 0
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _flag_rows(self, s: Search, start: cython.uint, end: cython.uint) -> cython.void:
        """No clause is used twice, and no variable is a factor twice."""
        self.votes[self.rows[start].factor] = self.votes[negate(self.rows[start].factor)] = INVALID
        for index in range(start, end):
            s.arena.at(self.rows[index].clause).flags |= SCRATCH

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _extend_chain(self, s: Search, start: cython.uint) -> Done:
        self.matches.clear()
        for row in range(start, self.ends.back()):
            if is_exhausted(s):
                break
            self._find_matches(s, row)
        best: Lit = INVALID
        best_rank: cython.ulonglong = keyed(2, 0)
        for match in self.matches:
            rank: cython.ulonglong = keyed(
                self.votes[match.factor], self.lists.counts[match.factor]
            )
            if rank > best_rank:
                best, best_rank = match.factor, rank
        for match in self.matches:
            self.votes[match.factor] = 0
            clause: Clause = s.arena.at(match.clause)
            if match.factor == best and not clause.flags & SCRATCH:
                is_new: cython.bint = self.rows.back().factor != best
                if is_new or self.rows.back().earlier != match.earlier:
                    clause.flags |= SCRATCH
                    self.rows.push_back(match)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_matches(self, s: Search, row: cython.uint) -> Done:
        """The other clauses with this row's remainder are all in its rarest literal's list."""
        clause: Clause = s.arena.at(self.rows[row].clause)
        rarest: Lit = INVALID
        for index in range(clause.size):
            lit: Lit = literals_of(clause)[index]
            if lit != self.rows[row].factor:
                s.marks[lit] = 1
                if rarest == INVALID or self.lists.counts[lit] < self.lists.counts[rarest]:
                    rarest = lit
        count: cython.uint = self.lists.flush(s, rarest)
        s.counters.ticks += 2 + (count >> 3)
        for index in range(count):
            entry: Watch = s.watches.of(rarest)[index]
            if entry.blocker == clause.size:
                s.counters.ticks += 1
                factor: Lit = _only_unmarked(s, s.arena.at(entry.ref), clause.size)
                if factor != INVALID and self.votes[factor] != INVALID:
                    self.votes[factor] += 1
                    self.matches.push_back(Row(factor, entry.ref, row))
        mark_literals(s, literals_of(clause), clause.size, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _apply(self, s: Search, factors: cython.uint) -> Done:
        """Both kinds of new clause are RAT on their first literal."""
        fresh: Lit = positive(new_private_variable(s))
        self._resize(s)
        s.heap.update(variable_of(fresh), 0.0)
        s.queue.move_to_back(variable_of(fresh))
        s.clause.resize(2)
        for index in range(factors):
            s.clause[0], s.clause[1] = fresh, self.rows[self.ends[index] - 1].factor
            self.lists.add(s, s.clause.data(), 2)
        for last in range(self.ends[factors - 2], self.ends[factors - 1]):
            clause: Clause = s.arena.at(self.rows[last].clause)
            s.clause.resize(1)
            s.clause[0] = negate(fresh)
            for index in range(clause.size):
                if literals_of(clause)[index] != self.rows[last].factor:
                    s.clause.push_back(literals_of(clause)[index])
            self.lists.add(s, s.clause.data(), cython.cast(cython.uint, s.clause.size()))
            row: cython.uint = last
            while row != INVALID:
                self.lists.delete(s, s.arena.at(self.rows[row].clause))
                row = self.rows[row].earlier
            for lit in s.clause:
                self._enqueue(s, lit)
        self._enqueue(s, fresh)
        for index in range(factors):
            self._enqueue(s, self.rows[self.ends[index] - 1].factor)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _only_unmarked(s: Search, clause: Clause, size: cython.uint) -> Lit:
    found: Lit = INVALID
    for index in range(clause.size):
        if not s.marks[literals_of(clause)[index]]:
            if found != INVALID:
                return INVALID
            found = literals_of(clause)[index]
    return found if clause.size == size else INVALID
