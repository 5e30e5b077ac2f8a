"""The thread portfolio: differently tuned engines race on one formula, and share what they learn.

The first engine is the one that a single thread would run, and it runs on the caller's thread. The
others join only when a call has lasted until its first poll, so short calls start no thread.
"""

from __future__ import annotations

from contextlib import ExitStack

from .._kernel import Exchange
from ..engines.interface import UNKNOWN, UNSAT, Budget, Engine, Setup
from .merging import MergedProof
from .race import Race
from .racer import Racer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..engines.select import EngineMaker

_SUMMED = (
    *("conflicts", "decisions", "propagations", "restarts", "ticks", "flips"),
    *("exported_clauses", "imported_clauses", "imported_units"),
)


def create(setup: Setup, make_inner: EngineMaker) -> Engine:
    return PortfolioEngine(setup, make_inner)


class PortfolioEngine(Engine):
    """It leaves enumeration to clauses, so that all threads know which models are blocked."""

    def __init__(self, setup: Setup, make_inner: EngineMaker) -> None:
        threads = setup.options["threads"]
        self._lockstep: bool = setup.options["eager"]
        self._exchange = Exchange(threads)
        self._proof = None
        if setup.proof is not None:
            self._proof = MergedProof(setup.proof, setup.final_variables)
        self._racers = [
            Racer(number, setup, make_inner, self._exchange, self._proof)
            for number in range(threads)
        ]
        self._first = self._racers[0].engine()
        self._winner = self._racers[0]
        self._race: Race | None = None  # until all its threads have ended
        self._refuted = False

    def add(self, clauses: bytes) -> None:
        self._tell_all("add", clauses)

    def set_phases(self, literals: bytes) -> None:
        self._tell_all("set_phases", literals)

    def add_lemmas(self, clauses: bytes) -> None:
        self._tell_all("add_lemmas", clauses)

    def _tell_all(self, method: str, packed: bytes) -> None:
        getattr(self._first, method)(packed)
        for racer in self._racers[1:]:
            racer.backlog.append((method, packed))

    def solve(self, assumptions: bytes, budget: Budget) -> int:
        if self._refuted:
            return UNSAT
        self._race = race = Race(self._racers, self._exchange, assumptions, budget)
        answer, self._winner = race.run(self._lockstep)
        self._race = None
        self.message = self._first.message if answer == UNKNOWN else ""
        if answer == UNSAT:
            self._refuted = not self.core()
            if self._proof is not None and race.has_threads():
                self._proof.conclude(self.core())
        return answer

    def model(self) -> bytes:
        return self._winner.engine().model()

    def core(self) -> list[int]:
        return [] if self._refuted else self._winner.engine().core()

    def statistics(self) -> dict[str, int | float | str]:
        """The counts of work are sums over all threads, and the others the first thread's."""
        totals = self._racers[0].read_statistics()
        for racer in self._racers[1:]:
            reported = racer.statistics
            for name in reported.keys() & _SUMMED:
                totals[name] = int(totals.get(name, 0)) + int(reported[name])
        if "decided_by" in totals and self._winner.number:
            totals["decided_by"] = self._winner.statistics.get("decided_by", "search")
        return {**totals, "threads": len(self._racers), "winning_thread": self._winner.number}

    def propagate(self, literals: bytes) -> list[int] | None:
        implied = self._first.propagate(literals)
        return None if self._refuted else implied

    def note_xor(self, literals: bytes) -> None:
        self._first.note_xor(literals)

    def note_at_most(self, literals: bytes, bound: int) -> None:
        self._first.note_at_most(literals, bound)

    def lemmas(self) -> bytes:
        """The first engine has imported the best of the others'."""
        return self._first.lemmas()

    def close(self) -> None:
        if self._race is not None:
            self._race.finish()
        with ExitStack() as stack:
            for racer in self._racers:
                stack.callback(racer.close)
