import subprocess
import sys
from itertools import product
from random import Random

import pytest
from fuzzing import formulas
from support.formulas import pigeonhole, random_clause, random_formula
from support.oracles import all_models, has_model, judge, largest_variable, proof_refutes, satisfies
from support.structured import (
    clique_colouring,
    hidden,
    mutilated_chessboard,
    ramsey,
    tseitin,
)

import backjump
from backjump import Solver, Status

TECHNIQUES = ("counting", "parity", "gauss", "symmetry", "local_search", "lookahead")
STRUCTURED = (formulas.pigeons, formulas.colouring, formulas.ramsey, formulas.orbits)
STRUCTURED += (formulas.parity, formulas.tseitin, formulas.counting, formulas.matching, None)


def only(*techniques):
    """Options that start these techniques at once, and no others."""
    return {"structure_delay": 0, **{name: name in techniques for name in TECHNIQUES}}


def any_options(rng):
    return only(*rng.sample(TECHNIQUES, rng.choice((1, 1, 2, 5))))


def any_structured(rng, largest=3):
    return formulas.any_formula(rng, rng.randint(1, largest), rng.choice(STRUCTURED))


def threshold_formula(seed, variables=150):
    return random_formula(Random(seed), variables, round(4.26 * variables), (3,))


@pytest.mark.parametrize(
    ("clauses", "method"),
    [
        (pigeonhole(14, 13), "counting (flow)"),
        (mutilated_chessboard(20), "counting (flow)"),
        (tseitin(200), "parity"),
        (clique_colouring(12, 9, 8), "symmetry"),
    ],
)
def test_the_defaults_find_the_right_tool(clauses, method):
    result = backjump.solve(hidden(clauses))
    assert result.status is Status.UNSAT
    assert result.stats["decided_by"] == method


def test_random_formulas_go_to_local_search_and_lookahead():
    deciders = {
        (result.status, result.stats["decided_by"])
        for result in (backjump.solve(threshold_formula(n), structure_delay=0) for n in range(8))
    }
    assert {(Status.SAT, "local search"), (Status.UNSAT, "lookahead")} <= deciders


def test_runs_repeat():
    first, second = (backjump.solve(threshold_formula(1), structure_delay=1) for _ in range(2))
    assert first.model == second.model
    assert {**first.stats, "seconds": 0} == {**second.stats, "seconds": 0}


def test_easy_formulas_load_no_analysis():
    program = (
        "import sys, backjump; backjump.solve([[1, 2], [-1]]);"
        "assert not {'backjump._structure', 'backjump._standalone'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_single_calls_are_right():
    deciders = set()
    for seed in range(700):
        rng = Random(seed)
        clauses = any_structured(rng)
        result = backjump.solve(clauses, seed=seed, **any_options(rng))
        deciders.add(result.stats["decided_by"].split(" (")[0])
        assert bool(result) == has_model(clauses), seed
        if result:
            assert len(result.model) == largest_variable(clauses)
            assert satisfies(result.model, clauses)
    assert deciders >= {"counting", "parity", "symmetry", "lookahead", "local search"}
    assert deciders >= {"search", "search after symmetry"}


def test_later_calls_assumptions_and_cores_are_right():
    for seed in range(250):
        rng = Random(seed)
        clauses = any_structured(rng)
        variables = largest_variable(clauses)
        with Solver(clauses, **any_options(rng)) as solver:
            for _ in range(6):
                assumptions = random_clause(rng, variables, rng.randrange(3))
                solver.solve(assumptions, conflict_limit=rng.randrange(3))
                judge(solver.solve(assumptions), clauses, assumptions)
                if rng.random() < 0.4:
                    clauses.append(random_clause(rng, variables, rng.randint(1, 3)))
                    solver.add_clause(clauses[-1])


@pytest.mark.parametrize("clauses", [pigeonhole(3, 4), ramsey(3, 3, 5), tseitin(5, odd=False)])
def test_no_model_is_lost(clauses):
    expected = all_models(clauses, largest_variable(clauses))
    for options in (only(), only(*TECHNIQUES), only("symmetry")):
        with Solver(clauses, **options) as solver:
            assert solver.solve()
            assert sorted(map(tuple, solver.models())) == sorted(expected)
            assert all(solver.solve(model) for model in expected)


def test_an_enumeration_can_be_refuted():
    with Solver(pigeonhole(14, 13), structure_delay=0) as solver:
        assert list(solver.models()) == []


def test_backbones_stay_the_same():
    clauses = [*pigeonhole(3, 3), [10, 11], [10, -11]]
    assert list(backjump.backbone(clauses, **only(*TECHNIQUES)).literals) == [10]


def test_optima_stay_the_same():
    clauses = pigeonhole(3, 4)
    models = all_models(clauses, 12)
    for seed in range(10):
        weights = dict(enumerate(Random(seed).choices(range(-3, 9), k=12), 1))
        least = min(sum(weights.get(lit, 0) for lit in model) for model in models)
        assert backjump.minimize(clauses, weights, **only(*TECHNIQUES)).cost == least


def test_preferred_phases_win():
    clauses = pigeonhole(3, 3) + formulas.xor_clauses([10, 11, 12])
    for model in sorted(all_models(clauses, 12))[::3]:
        with Solver(clauses, **only(*TECHNIQUES)) as solver:
            solver.set_phases(model)
            assert tuple(solver.solve().model) == model


@pytest.mark.parametrize(
    ("limit", "amount"), list(product(("conflict", "decision", "propagation"), (0, 300)))
)
def test_limits_hold_for_all_engines_together(limit, amount):
    with Solver(
        threshold_formula(0, 400) + threshold_formula(1, 400)[:200], structure_delay=0
    ) as s:
        for _ in range(3):
            result = s.solve(**{f"{limit}_limit": amount})
            assert result.status is Status.UNKNOWN
            assert (
                amount <= result.stats[f"{limit}s"] <= amount + (1 if limit == "conflict" else 2000)
            )


def test_one_stop_request_ends_the_call():
    requests = iter([True])
    with Solver(ramsey(4, 5, 24), structure_delay=1) as solver:
        assert solver.solve(progress=lambda _: next(requests, False)).status is Status.UNKNOWN


def test_proofs_of_all_techniques(tmp_path):
    deciders, path = set(), tmp_path / "proof"
    for seed in range(400):
        rng = Random(seed)
        clauses = any_structured(rng)
        if has_model(clauses):
            continue
        options = {**any_options(rng), "structure_delay": 0}
        result = backjump.solve(clauses, proof=path, **options)
        deciders.add(result.stats["decided_by"])
        assert proof_refutes(clauses, path.read_bytes()), seed
    assert deciders == {"search", "counting (flow)", "parity", "lookahead"}


@pytest.mark.parametrize("clauses", [pigeonhole(13, 12), tseitin(200)])
def test_certified_after_the_search_has_begun(clauses):
    result = backjump.solve(hidden(clauses), certify=True, structure_delay=20)
    assert result.status is Status.UNSAT
    assert result.stats["conflicts"] > 0
    assert result.stats["off_for_proof"] == "gauss,symmetry"


def test_incremental_proofs_turn_the_refuters_off(tmp_path):
    with Solver(pigeonhole(5, 4), proof=tmp_path / "proof", structure_delay=0) as solver:
        stats = solver.solve().stats
    assert stats["off_for_proof"] == "counting,parity,gauss,symmetry,lookahead"
    assert proof_refutes(pigeonhole(5, 4), (tmp_path / "proof").read_bytes())


def test_the_users_constraints_reach_the_analyses():
    with Solver(pigeonhole(41, 10)[:41], **only("counting")) as solver:
        for hole in range(1, 11):
            solver.add_at_most(range(hole, 411, 10), 4)
        assert solver.solve().stats["decided_by"] == "counting (flow)"
