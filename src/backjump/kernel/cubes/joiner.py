"""Copies solvers' proofs into one that they share, so that none disturbs another's steps.

A solver deletes clauses that another still needs, so lemmas are counted: one is written when it
first comes and deleted when its last copy goes, and the formula's clauses are never deleted. A
lemma is known by a hash that ignores the order of its literals. A collision could make the checker
reject the proof, but never accept a false one.

Streams may follow one another or interleave. Each numbers its new variables from the formula's
last, so they are renamed in the order in which they appear.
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
    copies: vector[cython.size_t]  # by slot: how often the streams hold the lemma
    free_slots: vector[cython.size_t]
    last_original: cython.int
    last_name: cython.int
    new_names: vector[vector[cython.int]]  # by stream and new variable; 0 until it appears

    def __init__(self, sink: "ProofSink", last_variable: int | None = None) -> None:
        """Without a `last_variable`, the streams must define no variables."""
        self.last_original = self.last_name = 2**31 - 1 if last_variable is None else last_variable
        self.control = Control()
        self.writer = DratWriter(sink, self.control)

    def copy(self, steps: bytes, stream: cython.size_t = 0) -> bool:
        """Take whole steps of binary DRAT. True if it stopped at the empty clause, unwritten."""
        data: cython.p_const_uchar = cython.cast(cython.p_const_uchar, steps)
        size: cython.size_t = len(steps)
        position: cython.size_t = 0
        refuted: cython.bint = False
        self.new_names.resize(max(self.new_names.size(), stream + 1))
        with cython.nogil:
            while position < size and not refuted:
                deletion: cython.bint = data[position] == ord("d")
                position = self._read_step(data, position + 1, size)
                self._rename(cython.address(self.new_names[stream]))
                if deletion:
                    self._delete()
                elif self.step.size() > 1:
                    self._add()
                elif self.step.size() == 1:
                    self._write(False, cython.address(self.step))
                else:
                    refuted = True
        self._flush()
        return bool(refuted)

    def keep(self, clause: list[int]) -> None:
        """Add a clause that no stream can delete."""
        self.step.clear()
        for literal in clause:
            self.step.push_back(literal)
        self._write(False, cython.address(self.step))
        self._flush()

    def end_stream(self) -> None:
        """Delete the lemmas that are left."""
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
    @cython.exceptval(-1, check=False)
    def _rename(self, names: cython.pointer[vector[cython.int]]) -> Done:
        for index in range(self.step.size()):
            literal: cython.int = self.step[index]
            name: cython.int = -literal if literal < 0 else literal
            if name <= self.last_original:
                continue
            slot: cython.size_t = name - self.last_original
            if slot >= names.size():
                names.resize(slot + 1)
            if not names[0][slot]:
                self.last_name += 1
                names[0][slot] = self.last_name
            self.step[index] = -names[0][slot] if literal < 0 else names[0][slot]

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
