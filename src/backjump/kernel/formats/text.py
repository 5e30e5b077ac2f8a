"""Packed literals as text: the clause lines of DIMACS, and the `v` lines of an answer."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.packing import packed_data

_VALUE_LINE_WIDTH = cython.declare(cython.const[cython.int], 78)
_LONGEST_NUMBER = cython.declare(cython.const[cython.int], 11)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _put_number(out: cython.p_char, number: cython.int) -> cython.p_char:
    """Write `number` in decimal, and return where it ends."""
    rest: cython.uint = -number if number < 0 else number
    out[0] = ord("-")
    out += number < 0
    length: cython.int = 1
    power: cython.ulonglong = 10
    while power <= rest:
        length += 1
        power *= 10
    place: cython.int
    for place in range(length - 1, -1, -1):
        out[place] = ord("0") + rest % 10
        rest //= 10
    return out + length


def clause_lines(clauses: bytes) -> bytes:
    data: cython.p_int = packed_data(clauses)
    text = vector[cython.char]()
    text.resize((_LONGEST_NUMBER + 1) * (len(clauses) // 4) + 1)
    out: cython.p_char = text.data()
    position: cython.Py_ssize_t
    for position in range(len(clauses) // 4):
        out = _put_number(out, data[position])
        out[0] = ord(" ") if data[position] else ord("\n")
        out += 1
    lines: bytes = text.data()[: out - text.data()]
    return lines


def value_lines(literals: bytes) -> bytes:
    """Whole `v` lines. The caller puts a 0 after the last literal of a model."""
    data: cython.p_int = packed_data(literals)
    count: cython.Py_ssize_t = len(literals) // 4
    text = vector[cython.char]()
    text.resize((_LONGEST_NUMBER + 3) * count + 1)
    out: cython.p_char = text.data()
    position: cython.Py_ssize_t = 0
    while position < count:
        full: cython.p_char = out + (_VALUE_LINE_WIDTH - _LONGEST_NUMBER)
        out[0] = ord("v")
        out += 1
        while position < count and out <= full:
            out[0] = ord(" ")
            out = _put_number(out + 1, data[position])
            position += 1
        out[0] = ord("\n")
        out += 1
    lines: bytes = text.data()[: out - text.data()]
    return lines
