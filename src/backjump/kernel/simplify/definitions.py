"""Finding a definition of any shape: clauses of a variable that are UNSAT without it.

The core gets the flag SCRATCH. Unlike a gate's, its own resolvents are still needed.

Follows Fleury and Biere, "Mining Definitions in Kissat with Kittens", FMSD 2022.
"""

import cython

if not cython.compiled:
    from ..core.literals import INVALID, UNSAT, Count, Lit, negate, variable_of
    from ..search.arena import SCRATCH
    from ..search.state import Search
    from ..search.trail import learn_unit
    from .gates import clear_gate
    from .occurrences import occurrence
    from .small_solver import SmallSolver


_DEFINITION_TICKS = cython.declare(cython.const[Count], 100_000)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def find_definition(s: Search, solver: SmallSolver, lit: Lit) -> cython.bint:
    """A core with only one sign of the variable is no definition, but fixes the variable."""
    solver.reset(s)
    for sign in range(2):
        for index in range(s.watches.count(lit ^ sign)):
            solver.add(s, s.watches.of(lit ^ sign)[index].ref, variable_of(lit))
    if solver.solve(s, INVALID, INVALID, s.counters.ticks + _DEFINITION_TICKS) != UNSAT:
        return False
    for clause in solver.core:
        if solver.origin(clause) != INVALID:
            s.arena.at(solver.origin(clause)).flags |= SCRATCH
    if _has_core_clause(s, lit) and _has_core_clause(s, negate(lit)):
        return True
    unit: Lit = lit if _has_core_clause(s, lit) else negate(lit)
    clear_gate(s, lit)
    solver.write_lemmas(s, False, unit)
    learn_unit(s, unit)
    solver.write_lemmas(s, True, unit)
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _has_core_clause(s: Search, lit: Lit) -> cython.bint:
    for index in range(s.watches.count(lit)):
        if occurrence(s, lit, index).flags & SCRATCH:
            return True
    return False
