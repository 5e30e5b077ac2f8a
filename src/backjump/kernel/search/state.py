"""All data of the tuned engine. Its functions take this state as `s`.

There are three numberings. The user's names map to outer variables (`Numbering`), which never
change. Outer variables that the search still needs map to inner ones, which compaction renumbers.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import ProofSink
    from ..core.control import Control
    from ..core.heap import Heap
    from ..core.intrinsics import Struct
    from ..core.literals import INVALID, NEVER, Count, Lit, Var, variable_of
    from ..core.numbering import Numbering
    from ..core.queue import Queue
    from ..core.random import Random
    from ..core.sorting import Sorter
    from ..formats.drat_writer import DratWriter
    from ..share.port import Port
    from ..simplify.reconstruction import ReconstructionStack
    from ..simplify.techniques import TECHNIQUE_COUNT, Technique
    from .arena import FIRST_CLAUSE, Arena, Ref
    from .gauss_matrix import XorMatrix
    from .pacing import Average, Backoff
    from .watches import Watches


if cython.compiled:
    # `reason` is a `Ref`, BINARY with the clause's other literal, or NO_REASON.
    Assigned = cython.struct(
        level=cython.uint, position=cython.uint, reason=cython.uint, marks=cython.uint
    )
    # One decision level. `count` and `earliest` describe its literals in the clause being learned.
    Frame = cython.struct(decision=Lit, start=cython.uint, count=cython.uint, earliest=cython.uint)
    Phases = cython.struct(
        saved=cython.schar, target=cython.schar, best=cython.schar, preferred=cython.schar
    )
    Mode = cython.struct(fast_glue=Average, slow_glue=Average, decision_rate=Average)
    Counters = cython.struct(
        conflicts=Count,
        decisions=Count,
        propagations=Count,
        restarts=Count,
        ticks=Count,
        learned=Count,
        learned_literals=Count,
        reductions=Count,
        mode_switches=Count,
        rephases=Count,
        walks=Count,
        reorderings=Count,
        chronological_backtracks=Count,
        reused_levels=Count,
        strengthened=Count,
        fixed_variables=Count,
        restored_clauses=Count,
        simplifications=Count,
        binary_clauses=Count,  # in the formula now, like the next two
        long_clauses=Count,
        redundant_clauses=Count,
    )
    # The conflict counts at which things are next due.
    Due = cython.struct(
        reduce=Count,
        restart=Count,
        mode=Count,
        rephase=Count,
        reorder=Count,
        random_burst=Count,
        gauss=Count,
        probe=Count,
        eliminate=Count,
        share=Count,
    )
    # The counts at which this call ends.
    Limits = cython.struct(conflicts=Count, decisions=Count, propagations=Count, ticks=Count)
else:
    Assigned = Struct
    Frame = Struct
    Phases = Struct
    Mode = Struct
    Counters = Struct
    Due = Struct
    Limits = Struct

NO_REASON = cython.declare(cython.const[cython.uint], 0xFFFFFFFF)
GLUE_BINS = cython.declare(cython.const[cython.uint], 128)

# The flags of an inner variable.
# Eliminated or substituted; it has a value only so that no one decides it.
REMOVED = cython.declare(cython.const[cython.uchar], 1)
FROZEN = cython.declare(cython.const[cython.uchar], 2)  # must keep its meaning in every model
ASSUMED = cython.declare(cython.const[cython.uchar], 4)  # frozen for this call
PROJECTED = cython.declare(cython.const[cython.uchar], 8)
# It lost a clause since the technique last tried it.
TRY_ELIMINATE = cython.declare(cython.const[cython.uchar], 16)
TRY_SUBSUME = cython.declare(cython.const[cython.uchar], 32)  # it gained one
TRY_FACTOR = cython.declare(cython.const[cython.uchar], 64)
# Not yet swept in this pass.
TRY_SWEEP = cython.declare(cython.const[cython.uchar], 128)
IN_MATRIX = cython.declare(cython.const[cython.ushort], 256)  # frozen for Gauss-Jordan propagation

# The flags of an outer variable, beside the two of the reconstruction stack.
PRIVATE = cython.declare(cython.const[cython.uchar], 4)  # the solver's own
FIXED_TRUE = cython.declare(cython.const[cython.uchar], 8)  # these two outlive the inner variable
FIXED_FALSE = cython.declare(cython.const[cython.uchar], 16)


@cython.final
@cython.cclass
class Search:
    # The assignment.
    values: vector[cython.schar]  # by literal: 1, -1 or 0
    assigned: vector[Assigned]
    trail: vector[Lit]  # with room for all variables; not sorted by level
    trail_size: cython.uint
    propagated: cython.uint
    frames: vector[Frame]  # with room for all levels
    level: cython.uint
    conflict: Ref
    refuted: cython.bint
    ignored: Ref  # a clause that does not propagate, for vivification
    probing: cython.bint  # phases are not saved
    jump_reasons: cython.bint

    # The clauses.
    arena: Arena
    watches: Watches
    gauss: XorMatrix
    connected: Ref  # the clauses from here on have no watches yet
    detached: cython.bint
    first_redundant: Ref
    cleaned_at: Count  # the number of fixed variables when clauses were last cleared of them
    cleaned_ticks: Count
    recent: vector[Ref]  # the last learned clauses
    level_stamps: vector[Count]  # for counting glue
    level_stamp: Count
    glue_uses: vector[Count]  # a histogram for each mode
    tier1: cython.uint
    tier2: cython.uint

    # The variables.
    variables: cython.uint
    removed: cython.uint
    fixed: cython.uint
    flags: vector[cython.ushort]
    outer: vector[Var]
    numbering: Numbering
    inner: vector[Var]  # INVALID where there is none
    outer_flags: vector[cython.uchar]
    next_private_name: cython.int  # for the proof; 0 if the user may yet claim any name

    # Decisions and restarts.
    stable: cython.bint
    only_focused: cython.bint
    always_target: cython.bint
    heap: Heap
    score_increment: cython.double
    queue: Queue
    phases: vector[Phases]
    has_preferences: cython.bint
    target_size: cython.uint
    best_size: cython.uint
    modes: vector[Mode]
    mode_ticks: Count  # search ticks: when focused mode began, or when stable mode ends
    restart_interval: Count
    luby_index: Count
    luby_factor: Count
    random_bursts: Count
    random_until: Count
    decisions_at_conflict: Count
    reason_bumping: Backoff

    # Assumptions.
    assumptions: vector[Lit]
    failed: Lit  # the assumption that turned out false
    # The last call had none and met a limit, so the next may go on from its trail.
    paused: cython.bint
    model: vector[cython.schar]  # by outer literal

    # Simplification.
    techniques: vector[Technique]
    stack: ReconstructionStack
    tainted: cython.bint
    # The solver chose the techniques, so none runs before it is likely to pay.
    automatic: cython.bint
    preprocessed: cython.bint
    thorough: cython.bint  # the user named the techniques, and their first run should finish
    irredundant_vivification: Backoff
    probe_phases: Count
    eliminate_phases: Count
    elimination_bound: cython.uint
    count_literals: cython.bint  # `niver` compares literals, not clauses
    strengthenings: Count
    simplify_ticks: Count
    tick_limit: Count  # of the technique that is running
    walked_at: Count

    # Scratch space, clear between uses where it holds marks.
    clause: vector[Lit]
    spare: vector[Lit]
    analyzed: vector[Var]
    minimized: vector[Var]
    shrinkable: vector[Var]
    levels: vector[cython.uint]
    marks: vector[cython.schar]  # by literal
    sorter: Sorter

    counters: Counters
    due: Due
    limits: Limits
    shuffled: cython.bint  # the seed perturbs the first decisions
    eager: cython.bint  # for tests: every schedule fires constantly
    random: Random
    control: Control
    ticks_polled: Count
    proof: DratWriter
    sharing: cython.bint  # with other threads, through `port`
    port: Port

    def __init__(self, seed: int, sink: "ProofSink | None") -> None:
        self.arena = Arena()
        self.watches = Watches()
        self.gauss = XorMatrix()
        self.numbering = Numbering()
        self.heap = Heap()
        self.queue = Queue()
        self.stack = ReconstructionStack()
        self.sorter = Sorter()
        self.random = Random(seed)
        self.control = Control()
        self.proof = DratWriter(sink, self.control)
        self.frames.resize(1)
        self.modes.resize(2)
        self.recent.resize(4, INVALID)
        self.glue_uses.resize(2 * GLUE_BINS)
        self.techniques.resize(TECHNIQUE_COUNT)
        self.connected = FIRST_CLAUSE
        self.first_redundant = self.ignored = self.failed = INVALID
        self.score_increment = 1.0
        self.restart_interval = 1
        self.tier1, self.tier2 = 2, 6
        self.due.share = self.limits.propagations = NEVER

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def of(self, lit: Lit) -> cython.pointer[Assigned]:
        return cython.address(self.assigned[variable_of(lit)])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def mode(self) -> cython.pointer[Mode]:
        return cython.address(self.modes[self.stable])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def all_assigned(self) -> cython.bint:
        return self.trail_size + self.removed == self.variables

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def active_variables(self) -> cython.uint:
        return self.variables - self.removed - self.fixed

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def irredundant_clauses(self) -> Count:
        return cython.cast(Count, self.counters.binary_clauses + self.counters.long_clauses)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def search_ticks(self) -> Count:
        return cython.cast(Count, self.counters.ticks - self.simplify_ticks)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_frozen(self, var: Var) -> cython.bint:
        return self.flags[var] & (FROZEN | ASSUMED | IN_MATRIX)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def conflicts_from_now(self, interval: cython.double) -> Count:
        wait: Count = 1 + self.random.below(8) if self.eager else cython.cast(Count, interval)
        return cython.cast(Count, self.counters.conflicts + wait)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def must_stop(self) -> cython.bint:
        """Whether the caller wants the call to end. Every long loop asks."""
        work: Count = self.counters.ticks - self.ticks_polled + 1
        self.ticks_polled = self.counters.ticks
        return self.control.should_stop(work)
