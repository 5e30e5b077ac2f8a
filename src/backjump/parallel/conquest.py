"""The client's loop: hand out the open cubes, and enter what comes back in the ledger."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from math import ceil
from typing import Any
from uuid import uuid4

from ..engines.interface import SAT, UNKNOWN, UNSAT, Budget
from ..errors import ClusterError
from .connection import talking_to_cluster
from .ledger import Ledger
from .tasks import Tasks
from .tree import Cube
from .worker import Janitor, Job, Order, Outcome, conquer

_LEAST_CUBES = 128
_CUBES_PER_THREAD = 8
_PIECES = 16  # of a cube that runs long
_ROOT_SHARE = 0.05  # of `cube_seconds`: an easy formula is solved without a split
_SHARE_WHEN_IDLE = 0.2  # cubes are split sooner while workers lack work
# A cube's pieces get more time than it had, so that search wins where splitting does not help.
_PATIENCE_GROWTH = 1.5


class Conquest:
    """`totals` is the engine's statistics, which it adds to."""

    def __init__(self, ledger: Ledger, options: Mapping[str, Any], totals: Counter[str]) -> None:
        self.model = b""
        self._ledger, self._options, self._totals = ledger, options, totals
        self._name = f"backjump-{uuid4().hex}"
        self._spent: Counter[str] = Counter()
        # A stack, so that neighbours follow each other; each cube with its factor on the time.
        leaves = reversed(ledger.tree.leaves())
        self._waiting = [(cube, 1.0) for cube in leaves if cube in ledger.tree.open]
        self._patience: dict[Cube, float] = {}

    def run(self, client: Any, job: Job, budget: Budget) -> int:
        """UNSAT means that no cube is open. Whatever the end, no task is left."""
        with self._installed(client, job), Tasks[Cube](client) as tasks:
            while self._ledger.tree.open:
                left = self._allowances(budget)
                if budget.expired() or min(left.values(), default=1) <= 0:
                    return UNKNOWN
                self._totals["workers"] = tasks.threads()
                self._hand_out(tasks, left)
                for cube, outcome in tasks.finished():
                    if isinstance(outcome, BaseException):
                        raise outcome
                    self._spent.update(outcome.counts)
                    self._totals.update(outcome.counts, worker_seconds=outcome.seconds)
                    if outcome.status == SAT:
                        self.model = outcome.model
                        return SAT
                    tasks.cancel(self._enter(cube, outcome))
        return UNSAT

    @contextmanager
    def _installed(self, client: Any, job: Job) -> Iterator[None]:
        try:
            with talking_to_cluster():
                client.register_plugin(Janitor(self._name, client.id), name=self._name)
                client.register_plugin(job, name=self._name)
            yield
        finally:
            for remove in (client.unregister_worker_plugin, client.unregister_scheduler_plugin):
                if client.status == "running":
                    with suppress(ClusterError, ValueError, KeyError), talking_to_cluster():
                        remove(self._name)

    def _allowances(self, budget: Budget) -> dict[str, int]:
        limits = {
            name: getattr(budget, name) for name in ("conflicts", "decisions", "propagations")
        }
        return {
            name: limit - self._spent[name] for name, limit in limits.items() if limit is not None
        }

    def _hand_out(self, tasks: Tasks[Cube], left: dict[str, int]) -> None:
        while self._waiting and len(tasks.running) < tasks.window():
            cube, patience = self._waiting.pop()
            if cube in self._ledger.tree.open:
                self._patience[cube] = patience
                tasks.submit(cube, conquer, self._name, self._order(cube, patience, tasks, left))

    def _order(
        self, cube: Cube, patience: float, tasks: Tasks[Cube], left: dict[str, int]
    ) -> Order:
        seconds = patience * self._options["cube_seconds"]
        share = _SHARE_WHEN_IDLE if len(self._ledger.tree.open) < tasks.threads() else 1.0
        pieces = _PIECES
        if not cube:
            share = _ROOT_SHARE
            pieces = self._options["cubes"] or max(
                _LEAST_CUBES, _CUBES_PER_THREAD * tasks.threads()
            )
        limits = {name: -(-amount // tasks.window()) for name, amount in left.items()}
        if self._options["cube_conflicts"] is not None:
            conflicts = ceil(share * patience * self._options["cube_conflicts"])
            limits["conflicts"] = min(conflicts, limits.get("conflicts", conflicts))
        received = {stream: len(parts) for stream, parts in self._ledger.parts.items()}
        return Order(cube, share * seconds, pieces, seconds, limits, received)

    def _enter(self, cube: Cube, outcome: Outcome) -> list[Cube]:
        """Returns the cubes that the outcome has pruned."""
        ledger = self._ledger
        for number, steps in outcome.parts.items():
            if number == len(ledger.parts.get(outcome.stream, ())):
                ledger.note_steps(outcome.stream, steps)
        seconds, already_pruned = round(outcome.seconds, 4), len(ledger.pruned)
        patience = self._patience.pop(cube) * _PATIENCE_GROWTH
        if outcome.status == UNSAT:
            ledger.note(
                "refuted", cube=cube, core=outcome.core, stream=outcome.stream, seconds=seconds
            )
        elif outcome.splits:
            ledger.note("split", splits=outcome.splits, seconds=seconds)
            self._waiting += [(leaf, patience) for leaf in reversed(ledger.tree.leaves(cube))]
            self._totals["cubes_split"] += 1
        else:  # lookahead settles it, or had no time: it needs a longer search
            self._waiting.append((cube, 2 * patience))
        return ledger.pruned[already_pruned:]
