"""One list of watches for each literal, all in one pool.

During search a clause is in the lists of its first two literals. Each watch carries a blocker,
another literal of the clause: while that is true the clause need not be loaded. A binary clause
is just its two watches, with BINARY for a reference and the other literal as the blocker.
Every watch takes two words, so the scan needs no branch to find the next one.

While the formula is detached (see `collect.py`) the same lists hold all occurrences of a literal,
and the blocker's place holds the clause's signature.

A full list moves to the end of the pool, and the pool itself may move at any push.
"""

import cython
from cython.cimports.libc.stdlib import free, realloc
from cython.cimports.libc.string import memcpy, memmove
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.intrinsics import Struct
    from ..core.literals import INVALID, Done, Lit
    from ..core.sorting import Sorter, item_of, keyed
    from .arena import BINARY, Ref, out_of_memory

if cython.compiled:
    Watch = cython.struct(blocker=Lit, ref=Ref)
    Span = cython.struct(start=cython.uint, size=cython.uint, capacity=cython.uint)
    WatchList = cython.typedef(cython.pointer[Watch])
else:
    Span = Struct
    Watch = Struct

    WatchList = cython.pointer[Watch]


@cython.final
@cython.cclass
class Watches:
    spans: vector[Span]  # by literal
    pool: WatchList
    end: cython.size_t
    capacity: cython.size_t
    abandoned: cython.size_t  # entries of the pool that moved lists left behind

    def __init__(self) -> None:
        self._reserve(1024)

    def __dealloc__(self) -> None:
        free(self.pool)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def of(self, lit: Lit) -> WatchList:
        return self.pool + cython.cast(cython.uint, self.spans[lit].start)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def span(self, lit: Lit) -> cython.pointer[Span]:
        return cython.address(self.spans[lit])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def count(self, lit: Lit) -> cython.uint:
        return cython.cast(cython.uint, self.spans[lit].size)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def push(self, lit: Lit, blocker: Lit, ref: Ref) -> Done:
        span: cython.pointer[Span] = cython.address(self.spans[lit])
        if span.size == span.capacity:
            self.enlarge(lit)
        self.pool[span.start + span.size] = Watch(blocker, ref)
        span.size += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def remove(self, lit: Lit, ref: Ref) -> cython.void:
        watches: WatchList = self.of(lit)
        index: cython.uint = 0
        while watches[index].ref != ref:
            index += 1
        self.remove_at(lit, index)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def remove_binary(self, lit: Lit, other: Lit) -> cython.void:
        watches: WatchList = self.of(lit)
        index: cython.uint = 0
        while watches[index].ref != BINARY or watches[index].blocker != other:
            index += 1
        self.remove_at(lit, index)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def remove_at(self, lit: Lit, index: cython.uint) -> cython.void:
        assert index < self.count(lit)
        watch: WatchList = self.of(lit) + index
        self.spans[lit].size -= 1
        memmove(watch, watch + 1, (self.count(lit) - index) * cython.sizeof(Watch))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def enlarge(self, lit: Lit) -> Done:
        span: cython.pointer[Span] = cython.address(self.spans[lit])
        capacity: cython.size_t = cython.cast(cython.size_t, span.capacity) + span.capacity // 2 + 2
        if self.end + capacity > self.capacity:
            self._reserve(self.end + capacity)
        memcpy(self.pool + self.end, self.pool + span.start, span.size * cython.sizeof(Watch))
        self.abandoned += span.capacity
        span.start = self.end
        span.capacity = capacity
        self.end += capacity

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def clear(self) -> Done:
        """Empty all lists, and give the pool's memory back."""
        for lit in range(self.spans.size()):
            self.spans[lit] = Span(0, 0, 0)
        self.end = self.abandoned = 0
        if self.capacity > 1 << 20:
            self._reserve(1 << 16)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def lay_out(self) -> Done:
        """Place the lists, all empty, side by side with the capacities that the caller set."""
        self.end = 0
        for lit in range(self.spans.size()):
            self.spans[lit].start = self.end
            self.end += self.spans[lit].capacity
        if self.end > self.capacity:
            self._reserve(self.end)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def defragment(self, sorter: Sorter) -> Done:
        """Slide the lists together, if moves have left a third of the pool unused."""
        if 3 * self.abandoned < self.end:
            return 0
        sorter.entries.clear()
        lit: Lit
        for lit in range(self.spans.size()):
            if self.spans[lit].capacity:
                sorter.entries.push_back(keyed(self.spans[lit].start, lit))
        sorter.sort()
        self.end = self.abandoned = 0
        for index in range(sorter.entries.size()):
            span: cython.pointer[Span] = cython.address(self.spans[item_of(sorter.entries[index])])
            memmove(self.pool + self.end, self.pool + span.start, span.size * cython.sizeof(Watch))
            span.start = self.end
            span.capacity = min(span.capacity, 2 * span.size + 2)
            self.end += span.capacity

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _reserve(self, entries: cython.size_t) -> Done:
        capacity: cython.size_t = min(entries + entries // 2, INVALID)
        if entries > capacity:
            out_of_memory()
        block: cython.p_void = realloc(self.pool, capacity * cython.sizeof(Watch))
        if block == cython.NULL:
            out_of_memory()
        self.pool = cython.cast(WatchList, block)
        self.capacity = capacity
