"""Transitive reduction: delete a binary clause that a path of other binary clauses implies.

Follows Heule, Järvisalo and Biere, "Clause Elimination Procedures for CNF Formulas", LPAR 2010.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import INVALID, Count, Done, Lit, negate, variable_of
    from ..search.arena import BINARY, Lits
    from ..search.clauses import mark_literals
    from ..search.proof import write_binary_step
    from ..search.propagate import propagate_root
    from ..search.state import TRY_ELIMINATE, Search
    from ..search.trail import learn_unit
    from ..search.watches import Watch, WatchList
    from .base import Pass, is_exhausted, need_watches
    from .techniques import TRANSITIVE


@cython.final
@cython.cclass
class TransitiveReduction(Pass):
    reached: vector[Lit]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, s: Search) -> cython.bint:
        if not need_watches(s):
            return False
        before: Count = s.counters.binary_clauses - s.fixed
        literals: cython.uint = 2 * s.variables
        for _ in range(literals):
            if is_exhausted(s):
                break
            lit: Lit = s.techniques[TRANSITIVE].cursor % literals
            s.techniques[TRANSITIVE].cursor = lit + 1
            self._reduce_clauses_of(s, lit)
        return cython.cast(Count, s.counters.binary_clauses) - s.fixed < before

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _reduce_clauses_of(self, s: Search, lit: Lit) -> Done:
        index: cython.uint = 0
        s.counters.ticks += 1
        while index < s.watches.count(lit) and not s.values[lit] and not is_exhausted(s):
            watch: Watch = s.watches.of(lit)[index]
            index += 1
            if watch.ref != BINARY or watch.blocker < lit or s.values[watch.blocker]:
                continue
            outcome: Lit = INVALID
            self._walk(s, lit, index - 1, cython.address(outcome))
            mark_literals(s, self.reached.data(), self.reached.size(), 0)
            if outcome == lit:
                learn_unit(s, lit)
                propagate_root(s)
            elif outcome != INVALID:
                index -= 1
                s.watches.remove_at(lit, index)
                s.watches.remove_binary(watch.blocker, lit)
                write_binary_step(s, True, lit, watch.blocker)
                s.counters.binary_clauses -= 1
                s.flags[variable_of(lit)] |= TRY_ELIMINATE
                s.flags[variable_of(watch.blocker)] |= TRY_ELIMINATE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _walk(self, s: Search, lit: Lit, skipped: cython.uint, outcome: Lits) -> Done:
        """Search from ¬lit, without the clause at `skipped` in the list of `lit`.

        The outcome is that clause's other literal if it is reached, or `lit` after a clash.
        """
        self.reached.clear()
        self.reached.push_back(negate(lit))
        s.marks[negate(lit)] = 1
        target: Lit = s.watches.of(lit)[skipped].blocker
        head: cython.size_t = 0
        while head < self.reached.size():
            falsified: Lit = negate(self.reached[head])
            head += 1
            watches: WatchList = s.watches.of(falsified)
            s.counters.ticks += 1 + (s.watches.count(falsified) >> 3)
            for index in range(s.watches.count(falsified)):
                implied: Lit = watches[index].blocker
                if watches[index].ref != BINARY or s.marks[implied] or s.values[implied]:
                    continue
                if falsified == lit and index == skipped:
                    continue
                if implied == target or s.marks[negate(implied)]:
                    outcome[0] = target if implied == target else lit
                    return 0
                s.marks[implied] = 1
                self.reached.push_back(implied)
