from typing import Any, Generic, TypeVar

_K = TypeVar("_K")
_V = TypeVar("_V")

class pair(Generic[_K, _V]):
    first: _K
    second: _V
    def __init__(self, first: _K = ..., second: _V = ...) -> None: ...
    def __getattr__(self, name: str) -> Any: ...
