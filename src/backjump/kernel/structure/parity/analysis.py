"""Parity: recover XORs, eliminate, and hand out what follows."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ....engines.interface import Budget
    from ...core.literals import (
        INVALID,
        NEVER,
        SAT,
        UNKNOWN,
        UNSAT,
        Done,
        is_negative,
        negate,
        positive,
        variable_of,
    )
    from ...core.packing import pack, packed_data
    from ..clauses import Clauses
    from ..containers import NONE
    from ..output import FALSE, Output
    from ..workspace import Workspace
    from .encoding import XorEncoder
    from .gauss import Gauss
    from .proof import ParityProof
    from .xors import Xors


@cython.final
@cython.cclass
class Parity:
    workspace: Workspace
    clauses: Clauses
    output: Output
    xors: Xors
    gauss: Gauss
    encoder: XorEncoder
    proof: ParityProof
    values: vector[cython.uchar]  # by column

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.clauses = workspace.clauses
        self.output = workspace.output
        self.xors = Xors(self.clauses)
        self.gauss = Gauss(self.xors, bool(self.output.drat.enabled))
        self.encoder = XorEncoder(self.xors, self.output)
        self.proof = ParityProof(self.encoder)

    def add_xor(self, packed: bytes) -> None:
        """Take a constraint that the clauses imply: an odd number is true. It has no proof."""
        parity: cython.int = 1
        size: cython.int = len(packed) // 4
        self.xors.columns.clear()
        for named in packed_data(packed)[:size]:
            lit = self.clauses.numbering.find(named)
            if lit == INVALID:
                return
            if self.clauses.values[lit]:
                parity ^= self.clauses.values[lit] > 0
            else:
                parity ^= is_negative(lit)
                self.xors.columns.push_back(variable_of(lit))
        self.xors.add_columns(parity)

    def solve(self, budget: "Budget") -> int:
        """SAT if a solution of the XORs satisfies all clauses, UNSAT if there is none."""
        self.workspace.start(budget)
        status: cython.int = UNKNOWN
        with cython.nogil:
            self.xors.recover()
            if 4 * self.xors.absorbed_count() >= self.clauses.lists.count():
                self.workspace.meter.reward_promise()
            self.gauss.run()
            if self.gauss.contradictory and self._refute():
                status = UNSAT
            elif self.xors.rows.count() and self._guess_model():
                status = SAT
        self.workspace.finish()
        return status

    def statistics(self) -> dict[str, int]:
        return {
            "xor_constraints": self.xors.rows.count(),
            "xor_clauses": self.xors.absorbed_count(),
            "xor_terms": self.xors.term_variables.count(),
            "xor_eliminated": self.gauss.eliminated,
        }

    def model(self) -> bytes:
        """After SAT or `complete`: the true variables."""
        true = vector[cython.int]()
        for var in range(self.clauses.variables()):
            if self.values[var]:
                true.push_back(self.clauses.numbering.name(positive(var)))
        return pack(cython.address(true))

    def lemmas(self, longest: cython.int, budget: "Budget") -> bytes:
        """The clauses of the new rows of at most `longest` variables, proved if need be."""
        self.workspace.start(budget)
        lemmas = vector[cython.int]()
        with cython.nogil:
            for row in range(self.gauss.short.columns.count()):
                if self.gauss.short.columns.size(row) <= longest and self._is_news(row):
                    if not self._derive(row):
                        break
                    self.output.take(cython.address(lemmas))
        self.workspace.finish()
        return pack(cython.address(lemmas))

    def reduced_formula(self) -> bytes:
        """The other clauses and the projection of the XORs. `complete` extends its models."""
        self.output.packed.clear()
        self.encoder.pieces.clear()
        self.encoder.joints.clear()
        rows = self.gauss.projection
        with cython.nogil:
            for lit in self.clauses.trail:
                self.output.add(self.clauses.numbering.name(lit), FALSE, FALSE)
            for clause in range(self.clauses.lists.count()):
                if not self.xors.absorbed[clause]:
                    for lit in self.clauses.lists.at(clause)[: self.clauses.lists.size(clause)]:
                        self.output.put(self.clauses.numbering.name(lit))
                    self.output.end()
            for row in range(rows.columns.count()):
                self.encoder.write(rows.columns.at(row), rows.columns.size(row), rows.parities[row])
        return self.workspace.take_clauses()

    def reduced_xors(self) -> tuple[bytes, bytes]:
        """After `reduced_formula`: its XORs, and the variables that join their pieces."""
        return pack(cython.address(self.encoder.pieces)), pack(cython.address(self.encoder.joints))

    def constraints(self) -> tuple[bytes, bytes]:
        """The XORs without terms, and the variables that no other clause has."""
        xors, private = vector[cython.int](), vector[cython.int]()
        rows = self.xors.rows
        for row in range(rows.count()):
            size = rows.size(row)
            if size and rows.at(row)[size - 1] < self.clauses.variables():
                for column in rows.at(row)[:size]:
                    xors.push_back(self.encoder.name(column))
                xors[xors.size() - 1] *= 1 if self.xors.parities[row] else -1
                xors.push_back(0)
        for var in range(self.clauses.variables()):
            if not self.gauss.shared[var]:
                private.push_back(self.encoder.name(var))
        return pack(cython.address(xors)), pack(cython.address(private))

    def complete(self, packed: bytes) -> None:
        """Extend a model of the reduced formula, given by its true variables."""
        self.values.clear()
        self.values.resize(self.xors.column_count(), False)
        size: cython.int = len(packed) // 4
        for named in packed_data(packed)[:size]:
            lit = self.clauses.numbering.find(named)
            if lit != INVALID:
                self.values[variable_of(lit)] = True
        for term in range(self.xors.term_variables.count()):
            pattern: cython.int = 0
            for index in range(self.xors.term_variables.size(term)):
                pattern |= self.values[self.xors.term_variables.at(term)[index]] << index
            self.values[self.clauses.variables() + term] = (
                self.xors.term_tables[term] >> pattern & 1
            )
        self.gauss.complete(self.values.data(), False)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _refute(self) -> cython.bint:
        self.output.meter.limit = NEVER
        return not self.output.drat.enabled or self._derive(self.gauss.short.columns.count() - 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _derive(self, row: cython.int) -> cython.bint:
        """Put out the clauses of a short row."""
        sources = self.gauss.short.sources.at(row)
        if self.output.drat.enabled and not self.proof.prove(
            sources, self.gauss.short.sources.size(row)
        ):
            return False
        size = self.gauss.short.columns.size(row)
        self.encoder.write(self.gauss.short.columns.at(row), size, self.gauss.short.parities[row])
        if self.output.drat.enabled:
            self.proof.forget()
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _is_news(self, row: cython.int) -> cython.bint:
        """Whether a short row has no term, and is not in the formula already."""
        self.clauses.scratch.clear()
        for column in self.gauss.short.columns.at(row)[: self.gauss.short.columns.size(row)]:
            if column >= self.clauses.variables():
                return False
            self.clauses.scratch.push_back(positive(column))
        if self.clauses.scratch.empty():
            return False
        if not self.gauss.short.parities[row]:
            self.clauses.scratch[0] = negate(self.clauses.scratch[0])
        return self.clauses.find_scratch() == NONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _guess_model(self) -> cython.bint:
        """Try the solution in which all free columns are 0."""
        self.values.clear()
        self.values.resize(self.xors.column_count(), False)
        for lit in self.clauses.trail:
            self.values[variable_of(lit)] = not is_negative(lit)
        self.gauss.complete(self.values.data(), True)
        for term in range(self.xors.term_variables.count()):
            if self.values[self.clauses.variables() + term]:
                self._make_true(term)
        for clause in range(self.clauses.lists.count()):
            satisfied: cython.bint = False
            for lit in self.clauses.lists.at(clause)[: self.clauses.lists.size(clause)]:
                satisfied |= self.values[variable_of(lit)] != is_negative(lit)
            if not satisfied:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _make_true(self, term: cython.int) -> Done:
        pattern: cython.int = 1
        while not self.xors.term_tables[term] >> pattern & 1:
            pattern += 1
        for index in range(self.xors.term_variables.size(term)):
            self.values[self.xors.term_variables.at(term)[index]] = pattern >> index & 1
