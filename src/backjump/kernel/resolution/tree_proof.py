"""The proof of a truth table without a model: its rows, read as a tree of cases.

Variable d is set at depth d, false first. A case that falsifies a clause needs no step. Any other
has two refuted cases beneath it, so its negation follows, and theirs can go.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.control import Control
    from ..core.literals import Done, Lit, is_negative, positive, variable_of
    from ..standalone.lemmas import Lemmas


@cython.final
@cython.cclass
class TreeProver:
    lemmas: Lemmas
    ending_at: vector[vector[cython.uint]]  # by literal: the clauses whose highest literal it is
    negated_case: vector[Lit]  # by depth: the literal that the case makes false
    logged: vector[cython.uchar]  # by literal: whether the case that ends with it has a lemma

    def __init__(self, lemmas: Lemmas) -> None:
        self.lemmas = lemmas

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prove(self, control: Control) -> cython.bint:
        """False if `control` stopped it; the next call goes on."""
        if self.negated_case.empty():
            self._sort_clauses()
            self.negated_case.push_back(positive(0))
        while not control.should_stop(1 + self.ending_at[self.negated_case.back()].size()):
            self.logged[self.negated_case.back()] = False
            if not self._falsifies_clause():
                self.negated_case.push_back(positive(variable_of(self.negated_case.back()) + 1))
                continue
            while is_negative(self.negated_case.back()):
                if self.negated_case.size() == 1:
                    return True
                self._join_cases()
            self.negated_case[self.negated_case.size() - 1] += 1
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _sort_clauses(self) -> Done:
        self.ending_at.resize(self.lemmas.problem.num_literals())
        self.logged.resize(self.lemmas.problem.num_literals())
        for clause in range(self.lemmas.problem.num_clauses()):
            highest: Lit = 0
            for index in range(self.lemmas.problem.width(clause)):
                highest = max(highest, self.lemmas.problem.clause(clause)[index])
            self.ending_at[highest].push_back(clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _falsifies_clause(self) -> cython.bint:
        last: Lit = self.negated_case.back()
        for position in range(self.ending_at[last].size()):
            clause: cython.uint = self.ending_at[last][position]
            lits: cython.p_uint = self.lemmas.problem.clause(clause)
            false: cython.bint = True
            for index in range(self.lemmas.problem.width(clause)):
                false &= self.negated_case[variable_of(lits[index])] == lits[index]
            if false:
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _join_cases(self) -> Done:
        depth: cython.size_t = self.negated_case.size() - 1
        self.lemmas.add(self.negated_case.data(), depth)
        for _ in range(2):
            if self.logged[self.negated_case[depth]]:
                self.lemmas.delete(self.negated_case.data(), depth + 1)
            self.negated_case[depth] ^= 1
        self.negated_case.pop_back()
        self.logged[self.negated_case.back()] = True
