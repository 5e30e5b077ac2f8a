"""Keeps the hints that the backward check finds, and writes them out as a trimmed LRAT proof.

It holds only core lemmas, numbered without gaps. The input clauses that it does not need are
deleted first, and every other clause right after its last use.
"""

import cython
from cython.cimports.libcpp.algorithm import reverse
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .basics import Code, Fallible, Number, Ref
    from .clauses import CORE, LINK, STATE, ClauseStore
    from .history import INPUT, Event, History
    from .redundancy import GROUP

_PIECE_BYTES = cython.declare(cython.const[cython.size_t], 1 << 20)


@cython.final
@cython.cclass
class Trimmer:
    history: History
    store: ClauseStore
    enabled: cython.bint
    # A stack. From the top, each lemma has: its clause, its pivot, the number of its hints, these,
    # the number of clauses that it uses last, and those.
    tape: vector[cython.uint]
    latest: Number  # the latest id written
    binary: cython.bint
    output: vector[cython.uchar]

    def __init__(self, history: History, enabled: bool) -> None:
        self.history = history
        self.store = history.store
        self.enabled = enabled

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def record(self, lemma: Ref, pivot: Code) -> Fallible:
        if self.enabled:
            self._push_all(cython.address(self.history.redundancy.promoted))
            self._push_all(cython.address(self.history.redundancy.hints))
            self.tape.push_back(pivot)
            self.tape.push_back(lemma)

    def next_piece(self, binary: bool) -> bytes:
        """After the check: more of the proof, or nothing at its end."""
        self.binary = binary
        self.output.clear()
        with cython.nogil:
            if not self.latest:
                self._number_inputs()
            while not self.tape.empty() and self.output.size() < _PIECE_BYTES:
                self._write_lemma()
                self._write_last_uses()
        piece: bytes = self.output.data()[: self.output.size()] if self.output.size() else b""
        return piece

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _push_all(self, clauses: cython.pointer[vector[Ref]]) -> Fallible:
        self.tape.insert(self.tape.end(), clauses.begin(), clauses.end())
        self.tape.push_back(cython.cast(cython.uint, clauses.size()))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _pop(self) -> cython.uint:
        top: cython.uint = self.tape.back()
        self.tape.pop_back()
        return top

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _number_inputs(self) -> Fallible:
        self.latest = self.history.inputs
        needed = vector[cython.uchar]()
        needed.resize(self.latest + 1, False)
        count: Number = 0
        for at in range(self.history.events.size()):
            event: Event = self.history.events[at]
            if event.kind == INPUT and self.store.words[event.clause + STATE] == CORE:
                self.store.words[event.clause + LINK] = event.number
                needed[event.number] = True
                count += 1
        if count < self.latest:
            self._begin_deletion()
            number: Number
            for number in range(1, self.latest + 1):
                if not needed[number]:
                    self._write(number)
            self._end_step()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _write_lemma(self) -> Fallible:
        lemma: Ref = self._pop()
        pivot: Code = self._pop()
        self.latest += 1
        self.store.words[lemma + LINK] = cython.cast(cython.uint, self.latest)
        if self.binary:
            self.output.push_back(ord("a"))
        self._write(self.latest)
        if pivot:
            self._write(self.history.alphabet.literal(pivot))
        for at in range(self.store.size(lemma)):
            if self.store.codes(lemma)[at] != pivot:
                self._write(self.history.alphabet.literal(self.store.codes(lemma)[at]))
        self._write(0)
        sign: Number = 1
        for _ in range(self._pop()):
            hint: Ref = self._pop()
            if hint != GROUP:
                self._write(sign * self.store.words[hint + LINK])
            sign = -1 if hint == GROUP else 1
        self._end_step()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _write_last_uses(self) -> Fallible:
        count: cython.uint = self._pop()
        if count == self.tape.size():  # the proof ends with the empty clause
            self.tape.clear()
        elif count:
            self._begin_deletion()
            for _ in range(count):
                self._write(self.store.words[self._pop() + LINK])
            self._end_step()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _begin_deletion(self) -> Fallible:
        if not self.binary:
            self._write(self.latest)
        self.output.push_back(ord("d"))
        if not self.binary:
            self.output.push_back(ord(" "))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _end_step(self) -> Fallible:
        self._write(0)
        if not self.binary:
            self.output[self.output.size() - 1] = ord("\n")

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _write(self, number: Number) -> Fallible:
        size: cython.ulonglong = -number if number < 0 else number
        if self.binary:
            size = 2 * size + (number < 0)
            while size >> 7:
                self.output.push_back(cython.cast(cython.uchar, size | 128))
                size >>= 7
            self.output.push_back(cython.cast(cython.uchar, size))
            return 0
        if number < 0:
            self.output.push_back(ord("-"))
        first: cython.size_t = self.output.size()
        while size or self.output.size() == first:
            self.output.push_back(cython.cast(cython.uchar, ord("0") + size % 10))
            size //= 10
        reverse(self.output.begin() + first, self.output.end())
        self.output.push_back(ord(" "))
