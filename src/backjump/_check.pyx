# The checker. It includes nothing that an engine includes.
cdef extern from *:
    """
    #if defined(__GNUC__)
    /* Without the asm, GCC drops each call of a function that only prefetches. */
    #define check_prefetch(address) do { __builtin_prefetch(address); __asm__(""); } while (0)
    #else
    #define check_prefetch(address) ((void) (address))
    #endif
    """
    void prefetch "check_prefetch"(const void *address) noexcept nogil

include "kernel/check/basics.py"
include "kernel/check/tables.py"
include "kernel/check/steps.py"
include "kernel/check/clauses.py"
include "kernel/check/propagation.py"
include "kernel/check/redundancy.py"
include "kernel/check/history.py"
include "kernel/check/trimming.py"
include "kernel/check/drat.py"
include "kernel/check/live_clauses.py"
include "kernel/check/lrat.py"
include "kernel/check/models.py"
