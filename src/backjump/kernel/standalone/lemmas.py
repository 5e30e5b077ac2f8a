"""Proof steps for algorithms that treat assumptions as unit clauses.

A clause that follows by unit propagation from the formula and the assumptions follows from the
formula alone once the negated assumptions are added to it. The empty clause becomes the negated
core.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Done, Lit, negate
    from ..formats.drat_writer import DratWriter
    from .problem import Problem


@cython.final
@cython.cclass
class Lemmas:
    enabled: cython.bint
    writer: DratWriter
    problem: Problem
    guard: vector[Lit]  # the negated assumptions, each once
    in_guard: vector[cython.uchar]  # by literal

    def __init__(self, writer: DratWriter, problem: Problem) -> None:
        self.enabled = writer.enabled
        self.writer = writer
        self.problem = problem
        self.in_guard.resize(problem.num_literals() if self.enabled else 0, 0)
        lit: Lit
        for lit in problem.assumptions:
            if self.enabled and not self.in_guard[negate(lit)]:
                self.in_guard[negate(lit)] = True
                self.guard.push_back(negate(lit))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, lits: cython.p_uint, size: cython.size_t) -> Done:
        if self.enabled:
            self._write(False, lits, size)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def delete(self, lits: cython.p_uint, size: cython.size_t) -> Done:
        """Units stay: checkers disagree on what deleting one means."""
        if self.enabled and size > 1:
            self._write(True, lits, size)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _write(self, deletion: cython.bint, lits: cython.p_uint, size: cython.size_t) -> Done:
        self.writer.begin(deletion, size + self.guard.size())
        for index in range(size):
            if not self.in_guard[lits[index]]:
                self.writer.literal(self.problem.numbering.name(lits[index]))
        lit: Lit
        for lit in self.guard:
            self.writer.literal(self.problem.numbering.name(lit))
        self.writer.end()
