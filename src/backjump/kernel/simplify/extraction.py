"""Recovering a circuit from clauses: AND, XOR, if-then-else and majority gates.

Invariant: once a gate's inputs have values, unit propagation over its clauses gives its output.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.intrinsics import Struct
    from ..core.literals import Count, Done, Lit, is_negative, negate, variable_of
    from ..core.random import mix_bits
    from ..core.sorting import item_of, key_of, keyed
    from ..search.arena import FIRST_CLAUSE, Clause, Lits, Ref, literals_of
    from ..search.clauses import rewrite_clause
    from ..search.state import Search
    from .base import is_exhausted, is_irredundant
    from .clause_table import ClauseTable


AND_GATE = cython.declare(cython.const[cython.uint], 0)
XOR_GATE = cython.declare(cython.const[cython.uint], 1)
# the inputs are the condition and the two branches
CHOICE_GATE = cython.declare(cython.const[cython.uint], 2)
MAJORITY_GATE = cython.declare(cython.const[cython.uint], 3)
# the clauses of an XOR of four inputs
_LONGEST_TABLED = cython.declare(cython.const[cython.uint], 5)
_MOST_PARTNERS = cython.declare(cython.const[cython.uint], 8)

if cython.compiled:
    Gate = cython.struct(output=Lit, kind=cython.uint, arity=cython.uint, start=cython.uint)
    # Two ternary clauses that may be half of a gate. Those of one gate share the two variables.
    Half = cython.struct(first=Lit, second=Lit, third=Lit)
else:
    Gate = Struct
    Half = Struct


@cython.final
@cython.cclass
class Circuit:
    gates: vector[Gate]
    inputs: vector[Lit]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, output: Lit, kind: cython.uint) -> Done:
        self.gates.push_back(Gate(output, kind, 0, self.inputs.size()))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_input(self, lit: Lit) -> Done:
        self.inputs.push_back(lit)
        self.gates[self.gates.size() - 1].arity += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_ternary(
        self, output: Lit, kind: cython.uint, first: Lit, second: Lit, third: Lit
    ) -> Done:
        self.add(output, kind)
        self.add_input(first)
        self.add_input(second)
        self.add_input(third)


@cython.final
@cython.cclass
class Extraction:
    table: ClauseTable
    binaries: vector[cython.uint]  # by literal
    branches: vector[Half]  # if `first` is true, then `second` equals `third`
    triples: vector[Half]  # the clause and its mirror image, in which all signs are flipped

    def __init__(self) -> None:
        self.table = ClauseTable()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def extract(self, s: Search, circuit: Circuit) -> Done:
        """The formula must be detached."""
        self._index(s)
        ref: Ref = FIRST_CLAUSE
        while ref != s.arena.end and not is_exhausted(s):
            clause: Clause = s.arena.at(ref)
            if is_irredundant(clause) and clause.size > 2:
                self._find_ands(s, circuit, clause)
                if clause.size <= _LONGEST_TABLED:
                    self._find_xors(s, circuit, clause)
                if clause.size == 3:
                    self._find_halves(s, literals_of(clause))
            ref = s.arena.after(ref)
        self._pair_halves(s, circuit, cython.address(self.branches), CHOICE_GATE)
        self._pair_halves(s, circuit, cython.address(self.triples), MAJORITY_GATE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _index(self, s: Search) -> Done:
        self.table.reserve(s.irredundant_clauses() + s.counters.long_clauses // 8 + 16)
        self.binaries.resize(2 * s.variables, 0)
        ref: Ref = FIRST_CLAUSE
        while ref != s.arena.end and not s.control.should_stop(3):
            if is_irredundant(s.arena.at(ref)) and s.arena.at(ref).size <= _LONGEST_TABLED:
                self._enter(s, ref)
            ref = s.arena.after(ref)
        room: Count = s.counters.long_clauses // 8 + 16
        ref = FIRST_CLAUSE
        while ref != s.arena.end and room and not is_exhausted(s):
            clause: Clause = s.arena.at(ref)
            if is_irredundant(clause) and clause.size == 3 and self._shorten(s, clause):
                self._enter(s, ref)
                room -= 1
            ref = s.arena.after(ref)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _enter(self, s: Search, ref: Ref) -> cython.void:
        clause: Clause = s.arena.at(ref)
        self.table.insert(s, ref)
        self.binaries[literals_of(clause)[0]] += clause.size == 2
        self.binaries[literals_of(clause)[1]] += clause.size == 2

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _has_binary(self, s: Search, first: Lit, second: Lit) -> cython.bint:
        if not self.binaries[first] or not self.binaries[second]:
            return False
        return self.table.holds_binary(s, first, second)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _shorten(self, s: Search, clause: Clause) -> cython.bint:
        """(a, b, c) and (¬a, b) give (b, c), which may complete a gate."""
        lits: Lits = literals_of(clause)
        for index in range(3):
            first: Lit = lits[(index + 1) % 3]
            second: Lit = lits[(index + 2) % 3]
            surplus: Lit = negate(lits[index])
            if self._has_binary(s, surplus, first) or self._has_binary(s, surplus, second):
                s.clause.resize(2)
                s.clause[0], s.clause[1] = first, second
                rewrite_clause(s, clause, s.clause.data(), 2)
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_ands(self, s: Search, circuit: Circuit, clause: Clause) -> Done:
        lits: Lits = literals_of(clause)
        for index in range(clause.size):
            output: Lit = lits[index]
            if self.binaries[negate(output)] + 1 < clause.size:
                continue
            slot: cython.uint = 0
            while slot < clause.size and (
                slot == index or self._has_binary(s, negate(output), negate(lits[slot]))
            ):
                slot += 1
            if slot == clause.size:
                circuit.add(output, AND_GATE)
                for slot in range(clause.size):
                    if slot != index:
                        circuit.add_input(negate(lits[slot]))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_xors(self, s: Search, circuit: Circuit, clause: Clause) -> Done:
        """Start only from the clause in which no literal but the largest is negative."""
        lits: Lits = literals_of(clause)
        largest: Lit = 0
        negatives: cython.uint = 0
        for index in range(clause.size):
            largest = max(largest, lits[index])
            negatives += is_negative(lits[index])
        if negatives != cython.cast(cython.uint, is_negative(largest)):
            return 0
        s.clause.resize(clause.size)
        for pattern in range(1, cython.cast(cython.uint, 1) << (clause.size - 1)):
            flips: cython.uint = pattern ^ (pattern << 1)  # each set of an even size, once
            for index in range(clause.size):
                s.clause[index] = lits[index] ^ ((flips >> index) & 1)
            if not self.table.holds(s, s.clause.data(), clause.size):
                return 0
        for index in range(clause.size):  # an odd number of the literals is true
            circuit.add(negate(lits[index]), XOR_GATE)
            for slot in range(clause.size):
                if slot != index:
                    circuit.add_input(lits[slot])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_halves(self, s: Search, lits: Lits) -> Done:
        """Of the two clauses of a half, only one reports it."""
        mirrored: cython.bint = not is_negative(
            min(lits[0], lits[1], lits[2])
        ) and self.table.holds_ternary(s, negate(lits[0]), negate(lits[1]), negate(lits[2]))
        for index in range(3):
            guard: Lit = lits[index]
            low: Lit = min(lits[(index + 1) % 3], lits[(index + 2) % 3])
            high: Lit = max(lits[(index + 1) % 3], lits[(index + 2) % 3])
            if mirrored:
                self.triples.push_back(Half(low & ~1, high ^ (low & 1), guard ^ (low & 1)))
            if not is_negative(low) and self.table.holds_ternary(
                s, guard, negate(low), negate(high)
            ):
                self.branches.push_back(Half(negate(guard), low, negate(high)))
                self.branches.push_back(Half(negate(guard), high & ~1, negate(low) ^ (high & 1)))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _pair_halves(
        self, s: Search, circuit: Circuit, halves: cython.pointer[vector[Half]], kind: cython.uint
    ) -> Done:
        half: cython.pointer[Half] = halves.data()
        s.sorter.entries.clear()
        for index in range(halves.size()):
            if s.control.should_stop(1):
                return 0
            pair: cython.ulonglong = keyed(variable_of(half[index].first), half[index].second)
            s.sorter.entries.push_back(keyed(key_of(mix_bits(pair)), index))
        if not s.sorter.sort(s.control):
            return 0
        entries: cython.pointer[cython.ulonglong] = s.sorter.entries.data()
        for index in range(halves.size()):
            if s.control.should_stop(2):
                break
            for later in range(index + 1, min(halves.size(), index + _MOST_PARTNERS)):
                if key_of(entries[later]) != key_of(entries[index]):
                    break
                one: Half = half[item_of(entries[index])]
                two: Half = half[item_of(entries[later])]
                if one.second == two.second and variable_of(one.third) != variable_of(two.third):
                    self._join(s, circuit, one, two, kind)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _join(self, s: Search, circuit: Circuit, one: Half, two: Half, kind: cython.uint) -> Done:
        if kind == CHOICE_GATE:
            if one.first == negate(two.first):
                circuit.add_ternary(one.second, kind, one.first, one.third, two.third)
            return 0
        if one.first != two.first:
            return 0
        for turn in range(2):  # either shared literal may be the negated output
            lit: Lit = one.second if turn else one.first
            other: Lit = one.first if turn else one.second
            if (
                other < min(one.third, two.third)
                and self.table.holds_ternary(s, lit, one.third, two.third)
                and self.table.holds_ternary(s, negate(lit), negate(one.third), negate(two.third))
            ):
                circuit.add_ternary(negate(lit), kind, other, one.third, two.third)
