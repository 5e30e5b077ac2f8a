"""From the trail to a model of the user's formula."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import INVALID, Done, Var, positive
    from .state import FIXED_TRUE, PRIVATE, Search


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def extract_model(s: Search, true_names: cython.pointer[vector[cython.int]]) -> Done:
    """Every inner variable must be assigned."""
    count: cython.size_t = s.inner.size()
    s.model.resize(2 * count)
    model: cython.pointer[cython.schar] = s.model.data()
    values: cython.pointer[cython.schar] = s.values.data()
    inner: cython.pointer[Var] = s.inner.data()
    flags: cython.pointer[cython.uchar] = s.outer_flags.data()
    for outer in range(count):
        value: cython.schar = 1 if flags[outer] & FIXED_TRUE else -1
        if inner[outer] != INVALID:
            value = values[positive(inner[outer])]
        model[2 * outer], model[2 * outer + 1] = value, -value
    s.stack.extend(model)
    true_names.resize(count + 1)
    target: cython.pointer[cython.int] = true_names.data()
    names: cython.pointer[cython.int] = s.numbering.names.data()
    size: cython.size_t = 0
    for outer in range(count):
        target[size] = names[outer]
        size += (model[2 * outer] > 0) & (flags[outer] & PRIVATE == 0)
    true_names.resize(size)
