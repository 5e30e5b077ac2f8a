"""Gives an engine's answer only after the checker has accepted its model or its proof.

A refutation is checked backward, with the core's literals as unit clauses. That reads the whole
proof, so it is done only while the proof at least doubles from one check to the next. After that
a forward checker takes over and follows the proof from call to call. Either way, the work of all
calls together is linear in the number of steps.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator
from contextlib import closing, suppress
from tempfile import SpooledTemporaryFile, gettempdir
from threading import Lock
from typing import TYPE_CHECKING

from .._check import DratChecker, ModelChecker, Rejection
from ..errors import InternalError, UsageError
from .interface import SAT, UNKNOWN, UNSAT, Budget, Engine, Setup, as_units, pack, unpack

if TYPE_CHECKING:
    from .interface import ProofSink

_BYTES_IN_MEMORY = 1 << 24
_BACKWARD_PIECE = 1 << 18
_FORWARD_PIECE = 1 << 11  # small, since each lemma in it is checked before the next poll
_WORTH_GOING_BACKWARD = 1 << 16

Work = Generator[None, None, None]  # pauses often, and may be abandoned at any pause


def create(setup: Setup, make_inner: Callable[[Setup], Engine]) -> Engine:
    return CertifiedEngine(setup, make_inner)


class _ProofSpool:
    """Keeps a copy of the proof: in memory, or once it is large, in a file that has no name."""

    def __init__(self, sink: ProofSink | None) -> None:
        self.binary = sink is None or sink.binary
        self.size = 0
        self.has_gap = False
        self._sink = sink
        self._file = SpooledTemporaryFile(_BYTES_IN_MEMORY)  # noqa: SIM115
        self._lock = Lock()

    def write(self, steps: bytes) -> None:
        with self._lock:
            if self._sink is not None:
                self._sink.write(steps)
            try:
                self._file.seek(self.size)
                self._file.write(steps)
                self._file.flush()
            except OSError as error:
                self.has_gap = True
                cause = f"cannot keep the proof for its check: {error.strerror}"
                raise OSError(error.errno, cause, gettempdir()) from None
            self.size += len(steps)

    def read(self, start: int, end: int) -> bytes:
        with self._lock:
            self._file.seek(start)
            return self._file.read(end - start)

    def close(self) -> None:
        with suppress(OSError):  # what could not be written is no longer needed
            self._file.close()

    __del__ = close


class _Follower:
    """A forward checker, and what it has yet to read: packed clauses, and ends of the proof."""

    def __init__(self, setup: Setup, proof: _ProofSpool) -> None:
        self.backlog: deque[bytes | int] = deque(setup.read_clauses())
        self._checker = DratChecker(proof.binary, forward=True)
        self._proof = proof
        self._position = 0

    def check(self, core: list[int]) -> Work:
        self.backlog.append(self._proof.size)
        while self.backlog:
            task = self.backlog[0]
            if isinstance(task, bytes):
                self._checker.add_clauses(task)
                self.backlog.popleft()
            elif self._position < task:
                end = min(task, self._position + _FORWARD_PIECE)
                self._checker.feed(self._proof.read(self._position, end))
                self._position = end
            else:
                self.backlog.popleft()
            yield
        if not self._checker.implies(pack(-literal for literal in core)):
            raise Rejection(0, "the proof does not refute the core")


class CertifiedEngine(Engine):
    """It takes no lemmas and leaves enumeration to clauses, since the proof must justify all."""

    def __init__(self, setup: Setup, make_inner: Callable[[Setup], Engine]) -> None:
        self._setup = setup
        self._proof = _ProofSpool(setup.proof)
        self._inner = make_inner(
            Setup(setup.options, setup.seed, self._proof, setup.final_variables, setup.read_clauses)
        )
        self._follower: _Follower | None = None
        self._checked_backward = 0  # the size of the proof at that time
        self._refuted = False
        self._model = b""
        self._core: list[int] = []
        self._certified = 0

    def add(self, clauses: bytes) -> None:
        self._inner.add(clauses)
        if self._follower is not None:
            self._follower.backlog.append(clauses)

    def solve(self, assumptions: bytes, budget: Budget) -> int:
        if self._proof.has_gap:
            raise UsageError("an earlier error cost this solver its proof; go on in solver.copy()")
        answer = self._inner.solve(assumptions, budget)
        self.message = self._inner.message
        if answer == UNKNOWN:
            return UNKNOWN
        work = self._check_model(assumptions) if answer == SAT else self._check_core(assumptions)
        try:
            with closing(work):
                if any(budget.expired() for _ in work):
                    self.message = "stopped while it checked the answer"
                    return UNKNOWN
        except BaseException as error:
            self._follower = None  # it may have stopped within a step
            if isinstance(error, Rejection):
                raise InternalError(_accusation(answer, *error.args)) from None
            raise
        self._certified += 1
        return answer

    def _check_model(self, assumptions: bytes) -> Work:
        self._model = self._inner.model()
        checker = ModelChecker(self._model, total=True)
        for clauses in self._setup.read_clauses():
            checker.check_clauses(clauses)
            yield
        checker.check_clauses(as_units(assumptions))

    def _check_core(self, assumptions: bytes) -> Work:
        self._core = self._inner.core()
        if not set(self._core) <= set(unpack(assumptions)):
            raise Rejection(0, "the core holds a literal that was not assumed")
        if self._refuted:
            return
        grown = self._proof.size > 2 * self._checked_backward + _WORTH_GOING_BACKWARD
        if self._follower is None and (grown or not self._core):
            yield from self._check_backward()
        else:
            self._follower = self._follower or _Follower(self._setup, self._proof)
            yield from self._follower.check(self._core)
        self._refuted = not self._core

    def _check_backward(self) -> Work:
        checker = DratChecker(self._proof.binary)
        for clauses in self._setup.read_clauses():
            checker.add_clauses(clauses)
            yield
        checker.add_clauses(as_units(pack(self._core)))
        for start in range(0, self._proof.size, _BACKWARD_PIECE):
            checker.feed(self._proof.read(start, min(self._proof.size, start + _BACKWARD_PIECE)))
            yield
        checker.feed(b"a\0" if self._proof.binary else b"0\n")
        checker.end_proof()
        while checker.check_some() < 1:
            yield
        self._checked_backward = self._proof.size

    def model(self) -> bytes:
        return self._model

    def core(self) -> list[int]:
        return list(self._core)

    def statistics(self) -> dict[str, int | float | str]:
        return {**self._inner.statistics(), "certified_answers": self._certified}

    def set_phases(self, literals: bytes) -> None:
        self._inner.set_phases(literals)

    def propagate(self, literals: bytes) -> list[int] | None:
        return self._inner.propagate(literals)

    def note_xor(self, literals: bytes) -> None:
        self._inner.note_xor(literals)

    def note_at_most(self, literals: bytes, bound: int) -> None:
        self._inner.note_at_most(literals, bound)

    def lemmas(self) -> bytes:
        return self._inner.lemmas()

    def close(self) -> None:
        with closing(self._proof):
            self._inner.close()


def _accusation(answer: int, step: int, reason: str) -> str:
    claim = "UNSAT" if answer == UNSAT else "SAT"
    place = f"at step {step} of the proof, " if step else ""
    return f"the answer {claim} failed its check: {place}{reason}. Please report this fault"
