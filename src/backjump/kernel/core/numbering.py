"""Dense numbers for the user's variables, so that memory follows the variables in use.

The user's numbers are called names here. Variables are numbered from 0 as they first appear.
Names near the number of variables sit in a table, and stray large ones in a hash map.
"""

import cython
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.unordered_map import unordered_map
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .literals import INVALID, Done, Lit, Var, is_negative, positive, variable_of

_TABLE_SLACK = cython.declare(cython.const[cython.size_t], 1 << 20)


@cython.final
@cython.cclass
class Numbering:
    names: vector[cython.int]  # by variable
    table: vector[Var]  # by name; holds every known name below its size
    strays: unordered_map[cython.int, Var]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def size(self) -> cython.uint:
        return cython.cast(cython.uint, self.names.size())

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def find(self, named: cython.int) -> Lit:
        """The literal for the user's literal `named`, or INVALID if it has not appeared."""
        name: cython.int = -named if named < 0 else named
        var: Var = INVALID
        if cython.cast(cython.size_t, name) < self.table.size():
            var = self.table[name]
        elif self.strays.count(name):
            var = self.strays[name]
        return INVALID if var == INVALID else positive(var) | (named < 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def literal(self, named: cython.int) -> Lit:
        """The literal for the user's literal `named`, of a new variable if need be."""
        lit: Lit = self.find(named)
        if lit == INVALID:
            self._enter(-named if named < 0 else named)
            lit = positive(self.size() - 1) | (named < 0)
        return lit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def private_variable(self, name: cython.int) -> Var:
        """A variable of the solver's own, which no literal of the user's finds."""
        self.names.push_back(name)
        return self.size() - 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def name(self, lit: Lit) -> cython.int:
        name: cython.int = self.names[variable_of(lit)]
        return -name if is_negative(lit) else name

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _enter(self, name: cython.int) -> Done:
        index: cython.size_t = name
        if self.table.size() <= index < 8 * self.names.size() + _TABLE_SLACK:
            self._grow_table(max(index + 1, 2 * self.table.size()))
        if index < self.table.size():
            self.table[index] = self.size()
        else:
            self.strays.insert(pair[cython.int, Var](name, self.size()))
        self.names.push_back(name)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _grow_table(self, size: cython.size_t) -> Done:
        old_size: cython.size_t = self.table.size()
        self.table.resize(size, INVALID)
        if self.strays.empty():
            return 0
        name: cython.int
        for name in self.names:
            if old_size <= cython.cast(cython.size_t, name) < size and self.strays.count(name):
                self.table[name] = self.strays[name]
                self.strays.erase(name)
