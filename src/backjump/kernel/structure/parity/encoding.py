"""Writes XOR rows and terms as clauses."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.bits import count_bits
    from ...core.literals import Done, positive
    from ..output import Output
    from .xors import Xors

WIDEST_PIECE = cython.declare(cython.const[cython.int], 4)


@cython.final
@cython.cclass
class XorEncoder:
    xors: Xors
    output: Output
    term_names: vector[cython.int]  # 0 until the term is defined

    def __init__(self, xors: Xors, output: Output) -> None:
        self.xors = xors
        self.output = output

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def name(self, column: cython.int) -> cython.int:
        """The variable that stands for `column`. A term gets a new one, defined by its table."""
        term = column - self.xors.clauses.variables()
        if term < 0:
            return self.xors.clauses.numbering.name(positive(column))
        self.term_names.resize(self.xors.term_variables.count(), 0)
        if not self.term_names[term]:
            name = self.term_names[term] = self.output.fresh()
            size = self.xors.term_variables.size(term)
            for pattern in range(1 << size):
                self.output.put(name if self.xors.term_tables[term] >> pattern & 1 else -name)
                for index in range(size):
                    named = self.name(self.xors.term_variables.at(term)[index])
                    self.output.put(-named if pattern >> index & 1 else named)
                self.output.end()
        return self.term_names[term]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def write(self, columns: cython.p_int, size: cython.int, parity: cython.int) -> Done:
        """A long row is cut into pieces that new variables join."""
        names = vector[cython.int]()
        for column in columns[:size]:
            names.push_back(self.name(column))
        start: cython.size_t = 0
        while start + WIDEST_PIECE < names.size():
            piece = vector[cython.int](1, self.output.fresh())
            for name in names.data()[start : start + WIDEST_PIECE - 1]:
                piece.push_back(name)
            self._write_piece(piece.data(), WIDEST_PIECE, 0)
            names.push_back(piece[0])
            start += WIDEST_PIECE - 1
        self._write_piece(names.data() + start, names.size() - start, parity)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _write_piece(self, names: cython.p_int, size: cython.int, parity: cython.int) -> Done:
        for pattern in range(1 << size):
            if count_bits(pattern) & 1 != parity:
                for index in range(size):
                    self.output.put(-names[index] if pattern >> index & 1 else names[index])
                self.output.end()
