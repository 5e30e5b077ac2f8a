"""Local search on the irredundant clauses, to improve the saved phases. It never answers itself.

Follows Balint and Schöning, "Choosing Probability Distributions for Stochastic Local Search and
the Role of Make versus Break", SAT 2012, and Cai et al., "Better Decision Heuristics in CDCL
through Local Search and Target Phases", JAIR 2022.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.intrinsics import Struct
    from ..core.literals import Count, Done, Lit, Var, negate, positive, variable_of
    from ..simplify.running import LEAST_EFFORT
    from .arena import BINARY, FIRST_CLAUSE, GARBAGE, REDUNDANT, Clause, Lits, Ref, literals_of
    from .clauses import mark_literals
    from .decide import decision_phase, next_variable
    from .propagate import propagate
    from .state import Search
    from .trail import backtrack, open_level
    from .watches import WatchList


if cython.compiled:
    # `position` is the clause's index among the false ones.
    Tally = cython.struct(true=cython.uint, position=cython.uint)
else:
    Tally = Struct

_WALK_SHARE = cython.declare(cython.const[cython.double], 0.05)
_WALK_BREAKS = cython.declare(cython.const[cython.uint], 64)


@cython.final
@cython.cclass
class Walker:
    """A copy of the clauses without fixed and assumed literals, and a total assignment."""

    literals: vector[Lit]
    starts: vector[cython.uint]  # of each clause in `literals`
    occurrences: vector[cython.uint]
    first: vector[cython.uint]  # of each literal in `occurrences`
    tallies: vector[Tally]
    false_clauses: vector[cython.uint]
    true: vector[cython.uchar]  # by literal
    weights: vector[cython.double]  # by break count
    chances: vector[cython.double]
    flipped: vector[Lit]  # since the saved phases were last the current assignment


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def walk(s: Search) -> Done:
    s.counters.walks += 1
    budget: Count = cython.cast(
        Count, _WALK_SHARE * max(s.search_ticks() - s.walked_at, LEAST_EFFORT)
    )
    if 2 * s.irredundant_clauses() > 10 * budget:
        return 0  # copying the formula would cost far more than the walk
    before: Count = s.counters.ticks
    _warm_up(s)
    if not s.refuted and not s.control.stopped:
        with cython.gil:
            _run_walker(s, 200 if s.eager else budget)
    s.simplify_ticks += s.counters.ticks - before
    s.walked_at = s.search_ticks()


@cython.cfunc
def _run_walker(s: Search, budget: Count) -> cython.void:
    w: Walker = Walker()
    with cython.nogil:
        if _copy_clauses(s, w) and _index_clauses(s, w):
            _set_weights(s, w)
            _flip_until(s, w, s.counters.ticks + budget)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _warm_up(s: Search) -> Done:
    """Assign everything with propagation but ignoring conflicts, since flips are bad at chains."""
    while not s.must_stop():
        if not propagate(s):
            continue
        if s.level < s.assumptions.size():
            open_level(s, s.assumptions[s.level])
        elif s.all_assigned():
            break
        else:
            var: Var = next_variable(s)
            open_level(s, positive(var) | (decision_phase(s, var) < 0))
    backtrack(s, 0)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _copy_clause(s: Search, w: Walker, lits: Lits, size: cython.uint) -> Done:
    start: cython.size_t = w.literals.size()
    for index in range(size):
        lit: Lit = lits[index]
        if s.values[lit] > 0 or s.marks[lit]:
            w.literals.resize(start)
            return 0
        if not s.values[lit] and not s.marks[negate(lit)]:
            w.literals.push_back(lit)
    if w.literals.size() > start:
        w.starts.push_back(cython.cast(cython.uint, start))


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _copy_clauses(s: Search, w: Walker) -> cython.bint:
    mark_literals(s, s.assumptions.data(), s.assumptions.size(), 1)
    s.clause.resize(2)
    lit: Lit
    for lit in range(2 * s.variables):
        watches: WatchList = s.watches.of(lit)
        if s.control.should_stop(1 + s.watches.count(lit)):
            break
        for index in range(s.watches.count(lit)):
            if watches[index].ref == BINARY and lit < watches[index].blocker:
                s.clause[0], s.clause[1] = lit, watches[index].blocker
                _copy_clause(s, w, s.clause.data(), 2)
    ref: Ref = FIRST_CLAUSE
    while ref != s.arena.end and not s.control.should_stop(1):
        clause: Clause = s.arena.at(ref)
        if not clause.flags & (GARBAGE | REDUNDANT):
            _copy_clause(s, w, literals_of(clause), clause.size)
        ref = s.arena.after(ref)
    mark_literals(s, s.assumptions.data(), s.assumptions.size(), 0)
    w.starts.push_back(cython.cast(cython.uint, w.literals.size()))
    return not s.control.stopped and w.starts.size() > 1


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _index_clauses(s: Search, w: Walker) -> cython.bint:
    w.true.resize(2 * s.variables)
    var: Var
    for var in range(s.variables):
        w.true[positive(var) | (s.phases[var].saved < 0)] = 1
    w.first.resize(2 * s.variables + 1)
    lit: Lit
    for lit in w.literals:
        w.first[lit] += 1
    for lit in range(2 * s.variables):
        w.first[lit + 1] += w.first[lit]
    w.occurrences.resize(w.literals.size())
    w.tallies.resize(w.starts.size() - 1)
    number: cython.uint
    for number in range(w.tallies.size()):
        if s.control.should_stop(4):
            return False
        for index in range(w.starts[number], w.starts[number + 1]):
            lit = w.literals[index]
            w.first[lit] -= 1
            w.occurrences[w.first[lit]] = number
            w.tallies[number].true += w.true[lit]
        if not w.tallies[number].true:
            w.tallies[number].position = w.false_clauses.size()
            w.false_clauses.push_back(number)
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _set_weights(s: Search, w: Walker) -> Done:
    """Every second walk is greedier, the more so the longer the clauses are."""
    width: cython.double = min(
        7.0, cython.cast(cython.double, w.literals.size()) / w.tallies.size()
    )
    base: cython.double = 2.0
    if s.counters.walks & 1:
        base = 2.0 + width / 6 if width < 3 else 2.5 + 0.1 * (width - 3) + 0.28 * (width - 3) ** 2
    weight: cython.double = 1.0
    for _ in range(_WALK_BREAKS):
        w.weights.push_back(weight)
        weight /= base


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _flip_until(s: Search, w: Walker, limit: Count) -> Done:
    """The saved phases follow the best assignment, through the log of flips since the last one."""
    fewest: cython.size_t = w.false_clauses.size()
    flips: cython.size_t = 0
    while not w.false_clauses.empty() and s.counters.ticks < limit and not s.must_stop():
        flips += 1
        lit: Lit = _pick_flip(s, w, w.false_clauses[flips % w.false_clauses.size()])
        _flip(s, w, lit)
        if w.flipped.size() <= s.variables:
            w.flipped.push_back(lit)
        if w.false_clauses.size() >= fewest:
            continue
        fewest = w.false_clauses.size()
        overflowed: cython.bint = w.flipped.size() > s.variables
        for index in range(s.variables if overflowed else w.flipped.size()):
            var: Var = cython.cast(Var, index) if overflowed else variable_of(w.flipped[index])
            s.phases[var].saved = 1 if w.true[positive(var)] else -1
        w.flipped.clear()


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _pick_flip(s: Search, w: Walker, number: cython.uint) -> Lit:
    lits: Lits = w.literals.data() + w.starts[number]
    size: cython.uint = w.starts[number + 1] - w.starts[number]
    w.chances.resize(size)
    total: cython.double = 0.0
    index: cython.uint
    for index in range(size):
        lit: Lit = negate(lits[index])
        breaks: cython.uint = 0
        for slot in range(w.first[lit], w.first[lit + 1]):
            breaks += w.tallies[w.occurrences[slot]].true == 1
        s.counters.ticks += 1 + w.first[lit + 1] - w.first[lit]
        total += w.weights[min(breaks, _WALK_BREAKS - 1)]
        w.chances[index] = total
    point: cython.double = total * s.random.fraction()
    index = 0
    while index + 1 < size and w.chances[index] <= point:
        index += 1
    return lits[index]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _flip(s: Search, w: Walker, lit: Lit) -> Done:
    w.true[lit], w.true[negate(lit)] = 1, 0
    tally: cython.pointer[Tally]
    for slot in range(w.first[lit], w.first[lit + 1]):
        tally = cython.address(w.tallies[w.occurrences[slot]])
        tally.true += 1
        if tally.true == 1:
            w.tallies[w.false_clauses.back()].position = tally.position
            w.false_clauses[tally.position] = w.false_clauses.back()
            w.false_clauses.pop_back()
    for slot in range(w.first[negate(lit)], w.first[negate(lit) + 1]):
        tally = cython.address(w.tallies[w.occurrences[slot]])
        tally.true -= 1
        if not tally.true:
            tally.position = w.false_clauses.size()
            w.false_clauses.push_back(w.occurrences[slot])
    s.counters.ticks += w.first[(lit | 1) + 1] - w.first[lit & ~1]
