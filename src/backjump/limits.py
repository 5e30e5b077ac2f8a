"""All that can stop a call: its limits, interrupts, the progress callback and the memory limit.

Engines know none of this. They run `Watch.poll` many times a second; since that is Python code,
the interpreter also runs signal handlers there, which is how Ctrl-C gets through.
"""

from __future__ import annotations

import _signal  # type: ignore[import-not-found]  # `signal` adds microseconds to each call
import os
import sys
from time import monotonic

from .arguments import checked_count, checked_seconds
from .engines.interface import Budget
from .errors import InputTypeError, UsageError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping
    from typing import Any, TypeAlias

    Progress: TypeAlias = Callable[[dict[str, Any]], object]

_SECONDS_BETWEEN_REPORTS = 0.05
_SECONDS_OF_PATIENCE = 0.5
_COUNTED = ("conflicts", "decisions", "propagations")


class Stopped(BaseException):
    """Ends the reading of a file. Like `KeyboardInterrupt`, it passes `except Exception`."""


class Interrupts:
    """Counts interrupts. A call is stopped by those that come after its start."""

    count = 0


class Watch:
    """The limits of one call. `reason` is set once it must stop.

    A `KeyboardInterrupt` raised at any moment could lose proof steps or tear an engine's state.
    While Ctrl-C is held, it stops the call like an interrupt, and is raised on release. Holding
    costs two system calls, which a call that ends before its first poll can spare.
    """

    reason = ""
    deadline: float | None = None
    progress: Progress | None = None
    statistics: Callable[[], dict[str, Any]] | None = None  # set while an engine works
    counts: tuple[int | None, ...] = ()  # what is left of each of `_COUNTED`
    _next_report = 0.0
    holds_from_first_poll = False
    holds_ctrl_c = False
    saw_ctrl_c = False
    _first_signal: float | None = None

    def __init__(self, interrupts: Interrupts, memory_limit: float | None) -> None:
        self.start = monotonic()
        self._interrupts = interrupts
        self._seen = interrupts.count
        self.memory_limit = memory_limit

    def limit(
        self,
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        decision_limit: int | None = None,
        propagation_limit: int | None = None,
        progress: Progress | None = None,
    ) -> Watch:
        if time_limit is not None:
            self.deadline = self.start + checked_seconds(time_limit, "time_limit")
        if progress is not None and not callable(progress):
            raise InputTypeError(f"progress must be a function, not {progress!r}")
        self.progress = progress
        counts = (conflict_limit, decision_limit, propagation_limit)
        if counts != (None, None, None):
            self.counts = tuple(
                None if count is None else checked_count(count, f"{name[:-1]}_limit")
                for name, count in zip(_COUNTED, counts, strict=True)
            )
        return self

    def hold_ctrl_c(self) -> None:
        self.holds_from_first_poll = False
        if _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler:
            try:
                _signal.signal(_signal.SIGINT, self._note_ctrl_c)
            except ValueError:  # only the main thread has signals
                return
            self.holds_ctrl_c = True

    def release_ctrl_c(self) -> None:
        self.holds_ctrl_c = False
        _signal.signal(_signal.SIGINT, _signal.default_int_handler)
        if self.saw_ctrl_c:
            raise KeyboardInterrupt

    def _note_ctrl_c(self, number: int, frame: object) -> None:
        self.saw_ctrl_c = True
        self.stop_by_signal("interrupted")

    def stop_by_signal(self, reason: str) -> None:
        """Signals often come in pairs, as from `timeout`. One that comes much later insists."""
        if self._first_signal is None:
            self._first_signal, self.reason = monotonic(), reason
        elif monotonic() > self._first_signal + _SECONDS_OF_PATIENCE:
            raise KeyboardInterrupt

    def budget(self) -> Budget:
        return Budget(self.poll, self.deadline, *self.counts)

    def poll(self) -> bool:
        if self.holds_from_first_poll:
            self.hold_ctrl_c()
        now = monotonic()
        if self.progress is not None and self.statistics is not None and now >= self._next_report:
            if self.progress(self.statistics()) is True:
                self.reason = "stopped by the progress callback"
            self._next_report = monotonic() + _SECONDS_BETWEEN_REPORTS
        if self._interrupts.count != self._seen:
            self.reason = self.reason or "interrupted"
        elif self.deadline is not None and now >= self.deadline:
            self.reason = self.reason or "time limit"
        elif self.memory_limit is not None and resident_megabytes() > self.memory_limit:
            self.reason = self.reason or f"memory limit of {self.memory_limit:g} MB"
        return bool(self.reason)

    def raise_if_stopped(self) -> None:
        if self.poll():
            raise Stopped(self.reason)

    def spend(self, stats: Mapping[str, Any]) -> None:
        """Take a call's `stats` off the limits, where several calls share them."""
        self.counts = tuple(
            None if count is None else max(count - stats[name], 0)
            for name, count in zip(_COUNTED, self.counts, strict=False)
        )

    def explain(self, stats: Mapping[str, Any], engine_message: str) -> str:
        """Why a call with these `stats` has no answer."""
        if self.reason:
            return self.reason
        if self.deadline is not None and monotonic() >= self.deadline:
            return "time limit"
        limits = [pair for pair in zip(_COUNTED, self.counts, strict=False) if pair[1] is not None]
        spent = [name for name, count in limits if stats[name] >= count]
        if not spent and (engine_message or not limits):
            return engine_message or "the algorithm gave up"
        return f"{(spent or limits[0])[0][:-1]} limit"


def resident_megabytes() -> float:
    """What the process holds now, on Linux; elsewhere, the most that it has held."""
    if sys.platform == "win32":
        raise UsageError("memory_limit is not available on Windows")
    try:
        with open("/proc/self/statm", "rb", buffering=0) as file:
            return int(file.read(100).split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20
    except OSError:
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak / 2**20 if sys.platform == "darwin" else peak / 2**10
