"""A minimal CDCL solver for a few of the formula's clauses, which can say why it found UNSAT.

Its methods take the engine's literals. It deletes nothing, and lemmas keep their antecedents.

Follows Fleury and Biere, "Mining Definitions in Kissat with Kittens", FMSD 2022.
"""

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import (
        INVALID,
        SAT,
        UNKNOWN,
        UNSAT,
        Count,
        Done,
        Lit,
        Var,
        negate,
        positive,
        variable_of,
    )
    from ..search.arena import Lits, Ref
    from ..search.proof import prove, retract
    from ..search.state import Search
    from .small_formula import (
        SMALL_IN_CORE,
        SMALL_LITERALS,
        SMALL_ORIGIN,
        SmallFormula,
        SmallVariable,
    )


@cython.final
@cython.cclass
class SmallSolver(SmallFormula):
    lemma: vector[Lit]
    antecedents: vector[cython.uint]
    analyzed: vector[Var]
    core: vector[cython.uint]  # after UNSAT, by age: the clauses and lemmas that it needed

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_true(self, lit: Lit) -> cython.bint:
        return self.values[self.small(lit)] > 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def origin(self, clause: cython.uint) -> Ref:
        return self.words[clause + SMALL_ORIGIN]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def shuffle_phases(self, s: Search) -> cython.void:
        bits: cython.ulonglong = 0
        for var in range(self.variables.size()):
            bits = bits >> 1 if var & 63 else s.random.bits()
            self.variables[var].phase = bits & 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def solve(self, s: Search, first: Lit, second: Lit, tick_limit: Count) -> cython.int:
        """Solve under up to two assumptions; INVALID stands for none."""
        assumptions: cython.uint = (first != INVALID) + (second != INVALID)
        conflict: cython.uint = INVALID
        self.undo(0)
        while self.contradiction == INVALID:
            if not self.propagate(s, cython.address(conflict)):
                if self.starts.empty():
                    self.contradiction = conflict
                else:
                    self._learn(s, conflict)
            elif self.starts.size() < assumptions:
                lit: Lit = self.small(second if self.starts.size() else first)
                if self.values[lit] < 0:
                    return self._trace(self.variables[variable_of(lit)].reason)
                self._decide(lit)
            elif self.trail.size() == self.variables.size():
                return SAT
            elif s.counters.ticks >= tick_limit or s.must_stop():
                return UNKNOWN
            else:
                var: Var = self.queue.cursor
                while self.values[positive(var)]:
                    var = self.queue.links[var].earlier
                self.queue.point_at(var)
                self._decide(positive(var) | self.variables[var].phase)
        return self._trace(self.contradiction)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _decide(self, lit: Lit) -> Done:
        self.starts.push_back(cython.cast(cython.uint, self.trail.size()))
        if not self.values[lit]:
            self.assign(lit, INVALID)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _learn(self, s: Search, conflict: cython.uint) -> Done:
        self.lemma.resize(1)
        self.antecedents.clear()
        unresolved: cython.uint = self._resolve(conflict)
        position: cython.size_t = self.trail.size()
        while True:
            position -= 1
            variable: cython.pointer[SmallVariable] = cython.address(
                self.variables[variable_of(self.trail[position])]
            )
            if variable.seen:
                unresolved -= 1
                if not unresolved:
                    break
                unresolved += self._resolve(variable.reason)
        self.lemma[0] = negate(self.trail[position])
        s.counters.ticks += self.antecedents.size() + self.analyzed.size()
        for var in self.analyzed:
            self.variables[var].seen = 0
            self.queue.move_to_front(var)
        self.analyzed.clear()
        self._assert_lemma()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _resolve(self, clause: cython.uint) -> cython.uint:
        """Return how many variables of the current level are new to the resolvent."""
        self.antecedents.push_back(clause)
        count: cython.uint = 0
        for slot in range(self.words[clause]):
            lit: Lit = self.words[clause + SMALL_LITERALS + slot]
            variable: cython.pointer[SmallVariable] = cython.address(
                self.variables[variable_of(lit)]
            )
            if variable.level and not variable.seen:
                variable.seen = 1
                self.analyzed.push_back(variable_of(lit))
                if variable.level == self.starts.size():
                    count += 1
                else:
                    self.lemma.push_back(lit)
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _assert_lemma(self) -> Done:
        lits: Lits = self.lemma.data()
        level: cython.uint = 0
        for index in range(1, self.lemma.size()):
            if self.variables[variable_of(lits[index])].level > level:
                level = self.variables[variable_of(lits[index])].level
                lits[1], lits[index] = lits[index], lits[1]
        start: cython.uint = self.open_clause(INVALID)
        for lit in self.lemma:
            self.words.push_back(lit)
        self.close_clause(start)
        self.words.push_back(cython.cast(cython.uint, self.antecedents.size()))
        for antecedent in self.antecedents:
            self.words.push_back(antecedent)
        self.undo(level)
        self.assign(lits[0], start)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _trace(self, last: cython.uint) -> cython.int:
        """Fill `core`: the reasons on the trail that lead to `last`, and then all behind them."""
        self.core.clear()
        self._enter_core(last)
        index: cython.size_t = 0
        while index < self.core.size():
            self._enter_reasons(self.core[index], INVALID)
            index += 1
        index = 0
        while index < self.core.size():
            clause: cython.uint = self.core[index]
            self._enter_reasons(clause, 0)
            if self.origin(clause) == INVALID:
                listed: cython.uint = clause + SMALL_LITERALS + self.words[clause]
                for slot in range(self.words[listed]):
                    self._enter_core(self.words[listed + 1 + slot])
            index += 1
        for clause in self.core:
            self.words[clause + SMALL_IN_CORE] = 0
        sort(self.core.begin(), self.core.end())
        return UNSAT

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _enter_reasons(self, clause: cython.uint, highest: cython.uint) -> Done:
        for slot in range(self.words[clause]):
            lit: Lit = self.words[clause + SMALL_LITERALS + slot]
            if self.values[lit] < 0 and self.variables[variable_of(lit)].level <= highest:
                self._enter_core(self.variables[variable_of(lit)].reason)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _enter_core(self, clause: cython.uint) -> Done:
        if clause != INVALID and not self.words[clause + SMALL_IN_CORE]:
            self.words[clause + SMALL_IN_CORE] = 1
            self.core.push_back(clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def write_lemmas(self, s: Search, deletion: cython.bint, extra: Lit) -> Done:
        """Add the core's lemmas to the proof, or delete them; each with `extra` unless INVALID."""
        if not s.proof.enabled:
            return 0
        for clause in self.core:
            if self.origin(clause) != INVALID:
                continue
            s.spare.clear()
            for slot in range(self.words[clause]):
                s.spare.push_back(self.inner(self.words[clause + SMALL_LITERALS + slot]))
            if extra != INVALID:
                s.spare.push_back(extra)
            if deletion:
                retract(s, s.spare.data(), s.spare.size())
            else:
                prove(s, s.spare.data(), s.spare.size())
