"""Dask tasks that can be waited for in short steps, and that end when nobody wants them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from time import monotonic, sleep
from typing import Any, Generic, TypeVar
from uuid import uuid4

from distributed import KilledWorker, as_completed, get_worker
from distributed.core import Status

import backjump

from ..errors import ClusterError
from .connection import require_version, talking_to_cluster

Label = TypeVar("Label")

_SECONDS_BETWEEN_LOOKS = 0.005
_SECONDS_BETWEEN_COUNTS = 1.0
_TASKS_PER_THREAD = 2  # one runs and one waits at the worker, which hides the network's delay


class Tasks(Generic[Label]):
    """The client's side. Each task has a label, and is cancelled at the end of the `with` block."""

    def __init__(self, client: Any) -> None:
        self.running: dict[Label, Any] = {}
        self._labels: dict[str, Label] = {}
        self._client = client
        self._arrivals: Any = as_completed(  # type: ignore[no-untyped-call]
            loop=client.loop, with_results=True, raise_errors=False
        )
        self._threads, self._next_count = 0, 0.0

    def __enter__(self) -> Tasks[Label]:
        return self

    def __exit__(self, *exception: object) -> None:
        with suppress(ClusterError):
            self.cancel(list(self.running))

    def threads(self) -> int:
        """How many tasks the cluster can run at once. Workers come and go."""
        if monotonic() >= self._next_count:
            with talking_to_cluster():
                self._require_connection()
                self._threads = sum(self._client.nthreads().values())
            self._next_count = monotonic() + _SECONDS_BETWEEN_COUNTS
        return self._threads

    def window(self) -> int:
        return _TASKS_PER_THREAD * max(self.threads(), 1)

    def submit(self, label: Label, function: Callable[..., object], *arguments: object) -> None:
        key = f"backjump-{uuid4().hex}"
        with talking_to_cluster():
            self._require_connection()
            future = self._client.submit(_run, backjump.__version__, function, *arguments, key=key)
        self.running[label], self._labels[key] = future, label
        self._arrivals.add(future)

    def cancel(self, labels: list[Label]) -> None:
        futures = [self.running.pop(label) for label in labels if label in self.running]
        for future in futures:
            del self._labels[future.key]
        if futures and self._client.status == "running":
            with talking_to_cluster():
                self._client.cancel(futures)

    def finished(self) -> Iterator[tuple[Label, Any]]:
        """What has ended, after a short wait at most: each result, or else the task's error."""
        if not self._arrivals.has_ready():
            sleep(_SECONDS_BETWEEN_LOOKS)
        for future, result in self._arrivals.next_batch(block=False):
            if future.key not in self._labels:
                continue
            label = self._labels.pop(future.key)
            del self.running[label]
            if isinstance(result, CancelledError) or future.status == "cancelled":
                raise ClusterError("lost the connection to the cluster, or it cancelled the work")
            yield label, _explained(result[1]) if future.status == "error" else result

    def _require_connection(self) -> None:
        if self._client.status != "running":
            raise ConnectionError("the scheduler has gone")


def _explained(error: BaseException) -> BaseException:
    crash = ClusterError("one task ended several workers in a row; they may lack memory")
    return crash if type(error) is KilledWorker else error


def _run(version: str, function: Callable[..., object], *arguments: object) -> object:
    """A worker that joined late has not been checked yet."""
    require_version(backjump.__version__, version, f"the worker at {get_worker().address}")
    return function(*arguments)


def abandonment() -> Callable[[], bool]:
    """Within a task: a test of whether it was cancelled, as it also is when its client dies.

    Dask cannot stop a thread, so a task has to ask.
    """
    worker = get_worker()
    state = worker.state.tasks.get(worker.get_current_task())
    closing = (Status.closing, Status.closed)
    return lambda: state is None or state.state == "cancelled" or worker.status in closing
