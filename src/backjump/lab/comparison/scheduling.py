"""Orders the runs, and carries them out on this machine's cores."""

from __future__ import annotations

import shutil
from collections import Counter
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from threading import Event, Lock

from .entrants import Entrant
from .instances import Instance
from .runs import CopyKey, Run
from .trials import Method, Trial


def plan(
    instances: Sequence[Instance], entrants: list[Entrant], repeats: int, method: Method
) -> list[Trial]:
    """All solvers run on a copy in a row, and take turns to go first: a machine's speed drifts."""
    trials = []
    for repeat, (position, instance) in product(range(repeats), enumerate(instances)):
        first = (repeat + position) % max(len(entrants), 1)
        for entrant in entrants[first:] + entrants[:first]:
            trials.append(Trial(instance, repeat + 1, entrant, method))
    return trials


class _Copies:
    """Writes each copy for its first run and removes it after its last."""

    def __init__(self, trials: Sequence[Trial], folder: str) -> None:
        self._folder = folder
        self._users = Counter(trial.copy for trial in trials)
        self._locks = {key: Lock() for key in self._users}
        self._written: dict[CopyKey, Path | str] = {}

    def run(self, trial: Trial, stop: Event) -> Run:
        key = trial.copy
        with self._locks[key]:
            if key not in self._written:
                self._written[key] = trial.write_copy(Path(mkdtemp(dir=self._folder)))
        copy = self._written[key]
        run = trial.run(copy, stop.is_set)
        with self._locks[key]:
            self._users[key] -= 1
            if not self._users[key] and isinstance(copy, Path):
                shutil.rmtree(copy.parent)
        return run


def run_here(trials: Sequence[Trial], jobs: int) -> Generator[Run, None, None]:
    """Yields runs as they end. Closing the generator ends the solvers that still run."""
    stop = Event()
    with TemporaryDirectory(prefix="backjump-") as folder:
        copies, pool = _Copies(trials, folder), ThreadPoolExecutor(jobs)
        try:
            for future in as_completed([pool.submit(copies.run, one, stop) for one in trials]):
                yield future.result()
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
