"""The questions of `Model`, against brute force."""

import pickle
import random
from itertools import product

import pytest
from model.random_models import random_expression, random_sum
from support.oracles import proof_refutes

import backjump
from backjump import BackjumpError, Model, Status
from backjump.model import at_most_one, count, exactly_one

ROWS = list(product((False, True), repeat=5))


def row_of(answer, variables):
    return tuple(answer[var] for var in variables)


def pigeons(holes):
    model = Model()
    seat = model.array("seat", holes + 1, holes)
    for pigeon in range(holes + 1):
        model.add(exactly_one(seat[pigeon, :]), label=f"pigeon {pigeon}")
    model.add(at_most_one(seat[:, hole]) for hole in range(holes))
    return model


@pytest.mark.parametrize("seed", range(60))
def test_every_question_between_additions(seed):
    rng = random.Random(seed)
    model = Model()
    variables = list(model.array("x", 5))
    pool, rules = [], []
    for _ in range(4):
        expr, meaning = random_expression(rng, variables, pool, rng.randint(1, 6))
        rules.append((rng.choice((None, "a", "b", "c")), meaning))
        model.add(expr, label=rules[-1][0])
        assumed = rng.sample(pool, rng.choice((0, 0, 1, 2)))
        question = {"assumptions": [expr for expr, _ in assumed]}

        def allowed(labels="abc", assumed=assumed):
            active = [f for label, f in rules if label is None or label in labels]
            return {row for row in ROWS if all(f(row) for f in active + [f for _, f in assumed])}

        rows = allowed()
        answer = model.solve(**question)
        if answer:
            assert row_of(answer, variables) in rows
        else:
            failed = [pair for pair in assumed if any(pair[0] is e for e in answer.failed)]
            assert not allowed(assumed=failed)

        solutions = model.solutions(variables[:3], **question)
        found = sorted(row_of(answer, variables[:3]) for answer in solutions)
        assert found == sorted({row[:3] for row in rows})
        assert solutions.complete

        conflict = model.explain(**question)
        assert conflict.complete
        assert bool(conflict) == (not rows)
        if conflict:
            assert not allowed(conflict.labels)
            assert all(allowed(set(conflict.labels) - {label}) for label in conflict.labels)

        forced = model.backbone(**question)
        columns = zip(variables, zip(*rows, strict=True), strict=False)
        assert forced.values == {var: seen[0] for var, seen in columns if len(set(seen)) == 1}
        assert (bool(forced), forced.complete) == (bool(rows), True)

        total, value = random_sum(rng, pool)
        ask, extreme = rng.choice(((model.minimize, min), (model.maximize, max)))
        best = ask(total, **question)
        assert (bool(best), best.complete) == (bool(rows), True)
        if best:
            assert row_of(best, variables) in rows
            assert best.objective == best.bound == best[total] == extreme(map(value, rows))


def test_answers_by_name():
    model = Model()
    rain, seat = model.var("rain"), model.array("seat", ["p", "q"], 2)
    model.add([rain, seat["q", 1], count(seat) == 1])
    answer = model.solve()
    assert answer["rain"] is answer["seat['q', 1]"] is True
    assert answer.chosen(seat) == [("q", 1)]
    assert answer[seat] == {("p", 0): False, ("p", 1): False, ("q", 0): False, ("q", 1): True}
    assert sum(answer.as_dict().values()) == 2
    assert repr(answer) == "<Answer SAT, true: rain, seat['q', 1]>"
    with pytest.raises(KeyError, match="did you mean 'rain'"):
        answer["rian"]
    with pytest.raises(BackjumpError, match="made after"):
        answer[model.var("late")]
    with pytest.raises(BackjumpError, match="not among"):
        next(model.solutions(rain))[seat]
    with pytest.raises(BackjumpError, match="status is UNSAT"):
        model.solve([~rain])[rain]
    assert len(answer.as_dict()) == 5


def test_a_variable_in_no_constraint_takes_both_values():
    model = Model()
    assert len(list(model.solutions())) == 1
    model.solve()
    free = model.var("free")
    assert model.solve()[free] is False
    assert model.solve([free])[free] is True
    assert {answer[free] for answer in model.solutions()} == {False, True}


@pytest.mark.parametrize(
    "limit", [{"time_limit": 0}, {"conflict_limit": 3}, {"stop": lambda: True}]
)
def test_a_stop_is_never_taken_for_an_answer(limit):
    model = pigeons(9)
    assumptions = [~model.variables[0]]
    for outcome in (
        model.solve(assumptions, **limit),
        model.explain(**limit),
        model.backbone(**limit),
        model.minimize(count(model.variables), **limit),
    ):
        assert outcome.status is Status.UNKNOWN
        assert not getattr(outcome, "complete", False)
        with pytest.raises(BackjumpError, match="stopped"):
            bool(outcome)
    solutions = model.solutions(**limit)
    assert (list(solutions), solutions.complete) == ([], False)


def test_export_keeps_names_and_solutions(tmp_path):
    model = Model()
    x = model.array("größe", 20)
    model.add(count(x) == 2, label="two")
    model.write_dimacs(tmp_path / "two.cnf")
    assert "c var 20 größe[19]\n" in (tmp_path / "two.cnf").read_text(encoding="utf-8")
    formula = backjump.read_dimacs(tmp_path / "two.cnf", strict=True)
    with backjump.Solver(formula) as solver:
        models = list(solver.models(project=formula.projection))
    assert len(models) == 190
    assert all(len(model.decode(literals).chosen(x)) == 2 for literals in models)


def test_an_outside_checker_accepts_the_proof(tmp_path):
    model = pigeons(4)
    assert not model.solve()
    assert not model.solve(proof=tmp_path / "proof")
    assert proof_refutes(list(model.to_formula()), (tmp_path / "proof").read_bytes())
    with pytest.raises(BackjumpError, match="assumptions"):
        model.solve([True], proof=tmp_path / "proof")


def test_an_answer_reads_slices_and_pickles():
    model = Model()
    x = model.array("x", 2, 2)
    model.add([x[0, 0], ~x[0, 1]])
    answer = model.solve()
    assert answer[x[0, :]] == [True, False]
    assert pickle.loads(pickle.dumps(answer)).as_dict() == answer.as_dict()
    with pytest.raises(TypeError, match="whole array"):
        answer.chosen(x[0, :])


def test_a_dict_is_not_read_as_its_keys():
    model = Model()
    values = {model.var("a"): False}
    for call in model.add, model.solve:
        with pytest.raises(TypeError, match="not a dict"):
            call(values)
