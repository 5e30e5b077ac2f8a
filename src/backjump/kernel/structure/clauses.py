"""The formula as the analyses see it: simplified, indexed, and able to propagate.

Invariant after `simplify`: every clause is sorted, unique, has at least two literals, and holds
no variable that is fixed at the root. The fixed literals are the first `root` of the trail.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Done, negate
    from ..core.numbering import Numbering
    from ..core.random import mix_bits
    from .containers import NONE, Lists, hash_step, invert_lists, sort_items
    from .meter import Meter

_SHORT_CLAUSE = cython.declare(cython.const[cython.int], 16)


@cython.final
@cython.cclass
class Clauses:
    meter: Meter
    numbering: Numbering
    lists: Lists
    occurrences: Lists  # by literal
    table: vector[cython.int]  # open addressing: the clauses by their literals
    values: vector[cython.schar]  # by literal
    trail: vector[cython.int]
    root: cython.int
    contradictory: cython.bint
    scratch: vector[cython.int]
    resume: vector[cython.int]  # by clause: where its last visit ended, which keeps long ones cheap

    def __init__(self, meter: Meter) -> None:
        self.meter = meter
        self.numbering = Numbering()
        self.lists = Lists()
        self.occurrences = Lists()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def variables(self) -> cython.int:
        return self.numbering.size()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def literals(self) -> cython.int:
        return 2 * self.numbering.size()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_active(self, lit: cython.int) -> cython.bint:
        return self.occurrences.size(lit) + self.occurrences.size(negate(lit)) > 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, named: cython.p_int, size: cython.int) -> Done:
        """Take packed clauses."""
        for name in named[:size]:
            if name:
                self.scratch.push_back(self.numbering.literal(name))
            else:
                self.store_scratch()
                self.scratch.clear()
        self.meter.spend(size)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def store_scratch(self) -> Done:
        sort_items(cython.address(self.scratch))
        last: cython.int = NONE
        for lit in self.scratch:
            if lit == last ^ 1:
                return self.lists.truncate(self.lists.count())
            if lit != last:
                self.lists.push(lit)
            last = lit
        self.lists.close()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def simplify(self) -> Done:
        """Establish the invariant, with all that is on the trail as fixed."""
        self.values.resize(self.literals(), 0)
        self.resume.resize(self.lists.count(), 0)
        invert_lists(self.lists, self.literals(), self.occurrences)
        for clause in range(self.lists.count()):
            size = self.lists.size(clause)
            if size == 0 or (size == 1 and not self.assume(self.lists.at(clause)[0])):
                self.contradictory = True
                return 0
        self.root = self.trail.size()
        count = self.lists.count()
        self._compact()
        if self.root or self.lists.count() < count:
            invert_lists(self.lists, self.literals(), self.occurrences)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _compact(self) -> Done:
        """Drop satisfied and repeated clauses and false literals, in place, and fill the table."""
        slots: cython.size_t = 4
        while slots < 2 * self.lists.starts.size():
            slots *= 2
        self.table.clear()
        self.table.resize(slots, NONE)
        items = self.lists.items.data()
        kept: cython.int = 0
        start: cython.int = 0
        for clause in range(self.lists.count()):
            end = self.lists.starts[clause + 1]
            first = self.lists.starts[kept]
            size: cython.int = 0
            satisfied: cython.bint = False
            for lit in items[start:end]:
                satisfied |= self.values[lit] > 0
                items[first + size] = lit
                size += self.values[lit] == 0
            self.meter.spend(2 + end - start)
            start = end
            slot = self._slot(items + first, size)
            if not satisfied and self.table[slot] == NONE:
                self.table[slot] = kept
                kept += 1
                self.lists.starts[kept] = first + size
        self.lists.truncate(kept)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _slot(self, literals: cython.p_int, size: cython.int) -> cython.size_t:
        code: cython.ulonglong = 0
        for lit in literals[:size]:
            code = hash_step(code, lit)
        mask: cython.size_t = self.table.size() - 1
        slot: cython.size_t = mix_bits(code) & mask
        while self.table[slot] != NONE and not self.lists.equals(self.table[slot], literals, size):
            slot = (slot + 1) & mask
        return slot

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_scratch(self) -> cython.int:
        """The clause that has just the literals of `scratch`, or NONE. Sorts `scratch`."""
        sort_items(cython.address(self.scratch))
        self.meter.spend(3 + self.scratch.size() // 2)
        return self.table[self._slot(self.scratch.data(), self.scratch.size())]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def assume(self, lit: cython.int) -> cython.bint:
        """Make `lit` true and propagate; false on a conflict. `undo` takes it back."""
        if self.values[lit]:
            return self.values[lit] > 0
        head = self.trail.size()
        self._assign(lit)
        while head < self.trail.size():
            false = negate(self.trail[head])
            head += 1
            self.meter.spend(1 + self.occurrences.size(false))
            for clause in self.occurrences.at(false)[: self.occurrences.size(false)]:
                if not self._visit(clause):
                    return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _visit(self, clause: cython.int) -> cython.bint:
        unit: cython.int = NONE
        literals, size = self.lists.at(clause), self.lists.size(clause)
        position: cython.int = self.resume[clause] % size if size > _SHORT_CLAUSE else 0
        for _ in range(size):
            lit = literals[position]
            if self.values[lit] > 0 or (self.values[lit] == 0 and unit != NONE):
                if size > _SHORT_CLAUSE:
                    self.resume[clause] = position
                return True
            if self.values[lit] == 0:
                unit = lit
            position = position + 1 if position + 1 < size else 0
        if unit != NONE:
            self._assign(unit)
        return unit != NONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _assign(self, lit: cython.int) -> Done:
        self.values[lit] = 1
        self.values[negate(lit)] = -1
        self.trail.push_back(lit)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def undo(self, size: cython.size_t) -> cython.void:
        while self.trail.size() > size:
            self.values[self.trail.back()] = 0
            self.values[negate(self.trail.back())] = 0
            self.trail.pop_back()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def fix_pure_literals(self) -> Done:
        """Fix literals whose negation occurs nowhere. This gives up models."""
        counts = vector[cython.int](self.literals(), 0)
        satisfied = vector[cython.uchar](self.lists.count(), 0)
        for lit in range(self.literals()):
            counts[lit] = self.occurrences.size(lit)
            if counts[lit] and not self.occurrences.size(negate(lit)):
                self._assign(lit)
        head: cython.size_t = self.root
        while head < self.trail.size():
            pure = self.trail[head]
            head += 1
            for clause in self.occurrences.at(pure)[: self.occurrences.size(pure)]:
                if not satisfied[clause]:
                    satisfied[clause] = True
                    for lit in self.lists.at(clause)[: self.lists.size(clause)]:
                        counts[lit] -= 1
                        if counts[lit] == 0 and self.values[lit] == 0:
                            self._assign(negate(lit))
        if head > cython.cast(cython.size_t, self.root):
            self.simplify()
