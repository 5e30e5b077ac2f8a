"""Vivification: assume a clause's literals false one by one, and keep only those that mattered.

The clause itself takes no part in propagation. Learned clauses are taken tier by tier, and the
irredundant ones last.

Follows Luo et al., "An Effective Learnt Clause Minimization Approach for CDCL SAT Solvers",
IJCAI 2017, and Pollitt et al., "Revisiting Clause Vivification", POS 2025.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import INVALID, Count, Done, Lit, negate
    from ..search.analyze import clear_analysis, mark_analyzed, mark_clause_analyzed
    from ..search.arena import (
        BINARY,
        BINARY_CONFLICT,
        FIRST_CLAUSE,
        GARBAGE,
        MAX_GLUE,
        REDUNDANT,
        VIVIFIED,
        Clause,
        Lits,
        Ref,
        literals_of,
    )
    from ..search.clauses import (
        delete_clause,
        make_irredundant,
        mark_literals,
        move_best_watch,
        rewrite_clause,
        unwatch_clause,
        watch_clause,
    )
    from ..search.pacing import is_delayed, record_outcome
    from ..search.propagate import propagate, propagate_root
    from ..search.state import NO_REASON, Assigned, Search
    from ..search.trail import backtrack, open_level
    from ..share.offer import offer_clause
    from .base import Pass, is_exhausted, need_watches
    from .techniques import VIVIFY
    from .vivify_order import VivifyOrder, is_in_tier


# sorting them is not interrupted
_MOST_CANDIDATES = cython.declare(cython.const[Count], 200_000)


@cython.final
@cython.cclass
class Vivification(Pass):
    order: VivifyOrder
    lits: vector[Lit]  # of the candidate, in the order of their ranks
    tried: Count
    improved: Count
    subsumer: Ref  # met among the reasons; BINARY for a binary clause, INVALID for none
    needs_learned: cython.bint  # a learned clause is among the reasons

    def __init__(self) -> None:
        self.order = VivifyOrder()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, s: Search) -> cython.bint:
        """The tiers share the budget 3 : 3 : 1 : 3, and pass on what they leave."""
        if not need_watches(s):
            return False
        start: Count = s.counters.ticks
        tenth: Count = (s.tick_limit - start) // 10
        self._vivify_tier(s, REDUNDANT, 0, s.tier1, start + 3 * tenth)
        self._vivify_tier(s, REDUNDANT, s.tier1 + 1, s.tier2, start + 6 * tenth)
        self._vivify_tier(s, REDUNDANT, s.tier2 + 1, MAX_GLUE, start + 7 * tenth)
        if not (s.automatic and is_delayed(cython.address(s.irredundant_vivification))):
            self.tried = self.improved = 0
            self._vivify_tier(s, 0, 0, MAX_GLUE, start + 10 * tenth)
            record_outcome(
                cython.address(s.irredundant_vivification), 100 * self.improved > self.tried
            )
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _vivify_tier(
        self,
        s: Search,
        flags: cython.uchar,
        lowest: cython.uint,
        highest: cython.uint,
        limit: Count,
    ) -> Done:
        """Finish the last pass over the tier, and start another if it was not a whole one."""
        for attempt in range(2):
            most: Count = min((limit - s.counters.ticks) // 20 + 1, _MOST_CANDIDATES)
            if s.counters.ticks >= limit or is_exhausted(s):
                break
            if attempt and not _start_pass(s, flags, lowest, highest, self.order.candidates.size()):
                break
            self.order.gather(s, flags, lowest, highest, most)
            for candidate in self.order.candidates:
                if s.counters.ticks >= limit or is_exhausted(s):
                    break
                if not s.arena.at(candidate[0]).flags & GARBAGE:
                    self.order.load(candidate, cython.address(self.lits))
                    self.tried += 1
                    self.improved += self._vivify(s, candidate[0])
            backtrack(s, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _vivify(self, s: Search, ref: Ref) -> cython.bint:
        clause: Clause = s.arena.at(ref)
        clause.flags |= VIVIFIED
        s.counters.ticks += 1
        for lit in self.lits:
            if s.values[lit] > 0 and not s.of(lit).level:
                delete_clause(s, clause)
                return False
            if s.values[lit] > 0 and s.of(lit).reason == ref:
                backtrack(s, s.of(lit).level - 1)
        s.ignored = ref
        implied: Lit = INVALID
        self._assume_false(s, cython.address(implied))
        improved: cython.bint = self._conclude(s, ref, implied)
        s.ignored = INVALID
        if not s.level:
            propagate_root(s)
        return improved

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _assume_false(self, s: Search, implied: Lits) -> Done:
        """Stop at a conflict, or at a literal that has become true."""
        level: cython.uint = 0
        s.conflict = INVALID
        for lit in self.lits:
            if level < s.level and s.frames[level + 1].decision == negate(lit):
                level += 1
                continue
            if not s.values[lit] or s.of(lit).level > level:
                backtrack(s, level)
                level += 1
                open_level(s, negate(lit))
                if not propagate(s):
                    return 0
            elif s.values[lit] > 0:
                implied[0] = lit
                return 0
        backtrack(s, level)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _conclude(self, s: Search, ref: Ref, implied: Lit) -> cython.bint:
        clause: Clause = s.arena.at(ref)
        conflicting: cython.bint = s.conflict != INVALID
        self._trace(s, ref, implied)
        if conflicting:
            backtrack(s, s.level - 1)
        if self.subsumer != INVALID:
            if self.subsumer != BINARY and not clause.flags & REDUNDANT:
                make_irredundant(s, s.arena.at(self.subsumer))
            return _drop(s, clause)
        if s.clause.size() < clause.size:
            return _shorten(s, ref)
        if implied != INVALID and clause.flags & REDUNDANT:
            return _drop(s, clause)
        if conflicting or implied != INVALID:
            return not clause.flags & REDUNDANT and not self.needs_learned and _drop(s, clause)
        return self._instantiate(s, ref)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _trace(self, s: Search, ref: Ref, implied: Lit) -> Done:
        """Put in `s.clause` the implied literal, and those whose decisions led to the outcome."""
        self.subsumer = INVALID
        self.needs_learned = False
        mark_literals(s, self.lits.data(), self.lits.size(), 1)
        s.clause.clear()
        if implied != INVALID:
            s.clause.push_back(implied)
            mark_analyzed(s, implied)
        elif s.conflict != INVALID:
            self._trace_clause(s, s.conflict)
        else:
            mark_clause_analyzed(s, s.arena.at(ref))
        index: cython.size_t = 0
        while index < s.analyzed.size() and self.subsumer == INVALID:
            entry: cython.pointer[Assigned] = cython.address(s.assigned[s.analyzed[index]])
            index += 1
            if entry.reason == NO_REASON:
                s.clause.push_back(negate(s.trail[entry.position]))
            elif entry.reason & BINARY:
                mark_analyzed(s, entry.reason ^ BINARY)
                if s.marks[entry.reason ^ BINARY] and s.marks[s.trail[entry.position]]:
                    self.subsumer = BINARY
            else:
                self._trace_clause(s, entry.reason)
        mark_literals(s, self.lits.data(), self.lits.size(), 0)
        clear_analysis(s)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _trace_clause(self, s: Search, ref: Ref) -> Done:
        clause: Clause = s.arena.at(ref)
        s.counters.ticks += 1
        self.needs_learned |= clause.flags & REDUNDANT != 0
        is_subset: cython.bint = True
        for index in range(clause.size):
            lit: Lit = literals_of(clause)[index]
            mark_analyzed(s, lit)
            is_subset &= s.marks[lit] != 0
        if is_subset:
            self.subsumer = BINARY if ref == BINARY_CONFLICT else ref

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _instantiate(self, s: Search, ref: Ref) -> cython.bint:
        """Every literal is a false decision. If the last cannot be true either, it can go."""
        last: Lit = negate(s.frames[s.level].decision)
        backtrack(s, s.level - 1)
        open_level(s, last)
        surplus: cython.bint = not propagate(s)
        backtrack(s, s.level - 1)
        s.clause.clear()
        for lit in self.lits:
            if lit != last:
                s.clause.push_back(lit)
        return surplus and _shorten(s, ref)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _start_pass(
    s: Search, flags: cython.uchar, lowest: cython.uint, highest: cython.uint, just_tried: Count
) -> cython.bint:
    """Forget which clauses of a tier were tried. False if most of them were tried just now."""
    count: Count = 0
    ref: Ref = min(s.first_redundant, s.arena.end) if flags else FIRST_CLAUSE
    while ref != s.arena.end:
        if is_in_tier(s.arena.at(ref), flags, lowest, highest):
            s.arena.at(ref).flags &= ~VIVIFIED
            count += 1
        ref = s.arena.after(ref)
    return count > 2 * just_tried


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _drop(s: Search, clause: Clause) -> cython.bint:
    s.techniques[VIVIFY].clauses += clause.flags & REDUNDANT != 0
    delete_clause(s, clause)
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _shorten(s: Search, ref: Ref) -> cython.bint:
    """Replace the clause by `s.clause`, and backtrack until its new watches are unassigned."""
    lits: Lits = s.clause.data()
    size: cython.uint = cython.cast(cython.uint, s.clause.size())
    s.strengthenings += 1
    if size < 2:
        backtrack(s, 0)
    else:
        for slot in range(2):
            move_best_watch(s, lits + slot, size - slot)
        for slot in range(2):
            if s.values[lits[slot]]:
                backtrack(s, s.of(lits[slot]).level - 1)
    unwatch_clause(s, ref)
    rewrite_clause(s, s.arena.at(ref), lits, size)
    if size > 1:
        watch_clause(s, ref)
        if s.sharing:
            offer_clause(s, lits, size, s.arena.at(ref).glue)
    return True
