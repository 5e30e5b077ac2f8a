"""Refutes exactly-k constraints by Gaussian elimination modulo small primes.

An odd number of points has no perfect matching, yet it has a fractional one, so no sum of
inequalities shows it. Modulo 2 the equations add up to 0 = 1.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Done, is_negative, negate, variable_of
    from ..containers import NONE
    from ..meter import Meter
    from .constraints import Constraints

_LARGEST_PRIME = cython.declare(cython.const[cython.int], 7)
_MOST_MODULAR_ENTRIES = cython.declare(cython.const[cython.size_t], 1 << 25)


@cython.final
@cython.cclass
class ModularRefuter:
    meter: Meter
    constraints: Constraints
    equations: vector[cython.int]  # the constraints that hold with equality
    columns: vector[cython.int]  # by variable
    width: cython.int  # the last column is the right-hand side
    matrix: vector[cython.uchar]
    pivots: vector[cython.int]  # by row

    def __init__(self, constraints: Constraints, meter: Meter) -> None:
        self.meter = meter
        self.constraints = constraints

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def refute(self) -> cython.bint:
        self._find_equations()
        if self.equations.size() * self.width > _MOST_MODULAR_ENTRIES:
            return False
        for prime in range(2, _LARGEST_PRIME + 1):
            if (prime == 2 or prime % 2) and self._refute_modulo(prime):
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_equations(self) -> Done:
        self.columns.resize(self.constraints.containing.count() // 2, NONE)
        for constraint in range(self.constraints.count()):
            if self.meter.exhausted():
                break
            if self._is_equation(constraint):
                self.equations.push_back(constraint)
                for lit in self.constraints.at(constraint)[: self.constraints.size(constraint)]:
                    if self.columns[variable_of(lit)] == NONE:
                        self.columns[variable_of(lit)] = self.width
                        self.width += 1
        self.width += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_equation(self, constraint: cython.int) -> cython.bint:
        """Whether another constraint lets no more of its literals be true than it needs."""
        found: cython.bint = False
        opposite = negate(self.constraints.at(constraint)[0])
        count = self.constraints.containing.size(opposite)
        self.constraints.count_overlaps(constraint, 1, self.meter)
        for other in self.constraints.containing.at(opposite)[:count]:
            if self.constraints.overlaps[other] == self.constraints.size(constraint):
                found |= self.constraints.slack(other) == self.constraints.needs[constraint]
        self.constraints.count_overlaps(constraint, -1, self.meter)
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _refute_modulo(self, prime: cython.int) -> cython.bint:
        self.matrix.clear()
        self.pivots.clear()
        for equation in self.equations:
            if self.meter.spend(self.width // 8 + self.pivots.size() // 8):
                return False
            self.matrix.resize((self.pivots.size() + 1) * self.width, 0)
            row = self.matrix.data() + self.pivots.size() * self.width
            self._write(row, equation, prime)
            self._reduce(row, prime)
            pivot: cython.int = 0
            while pivot < self.width and row[pivot] == 0:
                pivot += 1
            if pivot == self.width - 1:
                return True
            if pivot < self.width:
                self.pivots.push_back(pivot)
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _write(self, row: cython.p_uchar, equation: cython.int, prime: cython.int) -> cython.void:
        total = self.constraints.needs[equation]
        for lit in self.constraints.at(equation)[: self.constraints.size(equation)]:
            row[self.columns[variable_of(lit)]] = prime - 1 if is_negative(lit) else 1
            total += (prime - 1) * is_negative(lit)
        row[self.width - 1] = total % prime

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _reduce(self, row: cython.p_uchar, prime: cython.uchar) -> cython.void:
        width = self.width
        for index in range(self.pivots.size()):
            earlier = self.matrix.data() + index * width
            while row[self.pivots[index]]:
                self.meter.spend(1 + width // 32)
                for column in range(self.pivots[index], width):
                    total: cython.uchar = row[column] + earlier[column]
                    row[column] = total - prime if total >= prime else total
