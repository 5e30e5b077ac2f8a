"""Writes DRAT, binary or text, in the user's numbering.

Steps gather in a buffer that goes to the proof's `write` a megabyte at a time, always in whole
steps. A write error stops the engine, and reaches the caller through `Control.finish`.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import ProofSink
    from ..core.control import Control
    from ..core.literals import Done

_PROOF_BUFFER_BYTES = cython.declare(cython.const[cython.size_t], 1 << 20)
_LONGEST_LITERAL_BYTES = cython.declare(cython.const[cython.size_t], 12)


@cython.final
@cython.cclass
class DratWriter:
    """A step is `begin`, its literals, then `end`. Callers test `enabled` first."""

    enabled: cython.bint
    binary: cython.bint
    buffer: vector[cython.uchar]
    used: cython.size_t
    write: object
    control: Control

    def __init__(self, sink: "ProofSink | None", control: Control) -> None:
        self.control = control
        if sink is not None:
            self.enabled = True
            self.binary = sink.binary
            self.write = sink.write

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def begin(self, deletion: cython.bint, size: cython.size_t) -> Done:
        """Start a step of at most `size` literals."""
        needed: cython.size_t = self.used + _LONGEST_LITERAL_BYTES * (size + 1)
        if needed > self.buffer.size():
            self.buffer.resize(2 * needed)
        if self.binary:
            self._put(ord("d") if deletion else ord("a"))
        elif deletion:
            self._put(ord("d"))
            self._put(ord(" "))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def literal(self, named: cython.int) -> cython.void:
        name: cython.uint = -named if named < 0 else named
        if self.binary:
            code: cython.uint = 2 * name + (named < 0)
            while code > 127:
                self._put((code & 127) | 128)
                code >>= 7
            self._put(code)
            return
        if named < 0:
            self._put(ord("-"))
        self._put_decimal(name)
        self._put(ord(" "))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def end(self) -> cython.void:
        if self.binary:
            self._put(0)
        else:
            self._put(ord("0"))
            self._put(ord("\n"))
        if self.used >= _PROOF_BUFFER_BYTES:
            self.flush()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def flush(self) -> cython.void:
        """Hand over what is buffered. Every call into an engine ends with this."""
        if self.used:
            with cython.gil:
                self._write_buffer()
            self.used = 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _write_buffer(self) -> cython.void:
        write = self.write
        try:
            if callable(write):
                write(self.buffer.data()[: self.used])
        except BaseException as error:
            self.control.fail(error)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _put(self, byte: cython.uint) -> cython.void:
        self.buffer[self.used] = cython.cast(cython.uchar, byte)
        self.used += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _put_decimal(self, number: cython.uint) -> cython.void:
        if number > 9:
            self._put_decimal(number // 10)
        self._put(ord("0") + number % 10)
