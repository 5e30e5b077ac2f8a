"""What the runs of a comparison say: scores, ratios, fits, and answers that cannot all be right."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from ...errors import InputError
from ..fitting import Estimate, PowerLaw, fit_power_law, geometric_mean_ratio
from .runs import ANSWERS, CopyKey, FormulaKey, Run

SHORTEST_SECONDS = 1e-5  # the resolution of the results file; logarithms need a positive time


@dataclass(frozen=True)
class Score:
    """One solver's totals. `par2` is the mean time, with twice the limit for an unsolved run."""

    solver: str
    runs: int
    solved: int
    sat: int
    unsat: int
    timeouts: int
    par2: float
    peak_mb: float | None


@dataclass(frozen=True)
class Ratios:
    """One solver against a baseline, on the copies that both ran. Below 1 is better.

    `time` and `memory` are geometric means. They and `fit` cover the `both_solved` runs only.
    """

    solver: str
    baseline: str
    both_ran: int
    both_solved: int
    par2: float | None
    time: Estimate | None
    memory: Estimate | None
    fit: PowerLaw | None


class Comparison:
    """The outcome of `backjump.compare`; `str()` gives the report.

    `problems` names each bad model and each disagreement. A run that is wrong, or that disagrees
    with another and cannot be shown right, counts as unsolved.
    """

    def __init__(self, runs: Iterable[Run], order: Iterable[str] = ()) -> None:
        self.runs = tuple(sorted(runs, key=lambda run: (run.file, run.repeat)))
        self._by_solver: dict[str, dict[CopyKey, Run]] = {name: {} for name in order}
        by_formula: dict[FormulaKey, list[Run]] = {}
        for run in self.runs:
            self._by_solver.setdefault(run.solver, {})[run.copy] = run
            by_formula.setdefault(run.formula, []).append(run)
        self.solvers = tuple(name for name, found in self._by_solver.items() if found)
        self._answers = {key: _trusted_answer(group) for key, group in by_formula.items()}
        self.problems = tuple(line for group in by_formula.values() for line in _problems(group))

    def solved(self, run: Run) -> bool:
        return run.outcome == self._answers[run.formula]

    def answer(self, run: Run) -> str:
        """The answer for the run's formula: SAT, UNSAT, or empty if it is unknown or disputed."""
        return self._answers[run.formula]

    def penalised_seconds(self, run: Run) -> float:
        return max(run.seconds, SHORTEST_SECONDS) if self.solved(run) else 2 * run.time_limit

    def select(self, keep: Callable[[Run], bool]) -> Comparison:
        """The comparison of some runs. Their answers are still judged by all."""
        part = Comparison(filter(keep, self.runs), self.solvers)
        part._answers = self._answers
        return part

    def runs_of(self, solver: str) -> list[Run]:
        if solver not in self.solvers:
            raise InputError(f"no run is of {solver!r}; the solvers are {list(self.solvers)}")
        return list(self._by_solver[solver].values())

    def pairs(self, solver: str, baseline: str) -> list[tuple[Run, Run]]:
        """The runs of `solver` and of `baseline` on each copy that both ran."""
        others = {run.copy: run for run in self.runs_of(baseline)}
        return [(run, others[run.copy]) for run in self.runs_of(solver) if run.copy in others]

    def score(self, solver: str) -> Score:
        runs = self.runs_of(solver)
        answers = Counter(run.outcome for run in runs if self.solved(run))
        return Score(
            solver,
            runs=len(runs),
            solved=answers.total(),
            sat=answers["SAT"],
            unsat=answers["UNSAT"],
            timeouts=sum(run.outcome == "timeout" for run in runs),
            par2=fmean(map(self.penalised_seconds, runs)),
            peak_mb=max((run.peak_mb for run in runs if run.peak_mb), default=None),
        )

    def ratios(self, solver: str, baseline: str) -> Ratios:
        pairs = self.pairs(solver, baseline)
        totals = [sum(map(self.penalised_seconds, side)) for side in zip(*pairs, strict=True)]
        solved = [pair for pair in pairs if all(map(self.solved, pair))]
        y, x = ([self.penalised_seconds(pair[side]) for pair in solved] for side in (0, 1))
        formulas = [run.formula for run, _ in solved]
        return Ratios(
            solver,
            baseline,
            both_ran=len(pairs),
            both_solved=len(solved),
            par2=totals[0] / totals[1] if pairs else None,
            time=geometric_mean_ratio(x, y, formulas) if solved else None,
            memory=_memory_ratio(solved),
            fit=_fit(x, y, formulas),
        )

    def plot(self, folder: str | os.PathLike[str], suffix: str = "png") -> list[Path]:
        """Write a cactus plot, and a scatter plot of the first solver against each other one."""
        from .plots import write_plots

        return write_plots(self, Path(folder), suffix)

    def __str__(self) -> str:
        from .report import report

        return report(self)


def _trusted_answer(runs: list[Run]) -> str:
    """A checked model outweighs the index, and the index outweighs the solvers' word."""
    if any(run.outcome == "SAT" and run.model_checked for run in runs):
        return "SAT"
    claims = {run.expected for run in runs} - {""}
    claims = claims or {run.outcome for run in runs if run.outcome in ANSWERS}
    return claims.pop() if len(claims) == 1 else ""


def _problems(runs: list[Run]) -> Iterable[str]:
    """For the runs on one formula."""
    sources: dict[str, dict[str, None]] = {answer: {} for answer in ANSWERS}
    for run in runs:
        if run.outcome == "bad-model":
            yield f"{run.file}: {run.solver} gave a wrong model: {run.note}"
        if run.outcome in ANSWERS:
            sources[run.outcome][run.solver + " (model checked)" * run.model_checked] = None
        if run.expected:
            sources[run.expected]["the index"] = None
    if all(sources.values()):
        sides = [f"{answer} from {', '.join(names)}" for answer, names in sources.items()]
        yield f"{runs[0].file}: answers disagree: {'; '.join(sides)}"


def _memory_ratio(pairs: list[tuple[Run, Run]]) -> Estimate | None:
    known = [(b.peak_mb, a.peak_mb, a.formula) for a, b in pairs if a.peak_mb and b.peak_mb]
    if not known:
        return None
    x, y, formulas = zip(*known, strict=True)
    return geometric_mean_ratio(x, y, formulas)


def _fit(x: list[float], y: list[float], formulas: list[FormulaKey]) -> PowerLaw | None:
    try:
        return fit_power_law(x, y, formulas) if len(set(formulas)) >= 3 else None
    except InputError:  # all times are equal
        return None
