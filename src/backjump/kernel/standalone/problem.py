"""The input of an algorithm: clauses in dense numbers, then one unit for each assumption.

Invariant: no stored clause is empty, repeats a literal or holds both signs of a variable.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Done, Lit, negate
    from ..core.numbering import Numbering
    from ..core.packing import packed_data

_MOST_LITERALS = cython.declare(cython.const[cython.size_t], 0x7FFFFFFF)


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
            while position < size:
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
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _add_clause(self, named: cython.p_int) -> cython.longlong:
        """Returns how many integers the clause took, with its 0."""
        start: cython.size_t = self.literals.size()
        tautology: cython.bint = False
        count: cython.longlong = 0
        while named[count]:
            lit: Lit = self.numbering.literal(named[count])
            count += 1
            if lit >= self.marks.size():
                self.marks.resize(2 * self.num_literals(), 0)
            if not self.marks[lit]:
                tautology |= self.marks[negate(lit)]
                self.marks[lit] = True
                self.literals.push_back(lit)
        for position in range(start, self.literals.size()):
            self.marks[self.literals[position]] = False
        if tautology:
            self.literals.resize(start)
        elif count == 0:
            self.has_empty_clause = True
        else:
            self.widest = max(self.widest, cython.cast(cython.uint, self.literals.size() - start))
            self.starts.push_back(cython.cast(cython.uint, self.literals.size()))
        return count + 1
