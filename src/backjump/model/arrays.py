"""Arrays of variables, indexed by the user's own keys."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import product
from math import prod
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias, overload

from ..engines.interface import MAX_VARIABLE
from ..errors import BackjumpError, InputError, InputTypeError
from .expressions import Var

if TYPE_CHECKING:
    from typing_extensions import Unpack

    _Rest: TypeAlias = tuple[object, ...]
    _Sliced: TypeAlias = (
        slice
        | tuple[slice, Unpack[_Rest]]
        | tuple[object, slice, Unpack[_Rest]]
        | tuple[object, object, slice, Unpack[_Rest]]
        | tuple[object, object, object, slice, Unpack[_Rest]]
        | tuple[object, object, object, object, slice, Unpack[_Rest]]
    )

Axis: TypeAlias = "SupportsIndex | Iterable[Hashable]"


class NotFoundError(BackjumpError, KeyError, IndexError):
    """An array has no such key, or a model no such name."""

    __str__ = Exception.__str__


class Array:
    """One variable for each combination of keys, made by `Model.array`.

    `seat["Ada", 2]` is a variable, and `seat["Ada", :]` a list of them. Iterating gives all the
    variables, with the last axis changing fastest.
    """

    def __init__(
        self, name: str, axes: Sequence[Axis], make_var: Callable[[tuple[object, ...]], Var]
    ) -> None:
        if not axes:
            raise InputError(f"array {name!r} needs an axis: a length, or a list of keys")
        self._name = name
        self._axes = [_keys_of(name, axis) for axis in axes]
        size = prod(map(len, self._axes))
        if size > MAX_VARIABLE:
            raise InputError(
                f"array {name!r} has {size:,} variables; the limit is {MAX_VARIABLE:,}"
            )
        self._vars: dict[Any, Var] = {
            key if len(axes) > 1 else key[0]: make_var(key)
            for key in (product(*self._axes) if size else ())
        }

    @property
    def name(self) -> str:
        """The name that the array was given."""
        return self._name

    @overload
    def __getitem__(self, key: _Sliced) -> list[Var]: ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(self, key: object) -> Var: ...
    def __getitem__(self, key: object) -> Var | list[Var]:
        try:
            return self._vars[key]
        except (KeyError, TypeError):
            pass
        parts = key if isinstance(key, tuple) and len(self._axes) > 1 else (key,)
        if len(parts) != len(self._axes):
            raise NotFoundError(
                f"array {self._name!r} has {len(self._axes)} axes, but the index has "
                f"{len(parts)}; write ':' for a whole axis"
            )
        chosen = [self._select(axis, part) for axis, part in enumerate(parts)]
        return [self._vars[key] for key in (product(*chosen) if len(chosen) > 1 else chosen[0])]

    def _select(self, axis: int, part: object) -> Iterable[object]:
        keys = self._axes[axis]
        if isinstance(part, slice):
            if part == slice(None):
                return keys
            if isinstance(keys, range) and keys == range(len(keys)):
                return keys[part]
            raise InputError(f"axis {axis} of {self._name!r} has keys, so ':' is its only slice")
        if not isinstance(part, Hashable) or part not in keys:
            raise NotFoundError(f"array {self._name!r} has no key {part!r} on axis {axis}")
        return (part,)

    def __iter__(self) -> Iterator[Var]:
        return iter(self._vars.values())

    def __len__(self) -> int:
        return len(self._vars)

    def __contains__(self, key: object) -> bool:
        """Whether `key` names an element."""
        return key in self._vars

    def items(self) -> Iterator[tuple[Any, Var]]:
        """Each key with its variable. With several axes, a key is a tuple."""
        return iter(self._vars.items())

    def __repr__(self) -> str:
        return f"<Array {self._name}: {' x '.join(str(len(keys)) for keys in self._axes)}>"


def _keys_of(name: str, axis: Axis) -> range | dict[Hashable, None]:
    if isinstance(axis, range):
        keys = axis
    elif isinstance(axis, Iterable):
        return _distinct(name, axis)
    elif not isinstance(axis, SupportsIndex):
        raise InputTypeError(f"an axis of {name!r} must be a length or keys, not {axis!r}")
    elif (keys := range(axis)).stop < 0:
        raise InputError(f"an axis of {name!r} has the negative length {axis}")
    if keys[MAX_VARIABLE:]:
        raise InputError(f"an axis of {name!r} is longer than the limit of {MAX_VARIABLE:,}")
    return keys


def _distinct(name: str, keys: Iterable[Hashable]) -> dict[Hashable, None]:
    seen: dict[Hashable, None] = {}
    for key in keys:
        if not isinstance(key, Hashable):
            raise InputTypeError(f"the key {key!r} of {name!r} cannot be hashed; use a tuple")
        if key in seen:
            raise InputError(f"an axis of {name!r} has the key {key!r} twice")
        seen[key] = None
    return seen
