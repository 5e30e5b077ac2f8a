"""The variables of one model, and their names."""

from __future__ import annotations

from ..errors import InputError, InputTypeError
from ..options.row import suggestion
from .arrays import NotFoundError
from .circuit import number_of
from .expressions import Var


class Names:
    """No two variables share a name: those of an array's elements are reserved by its own."""

    def __init__(self, identity: object) -> None:
        self.variables: list[Var] = []
        self._identity = identity
        self._taken: set[str] = set()
        self._arrays: set[str] = set()
        self._stems: set[str] = set()  # "x", once there is a single variable such as "x[0]"
        self._by_name: dict[str, Var] = {}
        self._num_indexed = 0

    def check_free(self, name: str, is_array: bool) -> None:
        if not isinstance(name, str):
            raise InputTypeError(f"a name must be a string, not {name!r}")
        if not name or not name.isprintable():
            raise InputError(f"a name must be one line of printable text, not {name!r}")
        if is_array and "[" in name:
            raise InputError(f"the name of an array cannot hold '[', as {name!r} does")
        stem = name.partition("[")[0]
        if name in self._taken:
            raise InputError(f"the name {name!r} is already in use")
        if stem in (self._stems if is_array else self._arrays):
            raise InputError(f"names that start with '{stem}[' are already in use")

    def take(self, name: str, is_array: bool) -> None:
        self._taken.add(name)
        if is_array:
            self._arrays.add(name)
        elif "[" in name:
            self._stems.add(name.partition("[")[0])

    def number_of(self, var: Var) -> int:
        if not isinstance(var, Var):
            raise InputTypeError(f"expected a variable or an array, not {var!r}")
        return number_of(var, self._identity)

    def find(self, name: str) -> Var:
        self._by_name.update((var.name, var) for var in self.variables[self._num_indexed :])
        self._num_indexed = len(self.variables)
        if name in self._by_name:
            return self._by_name[name]
        if name in self._arrays:
            raise NotFoundError(f"{name!r} names an array; index the answer with the array itself")
        advice = suggestion(name, self._by_name) if len(self._by_name) < 10_000 else ""
        raise NotFoundError(f"no variable is named {name!r}{advice}")
