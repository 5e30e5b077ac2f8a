"""The truth table: try every assignment, 64 rows at a time.

The six lowest variables vary within a word, and the bits of the block's number give the others.
A block without a model counts as a conflict. It is the plainest judge of a tiny formula.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import Setup
    from ..core.literals import SAT, UNKNOWN, UNSAT, Lit, is_negative, variable_of
    from ..standalone.algorithm import Algorithm
    from ..standalone.problem import Problem
    from .tree_proof import TreeProver

_WORD_VARIABLES = cython.declare(cython.const[cython.uint], 6)

if cython.compiled:
    # A clause is false in the `rows` of a block whose number has the `pattern` under the `mask`.
    Falsifier = cython.struct(
        mask=cython.ulonglong, pattern=cython.ulonglong, rows=cython.ulonglong
    )
else:
    from dataclasses import dataclass

    @dataclass
    class Falsifier:
        mask: int
        pattern: int
        rows: int


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _bit(index: cython.uint) -> cython.ulonglong:
    return cython.cast(cython.ulonglong, 1) << index


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _rows_where_false(lit: Lit) -> cython.ulonglong:
    """For a literal of one of the six lowest variables: runs of 2^variable rows alternate."""
    low_runs: cython.ulonglong = ~cython.cast(cython.ulonglong, 0) // (
        _bit(1 << variable_of(lit)) + 1
    )
    return ~low_runs if is_negative(lit) else low_runs


@cython.final
@cython.cclass
class TruthTable(Algorithm):
    falsifiers: vector[Falsifier]
    block: cython.ulonglong
    num_blocks: cython.ulonglong
    prover: TreeProver

    def __init__(self, problem: Problem, setup: "Setup") -> None:
        Algorithm.__init__(self, problem, setup)
        self.num_blocks = _bit(max(problem.num_variables(), _WORD_VARIABLES) - _WORD_VARIABLES)
        self.prover = TreeProver(self.lemmas)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prepare(self) -> cython.bint:
        for clause in range(self.problem.num_clauses()):
            lits: cython.p_uint = self.problem.clause(clause)
            falsifier: Falsifier = Falsifier(0, 0, ~cython.cast(cython.ulonglong, 0))
            for index in range(self.problem.width(clause)):
                if variable_of(lits[index]) < _WORD_VARIABLES:
                    falsifier.rows &= _rows_where_false(lits[index])
                else:
                    bit: cython.ulonglong = _bit(variable_of(lits[index]) - _WORD_VARIABLES)
                    falsifier.mask |= bit
                    falsifier.pattern |= bit * is_negative(lits[index])
            self.falsifiers.push_back(falsifier)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def search(self) -> cython.int:
        if self.problem.has_empty_clause:
            return UNSAT
        while self.block < self.num_blocks:
            if self.exhausted():
                return UNKNOWN
            rows: cython.ulonglong = self._models_in_block()
            if rows:
                self._read_row(rows)
                return SAT
            self.block += 1
            self.conflicts += 1
        return UNSAT if not self.lemmas.enabled or self.prover.prove(self.control) else UNKNOWN

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _models_in_block(self) -> cython.ulonglong:
        rows: cython.ulonglong = ~cython.cast(cython.ulonglong, 0)
        falsifiers: cython.pointer[Falsifier] = self.falsifiers.data()
        index: cython.size_t = 0
        while rows and index < self.falsifiers.size():
            applies: cython.bint = self.block & falsifiers[index].mask == falsifiers[index].pattern
            rows &= ~(falsifiers[index].rows * applies)
            index += 1
        self.spend(1 + index // 4)
        return rows

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _read_row(self, rows: cython.ulonglong) -> cython.void:
        row: cython.uint = 0
        while not rows & _bit(row):
            row += 1
        for var in range(self.problem.num_variables()):
            self.assignment[var] = (self.block << _WORD_VARIABLES | row) >> var & 1
