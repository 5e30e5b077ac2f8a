"""`Model`: named variables, constraints, and the questions to ask about them."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from typing import IO, Any, TypeAlias

from .._formats import checked_literals
from ..errors import InputTypeError, UsageError
from ..formula import Formula
from ..result import Result, Status
from ..solver import Solver, solve
from .answers import Answer, Best, Conflict, Forced, Solutions
from .arrays import Array, Axis
from .circuit import Circuit
from .encodings import Encoding, check_encoding
from .expressions import BoolLike, Expr, NumberLike, Var, as_expr, as_exprs, as_term, flatten
from .gates import TOP
from .names import Names
from .questions.forced import backbone
from .questions.optimum import Optimum, minimize
from .questions.session import Limits, Session, Stop
from .questions.subset import Deletion

Variables: TypeAlias = "Var | Iterable[Var | Iterable[Var]]"


class Model:
    """A problem in your own terms: make variables, add constraints, then ask.

    Constraints may be added between questions. Every question takes the same four arguments:

    - `assumptions`: expressions that hold for this question only.
    - `time_limit`, `conflict_limit`: seconds and conflicts for the whole question.
    - `stop`: a function, asked from time to time, that returns true to end the work.

    Args:
        seed: For the solver's random choices.
        **options: Those of `Solver`.
    """

    def __init__(self, *, seed: int = 0, **options: Any) -> None:
        Session(Limits(None, None, None), {"seed": seed, **options})  # checks the options now
        self._options = {"seed": seed, **options}
        self._circuit = Circuit()
        self._names = Names(self._circuit.identity)
        self._selectors: dict[str, int] = {}  # for each label, the literal that switches it on
        self._was_solved = False
        self._solver: Solver | None = None
        self._sent = (0, 0, 0)  # how much of the clauses, selectors and variables the solver has

    def var(self, name: str) -> Var:
        """A new variable. Its name must be unique in the model."""
        self._names.check_free(name, is_array=False)
        var = self._new_var(name, ())
        self._names.take(name, is_array=False)
        return var

    def vars(self, *names: str) -> list[Var]:
        """A new variable for each name: `a, b = model.vars("a", "b")`."""
        return [self.var(name) for name in names]

    def array(self, name: str, *axes: Axis) -> Array:
        """New variables, one for each combination of keys. An axis is a length or its keys."""
        self._names.check_free(name, is_array=True)
        array = Array(name, axes, lambda key: self._new_var(name, key))
        self._names.take(name, is_array=True)
        return array

    @property
    def variables(self) -> list[Var]:
        """All named variables, oldest first."""
        return self._names.variables.copy()

    def add(
        self,
        constraint: BoolLike | Iterable[BoolLike],
        *,
        label: str | None = None,
        encoding: Encoding = "auto",
    ) -> None:
        """Require a constraint, or each of several. If this raises, none of them is added.

        Args:
            constraint: An expression, or an iterable of them.
            label: A name for `explain` to blame. Constraints that share it count as one.
            encoding: How to encode the counts and sums in the constraint.
        """
        if isinstance(constraint, Expr):
            constraints = [constraint]
        elif isinstance(constraint, Iterable) and not isinstance(constraint, str):
            constraints = as_exprs(constraint)
        else:
            constraints = [as_expr(constraint)]
        if encoding != "auto":
            check_encoding(encoding)
        if label is None:
            self._circuit.require(constraints, 0, encoding)
            return
        if not isinstance(label, str):
            raise InputTypeError(f"a label must be a string, not {label!r}")
        selector = self._selectors.get(label) or self._circuit.gates.fresh()
        self._circuit.require(constraints, selector, encoding)
        self._selectors[label] = selector

    def solve(
        self,
        assumptions: Iterable[BoolLike] = (),
        *,
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        stop: Stop | None = None,
        proof: str | os.PathLike[str] | None = None,
    ) -> Answer:
        """Look for a solution.

        With `proof`, write a DRAT file that `check_proof` can hold against `to_formula()`.
        """
        limits = Limits(time_limit, conflict_limit, stop)
        exprs = as_exprs(assumptions)
        if exprs and proof is not None:
            raise UsageError("a proof cannot rest on assumptions; add them as constraints")
        assumed = self._assume(exprs)
        if limits.poll():
            return Answer(Status.UNKNOWN, self._names, reason=limits.reason)
        result = self._call_solver([lit for lit in assumed if lit], limits, proof)
        core = set(result.core or ())
        failed = [expr for expr, lit in zip(exprs, assumed, strict=True) if lit in core]
        value = result.value if result.status is Status.SAT else None
        reason = result.reason and (limits.reason or result.reason)
        return Answer(result.status, self._names, value, failed, result.stats, reason)

    def solutions(
        self,
        over: Variables | None = None,
        *,
        assumptions: Iterable[BoolLike] = (),
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        stop: Stop | None = None,
    ) -> Solutions:
        """Every solution once, as told apart by the variables and arrays `over` (default: all)."""
        limits = Limits(time_limit, conflict_limit, stop)
        numbers = [var.number for var in self._chosen(over)]
        places = {number: place for place, number in enumerate(numbers)}
        with Solver(self._formula_assuming(assumptions), **self._options) as solver:
            models = solver.models(numbers, **limits.keywords())

        def answers(solutions: Solutions) -> Iterator[Answer]:
            while not limits.poll() and (model := next(models, None)) is not None:
                yield Answer(Status.SAT, self._names, _Projected(places, model).value)
            solutions.complete = models.complete
            solutions.reason = None if models.complete else limits.reason or models.reason

        return Solutions(answers)

    def explain(
        self,
        assumptions: Iterable[BoolLike] = (),
        *,
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        stop: Stop | None = None,
    ) -> Conflict:
        """Find labels whose constraints conflict, and would not without any one of them."""
        limits = Limits(time_limit, conflict_limit, stop)
        formula = self._formula_assuming(assumptions, with_labels=False)
        deletion = Deletion()
        with Session(limits, self._options) as session:
            session.load(formula)
            deletion.run(session, list(self._selectors.values()))
        blamed = set(deletion.subset())
        labels = tuple(label for label, lit in self._selectors.items() if lit in blamed)
        return Conflict(deletion.status, labels, deletion.complete, session.reason)

    def backbone(
        self,
        over: Variables | None = None,
        *,
        assumptions: Iterable[BoolLike] = (),
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        stop: Stop | None = None,
    ) -> Forced:
        """Find which of the variables and arrays `over` (default: all) never vary."""
        by_number = {var.number: var for var in self._chosen(over)}
        found = backbone(
            self._formula_assuming(assumptions),
            by_number,
            time_limit=time_limit,
            conflict_limit=conflict_limit,
            stop=stop,
            **self._options,
        )
        values = {by_number[abs(lit)]: lit > 0 for lit in found.literals}
        undecided = tuple(by_number[abs(lit)] for lit in found.undecided)
        return Forced(found.status, values, undecided, found.complete, found.reason)

    def minimize(
        self,
        objective: NumberLike,
        *,
        assumptions: Iterable[BoolLike] = (),
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        stop: Stop | None = None,
        progress: Callable[[Best], object] | None = None,
    ) -> Best:
        """Find a solution where the sum is least. `progress` gets each better one on the way."""
        limits = Limits(time_limit, conflict_limit, stop)
        return self._optimize(objective, 1, assumptions, limits, progress)

    def maximize(
        self,
        objective: NumberLike,
        *,
        assumptions: Iterable[BoolLike] = (),
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        stop: Stop | None = None,
        progress: Callable[[Best], object] | None = None,
    ) -> Best:
        """Find a solution where the sum is greatest; otherwise like `minimize`."""
        limits = Limits(time_limit, conflict_limit, stop)
        return self._optimize(objective, -1, assumptions, limits, progress)

    def to_formula(self) -> Formula:
        """The clauses, in which `Var.number` stands for each variable."""
        return self._formula_assuming(())

    def write_dimacs(self, target: str | os.PathLike[str] | IO[Any]) -> None:
        """Write the clauses, with a comment for each name and a projection onto the named."""
        formula, variables = self.to_formula(), self._names.variables
        formula.projection = [var.number for var in variables]
        formula.write(target, comments=[f"var {var.number} {var.name}" for var in variables])

    def decode(self, literals: Iterable[int]) -> Answer:
        """Read by name a model of `to_formula()` that was found elsewhere. It is not checked."""
        true = set(checked_literals(literals, "literals"))
        return Answer(Status.SAT, self._names, true.__contains__)

    def __repr__(self) -> str:
        clauses = self._circuit.clauses.count(0) + len(self._selectors)
        return f"<Model: {len(self._names.variables):,} variables, {clauses:,} clauses>"

    def _new_var(self, stem: str, key: tuple[object, ...]) -> Var:
        var = self._circuit.new_var(stem, key)
        self._names.variables.append(var)
        return var

    def _chosen(self, over: Variables | None) -> list[Var]:
        if over is None:
            return self._names.variables
        groups = over if isinstance(over, Iterable) else [over]
        flat = (
            var for group in groups for var in (group if isinstance(group, Iterable) else [group])
        )
        return list({self._names.number_of(var): var for var in flat}.values())

    def _assume(self, exprs: list[Expr]) -> list[int]:
        """A literal that implies each expression; 0 for one that always holds."""
        circuit = self._circuit
        literals = [circuit.falsehood() if lit == -TOP else lit for lit in circuit.literals(exprs)]
        circuit.define(literals)
        return [0 if lit == TOP else lit for lit in literals]

    def _formula_assuming(
        self, assumptions: Iterable[BoolLike], with_labels: bool = True
    ) -> Formula:
        units = [lit for lit in self._assume(as_exprs(assumptions)) if lit]
        return self._formula(0, [*self._selectors.values(), *units] if with_labels else units)

    def _formula(self, start: int, units: list[int]) -> Formula:
        formula = Formula(self._circuit.clauses[start:], self._circuit.gates.num_vars)
        formula.add_clauses([lit] for lit in units)
        return formula

    def _call_solver(
        self, assumptions: list[int], limits: Limits, proof: str | os.PathLike[str] | None
    ) -> Result:
        """The first question may be the only one, and a single call may use more techniques."""
        is_single = proof is not None or not (self._was_solved or assumptions)
        self._was_solved = True
        if is_single:
            return solve(self.to_formula(), proof=proof, **limits.keywords(), **self._options)
        if self._solver is None:
            self._solver = Solver(**self._options)
        now = len(self._circuit.clauses), len(self._selectors), self._circuit.gates.num_vars
        if self._sent != now:
            selectors = list(self._selectors.values())[self._sent[1] :]
            self._solver.add_clauses(self._formula(self._sent[0], selectors))
            self._sent = now
        return self._solver.solve(assumptions, **limits.keywords())

    def _optimize(
        self,
        objective: NumberLike,
        sign: int,
        assumptions: Iterable[BoolLike],
        limits: Limits,
        progress: Callable[[Best], object] | None,
    ) -> Best:
        goal = as_term(objective) * 1
        operands, weights, constant = flatten(sign * goal)
        costs, offset = self._circuit.weigh(operands, weights)

        def translate(found: Optimum) -> Best:
            true = None if found.model is None else set(found.model).__contains__
            answer = Answer(found.status, self._names, true, reason=found.reason)
            # The clauses may charge for an expression that is false, so the sum is read afresh.
            value = None if found.model is None else answer[goal]
            bound = sign * (found.lower_bound + offset + constant)
            return Best(answer, value, bound, found.complete or value == bound)

        found = minimize(
            self._formula_assuming(assumptions),
            costs,
            time_limit=limits.seconds,
            conflict_limit=limits.conflicts,
            stop=limits.stop,
            progress=None if progress is None else lambda better: progress(translate(better)),
            **self._options,
        )
        return translate(found)


class _Projected:
    """One enumerated model, whose literals follow the order of `places`."""

    __slots__ = ("_literals", "_places")

    def __init__(self, places: dict[int, int], literals: list[int]) -> None:
        self._places, self._literals = places, literals

    def value(self, number: int) -> bool | None:
        return self._literals[self._places[number]] > 0 if number in self._places else None
