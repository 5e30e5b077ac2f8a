"""The clauses, assignment and propagation of the solver in `small_solver.py`.

It has its own dense numbering of variables. Its work counts as the engine's ticks.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.intrinsics import Struct
    from ..core.literals import INVALID, Done, Lit, Var, is_negative, negate, positive, variable_of
    from ..core.queue import Queue
    from ..search.arena import Clause, Lits, Ref, literals_of
    from ..search.state import Search
    from ..search.watches import Watch, Watches


# A clause is these three words and its literals. A lemma goes on with a list of antecedents.
SMALL_SIZE = cython.declare(cython.const[cython.uint], 0)
# the engine's clause, or INVALID for a lemma
SMALL_ORIGIN = cython.declare(cython.const[cython.uint], 1)
SMALL_IN_CORE = cython.declare(cython.const[cython.uint], 2)
SMALL_LITERALS = cython.declare(cython.const[cython.uint], 3)

if cython.compiled:
    SmallVariable = cython.struct(
        inner=Var, level=cython.uint, reason=cython.uint, phase=cython.uchar, seen=cython.uchar
    )
else:
    SmallVariable = Struct


@cython.cclass
class SmallFormula:
    words: vector[cython.uint]
    watches: Watches  # only a binary clause has a blocker
    queue: Queue
    variables: vector[SmallVariable]
    small_of: vector[Var]  # by the engine's variable
    values: vector[cython.schar]
    trail: vector[Lit]
    starts: vector[cython.uint]  # of the levels
    propagated: cython.uint
    contradiction: cython.uint  # a clause that is false at level 0, or INVALID

    def __init__(self) -> None:
        self.watches = Watches()
        self.queue = Queue()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reset(self, s: Search) -> Done:
        self.small_of.resize(s.variables, INVALID)
        for var in range(self.variables.size()):
            self.small_of[self.variables[var].inner] = INVALID
        self.words.clear()
        self.variables.clear()
        self.values.clear()
        self.trail.clear()
        self.starts.clear()
        self.queue.clear()
        self.watches.spans.clear()
        self.watches.end = 0
        self.propagated = 0
        self.contradiction = INVALID

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, s: Search, ref: Ref, left_out: Var) -> Done:
        """Take a clause of the engine's, less one variable. All come before the first call."""
        clause: Clause = s.arena.at(ref)
        s.counters.ticks += 2
        start: cython.uint = self.open_clause(ref)
        for index in range(clause.size):
            lit: Lit = literals_of(clause)[index]
            if variable_of(lit) != left_out:
                if self.small_of[variable_of(lit)] == INVALID:
                    self._new_variable(variable_of(lit))
                self.words.push_back(self.small(lit))
        self.close_clause(start)
        first: Lit = self.words[start + SMALL_LITERALS]
        if self.words[start] == 1 and self.values[first] < 0:
            self.contradiction = start
        elif self.words[start] == 1 and not self.values[first]:
            self.assign(first, start)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def small(self, lit: Lit) -> Lit:
        return positive(self.small_of[variable_of(lit)]) | is_negative(lit)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def inner(self, small: Lit) -> Lit:
        return positive(self.variables[variable_of(small)].inner) | is_negative(small)

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _new_variable(self, inner: Var) -> Done:
        var: Var = cython.cast(Var, self.variables.size())
        self.small_of[inner] = var
        self.variables.push_back(SmallVariable(inner, 0, INVALID, 0, 0))
        self.values.resize(2 * var + 2, 0)
        self.watches.spans.resize(2 * var + 2)
        self.queue.links.resize(var + 1)
        self.queue.append(var)
        self.queue.point_at(var)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def open_clause(self, origin: Ref) -> cython.uint:
        self.words.push_back(0)
        self.words.push_back(origin)
        self.words.push_back(0)
        return cython.cast(cython.uint, self.words.size() - SMALL_LITERALS)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def close_clause(self, start: cython.uint) -> Done:
        size: cython.uint = cython.cast(cython.uint, self.words.size()) - start - SMALL_LITERALS
        lits: Lits = self.words.data() + start + SMALL_LITERALS
        self.words[start + SMALL_SIZE] = size
        if size > 1:
            self.watches.push(lits[0], lits[1] if size == 2 else INVALID, start)
            self.watches.push(lits[1], lits[0] if size == 2 else INVALID, start)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def assign(self, lit: Lit, reason: cython.uint) -> Done:
        self.values[lit], self.values[negate(lit)] = 1, -1
        variable: cython.pointer[SmallVariable] = cython.address(self.variables[variable_of(lit)])
        variable.level, variable.reason, variable.phase = self.starts.size(), reason, lit & 1
        self.trail.push_back(lit)

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def undo(self, level: cython.uint) -> cython.void:
        if level >= self.starts.size():
            return
        while self.trail.size() > self.starts[level]:
            var: Var = variable_of(self.trail.back())
            self.trail.pop_back()
            self.values[positive(var)] = self.values[negate(positive(var))] = 0
            if self.queue.links[var].stamp > self.queue.cursor_stamp:
                self.queue.point_at(var)
        while self.starts.size() > level:
            self.starts.pop_back()
        self.propagated = cython.cast(cython.uint, self.trail.size())

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self, s: Search, conflict: cython.pointer[cython.uint]) -> cython.bint:
        conflict[0] = INVALID
        while self.propagated < self.trail.size() and conflict[0] == INVALID:
            falsified: Lit = negate(self.trail[self.propagated])
            self.propagated += 1
            kept: cython.uint = 0
            s.counters.ticks += 1 + (self.watches.count(falsified) >> 1)
            for index in range(self.watches.count(falsified)):
                watch: Watch = self.watches.of(falsified)[index]
                if conflict[0] != INVALID or self._visit(watch, falsified, conflict):
                    self.watches.of(falsified)[kept] = watch
                    kept += 1
            self.watches.span(falsified).size = kept
        return conflict[0] == INVALID

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _visit(
        self, watch: Watch, falsified: Lit, conflict: cython.pointer[cython.uint]
    ) -> cython.bint:
        """Return whether the watch stays."""
        lits: Lits = self.words.data() + watch.ref + SMALL_LITERALS
        other: Lit = lits[0] ^ lits[1] ^ falsified if watch.blocker == INVALID else watch.blocker
        if self.values[other] > 0:
            return True
        for slot in range(2, self.words[watch.ref]):
            if self.values[lits[slot]] >= 0:
                lits[0], lits[1], lits[slot] = other, lits[slot], falsified
                self.watches.push(lits[1], INVALID, watch.ref)
                return False
        if self.values[other]:
            conflict[0] = watch.ref
        else:
            self.assign(other, watch.ref)
        return True

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def can_flip(self, s: Search, lit: Lit) -> cython.bint:
        """Whether the model stays one without this true literal. Each clause has a true watch."""
        small: Lit = self.small(lit)
        if not self.variables[variable_of(small)].level:
            return False
        for index in range(self.watches.count(small)):
            clause: cython.pointer[cython.uint] = (
                self.words.data() + self.watches.of(small)[index].ref
            )
            true_literals: cython.uint = 0
            s.counters.ticks += 1
            for slot in range(clause[SMALL_SIZE]):
                true_literals += self.values[clause[SMALL_LITERALS + slot]] > 0
            if true_literals == 1:
                return False
        return True
