"""Literals, variables and the other types that every kernel file uses.

A literal is 2 * variable + sign. Its negation differs in the lowest bit, and an array indexed
by literals keeps both signs of a variable on one cache line.
"""

import cython

if cython.compiled:
    Lit = cython.typedef(cython.uint)
    Var = cython.typedef(cython.uint)
    Count = cython.typedef(cython.longlong)
    # What a procedure returns if it can raise, as any allocation can. A `void` one would have
    # to take the GIL after each call to look for an exception.
    Done = cython.typedef(cython.int)
else:
    from typing import Any

    Lit = int
    Var = int
    Count = int
    Done = Any

# No literal, variable or position. A function that may return it must be `exceptval(check=False)`,
# since Cython otherwise takes all ones for a sign of an exception.
INVALID = cython.declare(cython.const[cython.uint], 0xFFFFFFFF)
NEVER = cython.declare(cython.const[Count], 1 << 62)

# Answers, numbered as the exit codes of the SAT Competition.
UNKNOWN = cython.declare(cython.const[cython.int], 0)
SAT = cython.declare(cython.const[cython.int], 10)
UNSAT = cython.declare(cython.const[cython.int], 20)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def negate(lit: Lit) -> Lit:
    return lit ^ 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def variable_of(lit: Lit) -> Var:
    return lit >> 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def is_negative(lit: Lit) -> cython.bint:
    return lit & 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def positive(var: Var) -> Lit:
    return var << 1
