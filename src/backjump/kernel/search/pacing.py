"""Small tools for deciding when something is due: averages, back-off and growth rates."""

import cython
from cython.cimports.libc.math import log10

if not cython.compiled:
    from ..core.intrinsics import Struct
    from ..core.literals import Count

if cython.compiled:
    # An exponential moving average. `weight` rises from 0 to 1 and removes the start-up bias.
    Average = cython.struct(biased=cython.double, weight=cython.double)
    Backoff = cython.struct(delay=cython.uint, remaining=cython.uint)
else:
    Average = Struct
    Backoff = Struct

FAST = cython.declare(cython.const[cython.double], 1.0 / 33)
SLOW = cython.declare(cython.const[cython.double], 1e-5)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def add_sample(
    average: cython.pointer[Average], sample: cython.double, rate: cython.double
) -> cython.void:
    average.biased += rate * (sample - average.biased)
    average.weight += rate * (1.0 - average.weight)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def mean(average: cython.pointer[Average]) -> cython.double:
    return cython.cast(cython.double, average.biased / average.weight if average.weight else 0.0)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def is_delayed(backoff: cython.pointer[Backoff]) -> cython.bint:
    """Whether to skip this turn."""
    if not backoff.remaining:
        return False
    backoff.remaining -= 1
    return True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def record_outcome(backoff: cython.pointer[Backoff], paid: cython.bint) -> cython.void:
    """A failure adds one skipped turn to each later try, and a success halves them."""
    backoff.delay = backoff.delay // 2 if paid else backoff.delay + 1
    backoff.remaining = backoff.delay


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def slow_log(count: Count) -> cython.double:
    """1 for a count of 1, 2 for 91, 3 for 991."""
    return cython.cast(cython.double, log10(count + 9.0))
