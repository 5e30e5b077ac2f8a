"""One call to a thread portfolio: start the threads, take the first answer, and stop them all.

Only the caller's thread runs the caller's `poll`, so progress callbacks and Ctrl-C stay there.
No thread outlives the call.
"""

from __future__ import annotations

from threading import Event, Thread
from time import sleep

from ..engines.interface import UNKNOWN, Budget

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .._kernel import Exchange
    from .racer import Racer

# A limit is divided among the threads, and no more of them run than can have this much each.
_LEAST_SHARES = {"conflicts": 1000, "decisions": 2000, "propagations": 100_000, "ticks": 1_000_000}
_SECONDS_BETWEEN_POLLS = 0.02


class Race:
    def __init__(
        self, racers: list[Racer], exchange: Exchange, assumptions: bytes, budget: Budget
    ) -> None:
        self._exchange, self._assumptions, self._budget = exchange, assumptions, budget
        self._limits = {
            name: limit for name in _LEAST_SHARES if (limit := getattr(budget, name)) is not None
        }
        affordable = [limit // _LEAST_SHARES[name] for name, limit in self._limits.items()]
        self._racers = racers[: max(1, min(affordable, default=len(racers)))]
        self._runners: list[tuple[Thread, Event]] = []  # each with the event of its end
        self._answers: list[tuple[int, Racer]] = []
        self._errors: list[BaseException] = []
        self._has_started = self._is_over = False
        self._lockstep = False

    def run(self, lockstep: bool) -> tuple[int, Racer]:
        """The answer, and who gave it.

        `lockstep` is for tests: threads start at once, and give way to each other at every poll.
        """
        first = self._racers[0]
        self._lockstep = lockstep
        try:
            if lockstep:
                self._start_threads()
            self._compete(first, self._poll_caller)
            if len(self._racers) > 1:
                self._await_threads()
        finally:
            self.finish()
        if self._errors:  # after a `MemoryError` the caller must drop the engines, so it goes first
            raise max(self._errors, key=lambda error: isinstance(error, MemoryError))
        return self._answers[0] if self._answers else (UNKNOWN, first)

    def has_threads(self) -> bool:
        return self._has_started

    def finish(self) -> None:
        """Stop the threads, and wait for them. If Ctrl-C insists meanwhile, call it again."""
        if self._has_started:
            self._stop()
            for thread, ended in self._runners:
                ended.wait()
                thread.join()
            self._exchange.end_race()

    def _stop(self) -> None:
        self._is_over = True
        if self._has_started:
            self._exchange.stop_race()

    def _poll_caller(self) -> bool:
        if self._budget.poll():
            self._stop()
        self._start_threads()
        return self._is_over

    def _start_threads(self) -> None:
        if self._has_started or self._is_over or len(self._racers) == 1:
            return
        self._has_started = True
        self._exchange.start_race()
        for racer in self._racers[1:]:
            ended = Event()
            name = f"backjump-{racer.number}"
            thread = Thread(target=self._run_thread, args=(racer, ended), name=name, daemon=True)
            try:
                thread.start()
            except RuntimeError as error:
                count = len(self._racers)
                raise OSError(f"cannot start {count} threads ({error}); ask for fewer") from None
            self._runners.append((thread, ended))

    def _await_threads(self) -> None:
        """The first racer has ended. If it only gave up, the others may still answer."""
        if self._is_over or self._budget.seconds_left() <= 0 or self._poll_caller():
            return
        for _, ended in self._runners:
            while not ended.wait(_SECONDS_BETWEEN_POLLS):
                if self._poll_caller():
                    return

    def _run_thread(self, racer: Racer, ended: Event) -> None:
        def poll() -> bool:
            racer.report()
            return self._is_over

        try:
            self._compete(racer, poll)
            racer.report()
        except BaseException as error:
            self._errors.append(error)
            self._stop()
        finally:
            ended.set()

    def _compete(self, racer: Racer, poll: Callable[[], bool]) -> None:
        count = len(self._racers)
        shares = {
            name: limit // count + (racer.number < limit % count)
            for name, limit in self._limits.items()
        }
        budget = Budget(
            _giving_way(poll) if self._lockstep else poll, self._budget.deadline, **shares
        )
        budget.restless = self._budget.restless
        answer = racer.solve(self._assumptions, budget)
        if answer != UNKNOWN:
            self._answers.append((answer, racer))
            self._stop()


def _giving_way(poll: Callable[[], bool]) -> Callable[[], bool]:
    def give_way() -> bool:
        sleep(0)
        return poll()

    return give_way
