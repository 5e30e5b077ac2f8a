"""Every algorithm, under random mixes of parts, against brute force and an outside checker."""

from itertools import product
from random import Random

import pycosat
import pytest
from support.classic import Run, random_parts
from support.formulas import pigeonhole, random_clause, random_formula

from backjump.engines.interface import SAT, UNKNOWN, UNSAT
from backjump.options import TABLE

ALGORITHMS = ["cdcl", "dpll", "flex", "pure-flex"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_random_mixes_agree_with_brute_force(algorithm):
    rng = Random(algorithm)
    answers = set()
    for seed in range(400):
        size = rng.randint(3, 14)
        clauses = random_formula(rng, size, rng.randint(3 * size, 5 * size))
        answers.add(Run(clauses, seed, **random_parts(rng, algorithm)).solve_and_judge())
    assert answers == {SAT, UNSAT}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_random_mixes_on_formulas_that_need_a_real_search(algorithm):
    rng = Random(algorithm)
    for seed in range(60):
        clauses = random_formula(rng, 45, 195, widths=(3,))
        expected = UNSAT if pycosat.solve(clauses) == "UNSAT" else SAT
        Run(clauses, seed, **random_parts(rng, algorithm)).solve_and_judge(expected=expected)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_sequences_of_calls_with_assumptions_and_limits(algorithm):
    rng = Random(algorithm)
    for seed in range(100):
        run = Run([], seed, **random_parts(rng, algorithm))
        for size in (8, 10, 12, 12, 12, 12):
            run.add(random_formula(rng, size, 12, widths=(2, *[3] * 8, 4)))
            run.add([[rng.choice((1, -1)) * rng.randint(1, size) for _ in range(3)]])
            assumptions = [
                lit for _ in range(2) for lit in random_clause(rng, 13, rng.randrange(3))
            ]
            run.solve(assumptions, conflicts=rng.randrange(3))
            run.solve_and_judge(assumptions)


def test_every_combination_of_parts_runs():
    kinds = ("propagation", "branching", "learning", "minimize", "deletion", "restarts")
    clauses = pigeonhole(4, 3)
    for index, parts in enumerate(product(*(TABLE[kind].choices for kind in kinds))):
        run = Run(clauses, phase_saving=index % 5 < 2, **dict(zip(kinds, parts, strict=True)))
        assert run.solve() == UNSAT


@pytest.mark.parametrize("propagation", TABLE["propagation"].choices)
@pytest.mark.parametrize("algorithm", ["cdcl", "flex"])
def test_long_runs_survive_purges_and_compaction(algorithm, propagation):
    clauses = random_formula(Random(3), 140, 640, widths=(3,))
    run = Run(clauses, algorithm=algorithm, propagation=propagation)
    assert pycosat.solve(clauses) == "UNSAT"
    run.solve_and_judge(expected=UNSAT)
    assert run.stat("deleted_clauses") > run.stat("conflicts") / 2 > 300


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(
    "clauses", [[], [[]], [[1], [-1]], [[1, 1], [-1, 2, -1]], [[1, -1]], [[1, 2], [], [3]]]
)
def test_degenerate_formulas(algorithm, clauses):
    Run(clauses, algorithm=algorithm).solve_and_judge()


@pytest.mark.parametrize("algorithm", ["cdcl", "dpll"])
def test_a_core_leaves_out_assumptions_that_had_no_part(algorithm):
    guarded = [[*clause, -20] for clause in pigeonhole(4, 3)]
    run = Run([*guarded, [-21, 22]], algorithm=algorithm)
    run.solve_and_judge([21, 20, 23], expected=UNSAT)
    assert run.engine.core() == [20]
    run.solve_and_judge([21], expected=SAT)


@pytest.mark.parametrize("branching", TABLE["branching"].choices)
def test_dpll_decides_alike_under_every_propagation_scheme(branching):
    rng = Random(branching)
    for seed in range(12):
        clauses = random_formula(rng, 30, 135, widths=(2, *[3] * 12, 4, 5, 6))
        options = {"algorithm": "dpll", "branching": branching, "pure_literals": seed % 2 == 0}
        counters, head_tail, watched = (
            Run(clauses, seed, propagation=scheme, **options).decisions()
            for scheme in TABLE["propagation"].choices
        )
        assert counters == head_tail == watched


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_watching_a_search_does_not_change_it(algorithm):
    clauses = random_formula(Random(5), 90, 400, widths=(3,))
    plain, watched = Run(clauses, algorithm=algorithm), Run(clauses, algorithm=algorithm).watch()
    assert plain.solve(conflicts=2000) == watched.solve(conflicts=2000) != UNKNOWN
    assert plain.proof.text == watched.proof.text
