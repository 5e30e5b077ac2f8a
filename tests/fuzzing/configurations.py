"""Random solver options, drawn from the options table, so that a new row is fuzzed at once."""

from backjump import OptionError
from backjump.options import ALGORITHMS, TABLE, resolve, tuned

# They need a cluster or a file, or stop the solver for reasons outside it.
_LEFT_OUT = ("algorithm", "cluster", "journal", "memory_limit", "variable_limit")
_ALGORITHM_DRAW = (*ALGORITHMS, *["auto"] * 50, *["cdcl"] * 6)
_CHANCES = {
    "eager": 0.85,
    "simplify": 0.4,
    "threads": 0.02,
    "certify": 0.2,
    "structure_delay": 0.35,
}

# Options that every configuration gets, with the values to choose from.
FORCED = {}


def random_options(rng):
    for _ in range(1000):
        forced = {name: TABLE[name].checked(rng.choice(FORCED[name])) for name in FORCED}
        algorithm = forced.pop("algorithm", None) or rng.choice(_ALGORITHM_DRAW)
        daring = rng.choice((0.03, 0.15, 0.5))
        options = {} if algorithm == "auto" else {"algorithm": algorithm}
        for name, row in TABLE.items():
            wanted = name not in _LEFT_OUT and rng.random() < _CHANCES.get(name, daring)
            if wanted and row.applies_to(algorithm):
                options[name] = _random_value(rng, row)
        options = {name: value for name, value in options.items() if value is not None} | forced
        try:
            resolve(options)
        except OptionError:
            continue
        return options
    raise SystemExit(f"no configuration allows {FORCED}")


def _random_value(rng, row):
    if row.name == "simplify":
        names = list(tuned.SIMPLIFY_TECHNIQUES)
        chosen = rng.sample(names, min(len(names), rng.choice((1, 1, 2, 4, 9))))
        return rng.choice(["auto", "none", *[",".join(chosen)] * 6]) or "none"
    if row.name == "threads":
        return rng.randint(2, 8)
    if row.name == "structure_delay":
        return rng.choice((0, 0, 0, 1, 5))
    if row.name in _CHANCES:
        return True
    if row.choices:
        return rng.choice(row.choices)
    if row.kind is bool:
        return rng.random() < 0.5
    if row.kind not in (int, float):
        return None
    low = 0 if row.minimum is None else row.minimum
    high = low + 1000 if row.maximum is None else row.maximum
    steps = (0, 0, 1, 2, 5, 30, high) if row.kind is int else (0, 0.1, 0.5, 0.9, 2, high)
    return row.kind(min(high, low + rng.choice(steps)))
