"""The reconstruction stack: clauses whose removal kept satisfiability, but not the models.

An entry is a set of witness literals and some clauses, in the numbering of `Numbering`, which
compaction leaves alone. To extend a model, go from the newest entry to the oldest, and make the
witnesses true wherever one of the clauses is false. All removed clauses are kept, so that they
can be restored.

Follows Fazekas, Biere and Scholl, "Incremental Inprocessing in SAT Solving", SAT 2019.
"""

import cython
from cython.cimports.libc.string import memmove
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Done, negate, variable_of


# Two flags of a variable.
WITNESS = cython.declare(cython.const[cython.uchar], 1)
# a witness that was mentioned again, so its entries must be restored
TAINTED = cython.declare(cython.const[cython.uchar], 2)


@cython.final
@cython.cclass
class ReconstructionStack:
    words: vector[
        cython.uint
    ]  # lists, each a size and literals: an entry's witnesses, then its clauses
    starts: vector[cython.size_t]  # of the entries
    kept: cython.size_t  # while entries are being restored: how many stay, and their words
    kept_words: cython.size_t

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_tainted(self, entry: cython.size_t, flags: cython.pointer[cython.uchar]) -> cython.bint:
        start: cython.size_t = self.starts[entry]
        for index in range(start + 1, start + 1 + self.words[start]):
            if flags[variable_of(self.words[index])] & TAINTED:
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keep(self, entry: cython.size_t) -> cython.void:
        """Call it for the entries that stay, oldest first, and then `drop_others`."""
        size: cython.size_t = self.end_of(entry) - self.starts[entry]
        words: cython.pointer[cython.uint] = self.words.data()
        memmove(words + self.kept_words, words + self.starts[entry], 4 * size)
        self.starts[self.kept] = self.kept_words
        self.kept += 1
        self.kept_words += size

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def drop_others(self, flags: cython.pointer[cython.uchar], variables: cython.size_t) -> Done:
        self.starts.resize(self.kept)
        self.words.resize(self.kept_words)
        self.kept = self.kept_words = 0
        for var in range(variables):
            flags[var] &= ~(WITNESS | TAINTED)
        for start in self.starts:
            for index in range(start + 1, start + 1 + self.words[start]):
                flags[variable_of(self.words[index])] |= WITNESS

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def end_of(self, entry: cython.size_t) -> cython.size_t:
        return self.starts[entry + 1] if entry + 1 < self.starts.size() else self.words.size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def extend(self, values: cython.pointer[cython.schar]) -> cython.void:
        """Repair `values`, a total assignment indexed by literal."""
        words: cython.pointer[cython.uint] = self.words.data()
        end: cython.size_t = self.words.size()
        entry: cython.size_t = self.starts.size()
        while entry:
            entry -= 1
            start: cython.size_t = self.starts[entry]
            if _has_false_clause(words + start + words[start] + 1, words + end, values):
                for index in range(start + 1, start + 1 + words[start]):
                    values[words[index]] = 1
                    values[negate(words[index])] = -1
            end = start


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _has_false_clause(
    cursor: cython.pointer[cython.uint],
    end: cython.pointer[cython.uint],
    values: cython.pointer[cython.schar],
) -> cython.bint:
    while cursor != end:
        size: cython.uint = cursor[0]
        index: cython.uint = 1
        while index <= size and values[cursor[index]] < 0:
            index += 1
        if index > size:
            return True
        cursor += size + 1
    return False
