"""What runs on a Dask worker: the formula, a solver that lives from cube to cube, and the task."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from time import monotonic, sleep
from typing import Any
from uuid import uuid4

from distributed import Reschedule, SchedulerPlugin, WorkerPlugin, get_worker

from ..engines.interface import SAT, UNKNOWN, UNSAT, Budget, Setup, pack
from ..engines.select import create_engine
from .cubing import Cuber
from .tasks import abandonment
from .tree import Cube, Split

COUNTERS = ("conflicts", "decisions", "propagations", "restarts")


@dataclass(frozen=True)
class Order:
    """Solve `cube` within the limits; failing that, split it into `pieces`."""

    cube: Cube
    seconds: float
    pieces: int
    split_seconds: float
    limits: dict[str, int]  # keywords of `Budget`
    received: dict[str, int]  # by stream: how many parts of its proof the client has


@dataclass
class Outcome:
    status: int
    stream: str
    counts: dict[str, int]
    seconds: float = 0.0
    model: bytes = b""
    core: list[int] = field(default_factory=list)
    splits: list[Split] = field(default_factory=list)
    parts: dict[int, bytes] = field(default_factory=dict)  # of the stream's proof, by number


class Job(WorkerPlugin):
    """The formula. As a plugin it reaches each worker once, also those that join later."""

    def __init__(
        self,
        clauses: list[bytes],
        assumptions: bytes,
        phases: bytes,
        options: Mapping[str, Any],
        seed: int,
        proof: bool,
    ) -> None:
        self.clauses, self.assumptions, self.phases = clauses, assumptions, phases
        self.options, self.seed, self.proof = options, seed, proof
        self.idle: list[_Conqueror] = []  # at most one for each thread of the worker

    def teardown(self, worker: object) -> None:
        while self.idle:
            self.idle.pop().engine.close()


class Janitor(SchedulerPlugin):
    """Takes a job off the workers if its client dies."""

    def __init__(self, job: str, client: str) -> None:
        self._job, self._client = job, client

    def remove_client(self, scheduler: Any, client: str) -> None:
        if client == self._client:
            scheduler.remove_plugin(self._job)
            if self._job in scheduler.worker_plugins:
                removal = scheduler.unregister_worker_plugin(comm=None, name=self._job)
                self._removal = asyncio.ensure_future(removal)


class _ProofStream:
    """A solver's proof, in parts. Later steps rest on earlier ones, and any outcome may be lost
    or cancelled, so a part travels with every outcome until the client confirms it."""

    binary = True

    def __init__(self) -> None:
        self._parts: dict[int, bytes] = {}
        self._count = 0

    def write(self, steps: bytes) -> None:
        self._parts[self._count] = steps
        self._count += 1

    def unconfirmed(self, received: int) -> dict[int, bytes]:
        self._parts = {number: part for number, part in self._parts.items() if number >= received}
        return dict(self._parts)


class _Conqueror:
    def __init__(self, job: Job) -> None:
        self._clauses, self._assumptions = job.clauses, job.assumptions
        self._stream = uuid4().hex[:12]
        self._proof = _ProofStream()
        self._cuber: Cuber | None = None
        given: list[bytes] = []
        sink = self._proof if job.proof else None
        self.engine = create_engine(Setup(job.options, job.seed, sink, None, given.copy))
        if job.phases:
            self.engine.set_phases(job.phases)
        for piece in job.clauses:
            self.engine.add(piece)
            given.append(piece)

    def carry_out(self, order: Order, abandoned: Callable[[], bool]) -> Outcome:
        start, before = monotonic(), self.engine.statistics()
        budget = Budget(abandoned, start + order.seconds, **order.limits)
        status = self.engine.solve(self._assumptions + pack(order.cube), budget)
        after = self.engine.statistics()
        counts = {name: int(after[name]) - int(before[name]) for name in COUNTERS}
        outcome = Outcome(status, self._stream, counts)
        if status == SAT:
            outcome.model = self.engine.model()
        elif status == UNSAT:
            outcome.core = self.engine.core()
        elif status == UNKNOWN and not abandoned():
            self._cuber = self._cuber or Cuber(self._clauses, self._assumptions)
            budget = Budget(abandoned, monotonic() + order.split_seconds)
            outcome.splits = self._cuber.split(order.cube, order.pieces, budget)
        outcome.parts = self._proof.unconfirmed(order.received.get(self._stream, 0))
        outcome.seconds = monotonic() - start
        return outcome


def conquer(name: str, order: Order) -> Outcome:
    """The task. A solver that raises is not used again."""
    plugins, abandoned = get_worker().plugins, abandonment()
    job = plugins.get(name)
    if not isinstance(job, Job):  # the worker is still starting, or the run is over
        sleep(0.05)
        raise Reschedule
    try:
        conqueror = job.idle.pop()
    except IndexError:
        conqueror = _Conqueror(job)
    outcome = conqueror.carry_out(order, abandoned)
    job.idle.append(conqueror)
    if name not in plugins:
        job.teardown(None)
    return outcome
