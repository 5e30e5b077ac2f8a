"""`solve_many`: independent formulas, side by side on threads or on a cluster."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from threading import Event
from typing import TYPE_CHECKING, Any

from ..arguments import checked_count
from ..errors import ClusterError, InputError, InputTypeError, OptionError
from ..formula import Formula, as_formula, is_file
from ..limits import Interrupts, Watch
from ..result import Result, Status
from ..solver import Solver, solve
from .connection import connect, usable_cores

if TYPE_CHECKING:
    from distributed import Client

    from ..formula import FormulaSource

_OF_ONE_FORMULA = ("proof", "text_proof", "journal", "progress", "assumptions")
_LIMITS = ("time_limit", "conflict_limit", "decision_limit", "propagation_limit")


class Failure(Result):
    """Stands for a formula that could not be solved: UNKNOWN, with the exception in `error`."""

    def __init__(self, error: BaseException) -> None:
        super().__init__(Status.UNKNOWN)
        self.error = error
        self._reason = f"{type(error).__name__}: {error}"

    def __reduce__(self) -> tuple[type[Failure], tuple[BaseException | None]]:
        return Failure, (self.error,)


def solve_many(
    formulas: Iterable[FormulaSource],
    *,
    jobs: int | None = None,
    cluster: str | Client | None = None,
    **settings: Any,
) -> list[Result]:
    """Solve each of `formulas`, and return the results in their order.

    A formula that cannot be read or solved gives an UNKNOWN result whose `reason` tells why and
    whose `error` is the exception. The others are not affected.

    Args:
        formulas: Each is anything that `solve` takes. Files are read on this machine.
        jobs: How many to solve at once on this machine; by default one for each usable core.
        cluster: "local", a scheduler's address or a Dask `Client`. Each formula is one task.
        **settings: The limits, `seed` and options of `solve`. Limits hold for each formula.
    """
    if is_file(formulas) or isinstance(formulas, Formula) or not isinstance(formulas, Iterable):
        raise InputTypeError("solve_many takes an iterable of formulas; for one, call solve")
    if "workers" in settings:
        raise OptionError("in solve_many, jobs gives the number of threads or local workers")
    _check_settings(settings)
    if jobs is not None and checked_count(jobs, "jobs") == 0:
        raise InputError("jobs must be at least 1")
    if jobs is not None and cluster not in (None, "local"):
        raise OptionError("jobs is the number of threads on this machine; a cluster has its own")
    if cluster is None:
        return _on_threads(formulas, jobs or usable_cores(), settings)
    with connect(cluster, jobs) as client:
        return _on_cluster(formulas, client, settings)


def _check_settings(settings: dict[str, Any]) -> None:
    """A wrong setting is one error, not a failure of every formula."""
    for name in _OF_ONE_FORMULA:
        if name in settings:
            raise OptionError(f"solve_many has no use for {name!r}, which belongs to one formula")
    Watch(Interrupts(), None).limit(*map(settings.get, _LIMITS))
    Solver(**{name: value for name, value in settings.items() if name not in _LIMITS}).close()


def _attempt(formula: Any, settings: dict[str, Any], stopped: Callable[[], bool]) -> Result:
    try:
        return solve(formula, progress=lambda _: stopped(), **settings)
    except Exception as error:
        return Failure(error)


def _on_threads(formulas: Iterable[Any], jobs: int, settings: dict[str, Any]) -> list[Result]:
    stop, pool = Event(), ThreadPoolExecutor(jobs, "backjump")
    try:
        return list(pool.map(lambda formula: _attempt(formula, settings, stop.is_set), formulas))
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def _on_cluster(formulas: Iterable[Any], client: Any, settings: dict[str, Any]) -> list[Result]:
    """Formulas are read only as workers need them, so that few are in memory at once."""
    from .tasks import Tasks

    results: dict[int, Result] = {}
    sources, count = iter(formulas), 0

    def collect(until_running: Callable[[], int]) -> None:
        while len(tasks.running) > until_running():
            for index, result in tasks.finished():
                results[index] = result if isinstance(result, Result) else Failure(result)

    try:
        with Tasks[int](client) as tasks:
            for count, source in enumerate(sources, 1):
                try:
                    formula = as_formula(source)
                except Exception as error:
                    results[count - 1] = Failure(error)
                    continue
                tasks.submit(count - 1, _on_worker, formula, settings)
                collect(tasks.window)
            collect(lambda: 0)
    except ClusterError as loss:  # what is finished must not go with the cluster
        count += sum(1 for _ in sources)
        return [results.get(index, Failure(loss)) for index in range(count)]
    return [results[index] for index in range(count)]


def _on_worker(formula: Formula, settings: dict[str, Any]) -> Result:
    from .tasks import abandonment

    return _attempt(formula, settings, abandonment())
