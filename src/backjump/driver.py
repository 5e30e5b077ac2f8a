"""Runs an engine on a problem: makes it when needed, feeds it, and turns its answers to results.

The engine is expendable. The problem holds all that the user said, so after an error that may
have torn its state the engine is dropped, and the next call makes a new one.
"""

from __future__ import annotations

from time import monotonic

from .engines.interface import SAT, UNKNOWN, UNSAT, Setup, pack
from .engines.select import create_engine
from .errors import UsageError
from .formula import PIECE_SIZE, pieces
from .limits import Interrupts, Watch
from .result import Result, Status, call_statistics

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Mapping
    from typing import Any, TypeVar

    from ._formats import ClauseStore
    from .engines.interface import Engine, Snapshot
    from .problem import Problem
    from .proof import ProofFile

    T = TypeVar("T")

_STATUSES = {status.value: status for status in Status}
_TEARING_ERRORS = (MemoryError, KeyboardInterrupt)


class _Feed:
    """How much of a store the engine has. Kept apart, so that the engine holds no driver."""

    def __init__(self, store: ClauseStore) -> None:
        self.store = store
        self.offset = 0
        self.constraints = 0

    def read_clauses(self) -> Iterator[bytes]:
        return pieces(self.store, 0, self.offset)


class Driver:
    def __init__(
        self, problem: Problem, options: Mapping[str, Any], seed: int, check: bool
    ) -> None:
        self.problem, self.options, self.seed, self.check = problem, options, seed, check
        self.proof: ProofFile | None = None
        self.final = False  # one call without assumptions is all that will come
        self.inherited_lemmas = b""
        self.totals: Snapshot = dict
        self.seconds = 0.0
        self._engine: Engine | None = None
        self._feed = _Feed(problem.store)

    def engine(self) -> Engine:
        if self.proof is not None and self.proof.damaged:
            raise UsageError(
                "this solver's proof is incomplete after an earlier error; "
                "make a new solver, or go on without a proof in solver.copy()"
            )
        if self._engine is None:
            self._feed, self.totals = _Feed(self.problem.store), dict
            final = self.problem.largest_variable() if self.final else None
            setup = Setup(self.options, self.seed, self.proof, final, self._feed.read_clauses)
            engine = create_engine(setup)
            if self.problem.phases:
                engine.set_phases(pack(self.problem.phases.values()))
            self._engine = engine
        return self._engine

    def solve(self, assumptions: bytes, watch: Watch) -> Result:
        try:
            if self.proof is None:
                watch.holds_from_first_poll = True
            else:
                watch.hold_ctrl_c()
            return self._solve(assumptions, watch)
        except BaseException as error:
            held = watch.holds_ctrl_c and not watch.saw_ctrl_c
            if isinstance(error, MemoryError if held else _TEARING_ERRORS):
                self.drop_engine()
            elif self._engine is not None:
                self.totals = self._engine.snapshot()
            raise
        finally:
            watch.statistics, watch.holds_from_first_poll = None, False
            if watch.holds_ctrl_c:
                watch.release_ctrl_c()

    def _solve(self, assumptions: bytes, watch: Watch) -> Result:
        engine, before, store = self.engine(), self.totals, self.problem.store
        if watch.progress is not None:
            watch.statistics = lambda: call_statistics(
                before, engine.statistics, monotonic() - watch.start
            )
        answer = engine.solve(assumptions, watch.budget()) if self.feed(engine, watch) else UNKNOWN
        result = Result(_STATUSES[answer])
        if answer == SAT:
            result._true = engine.model()
            result._num_vars, result._size = store.num_vars, store.size
            if self.check:
                self.problem.verify(result._assignment(), assumptions)
        elif answer == UNSAT:
            result._core = engine.core()
        if self.proof is not None:
            self.proof.flush()
        self.totals = engine.snapshot()
        result._effort = before, self.totals, (seconds := monotonic() - watch.start)
        self.seconds += seconds
        if answer == UNKNOWN:
            result._reason = watch.explain(result.stats, engine.message)
        return result

    def propagate(self, literals: bytes) -> list[int] | None:
        watch = Watch(Interrupts(), None)
        try:
            watch.hold_ctrl_c()
            fed = self.call(lambda engine: self.feed(engine, watch))
            return self.call(lambda engine: engine.propagate(literals)) if fed else None
        finally:
            if watch.holds_ctrl_c:  # only Ctrl-C stops the feeding, and then this raises
                watch.release_ctrl_c()

    def feed(self, engine: Engine, watch: Watch) -> bool:
        """Give the engine what it lacks; false if the call must stop first."""
        feed = self._feed
        store, constraints = feed.store, self.problem.constraints
        if watch.memory_limit is not None and watch.poll():
            return False
        while feed.offset < store.size:
            piece = store.piece(feed.offset, store.size, PIECE_SIZE)
            engine.add(piece)
            feed.offset += len(piece) // 4
            if feed.offset < store.size and watch.poll():
                return False
        while feed.constraints < len(constraints):
            literals, bound, weights = constraints[feed.constraints]
            if bound is None:
                engine.note_xor(literals)
            elif weights is None and 0 <= bound < len(literals) // 4:
                engine.note_at_most(literals, bound)
            feed.constraints += 1
            if feed.constraints % 1024 == 0 and watch.poll():
                return False
        if self.inherited_lemmas:
            lemmas, self.inherited_lemmas = self.inherited_lemmas, b""
            engine.add_lemmas(lemmas)
        return True

    def call(self, action: Callable[[Engine], T]) -> T:
        try:
            return action(self.engine())
        except _TEARING_ERRORS:
            self.drop_engine()
            raise

    def lemmas(self) -> bytes:
        if self._engine is None or (self.proof is not None and self.proof.damaged):
            return self.inherited_lemmas
        return self.inherited_lemmas + self.call(lambda engine: engine.lemmas())

    def drop_engine(self) -> None:
        """A new engine cannot go on with a proof, whose checker has seen clauses deleted."""
        engine, self._engine = self._engine, None
        if self.proof is not None:
            self.proof.damaged = True
        if engine is not None:
            engine.close()

    def close_proof(self) -> None:
        """Some errors show only now, so an answer is printed after this."""
        proof, self.proof = self.proof, None
        if proof is not None:
            proof.close()

    def close(self) -> None:
        engine, self._engine = self._engine, None
        try:
            if engine is not None:
                engine.close()
        finally:
            self.close_proof()
