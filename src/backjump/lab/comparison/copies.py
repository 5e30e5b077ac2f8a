"""The copy of a formula that all solvers get: unpacked, in plain DIMACS, and shuffled by a seed.

A solver's time on one file is partly luck, which another order of the clauses draws again.
A copy holds one constraint a line.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from random import Random

from ...dimacs import read_dimacs
from ...errors import InputError


def write_copy(source: Path, target: Path, shuffle: str, seed: int, repeat: int) -> None:
    """`shuffle` is `none`, `clauses`, or `all`, which also renames variables and flips signs."""
    formula = read_dimacs(source)
    if formula.queries:
        raise InputError(f"{source}: an iCNF file has many answers, and a run has one")
    formula.projection = None
    with target.open("wb") as file:
        formula.write(file)
    if shuffle == "none":
        return
    del formula
    with target.open("rb") as lines:
        header, *constraints = lines
    rng = Random(f"{seed} {repeat}")
    rng.shuffle(constraints)
    with target.open("wb") as file:
        file.write(header)
        file.writelines(_renamed(constraints, rng) if shuffle == "all" else constraints)


def _split(line: bytes) -> tuple[bytes, list[bytes]]:
    """What marks the constraint's kind, and its literals."""
    if line.startswith(b"x"):
        return b"x", line[1:].split()[:-1]
    words = line.split()
    if line.startswith(b"k"):
        return b"k %s " % words[1], words[2:-1]
    return b"", words[:-1]


def _renamed(constraints: list[bytes], rng: Random) -> list[bytes]:
    used = set(chain.from_iterable(_split(line)[1] for line in constraints))
    variables = sorted({abs(int(word)) for word in used})
    names = {}
    for old, new in zip(variables, rng.sample(variables, len(variables)), strict=True):
        signed = rng.choice((new, -new))
        names[b"%d" % old], names[b"%d" % -old] = b"%d " % signed, b"%d " % -signed
    return [
        b"".join([kind, *map(names.__getitem__, literals), b"0\n"])
        for kind, literals in map(_split, constraints)
    ]


def model_fault(copy: Path, model: Sequence[int]) -> str:
    """Why `model`, which may be partial, does not satisfy the copy; empty if it does."""
    assigned = set(model)
    for lit in model:
        if -lit in assigned:
            return f"the model gives variable {abs(lit)} both values"
    true = {b"%d" % lit for lit in assigned}
    with copy.open("rb") as lines:
        for line in lines:
            holds = _holds(line, assigned) if line >= b"a" else not true.isdisjoint(line.split())
            if not holds:
                return f"the model does not satisfy {line.strip()[:60].decode()}"
    return ""


def _holds(line: bytes, assigned: set[int]) -> bool:
    """For the lines that start with a letter."""
    if not line.startswith((b"x", b"k")):
        return True
    kind, words = _split(line)
    literals = [int(word) for word in words]
    count = sum(lit in assigned for lit in literals)
    if kind == b"x":
        return count % 2 == 1 and all(lit in assigned or -lit in assigned for lit in literals)
    return count >= int(kind[1:])
