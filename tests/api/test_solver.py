"""What users of other solvers trip over: results, models, cores, options and misuse."""

import gzip
import io
import pickle
import random
import subprocess
import sys

import pytest
from support.endless import ENDLESS
from support.formulas import pigeonhole, random_formula
from support.oracles import proof_refutes

import backjump
from backjump import (
    BackjumpError,
    Formula,
    InputError,
    InternalError,
    OptionError,
    Solver,
    Status,
    UsageError,
    driver,
)
from backjump.options import GROUPS, TABLE, resolve

LARGEST = 2**28 - 1


def test_a_satisfiable_result():
    result = backjump.solve([[1, 2], [-1]])
    assert result and result.status is Status.SAT
    assert (result.model, type(result.model), result.core) == ([-1, 2], list, None)
    assert result.value(-1) is True and result.value(1) is False
    assert {"conflicts", "decisions", "propagations", "restarts", "seconds"} <= set(result.stats)
    for literal, message in [(0, "start at 1"), (3, "not among"), ("1", "integer")]:
        with pytest.raises(BackjumpError, match=message):
            result.value(literal)


def test_unknown_is_never_read_as_unsat():
    result = backjump.solve(ENDLESS, conflict_limit=1)
    assert (result.status, result.model, result.core) == (Status.UNKNOWN, None, None)
    with pytest.raises(UsageError, match=r"UNKNOWN \(conflict limit\)"):
        bool(result)
    with pytest.raises(UsageError, match="has no model"):
        result.value(1)


@pytest.mark.parametrize("clauses", [[[]], [[1], [-1]], [[1, 2], [], [3]]])
def test_contradictions_are_answers_with_an_empty_core(clauses):
    solver = Solver(clauses)
    assert solver.solve().core == solver.solve([2]).core == []


def test_the_empty_formula_has_the_empty_model():
    assert backjump.solve([]).model == []
    assert list(Solver().models()) == [[]]


def test_cores_hold_the_assumptions_at_fault():
    solver = Solver([[1], [-2, -3]])
    assert solver.solve([4, -1], conflict_limit=100).core == [-1]
    assert sorted(solver.solve([2, 4, 3]).core) == [2, 3]
    assert sorted(solver.solve([5, -5]).core) == [-5, 5]
    assert solver.solve()


def test_new_variables_avoid_all_that_were_named():
    solver = Solver(Formula([[1]], num_vars=3))
    assert solver.new_var() == 4
    assert len(solver.solve([-6]).model) == 6
    solver.set_phases([8])
    assert solver.new_var() == solver.num_vars == 9
    solver.add_clause([LARGEST])
    with pytest.raises(InputError, match="no variable is left"):
        solver.new_var()


def test_a_solver_leaves_its_formula_alone():
    formula = Formula([[1, 2]])
    solver = Solver(formula)
    solver.add_clause([-1])
    formula.add_clause([-2])
    assert solver.solve().model == [-1, 2]
    assert backjump.solve(formula, [3]).model == [1, -2, 3]
    assert (list(formula), formula.num_vars) == ([[1, 2], [-2]], 2)


def test_an_error_leaves_the_solver_as_it_was():
    solver = Solver([[1, 2]])
    calls = (solver.add_clause, solver.solve, solver.set_phases, solver.propagate, solver.add_xor)
    for call in calls:
        with pytest.raises(InputError, match="variables start at 1"):
            call([-1, 9, 0])
    with pytest.raises(InputError, match="2 literals but 1 weights"):
        solver.add_at_most([8, 9], 1, weights=[1])
    assert (solver.num_vars, solver.num_clauses, solver.solve([-2]).model) == (2, 1, [1, -2])


@pytest.mark.parametrize("seed", range(5))
def test_phases_that_form_a_model_are_the_model(seed):
    rng = random.Random(seed)
    wanted = [rng.choice([var, -var]) for var in range(1, 41)]
    solver = Solver([c for c in random_formula(rng, 40, 60) if set(c) & set(wanted)])
    solver.set_phases(wanted)
    assert solver.solve().model == solver.copy().solve().model == wanted
    assert pickle.loads(pickle.dumps(solver)).solve().model == wanted


def test_propagation():
    solver = Solver([[-1, 2], [-2, 3], [-3, -4]])
    assert sorted(solver.propagate([1]), key=abs) == [1, 2, 3, -4]
    assert solver.propagate([1, 4]) is None
    assert solver.solve([4]).model == [-1, -2, -3, 4]


def test_the_same_seed_gives_the_same_search():
    def run():
        proof = io.BytesIO()
        backjump.solve(ENDLESS, seed=7, conflict_limit=1500, proof=proof)
        return proof.getvalue()

    assert run() == run() != b""


def test_an_abandoned_enumeration_leaves_no_trace():
    solver = Solver([[1, 2]])
    models = solver.models()
    first = next(models)
    assert solver.solve(first)
    solver.add_clause([-1])
    assert len([first, *models]) == 3  # of the clauses at its start
    assert list(solver.models()) == [[-1, 2]]


def test_a_stopped_enumeration_does_not_look_complete():
    solver = Solver(Formula(num_vars=40))
    models = solver.models(limit=5)
    assert (len(list(models)), models.complete, models.reason) == (5, False, "model limit")
    for limit, reason in [("time_limit", "time limit"), ("conflict_limit", "conflict limit")]:
        models = Solver(ENDLESS).models(**{limit: 0.01 if limit == "time_limit" else 10})
        assert (list(models), models.complete, models.reason) == ([], False, reason)
    models = solver.models()
    next(models)
    solver.interrupt()
    assert (list(models), models.complete, models.reason) == ([], False, "interrupted")


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_stray_huge_variable_costs_no_memory():
    program = f"""
import backjump, pickle
result = pickle.loads(pickle.dumps(backjump.solve([[1, {LARGEST}], [-1]])))
assert result.value({LARGEST}) and {LARGEST} in result.model and 1 not in result.model
assert (len(result.model), result.model[-1], result.model[:2]) == ({LARGEST}, {LARGEST}, [-1, -2])
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""
    assert int(subprocess.check_output([sys.executable, "-c", program])) < 150_000  # in kB


def test_a_wrong_model_is_caught(monkeypatch):
    class Liar(backjump.engines.interface.Engine):
        add = statistics = staticmethod(lambda *_: {})
        solve = staticmethod(lambda *_: 10)
        model = staticmethod(bytes)

    monkeypatch.setattr(driver, "create_engine", lambda setup: Liar())
    with pytest.raises(InternalError, match="clause 2"):
        backjump.solve([[-1], [1, 2]], check=False)
    with pytest.raises(InternalError, match="an assumption"):
        Solver([[-1]], check=True).solve([2])
    with pytest.raises(InternalError, match="clause 1"):
        next(Solver([[1]], check=True).models())


def test_a_closed_solver_refuses_and_its_results_live_on():
    with Solver([[1]]) as solver:
        result = solver.solve()
    solver.close()
    calls = (solver.solve, solver.new_var, solver.copy, solver.models, solver.propagate)
    for call in (*calls, lambda: solver.add_clause([1]), lambda: pickle.dumps(solver)):
        with pytest.raises(UsageError, match="closed"):
            call()
    assert result.model == [1]


@pytest.mark.parametrize(
    ("arguments", "kind", "message"),
    [
        ({"algoritm": "dpll"}, OptionError, "did you mean 'algorithm'"),
        ({"timelimit": 1}, OptionError, "did you mean 'time_limit'"),
        ({"algorithm": "walksta"}, OptionError, "did you mean 'walksat'"),
        ({"algorithm": 3}, TypeError, "must be one of"),
        ({"simplify": "everything"}, OptionError, "'everything' is not one of"),
        ({"threads": 0}, OptionError, "from 1 to"),
        ({"memory_limit": "lots"}, OptionError, "megabytes"),
        ({"certify": 7}, TypeError, "on or off"),
        ({"seed": -1}, ValueError, "seed must be 0 or more"),
        ({"time_limit": float("nan")}, ValueError, "time_limit"),
        ({"time_limit": "1"}, TypeError, "time_limit"),
        ({"conflict_limit": -1}, ValueError, "conflict_limit"),
        ({"decision_limit": 0.5}, TypeError, "decision_limit"),
        ({"progress": True}, TypeError, "progress must be a function"),
        ({"assumptions": 1}, TypeError, "the assumptions must be an iterable"),
        ({"proof": 3}, TypeError, "proof must be a path"),
    ],
)
def test_a_bad_argument_is_named(arguments, kind, message):
    with pytest.raises(kind, match=message) as caught:
        backjump.solve([[1]], **arguments)
    assert isinstance(caught.value, BackjumpError)


def test_the_options_table_is_consistent():
    assert len(TABLE) == sum(map(len, GROUPS.values()))
    for row in TABLE.values():
        assert row.default is None or row.checked(row.default) == row.default
        if row.default is not None and not row.applies_to("truth-table"):
            with pytest.raises(OptionError, match=f"no use for the option '{row.name}'"):
                resolve({"algorithm": "truth-table", row.name: row.default})
    assert (resolve({})["simplify"], resolve({"algorithm": "dpll"})["simplify"]) == ("auto", ())


def test_proofs_may_be_compressed(tmp_path):
    clauses, path = pigeonhole(5, 4), tmp_path / "proof.drat.gz"
    assert not backjump.solve(clauses, proof=path)
    assert proof_refutes(clauses, gzip.decompress(path.read_bytes()))


def test_a_proof_never_overwrites_its_formula(tmp_path):
    path = tmp_path / "f.cnf"
    Formula([[1]]).write(path)
    for call in (backjump.solve, Solver):
        with pytest.raises(InputError, match="would overwrite"):
            call(path, proof=str(path))
    assert backjump.solve(path).model == [1]


def test_a_proof_cannot_speak_of_other_constraints():
    with pytest.raises(UsageError, match="clauses alone"):
        Solver(proof=io.BytesIO()).add_xor([1, 2])


def test_every_public_name_exists():
    assert all(getattr(backjump, name) is not None for name in backjump.__all__)
    assert set(backjump.__all__) <= set(dir(backjump))
