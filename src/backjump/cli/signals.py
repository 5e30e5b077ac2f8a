"""Turns Ctrl-C and SIGTERM into a stop, so that a run still ends with statistics and a status."""

from __future__ import annotations

import signal
from contextlib import contextmanager, suppress

from ..limits import Stopped

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..limits import Watch

_REASONS = {"SIGINT": "interrupted", "SIGTERM": "terminated", "SIGXCPU": "CPU time limit"}
_LONGEST_ALARM = 1e8


@contextmanager
def stop_on_signals(watch: Watch, *, at_once: bool = False) -> Iterator[None]:
    """Within the block a signal stops the `watch`. A later one raises `KeyboardInterrupt`.

    `at_once` is for reading, which may wait on a pipe for ever: a signal then raises `Stopped`,
    and so does the time limit, by an alarm.
    """
    timed = at_once and watch.deadline is not None and hasattr(signal, "setitimer")
    names = {**_REASONS, "SIGALRM": "time limit"} if timed else _REASONS
    reasons = {getattr(signal, name): why for name, why in names.items() if hasattr(signal, name)}

    def stop(number: int, frame: object) -> None:
        watch.stop_by_signal(reasons[number])
        if at_once:
            raise Stopped(watch.reason)

    previous = {}
    try:
        with suppress(ValueError):  # only the main thread has signals
            for number in reasons:
                previous[number] = signal.signal(number, stop)
        if timed and previous:
            seconds = min(max(watch.budget().seconds_left(), 0.001), _LONGEST_ALARM)
            signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
    finally:
        if timed and previous:
            signal.setitimer(signal.ITIMER_REAL, 0)
        for number, handler in previous.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)


@contextmanager
def unwind_on_sigterm() -> Iterator[None]:
    """SIGTERM ends the block as Ctrl-C does, so that drafts and temporary folders are removed."""
    try:
        previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    except ValueError:  # not the main thread
        yield
        return
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL if previous is None else previous)
