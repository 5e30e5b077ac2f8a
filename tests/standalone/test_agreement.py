"""Each algorithm against brute force, and its proofs against the outside checker."""

import io
import random

import pycosat
import pytest
from support.formulas import pigeonhole, random_clause, random_formula
from support.oracles import is_satisfiable, judge, proof_refutes, satisfies

import backjump
from backjump import Solver, Status

COMPLETE = [
    {"algorithm": "truth-table"},
    {"algorithm": "saturation"},
    {"algorithm": "dp"},
    {"algorithm": "bucket"},
    {"algorithm": "bucket", "bucket_order": "occurrences"},
    {"algorithm": "lookahead"},
    {"algorithm": "lookahead", "preselect": 1},
    {"algorithm": "lookahead", "preselect": 3, "double_lookahead": False},
]
LOCAL = ["gsat", "walksat", "probsat"]


def name(options):
    return "-".join(map(str, options.values()))


def messy_formula(rng, most_variables=11):
    """With units, repeated literals, tautologies and now and then the empty clause."""
    count = rng.randint(1, most_variables)
    widths = rng.choice([(2, 3, 3, 3, 4), (3,), (1, 2, 3, 5), (2, 2, 2, 9, 10), (4, 5)])
    clauses = random_formula(rng, count, rng.randint(0, count * min(widths) ** 2), widths)
    for clause in rng.sample(clauses, len(clauses) // 10):
        clause.append(rng.choice((1, -1)) * rng.choice(clause))
    return clauses + [[]] * (rng.random() < 0.02)


def assert_solves(clauses, satisfiable, **options):
    proof = io.BytesIO()
    result = backjump.solve(clauses, proof=proof, **options)
    assert result.status is (Status.SAT if satisfiable else Status.UNSAT), clauses
    if satisfiable:
        assert satisfies(result.model, clauses)
    else:
        assert proof_refutes(clauses, proof.getvalue()), clauses
    return result


@pytest.mark.parametrize("options", COMPLETE, ids=name)
def test_complete_algorithms_agree_with_brute_force(options):
    rng = random.Random(1)
    formulas = [messy_formula(rng) for _ in range(200)]
    answers = [is_satisfiable(clauses) for clauses in formulas]
    assert 30 < sum(answers) < 170
    for clauses, answer in zip(formulas, answers, strict=True):
        assert_solves(clauses, answer, **options)


@pytest.mark.parametrize("algorithm", ["saturation", "dp", "bucket"])
def test_resolution_without_subsumption(algorithm):
    rng = random.Random(2)
    for _ in range(100):
        clauses = messy_formula(rng, 6)
        assert_solves(clauses, is_satisfiable(clauses), algorithm=algorithm, subsumption=False)


@pytest.mark.parametrize(
    ("variables", "clauses", "widths"),
    [
        (70, 300, (3,)),
        (110, 390, (2,) + (3,) * 11),
        (30, 295, (4,)),
        (18, 390, (5,)),
        (13, 1100, (7,)),
        (70, 500, (2, *[3] * 12, 4, 4, 5, 6, 8, 9, 9, 14, 14)),
    ],
)
def test_lookahead_agrees_with_a_peer_where_it_has_to_branch(variables, clauses, widths):
    rng = random.Random(3)
    decisions = 0
    for _ in range(12):
        formula = random_formula(rng, variables, clauses, widths)
        options = {"preselect": rng.choice((2, 9, 64, 200)), "double_lookahead": rng.random() < 0.7}
        expected = pycosat.solve(formula) != "UNSAT"
        result = assert_solves(formula, expected, algorithm="lookahead", **options)
        decisions += result.stats["decisions"]
    assert decisions > 12


@pytest.mark.parametrize("options", COMPLETE, ids=name)
def test_pigeonhole_has_a_checked_proof(options):
    assert_solves(pigeonhole(4, 3), False, text_proof=True, **options)


def test_2sat_agrees_with_brute_force():
    rng = random.Random(4)
    for _ in range(400):
        count = rng.randint(1, 12)
        clauses = random_formula(rng, count, rng.randint(0, 3 * count), (1, *[2] * 9))
        assert_solves(clauses, is_satisfiable(clauses), algorithm="2sat")


@pytest.mark.parametrize("algorithm", ["2sat", "horn"])
def test_linear_algorithms_agree_with_a_peer_on_thousands_of_clauses(algorithm):
    """Large enough for the loops that read ahead, and for variables that share a signature bit."""
    rng, answers = random.Random(6), set()
    for size in range(300, 1500, 40):
        clauses = random_formula(rng, 700, size, (1, *[2] * 30))
        clauses += [[*clause, clause[0]] for clause in clauses[:20]] + [[5, 69, -5]]
        if algorithm == "horn":
            clauses = [[c[0], *(-abs(lit) for lit in c[1:])] for c in clauses[:size]]
            clauses += [[var] for var in rng.sample(range(1, 701), size // 25)]
            clauses = [[lit if lit % 3 else -lit for lit in clause] for clause in clauses]
        expected = pycosat.solve(clauses) != "UNSAT"
        assert_solves(clauses, expected, algorithm=algorithm)
        answers.add(expected)
    assert answers == {True, False}


def test_renamed_horn_formulas_agree_with_brute_force():
    rng = random.Random(5)
    for _ in range(400):
        count = rng.randint(1, 12)
        signs = [rng.choice((1, -1)) for _ in range(count + 1)]
        clauses = []
        for clause in random_formula(rng, count, rng.randint(0, 3 * count), (1, 2, 2, 3, 4, 7)):
            horn = [clause[0], *(-abs(lit) for lit in clause[1:])]
            clauses.append(rng.sample([lit * signs[abs(lit)] for lit in horn], len(horn)))
        assert_solves(clauses, is_satisfiable(clauses), algorithm="horn")


@pytest.mark.parametrize("algorithm", LOCAL)
def test_local_search_finds_each_model_and_never_says_unsat(algorithm):
    rng = random.Random(6)
    for _ in range(200):
        clauses = messy_formula(rng)
        result = backjump.solve(clauses, algorithm=algorithm, max_tries=40, max_flips=100)
        if is_satisfiable(clauses):
            assert satisfies(result.model, clauses)
        else:
            assert result.status is Status.UNKNOWN


@pytest.mark.parametrize("options", [*COMPLETE, {"algorithm": "2sat"}], ids=name)
def test_later_clauses_and_assumptions(options):
    rng = random.Random(7)
    width = 2 if options["algorithm"] == "2sat" else 3
    for _ in range(15):
        clauses, proof = [], io.BytesIO()
        with Solver(proof=proof, **options) as solver:
            while is_satisfiable(clauses):
                clauses += random_formula(rng, 9, 2 * width, (width,))
                solver.add_clauses(clauses[-2 * width :])
                assumed = random_clause(rng, 10, rng.randint(0, 3)) + random_clause(rng, 10, 1)
                judge(solver.solve(assumed), clauses, assumed, is_satisfiable)
            assert not solver.solve()
        assert proof_refutes(clauses, proof.getvalue())
