"""Fourier-Motzkin elimination on cardinality constraints, with saturation and rounding.

A row says that a weighted sum of literals is at least its need. Eliminating a variable replaces
the rows that hold it by sums in which it cancels. Every row follows from the formula, so dropping
one that grows too large costs only completeness.

Follows Biere, Le Berre, Lonca and Manthey, "Detecting Cardinality Constraints in CNF", SAT 2014.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.heap import Heap
    from ...core.literals import Count, Done, negate, positive, variable_of
    from ..containers import item_of, key_of, keyed, sort_entries
    from ..meter import Meter
    from .constraints import Constraints

_LARGEST_NEED = cython.declare(cython.const[Count], 1 << 24)
_MOST_SUMS_PER_VARIABLE = cython.declare(cython.const[Count], 64)


@cython.final
@cython.cclass
class FourierMotzkin:
    meter: Meter
    rows: vector[vector[Count]]  # terms `keyed(literal, weight)`, sorted; empty once dropped
    needs: vector[Count]
    rows_of: vector[vector[cython.int]]  # by literal; may name dropped rows
    counts: vector[Count]  # by literal: the live rows that hold it
    cheapest: Heap  # variables, by fewest sums
    terms: vector[Count]  # the row in the making
    refuted: cython.bint

    def __init__(self, meter: Meter) -> None:
        self.meter = meter
        self.cheapest = Heap()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def refute(self, constraints: Constraints) -> cython.bint:
        self._load(constraints)
        while not (self.refuted or self.cheapest.empty() or self.meter.exhausted()):
            lit: cython.int = positive(self.cheapest.pop())
            if self.counts[lit] * self.counts[negate(lit)] > _MOST_SUMS_PER_VARIABLE:
                break
            self._eliminate(lit)
        return self.refuted

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _load(self, constraints: Constraints) -> Done:
        """Take the constraints that are more than clauses, and the clauses on their variables."""
        literals = constraints.containing.count()
        self.rows_of.resize(literals)
        self.counts.resize(literals, 0)
        self.cheapest.resize(literals // 2)
        for constraint in range(constraints.count()):
            if constraints.needs[constraint] > 1:
                for lit in constraints.at(constraint)[: constraints.size(constraint)]:
                    self.cheapest.push(variable_of(lit))
        for constraint in range(constraints.count()):
            self.terms.clear()
            for lit in constraints.at(constraint)[: constraints.size(constraint)]:
                if self.cheapest.contains(variable_of(lit)):
                    self.terms.push_back(keyed(lit, 1))
            if self.meter.spend(constraints.size(constraint)):
                break
            sort_entries(cython.address(self.terms))
            self._store(cython.cast(Count, self.terms.size()) - constraints.slack(constraint))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _eliminate(self, lit: cython.int) -> Done:
        with_lit, with_negation = vector[cython.int](), vector[cython.int]()
        with_lit.swap(self.rows_of[lit])
        with_negation.swap(self.rows_of[negate(lit)])
        one_sided: cython.bint = self.counts[lit] == 0 or self.counts[negate(lit)] == 0
        for first in with_lit:
            for second in with_negation:
                if not (self.rows[first].empty() or self.rows[second].empty()):
                    self._add_rows(first, second, lit)
        with_lit.insert(with_lit.end(), with_negation.begin(), with_negation.end())
        for row in with_lit:
            if one_sided and not self.rows[row].empty():
                self._weaken(row, variable_of(lit))
            for term in self.rows[row]:
                self._recount(key_of(term), -1)
            self.rows[row].clear()
            self.rows[row].shrink_to_fit()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _weight(self, row: cython.int, lit: cython.int) -> Count:
        for term in self.rows[row]:
            if key_of(term) == lit:
                return item_of(term)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _weaken(self, row: cython.int, var: cython.uint) -> Done:
        need = self.needs[row]
        self.terms.clear()
        for term in self.rows[row]:
            if variable_of(key_of(term)) == var:
                need -= item_of(term)
            else:
                self.terms.push_back(term)
        self._store(need)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _add_rows(self, first: cython.int, second: cython.int, lit: cython.int) -> Done:
        first_factor = self._weight(second, negate(lit))
        second_factor = self._weight(first, lit)
        common = _common_divisor(first_factor, second_factor)
        first_factor //= common
        second_factor //= common
        need = first_factor * self.needs[first] + second_factor * self.needs[second]
        if need > _LARGEST_NEED:  # saturated weights are at most the need, so they fit too
            return 0
        both = vector[Count]()
        for term in self.rows[first]:
            both.push_back(keyed(key_of(term), first_factor * item_of(term)))
        for term in self.rows[second]:
            both.push_back(keyed(key_of(term), second_factor * item_of(term)))
        sort_entries(cython.address(both))
        self.terms.clear()
        for term in both:
            need -= self._merge(key_of(term), item_of(term))
        self._store(need)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _merge(self, lit: cython.int, weight: cython.int) -> Count:
        """Append a term in order. Returns the constant that opposite literals add up to."""
        if self.terms.empty() or variable_of(key_of(self.terms.back())) != variable_of(lit):
            self.terms.push_back(keyed(lit, weight))
            return 0
        other, other_weight = key_of(self.terms.back()), item_of(self.terms.back())
        self.terms.pop_back()
        if other == lit:
            self.terms.push_back(keyed(lit, weight + other_weight))
            return 0
        if weight > other_weight:
            self.terms.push_back(keyed(lit, weight - other_weight))
        elif weight < other_weight:
            self.terms.push_back(keyed(other, other_weight - weight))
        return min(weight, other_weight)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _store(self, need: Count) -> Done:
        if need <= 0:
            return 0
        self.meter.spend(8 + 4 * self.terms.size())
        total: Count = 0
        divisor: Count = 0
        for term in self.terms:
            total += min(item_of(term), need)
            divisor = _common_divisor(divisor, min(item_of(term), need))
        if total < need:
            self.refuted = True
            return 0
        for index in range(self.terms.size()):
            lit = key_of(self.terms[index])
            self.terms[index] = keyed(lit, min(item_of(self.terms[index]), need) // divisor)
            self.rows_of[lit].push_back(self.rows.size())
            self._recount(lit, 1)
        self.rows.push_back(self.terms)
        self.needs.push_back((need + divisor - 1) // divisor)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _recount(self, lit: cython.int, step: cython.int) -> cython.void:
        self.counts[lit] += step
        self.cheapest.update(variable_of(lit), -self.counts[lit] * self.counts[negate(lit)])


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _common_divisor(first: Count, second: Count) -> Count:
    while second:
        first, second = second, first % second
    return first
