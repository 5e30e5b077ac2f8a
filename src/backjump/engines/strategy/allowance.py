"""What is left of one call's budget, while several engines take turns to spend it."""

from __future__ import annotations

from ..interface import UNKNOWN, Budget, Engine

COUNTS = ("conflicts", "decisions", "propagations")


class Allowance:
    __slots__ = ("_budget", "_counts", "_stopped", "spent")

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._counts = (budget.conflicts, budget.decisions, budget.propagations)
        self._stopped = False
        self.spent = 0  # ticks

    def _poll(self) -> bool:
        """The caller says stop only once, perhaps, and every engine must hear it."""
        self._stopped = self._stopped or self._budget.poll()
        return self._stopped

    def is_over(self) -> bool:
        limit = self._budget.ticks
        if self._stopped or 0 in self._counts or (limit is not None and self.spent >= limit):
            return True
        return self._budget.seconds_left() <= 0 or self._poll()

    def budget(self, ticks: int, counted: bool = False) -> Budget:
        """A budget of `ticks`. Only a `counted` one has the limits on conflicts and the like."""
        whole = self._budget
        if whole.ticks is not None:
            ticks = max(0, min(ticks, whole.ticks - self.spent))
        counts = self._counts if counted else (None, None, None)
        budget = Budget(self._poll, whole.deadline, *counts, ticks)
        budget.restless = whole.restless
        return budget

    def run(self, engine: Engine, assumptions: bytes, ticks: int, counted: bool = True) -> int:
        """Let `engine` solve for `ticks`. A call without limits reads no statistics."""
        budget = self.budget(ticks, counted)
        limited = counted and self._counts != (None, None, None)
        before = engine.statistics() if limited else None
        status = engine.solve(assumptions, budget)
        if status != UNKNOWN:
            return status
        if before is not None:
            after = engine.statistics()
            conflicts, decisions, propagations = (
                None if left is None else max(0, left - int(after[name]) + int(before[name]))
                for name, left in zip(COUNTS, self._counts, strict=True)
            )
            self._counts = (conflicts, decisions, propagations)
            self.spent += int(after.get("ticks", 0)) - int(before.get("ticks", 0))
        elif not self._stopped and budget.seconds_left() > 0:
            self.spent += budget.ticks or 0
        return status
