"""Every encoding against the definition of its constraint, judged by an outside solver."""

import random
import subprocess
import sys
from itertools import count, product

import pytest
from pysat.solvers import Minisat22

from backjump.errors import InputError
from backjump.model import encodings

ARC_CONSISTENT = ["pairwise", "sequential", "totalizer", "bdd"]
RELATIONS = {
    encodings.at_most: int.__le__,
    encodings.at_least: int.__ge__,
    encodings.exactly: int.__eq__,
}


def encode(function, num_vars, *arguments, **keywords):
    clauses = []
    function(*arguments, count(num_vars + 1).__next__, clauses.append, **keywords)
    return clauses


def assignments(num_vars):
    return product(*[(var, -var) for var in range(1, num_vars + 1)])


def weigh(true, literals, weights):
    return sum(weight for lit, weight in zip(literals, weights, strict=True) if lit in true)


def propagate(clauses, literals):
    """The closure under unit propagation, or None on a conflict."""
    true, changed = set(literals), True
    while changed:
        changed = False
        for clause in clauses:
            if true.isdisjoint(clause):
                free = [lit for lit in clause if -lit not in true]
                if not free:
                    return None
                if len(free) == 1:
                    true.add(free[0])
                    changed = True
    return true


def assert_means(clauses, num_vars, holds):
    with Minisat22() as judge:
        for clause in clauses:
            judge.add_clause(clause)
        for assignment in assignments(num_vars):
            assert judge.solve(assignment) == holds(assignment), assignment


@pytest.mark.parametrize("encoding", encodings.ENCODINGS)
def test_counts_of_all_small_sizes_and_bounds(encoding):
    for size, (function, relation) in product(range(8), RELATIONS.items()):
        literals = [var if var % 3 else -var for var in range(1, size + 1)]
        for bound in range(-2, size + 3):
            assert_means(
                encode(function, size, literals, bound, encoding=encoding),
                size,
                lambda true: relation(len(set(true) & set(literals)), bound),  # noqa: B023
            )


@pytest.mark.parametrize("encoding", encodings.ENCODINGS)
def test_negative_weights_repeated_literals_and_guards(encoding):
    rng = random.Random(1)
    for _ in range(250):
        size = rng.randint(1, 6)
        literals = [rng.choice((1, -1)) * rng.randint(1, size) for _ in range(rng.randint(0, 10))]
        weights = rng.choice((None, [rng.randint(-9, 9) for _ in literals]))
        plain = weights or [1] * len(literals)
        bound = rng.randint(sum(w for w in plain if w < 0) - 2, sum(w for w in plain if w > 0) + 2)
        function, relation = rng.choice(list(RELATIONS.items()))
        guard = rng.choice((0, size + 1, -size - 1))
        keywords = {"weights": weights, "encoding": encoding, "guard": guard}
        assert_means(
            encode(function, size + 1, literals, bound, **keywords),
            size + 1,
            lambda true: -guard in true or relation(weigh(true, literals, plain), bound),  # noqa: B023
        )


def assert_arc_consistent(rng, encoding, weights, bound, trials):
    """Propagation rules out exactly the literals that no longer fit, or else the guard."""
    literals = list(range(1, len(weights) + 1))
    guard = len(literals) + 1
    keywords = {"weights": weights, "encoding": encoding, "guard": guard}
    clauses = encode(encodings.at_most, guard, literals, bound, **keywords)
    for _ in range(trials):
        true = set(rng.sample(literals, rng.randint(0, len(literals))))
        room = bound - weigh(true, literals, weights)
        if room < 0:
            assert -guard in propagate(clauses, true)
            continue
        implied = propagate(clauses, {guard, *true})
        expected = {-lit for lit in literals if lit not in true and weights[lit - 1] > room}
        assert {-lit for lit in literals} & implied == expected


@pytest.mark.parametrize("encoding", [*ARC_CONSISTENT, "sorting-network", "auto"])
def test_counts_are_arc_consistent(encoding):
    rng = random.Random(2)
    for size in range(2, 11):
        for bound in range(size):
            assert_arc_consistent(rng, encoding, [1] * size, bound, 20)


@pytest.mark.parametrize("encoding", [*ARC_CONSISTENT, "auto"])
def test_weighted_sums_are_arc_consistent(encoding):
    rng = random.Random(3)
    for _ in range(60):
        weights = [rng.randint(1, 9) for _ in range(rng.randint(2, 8))]
        assert_arc_consistent(rng, encoding, weights, rng.randint(0, sum(weights)), 15)


@pytest.mark.parametrize("encoding", ["adder", "sorting-network"])
def test_the_weak_cases_decide_a_full_assignment_by_propagation(encoding):
    literals, weights = [1, 2, 3, 4, 5], [7, 5, 3, 3, 2]
    for bound in range(20):
        clauses = encode(encodings.at_most, 5, literals, bound, weights=weights, encoding=encoding)
        for true in assignments(5):
            assert (propagate(clauses, true) is None) == (weigh(true, literals, weights) > bound)


@pytest.mark.parametrize(
    ("size", "heaviest", "share"),
    [(300, 1, 0.005), (300, 1, 0.1), (300, 1, 0.4), (300, 1, 0.7), (300, 1, 0.995),
     (1500, 3, 0.002), (40, 20, 0.5), (60, 10**30, 0.5)],
)  # fmt: skip
def test_auto_is_right_at_the_bound_of_large_sums(size, heaviest, share):
    rng = random.Random(4)
    literals = list(range(1, size + 1))
    weights = [rng.randint(1, heaviest) for _ in literals]
    bound = int(sum(weights) * share)
    clauses = encode(encodings.at_most, size, literals, bound, weights=weights)
    assert len(clauses) < 100_000
    with Minisat22(bootstrap_with=clauses) as judge:
        for _ in range(5):
            order, room, fitting = rng.sample(literals, size), bound, 0
            while (room := room - weights[order[fitting] - 1]) >= 0:
                fitting += 1
            for taken in (fitting, fitting + 1):
                assignment = order[:taken] + [-lit for lit in order[taken:]]
                assert judge.solve(assignment) == (taken == fitting)


def test_xor():
    rng = random.Random(5)
    for length in list(range(12)) * 6:
        literals = [rng.choice((1, -1)) * rng.randint(1, 7) for _ in range(length)]
        guard = rng.choice((0, 8))
        assert_means(
            encode(encodings.xor, 8, literals, guard=guard),
            8,
            lambda true: -guard in true or sum(lit in true for lit in literals) % 2 == 1,  # noqa: B023
        )


def test_xor_propagates_its_last_literal():
    literals = list(range(1, 21))
    clauses = encode(encodings.xor, 20, literals)
    for last in literals:
        assert -last in propagate(clauses, set(literals) - {last})


@pytest.mark.parametrize("encoding", ["pairwise", "sequential", "totalizer", "sorting-network"])
def test_an_oversized_encoding_is_refused_before_any_clause(encoding):
    weights, clauses = [10**9 + 7**power for power in range(60)], []
    with pytest.raises(InputError, match="too large"):
        encodings.at_most(
            range(1, 61), 7**59, count(61).__next__, clauses.append,
            weights=weights[:-1] + [7**59 - 1], encoding=encoding,  # noqa: RUF005
        )  # fmt: skip
    assert not clauses


def test_bad_arguments_are_named():
    with pytest.raises(InputError, match=r"'ladder'.*totalizer"):
        encode(encodings.at_most, 2, [1, 2], 1, encoding="ladder")
    with pytest.raises(InputError, match="2 literals but 1 weights"):
        encode(encodings.at_least, 2, [1, 2], 1, weights=[1])


def test_importing_the_encodings_leaves_the_rest_of_the_package_alone():
    code = "import sys, backjump.model.encodings; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert all(
        name.startswith("backjump.model.encodings")
        for name in loaded
        if name.startswith("backjump.model.")
    )
