"""The way back from a model of a simplified formula to one of the original.

Its file is in the form of `sealing.py`. The arrays are the reconstruction stack, the simplified
clauses and the original ones, so that both models are checked.
"""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import SupportsIndex

from ._formats import Assignment, checked_literals, model_list
from ._kernel import Reconstructor
from .engines.interface import pack
from .errors import InputError, InternalError
from .files import atomic_output
from .formula import Formula
from .sealing import seal, unseal

_KIND = "reconstruction map"


class Reconstruction:
    """Comes from `simplify`, or from `Reconstruction.read`."""

    _sizes: dict[str, int]
    _arrays: list[bytes]

    @classmethod
    def _from_parts(cls, sizes: dict[str, int], arrays: list[bytes]) -> Reconstruction:
        reconstruction = cls()
        reconstruction._sizes, reconstruction._arrays = sizes, arrays
        return reconstruction

    @property
    def num_vars(self) -> int:
        """The variables of the original formula."""
        return self._sizes["num_vars"]

    def extend(self, model: Iterable[SupportsIndex]) -> list[int]:
        """A model of the original formula. Variables that `model` leaves out count as false.

        Raises:
            InputError: `model` is not a model of the simplified formula.
        """
        stack, simplified, original = self._arrays
        true = self._true_variables(model)
        if clause := _first_false_clause(true, simplified):
            raise InputError(
                f"the model breaks clause {clause} of the simplified formula; "
                "does it belong to another formula?"
            )
        extended = Reconstructor(stack).extend(true, self._sizes["simplified_vars"])
        if clause := _first_false_clause(extended, original):
            raise InternalError(f"the extended model breaks clause {clause}; please report this")
        return model_list(extended, self.num_vars)

    def _true_variables(self, model: Iterable[SupportsIndex]) -> bytes:
        literals = set(checked_literals(model, "the model"))
        count = self._sizes["simplified_vars"]
        for literal in literals:
            if abs(literal) > count:
                raise InputError(
                    f"the model has variable {abs(literal)}, but the simplified formula has only "
                    f"{count}; does it belong to another formula?"
                )
            if -literal in literals:
                raise InputError(f"the model makes variable {abs(literal)} both true and false")
        return pack(literal for literal in literals if literal > 0)

    def write(self, path: str | os.PathLike[str]) -> None:
        """`path` is replaced only by a complete file."""
        with atomic_output(path) as file:
            file.write(self.__getstate__())

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> Reconstruction:
        """Read what `write` or `backjump simplify` wrote. A damaged file raises `InputError`."""
        with open(path, "rb") as file:
            sealed = file.read()
        try:
            return cls._from_parts(*unseal(_KIND, sealed, pickled=False))
        except InputError as error:
            raise InputError(f"{os.fspath(path)}: {error}") from None

    def __getstate__(self) -> bytes:
        return seal(_KIND, self._sizes, *self._arrays)

    def __setstate__(self, state: bytes) -> None:
        self._sizes, self._arrays = unseal(_KIND, state)


def _first_false_clause(true_variables: bytes, clauses: bytes) -> int:
    return Assignment(true_variables).first_false_clause(Formula._from_packed(clauses)._store)
