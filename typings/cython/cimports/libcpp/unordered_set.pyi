from typing import Any, Generic, TypeVar

_K = TypeVar("_K")

class unordered_set(Generic[_K]):
    def __getattr__(self, name: str) -> Any: ...
