"""An engine's part in a race: every few conflicts it publishes, imports, and keeps to its style.

An engine without a port never comes here: its `due.share` is NEVER.
"""

import cython

if not cython.compiled:
    from ..core.literals import Count, Done
    from ..formats.drat_writer import DratWriter
    from ..search.modes import FIRST_MODE_CONFLICTS, switch_mode
    from ..search.state import Search
    from ..simplify.techniques import BACKBONE, CONGRUENCE, FACTOR, SWEEP, TRANSITIVE
    from .adopt import adopt_messages
    from .port import Port

_SHARE_CONFLICTS = cython.declare(cython.const[Count], 8)
_SHARE_CONFLICTS_WITH_PROOF = cython.declare(cython.const[Count], 128)  # each flush takes the GIL
_STABLE_LEASE_TICKS = cython.declare(cython.const[Count], 1 << 30)


@cython.cfunc
def join_race(s: Search, port: Port) -> cython.void:
    """The engine's proof gets a stream of its own, which nothing holds back."""
    s.port = port
    s.sharing = True
    s.due.share = 0
    if port.open_proof is not None:
        s.proof = DratWriter(port.open_proof(), s.control)
    if port.leaves_probing and s.automatic:
        # The first four yield units and equivalences, which arrive by sharing. Without factoring
        # the thread has no private variables, so it can offer all that it learns.
        for number in (SWEEP, CONGRUENCE, BACKBONE, TRANSITIVE, FACTOR):
            s.techniques[number].enabled = False


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def exchange_clauses(s: Search) -> Done:
    s.due.share = s.conflicts_from_now(
        _SHARE_CONFLICTS_WITH_PROOF if s.proof.enabled else _SHARE_CONFLICTS
    )
    if s.eager:
        s.control.countdown, s.control.next_poll = 0, 0.0  # the poll gives way to other threads
    state: cython.int = s.port.exchange.state_of_race()
    if state < 0:
        s.control.stopped = True
    elif state:
        s.proof.flush()  # a clause is in the proof before any reader can see it
        s.port.publish()
        adopt_messages(s)
        _keep_style(s)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _keep_style(s: Search) -> cython.void:
    """The next switch of modes is put off each time, so they resume when the race is over."""
    if s.port.starts_false:
        s.port.starts_false = False
        for var in range(s.variables):
            s.phases[var].saved = -1
    if s.port.only_focused if s.stable else s.port.only_stable:
        switch_mode(s)
    if s.port.only_stable:
        s.mode_ticks = s.search_ticks() + _STABLE_LEASE_TICKS
    elif s.port.only_focused:
        s.due.mode = max(
            s.due.mode, s.counters.conflicts + cython.cast(Count, FIRST_MODE_CONFLICTS)
        )
