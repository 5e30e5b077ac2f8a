"""How much it reduces the formula to make a literal true, and the candidates that this suggests.

Making l true shortens each clause that holds its negation. What is left of such a clause counts
more if it is short and if its literals weigh much themselves. That is a recursion, and each node
takes a step or two of it from its parent's weights.

Follows Mijnders, de Wilde and Heule, "Symbiosis of Search and Heuristics for Random 3-SAT", 2010,
which extends the backbone heuristic of Dubois and Dequen's kcnfs.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Done, Lit, Var, negate, positive
    from .residual import FIXED_WIDTHS, WIDE, Residual

# What a clause counts for, next to one of three literals.
_BINARY_FACTOR = cython.declare(cython.const[cython.float], 6.0)
_FACTOR_PER_EXTRA_LITERAL = cython.declare(cython.const[cython.float], 0.25)
# Weights average 1, and stay within these bounds.
_LIGHTEST = cython.declare(cython.const[cython.float], 0.001)
_HEAVIEST = cython.declare(cython.const[cython.float], 4.0)
_LEAST_REDUCTION = cython.declare(cython.const[cython.float], 0.01)  # of any assignment


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _add_products(
    residual: Residual, width: cython.uint, factor: cython.float, sums: cython.pointer[cython.float]
) -> cython.void:
    """Add to each literal the product of the weights in each of its clauses of this width."""
    weights: cython.pointer[cython.float] = residual.weights.data()
    lits: cython.p_uint = residual.row(width)
    end: cython.p_uint = residual.ends[width]
    while lits < end:
        product: cython.float = factor
        for index in range(width):
            product *= weights[lits[index]]
        for index in range(width):
            sums[lits[index]] += product
        lits += width


@cython.final
@cython.cclass
class Weigher:
    residual: Residual
    reductions: vector[cython.float]  # by literal: the new clauses that it leaves, weighted
    long_sums: vector[cython.float]  # by literal; zero between nodes
    binary_sums: vector[cython.float]
    ranks: vector[cython.short]  # in step with the variables
    candidates: vector[Var]

    def __init__(self, residual: Residual, num_literals: cython.uint) -> None:
        self.residual = residual
        self.reductions.resize(num_literals)
        self.long_sums.resize(num_literals)
        self.binary_sums.resize(num_literals)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def weigh(self) -> Done:
        """Renew the weights, and drop the variables that no longer occur."""
        self._sum_clauses()
        variables: cython.p_uint = self.residual.variables.data()
        weights: cython.pointer[cython.float] = self.residual.weights.data()
        total: cython.float = 0
        kept: cython.size_t = 0
        for index in range(self.residual.variables.size()):
            lit: Lit = positive(variables[index])
            when_true: cython.float = self._collect(lit)
            when_false: cython.float = self._collect(negate(lit))
            weights[lit], weights[negate(lit)] = when_true, when_false
            total += when_true + when_false
            variables[kept] = variables[index]
            kept += when_true + when_false > 0  # the lightest product is far above underflow
        self.residual.variables.resize(kept)
        scale: cython.float = 2 * kept / total
        for index in range(kept):
            for sign in range(2):
                lit = positive(variables[index]) + sign
                weights[lit] = min(weights[lit] * scale + _LIGHTEST, _HEAVIEST)
                self.reductions[lit] = self.reductions[lit] * scale + _LEAST_REDUCTION

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def preselect(self, limit: cython.size_t) -> Done:
        """Take as candidates the variables with the greatest product of their two weights."""
        count: cython.size_t = self.residual.variables.size()
        if count <= limit:
            self.candidates.assign(self.residual.variables.begin(), self.residual.variables.end())
            return 0
        weights: cython.pointer[cython.float] = self.residual.weights.data()
        variables: cython.p_uint = self.residual.variables.data()
        self.ranks.resize(count)
        for index in range(count):
            lit: Lit = positive(variables[index])
            self.ranks[index] = cython.cast(cython.short, 256 * weights[lit] * weights[negate(lit)])
        cutoff: cython.short = self._cutoff(limit)
        self.candidates.resize(count + 1)
        taken: cython.size_t = 0
        for index in range(count):
            self.candidates[taken] = variables[index]
            taken += self.ranks[index] > cutoff
        for index in range(count):
            if taken < limit and self.ranks[index] == cutoff:
                self.candidates[taken] = variables[index]
                taken += 1
        self.candidates.resize(limit)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _cutoff(self, limit: cython.size_t) -> cython.short:
        """The highest rank that `limit` variables reach, by bisection: counting needs no branch."""
        ranks: cython.pointer[cython.short] = self.ranks.data()
        cutoff: cython.short = 0
        step: cython.short = 1 << 12
        while step:
            rank: cython.short = cutoff + step
            reached: cython.uint = 0
            for index in range(self.ranks.size()):
                reached += ranks[index] >= rank
            cutoff += step * (reached >= limit)
            step >>= 1
        return cutoff

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _collect(self, lit: Lit) -> cython.float:
        """The weight of `lit`, from the sums of its negation, whose own weight is divided out."""
        other: Lit = negate(lit)
        share: cython.float = 1 / self.residual.weights[other]
        self.reductions[lit] = self.long_sums[other] * share
        weight: cython.float = self.reductions[lit] + self.binary_sums[other] * share
        self.long_sums[other] = self.binary_sums[other] = 0
        return weight

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _sum_clauses(self) -> cython.void:
        sums: cython.pointer[cython.float] = self.long_sums.data()
        decay: cython.float = _FACTOR_PER_EXTRA_LITERAL
        _add_products(self.residual, 2, _BINARY_FACTOR, self.binary_sums.data())
        _add_products(self.residual, 3, 1, sums)
        _add_products(self.residual, 4, decay, sums)
        _add_products(self.residual, 5, decay**2, sums)
        factor: cython.float = decay**3
        for width in range(6, FIXED_WIDTHS + 1):
            _add_products(self.residual, width, factor, sums)
            factor *= decay
        lits: cython.p_uint = self.residual.row(WIDE)
        while lits < self.residual.ends[WIDE]:
            for index in range(1, lits[0] + 1):
                sums[lits[index]] += factor * self.residual.weights[lits[index]] / lits[0]
            lits += lits[0] + 1
