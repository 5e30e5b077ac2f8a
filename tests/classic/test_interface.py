"""The classic engines through the public interface: own heuristics, limits and interrupts."""

from random import Random

import pytest
from support.formulas import pigeonhole, random_formula
from support.oracles import all_models

import backjump
from backjump import BackjumpError, Solver, Status

ALGORITHMS = ["cdcl", "dpll", "flex", "pure-flex"]
CLAUSES = [[1, 2, 3], [-1, 4], [2, -4, 5], [6]]


def test_the_view_shows_the_search():
    seen = []

    def look(view):
        seen.append((view.level, view.trail, view.free_variables, view.open_clauses))
        assert view.clauses == tuple(map(tuple, CLAUSES))
        assert view.variables == (1, 2, 3, 4, 5, 6)
        assert (view.value(6), view.value(-6), view.value(5)) == (True, False, None)
        return view.open_clauses[0][0]

    assert backjump.solve(CLAUSES, branching=look).status is Status.SAT
    assert seen == [
        (0, (6,), (1, 2, 3, 4, 5), ((1, 2, 3), (-1, 4), (2, -4, 5))),
        (1, (6, 1, 4), (2, 3, 5), ((2, 5),)),
    ]


def test_the_view_shows_learned_clauses():
    held = []

    def look(view):
        held.append(view.learned_clauses)
        return view.free_variables[0]

    backjump.solve([[-1, -2, 3], [-1, -2, -3], [4, 5]], branching=look)
    assert [[set(clause) for clause in clauses] for clauses in held[1:3]] == [[], [{-1, -2}]]


def test_the_view_is_read_only_and_ends_with_the_call():
    views = []
    backjump.solve([[1, 2]], branching=lambda view: views.append(view) or 1)
    with pytest.raises(AttributeError):
        views[0].level = 3
    with pytest.raises(BackjumpError, match="only during the call"):
        views[0].value(1)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(
    ("nonsense", "error", "words"),
    [
        (None, TypeError, "must return a literal, not None"),
        (True, TypeError, "must return a literal"),
        (2.0, TypeError, "must return a literal"),
        (0, ValueError, "returned 0, which no clause mentions"),
        (99, ValueError, "no clause mentions"),
        (2**32 + 2, ValueError, "no clause mentions"),
        (-6, ValueError, "already false"),
        (ZeroDivisionError("mine"), ZeroDivisionError, "mine"),
        (KeyboardInterrupt("mine"), KeyboardInterrupt, "mine"),
    ],
)
def test_a_failing_heuristic_leaves_the_solver_usable(algorithm, nonsense, error, words):
    script = [1, nonsense]

    def heuristic(view):
        choice = script.pop(0) if script else view.free_variables[0]
        if isinstance(choice, BaseException):
            raise choice
        return choice

    solver = Solver(CLAUSES, algorithm=algorithm, branching=heuristic, check=True)
    with pytest.raises(error, match=words):
        solver.solve()
    assert solver.solve(assumptions=[-1]).value(-1)
    solver.add_clause([-6])
    assert solver.solve().status is Status.UNSAT


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_limits_and_interrupts_stop_a_call_and_belong_to_it(algorithm):
    solver = Solver([[*clause, 200] for clause in pigeonhole(13, 12)], algorithm=algorithm)
    for limit in (50, 0, 30):
        result = solver.solve(assumptions=[-200], conflict_limit=limit)
        assert (result.status, result.stats["conflicts"]) == (Status.UNKNOWN, limit)
    assert solver.solve(assumptions=[-200], time_limit=0.02).status is Status.UNKNOWN
    stopped = solver.solve(assumptions=[-200], progress=lambda _: solver.interrupt())
    assert stopped.status is Status.UNKNOWN
    assert solver.solve(assumptions=[200]).status is Status.SAT


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_models_and_propagation(algorithm):
    solver = Solver(CLAUSES, algorithm=algorithm)
    assert {tuple(model) for model in solver.models()} == all_models(CLAUSES, 6)
    assert {1, 4, 5} <= set(solver.propagate([1, -2]))
    assert solver.propagate([1, -4]) is None


def test_a_seed_repeats_a_search_and_another_changes_it():
    clauses = random_formula(Random(1), 70, 310, widths=(3,))
    first, again, other = (
        backjump.solve(clauses, preset="minisat", seed=seed).stats["propagations"]
        for seed in (1, 1, 2)
    )
    assert first == again != other


def test_dpll_has_no_depth_limit():
    clauses = [[var, var + 1] for var in range(1, 200_000, 2)]
    assert backjump.solve(clauses, algorithm="dpll", branching="first").stats["decisions"] == 10**5
