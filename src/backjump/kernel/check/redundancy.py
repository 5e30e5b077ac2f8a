"""Checks one lemma, by unit propagation (RUP) or as a resolution asymmetric tautology (RAT).

Going backward, it also traces each conflict to the clauses that caused it. They join the core,
and they are the lemma's hints in LRAT.

RAT looks only at core clauses. The others serve no later step, so the trimmed proof has deleted
them by now. The check cannot make one of them core, since they hold the negated pivot and are
satisfied throughout. Going forward, every live clause is core.
"""

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .basics import Code, Fallible, Ref
    from .clauses import CORE, STATE, ClauseStore
    from .propagation import Propagator

# Marks of variables.
_PLAIN = cython.declare(cython.const[cython.uchar], 0)
_TRACED = cython.declare(cython.const[cython.uchar], 1)
_FIXED = cython.declare(cython.const[cython.uchar], 2)  # assigned at the root, and not traced

GROUP = cython.declare(cython.const[Ref], 0)  # among hints: the next one is a RAT candidate


@cython.final
@cython.cclass
class Redundancy:
    store: ClauseStore
    propagator: Propagator
    marks: vector[cython.uchar]
    fixed: vector[cython.uint]  # the root variables that this check has marked as traced
    hints: vector[Ref]  # of the latest check, last first
    promoted: vector[Ref]  # the clauses that it made core
    occurrences: vector[vector[Ref]]  # core clauses by code; empty until the first RAT step
    candidates: vector[Ref]
    used_rat: cython.bint  # whether the latest check did
    culprit: Ref  # the candidate on which it failed

    def __init__(self, store: ClauseStore, propagator: Propagator) -> None:
        self.store = store
        self.propagator = propagator

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def turn_back(self) -> Fallible:
        self.marks.resize(self.propagator.reasons.size(), _PLAIN)
        for at in range(self.propagator.assigned):
            self.marks[self.propagator.trail[at] >> 1] = _FIXED

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def release(self, code: Code) -> cython.void:
        """`code` is no longer true at the root."""
        self.marks[code >> 1] = _PLAIN

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def note_core(self, clause: Ref) -> Fallible:
        if not self.occurrences.empty():
            self.occurrences.resize(self.propagator.values.size())
            for at in range(self.store.size(clause)):
                self.occurrences[self.store.codes(clause)[at]].push_back(clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def justify(self, lemma: Ref, antecedent: Ref) -> Fallible:
        """`lemma` is what root units leave of `antecedent`."""
        self._begin()
        self._require(antecedent)
        for at in range(self.store.size(lemma)):
            self.marks[self.store.codes(lemma)[at] >> 1] = _PLAIN
        self._finish(0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def holds(self, codes: cython.p_uint, size: cython.uint, pivot: Code) -> cython.bint:
        """Whether the clause is RUP, or RAT on `pivot`. A pivot of 0 allows RUP only."""
        root: cython.uint = self.propagator.assigned
        self._begin()
        if self._is_pure(pivot):
            self.used_rat = True
            return True
        if self._assume_false(codes, size, 0):
            self.propagator.undo(root)
            return not self.propagator.backward  # a clause that is true at the root is never core
        if self.propagator.backward:
            self._exempt_fixed(codes, size)
        exempt: cython.size_t = self.fixed.size()
        if self.propagator.propagate():
            self._require(self.propagator.conflict)
        elif not (pivot and self._resolvents_hold(pivot)):
            self.propagator.undo(root)
            return False
        self._trace_and_undo(root)
        self._finish(exempt)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_pure(self, pivot: Code) -> cython.bint:
        """A short cut for definitions, once the proof is known to use RAT at all."""
        if not self.propagator.backward or self.occurrences.empty():
            return False
        holders: cython.pointer[vector[Ref]] = self.occurrences.data() + (pivot ^ 1)
        while not holders.empty() and not self._is_core(holders.back()):
            holders.pop_back()
        pure: cython.bint = holders.empty()
        return pure

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _begin(self) -> cython.void:
        self.hints.clear()
        self.promoted.clear()
        self.used_rat = False
        self.culprit = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _assume_false(self, codes: cython.p_uint, size: cython.uint, skipped: Code) -> Code:
        """Make the literals false, unless one is true: then return that."""
        for at in range(size):
            if codes[at] != skipped and self.propagator.values[codes[at]] > 0:
                return codes[at]
        for at in range(size):
            if not self.propagator.values[codes[at]]:
                self.propagator.assign(codes[at] ^ 1, 0)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _exempt_fixed(self, codes: cython.p_uint, size: cython.uint) -> Fallible:
        """The lemma's own literals are assumed false, so they need no unit clause."""
        for at in range(size):
            self._mark(codes[at])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _resolvents_hold(self, pivot: Code) -> cython.bint:
        shared: cython.uint = self.propagator.assigned
        self.used_rat = True
        self._gather_candidates(pivot ^ 1)
        while not self.candidates.empty():
            candidate: Ref = self.candidates.back()
            self.candidates.pop_back()
            codes: cython.p_uint = self.store.codes(candidate)
            true: Code = self._assume_false(codes, self.store.size(candidate), pivot ^ 1)
            if not true:
                if not self.propagator.propagate():
                    self.culprit = candidate
                    return False
                self._require(self.propagator.conflict)
                self._trace_and_undo(shared)
            elif self.propagator.backward:
                self._mark(true)
            self.hints.push_back(candidate)
            self.hints.push_back(GROUP)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _gather_candidates(self, code: Code) -> Fallible:
        if self.occurrences.empty():
            self.occurrences.resize(2)
            clause: Ref = 1
            while clause < min(self.store.words.size(), self.propagator.horizon):
                if self._is_core(clause):
                    self.note_core(clause)
                clause = self.store.after(clause)
        self.occurrences.resize(self.propagator.values.size())
        self.candidates.clear()
        for at in range(self.occurrences[code].size()):
            if self._is_core(self.occurrences[code][at]):
                self.candidates.push_back(self.occurrences[code][at])
        sort(self.candidates.begin(), self.candidates.end())
        self.occurrences[code] = self.candidates

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_core(self, clause: Ref) -> cython.bint:
        return clause < self.propagator.horizon and self.store.words[clause + STATE] == CORE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _mark(self, code: Code) -> Fallible:
        if self.marks[code >> 1] == _FIXED:
            self.fixed.push_back(code >> 1)
        self.marks[code >> 1] = _TRACED

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _require(self, clause: Ref) -> Fallible:
        """Make `clause` a hint, and mark its variables as in need of one."""
        if not self.propagator.backward:
            return 0
        self.hints.push_back(clause)
        codes: cython.p_uint = self.store.codes(clause)
        for at in range(self.store.size(clause)):
            self._mark(codes[at])
        if self.store.words[clause + STATE] != CORE:
            self.propagator.watch(clause, CORE)
            self.note_core(clause)
            self.promoted.push_back(clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _trace_and_undo(self, kept: cython.uint) -> Fallible:
        at: cython.uint = self.propagator.assigned
        while self.propagator.backward and at > kept:
            at -= 1
            variable: cython.uint = self.propagator.trail[at] >> 1
            if self.marks[variable]:
                if self.propagator.reasons[variable]:
                    self._require(self.propagator.reasons[variable])
                self.marks[variable] = _PLAIN
        self.propagator.undo(kept)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _finish(self, exempt: cython.size_t) -> Fallible:
        """Require the unit clauses of the traced root variables, but for the first `exempt`."""
        for at in range(self.fixed.size()):
            if at >= exempt:
                self._require(self.propagator.reasons[self.fixed[at]])
            self.marks[self.fixed[at]] = _FIXED
        self.fixed.clear()
