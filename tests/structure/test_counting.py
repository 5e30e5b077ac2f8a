from itertools import combinations, count
from random import Random

import pytest
from fuzzing import formulas
from pysat.card import CardEnc, EncType
from support.formulas import pigeonhole
from support.oracles import has_model, largest_variable, proof_refutes
from support.structured import (
    ProofBuffer,
    exact_cover,
    hidden,
    matrix,
    mutilated_chessboard,
    workspace,
)

from backjump._structure import Counting
from backjump.engines.interface import Budget, pack


def refute(clauses, proof=None, ticks=None):
    space = workspace(clauses, proof)
    return Counting(space).refute(Budget(ticks=ticks)) if space else ""


def encoded_pigeonhole(pigeons, holes, room, encoding):
    clauses = matrix(count(1), pigeons, holes)
    for hole in list(zip(*clauses, strict=True)):
        top = largest_variable(clauses)
        clauses += CardEnc.atmost(list(hole), room, top, encoding=encoding).clauses
    return clauses


def balanced_rows(rows, columns, need, room):
    cells = matrix(count(1), rows, columns)
    clauses = []
    for row in cells:
        clauses += formulas.at_most_clauses([-cell for cell in row], columns - need)
    for column in zip(*cells, strict=True):
        clauses += formulas.at_most_clauses(column, room)
    return clauses


@pytest.mark.parametrize(
    "clauses", [pigeonhole(40, 39), mutilated_chessboard(20), balanced_rows(7, 5, 3, 4)]
)
def test_flows_refute(clauses):
    assert refute(hidden(clauses)) == "flow"


@pytest.mark.parametrize("encoding", ["seqcounter", "ladder", "bitwise", "totalizer", "cardnetwrk"])
def test_at_most_one_in_any_encoding(encoding):
    assert refute(hidden(encoded_pigeonhole(13, 12, 1, getattr(EncType, encoding))))
    assert not refute(hidden(encoded_pigeonhole(12, 12, 1, getattr(EncType, encoding))))


@pytest.mark.parametrize("encoding", ["seqcounter", "totalizer", "sortnetwrk", "cardnetwrk"])
def test_at_most_k_in_unary_encodings(encoding):
    assert refute(hidden(encoded_pigeonhole(16, 5, 3, getattr(EncType, encoding))))
    assert not refute(hidden(encoded_pigeonhole(15, 5, 3, getattr(EncType, encoding))))


@pytest.mark.parametrize("seed", range(8))
def test_the_order_of_the_input_does_not_matter(seed):
    assert refute(hidden(mutilated_chessboard(10), seed)) == "flow"
    assert refute(hidden(encoded_pigeonhole(9, 4, 2, EncType.seqcounter), seed)) == "flow"


def test_the_users_constraints_count():
    clauses = encoded_pigeonhole(21, 5, 4, EncType.kmtotalizer)
    counting = Counting(workspace(clauses))
    for hole in zip(*clauses[:21], strict=True):
        counting.add_at_most(pack(hole), 4)
    assert counting.refute(Budget()) == "flow"


@pytest.mark.parametrize(("points", "size"), [(15, 2), (10, 3)])
def test_no_partition_if_the_size_does_not_divide(points, size):
    assert refute(hidden(exact_cover(combinations(range(points), size)))) == "modular"
    assert not refute(exact_cover(combinations(range(points - 1), size)))


def test_fourier_motzkin_adds_what_no_flow_can():
    """Five of nine on a ring are true, but at most two of any four neighbours."""
    clauses = formulas.at_most_clauses(range(-9, 0), 4)
    for start in range(9):
        clauses += formulas.at_most_clauses([(start + step) % 9 + 1 for step in range(4)], 2)
    assert refute(clauses) == "fourier-motzkin"


@pytest.mark.parametrize(
    "clauses",
    [
        pigeonhole(7, 6),
        mutilated_chessboard(6),
        balanced_rows(5, 4, 2, 2),
        encoded_pigeonhole(6, 5, 1, EncType.seqcounter),
    ],
)
def test_proofs(clauses):
    clauses, proof = hidden(clauses), ProofBuffer()
    assert refute(clauses, proof) == "flow"
    assert proof_refutes(clauses, bytes(proof.steps))


def test_only_unsatisfiable_formulas_are_refuted():
    refuted = proved = 0
    for seed in range(1200):
        rng = Random(seed)
        family = rng.choice((formulas.pigeons, formulas.counting, formulas.matching, None))
        clauses = formulas.disguised(rng, formulas.any_formula(rng, rng.randint(1, 3), family))
        if refute(clauses, ticks=rng.choice((None, None, rng.randrange(5000)))):
            refuted += 1
            assert not has_model(clauses), seed
        proof = ProofBuffer()
        if seed % 4 == 0 and refute(clauses, proof):
            proved += 1
            assert proof_refutes(clauses, bytes(proof.steps)), seed
    assert refuted > 100
    assert proved > 20


def test_a_huge_clause_that_units_wear_down_takes_linear_time():
    """A quadratic scan would need minutes."""
    size = 1_000_000
    space = workspace([list(range(1, size + 1)), *([-var] for var in range(1, size - 1))])
    assert space.shape()[:2] == (2, 1)
