"""The clause arena: one block of words, in which a clause is named by its offset.

A clause is a header of three words followed by its literals. Words freed by shortening a clause
are zero, which no header starts with, so the arena can be walked. Any allocation may move the
block: hold a `Ref`, not a pointer, across one.
"""

import cython
from cython.cimports.libc.stdlib import free, realloc

if not cython.compiled:
    from ..core.intrinsics import Struct
    from ..core.literals import Done, Lit


if cython.compiled:
    Ref = cython.typedef(cython.uint)
    # `searched` is where the last search for a new watch ended. `used` counts down the reductions
    # since the clause last took part in a conflict.
    Header = cython.struct(
        size=cython.uint,
        searched=cython.uint,
        glue=cython.ushort,
        used=cython.uchar,
        flags=cython.uchar,
    )
    Clause = cython.typedef(cython.pointer[Header])
    Lits = cython.typedef(cython.pointer[Lit])
else:
    Header = Struct

    Ref = int
    Clause = cython.pointer[Header]
    Lits = cython.pointer[Lit]

GARBAGE = cython.declare(cython.const[cython.uchar], 1)
REDUNDANT = cython.declare(cython.const[cython.uchar], 2)  # learned: it may be dropped
REASON = cython.declare(cython.const[cython.uchar], 4)  # only during garbage collection
VIVIFIED = cython.declare(cython.const[cython.uchar], 8)  # tried in the current pass over its tier
SCRATCH = cython.declare(
    cython.const[cython.uchar], 32
)  # a technique's own mark, clear between techniques

HEADER_WORDS = cython.declare(cython.const[cython.uint], 3)
MAX_GLUE = cython.declare(cython.const[cython.uint], 0xFFFF)
MAX_USED = cython.declare(cython.const[cython.uint], 31)
# Binary clauses exist only as watches. One that is in conflict is copied to this slot.
BINARY_CONFLICT = cython.declare(cython.const[Ref], 0)
FIRST_CLAUSE = cython.declare(cython.const[Ref], 5)
# The top bit of a reference tags binary clauses, which leaves 2^31 words.
BINARY = cython.declare(cython.const[cython.uint], 0x80000000)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def out_of_memory() -> Done:
    with cython.gil:
        raise MemoryError("the solver ran out of memory")


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def literals_of(clause: Clause) -> Lits:
    return cython.cast(Lits, clause + 1)


@cython.final
@cython.cclass
class Arena:
    words: cython.pointer[cython.uint]
    end: Ref
    capacity: cython.size_t

    def __init__(self) -> None:
        self._reserve(1024)
        self.end = FIRST_CLAUSE
        self.at(BINARY_CONFLICT)[0] = Header(2, 2, 0, 0, 0)

    def __dealloc__(self) -> None:
        free(self.words)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def at(self, ref: Ref) -> Clause:
        assert ref < self.end
        return cython.cast(Clause, self.words + ref)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def after(self, ref: Ref) -> Ref:
        """The next clause, or `end`."""
        ref += HEADER_WORDS + self.words[ref]
        while ref < self.end and not self.words[ref]:
            ref += 1
        return ref

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def append(self, lits: Lits, size: cython.uint, flags: cython.uchar, glue: cython.uint) -> Ref:
        """Store a clause. `lits` must not point into the arena."""
        ref: Ref = self.extend(HEADER_WORDS + size)
        clause: Clause = self.at(ref)
        clause[0] = Header(size, 2, min(glue, MAX_GLUE), MAX_USED, flags)
        target: Lits = literals_of(clause)
        for index in range(size):
            target[index] = lits[index]
        return ref

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def extend(self, words: cython.size_t) -> Ref:
        start: Ref = self.end
        if start + words > self.capacity:
            self._reserve(start + words)
        self.end += cython.cast(cython.uint, words)
        return start

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def truncate(self, clause: Clause, size: cython.uint) -> cython.void:
        for index in range(size, clause.size):
            literals_of(clause)[index] = 0
        clause.size = size
        clause.searched = 2
        clause.glue = min(clause.glue, size - 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def release_slack(self) -> Done:
        if self.capacity > 2 * cython.cast(cython.size_t, self.end) + (1 << 18):
            self._reserve(self.end)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _reserve(self, words: cython.size_t) -> Done:
        capacity: cython.size_t = min(words + words // 2, BINARY)
        if words > capacity:
            out_of_memory()
        block: cython.p_void = realloc(self.words, capacity * cython.sizeof(cython.uint))
        if block == cython.NULL:
            out_of_memory()
        self.words = cython.cast(cython.pointer[cython.uint], block)
        self.capacity = capacity
