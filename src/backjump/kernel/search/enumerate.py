"""Enumeration without blocking clauses, so that the last model costs what the first did.

A path of extra assumptions fixes the projected variables. After a model its last literal that
has not been flipped yet is flipped, as in DPLL, and the search fills in the rest. Learned clauses
hold whatever is assumed, so they serve all branches.

Follows Gebser, Kaufmann and Schaub, "Solution Enumeration for Projected Boolean Search Problems",
CPAIOR 2009.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import SAT, UNSAT, Done, Lit, Var, negate, positive, variable_of
    from .loop import search
    from .model import extract_model
    from .propagate import propagate
    from .state import FROZEN, PROJECTED, Search
    from .trail import backtrack, open_level
    from .variables import import_literal, outer_of_name, reserve_levels


@cython.final
@cython.cclass
class Enumeration:
    projection: vector[Var]  # outer variables
    flipped: vector[cython.uchar]  # for the path, which is the tail of the assumptions
    started: cython.bint
    at_model: cython.bint


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def project_on(
    s: Search, e: Enumeration, named: cython.pointer[cython.int], count: cython.size_t
) -> Done:
    for index in range(count):
        lit: Lit = outer_of_name(s, named[index])
        var: Var = variable_of(import_literal(s, lit))
        s.flags[var] |= FROZEN | PROJECTED
        e.projection.push_back(variable_of(lit))


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def next_model(
    s: Search, e: Enumeration, true_names: cython.pointer[vector[cython.int]]
) -> cython.int:
    if e.at_model and not _flip_path(s, e):
        return UNSAT
    e.at_model = False
    while True:
        answer: cython.int = search(s)
        if answer == SAT:
            extract_model(s, true_names)
            _extend_path(s, e)
            e.at_model = True
        if answer != UNSAT or s.refuted:
            return answer
        while not e.flipped.empty() and s.assumptions.size() > s.level + 1:
            _pop_path(s, e)  # all below the assumption that failed is void
        if not _flip_path(s, e):
            e.at_model = True
            return UNSAT


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _pop_path(s: Search, e: Enumeration) -> cython.void:
    e.flipped.pop_back()
    s.assumptions.pop_back()


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _flip_path(s: Search, e: Enumeration) -> cython.bint:
    """False if every branch is done."""
    while not e.flipped.empty() and e.flipped.back():
        _pop_path(s, e)
    if e.flipped.empty():
        return False
    last: cython.uint = cython.cast(cython.uint, s.assumptions.size()) - 1
    backtrack(s, last)
    s.assumptions[last] = negate(s.assumptions[last])
    e.flipped[e.flipped.size() - 1] = True
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _extend_path(s: Search, e: Enumeration) -> Done:
    """Add literals of the model to the path until they imply all its projected literals."""
    while s.assumptions.size() < s.level:
        lit: Lit = s.frames[s.assumptions.size() + 1].decision
        if not s.flags[variable_of(lit)] & PROJECTED:
            break
        s.assumptions.push_back(lit)
        e.flipped.push_back(False)
    if s.assumptions.size() < s.level:
        backtrack(s, cython.cast(cython.uint, s.assumptions.size()))
        propagate(s)
        for index in range(e.projection.size()):
            var: Var = s.inner[e.projection[index]]
            if not s.values[positive(var)]:
                lit = positive(var) | (s.phases[var].saved < 0)
                s.assumptions.push_back(lit)
                e.flipped.push_back(False)
                open_level(s, lit)
                propagate(s)
    reserve_levels(s)
