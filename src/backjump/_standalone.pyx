# cython: infer_types=True
# The algorithms outside the CDCL family and the kernel of cube-and-conquer, as one translation unit.

# Without the empty `asm`, GCC drops every call of a function that only prefetches.
cdef extern from *:
    """
    #if defined(__GNUC__)
    #define kept_prefetch(address) do { __builtin_prefetch(address); __asm__(""); } while (0)
    #else
    #define kept_prefetch(address) ((void) (address))
    #endif
    """
    void prefetch "kept_prefetch"(const void *address) noexcept nogil

include "kernel/core/literals.py"
include "kernel/core/packing.py"
include "kernel/core/random.py"
include "kernel/core/numbering.py"
include "kernel/core/control.py"
include "kernel/core/heap.py"
include "kernel/formats/drat_writer.py"
include "kernel/standalone/problem.py"
include "kernel/standalone/occurrences.py"
include "kernel/standalone/lemmas.py"
include "kernel/standalone/algorithm.py"
include "kernel/local/walk.py"
include "kernel/local/gsat.py"
include "kernel/local/walksat.py"
include "kernel/local/probsat.py"
include "kernel/lookahead/path.py"
include "kernel/lookahead/residual.py"
include "kernel/lookahead/weights.py"
include "kernel/lookahead/lanes.py"
include "kernel/lookahead/probe.py"
include "kernel/lookahead/measure.py"
include "kernel/lookahead/search.py"
include "kernel/resolution/trie.py"
include "kernel/resolution/method.py"
include "kernel/resolution/saturation.py"
include "kernel/resolution/davis_putnam.py"
include "kernel/resolution/buckets.py"
include "kernel/resolution/tree_proof.py"
include "kernel/resolution/truth_table.py"
include "kernel/tractable/implications.py"
include "kernel/tractable/two_sat.py"
include "kernel/tractable/horn.py"
include "kernel/cubes/splitter.py"
include "kernel/cubes/joiner.py"
