"""Where an analysis puts clauses: into a proof, or into a packed formula for an engine.

Literals are in the user's numbering. TRUE and FALSE may stand for a literal, which spares the
callers their boundary cases.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Done
    from ..formats.drat_writer import DratWriter
    from .containers import copy_items
    from .meter import Meter

TRUE = cython.declare(cython.const[cython.int], 0x7FFFFFFF)
FALSE = cython.declare(cython.const[cython.int], -0x7FFFFFFF)


@cython.final
@cython.cclass
class Output:
    meter: Meter
    drat: DratWriter
    packed: vector[cython.int]  # the clauses added since the last `take`
    clause: vector[cython.int]
    satisfied: cython.bint
    case: vector[cython.int]
    last_variable: cython.int
    count: cython.longlong
    refuted: cython.bint  # the empty clause is out, and nothing may follow it

    def __init__(self, meter: Meter, drat: DratWriter, last_variable: int) -> None:
        self.meter = meter
        self.drat = drat
        self.last_variable = last_variable

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def fresh(self) -> cython.int:
        self.last_variable += 1
        return self.last_variable

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def put(self, named: cython.int) -> Done:
        """Extend the open clause. In a definition, the new variable must come first."""
        for other in self.clause:
            if other == named:
                return 0
            self.satisfied |= other == -named
        self.satisfied |= named == TRUE
        if named != FALSE:
            self.clause.push_back(named)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def put_new(self, named: cython.int) -> Done:
        """The same in constant time, for a variable that the open clause lacks."""
        self.clause.push_back(named)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def end(self) -> Done:
        """Add the open clause."""
        if not self.satisfied:
            self._write(False, self.clause.data(), self.clause.size())
            self.refuted |= self.clause.empty()
            self.count += 1
            for named in self.clause:
                self.packed.push_back(named)
            self.packed.push_back(0)
        self.clause.clear()
        self.satisfied = False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, first: cython.int, second: cython.int, third: cython.int) -> Done:
        self.put(first)
        self.put(second)
        self.put(third)
        self.end()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def end_by_cases(self, named: cython.int) -> Done:
        """Add the open clause, which propagation proves under either value of `named`."""
        direct: cython.bint = self.satisfied
        for other in self.clause:
            direct |= other == named or other == -named
        if direct:
            return self.end()
        copy_items(cython.address(self.case), cython.address(self.clause))
        self.case.push_back(named)
        self._write(False, self.case.data(), self.case.size())
        self.end()
        self._write(True, self.case.data(), self.case.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_by_cases(
        self, first: cython.int, second: cython.int, third: cython.int, named: cython.int
    ) -> Done:
        self.put(first)
        self.put(second)
        self.put(third)
        self.end_by_cases(named)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def define_xor(self, first: cython.int, second: cython.int) -> cython.int:
        """A new variable that equals `first` xor `second`."""
        result = self.fresh()
        self.add(-result, first, second)
        self.add(-result, -first, -second)
        self.add(result, -first, second)
        self.add(result, first, -second)
        return result

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def take(self, clauses: cython.pointer[vector[cython.int]]) -> Done:
        """Move the clauses added since the last call to the end of `clauses`."""
        clauses.insert(clauses.end(), self.packed.begin(), self.packed.end())
        self.packed.clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def delete(self, clauses: cython.pointer[vector[cython.int]]) -> Done:
        """Delete `clauses` from the proof, except units, and empty the vector."""
        start: cython.size_t = 0
        for index in range(clauses.size()):
            if clauses[0][index] == 0:
                self._write(True, clauses.data() + start, index - start)
                start = index + 1
        clauses.clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _write(self, deletion: cython.bint, named: cython.p_int, size: cython.int) -> Done:
        self.meter.spend(2)
        if self.drat.enabled and not self.refuted and not (deletion and size < 2):
            self.drat.begin(deletion, size)
            for name in named[:size]:
                self.drat.literal(name)
            self.drat.end()
