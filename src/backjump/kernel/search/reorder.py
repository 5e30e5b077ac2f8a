"""Reordering: now and then, favour the variables that occur in many short irredundant clauses."""

import cython
from cython.cimports.libc.math import ldexp
from cython.cimports.libc.string import memcpy
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import INVALID, Done, Lit, Var, negate, positive
    from ..core.sorting import item_of, keyed
    from .arena import BINARY, FIRST_CLAUSE, GARBAGE, REDUNDANT, Clause, Ref, literals_of
    from .clauses import is_satisfied
    from .state import Search

REORDER_CONFLICTS = cython.declare(cython.const[cython.double], 10000.0)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def reorder(s: Search) -> Done:
    s.counters.reorderings += 1
    s.due.reorder = s.conflicts_from_now(REORDER_CONFLICTS * (s.counters.reorderings + 1))
    weights: vector[cython.float] = vector[cython.float]()
    weights.resize(2 * s.variables)
    if not _weigh_literals(s, weights.data()):
        return 0
    var: Var
    for var in range(s.variables):  # the lighter sign counts double, which favours balance
        first: cython.float = weights[positive(var)]
        second: cython.float = weights[negate(positive(var))]
        weights[var] = max(first, second) + 2 * min(first, second)
    if s.stable:
        _add_to_scores(s, weights.data())
    else:
        _sort_queue(s, weights.data())


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _weigh_literals(s: Search, weights: cython.pointer[cython.float]) -> cython.bint:
    ref: Ref = FIRST_CLAUSE
    while ref != s.arena.end and not s.control.should_stop(1):
        clause: Clause = s.arena.at(ref)
        if not clause.flags & (GARBAGE | REDUNDANT) and not is_satisfied(s, clause):
            weight: cython.float = ldexp(1.0, 2 - cython.cast(cython.int, min(clause.size, 100)))
            for index in range(clause.size):
                weights[literals_of(clause)[index]] += weight
        ref = s.arena.after(ref)
    lit: Lit
    for lit in range(2 * s.variables):
        for index in range(s.watches.count(lit)):
            weights[lit] += s.watches.of(lit)[index].ref == BINARY
    return not s.control.stopped


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _add_to_scores(s: Search, weights: cython.pointer[cython.float]) -> cython.void:
    largest: cython.double = s.score_increment
    var: Var
    for var in range(s.variables):
        largest = max(largest, s.heap.scores[var])
    s.heap.rescale(1.0 / largest)
    s.score_increment /= largest
    for var in range(s.variables):
        s.heap.update(var, s.heap.scores[var] + weights[var])


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _sort_queue(s: Search, weights: cython.pointer[cython.float]) -> Done:
    s.sorter.entries.clear()
    var: Var = s.queue.first
    key: cython.uint = 0
    while var != INVALID:
        memcpy(cython.address(key), weights + var, 4)  # positive floats sort like their bits
        s.sorter.entries.push_back(keyed(key, var))
        var = s.queue.links[var].later
    s.sorter.sort()
    s.queue.clear()
    for index in range(s.sorter.entries.size()):
        s.queue.append(item_of(s.sorter.entries[index]))
    s.queue.rewind()


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def shuffle_decision_orders(s: Search) -> Done:
    """Let the seed tell: move a few random variables to the front of both orders."""
    for _ in range(min(s.variables, 16)):
        var: Var = s.random.below(s.variables)
        s.queue.move_to_front(var)
        s.heap.update(var, s.heap.scores[var] + s.random.fraction())
    s.queue.rewind()
