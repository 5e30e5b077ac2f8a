"""Carries out runs on the workers of a Dask cluster, which share no files with the client."""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from time import sleep
from typing import Any

from .measuring import POLL_SECONDS
from .runs import Run
from .trials import Trial


def run_on(cluster: Any, trials: Sequence[Trial], jobs: int | None) -> Generator[Run, None, None]:
    """Yields runs as they end. Closing the generator ends the solvers that still run."""
    from ...parallel.connection import connect

    with connect(cluster, workers=jobs) as client:
        yield from _run_with(client, deque(trials), jobs)


def _run_with(client: Any, waiting: deque[Trial], jobs: int | None) -> Generator[Run, None, None]:
    """A run is submitted only when a thread is free for it, so the solvers keep their turns."""
    from ...parallel.tasks import Tasks

    with Tasks[Trial](client) as tasks:
        while waiting or tasks.running:
            while waiting and len(tasks.running) < (jobs or max(tasks.threads(), 1)):
                trial = waiting.popleft()
                tasks.submit(trial, _on_worker, trial, trial.instance.path.read_bytes())
            sleep(POLL_SECONDS)
            for trial, result in tasks.finished():
                if isinstance(result, CancelledError):  # its worker is leaving
                    waiting.appendleft(trial)
                elif isinstance(result, BaseException):
                    raise result
                else:
                    yield result


def _on_worker(trial: Trial, content: bytes) -> Run:
    from ...parallel.tasks import abandonment

    return trial.run_elsewhere(content, abandonment())
