"""Bounded variable addition: factor a product of clauses with a new variable.

If (f, Q) is a clause for each of some literals f and remainders Q, then (x, f) and (¬x, Q) say
the same with far fewer clauses. The remainders are at first those of one literal. Further literals
are added greedily, each keeping the most remainders.

Follows Manthey, Heule and Biere, "Automated Reencoding of Boolean Formulas", HVC 2012.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.heap import Heap
    from ..core.intrinsics import Struct
    from ..core.literals import INVALID, Count, Done, Lit, negate, positive, variable_of
    from ..core.sorting import keyed
    from ..search.arena import BINARY, SCRATCH, Clause, Ref, literals_of
    from ..search.clauses import mark_literals
    from ..search.state import TRY_FACTOR, Search
    from ..search.variables import new_private_variable
    from ..search.watches import Watch
    from .base import Pass, is_exhausted
    from .occurrences import KEY_SIZE_BITS, Occurrences, long_key, occurrence


_LONGEST_FACTORED = cython.declare(cython.const[cython.uint], 5)
_LARGEST_NAME = cython.declare(cython.const[cython.int], 0x7FFFFFF0)
_MOST_CELLS = cython.declare(cython.const[cython.size_t], 4_000_000)
_LEAST_SAVING = cython.declare(cython.const[cython.uint], 12)  # during the search

if cython.compiled:
    # The clause of a factor and a remainder, named by its place in the first factor's list.
    Cell = cython.struct(factor=Lit, remainder=cython.uint, clause=Ref)
else:
    Cell = Struct


@cython.final
@cython.cclass
class Factoring(Pass):
    lists: Occurrences
    candidates: Heap
    factors: vector[Lit]
    chosen: vector[Cell]  # the cells of `factors`, in their order
    depths: vector[cython.uint]  # by remainder: how many of the first factors have it
    cells: vector[Cell]  # of literals that could be the next factor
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
            if s.flags[variable_of(lit)] & TRY_FACTOR and not s.control.should_stop(2):
                self._enqueue(s, lit)
        while not self.candidates.empty() and not is_exhausted(s):
            first: Lit = self.candidates.pop()
            if not self.candidates.contains(negate(first)):
                s.flags[variable_of(first)] &= ~TRY_FACTOR
            self._collect_cells(s, first)
            count: cython.uint = self._choose_factors(s)
            if count and s.next_private_name < _LARGEST_NAME:
                self._apply(s, count)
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
        """Lists that are too short for a square product are passed over."""
        count: Count = self.lists.counts[lit]
        if not s.values[lit] and count * (count - 2) > _least_saving(s):
            self.candidates.update(lit, count)
            self.candidates.push(lit)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _collect_cells(self, s: Search, first: Lit) -> Done:
        self.cells.clear()
        self.chosen.clear()
        self.depths.clear()
        self.factors.clear()
        self.factors.push_back(first)
        for index in range(self.lists.flush(s, first)):
            if self.cells.size() > _MOST_CELLS or is_exhausted(s):
                break
            self.chosen.push_back(Cell(first, index, s.watches.of(first)[index].ref))
            self.depths.push_back(1)
            self._match_remainder(s, occurrence(s, first, index), first, index)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _match_remainder(
        self, s: Search, clause: Clause, first: Lit, remainder: cython.uint
    ) -> Done:
        """The other clauses with this remainder are all in its rarest literal's list."""
        rarest: Lit = INVALID
        for index in range(clause.size):
            lit: Lit = literals_of(clause)[index]
            if lit != first:
                s.marks[lit] = 1
                if rarest == INVALID or self.lists.counts[lit] < self.lists.counts[rarest]:
                    rarest = lit
        wanted: cython.uint = BINARY if clause.size == 2 else long_key(clause, first)
        compared: cython.uint = BINARY if clause.size == 2 else wanted | KEY_SIZE_BITS
        count: cython.uint = self.lists.flush(s, rarest)
        s.counters.ticks += 4 + (count >> 2)
        for index in range(count):
            entry: Watch = s.watches.of(rarest)[index]
            if entry.blocker & compared != wanted:
                continue
            factor: Lit = entry.blocker ^ BINARY
            if clause.size > 2:
                s.counters.ticks += 1
                factor = _only_unmarked(s, s.arena.at(entry.ref), clause.size)
            if factor != INVALID and factor ^ first > 1:
                self.cells.push_back(Cell(factor, remainder, entry.ref))
        mark_literals(s, literals_of(clause), clause.size, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _choose_factors(self, s: Search) -> cython.uint:
        """Return how many of them save the most, or 0 if that is too little."""
        best: cython.uint = 0
        best_saving: Count = _least_saving(s)
        while not is_exhausted(s):
            factor: Lit = self._elect(s)
            if factor == INVALID:
                break
            remainders: Count = self._take_factor(s, factor)
            count: Count = self.factors.size()
            if count * remainders - count - remainders > best_saving:
                best, best_saving = count, count * remainders - count - remainders
        for cell in self.chosen:
            s.arena.at(cell.clause).flags &= ~SCRATCH
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _elect(self, s: Search) -> Lit:
        """The literal with the most remainders, or INVALID. Cells that cannot serve are dropped."""
        kept: cython.size_t = 0
        s.counters.ticks += self.cells.size() >> 1
        for cell in self.cells:
            self.votes[cell.factor] += self.depths[cell.remainder] == self.factors.size()
        best: Lit = INVALID
        best_rank: cython.ulonglong = 0
        for cell in self.cells:
            if self.votes[cell.factor] < 2 or self.depths[cell.remainder] != self.factors.size():
                self.votes[cell.factor] *= self.votes[cell.factor] > 1
                continue
            self.cells[kept] = cell
            kept += 1
            rank: cython.ulonglong = keyed(self.votes[cell.factor], self.lists.counts[cell.factor])
            if rank > best_rank:
                best, best_rank = cell.factor, rank
        self.cells.erase(self.cells.begin() + kept, self.cells.end())
        for cell in self.cells:
            self.votes[cell.factor] = 0
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _take_factor(self, s: Search, factor: Lit) -> cython.uint:
        """Return how many remainders are left. SCRATCH keeps a clause from serving twice."""
        depth: cython.uint = cython.cast(cython.uint, self.factors.size())
        if depth == 1:
            for cell in self.chosen:
                s.arena.at(cell.clause).flags |= SCRATCH
        self.factors.push_back(factor)
        before: cython.size_t = self.chosen.size()
        kept: cython.size_t = 0
        for cell in self.cells:
            if cell.factor ^ factor > 1:
                self.cells[kept] = cell
                kept += 1
            elif cell.factor == factor and self.depths[cell.remainder] == depth:
                clause: Clause = s.arena.at(cell.clause)
                if not clause.flags & SCRATCH:
                    clause.flags |= SCRATCH
                    self.depths[cell.remainder] += 1
                    self.chosen.push_back(cell)
        self.cells.resize(kept)
        s.counters.ticks += self.chosen.size() - before
        return cython.cast(cython.uint, self.chosen.size() - before)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _apply(self, s: Search, count: cython.uint) -> Done:
        """Both kinds of new clause are RAT on their first literal."""
        fresh: Lit = positive(new_private_variable(s))
        self._resize(s)
        s.heap.update(variable_of(fresh), 0.0)
        s.queue.move_to_back(variable_of(fresh))
        s.clause.resize(2)
        for index in range(count):
            s.clause[0], s.clause[1] = fresh, self.factors[index]
            self.lists.add(s, s.clause.data(), 2)
        for remainder in range(self.depths.size()):
            if self.depths[remainder] >= count:
                self._add_remainder(s, negate(fresh), s.arena.at(self.chosen[remainder].clause))
        for cell in self.chosen:
            if count < self.factors.size() and cell.factor == self.factors[count]:
                break
            if self.depths[cell.remainder] >= count:
                self.lists.delete(s, s.arena.at(cell.clause))
        self._enqueue(s, fresh)
        self._enqueue(s, negate(fresh))
        for index in range(count):
            self._enqueue(s, self.factors[index])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _add_remainder(self, s: Search, lit: Lit, clause: Clause) -> Done:
        s.clause.clear()
        s.clause.push_back(lit)
        for index in range(clause.size):
            if literals_of(clause)[index] != self.factors[0]:
                s.clause.push_back(literals_of(clause)[index])
        self.lists.add(s, s.clause.data(), cython.cast(cython.uint, s.clause.size()))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _least_saving(s: Search) -> Count:
    """A saving must exceed this, or elimination would undo it."""
    return max(s.elimination_bound, 0 if s.thorough or s.eager else _LEAST_SAVING)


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
