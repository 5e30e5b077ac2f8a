"""Keeps the tuned engine's proof back, so that another technique can still write its own.

The tuned engine deletes input clauses and names new variables, so nothing can follow it.
"""

from __future__ import annotations

from io import BytesIO

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import IO

    from ..interface import ProofSink

_MOST_BYTES_IN_MEMORY = 1 << 20
_MOST_HELD_BYTES = 1 << 26


class HeldProof:
    """A long proof waits in a temporary file without a name. If that fails, it is released."""

    def __init__(self, sink: ProofSink) -> None:
        self.binary = sink.binary
        self.is_held = True
        self._sink = sink
        self._file: IO[bytes] = BytesIO()
        self._sizes: list[int] = []  # of the pieces in the file, each of whole steps
        self._total = 0

    def write(self, steps: bytes) -> None:
        if self.is_held and not self._hold(steps):
            self.release()
        if not self.is_held:
            self._sink.write(steps)

    def release(self) -> None:
        sizes, self._sizes, self.is_held = self._sizes, [], False
        if sizes:
            self._file.seek(0)
            for size in sizes:
                self._sink.write(self._file.read(size))
        self._file.close()

    def __del__(self) -> None:
        self._file.close()

    def _hold(self, steps: bytes) -> bool:
        self._total += len(steps)
        if self._total > _MOST_HELD_BYTES:
            return False
        try:
            if self._total > _MOST_BYTES_IN_MEMORY and isinstance(self._file, BytesIO):
                self._file = _on_disk(self._file.getvalue())
            if self._file.write(steps) != len(steps):
                return False
        except OSError:
            return False
        self._sizes.append(len(steps))
        return True


def _on_disk(content: bytes) -> IO[bytes]:
    from tempfile import TemporaryFile

    file = TemporaryFile(buffering=0)  # noqa: SIM115 (the caller keeps it)
    try:
        if file.write(content) != len(content):
            raise OSError("the temporary folder is full")
    except OSError:
        file.close()
        raise
    return file
