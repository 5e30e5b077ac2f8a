"""Literals as the C extensions of PySAT and pycosat take them."""

from __future__ import annotations

from ..errors import InputTypeError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class NotIterableError(InputTypeError, RuntimeError):
    """pycosat raises `TypeError` for this, and PySAT `RuntimeError`."""


def as_list(literals: Any) -> list[Any]:
    if type(literals) is list:
        return literals
    try:
        iterator = iter(literals)
    except TypeError:
        raise NotIterableError(f"expected literals such as [1, -2], not {literals!r}") from None
    return list(iterator)


def without_bools(literals: list[Any]) -> list[Any]:
    """Both libraries read `True` as 1, where backjump refuses it."""
    return [int(literal) if isinstance(literal, bool) else literal for literal in literals]
