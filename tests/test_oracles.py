"""The judges themselves must be able to say no."""

from support.formulas import pigeonhole
from support.oracles import all_models, is_satisfiable, proof_refutes

SQUARE = [[1, 2], [-1, 2], [1, -2], [-1, -2]]


def test_brute_force():
    assert all_models([[1, 2], [-1]], 3) == {(-1, 2, 3), (-1, 2, -3)}
    assert is_satisfiable(pigeonhole(3, 3))
    assert not is_satisfiable(pigeonhole(4, 3))


def test_outside_checker_accepts_a_proof_and_rejects_a_broken_one():
    assert proof_refutes(SQUARE, b"2 0\n0\n")
    assert proof_refutes(SQUARE, b"a\x04\0a\0")
    assert not proof_refutes(SQUARE, b"0\n")
    assert not proof_refutes(SQUARE[1:], b"2 0\n0\n")
