"""The reconstruction stack: clauses whose removal kept satisfiability, but not the models.

An entry is a set of witness literals and some clauses, in the numbering of `Numbering`, which
compaction leaves alone. To extend a model, go from the newest entry to the oldest, and make the
witnesses true wherever one of the clauses is false. All removed clauses are kept, so that they
can be restored.

Follows Fazekas, Biere and Scholl, "Incremental Inprocessing in SAT Solving", SAT 2019.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import negate


@cython.final
@cython.cclass
class ReconstructionStack:
    words: vector[
        cython.uint
    ]  # lists, each a size and literals: an entry's witnesses, then its clauses
    starts: vector[cython.size_t]  # of the entries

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
