"""`backjump.compare`: runs what the results file does not hold yet."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path

from ...errors import InputError
from ..arguments import integer, positive
from .analysis import Comparison
from .cluster import run_on
from .entrants import Description, Entrant, make_entrants
from .instances import find_instances
from .results_file import ResultsFile, read_runs
from .runs import SHUFFLES, Run
from .scheduling import plan, run_here
from .trials import Method, Trial

PathName = str | os.PathLike[str]
LONGEST_LIMIT = 10**8  # seconds; the system's timers end not far above


def compare(
    paths: PathName | Iterable[PathName] = (),
    solvers: Mapping[str, Description] | Iterable[Description] = ("backjump",),
    *,
    time_limit: float = 60,
    jobs: int | None = None,
    repeats: int = 1,
    shuffle: str = "clauses",
    seed: int = 0,
    csv: PathName | None = None,
    index: PathName | None = None,
    cluster: object = None,
    progress: bool = False,
) -> Comparison:
    """Run each solver on the same copies of each formula, and check every answer.

    Args:
        paths: Formulas, or folders of them. With none, the runs in `csv` are only read.
        solvers: Each is a command line or a mapping of backjump's options, in a list or by name.
            The report compares the first with each of the others.
        time_limit: Wall-clock seconds for a run.
        jobs: Runs at a time. The default is 1, or on a cluster one for each worker thread.
        repeats: Copies of each formula, each in its own order.
        shuffle: `none`, `clauses`, or `all`, which also renames variables and flips signs.
        seed: Decides the shuffling.
        csv: Gets each run as it ends. Runs that it holds already are reused, with other solvers'.
        index: A table of known answers, with the columns `file` and `answer`.
        cluster: `"local"`, the address of a Dask scheduler or a `Client`, to run there.
        progress: Whether to show a bar, if standard error is a terminal.
    """
    if shuffle not in SHUFFLES:
        raise InputError(f"shuffle must be one of {', '.join(SHUFFLES)}, not {shuffle!r}")
    time_limit = positive("time_limit", time_limit, LONGEST_LIMIT)
    method = Method(time_limit, shuffle, integer("seed", seed))
    jobs = None if jobs is None else integer("jobs", jobs, 1, 4096)
    repeats = integer("repeats", repeats, 1, 10_000)
    entrants = make_entrants(solvers)
    names = [entrant.name for entrant in entrants]
    locations = [Path(paths)] if isinstance(paths, str | os.PathLike) else list(map(Path, paths))
    if not locations:
        if csv is None:
            raise InputError("nothing to compare: give formulas, or a CSV of earlier runs")
        return Comparison(read_runs(Path(csv)), names)
    instances = find_instances(locations, None if index is None else Path(index))
    if cluster in (None, "local"):
        for entrant in entrants:
            entrant.check_installed()
    trials = plan(instances, entrants, repeats, method)
    with nullcontext() if csv is None else closing(ResultsFile(Path(csv))) as results:
        runs = list(results.runs) if results else []
        _check_same_method(runs, entrants, method, csv)
        done = {(run.copy, run.solver) for run in runs}
        if pending := [trial for trial in trials if (trial.copy, trial.entrant.name) not in done]:
            with _progress_bar(len(trials), len(pending), progress) as advance:
                runs += _run(pending, jobs, cluster, results, advance)
    answers = {instance.key: instance.expected for instance in instances}
    runs = [run for run in runs if run.formula in answers]
    return Comparison([replace(r, expected=answers[r.formula] or r.expected) for r in runs], names)


def _run(
    trials: list[Trial],
    jobs: int | None,
    cluster: object,
    results: ResultsFile | None,
    advance: Callable[[Run], None],
) -> list[Run]:
    runs = []
    if results:
        results.prepare()
    ended = run_here(trials, jobs or 1) if cluster is None else run_on(cluster, trials, jobs)
    with closing(ended):
        for run in ended:
            if results:
                results.append(run)
            runs.append(run)
            advance(run)
    return runs


def _check_same_method(
    runs: list[Run], entrants: list[Entrant], method: Method, csv: PathName | None
) -> None:
    """Runs that were made in another way would not be comparable."""
    commands = {entrant.name: entrant.command for entrant in entrants}
    for run in runs:
        for name, wanted in vars(method).items():
            if getattr(run, name) != wanted:
                raise InputError(
                    f"{csv}: its runs have {name} {getattr(run, name)}, not {wanted};"
                    " give the same, or another CSV"
                )
        if commands.get(run.solver, run.command) != run.command:
            raise InputError(
                f"{csv}: its solver {run.solver!r} is `{run.command}`;"
                f" give `{commands[run.solver]}` another name, or another CSV"
            )


@contextmanager
def _progress_bar(total: int, pending: int, wanted: bool) -> Iterator[Callable[[Run], None]]:
    if not (wanted and sys.stderr.isatty()):
        yield lambda run: None
        return
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
        console=Console(stderr=True),
        refresh_per_second=1,  # the solvers need the cores
        transient=True,
    ) as bar:
        task = bar.add_task("", total=total, completed=total - pending)
        yield lambda run: bar.update(
            task, advance=1, description=f"{run.solver} on {run.formula[0]}: {run.outcome}"
        )
