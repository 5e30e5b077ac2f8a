"""Prove two adder circuits equivalent and check the proof; then find a bug in a third.

python examples/equivalence.py
"""

import tempfile
from pathlib import Path

from backjump import Model, check_proof
from backjump.model import Expr, any_of, count

WIDTH = 32


def ripple_carry(a: list[Expr], b: list[Expr]) -> list[Expr]:
    bits, carry = [a[0] ^ b[0]], a[0] & b[0]
    for x, y in zip(a[1:], b[1:], strict=True):
        bits.append(x ^ y ^ carry)
        carry = (x & y) | (carry & (x | y))
    return [*bits, carry]


def kogge_stone(a: list[Expr], b: list[Expr], stages: int) -> list[Expr]:
    """Each stage doubles the distance that a carry can travel."""
    halves = [x ^ y for x, y in zip(a, b, strict=True)]
    passes, makes = list(halves), [x & y for x, y in zip(a, b, strict=True)]
    for distance in (2**stage for stage in range(stages)):
        for i in reversed(range(distance, len(a))):
            makes[i] |= passes[i] & makes[i - distance]
            passes[i] &= passes[i - distance]
    return [halves[0], *(halves[i] ^ makes[i - 1] for i in range(1, len(a))), makes[-1]]


def compare(stages: int) -> None:
    model = Model()
    a: list[Expr] = list(model.array("a", WIDTH))
    b: list[Expr] = list(model.array("b", WIDTH))
    expected, actual = ripple_carry(a, b), kogge_stone(a, b, stages)
    model.add(any_of(x != y for x, y in zip(expected, actual, strict=True)))

    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "adders.drat")
        if answer := model.solve(proof=proof):
            x, y, z = (answer[count(n, (2**i for i in range(len(n))))] for n in (a, b, actual))
            print(f"{stages} stages: wrong. It says {x} + {y} = {z}, not {x + y}.")
        elif (verdict := check_proof(model.to_formula(), proof)).valid:
            print(f"{stages} stages: equivalent on all {WIDTH}-bit inputs, by a checked proof.")
        else:
            raise SystemExit(f"The proof was rejected: {verdict.reason}")


if __name__ == "__main__":
    compare(stages=5)
    compare(stages=4)
