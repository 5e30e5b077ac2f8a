"""Taking in the others' units and clauses, at any level and without a restart.

An imported clause follows from the input, but perhaps not from what simplification has left of it
here. That is sound. It excludes no model of the input, so UNSAT stands. A model that satisfies it
also satisfies the simplified formula, which is all that reconstruction asks, so no witness is
tainted, whether of a blocked clause, a pure literal or an autarky. A clause with a variable that
is removed here is dropped, since that variable has no meaning any more.
"""

import cython

if not cython.compiled:
    from ..core.literals import INVALID, Done, Lit, Var, is_negative, positive, variable_of
    from ..search.arena import BINARY, GARBAGE, Clause, Lits, literals_of
    from ..search.clauses import add_redundant, mark_literals, move_best_watch
    from ..search.proof import refute
    from ..search.state import FIXED_FALSE, FIXED_TRUE, Search
    from ..search.trail import backtrack, fix, put_on_trail
    from ..search.watches import WatchList

_REDUCTIONS_ON_TRIAL = cython.declare(cython.const[cython.uchar], 2)  # for an import that is unused


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def adopt_messages(s: Search) -> Done:
    """Empty the rings as far as they are published now. Propagation must follow."""
    peer: cython.uint
    for peer in range(s.port.exchange.peers):
        ring: cython.size_t = s.port.exchange.ring_to(s.port.thread, peer)
        end: cython.size_t = s.port.exchange.published(ring)
        while s.port.exchange.consumed(ring) != end and not s.refuted:
            s.port.receive(ring)
            if _translate_message(s):
                _adopt_clause(s)
            _retract_message(s)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _translate_message(s: Search) -> cython.bint:
    """Put the literals that are not fixed in `s.clause`. False if the clause is of no use here."""
    s.clause.clear()
    named: cython.int
    for named in s.port.message:
        outer: Lit = s.numbering.find(named)
        if outer == INVALID:
            return False
        var: Var = s.inner[variable_of(outer)]
        if var == INVALID:
            falsifying: cython.uchar = FIXED_TRUE if named < 0 else FIXED_FALSE
            if not s.outer_flags[variable_of(outer)] & falsifying:
                return False
            continue
        lit: Lit = positive(var) | is_negative(outer)
        if not s.values[lit] or s.assigned[var].level:
            s.clause.push_back(lit)
        elif s.values[lit] > 0:
            return False
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _retract_message(s: Search) -> Done:
    """Delete the copy that the writer put in the proof for this reader."""
    if s.proof.enabled and s.port.message.size() > 1:
        s.proof.begin(True, s.port.message.size())
        named: cython.int
        for named in s.port.message:
            s.proof.literal(named)
        s.proof.end()


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _adopt_clause(s: Search) -> Done:
    lits: Lits = s.clause.data()
    size: cython.uint = cython.cast(cython.uint, s.clause.size())
    if size == 0:
        return refute(s)
    if size == 1:
        if s.values[lits[0]]:
            backtrack(s, s.of(lits[0]).level - 1)
        s.port.imported_units += 1
        return fix(s, lits[0])  # which passes it on, to threads that its finder does not reach
    if _is_subsumed_here(s, lits, size):
        return 0
    move_best_watch(s, lits, size)
    move_best_watch(s, lits + 1, size - 1)
    if s.values[lits[0]] < 0 or (size == 2 and _is_implied_late(s, lits[0], lits[1])):
        backtrack(s, s.of(lits[0]).level - 1)
    reason: cython.uint = add_redundant(s, min(s.port.glue, size - 1))
    if size > 2:
        s.arena.at(reason).used = _REDUCTIONS_ON_TRIAL
    s.port.imported += 1
    if not s.values[lits[0]] and s.values[lits[1]] < 0:
        put_on_trail(s, lits[0], s.of(lits[1]).level, reason)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _is_implied_late(s: Search, lit: Lit, other: Lit) -> cython.bint:
    """A backjump could undo `lit` and leave `other` false, and nothing would imply it again."""
    return s.values[lit] > 0 and s.values[other] < 0 and s.of(lit).level > s.of(other).level


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _is_subsumed_here(s: Search, lits: Lits, size: cython.uint) -> cython.bint:
    """Threads often learn the same. This looks only at the shortest of the watch lists."""
    rarest: Lit = lits[0]
    for index in range(1, size):
        if s.watches.count(lits[index]) < s.watches.count(rarest):
            rarest = lits[index]
    mark_literals(s, lits, size, 1)
    watches: WatchList = s.watches.of(rarest)
    subsumed: cython.bint = False
    for index in range(s.watches.count(rarest)):
        if s.marks[watches[index].blocker] and (
            watches[index].ref == BINARY or _is_all_marked(s, s.arena.at(watches[index].ref))
        ):
            subsumed = True
            break
    mark_literals(s, lits, size, 0)
    return subsumed


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _is_all_marked(s: Search, clause: Clause) -> cython.bint:
    for index in range(clause.size):
        if not s.marks[literals_of(clause)[index]]:
            return False
    return not clause.flags & GARBAGE
