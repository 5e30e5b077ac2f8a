"""Random expressions against their meaning in Python, and the shape of their clauses."""

import operator
import random
from functools import reduce
from itertools import product

import numpy as np
import pytest
from model.random_models import random_expression
from pysat.solvers import Minisat22

from backjump import BackjumpError, InputError, Model
from backjump import model as bm
from backjump.model.encodings import ENCODINGS


def solutions_of_clauses(model, variables):
    """By an outside solver, so that only the encoding is on trial."""
    with Minisat22() as judge:
        for clause in model.to_formula():
            judge.add_clause(list(clause))
        return {
            row
            for row in product((False, True), repeat=len(variables))
            if judge.solve(
                [v.number * (1 if x else -1) for v, x in zip(variables, row, strict=True)]
            )
        }


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_clauses_mean_what_python_means(encoding):
    for seed in range(150):
        rng = random.Random(seed)
        model = Model()
        variables = list(model.array("x", 5))
        pool, allowed = [], set(product((False, True), repeat=5))
        for _ in range(3):
            expr, meaning = random_expression(rng, variables, pool, rng.randint(1, 12))
            model.add(expr, label=rng.choice((None, None, "a", "b")), encoding=encoding)
            allowed = set(filter(meaning, allowed))
            assert solutions_of_clauses(model, variables) == allowed, seed


def test_answers_evaluate_any_expression():
    rng = random.Random(1)
    model = Model()
    variables = list(model.array("x", 5))
    for _ in range(200):
        expr, meaning = random_expression(rng, variables, [], 10)
        row = tuple(rng.random() < 0.5 for _ in variables)
        answer = model.decode([var.number for var, x in zip(variables, row, strict=True) if x])
        assert answer[expr] is meaning(row)
        assert repr(expr)


def test_a_shared_subexpression_is_encoded_once_and_in_one_direction():
    model = Model()
    x, y = model.array("x", 30), model.array("y", 10)
    model.add(bm.at_most(x, 10) | y[0])
    first = len(model.to_formula())
    model.add((sum(reversed(list(x))) <= 10) | var for var in y[1:])
    assert len(model.to_formula()) == first + 9
    model.add(~bm.at_most(x, 10) | y[0])
    assert len(model.to_formula()) > first + 100


def test_plain_clauses_need_no_new_variables():
    model = Model()
    a, b, c, d = model.vars("a", "b", "c", "d")
    model.add([a | ~b | c, (a & b).implies(c | d), ~(c & d), a == d, bm.any_of([b, False])])
    formula = model.to_formula()
    assert formula.num_vars == 4
    expected = [[1, -2, 3], [-1, -2, 3, 4], [-3, -4], [1, -4], [-1, 4], [2]]
    assert sorted(map(sorted, formula)) == sorted(map(sorted, expected))


def test_depth_is_no_limit():
    model = Model()
    x = list(model.array("x", 20_000))
    deep = x[0]
    for index, var in enumerate(x[1:]):
        deep = deep & var if index % 2 else ~(deep ^ var)
    model.add(deep)
    total = sum(x)
    model.add(total >= 2)
    answer = model.solve()
    assert answer[deep]
    assert answer[total] >= 2
    assert len(repr(deep)) < 200


def test_sharing_does_not_multiply_the_work():
    model = Model()
    a, b = model.vars("a", "b")
    both, total = a & b, a + b
    for _ in range(200):
        both, total = bm.all_of([both, both]), total + total
    model.add(both)
    assert model.solve()[total] == 2**201


@pytest.mark.parametrize(
    "misuse",
    [
        lambda a, b: a and b,
        lambda a, b: not a,
        lambda a, b: any([a, b]),
        lambda a, b: 0 <= a + b <= 1,
        lambda a, b: 1 if a + b else 0,
        lambda a, b: a in [b],
    ],
)
def test_use_as_a_bool_says_what_to_write(misuse):
    with pytest.raises(TypeError, match=r"a & b, a \| b and ~a.*answer\[a\]"):
        misuse(*Model().vars("a", "b"))


@pytest.mark.parametrize(
    ("misuse", "advice"),
    [
        (lambda m, a, b: m.add(a + b), "compare the sum"),
        (lambda m, a, b: m.add(a + b <= 1 | a), "brackets"),
        (lambda m, a, b: m.add("a"), "Model.var"),
        (lambda m, a, b: a | [b], "any_of"),
        (lambda m, a, b: a * b, "a & b for a product"),
        (lambda m, a, b: 0.5 * a, "must be integers"),
        (lambda m, a, b: a + b == 1.0, "must be integers"),
        (lambda m, a, b: bm.any_of(a), "several expressions"),
        (lambda m, a, b: bm.count([a], [1, 2]), "1 items but 2 weights"),
        (lambda m, a, b: m.add(a, encoding="fast"), "choose from"),
        (lambda m, a, b: m.add(a, label=3), "label must be a string"),
        (lambda m, a, b: m.add(a | Model().var("z")), "z belongs to another model"),
        (lambda m, a, b: m.var("a"), "already in use"),
        (lambda m, a, b: m.var("two\nlines"), "one line"),
        (lambda m, a, b: m.array("x", 2) and m.var("x[0]"), "already in use"),
        (lambda m, a, b: m.array("x"), "needs an axis"),
        (lambda m, a, b: m.array("x", -1), "negative"),
        (lambda m, a, b: m.array("x", 2.5), "length or keys"),
        (lambda m, a, b: m.array("x", [1, 1]), "twice"),
        (lambda m, a, b: m.array("x", 10**30), "limit"),
        (lambda m, a, b: m.array("x", 10**5, 10**5), "limit"),
        (lambda m, a, b: m.array("x", 2)[-1], "no key -1"),
        (lambda m, a, b: m.array("x", 2, 2)[0], "2 axes"),
        (lambda m, a, b: m.array("x", "pq")[1:], "only slice"),
        (lambda m, a, b: Model(thread=2), "did you mean 'threads'"),
    ],
)
def test_misuse_is_explained(misuse, advice):
    model = Model()
    with pytest.raises(BackjumpError, match=advice):
        misuse(model, *model.vars("a", "b"))


def test_a_failed_add_leaves_nothing_behind():
    model = Model()
    a, b, c = variables = model.vars("a", "b", "c")
    wide = model.array("wide", 100)
    first = (a & b) | (b & c)
    with pytest.raises(InputError, match="too large"):
        model.add([first, ~a, bm.at_most(wide, 50) | c], encoding="pairwise")
    assert len(model.to_formula()) == 0
    model.add(first)
    assert solutions_of_clauses(model, variables) == {(1, 1, 0), (0, 1, 1), (1, 1, 1)}


def test_arrays_index_and_slice_by_key():
    model = Model()
    seat = model.array("seat", ["left", "right"], 3)
    assert seat["right", 2].name == "seat['right', 2]"
    assert [var.name for var in seat[:, 0]] == ["seat['left', 0]", "seat['right', 0]"]
    assert [var.number for var in seat["right", 1:]] == [5, 6]
    assert len(seat) == len(seat[:, :]) == len(model.variables) == 6
    assert ("left", 2) in seat
    edge = model.array("edge", [(1, 2), (2, 3)])
    assert edge[2, 3].number == 8
    assert model.array("none", 0, 5)[:, 1] == []


def test_numpy_numbers_are_welcome():
    model = Model()
    x = model.array("x", np.int64(3))
    model.add(sum(w * var for w, var in zip(np.array([2, 3, 4]), x, strict=True)) == np.int32(6))
    model.add(x[np.int64(0)] == np.True_)
    assert model.solve().chosen(x) == [0, 2]


def test_expressions_print_as_python():
    a, b, c = Model().vars("a", "b", "c")
    assert repr((a | ~b) & c) == "(a | ~b) & c"
    assert repr(3 * a - b + 2) == "3 * a - b + 2"
    assert repr((a + b >= 2) | c) == "(a + b >= 2) | c"
    assert repr(reduce(operator.xor, [a, b, c])) == "a ^ b ^ c"
