"""All clauses of a formula and its DRAT proof, in the order of their arrival.

A clause is three words of header and then its codes. Clauses never move, so a larger `Ref` means
a later clause. Live clauses are chained by a hash of their literals, for deletions to find them.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .basics import MOST_WORDS, Code, Fallible, Ref, refuse_size
    from .tables import Alphabet

# The words of the header.
LINK = cython.declare(cython.const[cython.uint], 0)  # the hash chain; at the end, the LRAT id
STATE = cython.declare(cython.const[cython.uint], 1)
SIZE = cython.declare(cython.const[cython.uint], 2)
HEADER = cython.declare(cython.const[cython.uint], 3)

# States. Each but the last has watch lists of its own.
CORE = cython.declare(cython.const[cython.uint], 0)  # the refutation needs it
SPARE = cython.declare(cython.const[cython.uint], 1)
DELETED = cython.declare(cython.const[cython.uint], 2)


@cython.final
@cython.cclass
class ClauseStore:
    words: vector[cython.uint]
    buckets: vector[Ref]
    chained: cython.size_t

    def __init__(self) -> None:
        self.words.push_back(0)
        self.buckets.resize(16, 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def size(self, clause: Ref) -> cython.uint:
        return self.words[clause + SIZE]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def codes(self, clause: Ref) -> cython.p_uint:
        return self.words.data() + clause + HEADER

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def after(self, clause: Ref) -> Ref:
        return clause + HEADER + self.size(clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def append(self, codes: cython.p_uint, size: cython.size_t) -> Ref:
        clause: cython.size_t = self.words.size()
        if clause + HEADER + size > MOST_WORDS:
            refuse_size()
        self.words.resize(clause + HEADER + size, 0)
        self.words[clause + STATE] = CORE
        self.words[clause + SIZE] = cython.cast(cython.uint, size)
        at: cython.size_t
        for at in range(size):
            self.words[clause + HEADER + at] = codes[at]
        return cython.cast(Ref, clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def chain(self, clause: Ref) -> Fallible:
        """Let `unchain` find `clause`."""
        if 2 * self.chained > self.buckets.size():
            self._rehash()
        self._link(clause)
        self.chained += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def unchain(self, alphabet: Alphabet) -> Ref:
        """Take out a copy of the alphabet's clause; 0 if there is none."""
        size: cython.size_t = alphabet.clause.size()
        link: cython.p_uint = self.buckets.data() + self._bucket(alphabet.clause.data(), size)
        while link[0]:
            clause: Ref = link[0]
            if self.size(clause) == size and self._lies_within(clause, alphabet.present.data()):
                link[0] = self.words[clause + LINK]
                self.chained -= 1
                return clause
            link = self.words.data() + clause + LINK
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _lies_within(self, clause: Ref, present: cython.p_uchar) -> cython.bint:
        for at in range(self.size(clause)):
            if not present[self.codes(clause)[at]]:
                return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _bucket(self, codes: cython.p_uint, size: cython.size_t) -> cython.size_t:
        """A sum, since the order of the literals does not matter."""
        odd: cython.ulonglong = 0xD6E8FEB86659FD93
        total: cython.ulonglong = 0
        for at in range(size):
            code: Code = codes[at]
            mixed: cython.ulonglong = code * odd
            total += (mixed ^ (mixed >> 32)) * odd
        return (total >> 32) & (self.buckets.size() - 1)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _link(self, clause: Ref) -> cython.void:
        bucket: cython.size_t = self._bucket(self.codes(clause), self.size(clause))
        self.words[clause + LINK] = self.buckets[bucket]
        self.buckets[bucket] = clause

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _rehash(self) -> Fallible:
        old = vector[Ref]()
        old.resize(4 * self.buckets.size(), 0)
        old.swap(self.buckets)
        for bucket in range(old.size()):
            clause: Ref = old[bucket]
            while clause:
                following: Ref = self.words[clause + LINK]
                self._link(clause)
                clause = following
