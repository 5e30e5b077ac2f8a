"""A hash set of the short clauses of a detached formula, looked up by their literals."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Done, Lit
    from ..core.random import mix_bits
    from ..core.sorting import item_of, key_of, keyed
    from ..search.arena import Clause, Lits, Ref, literals_of
    from ..search.state import Search


@cython.final
@cython.cclass
class ClauseTable:
    slots: vector[cython.ulonglong]  # 32 bits of the hash, and the clause; 0 is empty
    wanted: vector[Lit]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reserve(self, clauses: cython.size_t) -> Done:
        self.slots.resize(clauses + clauses // 2 + 2, 0)
        self.wanted.resize(3)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _first_slot(self, hashed: cython.ulonglong) -> cython.size_t:
        return cython.cast(
            cython.size_t,
            (cython.cast(cython.ulonglong, item_of(hashed)) * self.slots.size()) >> 32,
        )

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def insert(self, s: Search, ref: Ref) -> cython.void:
        clause: Clause = s.arena.at(ref)
        hashed: cython.ulonglong = _hash_literals(literals_of(clause), clause.size)
        slot: cython.size_t = self._first_slot(hashed)
        while self.slots[slot]:
            slot = 0 if slot + 1 == self.slots.size() else slot + 1
        self.slots[slot] = keyed(key_of(hashed), ref)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def holds(self, s: Search, lits: Lits, size: cython.uint) -> cython.bint:
        """The literals must be distinct."""
        hashed: cython.ulonglong = _hash_literals(lits, size)
        slot: cython.size_t = self._first_slot(hashed)
        s.counters.ticks += 1
        while self.slots[slot]:
            entry: cython.ulonglong = self.slots[slot]
            if key_of(entry) == key_of(hashed) and _equals(s.arena.at(item_of(entry)), lits, size):
                return True
            slot = 0 if slot + 1 == self.slots.size() else slot + 1
        return False

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def holds_binary(self, s: Search, first: Lit, second: Lit) -> cython.bint:
        self.wanted[0], self.wanted[1] = first, second
        return self.holds(s, self.wanted.data(), 2)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def holds_ternary(self, s: Search, first: Lit, second: Lit, third: Lit) -> cython.bint:
        self.wanted[0], self.wanted[1], self.wanted[2] = first, second, third
        return self.holds(s, self.wanted.data(), 3)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _hash_literals(lits: Lits, size: cython.uint) -> cython.ulonglong:
    """The order does not matter."""
    hashed: cython.ulonglong = 0
    for index in range(size):
        hashed += mix_bits(lits[index] + 1)
    return hashed


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _equals(clause: Clause, lits: Lits, size: cython.uint) -> cython.bint:
    if clause.size != size:
        return False
    shared: cython.uint = 0
    for index in range(size):
        for slot in range(size):
            shared += literals_of(clause)[slot] == lits[index]
    return shared == size
