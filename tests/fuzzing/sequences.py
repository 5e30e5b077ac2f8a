"""Random sequences of calls on the solver, as plain data. `api.py` says what each call means.

Making a formula costs more than solving it, so each block of seeds shares a pool of formulas and
one of configurations.
"""

from functools import lru_cache
from random import Random

from support.oracles import largest_variable

from . import formulas
from .configurations import random_options
from .misuse import MISUSES

_SEEDS_IN_A_BLOCK, _POOL = 2048, 128
_SIZES = (1,) * 12 + (2,) * 13 + (3,) * 6 + (4,)
_SPREADS = (1,) * 60 + (3, 97, 2**28 // 1000)  # each variable is multiplied by one of these
_SMALL_ONLY = ("dp", "bucket", "saturation", "truth-table", "gsat", "walksat", "probsat")
_FAMILIES = {"2sat": formulas.two_cnf, "horn": formulas.horn}
_CALLS = (
    *["solve"] * 6,
    *["clause"] * 4,
    *["limited", "resumed", "interrupted"] * 2,
    *("phases", "propagate", "models", "constraint"),
    *("copy", "pickle", "new_var", "misuse"),
)


@lru_cache(_POOL)
def _pooled_options(number):
    return random_options(Random(number))


@lru_cache(2 * _POOL)
def _pooled_formula(number, algorithm):
    rng = Random(f"formula {number}")
    size = 1 if algorithm in _SMALL_ONLY else rng.choice(_SIZES[: -1 if algorithm else None])
    clauses = formulas.any_formula(rng, size, _FAMILIES.get(algorithm))
    while algorithm in _SMALL_ONLY and largest_variable(clauses) > 9:
        clauses = formulas.any_formula(rng, size)
    spread = 1 if algorithm in _SMALL_ONLY else rng.choice(_SPREADS)
    variables = range(spread, (largest_variable(clauses) + 2) * spread + 1, spread)
    clauses = [[lit * spread for lit in clause] for clause in clauses]
    return clauses, [*variables, *(-var for var in variables)]


def make_case(seed):
    """The keywords of `Solver`, and the calls."""
    rng = Random(seed)
    pool = seed // _SEEDS_IN_A_BLOCK * _POOL
    settings = {**_pooled_options(pool + rng.randrange(_POOL)), "seed": rng.getrandbits(8)}
    algorithm = settings.get("algorithm", "")
    special = algorithm in _SMALL_ONLY or algorithm in _FAMILIES
    kind = algorithm if special else algorithm and "textbook"
    clauses, literals = _pooled_formula(pool + rng.randrange(_POOL), kind)
    if rng.random() < 0.5:
        settings.update(proof=True, text_proof=rng.random() < 0.2)
    style = rng.random()
    if style < 0.2:
        return settings, [("once", clauses)]
    if style < 0.24 and not algorithm:
        return settings, [
            ("preprocess", clauses, rng.choices(literals, k=rng.choice((0, 0, 2, 4))))
        ]
    return settings, _calls(rng, clauses, literals, "proof" not in settings)


def _calls(rng, clauses, literals, constraints):
    """The formula arrives in up to three parts, with other calls between them."""
    cuts = sorted(len(clauses) - int(rng.random() ** 2 * len(clauses)) for _ in range(2))
    calls, start = [], 0
    for end in [*cuts[: rng.randrange(3)], len(clauses)]:
        calls.append((rng.choice(("add", "add", "add_array")), clauses[start:end]))
        names = rng.choices(_CALLS, k=rng.randrange(4))
        calls += [
            _call(rng, name, literals) for name in names if constraints or name != "constraint"
        ]
        calls.append(("solve", rng.choices(literals, k=rng.choice((0, 0, 1, 2, 4))), {}))
        start = end
    return calls


def _call(rng, name, literals):
    some = rng.choices(literals, k=rng.choice((0, 1, 2, 2, 3, 3, 5)))
    if name == "solve":
        return "solve", some, {}
    if name == "limited":
        limit = rng.choice(("conflict", "conflict", "decision", "propagation", "time")) + "_limit"
        amount = rng.choice((0, 1, 2, 5, 20))
        return "solve", some[:1], {limit: amount / 1e5 if limit == "time_limit" else amount}
    if name == "resumed":
        limit = rng.choice(("conflict", "conflict", "decision")) + "_limit"
        return name, some[: rng.randrange(2)], {limit: rng.choice((1, 1, 2, 5))}
    if name == "clause":
        return "add", [some if some or rng.random() < 0.1 else rng.choices(literals, k=4)]
    if name == "interrupted":
        return name, some[:1], rng.choice(("interrupt", "raise")), int(400 ** rng.random()) - 1
    if name == "models":
        return name, [abs(lit) for lit in some], rng.choices(literals, k=rng.randrange(2))
    if name == "constraint":
        distinct = list({abs(lit): lit for lit in some + rng.choices(literals, k=2)}.values())
        kind = rng.choice(("xor", "at_most", "at_least"))
        return kind, distinct, rng.randrange(2 if kind == "xor" else len(distinct) + 1)
    if name == "misuse":
        return name, rng.choice(list(MISUSES))
    return (name, some) if name in ("phases", "propagate") else (name,)
