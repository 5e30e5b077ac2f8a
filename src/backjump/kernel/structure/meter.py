"""The tick budget of an analysis, joined with the caller's deadline and interrupts."""

import cython

if not cython.compiled:
    from ..core.control import Control
    from ..core.literals import NEVER, Count

_PROMISE_FACTOR = cython.declare(cython.const[Count], 16)


@cython.final
@cython.cclass
class Meter:
    control: Control
    ticks: Count
    limit: Count
    allowance: Count  # what the analysis at hand was given
    ran_out: cython.bint  # some step was cut short, so a larger budget might find more

    def __init__(self, control: Control) -> None:
        self.control = control

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def spend(self, ticks: Count) -> cython.bint:
        """Count `ticks`; true if the work must end."""
        self.ticks += ticks
        if self.control.should_stop(ticks) or self.ticks > self.limit:
            self.ran_out = True
            return True
        return False

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def exhausted(self) -> cython.bint:
        return self.spend(0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def narrow(self, parts: cython.int) -> Count:
        """Leave the next step one of `parts` of what remains. Returns the limit to put back."""
        limit: Count = self.limit
        if limit > self.ticks:
            self.limit = self.ticks + (limit - self.ticks) // parts
        return limit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def reward_promise(self) -> cython.void:
        """Structure is in sight, which makes a larger budget worth while."""
        if self.allowance < NEVER >> 8:
            self.limit += (_PROMISE_FACTOR - 1) * self.allowance
