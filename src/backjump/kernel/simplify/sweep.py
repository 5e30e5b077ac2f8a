"""SAT sweeping: find units and equivalences with a small solver, in each variable's neighbourhood.

Every literal of a first model may be a unit, and any two may be equal. Each further model rules
candidates out, and each UNSAT answer proves one. Neighbourhoods grow with every full pass.

Follows Biere, Fazekas, Fleury and Froleyks, "Clausal Equivalence Sweeping", FMCAD 2024.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import (
        INVALID,
        SAT,
        UNSAT,
        Count,
        Done,
        Lit,
        Var,
        negate,
        positive,
        variable_of,
    )
    from ..core.sorting import item_of, keyed
    from ..search.arena import GARBAGE, SCRATCH, Clause, Ref, literals_of
    from ..search.proof import refute, write_binary_step
    from ..search.state import TRY_SWEEP, Search
    from ..search.trail import learn_unit
    from .base import Pass, is_exhausted
    from .occurrences import Occurrences, occurrence
    from .small_solver import SmallSolver
    from .substitute import Equivalences, write_equivalence
    from .techniques import SWEEP


@cython.final
@cython.cclass
class Sweep(Pass):
    lists: Occurrences
    classes: Equivalences
    solver: SmallSolver
    schedule: vector[Var]  # taken from the back
    taken: vector[Ref]
    units: vector[Lit]
    groups: vector[Lit]  # of literals that were equal in all models; INVALID follows each group
    refined: vector[Lit]

    def __init__(self) -> None:
        self.lists = Occurrences()
        self.classes = Equivalences()
        self.solver = SmallSolver()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, s: Search) -> cython.bint:
        if not self.lists.connect(s, INVALID):
            return False
        active: cython.uint = s.active_variables()
        self.classes.start(s)
        self._fill_schedule(s)
        swept: Count = 0
        while not self.schedule.empty() and not is_exhausted(s):
            var: Var = self.schedule.back()
            self.schedule.pop_back()
            s.flags[var] &= ~TRY_SWEEP
            if not s.values[positive(var)] and self.classes.find(positive(var)) == positive(var):
                merges: cython.size_t = self.classes.merged.size()
                self._sweep_around(s, var)
                self._apply_findings(s, merges)
                swept += 1
        s.techniques[SWEEP].rounds += self.schedule.empty()
        self.classes.substitute(s)
        return 1000 * cython.cast(Count, active - s.active_variables()) > swept

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _fill_schedule(self, s: Search) -> Done:
        """The rest of the last pass, or else a new one; the rarest variables come first."""
        s.sorter.entries.clear()
        for fresh in range(2):
            for var in range(s.variables):
                first: cython.uint = self.lists.counts[positive(var)]
                second: cython.uint = self.lists.counts[negate(positive(var))]
                if first and second and (fresh or s.flags[var] & TRY_SWEEP):
                    s.flags[var] |= TRY_SWEEP
                    s.sorter.entries.push_back(keyed(~(first + second), var))
            if not s.sorter.entries.empty():
                break
        s.sorter.sort()
        for entry in s.sorter.entries:
            self.schedule.push_back(item_of(entry))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _sweep_around(self, s: Search, var: Var) -> Done:
        self._load_neighbourhood(s, var)
        answer: cython.int = self.solver.solve(s, INVALID, INVALID, s.tick_limit)
        if answer == UNSAT:
            self.solver.write_lemmas(s, False, INVALID)
            refute(s)
        if answer != SAT:
            return 0
        self.units.clear()
        self.groups.clear()
        for index in range(self.solver.variables.size()):
            lit: Lit = positive(self.solver.variables[index].inner)
            self.units.push_back(lit if self.solver.is_true(lit) else negate(lit))
            self.groups.push_back(self.units.back())
        self.groups.push_back(INVALID)
        self._refine(s)
        while not self.units.empty() and not is_exhausted(s):
            self._test_unit(s)
        while not self.groups.empty() and not is_exhausted(s):
            self._test_equivalence(s)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _load_neighbourhood(self, s: Search, centre: Var) -> Done:
        """Breadth first. The solver numbers variables as they come, which makes it the queue."""
        growth: cython.uint = min(s.techniques[SWEEP].rounds, 5)
        self.solver.reset(s)
        self._load_clauses(s, centre, growth)
        head: cython.size_t = 0
        for _ in range(1 + min(growth, 1)):
            end: cython.size_t = self.solver.variables.size()
            while head < end:
                self._load_clauses(s, self.solver.variables[head].inner, growth)
                head += 1
        for ref in self.taken:
            s.arena.at(ref).flags &= ~SCRATCH
        self.taken.clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _load_clauses(self, s: Search, var: Var, growth: cython.uint) -> Done:
        for sign in range(2):
            for index in range(s.watches.count(positive(var) | sign)):
                size: cython.size_t = max(self.taken.size(), 4 * self.solver.variables.size())
                if size >= cython.cast(cython.size_t, 1024) << growth:
                    return 0
                ref: Ref = s.watches.of(positive(var) | sign)[index].ref
                s.counters.ticks += 1
                if not s.arena.at(ref).flags & (SCRATCH | GARBAGE):
                    s.arena.at(ref).flags |= SCRATCH
                    self.taken.push_back(ref)
                    self.solver.add(s, ref, INVALID)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _refine(self, s: Search) -> Done:
        """Keep the candidates that agree with the model, and with those one flip away from it."""
        kept: cython.size_t = 0
        for lit in self.units:
            if self.solver.is_true(lit) and not self.solver.can_flip(s, lit):
                self.units[kept] = lit
                kept += 1
        self.units.resize(kept)
        self.refined.clear()
        start: cython.size_t = 0
        for end in range(self.groups.size()):
            if self.groups[end] == INVALID:
                self._keep_part(s, start, end, 0)
                self._keep_part(s, start, end, 1)
                start = end + 1
        self.groups.swap(self.refined)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _keep_part(
        self, s: Search, start: cython.size_t, end: cython.size_t, sign: cython.uint
    ) -> Done:
        before: cython.size_t = self.refined.size()
        for index in range(start, end):
            lit: Lit = self.groups[index] ^ sign
            if self.solver.is_true(lit) and not s.values[lit] and not self.solver.can_flip(s, lit):
                self.refined.push_back(lit)
        if self.refined.size() - before > 1:
            self.refined.push_back(INVALID)
        else:
            self.refined.resize(before)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _refutes(self, s: Search, first: Lit, second: Lit) -> cython.bint:
        """If so, the proof gets the clause that says so. A model refines the candidates."""
        self.solver.shuffle_phases(s)
        answer: cython.int = self.solver.solve(s, first, second, s.tick_limit)
        if answer == SAT:
            self._refine(s)
        if answer != UNSAT:
            return False
        self.solver.write_lemmas(s, False, INVALID)
        if second == INVALID:
            learn_unit(s, negate(first))
        else:
            write_binary_step(s, False, negate(first), negate(second))
        self.solver.write_lemmas(s, True, INVALID)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _test_unit(self, s: Search) -> Done:
        lit: Lit = self.units.back()
        self.units.pop_back()
        self._refutes(s, negate(lit), INVALID)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _test_equivalence(self, s: Search) -> Done:
        """Take the last two literals of the last group."""
        size: cython.size_t = self.groups.size()
        first: Lit = self.groups[size - 2]
        second: Lit = self.groups[size - 3]
        if not s.values[first]:
            if not self._refutes(s, first, negate(second)):
                return 0
            if not self._refutes(s, negate(first), second):
                return write_binary_step(s, True, negate(first), second)
            self.classes.merge(s, first, second)
            write_equivalence(s, True, first, second)
        self.groups[size - 2] = INVALID
        is_pair: cython.bint = size == 3 or self.groups[size - 4] == INVALID
        self.groups.resize(size - 3 if is_pair else size - 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _apply_findings(self, s: Search, merges: cython.size_t) -> Done:
        """Substitute at once, and sweep around the representatives next."""
        self.lists.propagate(s)
        while merges < self.classes.merged.size() and not s.refuted:
            lit: Lit = self.classes.merged[merges]
            self._replace(s, lit)
            self._replace(s, negate(lit))
            self.schedule.push_back(variable_of(self.classes.find(lit)))
            merges += 2
        self.lists.propagate(s)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _replace(self, s: Search, lit: Lit) -> Done:
        """Clauses are replaced, not rewritten, so that the lists stay exact."""
        root: Lit = self.classes.find(lit)
        for index in range(self.lists.flush(s, lit)):
            clause: Clause = occurrence(s, lit, index)
            satisfied: cython.bint = False
            s.clause.clear()
            for slot in range(clause.size):
                other: Lit = literals_of(clause)[slot]
                satisfied |= other == negate(root)
                if other != lit and other != root:
                    s.clause.push_back(other)
            s.clause.push_back(root)
            if not satisfied and not s.refuted:
                self.lists.add(s, s.clause.data(), cython.cast(cython.uint, s.clause.size()))
            self.lists.delete(s, occurrence(s, lit, index))
        s.watches.span(lit).size = 0
