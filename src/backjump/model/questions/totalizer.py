"""A totalizer whose outputs are encoded only when they are asked for.

Follows Martins, Joshi, Manquinho and Lynce, "Incremental Cardinality Constraints for MaxSAT",
CP 2014.
"""

from collections.abc import Sequence

from ..encodings.inequality import Emit, Fresh


class Totalizer:
    """Counts the true ones among some literals."""

    def __init__(self, literals: Sequence[int]) -> None:
        self.size = len(literals)
        self._outputs = list(literals) if self.size == 1 else []
        if self.size > 1:
            self._halves = (
                Totalizer(literals[: self.size // 2]),
                Totalizer(literals[self.size // 2 :]),
            )

    def reaches(self, count: int, fresh: Fresh, emit: Emit) -> int:
        """A literal that is forced true once `count` literals are, for a count in 1..size."""
        while len(self._outputs) < count:
            left, right = self._halves
            total, output = len(self._outputs) + 1, fresh()
            for on_left in range(max(0, total - right.size), min(total, left.size) + 1):
                shares = (left, on_left), (right, total - on_left)
                emit([output, *(-half.reaches(n, fresh, emit) for half, n in shares if n)])
            self._outputs.append(output)
        return self._outputs[count - 1]
