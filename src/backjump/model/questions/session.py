"""Many calls of one solver under one set of limits."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeAlias

from ...errors import InputTypeError, OptionError, UsageError
from ...formula import Formula
from ...limits import Interrupts, Stopped, Watch
from ...result import Result, Status
from ...solver import Solver, _read

if TYPE_CHECKING:
    from ...formula import FormulaSource

Stop: TypeAlias = Callable[[], object]


def known(status: Status, reason: str | None) -> Status:
    if status is Status.UNKNOWN:
        raise UsageError(f"the search stopped without an answer ({reason}); look at .status first")
    return status


class Limits(Watch):
    """What is left for a whole question. The clock runs from the moment it is made."""

    def __init__(self, seconds: float | None, conflicts: int | None, stop: Stop | None) -> None:
        super().__init__(Interrupts(), None)
        self.limit(seconds, conflicts)
        if stop is not None and not callable(stop):
            raise InputTypeError(f"stop must be a function, such as event.is_set, not {stop!r}")
        self.stop = stop

    @property
    def seconds(self) -> float | None:
        return None if self.deadline is None else max(0.0, self.budget().seconds_left())

    @property
    def conflicts(self) -> int | None:
        return self.counts[0] if self.counts else None

    def poll(self) -> bool:
        if not self.reason and self.stop is not None and self.stop():
            self.reason = "asked to stop"
        return super().poll()

    def keywords(self) -> dict[str, Any]:
        """For one call of the solver. The progress callback is where `stop` is asked."""
        return {
            "time_limit": self.seconds,
            "conflict_limit": self.conflicts,
            "progress": None if self.stop is None else lambda _: self.poll(),
        }

    def read(self, source: FormulaSource) -> Formula:
        formula = _read(source, self)
        if formula.queries:
            raise UsageError("this question is about one formula, not about the queries of iCNF")
        return formula


class Session:
    """Owns a solver. Its `with` block ends quietly at a limit, and `reason` then says which."""

    def __init__(self, limits: Limits, options: Mapping[str, Any]) -> None:
        if options.get("proof") is not None:
            raise OptionError("a proof shows that one formula is UNSAT; only solve writes one")
        self.limits = limits
        self.solver = Solver(**options)
        self.solver._refuse_journal()
        limits.memory_limit = self.solver._memory_limit
        self.reason: str | None = None

    def __enter__(self) -> Session:
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> bool:
        self.solver.close()
        if isinstance(error, Stopped):
            self.reason = self.limits.reason or str(error)
        return isinstance(error, Stopped)

    def load(self, source: FormulaSource) -> Formula:
        formula = self.limits.read(source)
        self.solver._load(formula, self.limits)
        return formula

    def solve(self, assumptions: Sequence[int] = ()) -> Result:
        """SAT or UNSAT, or else raises `Stopped`."""
        result = self.attempt(assumptions, None)
        if result.status is Status.UNKNOWN:
            raise Stopped(result.reason)
        return result

    def attempt(self, assumptions: Sequence[int], effort: int | None) -> Result:
        """A call that may give up after `effort` conflicts."""
        limits = self.limits
        limits.raise_if_stopped()
        keywords = limits.keywords()
        if effort is not None and (limits.conflicts is None or effort < limits.conflicts):
            keywords["conflict_limit"] = effort
        result = self.solver.solve(assumptions, **keywords)
        if limits.counts:
            limits.spend(result.stats)
        return result

    def fix(self, literals: Iterable[int]) -> None:
        self.solver.add_clauses([[lit] for lit in literals])

    def prefer(self, literals: Iterable[int]) -> None:
        with suppress(UsageError):  # phases only speed things up, and some algorithms have none
            self.solver.set_phases(literals)
