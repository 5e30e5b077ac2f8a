"""XOR: a tree of short parities, each spelled out in clauses."""

from collections import deque
from collections.abc import Sequence
from functools import cache
from itertools import product
from operator import mul

from .inequality import Emit, Fresh, Output

_WIDTH = 4  # a piece of this many literals takes 2^(_WIDTH − 1) clauses


def xor(literals: Sequence[int], fresh: Fresh, emit: Emit, *, guard: int = 0) -> None:
    """An odd number of `literals` is true. Each fresh variable is a function of the literals."""
    out = Output(fresh, emit, guard)
    unpaired: dict[int, bool] = {}
    flipped = False
    for lit in literals:
        flipped ^= lit < 0
        unpaired[abs(lit)] = not unpaired.get(abs(lit), False)
    queue = deque(var for var, counts in unpaired.items() if counts)
    if not queue:
        if not flipped:
            out.require([])
        return
    while len(queue) > _WIDTH:
        piece = [queue.popleft() for _ in range(_WIDTH - 1)]
        queue.append(fresh())
        emit_odd([*piece, -queue[-1]], out.define)
    if flipped:
        queue[0] = -queue[0]
    emit_odd(queue, out.require)


def emit_odd(literals: Sequence[int], emit: Emit) -> None:
    """One clause against each way of making an even number of `literals` true."""
    for signs in _even_signs(len(literals)):
        emit(list(map(mul, signs, literals)))


@cache
def _even_signs(width: int) -> list[tuple[int, ...]]:
    return [signs for signs in product((1, -1), repeat=width) if signs.count(-1) % 2 == 0]
