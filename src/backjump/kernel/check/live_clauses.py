"""The live clauses of an LRAT proof, by id.

A clause is its id in two words, its size, and then its codes, with zeros up to a multiple of
`STRIDE`. It is live if the table leads from its id to it.
"""

import cython
from cython.cimports.libc.string import memmove
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .basics import MOST_WORDS, Code, Fallible, Number, Ref, refuse_size
    from .tables import Alphabet, RisingTable

STRIDE = cython.declare(cython.const[cython.uint], 4)
FIRST_LIVE = cython.declare(cython.const[Ref], 1)
_ID_WORDS = cython.declare(cython.const[cython.uint], 2)


@cython.final
@cython.cclass
class LiveClauses:
    table: RisingTable
    words: vector[cython.uint]
    garbage: cython.size_t  # words
    counts: vector[cython.uint]  # by code: how many clauses hold it

    def __init__(self) -> None:
        self.table = RisingTable()
        self.words.resize(FIRST_LIVE)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def identifier(self, clause: Ref) -> Number:
        return cython.cast(Number, self.words[clause]) << 32 | self.words[clause + 1]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def size(self, clause: Ref) -> cython.uint:
        return self.words[clause + _ID_WORDS]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def codes(self, clause: Ref) -> cython.p_uint:
        return self.words.data() + clause + _ID_WORDS + 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def after(self, clause: Ref) -> Ref:
        """The next clause, live or not; `words.size()` after the last."""
        return clause + _words_for(self.size(clause))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_live(self, clause: Ref) -> cython.bint:
        return self.table.get(self.identifier(clause)) == clause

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
        """Add the alphabet's clause, whose id is above all before it. Other clauses may move."""
        if 2 * self.garbage > self.words.size():
            self._compact()
        size: cython.uint = cython.cast(cython.uint, alphabet.clause.size())
        if self.words.size() + _words_for(size) > MOST_WORDS:
            refuse_size()
        clause: Ref = cython.cast(Ref, self.words.size())
        self.counts.resize(alphabet.codes(), 0)
        self.words.resize(clause + _words_for(size), 0)
        self.words[clause] = cython.cast(cython.uint, identifier >> 32)
        self.words[clause + 1] = cython.cast(cython.uint, identifier)
        self.words[clause + _ID_WORDS] = size
        for at in range(size):
            self.codes(clause)[at] = alphabet.clause[at]
            self.counts[alphabet.clause[at]] += 1
        self.table.append(identifier, clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def remove(self, identifier: Number) -> Ref:
        """The clause, which stays readable until the next `add`; 0 if there is none."""
        clause: Ref = self.table.take(identifier)
        if clause:
            self.garbage += _words_for(self.size(clause))
            for at in range(self.size(clause)):
                self.counts[self.codes(clause)[at]] -= 1
        return clause

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _compact(self) -> Fallible:
        target: Ref = FIRST_LIVE
        clause: Ref = FIRST_LIVE
        while clause < self.words.size():
            following: Ref = self.after(clause)
            if self.is_live(clause):
                self.table.replace(self.identifier(clause), target)
                length: cython.size_t = following - clause
                memmove(self.words.data() + target, self.words.data() + clause, 4 * length)
                target += following - clause
            clause = following
        self.words.resize(target)
        self.garbage = 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _words_for(size: cython.uint) -> cython.uint:
    return _ID_WORDS + 1 + (size + STRIDE - 1) // STRIDE * STRIDE
