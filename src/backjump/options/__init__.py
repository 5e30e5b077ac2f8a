"""The one table of options, from which keywords, flags and the manual are made.

Each area's module holds its rows in `OPTIONS`. It may also have `adjust(options, given)`, which
runs last: it changes `options` in place, for presets and defaults that depend on other options,
and raises `OptionError` for a combination that it refuses.
"""

from __future__ import annotations

from ..errors import OptionError
from . import classic, cluster, common, standalone, structure, tuned
from .common import ALGORITHMS
from .row import Option, suggestion

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Any

__all__ = ["ALGORITHMS", "GROUPS", "TABLE", "Option", "resolve"]

_AREAS = {
    "general": common,
    "the tuned engine": tuned,
    "structure": structure,
    "the classic engines": classic,
    "other algorithms": standalone,
    "cube-and-conquer": cluster,
}
GROUPS: dict[str, tuple[Option, ...]] = {
    title: tuple(area.OPTIONS) for title, area in _AREAS.items()
}
TABLE: dict[str, Option] = {row.name: row for rows in GROUPS.values() for row in rows}
_DEFAULTS = {name: row.default for name, row in TABLE.items()}
_HOOKS = [area.adjust for area in _AREAS.values() if hasattr(area, "adjust")]
_OTHER_KEYWORDS = ("seed", "proof", "check", "assumptions", "time_limit", "conflict_limit")


def resolve(wishes: Mapping[str, Any]) -> dict[str, Any]:
    """A checked value for every option of the table, given the user's `wishes`."""
    rows = [_row(name) for name in wishes]
    given = {
        row.name: row.checked(wishes[row.name]) for row in rows if wishes[row.name] is not None
    }
    options: dict[str, Any] = {**_DEFAULTS, **given}
    if "algorithm" not in given:
        options["algorithm"] = next(filter(None, (TABLE[name].selects for name in given)), "auto")
    for name in given:
        _require_use(TABLE[name], options["algorithm"])
    for adjust in _HOOKS:
        adjust(options, given)
    return options


def _row(name: str) -> Option:
    if name not in TABLE:
        known = [row.name for row in TABLE.values() if not row.hidden]
        raise OptionError(f"unknown option {name!r}{suggestion(name, [*known, *_OTHER_KEYWORDS])}")
    return TABLE[name]


def _require_use(row: Option, algorithm: str) -> None:
    if not row.applies_to(algorithm):
        reason = f"{row.reason}; " if row.reason else ""
        raise OptionError(
            f"algorithm {algorithm!r} has no use for the option {row.name!r}: "
            f"{reason}it applies to {', '.join(row.algorithms)}"
        )
