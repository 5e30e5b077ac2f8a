"""Running one technique: its budget, its back-off and its statistics."""

import cython

if not cython.compiled:
    from ...engines.interface import Setup
    from ..core.literals import Count, Done
    from ..search.pacing import is_delayed, record_outcome
    from ..search.state import Search
    from .autarky import Autarky
    from .backbone import Backbone
    from .base import Pass, is_halted
    from .blocked import BlockedClauses
    from .congruence import Congruence
    from .eliminate import Elimination
    from .equivalence import EquivalentLiterals
    from .factor import Factoring
    from .probe import Probing
    from .pure import PureLiterals
    from .satelite import Satelite
    from .subsume import Subsumption
    from .sweep import Sweep
    from .techniques import (
        AUTARKY,
        BACKBONE,
        BLOCKED,
        CONGRUENCE,
        DEFINITIONS,
        ELIMINATE,
        EQUIVALENCE,
        FACTOR,
        GATES,
        NIVER,
        PROBE,
        PURE,
        SATELITE,
        STRENGTHEN,
        SUBSUME,
        SWEEP,
        TRANSITIVE,
        VIVIFY,
        Technique,
    )
    from .transitive import TransitiveReduction
    from .vivify import Vivification


# budgets are shares of at least this many search ticks
LEAST_EFFORT = cython.declare(cython.const[Count], 10_000_000)
_EFFORT_PER_CLAUSE = cython.declare(cython.const[Count], 200)

_PASSES: "dict[int, type[Pass]]" = {
    PURE: PureLiterals,
    SUBSUME: Subsumption,
    STRENGTHEN: Subsumption,
    EQUIVALENCE: EquivalentLiterals,
    NIVER: Elimination,
    GATES: Elimination,
    SATELITE: Satelite,
    PROBE: Probing,
    AUTARKY: Autarky,
    BLOCKED: BlockedClauses,
    ELIMINATE: Elimination,
    DEFINITIONS: Elimination,
    VIVIFY: Vivification,
    CONGRUENCE: Congruence,
    SWEEP: Sweep,
    FACTOR: Factoring,
    BACKBONE: Backbone,
    TRANSITIVE: TransitiveReduction,
}


@cython.cfunc
def configure_simplification(s: Search, setup: "Setup", techniques: list[int]) -> cython.void:
    s.eager = setup.options["eager"]
    s.count_literals = setup.options["niver_measure"] == "literals"
    if setup.final_variables is not None:
        s.next_private_name = setup.final_variables + 1
    for technique in techniques:
        s.techniques[technique].enabled = True


@cython.cfunc
def technique_counters(s: Search, number: cython.uint) -> tuple[int, ...]:
    entry: cython.pointer[Technique] = cython.address(s.techniques[number])
    return entry.runs, entry.variables, entry.clauses, entry.strengthened, entry.ticks


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def run_technique(s: Search, number: cython.uint, share: cython.double) -> Done:
    """Give it a share of the search effort since its last turn."""
    technique: cython.pointer[Technique] = cython.address(s.techniques[number])
    if not technique.enabled or is_halted(s):
        return 0
    effort: Count = max(s.search_ticks() - technique.searched, LEAST_EFFORT)
    technique.searched = s.search_ticks()
    if not s.thorough and not s.eager and is_delayed(cython.address(technique.backoff)):
        return 0
    if s.thorough:
        effort = LEAST_EFFORT // 10 + _EFFORT_PER_CLAUSE * s.irredundant_clauses()
    budget: Count = cython.cast(Count, share * effort)
    if s.eager and not s.random.below(4):
        budget = s.random.below(300)
    s.tick_limit = s.counters.ticks + budget
    paid: cython.bint = _measure(s, number)
    if not s.thorough:
        record_outcome(cython.address(technique.backoff), paid)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _measure(s: Search, number: cython.uint) -> cython.bint:
    variables: Count = s.active_variables()
    clauses: Count = s.irredundant_clauses()
    strengthenings: Count = s.strengthenings
    ticks: Count = s.counters.ticks
    searched: Count = s.search_ticks()
    paid: cython.bint
    s.probing = True
    with cython.gil:
        paid = _run_pass(s, number)
    s.probing = False
    s.simplify_ticks = s.counters.ticks - searched
    s.counters.simplifications += 1
    technique: cython.pointer[Technique] = cython.address(s.techniques[number])
    technique.runs += 1
    technique.variables += variables - s.active_variables()
    technique.clauses += clauses - s.irredundant_clauses()
    technique.strengthened += s.strengthenings - strengthenings
    technique.ticks += s.counters.ticks - ticks
    return paid


@cython.cfunc
def _run_pass(s: Search, number: cython.uint) -> cython.bint:
    work: Pass = _PASSES[number]()
    work.number = number
    paid: cython.bint
    with cython.nogil:
        paid = work.run(s)
    s.sorter.release()
    return paid
