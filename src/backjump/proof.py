"""The file that a solver's DRAT proof goes to."""

from __future__ import annotations

import os
from contextlib import ExitStack
from threading import Lock

from .compression import compressed_as
from .dimacs.writer import takes_text
from .errors import InputTypeError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class ProofFile:
    """A `ProofSink`. A file that the caller opened is flushed, but left open."""

    def __init__(self, target: Any, text: bool) -> None:
        self.damaged = False  # some steps are lost, so no later answer would be proved
        self._lock = Lock()
        self._stack = ExitStack()
        self._path = os.fspath(target) if isinstance(target, (str, os.PathLike)) else None
        if self._path is not None:
            file = self._stack.enter_context(open(self._path, "wb"))  # noqa: SIM115
            target = self._stack.enter_context(compressed_as(self._path, file))
        elif not hasattr(target, "write"):
            raise InputTypeError(f"proof must be a path or an open file, not {target!r}")
        self._file = target
        self._takes_text = takes_text(target)
        self.binary = not (text or self._takes_text)

    def write(self, steps: bytes) -> None:
        with self._lock:
            self._attempt(self._file.write, steps.decode() if self._takes_text else steps)

    def flush(self) -> None:
        if hasattr(self._file, "flush"):
            with self._lock:
                self._attempt(self._file.flush)

    def close(self) -> None:
        """An error that was already raised is not raised again."""
        reported = self.damaged
        try:
            self._attempt(self._stack.close)
        except OSError:
            if not reported:
                raise

    def _attempt(self, action: Callable[..., object], *arguments: object) -> None:
        try:
            action(*arguments)
        except BaseException as error:
            self.damaged = True
            if isinstance(error, OSError) and error.errno:
                cause = f"cannot write the proof: {error.strerror}"
                raise OSError(error.errno, cause, self._path) from None
            raise
