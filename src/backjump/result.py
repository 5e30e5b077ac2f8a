"""The answer to one call."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum

from ._formats import Assignment, checked_literals, model_list
from .engines.interface import MAX_VARIABLE, pack, unpack
from .errors import InputError, UsageError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any, SupportsIndex

    from .engines.interface import Snapshot

_PER_CALL = ("conflicts", "decisions", "propagations", "restarts", "ticks", "flips")
_VARIABLES_PER_PIECE = 1 << 16
_LONGEST_SPARSE_LIST = 1 << 20


class Status(Enum):
    """The values are the exit codes of the SAT Competition."""

    UNKNOWN = 0
    SAT = 10
    UNSAT = 20


_UNKNOWN, _SAT, _UNSAT = Status  # reading a member from the class is slow before Python 3.12


class Result:
    """A value: later calls don't change it, and it pickles.

    It is true for SAT and false for UNSAT. For UNKNOWN, asking raises `UsageError`, so that a
    time-out is never read as UNSAT.
    """

    error: BaseException | None = None
    """In `solve_many`, what kept this formula from being solved."""

    # Defaults, so that a short call sets only what it needs. The rest is made on first use.
    _true = b""  # the true variables, packed
    _num_vars = 0
    _size = 0  # of the input, in literals
    _core: Sequence[int] = ()
    _reason = ""
    _effort: tuple[Snapshot, Snapshot, float] = (dict, dict, 0.0)
    _bits: Assignment | None = None
    _model: Sequence[int] | None = None

    def __init__(self, status: Status) -> None:
        self._status = status

    @classmethod
    def from_model(cls, literals: Iterable[SupportsIndex], num_vars: int = 0) -> Result:
        """A SAT result in which the positive `literals` are true and other variables false."""
        checked = checked_literals(literals, "the model")
        result = cls(Status.SAT)
        result._true = pack(literal for literal in checked if literal > 0)
        result._num_vars = max(num_vars, max(map(abs, checked), default=0))
        result._size = len(checked)
        return result

    @property
    def status(self) -> Status:
        """`Status.SAT`, `Status.UNSAT` or `Status.UNKNOWN`."""
        return self._status

    @property
    def model(self) -> Sequence[int] | None:
        """The true literal of each variable from 1 up; `None` unless SAT.

        It is a list, except where over a million variables are mostly unused: then it is a
        read-only sequence that takes no memory for them.
        """
        if self._model is None and self._status is _SAT:
            if self._num_vars > _LONGEST_SPARSE_LIST + 4 * self._size:
                self._model = _SparseModel(self._assignment(), self._num_vars)
            else:
                self._model = model_list(self._true, self._num_vars)
        return self._model

    @property
    def core(self) -> list[int] | None:
        """Assumptions that the clauses refute; empty if they need none. `None` unless UNSAT."""
        return list(self._core) if self._status is _UNSAT else None

    @property
    def reason(self) -> str | None:
        """Why there is no answer, such as "time limit"; `None` unless UNKNOWN."""
        return self._reason if self._status is Status.UNKNOWN else None

    @property
    def stats(self) -> dict[str, Any]:
        """`conflicts`, `decisions`, `propagations`, `restarts` and `seconds` of this call.

        `ticks` and `flips` are of this call too. The engine's other figures are its totals.
        """
        return call_statistics(*self._effort)

    def value(self, literal: SupportsIndex) -> bool:
        """Whether `literal` is true in the model."""
        if type(literal) is not int or not 0 < abs(literal) <= MAX_VARIABLE:
            (literal,) = checked_literals([literal], "value")
        if self._status is not _SAT:
            raise UsageError(f"an {self._status.name} result has no model; test its status first")
        if abs(literal) > self._num_vars:
            raise InputError(f"variable {abs(literal)} is not among the model's {self._num_vars}")
        return bool(self._assignment().holds(literal))

    def __bool__(self) -> bool:
        if self._status is _UNKNOWN:
            raise UsageError(
                f"the result is UNKNOWN ({self._reason}), which is neither true nor false; "
                "compare result.status with Status.SAT and Status.UNSAT"
            )
        return self._status is _SAT

    def __eq__(self, other: object) -> bool:
        """Equal results give the same answer, whatever it cost."""
        return self._answer() == other._answer() if isinstance(other, Result) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._answer())

    def __repr__(self) -> str:
        if self._status is Status.SAT:
            start = ", ".join(map(str, unpack(self._assignment().span(1, 11))[: self._num_vars]))
            return f"<Result SAT, model [{start}{', ...' if self._num_vars > 10 else ''}]>"
        if self._status is Status.UNSAT:
            return f"<Result UNSAT, core {self.core}>"
        return f"<Result UNKNOWN, {self._reason}>"

    def __getstate__(self) -> bytes:
        from .sealing import seal

        status, num_vars, true, core = self._answer()
        fields = {"status": status.name, "num_vars": num_vars, "size": self._size}
        return seal(
            "result", {**fields, "reason": self._reason, "stats": self.stats}, true, pack(core)
        )

    def __setstate__(self, state: bytes) -> None:
        from .sealing import unseal

        fields, (self._true, core) = unseal("result", state)
        self._status, self._core = Status[fields["status"]], unpack(core)
        self._num_vars, self._size = fields["num_vars"], fields["size"]
        self._reason = fields["reason"]
        self._effort = dict, fields["stats"].copy, fields["stats"]["seconds"]

    def _answer(self) -> tuple[Status, int, bytes, tuple[int, ...]]:
        true = sorted(variable for variable in unpack(self._true) if variable <= self._num_vars)
        return self._status, self._num_vars, pack(true), tuple(self._core)

    def _assignment(self) -> Assignment:
        if self._bits is None:
            self._bits = Assignment(self._true)
        return self._bits

    def _model_pieces(self) -> Iterator[bytes]:
        return _spans(self._assignment(), self._num_vars)


def call_statistics(start: Snapshot, end: Snapshot, seconds: float) -> dict[str, Any]:
    """The statistics of a call, from the engine's totals at its start and now."""
    before, after = start(), end()
    stats = {**dict.fromkeys(_PER_CALL[:4], 0), **after, "seconds": seconds}
    for name in _PER_CALL:
        if name in after:
            stats[name] -= before.get(name, 0)
    return stats


def _spans(assignment: Assignment, num_vars: int) -> Iterator[bytes]:
    for first in range(1, num_vars + 1, _VARIABLES_PER_PIECE):
        yield assignment.span(first, min(first + _VARIABLES_PER_PIECE, num_vars + 1))


class _SparseModel(Sequence[int]):
    def __init__(self, assignment: Assignment, num_vars: int) -> None:
        self._assignment = assignment
        self._variables = range(1, num_vars + 1)

    def __len__(self) -> int:
        return len(self._variables)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return self._assignment.choose(pack(self._variables[index]))
        return self._assignment.choose(pack([self._variables[index]]))[0]

    def __iter__(self) -> Iterator[int]:
        for piece in _spans(self._assignment, len(self)):
            yield from unpack(piece)

    def __contains__(self, literal: Any) -> bool:
        known = hasattr(literal, "__index__") and abs(int(literal)) in self._variables
        return known and bool(self._assignment.holds(int(literal)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (list, _SparseModel)):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __repr__(self) -> str:
        return f"<model of {len(self)} variables>"
