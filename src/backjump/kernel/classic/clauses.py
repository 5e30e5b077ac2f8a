"""All clauses in one array of words, so that a clause is a small number and a cache line or two.

A clause is four header words and then its literals:

    activity | second | size and kind | first | literal | literal | ...

`activity` belongs to the deletion policy, and `first` and `second` to the propagation scheme.
Deleting a clause only marks it as garbage. `compact` later moves the others together, and each
part then asks `moved` where the clauses that it remembers have gone.

Follows MiniSat 2.2; Eén and Sörensson, "An Extensible SAT-solver", SAT 2003.
"""

import cython
from cython.cimports.libc.string import memcpy
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.intrinsics import Struct as Header
    from ..core.literals import Done, Lit

if cython.compiled:
    Clause = cython.typedef(cython.uint)  # the offset of a clause's header
    Lits = cython.typedef(cython.pointer[Lit])
else:
    Clause = int
    Lits = cython.pointer[int]

NO_CLAUSE = cython.declare(cython.const[Clause], 0)
FIRST_CLAUSE = cython.declare(cython.const[Clause], 1)

# The kinds of clause. A guarded clause is a learned one that no deletion policy may touch.
INPUT = cython.declare(cython.const[cython.uint], 0)
LEARNED = cython.declare(cython.const[cython.uint], 1)
GUARDED = cython.declare(cython.const[cython.uint], 2)
GARBAGE = cython.declare(cython.const[cython.uint], 3)

_HEADER_WORDS = cython.declare(cython.const[cython.uint], 4)
_MOST_WORDS = cython.declare(cython.const[cython.size_t], 0x7FFFFFFF)  # watches borrow a bit

if cython.compiled:
    Header = cython.struct(
        activity=cython.float, second=cython.uint, size_and_kind=cython.uint, first=cython.uint
    )


@cython.final
@cython.cclass
class Clauses:
    words: vector[cython.uint]
    old_words: vector[cython.uint]  # between `compact` and `finish_moving`
    learned: vector[Clause]  # oldest first; guarded clauses and garbage too
    counts: vector[cython.size_t]  # by kind
    wasted: cython.size_t  # words of garbage

    def __init__(self) -> None:
        self.words.resize(FIRST_CLAUSE, 0)
        self.counts.resize(GARBAGE + 1, 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def header(self, clause: Clause) -> cython.pointer[Header]:
        return cython.cast(cython.pointer[Header], self.words.data() + clause)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def literals(self, clause: Clause) -> Lits:
        return self.words.data() + clause + _HEADER_WORDS

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def size(self, clause: Clause) -> cython.uint:
        size_and_kind: cython.uint = self.header(clause).size_and_kind
        return size_and_kind >> 2

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def kind(self, clause: Clause) -> cython.uint:
        size_and_kind: cython.uint = self.header(clause).size_and_kind
        return size_and_kind & 3

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def after(self, clause: Clause) -> Clause:
        """The next clause, or NO_CLAUSE. `after(NO_CLAUSE)` is the first."""
        following: Clause = clause + _HEADER_WORDS + self.size(clause) if clause else FIRST_CLAUSE
        return following if following < self.words.size() else NO_CLAUSE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, literals: Lits, size: cython.uint, kind: cython.uint) -> Clause:
        clause: Clause = cython.cast(Clause, self.words.size())
        if self.words.size() + _HEADER_WORDS + size > _MOST_WORDS:
            with cython.gil:
                raise MemoryError("the clauses need more than the 8 GiB that this engine addresses")
        self.words.resize(clause + _HEADER_WORDS + size, 0)
        self.header(clause).size_and_kind = size << 2 | kind
        memcpy(self.literals(clause), literals, size * cython.sizeof(Lit))
        self.counts[kind] += 1
        if kind != INPUT:
            self.learned.push_back(clause)
        return clause

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def set_kind(self, clause: Clause, kind: cython.uint) -> cython.void:
        self.counts[self.kind(clause)] -= 1
        self.counts[kind] += 1
        self.header(clause).size_and_kind = self.size(clause) << 2 | kind
        if kind == GARBAGE:
            self.wasted += _HEADER_WORDS + self.size(clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def compact(self) -> Done:
        """Copy all but the garbage to a new array, in order, and note where each clause went."""
        fresh = vector[cython.uint]()
        fresh.reserve(self.words.size())
        fresh.resize(FIRST_CLAUSE, 0)
        clause: Clause = self.after(NO_CLAUSE)
        while clause:
            target: Clause = NO_CLAUSE
            if self.kind(clause) != GARBAGE:
                target = cython.cast(Clause, fresh.size())
                length: cython.size_t = _HEADER_WORDS + self.size(clause)
                fresh.resize(target + length, 0)
                memcpy(fresh.data() + target, self.header(clause), length * cython.sizeof(Lit))
            self.words[clause] = target
            clause = self.after(clause)
        self.old_words.swap(self.words)
        self.words.swap(fresh)
        self.wasted = self.counts[GARBAGE] = 0
        self.follow(cython.address(self.learned))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def moved(self, clause: Clause) -> Clause:
        """Where `compact` put a clause; NO_CLAUSE if it was garbage, or NO_CLAUSE itself."""
        return self.old_words[clause]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def follow(self, clauses: cython.pointer[vector[Clause]]) -> Done:
        """Replace each clause of a list by where it moved, and leave out the garbage."""
        kept: cython.size_t = 0
        for index in range(clauses.size()):
            clause: Clause = self.moved(clauses[0][index])
            if clause:
                clauses[0][kept] = clause
                kept += 1
        clauses.resize(kept)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def finish_moving(self) -> Done:
        self.old_words.clear()
        self.old_words.shrink_to_fit()
