"""The normal form that every encoder starts from, and where its clauses go."""

from collections.abc import Callable, Sequence
from math import gcd

from ...errors import InputError

Fresh = Callable[[], int]
Emit = Callable[[list[int]], object]

MAX_CLAUSES = 10_000_000  # for one constraint in an encoding that the caller named


class Output:
    """`define` takes clauses that some values of the fresh variables always satisfy.

    Only those given to `require` restrict the inputs, so only they carry the guard. That lets unit
    propagation falsify the guard once the constraint is broken.
    """

    __slots__ = ("define", "fresh", "require")

    def __init__(self, fresh: Fresh, emit: Emit, guard: int) -> None:
        self.fresh = fresh
        self.define = emit
        self.require: Emit = (lambda clause: emit([*clause, -guard])) if guard else emit


class Inequality:
    """Σ weights[i]·literals[i] ≤ bound, where no literal of `excluded` is true.

    The variables are distinct. The weights descend, lie in 1..bound and have no common factor.
    """

    __slots__ = ("bound", "excluded", "literals", "total", "weights")

    def __init__(self, literals: Sequence[int], weights: Sequence[int] | None, bound: int) -> None:
        self.excluded: Sequence[int] = ()
        if weights is None and bound > 0 and len(set(map(abs, literals))) == len(literals):
            self.literals, self.weights = list(literals), [1] * len(literals)
            self.bound, self.total = bound, len(literals)
            return
        merged, offset = merge_terms(literals, [1] * len(literals) if weights is None else weights)
        bound -= offset
        self.excluded = [lit for lit, weight in merged.items() if weight > bound]
        self.literals = [lit for lit, weight in merged.items() if weight <= bound]
        self.literals.sort(key=merged.__getitem__, reverse=True)
        factor = gcd(*[merged[lit] for lit in self.literals]) or 1
        self.weights = [merged[lit] // factor for lit in self.literals]
        self.bound, self.total = bound // factor, sum(self.weights)

    @property
    def width(self) -> int:
        """How many values a running sum can take while the outcome is still open."""
        return min(self.bound, self.total - self.bound)


def merge_terms(literals: Sequence[int], weights: Sequence[int]) -> tuple[dict[int, int], int]:
    """Rewrite a sum as positive weights on distinct variables, plus a constant."""
    signed: dict[int, int] = {}
    offset = 0
    for lit, weight in zip(literals, weights, strict=True):
        if lit < 0:  # w·¬x = w − w·x
            offset += weight
            lit, weight = -lit, -weight
        signed[lit] = signed.get(lit, 0) + weight
    merged = {}
    for var, weight in signed.items():
        if weight > 0:
            merged[var] = weight
        elif weight < 0:
            merged[-var] = -weight
            offset += weight
    return merged, offset


def too_large(encoding: str, inequality: Inequality) -> InputError:
    return InputError(
        f"a sum of {len(inequality.literals):,} terms with this bound is too large for the "
        f"{encoding!r} encoding; choose 'auto' or 'adder'"
    )
