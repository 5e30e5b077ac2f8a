"""Shows how a search is going: live on a terminal, or as comment lines for a log."""

from __future__ import annotations

from .output import print_comments

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Any

    from rich.live import Live
    from rich.table import Table

_SECONDS_BEFORE_DISPLAY = 0.5  # short runs never pay for the import of rich
_SECONDS_BETWEEN_FRAMES = 0.2
_SECONDS_BETWEEN_LINES = 1.0
_BAR_WIDTH = 16


class LiveProgress:
    """A progress callback that keeps one line up to date on standard error, until `close`."""

    def __init__(self) -> None:
        self._live: Live | None = None
        self._next_frame = _SECONDS_BEFORE_DISPLAY

    def __call__(self, stats: Mapping[str, Any]) -> None:
        if stats["seconds"] < self._next_frame:
            return
        from rich.console import Console
        from rich.live import Live

        if self._live is None:
            console = Console(stderr=True)
            self._live = Live(
                console=console, transient=True, auto_refresh=False, redirect_stdout=False
            )
            self._live.start()
        self._live.update(_frame(stats), refresh=True)
        self._next_frame = stats["seconds"] + _SECONDS_BETWEEN_FRAMES

    def close(self) -> None:
        if self._live is not None:
            self._live.stop()
        self._live, self._next_frame = None, _SECONDS_BEFORE_DISPLAY


class LoggedProgress:
    """A progress callback that prints a comment line every second."""

    def __init__(self) -> None:
        self._next_line = _SECONDS_BETWEEN_LINES

    def __call__(self, stats: Mapping[str, Any]) -> None:
        if stats["seconds"] >= self._next_line:
            print_comments(_summary(stats))
            self._next_line = stats["seconds"] + _SECONDS_BETWEEN_LINES

    def close(self) -> None:
        self._next_line = _SECONDS_BETWEEN_LINES


def _frame(stats: Mapping[str, Any]) -> Table:
    """Only some engines know their share done; for the others the bar pulses."""
    from rich.progress_bar import ProgressBar
    from rich.table import Table
    from rich.text import Text

    share = stats.get("share_done")
    bar = ProgressBar(None if share is None else 1, share or 0, width=_BAR_WIDTH)
    row = Table.grid(padding=(0, 1))
    row.add_column(min_width=_BAR_WIDTH)
    row.add_row(bar, Text(_summary(stats), no_wrap=True, overflow="ellipsis"))
    return row


def _summary(stats: Mapping[str, Any]) -> str:
    names = ("cubes", "workers", "conflicts", "decisions", "restarts", "flips", "propagations")
    share = [f"{stats['share_done']:.1%} done"] if "share_done" in stats else []
    counts = [f"{stats[name]:,} {name}" for name in names if stats.get(name)]
    return ", ".join([f"{stats['seconds']:.1f} s", *share, *counts])
