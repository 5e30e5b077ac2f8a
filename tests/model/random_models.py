"""Random expressions, each with a plain Python function that says what it means."""

import operator

from backjump import model as bm

COMPARISONS = [operator.le, operator.lt, operator.ge, operator.gt, operator.eq, operator.ne]
BINARY = [
    *((op, op) for op in (operator.and_, operator.or_, operator.xor, *COMPARISONS)),
    (bm.Expr.implies, operator.le),
    (bm.Expr.iff, operator.eq),
]
N_ARY = [
    (lambda xs, k: bm.all_of(xs), lambda xs, k: all(xs)),
    (lambda xs, k: bm.any_of(xs), lambda xs, k: any(xs)),
    (lambda xs, k: bm.parity(xs), lambda xs, k: sum(xs) % 2 == 1),
    (lambda xs, k: bm.at_most_one(xs), lambda xs, k: sum(xs) <= 1),
    (lambda xs, k: bm.exactly_one(xs), lambda xs, k: sum(xs) == 1),
    (bm.at_most, lambda xs, k: sum(xs) <= k),
    (bm.at_least, lambda xs, k: sum(xs) >= k),
    (bm.exactly, lambda xs, k: sum(xs) == k),
]


def random_expression(rng, variables, pool, size):
    """Grows `pool`, so that later expressions share parts with earlier ones."""
    if not pool:
        pool += [(var, operator.itemgetter(index)) for index, var in enumerate(variables)]
        pool.append((variables[0] & False, lambda row: False))
    for _ in range(size):
        expr, meaning = rng.choice((_negation, _binary, _binary, _choice, _n_ary, _sum))(rng, pool)
        pool.append((expr, _remembering(meaning)))
    return pool[-1]


def _remembering(meaning):
    values = {}
    return lambda row: values[row] if row in values else values.setdefault(row, meaning(row))


def _negation(rng, pool):
    a, f = rng.choice(pool)
    return ~a, lambda row: not f(row)


def _binary(rng, pool):
    (a, f), (b, g) = rng.choices(pool, k=2)
    build, mean = rng.choice(BINARY)
    return build(a, b), lambda row: mean(f(row), g(row))


def _choice(rng, pool):
    (a, f), (b, g), (c, h) = rng.choices(pool, k=3)
    return bm.if_then_else(a, b, c), lambda row: g(row) if f(row) else h(row)


def _n_ary(rng, pool):
    parts, bound = rng.choices(pool, k=rng.randint(0, 7)), rng.randint(-1, 5)
    build, mean = rng.choice(N_ARY)
    return build([a for a, _ in parts], bound), lambda row: mean([f(row) for _, f in parts], bound)


def random_sum(rng, pool):
    terms = [(rng.randint(-5, 5), *rng.choice(pool)) for _ in range(rng.randint(1, 6))]
    constant = rng.randint(-3, 3)
    total = constant - sum(weight * a for weight, a, _ in terms)
    return total, lambda row: constant - sum(weight * f(row) for weight, _, f in terms)


def _sum(rng, pool):
    (left, f), (right, g) = random_sum(rng, pool), rng.choice(pool)
    compare = rng.choice(COMPARISONS)
    return compare(left, right), lambda row: compare(f(row), g(row))
