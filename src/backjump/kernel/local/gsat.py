"""GSAT: flip a variable of highest diffscore (makecount less breakcount), ties broken at random.

Invariant: `ranking` lists the variables by rising score, and those of score s begin at
`firsts[s]`. A score changes by one at a time, which is one swap. Scores are stored with an
offset, so that none is negative.

Follows Selman, Levesque and Mitchell, "A New Method for Solving Hard Satisfiability Problems",
AAAI 1992.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import Setup
    from ..core.literals import Done, Lit, Var, negate, positive, variable_of
    from ..standalone.problem import Problem
    from .walk import Walk, sole_variable, support_of, true_count


@cython.final
@cython.cclass
class Gsat(Walk):
    scores: vector[cython.uint]  # by variable
    places: vector[cython.uint]  # by variable: its index in `ranking`
    ranking: vector[Var]
    firsts: vector[cython.uint]

    def __init__(self, problem: Problem, setup: "Setup") -> None:
        Walk.__init__(self, problem, setup)
        if setup.options["max_flips"] is None:
            self.max_flips = 10 * problem.num_variables()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def begin_try(self) -> Done:
        count: cython.uint = self.problem.num_variables()
        offset: cython.uint = 0
        for var in range(count):  # in the middle of a flip, both signs count against a score
            lit: Lit = positive(var)
            offset = max(offset, self.occurrences.count(lit) + self.occurrences.count(negate(lit)))
        self.scores.clear()
        self.scores.resize(count, offset)
        self.places.resize(count)
        self.ranking.resize(count)
        self.firsts.clear()
        self.firsts.resize(offset + 1, 0)
        self.firsts.resize(2 * offset + 2, count)
        for var in range(count):
            self.places[var] = self.ranking[var] = var
        for var in range(count):
            for _ in range(self.breaks[var]):
                self._lower(var)
        for index in range(self.num_false):
            self._shift_clause(self.false_clauses[index], True)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def step(self) -> cython.void:
        first: cython.uint = self.firsts[self.scores[self.ranking.back()]]
        var: Var = self.ranking[first + self.random.below(self.problem.num_variables() - first)]
        lit: Lit = self.false_literal(var)
        self.flip(lit)
        self._rescore_gains(lit)
        self._rescore_losses(negate(lit))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _rescore_gains(self, lit: Lit) -> cython.void:
        clauses: cython.p_uint = self.occurrences.of(lit)
        for index in range(self.occurrences.count(lit)):
            before: cython.ulonglong = self.supports[clauses[index]] - support_of(variable_of(lit))
            if true_count(before) == 0:
                self._shift_clause(clauses[index], False)
                self._lower(variable_of(lit))
            elif true_count(before) == 1:
                self._raise(sole_variable(before))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _rescore_losses(self, lit: Lit) -> cython.void:
        clauses: cython.p_uint = self.occurrences.of(lit)
        for index in range(self.occurrences.count(lit)):
            after: cython.ulonglong = self.supports[clauses[index]]
            if true_count(after) == 0:
                self._shift_clause(clauses[index], True)
                self._raise(variable_of(lit))
            elif true_count(after) == 1:
                self._lower(sole_variable(after))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _shift_clause(self, clause: cython.uint, up: cython.bint) -> cython.void:
        """The clause became false or true, which changes the makecount of all its variables."""
        lits: cython.p_uint = self.problem.clause(clause)
        for index in range(self.problem.width(clause)):
            if up:
                self._raise(variable_of(lits[index]))
            else:
                self._lower(variable_of(lits[index]))
        self.spend(self.problem.width(clause))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _raise(self, var: Var) -> cython.void:
        self.scores[var] += 1
        self.firsts[self.scores[var]] -= 1
        self._move(var, self.firsts[self.scores[var]])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _lower(self, var: Var) -> cython.void:
        self._move(var, self.firsts[self.scores[var]])
        self.firsts[self.scores[var]] += 1
        self.scores[var] -= 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _move(self, var: Var, place: cython.uint) -> cython.void:
        other: Var = self.ranking[place]
        self.ranking[self.places[var]] = other
        self.places[other] = self.places[var]
        self.ranking[place] = var
        self.places[var] = place
