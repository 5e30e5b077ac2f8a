"""What must hold whenever propagation has ended without a conflict.

Only `assert` calls these, so they run in checked builds alone. A large formula is looked at
less often, which keeps the cost of a decision constant.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Count, Done, Lit, negate, variable_of
    from .arena import BINARY, FIRST_CLAUSE, GARBAGE, REDUNDANT, Clause, Lits, Ref, literals_of
    from .state import NO_REASON, REMOVED, Assigned, Search
    from .watches import Watch

_WORDS_PER_DECISION = cython.declare(cython.const[Count], 256)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def invariants_hold(s: Search) -> cython.bint:
    size: Count = s.arena.end + s.watches.end + 4 * s.variables
    if s.counters.decisions % (1 + size // _WORDS_PER_DECISION) == 0:
        _assert_trail(s)
        _assert_watches(s)
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _assert_trail(s: Search) -> Done:
    true: cython.uint = 0
    lit: Lit
    for lit in range(2 * s.variables):
        assert s.values[lit] == -s.values[negate(lit)]
        assert not s.marks[lit]
        true += s.values[lit] > 0
    assert true == s.trail_size + s.removed
    for position in range(s.trail_size):
        lit = s.trail[position]
        entry: cython.pointer[Assigned] = s.of(lit)
        assert s.values[lit] > 0 and entry.position == position and entry.level <= s.level
        if entry.reason == NO_REASON:
            assert not entry.level or s.frames[entry.level].decision == lit
        elif entry.reason & BINARY:
            _assert_cause(s, entry.reason ^ BINARY, lit)
        else:
            reason: Clause = s.arena.at(entry.reason)
            for index in range(reason.size):
                if literals_of(reason)[index] != lit:
                    _assert_cause(s, literals_of(reason)[index], lit)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _assert_cause(s: Search, cause: Lit, implied: Lit) -> Done:
    assert s.values[cause] < 0
    assert s.of(cause).level <= s.of(implied).level
    assert s.of(cause).position < s.of(implied).position


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _assert_watches(s: Search) -> Done:
    """Each clause is in the lists of its first two literals and no others, and none is false."""
    watched: vector[cython.uchar] = vector[cython.uchar]()  # by reference: a bit for each watch
    watched.resize(s.arena.end, 0)
    binaries: Count = 0
    lit: Lit
    for lit in range(2 * s.variables):
        for index in range(s.watches.count(lit)):
            watch: Watch = s.watches.of(lit)[index]
            if watch.ref == BINARY:
                assert s.values[lit] >= 0 or s.values[watch.blocker] > 0
                assert not s.flags[variable_of(lit)] & REMOVED
                binaries += 1
            elif not s.arena.at(watch.ref).flags & GARBAGE:
                lits: Lits = literals_of(s.arena.at(watch.ref))
                bit: cython.uchar = 1 if lit == lits[0] else 2
                assert lit == lits[bit - 1] and not watched[watch.ref] & bit
                watched[watch.ref] |= bit
    assert binaries == 2 * s.counters.binary_clauses
    _assert_clauses(s, watched.data())


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _assert_clauses(s: Search, watched: cython.pointer[cython.uchar]) -> Done:
    irredundant: Count = 0
    redundant: Count = 0
    ref: Ref = FIRST_CLAUSE
    while ref != s.arena.end:
        clause: Clause = s.arena.at(ref)
        if not clause.flags & GARBAGE:
            assert watched[ref] == 3 and 2 <= clause.searched < clause.size
            not_false: cython.uint = 0
            for index in range(clause.size):
                lit: Lit = literals_of(clause)[index]
                assert not s.flags[variable_of(lit)] & REMOVED
                not_false += s.values[lit] >= 0
            assert not_false
            redundant += clause.flags & REDUNDANT != 0
            irredundant += clause.flags & REDUNDANT == 0
        ref = s.arena.after(ref)
    assert irredundant == s.counters.long_clauses and redundant == s.counters.redundant_clauses
