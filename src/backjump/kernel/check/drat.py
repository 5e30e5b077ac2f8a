"""Checks DRAT: reads it forward, then checks backward only the lemmas that the refutation needs.

For a solver that goes on after an answer there is also a forward mode, which checks each lemma as
it arrives and takes more input clauses at any time. A RAT step may cost the models in which its
pivot is false, so no later input clause or assumption may hold the pivot's negation.

Follows Wetzler, Heule and Hunt, "DRAT-trim: Efficient Checking and Trimming Using Expressive
Clausal Proofs", SAT 2014.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .basics import Code, Fallible, Number, Ref, Rejection, integers_of, reject
    from .clauses import CORE, DELETED, SPARE, STATE, ClauseStore
    from .history import DELETION, DERIVED, INPUT, LEMMA, Event, History
    from .propagation import Propagator
    from .redundancy import Redundancy
    from .steps import StepReader
    from .tables import Alphabet
    from .trimming import Trimmer

_WORK_IN_A_TURN = cython.declare(cython.const[Number], 2_000_000)


@cython.final
@cython.cclass
class DratChecker:
    """Call `add_clauses`, `feed`, `end_proof`, then `check_some` until it returns 1.

    Any of them may raise `Rejection`, which is final.
    """

    history: History
    alphabet: Alphabet
    store: ClauseStore
    propagator: Propagator
    redundancy: Redundancy
    reader: StepReader
    trimmer = cython.declare(Trimmer, visibility="readonly")
    forward: cython.bint
    concluded: cython.bint  # the proof has stated the empty clause, or the formula needs none
    pivots: vector[cython.uchar]  # forward mode, by code: whether a RAT step had this pivot
    unchecked: cython.size_t  # events
    core: vector[cython.uint]  # the numbers of input clauses, last first
    lemmas: Number
    checked_lemmas: Number
    rat_lemmas: Number

    def __init__(self, binary: bool, forward: bool = False, trim: bool = False) -> None:
        self.history = History()
        self.alphabet = self.history.alphabet
        self.store = self.history.store
        self.propagator = self.history.propagator
        self.redundancy = self.history.redundancy
        self.reader = StepReader(self.alphabet, binary, False)
        self.trimmer = Trimmer(self.history, trim)
        self.forward = forward

    def add_clauses(self, packed: bytes) -> None:
        literals: cython.p_int = integers_of(packed)
        end: Number = len(packed) // 4
        at: Number = 0
        with cython.nogil:
            while at < end:
                at = self.alphabet.take_packed(literals, at, end)
                self._guard_pivots(1)
                self.history.inputs += 1
                self.history.add(INPUT, self.history.inputs)
        self.concluded = self.history.empty_clause != 0

    def feed(self, piece: bytes) -> None:
        self.reader.supply(piece)
        with cython.nogil:
            while self.reader.advance():
                if self.reader.deletion:
                    self.history.delete()
                else:
                    self.add_lemma(self.reader.number)

    def implies(self, packed: bytes) -> bool:
        """Forward mode: whether the input implies the clause, by propagation over the proof."""
        self.reader.expect_end(True)
        self.alphabet.take_packed(integers_of(packed), 0, len(packed) // 4)
        self._guard_pivots(0)
        return bool(self._holds_now(0))

    def end_proof(self) -> None:
        if not self.reader.binary:
            self.feed(b"\n")
        self.reader.expect_end(self.concluded)
        with cython.nogil:
            self._turn_back()

    def check_some(self) -> float:
        """Check for some milliseconds, and return the share that is done."""
        limit: Number = self.propagator.work + _WORK_IN_A_TURN
        with cython.nogil:
            while self.unchecked and self.propagator.work < limit:
                self.unchecked -= 1
                self.propagator.work += 10
                self._take_back(self.history.events[self.unchecked])
        return 1 - self.unchecked / cython.cast(cython.double, self.history.events.size())

    def core_numbers(self) -> list[int]:
        """The input clauses that the proof needs, counted from 1."""
        return sorted(self.core)

    def statistics(self) -> dict[str, int]:
        return {
            "steps": self.reader.number,
            "lemmas": self.lemmas,
            "checked_lemmas": self.checked_lemmas,
            "rat_lemmas": self.rat_lemmas,
            "core_clauses": self.core.size(),
            "absent_deletions": self.history.absent_deletions,
        }

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_lemma(self, step: Number) -> Fallible:
        """Add the alphabet's clause."""
        self.lemmas += 1
        if self.alphabet.clause.empty():
            self.concluded = True
            if not self.history.empty_clause:
                reject(step, b"the empty clause does not follow by propagation", 0)
        elif self.forward:
            self._check_on_arrival(step)
        self.history.add(LEMMA, step)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _check_on_arrival(self, step: Number) -> Fallible:
        pivot: Code = self.alphabet.clause[0]
        self.redundancy.used_rat = False
        if not self._holds_now(pivot):
            reject(step, b"the lemma is not RUP, and not RAT on its first literal", 0)
        self.checked_lemmas += 1
        if self.redundancy.used_rat:
            self.rat_lemmas += 1
            self.pivots.resize(self.alphabet.codes(), False)
            self.pivots[pivot] = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _holds_now(self, pivot: Code) -> cython.bint:
        if self.history.empty_clause or self.alphabet.tautology:
            return True
        self.propagator.make_room(self.alphabet.codes())
        size: cython.uint = cython.cast(cython.uint, self.alphabet.clause.size())
        return self.redundancy.holds(self.alphabet.clause.data(), size, pivot)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _guard_pivots(self, flip: Code) -> Fallible:
        if self.pivots.empty():
            return 0
        for at in range(self.alphabet.clause.size()):
            code: Code = self.alphabet.clause[at] ^ flip
            if code < self.pivots.size() and self.pivots[code]:
                pivot: Number = self.alphabet.literal(code)
                reject(0, b"a RAT step on {} came before input that holds its negation", pivot)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _turn_back(self) -> Fallible:
        """Make every live clause spare, and the empty clause core."""
        self.propagator.watches.clear()
        self.propagator.watches.resize(2 * self.propagator.values.size())
        self.propagator.undo(self.propagator.assigned)
        self.propagator.backward = True
        self.redundancy.turn_back()
        clause: Ref = 1
        while clause < self.history.empty_clause:
            if self.store.words[clause + STATE] != DELETED:
                self.propagator.attach(clause, SPARE)
            clause = self.store.after(clause)
        self.unchecked = self.history.events.size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _take_back(self, event: Event) -> Fallible:
        """Go to the state before `event`, and check it there if the refutation needs it."""
        if event.kind == DELETION:
            return self.propagator.attach(event.clause, SPARE)
        self.propagator.horizon = event.clause
        codes: cython.p_uint = self.store.codes(event.clause)
        size: cython.uint = self.store.size(event.clause)
        if size == 1 and self.propagator.reasons[codes[0] >> 1] == event.clause:
            self.propagator.undo(self.propagator.assigned - 1)
            self.redundancy.release(codes[0])
        if self.store.words[event.clause + STATE] != CORE:
            return 0
        if event.kind == INPUT:
            self.core.push_back(event.number)
            return 0
        if event.kind == DERIVED:
            self.redundancy.justify(event.clause, event.detail)
        elif self.redundancy.holds(codes, size, event.detail):
            self.checked_lemmas += 1
            self.rat_lemmas += self.redundancy.used_rat
        else:
            self._reject_lemma(event)
        self.trimmer.record(event.clause, event.detail if event.kind == LEMMA else 0)

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(-1, check=False)
    def _reject_lemma(self, event: Event) -> Fallible:
        lemma = self.history.spell(event.clause, event.detail)
        reason = f"the lemma '{lemma}' is not RUP, and not RAT on its first literal"
        if self.redundancy.culprit:
            partner = self.history.spell(self.redundancy.culprit, event.detail ^ 1)
            reason += f": its resolvent with '{partner}' is not RUP"
        raise Rejection(event.number, reason)
