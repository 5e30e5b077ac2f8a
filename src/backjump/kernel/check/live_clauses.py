"""The live clauses of an LRAT proof, by id. Each is its size and then its codes."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .basics import MOST_WORDS, Code, Fallible, Number, Ref, refuse_size
    from .tables import Alphabet, SparseTable


@cython.final
@cython.cclass
class LiveClauses:
    table: SparseTable
    words: vector[cython.uint]
    garbage: cython.size_t  # words
    counts: vector[cython.uint]  # by code: how many clauses hold it

    def __init__(self) -> None:
        self.table = SparseTable()
        self.words.push_back(0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def size(self, clause: Ref) -> cython.uint:
        return self.words[clause]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def codes(self, clause: Ref) -> cython.p_uint:
        return self.words.data() + clause + 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def holds(self, clause: Ref, code: Code) -> cython.bint:
        for at in range(self.size(clause)):
            if self.codes(clause)[at] == code:
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count_holding(self, code: Code) -> cython.uint:
        return self.counts[code] if code < self.counts.size() else 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, identifier: Number, alphabet: Alphabet) -> Fallible:
        """Add the alphabet's clause. Other clauses may move."""
        if 2 * self.garbage > self.words.size() + self.table.slots.size():
            self._compact()
        if self.words.size() + alphabet.clause.size() > MOST_WORDS:
            refuse_size()
        self.counts.resize(alphabet.codes(), 0)
        self.table.put(identifier, cython.cast(Ref, self.words.size()))
        self.words.push_back(cython.cast(cython.uint, alphabet.clause.size()))
        for at in range(alphabet.clause.size()):
            self.words.push_back(alphabet.clause[at])
            self.counts[alphabet.clause[at]] += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def remove(self, identifier: Number) -> Ref:
        """The clause, which stays readable until the next `add`; 0 if there is none."""
        clause: Ref = self.table.take(identifier)
        if clause:
            self.garbage += 1 + self.size(clause)
            for at in range(self.size(clause)):
                self.counts[self.codes(clause)[at]] -= 1
        return clause

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _compact(self) -> Fallible:
        kept = vector[cython.uint]()
        kept.reserve(2 * (self.words.size() - self.garbage))
        kept.push_back(0)
        for at in range(self.table.slots.size()):
            clause: Ref = self.table.slots[at].value
            if clause:
                self.table.slots[at].value = cython.cast(Ref, kept.size())
                first: cython.p_uint = self.words.data() + clause
                kept.insert(kept.end(), first, first + 1 + self.size(clause))
        self.words.swap(kept)
        self.garbage = 0
