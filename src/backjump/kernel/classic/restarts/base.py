"""What a restart policy does. This base never restarts, and is `restarts="none"`."""

import cython

if not cython.compiled:
    from ...core.literals import Count


@cython.cclass
class Restarts:
    count: Count  # restarts so far
    conflicts: Count  # since the last one

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def interval(self) -> cython.double:
        """How many conflicts lie between the last restart and the next."""
        return 1e300

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def advance(self) -> cython.void:
        """Go on to the next interval."""

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_due(self) -> cython.bint:
        """Count a conflict, and say whether a restart follows it."""
        self.conflicts += 1
        if self.conflicts + 1 <= self.interval():  # a fraction of a conflict is rounded down
            return False
        self.conflicts = 0
        self.count += 1
        self.advance()
        return True
