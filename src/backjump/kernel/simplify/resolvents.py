"""The resolvents on one variable, collected while they stay within a limit."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Count, Lit, negate
    from ..search.arena import SCRATCH, Clause, Lits, literals_of
    from ..search.clauses import mark_literals
    from ..search.state import Search
    from .occurrences import occurrence


_LONGEST_RESOLVENT = cython.declare(cython.const[cython.uint], 100)

# Which pairs are resolved, given that the clauses of a gate or definition have the flag SCRATCH.
ALL_PAIRS = cython.declare(cython.const[cython.uint], 0)
# exactly one of the two
GATE_PAIRS = cython.declare(cython.const[cython.uint], 1)
# at least one
DEFINITION_PAIRS = cython.declare(cython.const[cython.uint], 2)


@cython.final
@cython.cclass
class Resolvents:
    words: vector[cython.uint]  # each resolvent's size, then its literals
    end: cython.size_t
    allowance: Count  # of clauses or literals
    by_literals: cython.bint

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def collect(self, s: Search, pivot: Lit, pairs: cython.uint, bound: cython.uint) -> cython.bint:
        """False if they exceed the variable's own clauses by more than `bound`."""
        self.end = 0
        self.allowance = bound
        for sign in range(2):
            for index in range(s.watches.count(pivot ^ sign)):
                size: cython.uint = occurrence(s, pivot ^ sign, index).size
                if size > _LONGEST_RESOLVENT:
                    return False
                self.allowance += size if self.by_literals else 1
        for index in range(s.watches.count(pivot)):
            clause: Clause = occurrence(s, pivot, index)
            mark_literals(s, literals_of(clause), clause.size, 1)
            s.marks[pivot] = 0
            fits: cython.bint = self._resolve_with_all(s, clause, pivot, pairs)
            mark_literals(s, literals_of(clause), clause.size, 0)
            if not fits:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _resolve_with_all(
        self, s: Search, marked: Clause, pivot: Lit, pairs: cython.uint
    ) -> cython.bint:
        for index in range(s.watches.count(negate(pivot))):
            other: Clause = occurrence(s, negate(pivot), index)
            if pairs == GATE_PAIRS and not (marked.flags ^ other.flags) & SCRATCH:
                continue
            if pairs == DEFINITION_PAIRS and not (marked.flags | other.flags) & SCRATCH:
                continue
            s.counters.ticks += 1
            if self.words.size() < self.end + 2 * _LONGEST_RESOLVENT:
                self.words.resize(2 * self.end + 2 * _LONGEST_RESOLVENT)
            size: cython.uint = _resolve_pair(
                s, marked, other, pivot, self.words.data() + self.end + 1
            )
            if size:
                self.words[self.end] = size
                self.end += size + 1
                self.allowance -= size if self.by_literals else 1
                if self.allowance < 0 or size > _LONGEST_RESOLVENT:
                    return False
        return True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _resolve_pair(
    s: Search, marked: Clause, other: Clause, pivot: Lit, target: Lits
) -> cython.uint:
    """Write the resolvent and return its size, or 0 for a tautology."""
    marks: cython.pointer[cython.schar] = s.marks.data()
    size: cython.uint = 0
    for index in range(other.size):
        lit: Lit = literals_of(other)[index]
        if marks[negate(lit)]:
            return 0
        target[size] = lit
        size += (lit != negate(pivot)) & (marks[lit] == 0)
    for index in range(marked.size):
        target[size] = literals_of(marked)[index]
        size += target[size] != pivot
    return size
