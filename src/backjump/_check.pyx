# The checker. It includes nothing that an engine includes.
cdef extern from *:
    """
    #if defined(__GNUC__)
    /* Without the asm, GCC drops each call of a function that only prefetches. */
    #define check_prefetch(address) do { __builtin_prefetch(address); __asm__(""); } while (0)
    #define check_lowest_bit __builtin_ctzll
    #else
    #include <intrin.h>
    #define check_prefetch(address) ((void) (address))
    static inline int check_lowest_bit(unsigned long long word) {
        unsigned long index;
        _BitScanForward64(&index, word);
        return (int) index;
    }
    #endif
    static inline unsigned long long check_word_at(const unsigned char *address) {
        unsigned long long word;
        memcpy(&word, address, 8);
    #if PY_BIG_ENDIAN
        word = __builtin_bswap64(word);
    #endif
        return word;
    }
    """
    void prefetch "check_prefetch"(const void *address) noexcept nogil
    int lowest_bit "check_lowest_bit"(unsigned long long word) noexcept nogil
    unsigned long long word_at "check_word_at"(const unsigned char *address) noexcept nogil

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
