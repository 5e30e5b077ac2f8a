"""When to stop: the limits of one call, the clock, and the caller's say.

Every long loop reports its work to `should_stop`. Now and then that reads the clock, and less
often it takes the GIL to run the budget's `poll`, where Ctrl-C, interrupts and progress are
handled. An exception from Python does not unwind the engine: it stops it, and `finish` raises it
once the engine is in order again.
"""

import cython
from cython.cimports.cpython.time import monotonic

if not cython.compiled:
    from ...engines.interface import Budget
    from .literals import NEVER, Count

_WORK_BETWEEN_CLOCK_READS = cython.declare(cython.const[Count], 20_000)
_SECONDS_BETWEEN_POLLS = cython.declare(cython.const[cython.double], 0.02)


@cython.final
@cython.cclass
class Control:
    stopped: cython.bint
    # How much of each this call may spend; NEVER stands for no limit.
    conflicts: Count
    decisions: Count
    propagations: Count
    ticks: Count
    deadline: cython.double
    next_poll: cython.double
    countdown: Count
    restless: cython.bint
    poll: object
    error: object

    @cython.cfunc
    def start(self, budget: "Budget") -> cython.void:
        now: cython.double = monotonic()
        self.conflicts = _limit(budget.conflicts)
        self.decisions = _limit(budget.decisions)
        self.propagations = _limit(budget.propagations)
        self.ticks = _limit(budget.ticks)
        self.deadline = now + budget.seconds_left()
        self.next_poll = now + _SECONDS_BETWEEN_POLLS
        self.restless = budget.restless
        self.countdown = -1 if self.restless else _WORK_BETWEEN_CLOCK_READS
        self.poll = budget.poll
        self.stopped = self.deadline <= now

    @cython.cfunc
    def finish(self) -> cython.void:
        """End the call, and raise what Python raised during it."""
        error, self.error, self.poll = self.error, None, None
        self.stopped = False
        self.deadline = 1e300
        if isinstance(error, BaseException):
            raise error

    @cython.cfunc
    def fail(self, error: object) -> cython.void:
        """Stop, and keep the first error for `finish`."""
        self.stopped = True
        if self.error is None:
            self.error = error

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def should_stop(self, work: Count) -> cython.bint:
        """`work` is what was done since the last call, counted roughly in cache lines."""
        self.countdown -= work
        if self.countdown < 0:
            self._read_clock()
        return self.stopped

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _read_clock(self) -> cython.void:
        self.countdown = -1 if self.restless else _WORK_BETWEEN_CLOCK_READS
        now: cython.double = monotonic()
        if now >= self.deadline:
            self.stopped = True
        elif (now >= self.next_poll or self.restless) and not self.stopped:
            with cython.gil:
                self._run_poll()
            self.next_poll = monotonic() + _SECONDS_BETWEEN_POLLS

    @cython.cfunc
    @cython.exceptval(check=False)
    def _run_poll(self) -> cython.void:
        poll = self.poll
        try:
            if callable(poll) and poll():
                self.stopped = True
        except BaseException as error:
            self.fail(error)


@cython.cfunc
def _limit(amount: object) -> Count:
    return min(amount, NEVER) if isinstance(amount, int) else NEVER
