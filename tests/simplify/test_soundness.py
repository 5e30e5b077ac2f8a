"""Each technique alone and in mixes, with every schedule firing constantly, against brute force."""

import io
import pickle
import random

import pytest
from fuzzing.formulas import any_formula
from support.formulas import random_clause
from support.oracles import (
    all_models,
    is_satisfiable,
    judge,
    largest_variable,
    proof_refutes,
    satisfies,
)

import backjump
from backjump.options import ALGORITHMS
from backjump.options.tuned import SIMPLIFY_TECHNIQUES

CHOICES = [*SIMPLIFY_TECHNIQUES, "auto", *[f"mix {number}" for number in range(6)]]


def techniques_for(choice, rng):
    return rng.sample(SIMPLIFY_TECHNIQUES, rng.randint(2, 12)) if "mix" in choice else choice


def small_formula(rng, most_variables=16):
    while True:
        clauses = any_formula(rng, rng.choice((1, 2, 2)))
        if 3 <= largest_variable(clauses) <= most_variables:
            return clauses


@pytest.mark.parametrize("choice", CHOICES)
def test_single_calls(choice):
    rng = random.Random(choice)
    for _ in range(60):
        clauses, proof = small_formula(rng), io.BytesIO()
        options = {"simplify": techniques_for(choice, rng), "eager": True}
        result = backjump.solve(clauses, proof=proof, seed=rng.randrange(99), **options)
        assert bool(result) == is_satisfiable(clauses)
        assert (
            satisfies(result.model, clauses) if result else proof_refutes(clauses, proof.getvalue())
        )


@pytest.mark.parametrize("choice", CHOICES)
def test_larger_formulas_have_a_model_or_a_proof(choice):
    rng = random.Random(choice)
    for _ in range(15):
        clauses, proof = any_formula(rng, rng.choice((3, 4))), io.BytesIO()
        result = backjump.solve(
            clauses, proof=proof, simplify=techniques_for(choice, rng), eager=True
        )
        assert (
            satisfies(result.model, clauses) if result else proof_refutes(clauses, proof.getvalue())
        )


def check_call(solver, clauses, assumptions):
    judge(solver.solve(assumptions), clauses, assumptions, is_satisfiable)


@pytest.mark.parametrize("algorithm", ["auto", "cdcl"])
@pytest.mark.parametrize("choice", CHOICES)
def test_incremental_sequences(choice, algorithm):
    rng = random.Random(choice)
    for _ in range(10):
        pending, proof = small_formula(rng, 12), io.BytesIO()
        num_vars, clauses = largest_variable(pending), []
        options = {"simplify": techniques_for(choice, rng), "eager": True, "algorithm": algorithm}
        solver = backjump.Solver(proof=proof, **options)
        share = 2 * len(pending) // 3
        while is_satisfiable(clauses):
            batch = pending[:share] or [random_clause(rng, num_vars, 2)]
            pending, share = pending[share:], 1 + len(pending) // 4
            clauses += batch
            solver.add_clauses(batch)
            check_call(solver, clauses, random_clause(rng, num_vars, rng.choice((0, 0, 1, 3))))
        assert not solver.solve()
        assert proof_refutes(clauses, proof.getvalue())


@pytest.mark.parametrize("choice", CHOICES)
def test_models_propagation_and_copies_see_the_original(choice):
    rng = random.Random(choice)
    for _ in range(8):
        clauses = small_formula(rng, 9)
        num_vars = largest_variable(clauses)
        solver = backjump.Solver(clauses, simplify=techniques_for(choice, rng), eager=True)
        if not solver.solve():
            continue
        models = all_models(clauses, num_vars)
        for twin in (solver.copy(), pickle.loads(pickle.dumps(solver)), solver):
            assert sorted(map(tuple, twin.models())) == sorted(models)
        literals = rng.sample(min(models), 2)
        plain = backjump.Solver(clauses, simplify="none").propagate(literals)
        implied = solver.propagate(literals)
        assert set(plain) <= set(implied)
        assert all(set(implied) <= set(model) for model in models if set(literals) <= set(model))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_simplification_works_before_every_algorithm(algorithm):
    clauses = [[1, -2], [2, -3], [3, -1], [-1, -4], [4, -5]]
    result = backjump.solve(clauses, algorithm=algorithm, simplify="equivalence")
    assert satisfies(result.model, clauses) and result.stats["equivalence_variables"] == 2
    refuted = backjump.solve(
        [*clauses, [1, 2], [-1, -2]], algorithm=algorithm, simplify="equivalence"
    )
    assert refuted.status is backjump.Status.UNSAT


def test_a_later_clause_restores_an_eliminated_variable():
    solver = backjump.Solver([[1, 2], [-1, 3], [-2, 3, 4]], simplify="niver")
    assert solver.solve().stats["niver_variables"] == 4
    solver.add_clause([-3])
    result = solver.solve([-4])
    assert (result.core, result.stats["restored_clauses"] >= 3) == ([-4], True)


@pytest.mark.parametrize("choice", CHOICES)
def test_kept_variables_keep_their_models(choice):
    rng = random.Random(choice)
    for _ in range(12):
        clauses = small_formula(rng, 10)
        kept = range(1, largest_variable(clauses) // 2 + 1)
        formula = backjump.simplify(clauses, techniques_for(choice, rng), keep=kept).formula
        before = all_models(clauses, largest_variable(clauses))
        after = all_models(formula, formula.num_vars)
        assert {model[: len(kept)] for model in before} == {model[: len(kept)] for model in after}
