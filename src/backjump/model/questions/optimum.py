"""A model of least cost: weighted literals and weighted soft clauses."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from ..._formats import checked_literals
from ...arguments import checked_count, checked_integer
from ...engines.interface import unpack
from ...errors import InputTypeError
from ...formula import Formula, as_formula, is_file
from ...result import Result, Status
from ..encodings.inequality import merge_terms
from ..wcnf import Soft, read_weighted
from .oll import CoreGuided
from .session import Limits, Session, Stop, known
from .variables import used_variables

if TYPE_CHECKING:
    from ...formula import FormulaSource


@dataclass(frozen=True)
class Optimum:
    """What `minimize` found. It is true if there is a model, and raises if that is unknown.

    Attributes:
        status: SAT once there is a model, UNSAT if there is none, otherwise UNKNOWN.
        model: The best model found, as literals for variables 1..n; None unless SAT.
        cost: Its cost; None unless SAT.
        lower_bound: No model costs less.
        complete: True if the model is proved optimal, or the formula UNSAT. False if a limit
            stopped the work.
        reason: Why the work stopped, such as "time limit"; None if it did not.
    """

    status: Status
    model: Sequence[int] | None = field(repr=False)
    cost: int | None
    lower_bound: int
    complete: bool
    reason: str | None

    def __bool__(self) -> bool:
        return known(self.status, self.reason) is Status.SAT


def minimize(
    formula: FormulaSource,
    weights: Mapping[int, int] | Iterable[int] | None = None,
    *,
    soft: Iterable[tuple[Iterable[int], int]] | None = None,
    assumptions: Iterable[int] = (),
    time_limit: float | None = None,
    conflict_limit: int | None = None,
    stop: Stop | None = None,
    progress: Callable[[Optimum], object] | None = None,
    **options: Any,
) -> Optimum:
    """Find a model of least cost. When stopped, give the best so far.

    With neither `weights` nor soft clauses, the cost is the number of true variables.

    Args:
        formula: Clauses, a path, a `Formula` or an integer array. A WCNF file, or a `WCNF` of
            PySAT, brings its soft clauses along.
        weights: What each literal costs when it is true, as any integer; or literals that cost 1.
        soft: Pairs of a clause and the cost, 0 or more, of falsifying it.
        assumptions: Literals that hold for this question.
        time_limit: Seconds for the whole question.
        conflict_limit: Conflicts for the whole question.
        stop: Asked from time to time; the work stops once it returns true.
        progress: Called with each better model.
        **options: Those of `Solver`.
    """
    limits = Limits(time_limit, conflict_limit, stop)
    assumed = checked_literals(assumptions, "assumptions")
    objective = _Objective(() if weights is None else weights, () if soft is None else soft)
    search, num_vars = CoreGuided(objective.cost_of), 0

    def outcome() -> Optimum:
        lower, model, cost = objective.offset + search.lower, None, None
        if search.best is not None:
            true = [var for var in unpack(search.best._true) if var <= num_vars]
            model, cost = Result.from_model(true, num_vars).model, objective.offset + search.upper
        return Optimum(search.status, model, cost, lower, search.complete, session.reason)

    with Session(limits, {**options, "check": True}) as session:
        hard, own_soft = _hard_and_soft(formula, limits)
        clauses = session.load(hard)
        if own_soft is not None:
            objective.add_soft(own_soft)
        elif weights is None and soft is None:
            objective.weights = dict.fromkeys(sorted(used_variables(clauses, limits)), 1)
        num_vars = max(clauses.num_vars, objective.num_vars, *map(abs, assumed))
        costs, relaxed = objective.relax(num_vars)
        session.solver.add_clauses(relaxed)
        session.fix(assumed)
        search.run(session, costs, lambda: progress is not None and progress(outcome()))
    return outcome()


def _hard_and_soft(source: Any, limits: Limits) -> tuple[FormulaSource, Soft | None]:
    if is_file(source):
        return read_weighted(source, limits.raise_if_stopped)
    if not hasattr(source, "wght"):
        return source, None
    hard = SimpleNamespace(nv=source.nv, clauses=source.hard, atmosts=getattr(source, "atms", ()))
    return as_formula(hard), list(zip(source.soft, source.wght, strict=True))


class _Objective:
    """cost = offset + the positive weights of true literals and of falsified clauses."""

    def __init__(
        self, weights: Mapping[int, int] | Iterable[int], soft: Iterable[tuple[Iterable[int], int]]
    ) -> None:
        literals = checked_literals(weights, "weights")
        factors = [1] * len(literals)
        if isinstance(weights, Mapping):
            factors = [checked_integer(weight, "a weight") for weight in weights.values()]
        self.num_vars = max(map(abs, literals), default=0)
        self.weights, self.offset = merge_terms(literals, factors)
        self.clauses: Soft = []
        self.add_soft(soft)

    def add_soft(self, soft: Iterable[tuple[Iterable[int], int]]) -> None:
        literals, factors = list(self.weights), list(self.weights.values())
        for number, pair in enumerate(soft):
            clause, weight = _checked_soft(pair, f"soft[{number}]")
            self.num_vars = max([self.num_vars, *map(abs, clause)])
            if len(clause) == 1:
                literals.append(-clause[0])
                factors.append(weight)
            else:
                self.clauses.append((clause, weight))
        self.weights, constant = merge_terms(literals, factors)
        self.offset += constant

    def relax(self, num_vars: int) -> tuple[dict[int, int], Formula]:
        """Costs on literals alone: a soft clause gains a new variable that pays for it."""
        costs, relaxed = dict(self.weights), []
        for var, (clause, weight) in enumerate(self.clauses, num_vars + 1):
            if weight:
                costs[var] = weight
                relaxed.append([*clause, var])
        return costs, Formula(relaxed, num_vars + len(self.clauses))

    def cost_of(self, result: Result) -> int:
        value = result._assignment().holds
        return sum(weight for lit, weight in self.weights.items() if value(lit)) + sum(
            weight for clause, weight in self.clauses if not any(map(value, clause))
        )


def _checked_soft(pair: Any, name: str) -> tuple[list[int], int]:
    try:
        clause, weight = pair
    except (TypeError, ValueError):
        raise InputTypeError(f"{name} must be a clause and a weight, not {pair!r}") from None
    return checked_literals(clause, name), checked_count(weight, f"the weight of {name}")
