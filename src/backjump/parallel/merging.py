"""Merges the proofs of a portfolio's threads into one, as they are written.

Each engine writes a stream of its own. `ProofJoiner` keeps a clause for as long as any stream holds
it, never deletes the input, and gives each stream's new variables names of their own. So a step
that is valid in its stream is valid in the whole: propagation only gains from more clauses, and the
pivot of a RAT step is in no other stream. The lock is held while a piece is written, never during
the search.
"""

from __future__ import annotations

from itertools import count
from threading import Lock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..engines.interface import ProofSink


class MergedProof:
    def __init__(self, sink: ProofSink, final_variables: int | None) -> None:
        from .._standalone import ProofJoiner

        self._joiner = ProofJoiner(sink, final_variables)
        self._lock = Lock()
        self._numbers = count()
        self._is_complete = False  # nothing may follow the empty clause

    def open_stream(self) -> ProofSink:
        return _Stream(self, next(self._numbers))

    def write(self, steps: bytes, stream: int) -> None:
        with self._lock:
            if not self._is_complete and self._joiner.copy(steps, stream):
                self._is_complete = True
                self._joiner.keep([])

    def conclude(self, core: list[int]) -> None:
        """State the negated core again, since the other threads have written after the winner."""
        if not self._is_complete and set(core).isdisjoint(-literal for literal in core):
            self._is_complete = not core
            self._joiner.keep([-literal for literal in core])


class _Stream:
    binary = True

    def __init__(self, whole: MergedProof, number: int) -> None:
        self._whole, self._number = whole, number

    def write(self, steps: bytes) -> None:
        self._whole.write(steps, self._number)
