"""All that a run of cube-and-conquer knows: the tree of cubes, the proof's parts and the answer.

Every change goes through `note`, which applies a record and writes it to the journal. Resuming
applies the same records, so a resumed run is in the very state that the killed one had.
"""

from __future__ import annotations

from base64 import b64decode, b64encode
from collections.abc import Iterator
from typing import Any

from ..errors import InternalError
from .journal import Journal, Record
from .tree import Cube, CubeTree


class Ledger:
    """`formula` is a hash of the input. With `proof`, the workers' proof steps are kept too."""

    def __init__(self, path: str | None, formula: str, assumptions: list[int], proof: bool) -> None:
        self.tree = CubeTree(assumptions)
        self.answer: Record | None = None
        self.keeps_proof = proof
        self.refuted = 0  # cubes that a worker has solved
        self.pruned: list[Cube] = []  # cubes that the core of another has closed
        # By stream, the proof of one solver on a worker: where its parts lie in the journal, and
        # the cores that they prove.
        self.parts: dict[str, list[int]] = {}
        self.cores: dict[str, list[tuple[int, list[int]]]] = {}  # after so many parts, this core
        self._identity = {"formula": formula, "assumptions": assumptions}
        self._started = False
        self._simplified: str | None = None
        self._journal = Journal(path) if path is not None or proof else None
        try:
            self._resume(proof)
        except BaseException:
            self.close()
            raise
        self.resumed = self.refuted

    def begin(self, simplified: str) -> None:
        """Cubes speak of the simplified formula, so its hash must be what it was."""
        if self._simplified == simplified:
            return
        if () in self.tree.open:
            self.note("simplified", formula=simplified)
        elif self._journal is not None:
            raise self._journal.refusal(
                "was written with other options for simplification, or by another version"
            )

    def note(self, kind: str, **fields: Any) -> None:
        record = {"kind": kind, **fields}
        try:
            self._apply(record, -1)
        except ValueError as error:
            raise InternalError(f"a worker's result is wrong: {error}") from None
        if self._journal is not None:
            self._journal.append(kind, **fields)

    def note_steps(self, stream: str, steps: bytes) -> None:
        assert self._journal is not None
        position = self._journal.append("steps", stream=stream, drat=b64encode(steps).decode())
        self.parts.setdefault(stream, []).append(position)

    def read_steps(self, stream: str) -> Iterator[bytes]:
        assert self._journal is not None
        for position in self.parts.get(stream, ()):
            yield b64decode(self._journal.record_at(position)["drat"])

    def close(self) -> None:
        if self._journal is not None:
            self._journal.close()

    def _resume(self, proof: bool) -> None:
        journal = self._journal
        if journal is None:
            return
        for position, record in journal.read():
            if not self._started and any(record.get(k) != v for k, v in self._identity.items()):
                raise journal.refusal("is the journal of another formula, or of other assumptions")
            try:
                self._apply(record, position)
            except (ValueError, KeyError, TypeError) as error:
                raise journal.refusal(f"holds a record that does not fit ({error})") from None
        satisfiable = self.answer is not None and self.answer["status"] == "SAT"
        if proof and not self.keeps_proof and not satisfiable:
            raise journal.refusal("was begun without a proof, so its cubes have none")
        if not self._started:
            self.note("start", **self._identity, proof=proof)

    def _apply(self, record: Record, position: int) -> None:
        kind = record["kind"]
        if kind == "start":
            self._started, self.keeps_proof = True, record["proof"]
        elif kind == "simplified":
            self._simplified = record["formula"]
        elif kind == "steps":
            self.parts.setdefault(record["stream"], []).append(position)
        elif kind == "split":
            for cube, literal in record["splits"]:
                self.tree.split(tuple(cube), literal)
        elif kind == "refuted":
            self._apply_refutation(tuple(record["cube"]), record["core"], record["stream"])
        elif kind == "answer":
            self.answer = record
        else:
            raise ValueError(f"its kind is {kind!r}")

    def _apply_refutation(self, cube: Cube, core: list[int], stream: str) -> None:
        self.pruned += self.tree.refute(cube, core)
        self.refuted += 1
        if self.keeps_proof:
            self.cores.setdefault(stream, []).append((len(self.parts.get(stream, ())), core))
