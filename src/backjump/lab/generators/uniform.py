"""Uniform random k-SAT.

Follows Mitchell, Selman and Levesque, "Hard and Easy Distributions of SAT Problems", AAAI 1992.
"""

from __future__ import annotations

from random import Random

from ...engines.interface import MAX_VARIABLE
from ...errors import InputError
from ..arguments import integer, positive
from .circuit import Circuit
from .generated import MAX_LITERALS, GeneratedFormula, command, refuse_if_huge

# Clauses per variable at which about half of the formulas are satisfiable, by k.
THRESHOLDS = {2: 1.0, 3: 4.267, 4: 9.931, 5: 21.117, 6: 43.37, 7: 87.79}


def random(
    variables: int,
    clauses: int | None = None,
    *,
    ratio: float | None = None,
    k: int = 3,
    planted: bool = False,
    seed: int = 0,
) -> GeneratedFormula:
    """Clauses of `k` distinct variables with random signs, drawn independently.

    Give `clauses`, or their `ratio` to the variables; the default is the satisfiability threshold.
    With `planted`, only clauses that a hidden random assignment satisfies are drawn.
    """
    variables = integer("variables", variables, 1, MAX_VARIABLE)
    k, seed = integer("k", k, 1, variables), integer("seed", seed)
    clauses = _clause_count(variables, clauses, ratio, k)
    refuse_if_huge(clauses * k)
    rng = Random(seed)
    hidden = rng.randbytes(variables // 8 + 1) if planted else b""
    circuit, population = Circuit(variables), range(1, variables + 1)
    for _ in range(clauses):
        chosen = rng.sample(population, k)
        signs = rng.getrandbits(k)
        if planted:
            falsifying = sum((hidden[v >> 3] >> (v & 7) & 1) << i for i, v in enumerate(chosen))
            while signs == falsifying:
                signs = rng.getrandbits(k)
        circuit.clause(*[-var if signs >> i & 1 else var for i, var in enumerate(chosen)])
    sizes = {"variables": variables, "clauses": clauses, "k": k}
    comment = command("random", {**sizes, "planted": bool(planted), "seed": seed})
    return GeneratedFormula(circuit, [comment])


def _clause_count(variables: int, clauses: int | None, ratio: float | None, k: int) -> int:
    if clauses is not None:
        if ratio is not None:
            raise InputError("give either clauses or ratio, not both")
        return integer("clauses", clauses)
    if ratio is not None:
        return round(variables * positive("ratio", ratio, MAX_LITERALS))
    if k not in THRESHOLDS:
        raise InputError(f"k = {k} has no default ratio; give clauses or ratio")
    return round(variables * THRESHOLDS[k])
