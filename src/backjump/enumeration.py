"""All models of a formula, found by an engine of their own."""

from __future__ import annotations

from time import monotonic

from ._formats import Assignment, ClauseStore
from .engines.interface import SAT, UNKNOWN, UNSAT, pack
from .result import call_statistics

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .driver import Driver
    from .engines.interface import Engine
    from .limits import Watch


class Models:
    """The iterator that `Solver.models` returns. Each model is a list of literals.

    Attributes:
        complete: True once it has ended because there are no more models.
        reason: Why it ended early, such as "time limit"; else `None`.
        count: How many models it has given.
    """

    def __init__(
        self, driver: Driver, variables: bytes, assumptions: bytes, watch: Watch, limit: int | None
    ) -> None:
        self.complete = False
        self.reason: str | None = None
        self.count = 0
        self._driver, self._watch, self._limit = driver, watch, limit
        self._variables, self._assumptions = variables, assumptions
        self._engine_blocks: bool | None = None  # unknown until the engine has the clauses
        self._turn = ClauseStore()  # only its lock, which keeps a second thread out
        self._seconds = 0.0

    @property
    def stats(self) -> dict[str, Any]:
        """The effort of the whole enumeration, once it has ended."""
        return call_statistics(dict, self._driver.totals, self._seconds)

    def __iter__(self) -> Models:
        return self

    def __next__(self) -> list[int]:
        with self._turn:
            if self.complete or self.reason:
                raise StopIteration
            try:
                model = self._driver.call(self._find)
            except BaseException as error:  # a model may be lost, so it cannot go on
                self._end(f"stopped by {type(error).__name__}")
                raise
            if model is None:
                raise StopIteration
            self.count += 1
            return model

    def close(self) -> None:
        """Free the engine now. Dropping the iterator does the same."""
        with self._turn:
            if not (self.complete or self.reason):
                self._end("closed")

    def __del__(self) -> None:
        self._driver.close()

    def _find(self, engine: Engine) -> list[int] | None:
        driver, watch = self._driver, self._watch
        if watch.progress is not None:
            start = watch.start
            watch.statistics = lambda: call_statistics(dict, engine.statistics, monotonic() - start)
        answer = UNKNOWN
        if self.count != self._limit and not watch.poll() and driver.feed(engine, watch):
            if self._engine_blocks is None:
                self._engine_blocks = engine.start_enumeration(self._variables)
            answer = engine.solve(self._assumptions, watch.budget())
        if answer != SAT or watch.counts:
            before, driver.totals = driver.totals, engine.snapshot()
            spent = call_statistics(before, driver.totals, 0)
            if answer != SAT:
                full = self.count == self._limit
                reason = "model limit" if full else watch.explain(spent, engine.message)
                self._end(None if answer == UNSAT else reason)
                return None
            watch.spend(spent)
        return self._take_model(Assignment(engine.model()))

    def _take_model(self, assignment: Assignment) -> list[int]:
        problem = self._driver.problem
        if self._driver.check:
            problem.verify(assignment, self._assumptions)
        model = assignment.choose(self._variables)
        if not self._engine_blocks:
            problem.store.add_packed(pack([*(-literal for literal in model), 0]))
        return model

    def _end(self, reason: str | None) -> None:
        self.complete, self.reason = reason is None, reason
        self._seconds = monotonic() - self._watch.start
        self._watch.statistics = None
        self._driver.close()
