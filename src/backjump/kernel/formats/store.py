"""The input clauses, exactly as given: 32-bit literals in one block, each clause ended by 0.

A store only grows, so copies share one block and each sees its own prefix of it. The store that
reaches the block's end may append in place; any other moves to a block of its own first.
Everything here holds the GIL, and no pointer into a block outlives a call of Python code.
"""

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdlib import free, realloc
from cython.cimports.libc.string import memcpy
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from collections.abc import Iterable
    from typing import Any

    from typing_extensions import Self

    from ...errors import UsageError
    from ..core.literals import Done
    from ..core.packing import pack, packed_data
    from .intake import LARGEST_VARIABLE, checked_literals, copy_plain_literals

SIGNAL_CHECK_MASK = cython.declare(cython.const[cython.Py_ssize_t], (1 << 14) - 1)


@cython.final
@cython.cclass
class Block:
    """Grows by `realloc`, which moves large blocks without copying them."""

    data: cython.p_int
    used: cython.Py_ssize_t
    capacity: cython.Py_ssize_t

    def __dealloc__(self) -> None:
        free(self.data)

    @cython.cfunc
    def grow(self, needed: cython.Py_ssize_t) -> Done:
        capacity: cython.Py_ssize_t = needed + needed // 2 + 64
        data: cython.p_void = realloc(self.data, 4 * capacity)
        if data == cython.NULL:
            raise MemoryError("no memory for more clauses")
        self.data, self.capacity = cython.cast(cython.p_int, data), capacity


@cython.final
@cython.cclass
class ClauseStore:
    """`with store:` marks a call that is under way; until it ends, the store refuses changes."""

    block: Block
    starts: vector[cython.Py_ssize_t]  # of the first clauses; filled on demand
    size = cython.declare(cython.Py_ssize_t, visibility="readonly")
    num_clauses = cython.declare(cython.Py_ssize_t, visibility="readonly")
    num_vars = cython.declare(cython.int, visibility="public")  # auxiliary ones don't count
    busy = cython.declare(cython.bint, visibility="readonly")
    closed = cython.declare(cython.bint, visibility="public")

    def __init__(self) -> None:
        self.block = Block()

    def __enter__(self) -> None:
        self.require_idle()
        self.busy = True

    def __exit__(self, kind: object, error: object, trace: object) -> None:
        self.busy = False

    @cython.ccall
    def require_idle(self) -> Done:
        if self.closed:
            raise UsageError("this solver is closed; make a new one")
        if self.busy:
            raise UsageError(
                "this solver is in the middle of another call, and only interrupt() works "
                "meanwhile; give each thread its own solver, for example by copy()"
            )

    def release(self) -> None:
        """Let go of the clauses of a closed store."""
        self.block, self.size = Block(), 0

    def copy(self) -> "Self":
        twin = type(self)()
        twin.extend(self)
        return twin

    def extend(self, other: "Self") -> None:
        self.require_idle()
        source: ClauseStore = other
        if self.size == 0:
            self.block, self.size, self.num_clauses = source.block, source.size, source.num_clauses
        elif source.size:
            out: cython.p_int = self.room(source.size)
            memcpy(out, source.block.data, 4 * source.size)
            self.commit(source.size, source.num_clauses, 0)
        self.num_vars = max(self.num_vars, source.num_vars)

    @cython.cfunc
    @cython.inline
    def room(self, count: cython.Py_ssize_t) -> cython.p_int:
        """Where to write up to `count` integers, which `commit` then makes part of the store."""
        if self.busy or self.closed:
            self.require_idle()
        if self.block.used != self.size:
            self._leave_shared_block()
        if self.size + count >= self.block.capacity:
            self.block.grow(self.size + count)
        return self.block.data + self.size

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def commit(
        self, count: cython.Py_ssize_t, clauses: cython.Py_ssize_t, largest: cython.int
    ) -> cython.void:
        self.size += count
        self.block.used = self.size
        self.num_clauses += clauses
        self.num_vars = max(self.num_vars, largest)

    @cython.cfunc
    def _leave_shared_block(self) -> Done:
        own: Block = Block()
        own.grow(self.size)
        if self.size:
            memcpy(own.data, self.block.data, 4 * self.size)
        own.used = self.size
        self.block = own

    @cython.cfunc
    @cython.inline
    def _add_plain(self, clause: "Any") -> cython.bint:
        if type(clause) is not list and type(clause) is not tuple:
            return False
        size: cython.Py_ssize_t = len(clause)
        out: cython.p_int = self.room(size + 1)
        largest: cython.int = copy_plain_literals(clause, size, out)
        if largest < 0:
            return False
        out[size] = 0
        self.commit(size + 1, 1, largest)
        return True

    def add_clause(self, clause: "Iterable[Any]") -> None:
        if not self._add_plain(clause):
            self._add_plain(checked_literals(clause, "the clause"))

    def add_clauses(self, clauses: "Iterable[Iterable[Any]]") -> None:
        position: cython.Py_ssize_t = 0
        for clause in clauses:
            if not self._add_plain(clause):
                self._add_plain(checked_literals(clause, "the clause", position))
            position += 1
            if not position & SIGNAL_CHECK_MASK:
                PyErr_CheckSignals()

    def add_packed(self, clauses: bytes) -> None:
        """Take whole clauses that are known to be valid. They may hold auxiliary variables."""
        count: cython.Py_ssize_t = len(clauses) // 4
        source: cython.p_int = packed_data(clauses)
        out: cython.p_int = self.room(count)
        ends: cython.Py_ssize_t = 0
        largest: cython.int = 0
        position: cython.Py_ssize_t
        if count and source[count - 1] != 0:
            raise UsageError("packed clauses must end with 0")
        for position in range(count):
            literal: cython.int = source[position]
            variable: cython.int = -literal if literal < 0 else literal
            out[position] = literal
            ends += literal == 0
            largest = max(largest, variable if variable <= LARGEST_VARIABLE else 0)
        self.commit(count, ends, largest)

    def declare(self, literals: "Any", what: str) -> bytes:
        """Check and pack literals that are no clause, and count their variables as known."""
        self.require_idle()
        if literals is None:
            return b""
        packed = vector[cython.int]()
        largest: cython.int = -1
        if type(literals) is list or type(literals) is tuple:
            packed.resize(len(literals))
            largest = copy_plain_literals(literals, packed.size(), packed.data())
        if largest < 0:
            return self.declare(checked_literals(literals, what), what)
        self.num_vars = max(self.num_vars, largest)
        return pack(cython.address(packed))

    def drop_empty_clauses(self, count: cython.Py_ssize_t) -> bool:
        """Remove the last `count` clauses if all are empty. Only for a store without copies."""
        position: cython.Py_ssize_t
        if count > self.num_clauses:
            return False
        for position in range(max(self.size - count - 1, 0), self.size):
            if self.block.data[position] != 0:
                return False
        self.commit(-count, -count, 0)
        return True

    def piece(
        self, start: cython.Py_ssize_t, end: cython.Py_ssize_t, most: cython.Py_ssize_t
    ) -> bytes:
        """Whole packed clauses from offset `start` towards `end`: about `most` integers."""
        stop: cython.Py_ssize_t = min(start + most, end, self.size)
        if not 0 <= start < stop:
            return b""
        while self.block.data[stop - 1] != 0:
            stop += 1
        packed: bytes = cython.cast(cython.p_char, self.block.data + start)[: 4 * (stop - start)]
        return packed

    def offset(self, clause: cython.Py_ssize_t) -> int:
        """Where a clause starts, counting from 0; for `num_clauses`, the store's size."""
        if not 0 <= clause <= self.num_clauses:
            raise IndexError(clause)
        if self.starts.empty():
            self.starts.push_back(0)
        position: cython.Py_ssize_t = self.starts.back()
        while self.starts.size() <= cython.cast(cython.size_t, clause):
            position += 1
            if self.block.data[position - 1] == 0:
                self.starts.push_back(position)
        return self.starts[clause]


def split_clauses(packed: bytes) -> list[list[int]]:
    data: cython.p_int = packed_data(packed)
    clauses: list[list[int]] = []
    clause: list[int] = []
    position: cython.Py_ssize_t
    for position in range(len(packed) // 4):
        if data[position]:
            clause.append(data[position])
        else:
            clauses.append(clause)
            clause = []
    return clauses
