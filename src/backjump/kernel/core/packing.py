"""Packed literals: `bytes` of native 32-bit integers, the form in which modules exchange them."""

import cython
from cython.cimports.libcpp.vector import vector


@cython.cfunc
@cython.exceptval(check=False)
def packed_data(packed: bytes) -> cython.p_int:
    """The integers of `packed`, valid while it lives."""
    return cython.cast(cython.p_int, cython.cast(cython.p_char, packed))


@cython.cfunc
def pack(literals: cython.pointer[vector[cython.int]]) -> bytes:
    if literals.empty():
        return b""
    packed: bytes = cython.cast(cython.p_char, literals.data())[: 4 * literals.size()]
    return packed
