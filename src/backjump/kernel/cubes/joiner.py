"""Copies one solver's proof into a proof that others share, so that it deletes only its own.

A solver deletes clauses of the formula that the next solver still needs, so a deletion passes only
if it matches a lemma of the same stream. Lemmas that are left at the stream's end are deleted
then. A lemma is known by a hash that ignores the order of its literals. A collision could make
the checker reject the proof, but never accept a false one.
"""

import cython
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.unordered_map import unordered_map
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import ProofSink
    from ..core.control import Control
    from ..core.literals import Done
    from ..core.random import mix_bits
    from ..formats.drat_writer import DratWriter


@cython.final
@cython.cclass
class ProofJoiner:
    control: Control
    writer: DratWriter
    step: vector[cython.int]
    slot_of: unordered_map[cython.ulonglong, cython.size_t]  # by hash
    lemmas: vector[vector[cython.int]]  # by slot
    copies: vector[cython.size_t]  # by slot: how often the stream holds the lemma; one is written
    free_slots: vector[cython.size_t]

    def __init__(self, sink: "ProofSink") -> None:
        self.control = Control()
        self.writer = DratWriter(sink, self.control)

    def copy(self, steps: bytes) -> None:
        """Take whole steps of binary DRAT. The empty clause is left to `keep`."""
        data: cython.p_const_uchar = cython.cast(cython.p_const_uchar, steps)
        size: cython.size_t = len(steps)
        position: cython.size_t = 0
        with cython.nogil:
            while position < size:
                deletion: cython.bint = data[position] == ord("d")
                position = self._read_step(data, position + 1, size)
                if deletion:
                    self._delete()
                elif self.step.size() > 1:
                    self._add()
                elif self.step.size() == 1:
                    self._write(False, cython.address(self.step))
        self._flush()

    def keep(self, clause: list[int]) -> None:
        """Add a clause that no stream can delete."""
        self.step.clear()
        for literal in clause:
            self.step.push_back(literal)
        self._write(False, cython.address(self.step))
        self._flush()

    def end_stream(self) -> None:
        for slot in range(self.lemmas.size()):
            if self.copies[slot]:
                self._write(True, cython.address(self.lemmas[slot]))
        self.slot_of.clear()
        self.lemmas.clear()
        self.copies.clear()
        self.free_slots.clear()
        self._flush()

    @cython.cfunc
    def _flush(self) -> cython.void:
        self.writer.flush()
        self.control.finish()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _read_step(
        self, data: cython.p_const_uchar, position: cython.size_t, size: cython.size_t
    ) -> cython.longlong:
        """Returns the position after the step."""
        self.step.clear()
        code: cython.uint = 0
        shift: cython.uint = 0
        while position < size and data[position]:
            code |= cython.cast(cython.uint, data[position] & 127) << (shift & 31)
            shift += 7
            if data[position] < 128:
                name: cython.int = code >> 1
                self.step.push_back(-name if code & 1 else name)
                code = shift = 0
            position += 1
        return position + 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _hash(self) -> cython.ulonglong:
        total: cython.ulonglong = 0
        literal: cython.int
        for literal in self.step:
            total += mix_bits(literal)
        return total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _add(self) -> Done:
        key: cython.ulonglong = self._hash()
        if not self.slot_of.count(key):
            if self.free_slots.empty():
                self.free_slots.push_back(self.lemmas.size())
                self.lemmas.resize(self.lemmas.size() + 1)
                self.copies.push_back(0)
            slot: cython.size_t = self.free_slots.back()
            self.free_slots.pop_back()
            self.slot_of.insert(pair[cython.ulonglong, cython.size_t](key, slot))
            self.lemmas[slot].assign(self.step.begin(), self.step.end())
            self._write(False, cython.address(self.step))
        self.copies[self.slot_of[key]] += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _delete(self) -> Done:
        key: cython.ulonglong = self._hash()
        if self.slot_of.count(key):
            slot: cython.size_t = self.slot_of[key]
            self.copies[slot] -= 1
            if self.copies[slot] == 0:
                self.slot_of.erase(key)
                self.free_slots.push_back(slot)
                self._write(True, cython.address(self.step))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _write(self, deletion: cython.bint, clause: cython.pointer[vector[cython.int]]) -> Done:
        self.writer.begin(deletion, clause.size())
        for index in range(clause.size()):
            self.writer.literal(clause[0][index])
        self.writer.end()
