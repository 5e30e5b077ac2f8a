"""The simplification techniques by number, and what the solver remembers of each."""

import cython

if not cython.compiled:
    from ..core.intrinsics import Struct
    from ..core.literals import Count
    from ..search.pacing import Backoff

if cython.compiled:
    Technique = cython.struct(
        enabled=cython.bint,
        backoff=Backoff,
        cursor=cython.uint,  # where a run that was cut off resumes
        rounds=cython.uint,  # completed passes over all candidates
        searched=Count,  # the search ticks at its last run
        runs=Count,
        variables=Count,  # removed, like `clauses`; both are net of what it added
        clauses=Count,
        strengthened=Count,
        ticks=Count,
    )
else:
    Technique = Struct

# In the order of `options.tuned.SIMPLIFY_TECHNIQUES`.
PURE = cython.declare(cython.const[cython.uint], 0)
SUBSUME = cython.declare(cython.const[cython.uint], 1)
STRENGTHEN = cython.declare(cython.const[cython.uint], 2)
EQUIVALENCE = cython.declare(cython.const[cython.uint], 3)
NIVER = cython.declare(cython.const[cython.uint], 4)
GATES = cython.declare(cython.const[cython.uint], 5)
SATELITE = cython.declare(cython.const[cython.uint], 6)
PROBE = cython.declare(cython.const[cython.uint], 7)
AUTARKY = cython.declare(cython.const[cython.uint], 8)
BLOCKED = cython.declare(cython.const[cython.uint], 9)
ELIMINATE = cython.declare(cython.const[cython.uint], 10)
DEFINITIONS = cython.declare(cython.const[cython.uint], 11)
VIVIFY = cython.declare(cython.const[cython.uint], 12)
CONGRUENCE = cython.declare(cython.const[cython.uint], 13)
SWEEP = cython.declare(cython.const[cython.uint], 14)
FACTOR = cython.declare(cython.const[cython.uint], 15)
BACKBONE = cython.declare(cython.const[cython.uint], 16)
TRANSITIVE = cython.declare(cython.const[cython.uint], 17)
COMPACT = cython.declare(cython.const[cython.uint], 18)
TECHNIQUE_COUNT = cython.declare(cython.const[cython.uint], 19)
