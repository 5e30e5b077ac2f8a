"""Forward subsumption, and strengthening by self-subsuming resolution.

Clauses are taken shortest first. Each is compared with the earlier ones, which are in one list
each, that of their rarest literal, beside a signature of their variables. A new clause flags its
variables, so both sides of any new subsumption have at least two flagged variables.

Follows Zhang, "On Subsumption Removal and On-the-Fly CNF Simplification", SAT 2005.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import INVALID, Count, Done, Lit, negate, variable_of
    from ..core.sorting import item_of, keyed
    from ..search.arena import FIRST_CLAUSE, GARBAGE, Clause, Lits, Ref, literals_of
    from ..search.attach import clean_detached
    from ..search.clauses import (
        clean_clause,
        delete_clause,
        flag_variables,
        mark_literals,
        rewrite_clause,
    )
    from ..search.state import TRY_SUBSUME, Search
    from ..search.watches import WatchList
    from .base import Pass, is_enabled, is_exhausted, is_irredundant, need_detached
    from .techniques import SATELITE, STRENGTHEN, SUBSUME


_LONGEST_SUBSUMED = cython.declare(cython.const[cython.uint], 1000)
_LONGEST_SUBSUMER_LIST = cython.declare(cython.const[cython.uint], 1000)


@cython.final
@cython.cclass
class Subsumption(Pass):
    deleting: cython.bint
    strengthening: cython.bint
    counts: vector[cython.uint]
    changed: vector[cython.uchar]  # by variable: it gained a clause before this round

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, s: Search) -> cython.bint:
        """`subsume` and `strengthen` share one pass, which `satelite` borrows."""
        self.deleting = self.number == SATELITE or is_enabled(s, SUBSUME)
        self.strengthening = self.number == SATELITE or is_enabled(s, STRENGTHEN)
        while need_detached(s):
            before: Count = s.strengthenings
            clean_detached(s)
            self._round(s)
            if s.automatic or before == s.strengthenings or is_exhausted(s):
                break
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _round(self, s: Search) -> Done:
        if not self._gather(s):
            return 0
        for index in range(s.sorter.entries.size()):
            ref: Ref = item_of(s.sorter.entries[index])
            clause: Clause = s.arena.at(ref)
            if is_exhausted(s):
                flag_variables(s, literals_of(clause), clause.size, TRY_SUBSUME)
                continue
            while clean_clause(s, clause) and self._compare(s, clause):
                pass
            if not clause.flags & GARBAGE:
                self._enlist(s, ref)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _gather(self, s: Search) -> cython.bint:
        """Sort the candidates into `s.sorter`, and take over the variables' flags."""
        self.counts.clear()
        self.counts.resize(2 * s.variables, 0)
        s.sorter.entries.clear()
        ref: Ref = FIRST_CLAUSE
        while ref != s.arena.end:
            clause: Clause = s.arena.at(ref)
            if s.control.should_stop(2):
                return False
            if is_irredundant(clause) and clause.size <= _LONGEST_SUBSUMED:
                flagged: cython.uint = 0
                for index in range(clause.size):
                    self.counts[literals_of(clause)[index]] += 1
                    flagged += s.flags[variable_of(literals_of(clause)[index])] & TRY_SUBSUME != 0
                if flagged > 1:
                    s.sorter.entries.push_back(keyed(clause.size, ref))
            ref = s.arena.after(ref)
        if not s.sorter.sort(s.control):
            return False
        self.changed.resize(s.variables)
        for var in range(s.variables):
            self.changed[var] = s.flags[var] & TRY_SUBSUME
            s.flags[var] &= ~TRY_SUBSUME
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _compare(self, s: Search, clause: Clause) -> cython.bint:
        """Delete or shorten the clause if an earlier one allows it. Return whether it did."""
        lits: Lits = literals_of(clause)
        signature: cython.uint = _signature(clause)
        mark_literals(s, lits, clause.size, 1)
        surplus: Lit = INVALID
        found: cython.bint = False
        for index in range(2 * clause.size):
            found = self._search_list(
                s, lits[index >> 1] ^ (index & 1), signature, cython.address(surplus)
            )
            if found:
                break
        mark_literals(s, lits, clause.size, 0)
        if found and surplus == INVALID:
            delete_clause(s, clause)
        elif found:
            s.strengthenings += 1
            s.techniques[STRENGTHEN].strengthened += self.number == SUBSUME
            s.clause.clear()
            for index in range(clause.size):
                if lits[index] != surplus:
                    s.clause.push_back(lits[index])
            rewrite_clause(s, clause, s.clause.data(), clause.size - 1)
        return found

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _search_list(
        self, s: Search, lit: Lit, signature: cython.uint, surplus: Lits
    ) -> cython.bint:
        """Find a clause within the marked one, but for at most the negation of `surplus`."""
        entries: WatchList = s.watches.of(lit)
        count: cython.uint = s.watches.count(lit)
        s.counters.ticks += (count + 7) >> 3
        for entry in range(count):
            if entries[entry].blocker & ~signature:
                continue
            s.counters.ticks += 1
            fits: cython.bint = _is_almost_marked(s, s.arena.at(entries[entry].ref), surplus)
            if fits and (self.deleting if surplus[0] == INVALID else self.strengthening):
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _enlist(self, s: Search, ref: Ref) -> Done:
        clause: Clause = s.arena.at(ref)
        lits: Lits = literals_of(clause)
        rarest: Lit = lits[0]
        for index in range(clause.size):
            if not self.changed[variable_of(lits[index])]:
                return 0
            if self.counts[lits[index]] < self.counts[rarest]:
                rarest = lits[index]
        if s.watches.count(rarest) < _LONGEST_SUBSUMER_LIST:
            s.watches.push(rarest, _signature(clause), ref)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _signature(clause: Clause) -> cython.uint:
    """One hashed bit for each variable."""
    signature: cython.uint = 0
    for index in range(clause.size):
        hashed: cython.uint = variable_of(literals_of(clause)[index]) * cython.cast(
            cython.uint, 0x9E3779B1
        )
        signature |= cython.cast(cython.uint, 1) << (hashed >> 27)
    return signature


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _is_almost_marked(s: Search, clause: Clause, surplus: Lits) -> cython.bint:
    surplus[0] = INVALID
    for index in range(clause.size):
        lit: Lit = literals_of(clause)[index]
        if not s.marks[lit]:
            if surplus[0] != INVALID or not s.marks[negate(lit)]:
                return False
            surplus[0] = negate(lit)
    return True
