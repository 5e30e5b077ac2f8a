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
    from ..containers import NONE, Lists
    from ..output import FALSE, Output
    from ..workspace import Workspace
    from .encoding import WIDEST_PIECE, XorEncoder
    from .gauss import Gauss
    from .proof import ParityProof
    from .xors import Xors

_MOST_PROPAGATED_BITS = cython.declare(cython.const[cython.int], 1 << 22)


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

    def has_long_rows(self) -> bool:
        """Whether the projection is better kept in a matrix than in clauses, and fits one."""
        rows = self.gauss.projection.columns
        longest: cython.int = 0
        for row in range(rows.count()):
            longest = max(longest, rows.size(row))
        columns = len(set(rows.items))
        return longest > WIDEST_PIECE and rows.count() * columns <= _MOST_PROPAGATED_BITS

    def reduced_formula(self, omits_long_rows: cython.bint = False) -> bytes:
        """The other clauses and the projection of the XORs. `complete` extends its models."""
        self.output.packed.clear()
        rows = self.gauss.projection
        with cython.nogil:
            for lit in self.clauses.trail:
                self.output.add(self.clauses.numbering.name(lit), FALSE, FALSE)
            for clause in range(self.clauses.lists.count()):
                if not self.xors.absorbed[clause]:
                    for lit in self.clauses.lists.at(clause)[: self.clauses.lists.size(clause)]:
                        self.output.put_new(self.clauses.numbering.name(lit))
                    self.output.end()
            for row in range(rows.columns.count()):
                size = rows.columns.size(row)
                if size <= WIDEST_PIECE or not omits_long_rows:
                    self.encoder.write(rows.columns.at(row), size, rows.parities[row])
                for column in rows.columns.at(row)[:size]:
                    self.encoder.name(column)  # defines a term
        return self.workspace.take_clauses()

    def reduced_xors(self) -> bytes:
        """After `reduced_formula`: the projection."""
        rows = self.gauss.projection
        return self._pack_rows(rows.columns, rows.parities.data(), self.xors.column_count())

    def recovered_xors(self) -> bytes:
        """Those without terms."""
        return self._pack_rows(self.xors.rows, self.xors.parities.data(), self.clauses.variables())

    def linking_variables(self) -> bytes:
        """Those that only join two XORs, as where a long one was cut into pieces."""
        uses = vector[cython.int](self.xors.column_count(), 0)
        for column in self.xors.rows.items:
            uses[column] += 1
        names = vector[cython.int]()
        for var in range(self.clauses.variables()):
            if uses[var] == 2 and not self.gauss.shared[var]:
                names.push_back(self.encoder.name(var))
        return pack(cython.address(names))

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
    def _pack_rows(self, rows: Lists, parities: cython.p_uchar, columns: cython.int) -> bytes:
        """Each row within the first `columns`, as literals of which an odd number is true."""
        names = vector[cython.int]()
        for row in range(rows.count()):
            start = names.size()
            for column in rows.at(row)[: rows.size(row)]:
                if column < columns:
                    names.push_back(self.encoder.name(column))
            if cython.cast(cython.int, names.size() - start) == rows.size(row) > 0:
                names[start] *= 1 if parities[row] else -1
                names.push_back(0)
            else:
                names.resize(start)
        return pack(cython.address(names))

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
