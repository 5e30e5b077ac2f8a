from typing import Generic, TypeVar

_T = TypeVar("_T")

memory_order_relaxed: int
memory_order_acquire: int
memory_order_release: int

class atomic(Generic[_T]):
    def load(self, order: int) -> _T: ...
    def store(self, value: _T, order: int) -> None: ...
