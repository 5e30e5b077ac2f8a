"""When each technique runs."""

import cython

if not cython.compiled:
    from ..core.literals import NEVER, Count, Done
    from ..search.state import Search

LEAST_EFFORT = cython.declare(cython.const[Count], 10_000_000)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def schedule_simplification(s: Search) -> cython.void:
    s.due.probe = s.due.eliminate = NEVER


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def preprocess(s: Search) -> cython.bint:
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def probe_phase(s: Search) -> Done:
    pass


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def eliminate_phase(s: Search) -> Done:
    pass
