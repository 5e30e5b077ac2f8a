"""Gauss-Jordan propagation in the tuned search. `eager` makes it and simplification run at once."""

from collections import Counter
from random import Random

import pytest
from fuzzing.formulas import disguised, near_miss, xor_clauses
from support.formulas import random_clause, random_formula
from support.oracles import all_models, has_model, largest_variable, satisfies
from support.structured import as_clauses, hashed

import backjump
from backjump import Solver, Status

ALONE = {"counting": False, "symmetry": False, "local_search": False, "lookahead": False}


def loaded(clauses, xors, **options):
    solver = Solver(clauses, **ALONE, **options)
    for xor in xors:
        solver.add_xor(xor)
    return solver


def small(rng):
    variables = rng.randint(8, 22)
    clauses, xors = hashed(rng, variables, rng.uniform(0.5, 3), rng.randint(2, variables // 2))
    return clauses, xors + random_formula(rng, variables, rng.randrange(5), (2, 3, 4))


def test_it_refutes_what_resolution_cannot():
    clauses, xors = hashed(Random(0), 70, 2, 62)
    limits = {"conflict_limit": 20_000}
    with loaded(clauses, xors, parity=False) as solver:
        result = solver.solve(**limits)
    assert result.status is Status.UNSAT
    assert result.stats["gauss_rows"] > 0 < result.stats["gauss_implications"]
    with loaded(clauses, xors, parity=False, gauss=False) as solver:
        assert solver.solve(**limits).status is Status.UNKNOWN


@pytest.mark.parametrize("assumptions", [[], [1, -2]])
def test_it_gets_the_xors_that_clauses_spell_out(assumptions):
    clauses = disguised(Random(0), as_clauses(*hashed(Random(0), 70, 2, 58)))
    result = backjump.solve(clauses, assumptions=assumptions, conflict_limit=100_000)
    assert result.status is Status.UNSAT
    assert result.stats["gauss_implications"] > 0


def test_trees_of_xors_get_no_matrix():
    clauses = random_formula(Random(0), 150, 640, (3,))
    with loaded(clauses, [range(n, n + 4) for n in range(1, 90, 3)], parity=False) as solver:
        stats = solver.solve(conflict_limit=500).stats
    assert stats["conflicts"] > 100
    assert stats["gauss_rows"] == 0


def test_it_sleeps_where_it_finds_nothing():
    clauses = random_formula(Random(0), 400, 1800, (3,))
    idle = random_formula(Random(0), 300, 40, (100,))
    xors = [[abs(lit) + 400 for lit in xor] for xor in idle]
    with loaded(clauses, xors, parity=False) as solver:
        solver.solve(conflict_limit=10_000)
        stats = solver.solve(conflict_limit=30_000).stats
    assert stats["gauss_ticks"] < 0.02 * stats["ticks"]


def test_incremental_answers_and_cores():
    seen = Counter()
    for seed in range(400):
        rng = Random(seed)
        clauses, xors = small(rng)
        variables = largest_variable(clauses + xors)
        options = {"eager": True, "seed": seed, "structure_delay": rng.choice((0, 500))}
        with loaded(clauses, xors, **options) as solver:
            for _ in range(6):
                assumptions = random_clause(rng, variables, rng.randrange(4))
                result = solver.solve(assumptions)
                seen.update({name: n for name, n in result.stats.items() if "gauss" in name})
                if result:
                    assert satisfies(result.model, clauses + [[lit] for lit in assumptions])
                    assert all(sum(map(result.value, xor)) % 2 for xor in xors), seed
                else:
                    units = [[lit] for lit in result.core]
                    assert not has_model(as_clauses(clauses + units, xors)), seed
                more = random_clause(rng, variables, rng.randint(2, 6))
                (solver.add_xor if len(more) > 4 else solver.add_clause)(more)
                (xors if len(more) > 4 else clauses).append(more)
    assert seen["gauss_implications"] > 1000
    assert seen["gauss_conflicts"] > 100


def test_recovered_xors_and_near_misses():
    implications = 0
    for seed in range(400):
        rng = Random(seed)
        clauses = as_clauses(*small(rng))
        if seed % 2:
            near_miss(rng, clauses)
        clauses = disguised(rng, clauses)
        result = backjump.solve(clauses, eager=True, structure_delay=0, seed=seed, **ALONE)
        implications += result.stats.get("gauss_implications", 0)
        assert bool(result) == has_model(clauses), seed
    assert implications > 300


def test_long_rows_need_no_clauses():
    deciders = Counter()
    for seed in range(60):
        rng = Random(seed)
        clauses = as_clauses(*hashed(rng, 26, 2, rng.randint(13, 19)))
        result = backjump.solve(clauses, eager=seed % 2 == 0, structure_delay=0, **ALONE)
        deciders[result.status, result.stats["decided_by"]] += 1
        assert bool(result) == has_model(clauses), seed
    assert deciders[Status.SAT, "search after parity"] > 5
    assert deciders[Status.UNSAT, "search after parity"] > 5


def test_no_model_is_lost():
    for seed in range(60):
        clauses, xors = hashed(Random(seed), 11, 1, 3 + seed % 3)
        expected = all_models(clauses + [c for xor in xors for c in xor_clauses(xor)], 11)
        with loaded([*clauses, [11, -11]], xors, eager=True) as solver:
            assert sorted(map(tuple, solver.models())) == sorted(expected), seed
