"""The adapter against the real pycosat."""

from random import Random

import pycosat
import pytest
from support.formulas import pigeonhole, random_formula
from support.oracles import satisfies

from backjump.compat import pycosat as ours

SHAPES = (list, tuple, iter, set, lambda items: (item for item in items))


def outcome(function, *args, **kwargs):
    try:
        return function(*args, **kwargs)
    except (TypeError, ValueError) as error:
        return TypeError if isinstance(error, TypeError) else ValueError


def test_random_formulas_have_the_same_answers_and_models():
    for seed in range(300):
        rng = Random(seed)
        clauses = random_formula(rng, rng.randint(1, 7), rng.randint(0, 25), (1, 2, 3, 3, 3, 4))
        count = rng.randint(-1, 8)
        shaped = iter([rng.choice(SHAPES)(clause) for clause in clauses])
        mine, theirs = ours.solve(shaped, count), pycosat.solve(clauses, count)
        if theirs == "UNSAT":
            assert mine == "UNSAT"
        else:
            assert type(mine) is list and satisfies(mine, clauses)
            assert list(map(abs, mine)) == list(map(abs, theirs))
        assert sorted(ours.itersolve(clauses, count)) == sorted(pycosat.itersolve(clauses, count))


@pytest.mark.parametrize(
    "clauses",
    [
        *([], [[]], {}, "", [[True]], [[-2], [True, 2]], [[False]], [b"\1"], [{1: 2}]),
        *(None, 1, 1.0, "a.cnf", [1, 0], [None], ["ab"], [[1.0]], [[1, None]], [[[1]]], [[1, 0]]),
    ],
    ids=repr,
)
def test_odd_clauses_have_the_same_outcome(clauses):
    assert outcome(ours.solve, clauses) == outcome(pycosat.solve, clauses)
    mine, theirs = outcome(ours.itersolve, clauses), outcome(pycosat.itersolve, clauses)
    assert mine == theirs if isinstance(theirs, type) else list(mine) == list(theirs)


@pytest.mark.parametrize("name", ["vars", "verbose", "prop_limit", "unknown"])
@pytest.mark.parametrize("value", [0, -1, False, "3", 1.0, None])
def test_odd_arguments_have_the_same_outcome(name, value):
    arguments = {"clauses": [[1], [-2]], name: value}
    assert outcome(ours.solve, **arguments) == outcome(pycosat.solve, **arguments)


def test_a_limit_gives_unknown_and_ends_an_enumeration():
    hard = [list(clause) for clause in random_formula(Random(1), 250, 1100, (3,))]
    for library in ours, pycosat:
        assert library.solve(hard, prop_limit=10) == "UNKNOWN"
        assert list(library.itersolve(hard, prop_limit=10)) == []
        assert library.solve(pigeonhole(4, 3), prop_limit=10**9) == "UNSAT"


def test_itersolve_reads_its_clauses_at_once():
    clauses = [[1, 2]]
    models = ours.itersolve(clauses)
    clauses[0].pop()
    assert iter(models) is models and len(list(models)) == 3


def test_a_limit_holds_even_where_no_search_is_needed():
    loose = [[var, -var - 1] for var in range(1, 30)]
    for library in ours, pycosat:
        assert library.solve([*loose, [31, 32], [33, 34]], vars=40, prop_limit=2) == "UNKNOWN"
