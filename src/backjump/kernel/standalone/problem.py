"""The input of an algorithm: clauses in dense numbers, then one unit for each assumption.

Invariant: no stored clause is empty, repeats a literal or holds both signs of a variable.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.intrinsics import prefetch
    from ..core.literals import Done, Lit, negate, variable_of
    from ..core.numbering import Numbering
    from ..core.packing import packed_data

_MOST_LITERALS = cython.declare(cython.const[cython.size_t], 0x7FFFFFFF)

# How many turns ahead a loop asks for memory, so that the cache misses of a large formula overlap.
AHEAD = cython.declare(cython.const[cython.uint], 16)


@cython.final
@cython.cclass
class Problem:
    numbering: Numbering
    literals: vector[Lit]
    starts: vector[cython.uint]  # by clause, and one more for the end of the last
    assumptions: vector[Lit]
    widest: cython.uint
    has_empty_clause: cython.bint
    marks: vector[cython.uchar]  # by literal; clear between clauses

    def __init__(self) -> None:
        self.numbering = Numbering()
        self.starts.push_back(0)

    def add(self, clauses: bytes) -> None:
        """Take packed clauses, and forget the assumptions."""
        data: cython.p_int = packed_data(clauses)
        size: cython.size_t = len(clauses) // 4
        if self.literals.size() + size > _MOST_LITERALS:
            raise MemoryError("this algorithm holds at most 2^31 literals")
        with cython.nogil:
            self._drop_assumptions()
            position: cython.size_t = 0
            fetched: cython.size_t = 0
            while position < size:
                while fetched < min(position + 2 * AHEAD, size):
                    self._prefetch_name(data[fetched])
                    fetched += 1
                position += self._add_clause(data + position)

    def assume(self, literals: bytes) -> None:
        """Replace the assumptions."""
        data: cython.p_int = packed_data(literals)
        self._drop_assumptions()
        for index in range(len(literals) // 4):
            lit: Lit = self.numbering.literal(data[index])
            self.assumptions.push_back(lit)
            self.literals.push_back(lit)
            self.starts.push_back(cython.cast(cython.uint, self.literals.size()))

    def count_variables(self) -> int:
        return self.num_variables()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def num_variables(self) -> cython.uint:
        return self.numbering.size()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def num_literals(self) -> cython.uint:
        return 2 * self.numbering.size()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def num_clauses(self) -> cython.uint:
        return cython.cast(cython.uint, self.starts.size() - 1)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def clause(self, index: cython.uint) -> cython.p_uint:
        return self.literals.data() + self.starts[index]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def width(self, index: cython.uint) -> cython.uint:
        return self.starts[index + 1] - self.starts[index]

    @cython.cfunc
    def named_clause(self, index: cython.uint) -> list[int]:
        lits: cython.p_uint = self.clause(index)
        return [self.numbering.name(lits[position]) for position in range(self.width(index))]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _drop_assumptions(self) -> Done:
        self.literals.resize(self.literals.size() - self.assumptions.size())
        self.starts.resize(self.starts.size() - self.assumptions.size())
        self.assumptions.clear()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _prefetch_name(self, named: cython.int) -> cython.void:
        name: cython.size_t = -named if named < 0 else named
        if name < self.numbering.table.size():
            prefetch(self.numbering.table.data() + name)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _add_clause(self, named: cython.p_int) -> cython.longlong:
        """Returns how many integers the clause took, with its 0."""
        start: cython.size_t = self.literals.size()
        signature: cython.ulonglong = 0  # a bit for each variable, modulo 64
        may_repeat: cython.bint = False
        count: cython.longlong = 0
        while named[count]:
            lit: Lit = self.numbering.literal(named[count])
            bit: cython.ulonglong = cython.cast(cython.ulonglong, 1) << (variable_of(lit) & 63)
            may_repeat |= (signature & bit) != 0
            signature |= bit
            self.literals.push_back(lit)
            count += 1
        if count == 0:
            self.has_empty_clause = True
        elif not may_repeat or self._normalize(start):
            self.widest = max(self.widest, cython.cast(cython.uint, self.literals.size() - start))
            self.starts.push_back(cython.cast(cython.uint, self.literals.size()))
        return count + 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _normalize(self, start: cython.size_t) -> cython.bint:
        """Drop the repeats of the clause from `start` on. False, and all of it, if a tautology."""
        self.marks.resize(self.num_literals(), 0)
        tautology: cython.bint = False
        end: cython.size_t = start
        for position in range(start, self.literals.size()):
            lit: Lit = self.literals[position]
            if not self.marks[lit]:
                tautology |= self.marks[negate(lit)]
                self.marks[lit] = True
                self.literals[end] = lit
                end += 1
        for position in range(start, end):
            self.marks[self.literals[position]] = False
        self.literals.resize(start if tautology else end)
        return not tautology
