"""The tuned CDCL engine behind the common interface."""

from __future__ import annotations

from .._kernel import TunedKernel
from .interface import Budget, Engine, Setup, pack, unpack
from .techniques import technique_numbers, technique_statistics

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .interface import Snapshot

_GAUSS_COUNTERS = ("gauss_rows", "gauss_implications", "gauss_conflicts", "gauss_ticks")


class TunedEngine(Engine):
    def __init__(self, setup: Setup, labels: dict[str, str] | None = None) -> None:
        """`labels` are further statistics, which never change."""
        chosen = setup.options["simplify"]
        self._setup = setup
        self.kernel = TunedKernel(setup, technique_numbers(chosen), chosen == "auto")
        self._unsimplified: TunedKernel | None = None
        self._has_xors = False
        self._reported_changes = 0
        self._labels = labels or {}
        self._others: dict[str, int | float | str] = dict(self._labels)

    def add(self, clauses: bytes) -> None:
        self.kernel.add(clauses)
        if self._unsimplified is not None:
            self._unsimplified.add(clauses)

    def solve(self, assumptions: bytes, budget: Budget) -> int:
        return self.kernel.solve(assumptions, budget)

    def model(self) -> bytes:
        return self.kernel.model()

    def core(self) -> list[int]:
        return self.kernel.core()

    def statistics(self) -> dict[str, int | float | str]:
        return dict(self.snapshot()())

    def snapshot(self) -> Snapshot:
        if (changes := self.kernel.changes()) != self._reported_changes:
            self._reported_changes = changes
            self._others = {**technique_statistics(self.kernel.technique_counters), **self._labels}
        if self._has_xors:
            gauss = dict(zip(_GAUSS_COUNTERS, self.kernel.gauss_counters(), strict=True))
            return self.kernel.snapshot({**self._others, **gauss})
        return self.kernel.snapshot(self._others)

    def set_phases(self, literals: bytes) -> None:
        self.kernel.set_phases(literals)

    def propagate(self, literals: bytes) -> list[int] | None:
        """Simplification hides implications, so from then on a second kernel keeps the input."""
        if self.kernel.is_refuted():
            return None
        if self._unsimplified is None and self.kernel.changes():
            kernel = TunedKernel(Setup(self._setup.options), [], False)
            for piece in self._setup.read_clauses():
                kernel.add(piece)
            self._unsimplified = kernel
        implied = (self._unsimplified or self.kernel).propagate(literals, Budget())
        return None if implied is None else unpack(implied)

    def note_xor(self, literals: bytes) -> None:
        self.note_xors(literals + pack([0]))

    def note_xors(self, xors: bytes, linking: bytes | None = None) -> None:
        """Each ends with 0. Given `linking`, the variables that just join two, they replace all."""
        options = self._setup.options
        if options.get("gauss") and self._setup.proof is None:
            self.kernel.note_xors(xors, linking, options["gauss_effort"] / 100)
            self._has_xors = True

    def start_enumeration(self, projection: bytes) -> bool:
        return self.kernel.start_enumeration(projection)

    def lemmas(self) -> bytes:
        return self.kernel.lemmas()

    def add_lemmas(self, clauses: bytes) -> None:
        if self._setup.proof is None:  # they need not follow by unit propagation
            self.kernel.add(clauses, True)
