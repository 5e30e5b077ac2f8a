"""A reconstruction stack on its own, in the user's numbering.

Packed, each entry is its witnesses and then its clauses, each ended by 0, and one more 0.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import INVALID, Done, Lit, Var, negate, positive, variable_of
    from ..core.numbering import Numbering
    from ..core.packing import pack, packed_data
    from .reconstruction import TAINTED, WITNESS, ReconstructionStack


@cython.final
@cython.cclass
class Reconstructor:
    numbering: Numbering
    stack: ReconstructionStack
    flags: vector[cython.uchar]  # by variable

    def __init__(self, packed: bytes) -> None:
        self.numbering = Numbering()
        self.stack = ReconstructionStack()
        named: cython.pointer[cython.int] = packed_data(packed)
        count: cython.size_t = len(packed) // 4
        start: cython.size_t = 0
        opening: cython.bint = True
        end: cython.size_t
        for end in range(count):
            if not named[end]:
                if end > start:
                    self._push_list(named + start, end - start, opening)
                opening = end == start
                start = end + 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _push_list(
        self, named: cython.pointer[cython.int], size: cython.size_t, opening: cython.bint
    ) -> Done:
        if opening:
            self.stack.starts.push_back(self.stack.words.size())
        self.stack.words.push_back(cython.cast(cython.uint, size))
        for index in range(size):
            lit: Lit = self.numbering.literal(named[index])
            self.stack.words.push_back(lit)
            self.flags.resize(self.numbering.size(), 0)
            self.flags[variable_of(lit)] |= WITNESS if opening else 0

    def extend(self, true_variables: bytes, largest: cython.int) -> bytes:
        """From the true variables of the simplified formula to the original's, up to `largest`."""
        values: vector[cython.schar] = vector[cython.schar]()
        values.resize(2 * self.numbering.size(), 1)
        true: vector[cython.int] = vector[cython.int]()
        var: Var
        for var in range(self.numbering.size()):
            values[positive(var)] = -1
        for index in range(len(true_variables) // 4):
            name: cython.int = packed_data(true_variables)[index]
            lit: Lit = self.numbering.find(name)
            if lit != INVALID:
                values[lit], values[negate(lit)] = 1, -1
            elif name <= largest:
                true.push_back(name)
        self.stack.extend(values.data())
        for var in range(self.numbering.size()):
            if values[positive(var)] > 0 and self.numbering.names[var] <= largest:
                true.push_back(self.numbering.names[var])
        return pack(cython.address(true))

    def restore(self, literals: bytes) -> bytes:
        """Take off the stack, and return, the clauses that must come back before these are used."""
        tainted: cython.bint = False
        for index in range(len(literals) // 4):
            name: cython.int = packed_data(literals)[index]
            lit: Lit = self.numbering.find(name) if name else INVALID
            if lit != INVALID and self.flags[variable_of(lit)]:
                self.flags[variable_of(lit)] |= TAINTED
                tainted = True
        clauses: vector[cython.int] = vector[cython.int]()
        if tainted:
            self._take_tainted_entries(cython.address(clauses))
        return pack(cython.address(clauses))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _take_tainted_entries(self, clauses: cython.pointer[vector[cython.int]]) -> Done:
        words: cython.pointer[cython.uint] = self.stack.words.data()
        for entry in range(self.stack.starts.size()):
            cursor: cython.size_t = self.stack.starts[entry]
            if not self.stack.is_tainted(entry, self.flags.data()):
                self.stack.keep(entry)
                continue
            cursor += words[cursor] + 1
            while cursor != self.stack.end_of(entry):
                for index in range(cursor + 1, cursor + 1 + words[cursor]):
                    clauses.push_back(self.numbering.name(words[index]))
                    self.flags[variable_of(words[index])] |= TAINTED
                clauses.push_back(0)
                cursor += words[cursor] + 1
        self.stack.drop_others(self.flags.data(), self.flags.size())
