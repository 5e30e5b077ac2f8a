"""What stands in for a `cython.struct` where the kernel is read and not compiled, as by mypy."""

from typing import Any


class Record:
    def __init__(self, *fields: object) -> None: ...

    def __getattr__(self, field: str) -> Any: ...

    def __setattr__(self, field: str, value: object) -> None: ...
