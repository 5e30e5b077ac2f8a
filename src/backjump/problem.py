"""All that a solver was told. Engines, copies and pickles are made from this alone."""

from __future__ import annotations

from ._formats import Assignment, ClauseStore, checked_literals
from .arguments import checked_integer
from .engines.interface import MAX_VARIABLE, pack, unpack
from .errors import InputError, InternalError
from .formula import pieces

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any, TypeAlias

    from .formula import Literals

    # Packed literals, a bound and weights: the true ones weigh at most the bound, each 1 without
    # weights. Without a bound, an odd number of them is true.
    Constraint: TypeAlias = tuple[bytes, int | None, list[int] | None]

_LAST_AUXILIARY = 2**30 - 1


class Problem:
    """Constraints are encoded into the store, by variables above those that users can name."""

    def __init__(self) -> None:
        self.store = ClauseStore()
        self.constraints: list[Constraint] = []
        self.last_auxiliary = MAX_VARIABLE
        self.phases: dict[int, int] = {}  # the preferred literal of a variable

    def largest_variable(self) -> int:
        return self.last_auxiliary if self.last_auxiliary > MAX_VARIABLE else self.store.num_vars

    def add_xor(self, literals: Literals, odd: bool) -> None:
        from .model.encodings import xor

        checked = checked_literals(literals, "the XOR constraint")
        if not odd:
            if not checked:
                return
            checked[0] = -checked[0]
        self._encode(checked, None, None, lambda fresh, emit: xor(checked, fresh, emit))

    def add_bound(
        self, literals: Literals, bound: int, weights: Iterable[int] | None, at_least: bool
    ) -> None:
        from .model.encodings import at_most

        checked = checked_literals(literals, "the cardinality constraint")
        most = checked_integer(bound, "bound")
        costs = None if weights is None else [checked_integer(w, "a weight") for w in weights]
        if costs is not None and len(costs) != len(checked):
            raise InputError(f"there are {len(checked)} literals but {len(costs)} weights")
        if at_least:
            checked = [-literal for literal in checked]
            most = (len(checked) if costs is None else sum(costs)) - most
        self._encode(
            checked, most, costs, lambda new, emit: at_most(checked, most, new, emit, weights=costs)
        )

    def _encode(
        self,
        literals: list[int],
        bound: int | None,
        weights: list[int] | None,
        encoder: Callable[[Callable[[], int], Callable[[list[int]], None]], object],
    ) -> None:
        """The clauses enter the store all at once, so that an error adds none."""
        flat: list[int] = []

        def fresh() -> int:
            if self.last_auxiliary == _LAST_AUXILIARY:
                raise MemoryError("the encodings need too many auxiliary variables")
            self.last_auxiliary += 1
            return self.last_auxiliary

        encoder(fresh, lambda clause: flat.extend([*clause, 0]))
        constraint = self.store.declare(literals, "the constraint"), bound, weights
        self.store.add_packed(pack(flat))
        self.constraints.append(constraint)

    def verify(self, model: Assignment, assumptions: bytes) -> None:
        """Constraints are checked as they were stated, so their encodings need no trust."""
        fault = ""
        if clause := model.first_false_clause(self.store):
            fault = f"clause {clause}"
        elif model.count_true(assumptions) != len(assumptions) // 4:
            fault = "an assumption"
        elif not all(_holds(constraint, model) for constraint in self.constraints):
            fault = "an XOR or cardinality constraint"
        if fault:
            raise InternalError(f"the model that was found breaks {fault}; please report this")

    def copy(self) -> Problem:
        twin = Problem()
        twin.store, twin.constraints = self.store.copy(), list(self.constraints)
        twin.last_auxiliary, twin.phases = self.last_auxiliary, dict(self.phases)
        return twin

    def to_plain(self) -> tuple[dict[str, Any], bytes, bytes]:
        """What JSON can hold, then the packed clauses and phases."""
        fields = {
            "num_vars": self.store.num_vars,
            "last_auxiliary": self.last_auxiliary,
            "constraints": [(unpack(literals), *rest) for literals, *rest in self.constraints],
        }
        return fields, b"".join(pieces(self.store)), pack(self.phases.values())

    @staticmethod
    def from_plain(fields: dict[str, Any], clauses: bytes, phases: bytes) -> Problem:
        problem = Problem()
        problem.store.add_packed(clauses)
        problem.store.num_vars = fields["num_vars"]
        problem.last_auxiliary = fields["last_auxiliary"]
        problem.constraints = [(pack(lits), k, w) for lits, k, w in fields["constraints"]]
        problem.phases = {abs(literal): literal for literal in unpack(phases)}
        return problem


def _holds(constraint: Constraint, model: Assignment) -> bool:
    literals, bound, weights = constraint
    if bound is None:
        return model.count_true(literals) % 2 == 1
    if weights is None:
        return model.count_true(literals) <= bound
    pairs = zip(unpack(literals), weights, strict=True)
    return sum(weight for literal, weight in pairs if model.holds(literal)) <= bound
