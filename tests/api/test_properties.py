"""Seeded calls through the public API, judged by brute force, PySAT and an outside checker."""

import copy
import io
import itertools
import pickle
import random
from collections import Counter

import pytest
from support.endless import SWITCH, SWITCHED
from support.formulas import pigeonhole, random_clause, random_formula
from support.oracles import all_models, has_model, is_satisfiable, judge, proof_refutes

import backjump
from backjump import Solver, Status


def units(literals):
    return [[literal] for literal in literals]


@pytest.mark.parametrize("seed", range(4))
def test_single_calls_agree_with_brute_force(seed):
    rng = random.Random(seed)
    answers = set()
    for _ in range(100):
        literals = [sign * var for var in range(1, rng.randint(2, 10)) for sign in (1, -1)]
        widths = rng.choices([0, 1, 2, 3, 5], [0.1, 2, 10, 30, 5], k=rng.randint(0, 40))
        clauses = [rng.choices(literals, k=width) for width in widths]
        assumptions = rng.choices(literals, k=rng.choice([0, 0, 1, 3]))
        result = backjump.solve(clauses, assumptions, seed=seed)
        judge(result, clauses, assumptions, is_satisfiable)
        answers.add(result.status)
    assert answers == {Status.SAT, Status.UNSAT}


@pytest.mark.parametrize("seed", range(16))
def test_single_calls_agree_with_pysat_and_are_proved(seed):
    clauses = random_formula(random.Random(seed), 70, 305, widths=(3,))
    proof = io.BytesIO()
    result = backjump.solve(clauses, proof=proof, text_proof=seed % 2)
    judge(result, clauses, [], has_model)
    assert result or proof_refutes(clauses, proof.getvalue())


@pytest.mark.parametrize(("num_vars", "satisfiable"), [(9, is_satisfiable), (50, has_model)])
@pytest.mark.parametrize("seed", range(15))
def test_random_sequences_of_calls(seed, num_vars, satisfiable):
    rng = random.Random(seed)
    solver, clauses, kept = Solver(seed=seed), [], []
    for _ in range(50):
        more = random_formula(rng, num_vars, rng.randint(0, 1 + num_vars // 6), (2, 3, 3, 3, 3, 4))
        solver.add_clauses(more)
        clauses += more
        literals = random_clause(rng, num_vars, rng.randint(0, 5))
        action = rng.randrange(8)
        if action == 0:
            solver = rng.choice([copy.copy, copy.deepcopy, Solver.copy, repickled])(solver)
        elif action == 1:
            solver.set_phases(literals)
        elif action == 2:
            next(solver.models(), None)
        elif action == 3:
            implied = solver.propagate(literals)
            contrary = [] if implied is None else [[-literal for literal in implied] or [1]]
            assert implied is None or set(literals) <= set(implied)
            assert implied == [] or not satisfiable(clauses + units(literals) + contrary)
        result = solver.solve(literals, conflict_limit=rng.choice([None, None, None, 1]))
        if result.status is not Status.UNKNOWN:
            kept.append((result, list(clauses), literals))
    for result, clauses_then, assumptions in kept:  # judged late, since a result is a value
        judge(result, clauses_then, assumptions, satisfiable)


def repickled(solver):
    return pickle.loads(pickle.dumps(solver))


@pytest.mark.parametrize("seed", range(60))
def test_enumeration_gives_each_projected_model_once(seed):
    rng = random.Random(seed)
    clauses = random_formula(rng, 7, rng.randint(0, 20))
    project = rng.choice([None, rng.sample(range(1, 9), rng.randint(0, 5))])
    assumptions = random_clause(rng, 8, rng.randint(0, 2))
    solver = Solver(backjump.Formula(clauses, num_vars=8), check=True)
    models = solver.models(project, assumptions=assumptions)
    variables = range(1, 9) if project is None else project
    whole = all_models(clauses + units(assumptions), 8)
    expected = {tuple(model[var - 1] for var in variables) for model in whole}
    assert sorted(map(tuple, models)) == sorted(expected)
    assert (models.complete, models.reason, models.count) == (True, None, len(expected))
    assert bool(solver.solve()) == is_satisfiable(clauses)


@pytest.mark.parametrize("seed", range(60))
def test_xor_and_cardinality_constraints_agree_with_brute_force(seed):
    rng = random.Random(seed)
    solver = Solver(backjump.Formula(num_vars=7), check=True)
    rows = [set(row) for row in itertools.product(*([var, -var] for var in range(1, 8)))]
    for _ in range(4):
        literals = [rng.choice([1, -1]) * rng.randint(1, 7) for _ in range(rng.randint(0, 9))]
        weights = rng.choice([None, [rng.randint(-2, 4) for _ in literals]])
        kind, bound = rng.randrange(3), rng.randint(-1, 6)
        if kind == 0:
            weights = None
            solver.add_xor(literals, bound % 2)
        else:
            add = solver.add_at_most if kind == 1 else solver.add_at_least
            add(literals, bound, weights=weights)
        pairs = list(zip(literals, weights or [1] * len(literals), strict=True))
        sums = [sum(weight for literal, weight in pairs if literal in row) for row in rows]
        holds = [(total % 2 == bound % 2, total <= bound, total >= bound)[kind] for total in sums]
        rows = list(itertools.compress(rows, holds))
        solver = rng.choice([solver, repickled(solver)])
        result = solver.solve()
        assert set(result.model) in rows if rows else result.core == []
        assert all(abs(literal) <= 7 for literal in solver.propagate([1]) or [])
    assert sorted(map(sorted, solver.models())) == sorted(map(sorted, rows))
    assert solver.new_var() == 8


def test_the_outside_checker_rejects_a_broken_proof():
    clauses, proof = random_formula(random.Random(1), 60, 330, widths=(3,)), io.StringIO()
    assert not backjump.solve(clauses, proof=proof)
    lines = proof.getvalue().splitlines(keepends=True)
    assert proof_refutes(clauses, "".join(lines).encode())
    assert not proof_refutes(clauses, "".join(lines[:3] + lines[-1:]).encode())


def test_one_proof_spans_incremental_calls(tmp_path):
    clauses, path = pigeonhole(6, 5), tmp_path / "proof"
    solver = Solver(clauses[1:], proof=path)
    assert solver.solve() and not solver.solve([1])
    solver.add_clause(clauses[0])
    assert not solver.solve()
    assert path.read_bytes().endswith(b"a\0")  # flushed before the answer, without close()
    assert proof_refutes(clauses, path.read_bytes())


@pytest.mark.parametrize("seed", range(3))
def test_proofs_suit_strict_checkers(seed):
    rng = random.Random(seed)
    clauses = [*random_formula(rng, 150, 690, widths=(3,)), [1, 1, 2], [3, -3], [4], [-4, 5]]
    proof = io.StringIO()
    assert not backjump.solve(clauses, proof=proof)
    live = Counter(map(frozenset, clauses))
    lines = proof.getvalue().splitlines()
    for line in lines:
        *literals, end = map(int, line.removeprefix("d ").split())
        clause = frozenset(literals)
        assert end == 0 and len(clause) == len(literals)
        if line.startswith("d"):
            assert len(clause) > 1 and live[clause] > 0
        live[clause] += -1 if line.startswith("d") else 1
    assert lines[-1] == "0"


def test_any_variable_may_be_used_after_a_long_search():
    """The search gives simplification the time to eliminate the gates' outputs."""
    gates = {out: (out - 1000, out - 999) for out in range(1001, 1200)}
    clauses = [c for o, (a, b) in gates.items() for c in ([-o, a], [-o, b], [o, -a, -b])]
    solver = Solver(SWITCHED + clauses, check=True)
    assert solver.solve([-SWITCH], conflict_limit=10_000).status is Status.UNKNOWN
    for out, (a, _) in list(gates.items())[::20]:
        assert sorted(solver.solve([SWITCH, out, -a]).core) == [-a, out]
        solver.add_clause([out])
        assert solver.solve([SWITCH]).value(a)


def test_a_short_call_does_not_sweep_the_formula():
    """Ticks count the memory touched. The chain that no call concerns is far larger."""
    chain = [[-var, var + 1, var + 2] for var in range(10, 20_000)]
    solver = Solver([[-1, 2], [-2, 3], *chain])
    assert solver.solve([1])
    before = solver.stats["ticks"]
    for _ in range(200):
        assert sorted(solver.solve([1, -3]).core) == [-3, 1]
        assert sorted(solver.solve([-3, 2]).core) == [-3, 2]
    assert solver.stats["ticks"] - before < len(chain)
