"""The checker's types, and how it rejects.

A code is a literal over densely numbered variables: 2 * variable, plus 1 if it is negative.
Variables count from 1, so no literal has the code 0.
"""

import cython

if cython.compiled:
    Code = cython.typedef(cython.uint)
    Ref = cython.typedef(cython.uint)  # where a clause starts in its store; never 0
    Number = cython.typedef(cython.longlong)
    Text = cython.typedef(cython.p_const_char)
    Fallible = cython.typedef(cython.int)  # what a procedure returns if it can raise
else:
    from typing import Any

    Code = int
    Ref = int
    Number = int
    Text = bytes
    Fallible = Any

    class Struct:
        """Stands for a C struct of integers."""

        def __init__(self, *fields: int) -> None: ...
        def __getattr__(self, field: str) -> Any: ...
        def __setattr__(self, field: str, value: int) -> None: ...

    def prefetch(address: object) -> None:
        """Declared in `_check.pyx`, like the next two."""

    def word_at(address: object) -> int:
        """Eight bytes, the first in the lowest bits."""
        raise NotImplementedError

    def lowest_bit(word: int) -> int:
        """The index of the lowest bit that is set. There must be one."""
        raise NotImplementedError


LARGEST_NAME = cython.declare(cython.const[Number], 0x7FFFFFFF)
MOST_WORDS = cython.declare(cython.const[cython.size_t], 0xFFFFFFF0)


class Rejection(Exception):
    """The certificate is not valid. The arguments are the step, from 1, and the reason."""


@cython.cfunc
@cython.with_gil
@cython.exceptval(-1, check=False)
def reject(step: Number, reason: Text, detail: Number) -> Fallible:
    """`detail` fills the braces in `reason`, if it has any."""
    raise Rejection(step, cython.cast(bytes, reason).decode().format(detail))


@cython.cfunc
@cython.with_gil
@cython.exceptval(-1, check=False)
def refuse_size() -> Fallible:
    raise MemoryError("the checker holds at most 16 GB of clauses and 2^30 variables")


@cython.cfunc
@cython.exceptval(check=False)
def integers_of(packed: bytes) -> cython.p_int:
    return cython.cast(cython.p_int, cython.cast(cython.p_char, packed))


@cython.cfunc
def spell_clause(words: list[str]) -> str:
    return " ".join([*words[:12], "..." if len(words) > 12 else "0"])
