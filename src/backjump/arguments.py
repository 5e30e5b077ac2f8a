"""Checks of numeric arguments, with errors that name the argument."""

from __future__ import annotations

from .errors import InputError, InputTypeError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def checked_integer(value: Any, name: str) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputTypeError(f"{name} must be an integer, not {value!r}")
    return int(value)


def checked_count(value: Any, name: str, maximum: int | None = None) -> int:
    count = checked_integer(value, name)
    if count < 0:
        raise InputError(f"{name} must be 0 or more, not {count}")
    if maximum is not None and count > maximum:
        raise InputError(f"{name} must be at most {maximum}, not {count}")
    return count


def checked_seconds(value: Any, name: str) -> float:
    if isinstance(value, bool) or not hasattr(value, "__float__"):
        raise InputTypeError(f"{name} must be a number of seconds, not {value!r}")
    if not value >= 0:
        raise InputError(f"{name} must be 0 or more seconds, not {value}")
    return float(min(value, 1e300))
