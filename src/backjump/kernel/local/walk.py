"""What every local search shares: a full assignment, its false clauses and the breakcounts.

Invariant: the low half of a clause's `support` is the number of its true literals, and the high
half the sum of their variables. With one true literal that sum is the variable whose flip would
break the clause, so a flip never reads a clause's literals.

A flip counts as a conflict, since it answers a false clause, and a new try as a restart.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import Setup
    from ..core.literals import (
        INVALID,
        NEVER,
        SAT,
        UNKNOWN,
        Count,
        Done,
        Lit,
        Var,
        is_negative,
        negate,
        positive,
        variable_of,
    )
    from ..core.random import Random
    from ..standalone.algorithm import Algorithm
    from ..standalone.occurrences import Occurrences
    from ..standalone.problem import Problem


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def support_of(var: Var) -> cython.ulonglong:
    return cython.cast(cython.ulonglong, var) << 32 | 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def true_count(support: cython.ulonglong) -> cython.uint:
    return cython.cast(cython.uint, support)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def sole_variable(support: cython.ulonglong) -> Var:
    return cython.cast(Var, support >> 32)


@cython.cclass
class Walk(Algorithm):
    random: Random
    occurrences: Occurrences
    supports: vector[cython.ulonglong]  # by clause
    breaks: vector[cython.uint]  # by variable; padded to a power of two
    false_clauses: vector[cython.uint]  # the first `num_false` count
    false_positions: vector[cython.uint]  # by false clause
    num_false: cython.uint  # INVALID between tries
    fewest_false: cython.uint  # in any try
    phases: vector[Lit]  # true at the start of each try
    max_tries: Count
    max_flips: Count
    tries: Count
    try_ends: Count  # the number of flips at which this try is over

    def __init__(self, problem: Problem, setup: "Setup") -> None:
        Algorithm.__init__(self, problem, setup)
        self.random = Random(setup.seed)
        self.occurrences = Occurrences()
        self.num_false = INVALID
        self.fewest_false = problem.num_clauses()
        self.max_tries = min(setup.options["max_tries"] or NEVER, NEVER)
        self.max_flips = min(setup.options["max_flips"] or NEVER, NEVER)

    def set_phases(self, literals: list[int]) -> None:
        for named in literals:
            lit: Lit = self.problem.numbering.find(named)
            if lit != INVALID:
                self.phases.push_back(lit)

    def statistics(self) -> dict[str, int]:
        return {**Algorithm.statistics(self), "flips": self.conflicts, "tries": self.tries}

    def least_false(self) -> int:
        return self.fewest_false

    def message(self) -> str:
        if self.problem.has_empty_clause:
            return "the formula holds an empty clause, but local search never answers UNSAT"
        if self.tries == self.max_tries and self.conflicts >= self.try_ends:
            return f"no model within max_tries={self.max_tries} and max_flips={self.max_flips}"
        return ""

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prepare(self) -> cython.bint:
        padded: cython.size_t = 1
        while padded < self.problem.num_variables():
            padded *= 2
        self.breaks.resize(padded)
        self.supports.resize(self.problem.num_clauses())
        self.false_clauses.resize(self.problem.num_clauses())
        self.false_positions.resize(self.problem.num_clauses())
        return self.occurrences.build(self.problem, self.control)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def search(self) -> cython.int:
        while not self.problem.has_empty_clause:
            self.fewest_false = min(self.fewest_false, self.num_false)
            if self.num_false == 0:
                return SAT
            if self.exhausted():
                break
            if self.conflicts < self.try_ends:
                self.conflicts += 1
                self.step()
            elif self.tries == self.max_tries or not self._start_try():
                break
        return UNKNOWN

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def step(self) -> cython.void:
        """Choose a variable and flip it. Some clause is false."""

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def begin_try(self) -> Done:
        """Called with each new random assignment."""
        return 0

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def random_false_clause(self) -> cython.uint:
        return self.false_clauses[self.random.below(self.num_false)]

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def flip(self, lit: Lit) -> cython.void:
        """Make the false literal `lit` true."""
        self.assignment[variable_of(lit)] ^= 1
        self._recount(lit, True)
        self._recount(negate(lit), False)
        self.spend(10 + (self.occurrences.count(lit) + self.occurrences.count(negate(lit))) // 4)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _recount(self, lit: Lit, now_true: cython.bint) -> cython.void:
        """What matters in each clause is the support of its other literals.

        A branch on "one true literal" would be mispredicted often. Adding 0 to some other
        breakcount is cheaper; the mask keeps the sum of several variables inside the array.
        """
        supports: cython.p_ulonglong = self.supports.data()
        breaks: cython.p_uint = self.breaks.data()
        mask: cython.uint = cython.cast(cython.uint, self.breaks.size() - 1)
        own: cython.ulonglong = support_of(variable_of(lit))
        change: cython.int = 1 if now_true else -1
        clauses: cython.p_uint = self.occurrences.of(lit)
        for index in range(self.occurrences.count(lit)):
            clause: cython.uint = clauses[index]
            others: cython.ulonglong = supports[clause] if now_true else supports[clause] - own
            supports[clause] = others + own if now_true else others
            breaks[sole_variable(others) & mask] -= change * (true_count(others) == 1)
            if true_count(others) == 0:
                breaks[variable_of(lit)] += change
                if now_true:
                    self._mark_satisfied(clause)
                else:
                    self._mark_false(clause)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _mark_false(self, clause: cython.uint) -> cython.void:
        self.false_positions[clause] = self.num_false
        self.false_clauses[self.num_false] = clause
        self.num_false += 1

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _mark_satisfied(self, clause: cython.uint) -> cython.void:
        self.num_false -= 1
        last: cython.uint = self.false_clauses[self.num_false]
        self.false_clauses[self.false_positions[clause]] = last
        self.false_positions[last] = self.false_positions[clause]

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def false_literal(self, var: Var) -> Lit:
        return positive(var) | self.assignment[var]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _start_try(self) -> cython.bint:
        """False if it was stopped; the try has then not begun."""
        for var in range(self.problem.num_variables()):
            self.assignment[var] = self.random.below(2)
            self.breaks[var] = 0
        lit: Lit
        for lit in self.phases:
            self.assignment[variable_of(lit)] = not is_negative(lit)
        self.num_false = 0
        for clause in range(self.problem.num_clauses()):
            self._count_support(clause)
            if self.spend(self.problem.width(clause)):
                self.num_false = INVALID
                return False
        self.begin_try()
        self.restarts = self.tries
        self.tries += 1
        self.try_ends = self.conflicts + self.max_flips
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _count_support(self, clause: cython.uint) -> cython.void:
        lits: cython.p_uint = self.problem.clause(clause)
        support: cython.ulonglong = 0
        for index in range(self.problem.width(clause)):
            if lits[index] != self.false_literal(variable_of(lits[index])):
                support += support_of(variable_of(lits[index]))
        self.supports[clause] = support
        if true_count(support) == 0:
            self._mark_false(clause)
        elif true_count(support) == 1:
            self.breaks[sole_variable(support)] += 1
