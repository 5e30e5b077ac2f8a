"""The backbone: the literals that hold in every model.

The first model gives the candidates. Each later call asks for a model that falsifies one of a chunk
of them. UNSAT proves the whole chunk, and the next chunk is larger; a model removes every candidate
that it falsifies.

Follows Janota, Lynce and Marques-Silva, "Algorithms for Computing Backbones of Propositional
Formulae", AI Communications 2015.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..._formats import checked_literals
from ...errors import UsageError
from ...result import Status
from .session import Limits, Session, Stop, known
from .variables import checked_variables, used_variables

if TYPE_CHECKING:
    from ...formula import FormulaSource


@dataclass(frozen=True)
class Backbone:
    """What `backbone` found. It is true if the formula has a model, and raises if that is unknown.

    Attributes:
        status: Whether the formula has a model. The lists are empty unless it has.
        literals: Literals proved to hold in every model, ordered by variable.
        undecided: Literals that held in every model seen before a limit stopped the work.
        complete: False if a limit stopped the work.
        reason: Why the work stopped, such as "time limit"; None if it did not.
    """

    status: Status
    literals: tuple[int, ...]
    undecided: tuple[int, ...]
    complete: bool
    reason: str | None

    def __bool__(self) -> bool:
        return known(self.status, self.reason) is Status.SAT


def backbone(
    formula: FormulaSource,
    variables: Iterable[int] | None = None,
    *,
    assumptions: Iterable[int] = (),
    time_limit: float | None = None,
    conflict_limit: int | None = None,
    stop: Stop | None = None,
    **options: Any,
) -> Backbone:
    """Find the literals that hold in every model.

    Args:
        formula: Clauses, a path, a `Formula` or an integer array.
        variables: The variables to ask about. By default, all.
        assumptions: Literals that hold for this question.
        time_limit: Seconds for the whole question.
        conflict_limit: Conflicts for the whole question.
        stop: Asked from time to time; the work stops once it returns true.
        **options: Those of `Solver`.
    """
    limits = Limits(time_limit, conflict_limit, stop)
    assumed = checked_literals(assumptions, "assumptions")
    asked = None if variables is None else set(checked_variables(variables, "variables"))
    search = _Search()
    with Session(limits, options) as session:
        used = used_variables(session.load(formula), limits) | set(map(abs, assumed))
        session.fix(assumed)
        search.run(session, used if asked is None else used & asked)
    proved, undecided = (tuple(sorted(lits, key=abs)) for lits in (search.proved, search.open))
    return Backbone(search.status, proved, undecided, search.complete, session.reason)


class _Search:
    def __init__(self) -> None:
        self.status = Status.UNKNOWN
        self.complete = False
        self.proved: list[int] = []
        self.open: list[int] = []

    def run(self, session: Session, variables: set[int]) -> None:
        result = session.solve()
        self.status = result.status
        if result:
            self.open = [var if result.value(var) else -var for var in sorted(variables)]
            self._take_units(session)
            session.prefer([-lit for lit in self.open])
        size = 1
        while self.open:
            size = size * 8 if self._settle(session, self.open[-size:]) else 1
        self.complete = True

    def _take_units(self, session: Session) -> None:
        with suppress(UsageError):  # not every algorithm can propagate on request
            units = set(session.solver.propagate([]) or ())
            self.proved = [lit for lit in self.open if lit in units]
            self.open = [lit for lit in self.open if lit not in units]

    def _settle(self, session: Session, chunk: list[int]) -> bool:
        """Prove the chunk, which ends the open literals, or else refute some of it."""
        if len(chunk) == 1:
            result = session.solve([-chunk[0]])
        else:
            switch = session.solver.new_var()
            session.solver.add_clause([-switch, *(-lit for lit in chunk)])
            result = session.solve([switch])
            session.fix([-switch])
        if result:
            self.open = list(filter(result._assignment().holds, self.open))
            return False
        self.proved += chunk
        del self.open[-len(chunk) :]
        session.fix(chunk)
        return True
