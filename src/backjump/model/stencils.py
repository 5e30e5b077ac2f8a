"""Small counts come in a few shapes and in great numbers, so each shape is encoded only once."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import count
from operator import itemgetter, neg

from .encodings import at_most
from .gates import Gates

MAX_LITERALS = 64


def stamp_at_most(literals: Sequence[int], bound: int, guard: int, gates: Gates) -> list[int]:
    """The clauses of `at_most`, joined by 0. The variables are distinct, and 0 < bound < size."""
    pick, num_fresh = _stencil(len(literals), bound, guard != 0)
    table = [*literals, guard, *range(gates.num_vars + 1, gates.num_vars + 1 + num_fresh)]
    gates.num_vars += num_fresh
    return list(pick([0, *table, *map(neg, reversed(table))]))


@lru_cache(maxsize=256)
def _stencil(
    size: int, bound: int, guarded: bool
) -> tuple[Callable[[list[int]], Sequence[int]], int]:
    """Over literals 1..size and the guard size + 1, so each literal is its own index in a table."""
    flat: list[int] = []
    fresh = count(size + 2).__next__
    guard = size + 1 if guarded else 0
    at_most(range(1, size + 1), bound, fresh, lambda c: flat.extend([*c, 0]), guard=guard)
    return itemgetter(*flat[:-1]), fresh() - size - 2
