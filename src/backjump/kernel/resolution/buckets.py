"""Bucket elimination: resolution along an order of the variables that is fixed beforehand.

Each clause lies in the bucket of its first variable. Bucket by bucket, it resolves all pairs on
the bucket's variable and files the resolvents, which all fall into later buckets. Its cost is
exponential only in the induced width of the order.

Follows Dechter and Rish, "Directional Resolution: The Davis-Putnam Procedure, Revisited", KR 1994.
"""

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import Setup
    from ..core.literals import Done, Lit, Var, positive, variable_of
    from ..standalone.problem import Problem
    from .method import Resolution


@cython.final
@cython.cclass
class BucketElimination(Resolution):
    order: vector[cython.ulonglong]  # a sort key, then the variable
    buckets: vector[vector[cython.uint]]  # by variable
    done: cython.uint

    def __init__(self, problem: Problem, setup: "Setup") -> None:
        Resolution.__init__(self, problem, setup)
        self.buckets.resize(problem.num_variables())
        self._fix_order(setup.options["bucket_order"] == "occurrences")

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _fix_order(self, by_occurrences: cython.bint) -> Done:
        for var in range(self.problem.num_variables()):
            key: cython.ulonglong = 0 if by_occurrences else self.problem.numbering.names[var]
            self.order.push_back(key << 32 | var)
        lit: Lit
        for lit in self.problem.literals:
            self.order[variable_of(lit)] += cython.cast(cython.ulonglong, by_occurrences) << 32
        sort(self.order.begin(), self.order.end())
        for rank in range(self.problem.num_variables()):
            self.ranks[cython.cast(Var, self.order[rank])] = rank

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def file(self, clause: cython.uint) -> Done:
        self.buckets[variable_of(self.first_literal(clause))].push_back(clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def choose_pairs(self) -> cython.bint:
        if self.done == self.order.size():
            return False
        var: Var = cython.cast(Var, self.order[self.done])
        self.done += 1
        self.decisions += 1
        self.pivot = positive(var)
        bucket = vector[cython.uint]()
        bucket.swap(self.buckets[var])
        clause: cython.uint
        for clause in bucket:
            self.line_up(clause, self.first_literal(clause))
        self.spend(1 + bucket.size())
        return True
