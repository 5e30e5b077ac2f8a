"""The normal form of a gate, given the units and equivalences known so far.

A function of up to four variables is those variables in rising order and a truth table whose
first row is 0, whatever kind of gate it came from. So an if-then-else that has become an AND or
an XOR needs no case of its own. A wider AND is its sorted literals.
"""

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Done, Lit, is_negative, negate, variable_of
    from ..core.random import mix_bits
    from ..core.sorting import keyed
    from ..search.arena import Lits
    from ..search.clauses import mark_literals
    from ..search.state import Search
    from .extraction import AND_GATE, CHOICE_GATE, XOR_GATE, Gate
    from .substitute import Equivalences


_MOST_TABLE_INPUTS = cython.declare(cython.const[cython.uint], 4)
_ALL_ROWS = cython.declare(cython.const[cython.uint], 0xFFFF)
# in the table's place
WIDE_AND = cython.declare(cython.const[cython.uint], 0xFFFFFFFF)


@cython.final
@cython.cclass
class GateForm:
    output: Lit
    table: cython.uint
    inputs: vector[Lit]
    support: vector[Lit]  # the inputs, and those on which the table turned out not to depend

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def read(self, s: Search, classes: Equivalences, gate: Gate, lits: Lits) -> Done:
        self.output = classes.find(gate.output)
        self.inputs.clear()
        self.support.clear()
        s.counters.ticks += 1 + gate.arity
        falsified: cython.bint = False
        for index in range(gate.arity):
            lit: Lit = classes.find(lits[index])
            falsified |= s.values[lit] < 0 or s.marks[negate(lit)] != 0
            if not s.values[lit] and not s.marks[lit] and not s.marks[negate(lit)]:
                s.marks[lit] = 1
                self.support.push_back(lit)
        mark_literals(s, self.support.data(), self.support.size(), 0)
        sort(self.support.begin(), self.support.end())
        if gate.kind == AND_GATE and falsified:
            self.table = 0
            self.support.clear()
        elif self.support.size() > _MOST_TABLE_INPUTS:
            self.table = WIDE_AND
            self.inputs.swap(self.support)
        else:
            self._tabulate(s, classes, gate, lits)
            self._drop_idle_inputs()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _tabulate(self, s: Search, classes: Equivalences, gate: Gate, lits: Lits) -> cython.void:
        table: cython.uint = _ALL_ROWS if gate.kind == AND_GATE else 0
        if gate.kind == AND_GATE:
            for index in range(gate.arity):
                table &= self._rows_of(s, classes.find(lits[index]))
        elif gate.kind == XOR_GATE:
            for index in range(gate.arity):
                table ^= self._rows_of(s, classes.find(lits[index]))
        else:
            a: cython.uint = self._rows_of(s, classes.find(lits[0]))
            b: cython.uint = self._rows_of(s, classes.find(lits[1]))
            c: cython.uint = self._rows_of(s, classes.find(lits[2]))
            table = (a & b) | (~a & c) if gate.kind == CHOICE_GATE else (a & b) | ((a | b) & c)
        self.output ^= table & 1
        self.table = table ^ _ALL_ROWS if table & 1 else table

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _rows_of(self, s: Search, lit: Lit) -> cython.uint:
        """The rows of the table in which the literal is true."""
        if s.values[lit]:
            return _ALL_ROWS if s.values[lit] > 0 else 0
        position: cython.uint = 0
        while variable_of(self.support[position]) != variable_of(lit):
            position += 1
        return _column(position) ^ (_ALL_ROWS if is_negative(lit) else 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _drop_idle_inputs(self) -> Done:
        for index in range(self.support.size()):
            position: cython.uint = cython.cast(cython.uint, self.inputs.size())
            if _depends_on(self.table, position):
                self.inputs.push_back(self.support[index] & ~1)
                continue
            table: cython.uint = 0
            below: cython.uint = (1 << position) - 1
            for row in range(16):
                source: cython.uint = ((row & below) | ((row & ~below) << 1)) & 15
                table |= ((self.table >> source) & 1) << row
            self.table = table

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def digest(self) -> cython.ulonglong:
        hashed: cython.ulonglong = self.table
        for lit in self.inputs:
            hashed = mix_bits(hashed + keyed(lit, 1))
        return hashed


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def same_function(first: GateForm, second: GateForm) -> cython.bint:
    return first.table == second.table and first.inputs == second.inputs


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _column(position: cython.uint) -> cython.uint:
    """0xAAAA, 0xCCCC, 0xF0F0 or 0xFF00."""
    return (
        cython.cast(
            cython.uint, cython.cast(cython.ulonglong, 0xFF00F0F0CCCCAAAA) >> (16 * position)
        )
        & _ALL_ROWS
    )


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _depends_on(table: cython.uint, position: cython.uint) -> cython.bint:
    return (table & _column(position)) >> (1 << position) != table & ~_column(position)
