"""Literals from Python objects: a quick way for plain integers, and a careful one for the rest."""

from operator import index as as_integer

import cython
from cython.cimports.cpython.long import PyLong_AsLongLongAndOverflow, PyLong_CheckExact
from cython.cimports.cpython.sequence import PySequence_Fast_ITEMS

if not cython.compiled:
    from typing import Any

    from ...errors import InputError, InputTypeError

LARGEST_VARIABLE = cython.declare(cython.const[cython.int], (1 << 28) - 1)
_SHOWN_LITERALS = cython.declare(cython.const[cython.int], 8)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def copy_plain_literals(sequence: object, size: cython.Py_ssize_t, out: cython.p_int) -> cython.int:
    """Copy a list or tuple, and return its largest variable; -1 unless all are valid `int`s.

    No Python code runs in here, so nothing can change `sequence` or move `out`.
    """
    items = PySequence_Fast_ITEMS(sequence)
    largest: cython.longlong = 0
    overflow: cython.int = 0
    position: cython.Py_ssize_t
    for position in range(size):
        if not PyLong_CheckExact(cython.cast(object, items[position])):
            return -1
        literal: cython.longlong = PyLong_AsLongLongAndOverflow(
            cython.cast(object, items[position]), cython.address(overflow)
        )
        if overflow or literal == 0 or not -LARGEST_VARIABLE <= literal <= LARGEST_VARIABLE:
            return -1
        largest = max(largest, -literal if literal < 0 else literal)
        out[position] = cython.cast(cython.int, literal)
    return cython.cast(cython.int, largest)


def checked_literals(literals: "Any", what: str, position: object = None) -> list[int]:
    """Any iterable of literals as plain integers. An error names `what` and its `position`."""
    try:
        iterator = None if isinstance(literals, (str, bytes, bytearray)) else iter(literals)
    except TypeError:
        iterator = None
    if iterator is None:
        raise InputTypeError(
            f"{_place(what, position)} must be an iterable of integers such as [1, -2], "
            f"not {_brief(literals)}"
        )
    items = list(iterator)
    checked = []
    for item in items:
        try:
            checked.append(_checked_literal(item))
        except (InputError, InputTypeError) as error:
            shown = ", ".join([_brief(each) for each in items[:_SHOWN_LITERALS]])
            more = ", ..." if len(items) > _SHOWN_LITERALS else ""
            raise type(error)(f"{_place(what, position)} [{shown}{more}]: {error}") from None
    return checked


@cython.cfunc
def _checked_literal(item: "Any") -> "Any":
    try:
        literal = None if isinstance(item, bool) else as_integer(item)
    except TypeError:
        literal = None
    if literal is None:
        raise InputTypeError(f"a literal is an integer, not {type(item).__name__} {_brief(item)}")
    if literal == 0:
        raise InputError("0 is not a literal; variables start at 1")
    if not -LARGEST_VARIABLE <= literal <= LARGEST_VARIABLE:
        raise InputError(
            f"variable {_brief(abs(literal))} is above the limit of {LARGEST_VARIABLE} (2**28 - 1)"
        )
    return literal + 0  # sheds a subclass of int


@cython.cfunc
def _place(what: str, position: object) -> str:
    return what if position is None else f"{what} at index {position}"


@cython.cfunc
def _brief(item: "Any") -> str:
    if isinstance(item, int) and item.bit_length() > 128:
        return f"<{item.bit_length()} bits>"
    text = repr(item)
    return text if len(text) <= 40 else text[:37] + "..."
