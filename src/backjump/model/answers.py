"""What a `Model` answers, in the user's terms."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, overload

from ..errors import InputError, InputTypeError, UsageError
from ..result import Status
from .arrays import Array
from .expressions import AND, CONSTANT, IF, NOT, OR, XOR, Bound, Expr, Sum, Var, as_exprs, flatten
from .names import Names
from .questions.session import known


class Answer:
    """The outcome of `Model.solve`. It is true if there is a solution, and raises if unknown.

    Index it with a variable, a name or any expression for a `bool`, with a sum for an `int`, with
    an array for a `dict` from its keys, and with a list, such as a slice of an array, for a list.
    Later changes to the model leave it as it is.

    Attributes:
        status: SAT, UNSAT, or UNKNOWN if a limit stopped the search.
        failed: After UNSAT, the assumptions that played a part; not always as few as possible.
        stats: The solver's counts for this call; empty unless it came from `Model.solve`.
        reason: Why the work stopped, such as "time limit"; None if it did not.
    """

    __iter__ = None  # indexing takes no positions

    def __init__(
        self,
        status: Status,
        names: Names,
        value: Callable[[int], int | None] | None = None,
        failed: Sequence[Expr] = (),
        stats: Mapping[str, Any] | None = None,
        reason: str | None = None,
    ) -> None:
        self.reason: str | None = reason
        self.status: Status = status
        self.failed: tuple[Expr, ...] = tuple(failed)
        self.stats: Mapping[str, Any] = stats or {}
        self._names = names
        self._num_variables = len(names.variables)
        self._value = value

    def __bool__(self) -> bool:
        return known(self.status, self.reason) is Status.SAT

    @overload
    def __getitem__(self, key: Expr | str) -> bool: ...
    @overload
    def __getitem__(self, key: Sum | int) -> int: ...
    @overload
    def __getitem__(self, key: Array) -> dict[Any, bool]: ...
    @overload
    def __getitem__(self, key: Sequence[Expr]) -> list[bool]: ...
    def __getitem__(self, key: object) -> object:
        if isinstance(key, str):
            key = self._names.find(key)
        if isinstance(key, Var):
            return self._read(key)
        if isinstance(key, Expr):
            return self._evaluate([key])[0]
        if isinstance(key, Sum):
            operands, weights, constant = flatten(key)
            return constant + _weigh(self._evaluate(operands), weights)
        if isinstance(key, Array):
            return {index: self._read(var) for index, var in key.items()}
        if isinstance(key, list | tuple):
            return self._evaluate(as_exprs(key))
        if isinstance(key, int):  # what sum() makes of no items
            return key
        raise InputTypeError(
            f"an answer is indexed by an expression, a name or an array, not {type(key).__name__}"
        )

    def chosen(self, array: Array) -> list[Any]:
        """The keys of the array's true variables, in the array's order."""
        if not isinstance(array, Array):
            raise InputTypeError("chosen takes a whole array; for a list, write answer[items]")
        return [key for key, var in array.items() if self._read(var)]

    def as_dict(self) -> dict[str, bool]:
        """The value of every variable that the answer covers, by name."""
        solution = self._solution()
        values = ((var, solution(var.number)) for var in self._variables())
        return {var.name: bool(value) for var, value in values if value is not None}

    def _variables(self) -> list[Var]:
        return self._names.variables[: self._num_variables]

    def _solution(self) -> Callable[[int], int | None]:
        if self._value is None:
            raise UsageError(f"there are no values to read: the status is {self.status.name}")
        return self._value

    def _read(self, var: Var) -> bool:
        solution, number = self._solution(), self._names.number_of(var)
        last = self._names.variables[self._num_variables - 1].number if self._num_variables else 0
        if number > last:
            raise InputError(f"the variable {var.name} was made after this answer")
        value = solution(number)
        if value is None:
            raise InputError(f"the variable {var.name} is not among those that were enumerated")
        return bool(value)

    def _evaluate(self, roots: Sequence[Expr]) -> list[bool]:
        """From the variables alone, so that it holds for expressions never added too."""
        values: dict[int, bool] = {}
        todo = list(roots)
        while todo:
            expr = todo[-1]
            if id(expr) not in values:
                missing = [operand for operand in expr._operands if id(operand) not in values]
                if missing:
                    todo += missing
                    continue
                inputs = [values[id(operand)] for operand in expr._operands]
                values[id(expr)] = self._read(expr) if isinstance(expr, Var) else _of(expr, inputs)
            todo.pop()
        return [values[id(root)] for root in roots]

    def __repr__(self) -> str:
        if self._value is None:
            return f"<{type(self).__name__} {self.status.name}>"
        true = [var for var in self._variables() if self._value(var.number)]
        shown = ", ".join([var.name for var in true[:10]] + ["..."] * (len(true) > 10))
        return f"<{type(self).__name__} SAT, true: {shown or 'none'}>"


_MEANINGS: dict[int, Callable[[list[bool]], bool]] = {
    CONSTANT: lambda _: True,
    NOT: lambda inputs: not inputs[0],
    AND: all,
    OR: any,
    XOR: lambda inputs: sum(inputs) % 2 == 1,
    IF: lambda inputs: inputs[1] if inputs[0] else inputs[2],
}


def _of(expr: Expr, inputs: list[bool]) -> bool:
    if isinstance(expr, Bound):
        return _weigh(inputs, expr._weights or [1] * len(inputs)) <= expr._limit
    return _MEANINGS[expr._kind](inputs)


def _weigh(values: list[bool], weights: Sequence[int]) -> int:
    return sum(weight for value, weight in zip(values, weights, strict=True) if value)


class Best(Answer):
    """The outcome of `Model.minimize` or `Model.maximize`: the best solution that was found.

    Attributes:
        bound: No solution is better than this.
        complete: True if the solution is proved optimal, or there is none. False if a limit stopped
            the work.
    """

    def __init__(self, answer: Answer, objective: int | None, bound: int, complete: bool) -> None:
        super().__init__(answer.status, answer._names, answer._value, reason=answer.reason)
        self._objective = objective
        self.bound: int = bound
        self.complete: bool = complete

    @property
    def objective(self) -> int:
        """The objective's value in this solution. Raises if there is none."""
        if self._objective is None:
            raise UsageError(f"the objective has no value: the status is {self.status.name}")
        return self._objective


class Solutions(Iterator[Answer]):
    """The iterator of `Model.solutions`.

    Attributes:
        complete: True once every solution has been given. It stays false if a limit ends the
            iteration.
        reason: Why the work stopped, such as "time limit"; None if it did not.
    """

    def __init__(self, answers: Callable[[Solutions], Iterator[Answer]]) -> None:
        self.complete: bool = False
        self.reason: str | None = None
        self._answers = answers(self)

    def __next__(self) -> Answer:
        return next(self._answers)


@dataclass(frozen=True)
class Conflict:
    """The outcome of `Model.explain`. It is true if there is a conflict, and raises if unknown.

    Attributes:
        status: UNSAT if there is a conflict, SAT if there is a solution, otherwise UNKNOWN.
        labels: Labels whose constraints cannot all hold, in the order of their first use. None are
            listed if the unlabelled constraints and the assumptions conflict by themselves.
        complete: False if a limit stopped the work. The labels then conflict, but some may be
            needless.
        reason: Why the work stopped, such as "time limit"; None if it did not.
    """

    status: Status
    labels: tuple[str, ...]
    complete: bool
    reason: str | None

    def __bool__(self) -> bool:
        return known(self.status, self.reason) is Status.UNSAT


@dataclass(frozen=True)
class Forced:
    """The outcome of `Model.backbone`. It is true if there is a solution, and raises if unknown.

    Attributes:
        status: Whether there is a solution.
        values: The variables proved to have one value in all solutions, with that value.
        undecided: The variables still in doubt when a limit stopped the work.
        complete: False if a limit stopped the work.
        reason: Why the work stopped, such as "time limit"; None if it did not.
    """

    status: Status
    values: Mapping[Var, bool]
    undecided: tuple[Var, ...]
    complete: bool
    reason: str | None

    def __bool__(self) -> bool:
        return known(self.status, self.reason) is Status.SAT
