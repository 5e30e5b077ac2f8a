"""The forward pass over a formula and its DRAT proof: what is live when, and what is fixed.

Each literal that propagation fixes at the root gets a unit clause of its own, as a derived event.
So the deletion of a reason clause takes effect and the literal stays fixed. Deletions of unit
clauses, and of clauses that are absent, are ignored. Both are sound: the first adds a clause that
follows, and the second keeps one that RAT steps must still respect.

The pass ends at the first conflict at the root, with the empty clause as a derived event.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .basics import Code, Fallible, Number, Ref, Struct, spell_clause
    from .clauses import CORE, DELETED, STATE, ClauseStore
    from .propagation import Propagator
    from .redundancy import Redundancy
    from .tables import Alphabet

    Event = Struct

# Kinds of event, and what their `detail` and `number` hold.
INPUT = cython.declare(cython.const[cython.uint], 0)  # the number of the clause in the formula
LEMMA = cython.declare(cython.const[cython.uint], 1)  # the pivot; the number of the step
DERIVED = cython.declare(cython.const[cython.uint], 2)  # the clause that root units shortened
DELETION = cython.declare(cython.const[cython.uint], 3)

if cython.compiled:
    Event = cython.struct(kind=cython.uint, clause=Ref, detail=cython.uint, number=cython.uint)


@cython.final
@cython.cclass
class History:
    alphabet: Alphabet
    store: ClauseStore
    propagator: Propagator
    redundancy: Redundancy
    events: vector[Event]
    inputs: Number
    empty_clause: Ref
    absent_deletions: Number

    def __init__(self) -> None:
        self.alphabet = Alphabet()
        self.store = ClauseStore()
        self.propagator = Propagator(self.store)
        self.redundancy = Redundancy(self.store, self.propagator)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, kind: cython.uint, number: Number) -> Fallible:
        """Add the alphabet's clause, and propagate at the root."""
        if self.empty_clause or self.alphabet.tautology:
            return 0
        self.propagator.make_room(self.alphabet.codes())
        size: cython.size_t = self.alphabet.clause.size()
        pivot: Code = self.alphabet.clause[0] if size else 0
        clause: Ref = self._record(kind, self.alphabet.clause.data(), size, pivot, number)
        self.propagator.attach(clause, CORE)
        if size > 1:
            self.store.chain(clause)
        codes: cython.p_uint = self.store.codes(clause)
        if not size or self.propagator.values[codes[0]] < 0:
            self.empty_clause = self._record(DERIVED, cython.NULL, 0, clause, 0)
        elif size == 1 or self.propagator.values[codes[1]] < 0:
            self._fix(codes[0], clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def delete(self) -> Fallible:
        """Delete one copy of the alphabet's clause."""
        if self.empty_clause or self.alphabet.tautology or self.alphabet.clause.size() < 2:
            return 0
        clause: Ref = self.store.unchain(self.alphabet)
        if clause:
            self.store.words[clause + STATE] = DELETED
            self.events.push_back(Event(DELETION, clause, 0, 0))
        else:
            self.absent_deletions += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _fix(self, code: Code, reason: Ref) -> Fallible:
        if self.propagator.values[code]:
            return 0
        root: cython.uint = self.propagator.assigned
        self.propagator.assign(code, reason)
        self.propagator.propagate()
        first: cython.uint = root + (self.store.size(reason) == 1)
        at: cython.uint
        for at in range(first, self.propagator.assigned):
            unit: cython.p_uint = self.propagator.trail.data() + at
            cause: Ref = self.propagator.reasons[unit[0] >> 1]
            self.propagator.reasons[unit[0] >> 1] = self._record(DERIVED, unit, 1, cause, 0)
        if self.propagator.conflict:
            self.empty_clause = self._record(DERIVED, cython.NULL, 0, self.propagator.conflict, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _record(
        self,
        kind: cython.uint,
        codes: cython.p_uint,
        size: cython.size_t,
        detail: cython.uint,
        number: Number,
    ) -> Ref:
        clause: Ref = self.store.append(codes, size)
        self.events.push_back(Event(kind, clause, detail, cython.cast(cython.uint, number)))
        self.redundancy.note_core(clause)
        return clause

    @cython.cfunc
    def spell(self, clause: Ref, first: Code) -> str:
        """The clause as DIMACS, for a message."""
        codes = [self.store.codes(clause)[at] for at in range(self.store.size(clause))]
        words = [str(self.alphabet.literal(code)) for code in codes if code == first]
        words += [str(self.alphabet.literal(code)) for code in codes if code != first]
        return spell_clause(words)
