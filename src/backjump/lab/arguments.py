"""Checks of the numbers that the lab's functions are given."""

from __future__ import annotations

from ..arguments import checked_integer
from ..errors import InputError, InputTypeError


def integer(name: str, value: object, least: int = 0, most: int | None = None) -> int:
    number = checked_integer(value, name)
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    if most is not None and number > most:
        raise InputError(f"{name} must be at most {most}, not {number}")
    return number


def positive(name: str, value: object, most: float) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputTypeError(f"{name} must be a number, not {value!r}")
    if not 0 < value <= most:
        raise InputError(f"{name} must be above 0 and at most {most:,.0f}, not {value}")
    return float(value)
