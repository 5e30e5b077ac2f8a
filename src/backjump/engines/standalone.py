"""The algorithms outside the CDCL family, behind the one interface.

None of them is incremental. A call goes on where the last one stopped if the clauses and the
assumptions are the same, and otherwise starts afresh. Assumptions count as unit clauses, so a
core is all of them.
"""

from __future__ import annotations

from collections import Counter

from .. import _standalone as kernel
from ..errors import InputError
from ..options.standalone import LOCAL_SEARCH
from .interface import UNKNOWN, Budget, Engine, Setup, unpack

_ALGORITHMS: dict[str, type[kernel.Algorithm]] = {
    "lookahead": kernel.Lookahead,
    "gsat": kernel.Gsat,
    "walksat": kernel.WalkSat,
    "probsat": kernel.ProbSat,
    "dp": kernel.DavisPutnam,
    "bucket": kernel.BucketElimination,
    "saturation": kernel.Saturation,
    "truth-table": kernel.TruthTable,
    "2sat": kernel.TwoSat,
    "horn": kernel.Horn,
}
_MOST_SHOWN = 12  # clauses in a message, and literals in each


class OutsideClassError(InputError):
    """The formula is outside the class that the algorithm solves, as `clauses` show."""

    clauses: list[list[int]]


def _spelled(clause: list[int]) -> str:
    return f"({' '.join(map(str, clause[:_MOST_SHOWN]))}{' ...' if clause[_MOST_SHOWN:] else ''})"


class StandaloneEngine(Engine):
    def __init__(self, setup: Setup) -> None:
        self._setup = setup
        self._problem = kernel.Problem()
        self._run: kernel.Algorithm | None = None
        self._assumptions = b""
        self._phases: dict[int, int] = {}
        self._earlier_runs = Counter(conflicts=0, decisions=0, propagations=0, restarts=0)

    def add(self, clauses: bytes) -> None:
        if clauses:
            self._end_run()
            self._problem.add(clauses)

    def solve(self, assumptions: bytes, budget: Budget) -> int:
        if self._run is None or assumptions != self._assumptions:
            self._run = self._start_run(assumptions)
        self.message = ""
        answer = self._run.solve(budget)
        if answer == UNKNOWN:
            self._refuse_outsiders(self._run)
            self.message = self._run.message()
        return answer

    def model(self) -> bytes:
        assert self._run is not None
        return self._run.model()

    def core(self) -> list[int]:
        return list(dict.fromkeys(unpack(self._assumptions)))

    def statistics(self) -> dict[str, int | float | str]:
        totals, run = self._earlier_runs.copy(), self._run
        if run is not None:
            totals.update(run.statistics())
        if isinstance(run, kernel.Walk):
            return {**totals, "fewest_false": run.least_false()}
        if isinstance(run, kernel.Lookahead):
            return {**totals, "share_done": run.share_done()}
        return dict(totals)

    def set_phases(self, literals: bytes) -> None:
        """Local search starts each try from these literals."""
        if self._setup.options["algorithm"] not in LOCAL_SEARCH:
            return super().set_phases(literals)
        self._end_run()
        self._phases.update((abs(lit), lit) for lit in unpack(literals))

    def share_done(self) -> float:
        """The share of all assignments that lookahead has refuted; 0 for the other algorithms."""
        return self._run.share_done() if isinstance(self._run, kernel.Lookahead) else 0.0

    def _start_run(self, assumptions: bytes) -> kernel.Algorithm:
        self._end_run()
        self._assumptions = assumptions
        self._problem.assume(assumptions)
        options, count = self._setup.options, self._problem.count_variables()
        if options["algorithm"] == "truth-table" and count > options["variable_limit"]:
            raise InputError(
                f"the truth table of {count} variables has 2^{count} rows, and variable_limit "
                f"is {options['variable_limit']}; choose another algorithm"
            )
        run = _ALGORITHMS[options["algorithm"]](self._problem, self._setup)
        if isinstance(run, kernel.Walk):
            run.set_phases([*self._phases.values(), *unpack(assumptions)])
        return run

    def _refuse_outsiders(self, run: kernel.Algorithm) -> None:
        clauses = run.outsiders()
        if clauses:
            shown = ", ".join(map(_spelled, clauses[:_MOST_SHOWN]))
            more = f" and {len(clauses) - _MOST_SHOWN} more" if clauses[_MOST_SHOWN:] else ""
            error = OutsideClassError(f"{run.message()}: {shown}{more}")
            error.clauses = clauses
            raise error

    def _end_run(self) -> None:
        if self._run is not None:
            self._earlier_runs.update(self._run.statistics())
            self._run = None


def create(setup: Setup) -> StandaloneEngine:
    return StandaloneEngine(setup)
