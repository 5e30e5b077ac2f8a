"""Simplification techniques between their names and the kernel's numbers."""

from __future__ import annotations

from ..options.tuned import AUTOMATIC_TECHNIQUES, SIMPLIFY_TECHNIQUES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

_COUNTERS = ("runs", "variables", "clauses", "strengthened", "ticks")


def technique_numbers(chosen: Iterable[str], without: str = "") -> list[int]:
    """`chosen` is the value of the option `simplify`."""
    names = AUTOMATIC_TECHNIQUES if chosen == "auto" else chosen
    return [SIMPLIFY_TECHNIQUES.index(name) for name in names if name != without]


def technique_statistics(counters_of: Callable[[int], tuple[int, ...]]) -> dict[str, int]:
    return {
        f"{name}_{counter}": value
        for number, name in enumerate(SIMPLIFY_TECHNIQUES)
        for counter, value in zip(_COUNTERS, counters_of(number), strict=True)
        if value
    }
