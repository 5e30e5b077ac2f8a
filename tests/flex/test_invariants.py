"""FLEX keeps its invariants after every `add`, and finishes where CDCL goes round in circles."""

from random import Random

import pytest
from support.classic import Run, random_parts
from support.flex import Auditor
from support.formulas import pigeonhole, random_formula

from backjump._classic import FlexInspector
from backjump.engines.interface import SAT, UNKNOWN, UNSAT

EVERY_CONFLICT = {"restarts": "fixed", "restart_unit": 1}


def audited(clauses, num_vars, seed=0, **options):
    run = Run(clauses, seed, **options)
    flex, auditor = FlexInspector(run.engine.search), Auditor(num_vars)
    pure = options["algorithm"] == "pure-flex"

    def after_add(newest):
        gamma = [run.inspector.clause(clause) for clause in flex.clauses().values()]
        auditor.audit(flex.bias(), flex.order(), gamma, run.inspector.clause(newest))
        bias = set(flex.bias())
        assert all(lit in bias for lit, _, reason in run.inspector.assignments() if not reason)
        assert run.stat("flex_peak_clauses") >= len(gamma)
        if pure:
            assert set(run.inspector.learned_clauses()) == set(flex.clauses().values())

    return run.watch(add=after_add)


@pytest.mark.parametrize("algorithm", ["pure-flex", "flex"])
def test_the_invariants_hold_after_every_add(algorithm):
    rng, adds = Random(algorithm), 0
    for seed in range(1500):
        size = rng.randint(8, 16)
        options = random_parts(rng, algorithm) | (EVERY_CONFLICT if seed % 3 else {})
        run = audited(random_formula(rng, size, 7 * size, (3, 3, 4, 4)), size, seed, **options)
        run.solve_and_judge()
        assert run.stat("flex_peak_clauses") <= size
        adds += run.stat("flex_adds")
    assert adds > 5000


@pytest.mark.parametrize("free_bias", [False, True])
def test_the_invariants_hold_in_a_long_run(free_bias):
    options = {"algorithm": "pure-flex", "free_bias": free_bias, **EVERY_CONFLICT}
    run = audited(pigeonhole(6, 5), 30, **options)
    run.solve_and_judge(expected=UNSAT)
    assert run.stat("flex_adds") > 150


def test_decisions_follow_the_bias_only_up_to_the_first_conflict_of_a_probe():
    run = Run(pigeonhole(6, 5), algorithm="flex", free_bias=False)
    flex, agreements, probing = (
        FlexInspector(run.engine.search),
        {True: set(), False: set()},
        [True],
    )
    run.watch(
        decide=lambda lit: agreements[probing[-1]].add(lit in flex.bias()),
        conflict=lambda _: probing.append(False),
        restart=lambda _: probing.append(True),
    ).solve()
    assert agreements == {True: {True}, False: {True, False}}
    assert run.stat("restarts") <= run.stat("flex_adds") <= run.stat("restarts") + 1


def test_the_bias_starts_false_whatever_the_heuristic_proposes():
    run = Run([[1, 2, 3]], algorithm="pure-flex", branching="most-often")
    assert run.decisions() == [-1, -2]


def test_the_hybrid_caps_its_other_clauses_under_any_policy():
    run = Run(pigeonhole(6, 5), algorithm="flex", deletion="none", learned_limit=40)
    held = []
    run.watch(decide=lambda _: held.append(run.stat("learned_clauses_held")))
    run.solve_and_judge(expected=UNSAT)
    assert max(held) == 40


# All eight clauses on three variables. The policy restarts at each conflict, and deletes a
# learned clause as soon as it has a free literal.
CUBE = [[a, b, c] for a in (1, -1) for b in (2, -2) for c in (3, -3)]
FORGETFUL = {"branching": "first", "deletion": "relevance", "relevance": 0, **EVERY_CONFLICT}


def test_forgetful_cdcl_repeats_its_whole_state():
    """`first` has no scores and phases are not saved, so the clauses and the trail are all the
    state that there is, and under counters the order of the literals never changes."""
    run = Run(CUBE, propagation="counters", phase_saving=False, **FORGETFUL)
    states = []

    def decide(_):
        if run.inspector.level() == 1:
            states.append((run.inspector.assignments(), run.inspector.learned_clauses()))

    assert run.watch(decide=decide).solve(conflicts=1000) == UNKNOWN
    assert states == [([(-1, 1, 0)], [])] * 1000


@pytest.mark.parametrize("free_bias", [False, True])
def test_flex_finishes_under_the_same_policy(free_bias):
    options = {"propagation": "counters", "phase_saving": False, "free_bias": free_bias}
    run = audited(CUBE, 3, algorithm="flex", **options, **FORGETFUL)
    run.solve_and_judge(expected=UNSAT)
    assert run.stat("flex_adds") <= 2**3


def test_the_cost_of_add_ignores_the_variables_that_it_does_not_touch():
    def steps(bystanders):
        idle = [[var, var + 1] for var in range(100, 100 + bystanders, 2)]
        run = Run(pigeonhole(6, 5) + idle, algorithm="pure-flex", branching="first")
        assert run.solve() == UNSAT
        return run.stat("flex_order_steps")

    assert steps(100_000) == steps(0) > 0


def test_the_answer_sat_needs_no_add():
    run = Run([[-1, -2], [-2, -3]], algorithm="pure-flex")
    assert (run.solve_and_judge(), run.stat("flex_adds")) == (SAT, 0)
