"""Bounded variable elimination: replace a variable's clauses by their resolvents, if they are few.

`niver` allows no growth, and `eliminate` a bound that rises as the search goes on. Both use
`gates` and `definitions` where these are chosen. Chosen alone, those two eliminate only the
variables that they define. `satelite` always uses gates, and skips variables with many clauses.

Follows Subbarayan and Pradhan, "NiVER", SAT 2004, and Eén and Biere, "Effective Preprocessing in
SAT through Variable and Clause Elimination", SAT 2005.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.heap import Heap
    from ..core.literals import INVALID, Count, Done, Lit, Var, negate, positive, variable_of
    from ..search.arena import Clause, literals_of
    from ..search.state import TRY_ELIMINATE, Search
    from ..search.variables import remove_variable
    from .base import Pass, is_enabled, is_exhausted, may_remove
    from .definitions import find_definition
    from .gates import clear_gate, find_gate
    from .occurrences import Occurrences, occurrence
    from .removal import forget_removed_variables
    from .resolvents import ALL_PAIRS, DEFINITION_PAIRS, GATE_PAIRS, Resolvents
    from .small_solver import SmallSolver
    from .techniques import DEFINITIONS, ELIMINATE, GATES, SATELITE


_MOST_OCCURRENCES = cython.declare(cython.const[cython.uint], 2000)
_SATELITE_OCCURRENCES = cython.declare(cython.const[cython.uint], 10)
HIGHEST_BOUND = cython.declare(cython.const[cython.uint], 16)


@cython.final
@cython.cclass
class Elimination(Pass):
    lists: Occurrences
    candidates: Heap
    resolvents: Resolvents
    solver: SmallSolver
    neighbours: vector[Var]
    bound: cython.uint

    def __init__(self) -> None:
        self.lists = Occurrences()
        self.candidates = Heap()
        self.resolvents = Resolvents()
        self.solver = SmallSolver()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, s: Search) -> cython.bint:
        if not self.lists.connect(s, INVALID):
            return False
        self.bound = s.elimination_bound if self.number == ELIMINATE else 0
        self.resolvents.by_literals = s.count_literals and self.number != ELIMINATE
        self.candidates.resize(s.variables)
        for var in range(s.variables):
            if s.flags[var] & TRY_ELIMINATE and not s.control.should_stop(2):
                self._enqueue(s, var)
        removed: cython.uint = s.removed
        while not self.candidates.empty() and not is_exhausted(s):
            candidate: Var = self.candidates.pop()
            if may_remove(s, candidate):
                s.flags[candidate] &= ~TRY_ELIMINATE
                self._try(s, positive(candidate))
                self.lists.propagate(s)
        forget_removed_variables(s)
        return s.removed > removed or (self.number == ELIMINATE and self.bound < HIGHEST_BOUND)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _enqueue(self, s: Search, var: Var) -> cython.void:
        """The variables with the fewest resolvents come first."""
        if may_remove(s, var):
            first: cython.double = self.lists.counts[positive(var)]
            second: cython.double = self.lists.counts[negate(positive(var))]
            self.candidates.update(var, first + second - first * second)
            self.candidates.push(var)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _try(self, s: Search, lit: Lit) -> Done:
        if self.lists.counts[lit] > self.lists.counts[negate(lit)]:
            lit = negate(lit)
        fewer: cython.uint = self.lists.counts[lit]
        s.counters.ticks += 2
        if fewer and fewer + self.lists.counts[negate(lit)] > _MOST_OCCURRENCES:
            return 0
        if self.number == SATELITE and fewer > _SATELITE_OCCURRENCES:
            return 0
        s.counters.ticks += self.lists.flush(s, lit) + self.lists.flush(s, negate(lit))
        if self._collect_resolvents(s, lit):
            self._replace_clauses(s, lit)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _collect_resolvents(self, s: Search, lit: Lit) -> cython.bint:
        plain: cython.bint = self.number != GATES and self.number != DEFINITIONS
        if not s.watches.count(lit):
            self.resolvents.end = 0
            return plain
        before: Count = s.counters.ticks
        if self.number == SATELITE or is_enabled(s, GATES):
            found: cython.bint = find_gate(s, lit)
            self._credit(s, GATES, 0, s.counters.ticks - before)
            if found:
                return self._collect_through(s, lit, GATES)
        if plain and self.resolvents.collect(s, lit, ALL_PAIRS, self.bound):
            return True
        if not is_enabled(s, DEFINITIONS):
            return False
        before = s.counters.ticks
        found = find_definition(s, self.solver, lit)
        self._credit(s, DEFINITIONS, 0, s.counters.ticks - before)
        return found and self._collect_through(s, lit, DEFINITIONS)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _collect_through(self, s: Search, lit: Lit, finder: cython.uint) -> cython.bint:
        pairs: cython.uint = GATE_PAIRS if finder == GATES else DEFINITION_PAIRS
        fits: cython.bint = self.resolvents.collect(s, lit, pairs, self.bound)
        clear_gate(s, lit)
        self._credit(s, finder, fits, 0)
        return fits

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _credit(
        self, s: Search, finder: cython.uint, variables: Count, ticks: Count
    ) -> cython.void:
        """A finder's statistics are a part of those of the technique that called it."""
        if finder != self.number and is_enabled(s, finder):
            s.techniques[finder].variables += variables
            s.techniques[finder].ticks += ticks

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _replace_clauses(self, s: Search, lit: Lit) -> Done:
        cursor: cython.size_t = 0
        while cursor < self.resolvents.end and not s.refuted:
            size: cython.uint = self.resolvents.words[cursor]
            self.lists.add(s, self.resolvents.words.data() + cursor + 1, size)
            cursor += size + 1
        if s.refuted:
            return 0
        self.neighbours.clear()
        for sign in range(2):
            for index in range(s.watches.count(lit ^ sign)):
                self._note_neighbours(s, occurrence(s, lit ^ sign, index))
            self.lists.stack_all(s, lit ^ sign)
        remove_variable(s, variable_of(lit))
        for var in self.neighbours:
            s.marks[positive(var)] = 0
            self._enqueue(s, var)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _note_neighbours(self, s: Search, clause: Clause) -> Done:
        for index in range(clause.size):
            var: Var = variable_of(literals_of(clause)[index])
            if not s.marks[positive(var)]:
                s.marks[positive(var)] = 1
                self.neighbours.push_back(var)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def raise_elimination_bound(s: Search) -> cython.bint:
    """0, 1, 2, 4, 8, 16. Each rise gives every variable another try. False at the top."""
    if not is_enabled(s, ELIMINATE) or s.elimination_bound == HIGHEST_BOUND:
        return False
    s.elimination_bound = max(1, 2 * s.elimination_bound)
    for var in range(s.variables):
        s.flags[var] |= TRY_ELIMINATE
    return True
