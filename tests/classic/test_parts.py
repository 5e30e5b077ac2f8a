"""Propagation, learning, minimisation, deletion, restarts and phases, each by what it does."""

from collections import Counter
from itertools import pairwise
from random import Random

import pytest
from support.classic import Run, deciding
from support.formulas import pigeonhole, random_formula

from backjump.engines.interface import SAT, UNSAT, pack

A, B, C, D, E, F, G = range(1, 8)
TEXTBOOK = [[-A, B], [-B, -E, C], [-A, D], [-D, -E, -F, -C], [-G, E], [-G, F]]
HARD = random_formula(Random(1), 70, 310, widths=(3,))


def first_learned(clauses, decisions, **options):
    """The first clause learned, and the level that the search jumps back to."""
    run = Run(clauses, branching=deciding(*decisions), **options)
    seen = []
    run.watch(backjump=lambda c: seen.append((set(run.inspector.clause(c)), run.inspector.level())))
    run.solve()
    return seen[0]


@pytest.mark.parametrize(
    ("learning", "clause"),
    [("1uip", {-A, -E, -F}), ("relsat", {-A, -E, -F}), ("decision", {-G, -A})],
)
def test_the_textbook_conflict(learning, clause):
    assert first_learned(TEXTBOOK, [G, A], learning=learning) == (clause, 1)


@pytest.mark.parametrize(
    ("learning", "clause"),
    [("1uip", {-A, -E, -F}), ("relsat", {-8, -E, -F}), ("decision", {-G, -8})],
)
def test_the_three_cuts_differ_once_the_first_uip_is_no_decision(learning, clause):
    assert first_learned([*TEXTBOOK, [-8, A]], [G, 8], learning=learning) == (clause, 1)


def test_a_backjump_skips_the_levels_that_had_no_part():
    assert first_learned([*TEXTBOOK, [8, 9, 10]], [G, -8, -9, A]) == ({-A, -E, -F}, 1)


@pytest.mark.parametrize(
    ("minimize", "clause"),
    [("none", {-1, -2, -4, -5}), ("local", {-1, -4, -5}), ("recursive", {-1, -5})],
)
def test_minimisation_follows_reasons_as_far_as_it_may(minimize, clause):
    clauses = [[-1, 2], [-1, 3], [-3, 4], [-5, -1, -2, 6], [-5, -4, -6]]
    assert first_learned(clauses, [1, 5], minimize=minimize) == (clause, 1)


@pytest.mark.parametrize(
    ("propagation", "marks"),
    [
        ("counters", [(4, 0), (3, 0), (2, 0), (2, 2), (5, 0)]),
        ("head-tail", [(2, 5), (2, 5), (2, 4), (2, 4), (1, 5)]),
        ("watched", [(2, 3), (2, 4), (2, 4), (2, 4), (2, 4)]),
    ],
)
def test_what_a_scheme_keeps_of_a_clause_on_the_way_down_and_after_undoing(propagation, marks):
    run = Run([[1, 2, 3, 4, 5]], propagation=propagation, branching=deciding(-1, -3, -5, 2))
    seen = []

    def look(_):
        changed = run.inspector.changed_marks(run.engine.search)
        seen.append(changed[0][1:] if changed else seen[-1])

    run.watch(propagate=look).solve()
    look(None)
    assert seen == marks


def free_literals(run, clause):
    return sum(run.inspector.value(lit) is None for lit in run.inspector.clause(clause))


@pytest.mark.parametrize(
    ("options", "is_due"),
    [
        ({"deletion": "k-bounded", "keep_width": 4}, lambda width, free: width > 4 and free >= 2),
        ({"deletion": "relevance"}, lambda width, free: free > 4),
        ({"deletion": "relevance", "relevance": 2}, lambda width, free: free > 2),
        (
            {"deletion": "bounded-relevance", "keep_width": 5, "relevance": 3},
            lambda width, free: width > 5 and free > 3,
        ),
    ],
)
def test_a_bounded_policy_drops_exactly_the_clauses_past_its_bound(options, is_due):
    run = Run(HARD, restart_unit=10, **options)
    dropped = []

    def due(clause):
        return is_due(len(run.inspector.clause(clause)), free_literals(run, clause))

    def decide(_):
        assert not any(map(due, run.inspector.learned_clauses()))

    run.watch(delete=lambda clause: dropped.append(due(clause)), decide=decide).solve()
    assert len(dropped) > 10
    assert all(dropped)


def test_deletion_none_keeps_everything():
    run = Run(HARD, deletion="none")
    assert run.solve() == UNSAT
    assert run.stat("learned_clauses_held") == run.stat("conflicts") - 1


def reasons(run):
    return {reason for _, _, reason in run.inspector.assignments()}


def test_berkmin_drops_wide_idle_clauses_at_each_restart_and_is_harder_on_the_old():
    limits = {"young_width": 6, "young_activity": 1, "old_width": 3, "old_activity": 2}
    run = Run(HARD, deletion="berkmin", restarts="fixed", restart_unit=20, **limits)
    activity, expected, dropped = Counter(), [], []

    def restart(_):
        held = run.inspector.learned_clauses()
        for age, clause in enumerate(held):
            width, most = (3, 2) if age < len(held) // 16 else (6, 1)
            if len(run.inspector.clause(clause)) > width and activity[clause] <= most:
                expected.extend({clause} - reasons(run))

    run.watch(
        analyze=lambda _: activity.update(run.inspector.resolved_clauses(run.engine.search)),
        restart=restart,
        delete=dropped.append,
    ).solve()
    assert dropped == expected
    assert {len(run.inspector.clause(clause)) > 6 for clause in dropped} == {True, False}


def test_berkmin_without_restarts_runs_at_an_interval():
    run = Run(HARD, deletion="berkmin", restarts="none", young_width=3, deletion_interval=25)
    times = set()
    run.watch(delete=lambda _: times.add(run.stat("conflicts"))).solve()
    assert sorted(times)[:3] == [25, 50, 75]


def test_activity_drops_the_less_active_half_at_its_limit():
    run = Run(HARD, restarts="none", learned_share=0.1, learned_growth=1, clause_decay=0.5)
    activity, expected, dropped, when = Counter(), set(), set(), []

    def analyze(_):
        resolved = run.inspector.resolved_clauses(run.engine.search)
        activity.update(dict.fromkeys(resolved, 2.0 ** run.stat("conflicts")))

    def backjump(learned):
        activity[learned] = 2.0 ** (run.stat("conflicts") + 1)
        held = run.inspector.learned_clauses()
        if not expected and len(held) > 31 + len(run.inspector.assignments()):
            when.append(run.stat("conflicts"))
            wide = [clause for clause in held if len(run.inspector.clause(clause)) > 2]
            expected.update(set(sorted(wide, key=activity.get)[: len(held) // 2]) - reasons(run))

    def delete(clause):
        if run.stat("conflicts") == when[0]:
            dropped.add(clause)

    run.watch(analyze=analyze, backjump=backjump, delete=delete).solve()
    assert dropped == expected
    assert len(dropped) > 10


def restart_intervals(**options):
    run = Run(pigeonhole(9, 8), **options)
    times = [0]
    run.watch(restart=lambda _: times.append(run.stat("conflicts"))).solve(conflicts=1500)
    assert run.stat("restarts") == len(times) - 1
    return [later - earlier for earlier, later in pairwise(times)]


LUBY = [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]


@pytest.mark.parametrize(
    ("options", "intervals"),
    [
        ({"restarts": "fixed"}, [700, 700]),
        ({"restarts": "geometric"}, [100, 150, 225, 337, 506]),
        ({"restarts": "geometric", "restart_unit": 2, "restart_factor": 3}, [2, 6, 18, 54]),
        ({"restarts": "luby"}, [32 * term for term in LUBY]),
        ({"restarts": "luby", "restart_unit": 1, "restart_factor": 3}, [1, 1, 3, 1, 1, 3, 9]),
        ({"preset": "minisat"}, [100 * term for term in LUBY[:7]]),
        ({"preset": "berkmin"}, [550, 550]),
        ({"algorithm": "flex"}, [4 * term for term in LUBY]),
    ],
)
def test_the_conflicts_between_restarts(options, intervals):
    assert restart_intervals(**options)[: len(intervals)] == intervals


def test_restarts_none():
    assert restart_intervals(restarts="none") == []


@pytest.mark.parametrize(("saving", "decisions"), [(True, [1, 2]), (False, [-1, -2])])
def test_phase_saving_gives_a_variable_its_last_value(saving, decisions):
    run = Run([[-3, 1], [-3, 2]], branching="first", phase_saving=saving)
    assert run.solve([3]) == SAT
    assert run.decisions()[:2] == decisions


@pytest.mark.parametrize("algorithm", ["cdcl", "dpll", "flex"])
def test_preferred_phases_win(algorithm):
    run = Run([[1, 2, 3], [-1, -2, 3]], algorithm=algorithm, branching="first")
    run.engine.set_phases(pack([1, -2, 3]))
    assert run.decisions() == [1, -2, 3]


def test_dpll_flips_the_last_decision_that_is_not_yet_flipped():
    clauses = [[1, 3, 4], [1, 3, -4], [1, -3, 4], [1, -3, -4], [2, 5]]
    steps = []
    run = Run(clauses, algorithm="dpll", branching="first")
    run.watch(decide=steps.append, flip=lambda lit: steps.append(f"flip {lit}")).solve()
    assert steps[:8] == [-1, -2, -3, "flip 3", "flip 2", -3, "flip 3", "flip 1"]


def test_pure_literals_spare_decisions_and_do_not_outlive_the_call():
    run = Run([[1, 2], [1, -3], [-2, 3], [2, -3, 4]], algorithm="dpll", pure_literals=True)
    assert run.solve_and_judge() == SAT
    assert (run.stat("decisions"), run.stat("pure_literals")) == (0, 4)
    run.add([[-4]])
    assert run.solve_and_judge() == SAT
