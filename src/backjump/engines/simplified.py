"""Simplification in front of any other engine.

The formula is simplified once, in the first call. Later clauses go straight to the engine, after
whatever was removed on their variables.
"""

from __future__ import annotations

from .._kernel import Preprocessor, Reconstructor
from .interface import UNKNOWN, UNSAT, Budget, Engine, Setup
from .techniques import technique_numbers, technique_statistics

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .select import EngineMaker

_LARGEST_NAME = 2**31 - 1


class SimplifiedEngine(Engine):
    def __init__(self, setup: Setup, make_inner: EngineMaker) -> None:
        self._setup, self._make_inner = setup, make_inner
        # New variables need names that stay free, and could take a formula out of Horn's class.
        may_factor = setup.final_variables is not None and setup.options["algorithm"] != "horn"
        techniques = technique_numbers(setup.options["simplify"], "" if may_factor else "factor")
        self._preprocessor: Preprocessor | None = Preprocessor(setup, techniques)
        self._reconstructor = Reconstructor(b"")
        self._given: list[bytes] = []  # to the inner engine
        self._inner = self._new_inner(setup.final_variables)
        self._unsimplified: Engine | None = None
        self._phases = b""
        self._refuted = False
        self._statistics: dict[str, int] = {}

    def add(self, clauses: bytes) -> None:
        if self._preprocessor is not None:
            self._preprocessor.add(clauses)
        else:
            self._give(self._reconstructor.restore(clauses) + clauses)
        if self._unsimplified is not None:
            self._unsimplified.add(clauses)

    def solve(self, assumptions: bytes, budget: Budget) -> int:
        self.message = ""
        if self._preprocessor is not None and not self._simplify(self._preprocessor, budget):
            return UNKNOWN
        if self._refuted:
            return UNSAT
        self._give(self._reconstructor.restore(assumptions))
        answer = self._inner.solve(assumptions, budget)
        self.message = self._inner.message
        return answer

    def _simplify(self, preprocessor: Preprocessor, budget: Budget) -> bool:
        finished = preprocessor.run(budget)
        self._statistics = technique_statistics(preprocessor.technique_counters)
        if not finished:
            return False
        clauses, stack = preprocessor.result()
        self._reconstructor = Reconstructor(stack)
        self._refuted = preprocessor.is_refuted()
        self._preprocessor = None
        if self._setup.final_variables is not None:
            self._inner = self._new_inner(preprocessor.largest_name())
        self._give(clauses)
        if self._phases:
            self.set_phases(self._phases)
        return True

    def _new_inner(self, final_variables: int | None) -> Engine:
        setup = self._setup
        given = self._given.copy
        return self._make_inner(
            Setup(setup.options, setup.seed, setup.proof, final_variables, given)
        )

    def _give(self, clauses: bytes) -> None:
        if clauses and not self._refuted:
            self._given.append(clauses)
            self._inner.add(clauses)

    def model(self) -> bytes:
        largest = self._setup.final_variables
        return self._reconstructor.extend(
            self._inner.model(), _LARGEST_NAME if largest is None else largest
        )

    def core(self) -> list[int]:
        return [] if self._refuted else self._inner.core()

    def statistics(self) -> dict[str, int | float | str]:
        return {**self._inner.statistics(), **self._statistics}

    def set_phases(self, literals: bytes) -> None:
        self._inner.set_phases(literals)
        if self._preprocessor is not None:
            self._preprocessor.freeze(literals)
            self._phases += literals
        else:
            self._give(self._reconstructor.restore(literals))

    def propagate(self, literals: bytes) -> list[int] | None:
        """Simplification hides implications, so a second engine keeps the input for this."""
        if self._unsimplified is None:
            engine = self._make_inner(Setup(self._setup.options))
            for piece in self._setup.read_clauses():
                engine.add(piece)
            self._unsimplified = engine
        return self._unsimplified.propagate(literals)

    def close(self) -> None:
        self._inner.close()


def create(setup: Setup, make_inner: EngineMaker) -> Engine:
    return SimplifiedEngine(setup, make_inner)
