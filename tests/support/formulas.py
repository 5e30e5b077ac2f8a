"""Small formulas for property tests."""

from itertools import combinations


def random_clause(rng, num_vars, width):
    chosen = rng.sample(range(1, num_vars + 1), min(width, num_vars))
    return [rng.choice((var, -var)) for var in chosen]


def random_formula(rng, num_vars, num_clauses, widths=(2, 3, 3, 3, 4)):
    return [random_clause(rng, num_vars, rng.choice(widths)) for _ in range(num_clauses)]


def pigeonhole(pigeons, holes):
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(pigeons)]
    clashes = [[-a, -b] for hole in zip(*seats, strict=True) for a, b in combinations(hole, 2)]
    return seats + clashes
