"""What exists only in compiled code, written out for readers and type checkers."""

from typing import Any


def prefetch(address: object) -> None:
    """Ask the processor to load the cache line at `address`."""


class Struct:
    """Stands for a `cython.struct`, whose fields type checkers cannot see."""

    def __init__(self, *fields: object) -> None: ...

    def __getattr__(self, field: str) -> Any: ...

    def __setattr__(self, field: str, value: object) -> None: ...
