"""What stands in for C where the kernel is read and not compiled, as by mypy."""

from typing import Any


class Record:
    """A `cython.struct`."""

    def __init__(self, *fields: object) -> None: ...

    def __getattr__(self, field: str) -> Any: ...

    def __setattr__(self, field: str, value: object) -> None: ...


def prefetch(address: object) -> None:
    """Ask the processor to start loading the memory at `address`."""
