from itertools import combinations, count
from random import Random

import pytest
from fuzzing import formulas
from pysat.solvers import Minisat22
from support.formulas import pigeonhole, random_formula
from support.oracles import has_model, largest_variable
from support.structured import (
    clique_colouring,
    hidden,
    matrix,
    ramsey,
    relativized_pigeonhole,
    unpacked,
    workspace,
)

from backjump._structure import Symmetry
from backjump.engines.interface import Budget


def analysed(clauses, seed=0, ticks=None):
    symmetry = Symmetry(workspace(clauses, seed=seed))
    return symmetry, unpacked(symmetry.breaking_clauses(Budget(ticks=ticks)))


def solve_all(clauses, variables):
    models = []
    with Minisat22(bootstrap_with=clauses) as solver:
        while solver.solve():
            models.append(solver.get_model()[:variables])
            solver.add_clause([-lit for lit in models[-1]])
    return models


def structure(clauses):
    found = analysed(hidden(clauses))[0].statistics()
    return found["symmetry_rows"], found["symmetry_row_columns"], found["symmetry_johnson"]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "clauses", [pigeonhole(20, 19), clique_colouring(15, 8, 7), relativized_pigeonhole(9, 14, 8)]
)
def test_fixing_refutes(clauses, seed):
    assert analysed(hidden(clauses, seed), seed)[0].refuted()


def test_kinds_of_structure():
    paint = matrix(count(1), 12, 5)
    edges = Random(1).sample(list(combinations(paint, 2)), 35)
    colouring = paint + [[-a, -b] for edge in edges for a, b in zip(*edge, strict=True)]
    assert structure(colouring) == (1, 0, 0)
    assert structure(pigeonhole(7, 9)) == (2, 1, 0)
    assert structure(ramsey(3, 4, 8)) == (0, 0, 1)


def test_random_formulas_have_none():
    symmetry, breaking = analysed(random_formula(Random(0), 100, 430, (3,)))
    assert not breaking
    assert symmetry.statistics()["symmetry_generators"] == 0


def test_stripping_uncovers_a_symmetry():
    clauses = relativized_pigeonhole(6, 12, 5)
    first_pigeon = clauses[0]
    clauses += [[-first_pigeon[place], -first_pigeon[place + 1]] for place in range(11)]
    assert not analysed(hidden(clauses))[0].refuted()
    assert Symmetry(workspace(hidden(clauses))).refute_stripped(Budget())


def closed_under_a_group(rng, size):
    """Random clauses on a matrix, closed under swaps of rows and perhaps of columns."""
    rows, columns = rng.randint(2, 2 + size), rng.randint(2, 4)
    cells = [(row, column) for row in range(rows) for column in range(columns)]
    moves = [lambda r, c: ((r + 1) % rows, c), lambda r, c: (1 - r if r < 2 else r, c)]
    moves += [lambda r, c: (r, (c + 1) % columns)] * rng.randrange(2)
    open_clauses = [
        frozenset((cell, rng.choice((1, -1))) for cell in rng.sample(cells, rng.randint(2, 4)))
        for _ in range(rng.randint(2, 5))
    ]
    closed = set()
    while open_clauses:
        clause = open_clauses.pop()
        if clause not in closed:
            closed.add(clause)
            open_clauses += [frozenset((move(*x), sign) for x, sign in clause) for move in moves]
    return sorted(sorted(sign * (cells.index(x) + 1) for x, sign in clause) for clause in closed)


def test_breaking_keeps_a_model():
    broken = refuted = 0
    families = (formulas.pigeons, formulas.colouring, formulas.ramsey, formulas.orbits)
    families += (formulas.tseitin, formulas.counting, formulas.matching, None)
    for seed in range(2500):
        rng = Random(seed)
        family = rng.choice(families + (closed_under_a_group,) * 4)
        clauses = formulas.disguised(rng, formulas.any_formula(rng, rng.randint(1, 4), family))
        if not workspace(clauses):
            continue
        symmetry, breaking = analysed(clauses, seed, rng.choice((None, rng.randrange(3000))))
        stripped = Symmetry(workspace(clauses)).refute_stripped(Budget())
        if has_model(clauses):
            broken += bool(breaking)
            assert not symmetry.refuted(), seed
            assert not stripped, seed
            assert has_model(clauses + breaking), seed
        refuted += symmetry.refuted()
    assert broken > 500
    assert refuted > 50


def test_breaking_leaves_few_models():
    clauses = ramsey(3, 4, 7)
    models = solve_all(clauses + analysed(clauses)[1], largest_variable(clauses))
    assert 9 <= len(models) < 60  # the graphs fall into 9 classes of up to 5,040
