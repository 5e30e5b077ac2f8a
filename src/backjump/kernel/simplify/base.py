"""What all techniques share: their interface, their budget, and the two forms of the formula."""

import cython

if not cython.compiled:
    from ..core.literals import Var, positive
    from ..search.arena import GARBAGE, REDUNDANT, Clause
    from ..search.attach import connect, detach, reattach
    from ..search.state import Search


@cython.cclass
class Pass:
    """One run of a technique, at level 0. Its scratch memory goes when the run ends."""

    number: cython.uint

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, s: Search) -> cython.bint:
        """Return whether the run paid. The formula may be left in either form."""
        return False


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def is_enabled(s: Search, number: cython.uint) -> cython.bint:
    return cython.cast(cython.bint, s.techniques[number].enabled)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def is_halted(s: Search) -> cython.bint:
    return s.refuted or s.must_stop()


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def is_exhausted(s: Search) -> cython.bint:
    """The call's own limit on ticks does not count: that only ends a turn among other engines."""
    return (
        s.counters.ticks >= s.tick_limit
        or s.counters.propagations >= s.limits.propagations
        or is_halted(s)
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def need_watches(s: Search) -> cython.bint:
    """Have the formula watched and propagated. False if stopped or refuted."""
    return reattach(s) if s.detached else connect(s)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def need_detached(s: Search) -> cython.bint:
    """Have the formula detached, with empty lists. False if stopped or refuted."""
    if s.detached:
        s.watches.clear()
    elif connect(s):
        detach(s, True)
    return s.detached and not is_halted(s)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def is_irredundant(clause: Clause) -> cython.bint:
    return not clause.flags & (GARBAGE | REDUNDANT)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def may_remove(s: Search, var: Var) -> cython.bint:
    return not s.values[positive(var)] and not s.is_frozen(var)
