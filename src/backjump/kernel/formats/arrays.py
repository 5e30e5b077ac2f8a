"""Clauses from integer arrays of any width, byte order and stride, through the buffer protocol."""

import sys

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.cpython.memoryview import PyMemoryView_GET_BUFFER
from cython.cimports.libc.string import memcpy

if not cython.compiled:
    from typing import Any

    from ...errors import InputError, InputTypeError
    from ..core.literals import Done
    from .intake import LARGEST_VARIABLE, checked_literals
    from .store import SIGNAL_CHECK_MASK, ClauseStore

_INTEGERS_PER_STEP = cython.declare(cython.const[cython.Py_ssize_t], 1 << 20)


@cython.final
@cython.cclass
class IntegerArray:
    """A flat array is read as one row."""

    view: object  # keeps `base` alive
    base: cython.p_uchar
    rows: cython.Py_ssize_t
    columns: cython.Py_ssize_t
    row_stride: cython.Py_ssize_t
    stride: cython.Py_ssize_t
    width: cython.int
    is_signed: cython.bint
    big_endian: cython.bint
    native_width: cython.int  # the width of signed integers in the machine's byte order, else 0

    def __init__(self, view: "Any") -> None:
        code, order = view.format[len(view.format) - 1], view.format[:1]
        if code not in "bhilqnBHILQN" or len(view.format) > 2:
            kind = "floats" if code in "efdg" else "booleans" if code == "?" else repr(view.format)
            raise InputTypeError(f"an array of clauses must hold integers, not {kind}")
        if view.ndim not in (1, 2) or view.suboffsets:
            raise InputError(f"an array of clauses has 1 or 2 dimensions, not {view.ndim}")
        self.view = view
        self.base = cython.cast(cython.p_uchar, PyMemoryView_GET_BUFFER(view).buf)
        self.rows, self.row_stride = (view.shape[0], view.strides[0]) if view.ndim == 2 else (1, 0)
        self.columns, self.stride = view.shape[view.ndim - 1], view.strides[view.ndim - 1]
        self.width, self.is_signed = view.itemsize, code.islower()
        self.big_endian = order in ">!" or (order != "<" and sys.byteorder == "big")
        if self.is_signed and self.big_endian == (sys.byteorder == "big"):
            self.native_width = self.width

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def at(self, row: cython.Py_ssize_t, column: cython.Py_ssize_t) -> cython.longlong:
        source: cython.p_uchar = self.base + row * self.row_stride + column * self.stride
        narrow: cython.int = 0
        wide: cython.longlong = 0
        if self.native_width == 4:
            memcpy(cython.address(narrow), source, 4)
            return narrow
        if self.native_width == 8:
            memcpy(cython.address(wide), source, 8)
            return wide
        return self._assemble(source)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _assemble(self, source: cython.p_uchar) -> cython.longlong:
        """Unsigned values of 2**63 and more become 2**63 - 1, which is as far out of range."""
        bits: cython.ulonglong = 0
        byte: cython.int
        for byte in range(self.width):
            bits = bits << 8 | source[byte if self.big_endian else self.width - 1 - byte]
        if not self.is_signed:
            return cython.cast(cython.longlong, min(bits, ~cython.cast(cython.ulonglong, 0) >> 1))
        spare: cython.int = 64 - 8 * self.width
        return cython.cast(cython.longlong, bits << spare) >> spare

    @cython.cfunc
    def refuse(
        self, row: cython.Py_ssize_t, start: cython.Py_ssize_t, end: cython.Py_ssize_t, what: str
    ) -> Done:
        """Raise the error for these entries, which are no clause."""
        entries = []
        column: cython.Py_ssize_t
        for column in range(start, end):
            entries.append(self.at(row, column))
        checked_literals(entries, what, row + start)


@cython.cfunc
def _add_flat_step(
    store: ClauseStore, array: IntegerArray, start: cython.Py_ssize_t
) -> cython.Py_ssize_t:
    """Add the clauses of the next stretch, and return where they end."""
    end: cython.Py_ssize_t = min(start + _INTEGERS_PER_STEP, array.columns)
    while end < array.columns and array.at(0, end - 1) != 0:
        end += 1
    out: cython.p_int = store.room(end - start)
    taken: cython.Py_ssize_t = start
    largest: cython.longlong = 0
    column: cython.Py_ssize_t
    for column in range(start, end):
        literal: cython.longlong = array.at(0, column)
        if not -LARGEST_VARIABLE <= literal <= LARGEST_VARIABLE:
            array.refuse(0, taken, column + 1, "the clause")
        out[column - start] = cython.cast(cython.int, literal)
        largest = max(largest, -literal if literal < 0 else literal)
        if literal == 0:
            store.commit(column + 1 - taken, 1, cython.cast(cython.int, largest))
            taken = column + 1
    return end


@cython.cfunc
@cython.inline
def _add_row(store: ClauseStore, array: IntegerArray, row: cython.Py_ssize_t) -> Done:
    size: cython.Py_ssize_t = array.columns
    while size and array.at(row, size - 1) == 0:
        size -= 1
    if size == 0 and array.columns:
        raise InputError(
            f"the row at index {row} holds only zeros; variables start at 1, "
            "and add_clause([]) adds the empty clause"
        )
    out: cython.p_int = store.room(size + 1)
    largest: cython.longlong = 0
    column: cython.Py_ssize_t
    for column in range(size):
        literal: cython.longlong = array.at(row, column)
        if literal == 0 or not -LARGEST_VARIABLE <= literal <= LARGEST_VARIABLE:
            array.refuse(row, 0, size, "the row")
        out[column] = cython.cast(cython.int, literal)
        largest = max(largest, -literal if literal < 0 else literal)
    out[size] = 0
    store.commit(size + 1, 1, cython.cast(cython.int, largest))


def add_array(store: ClauseStore, view: "Any") -> None:
    """Add a memoryview's clauses: flat and each ended by 0, or one a row and padded with 0."""
    array: IntegerArray = IntegerArray(view)
    position: cython.Py_ssize_t = 0
    if view.ndim == 2:
        for position in range(array.rows):
            _add_row(store, array, position)
            if not position & SIGNAL_CHECK_MASK:
                PyErr_CheckSignals()
        return
    if array.columns and array.at(0, array.columns - 1) != 0:
        raise InputError("each clause of a flat array must end with 0, and the last one does not")
    while position < array.columns:
        position = _add_flat_step(store, array, position)
        PyErr_CheckSignals()
