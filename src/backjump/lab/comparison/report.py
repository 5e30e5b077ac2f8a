"""The text of a comparison's report."""

from __future__ import annotations

import io
from collections.abc import Iterable, Sequence

from .analysis import Comparison
from .runs import ANSWERS, CopyKey, Run

SHUFFLED = {
    "none": "in their own order",
    "clauses": "with shuffled clauses",
    "all": "with shuffled clauses, variables and signs",
}
LEGEND = """\
Times are wall-clock, of the whole process. PAR-2 counts an unsolved run as twice the limit.
Time and memory ratios are geometric means. They and the fit leave out each pair of runs with a
time-out or another failure. Brackets hold 95% bootstrap intervals over the formulas."""
MOST_FAILURES = 20


def report(comparison: Comparison, details: bool = False) -> str:
    if not comparison.runs:
        return "No runs."
    parts = [
        _each_run(comparison) if details else "",
        _method(comparison),
        _scores(comparison),
        _ratios(comparison) if len(comparison.solvers) > 1 else "",
        LEGEND if len(comparison.solvers) > 1 else LEGEND.partition("\n")[0],
        _failures(comparison),
        _checks(comparison),
    ]
    return "\n\n".join(filter(None, parts))


def text_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table whose columns line up; no cell is wrapped, cut or read as markup."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.MARKDOWN)
    for position, title in enumerate(header):
        table.add_column(Text(title), justify="right" if position else "left")
    for row in rows:
        table.add_row(*(Text("-" if cell is None else str(cell)) for cell in row))
    text = io.StringIO()
    Console(file=text, width=10_000, color_system=None, force_jupyter=False).print(table)
    return text.getvalue().strip()


def _method(comparison: Comparison) -> str:
    runs, first = comparison.runs, comparison.runs[0]
    formulas = len({run.formula for run in runs})
    return (
        f"{len(runs)} runs on {formulas} formula{'s' * (formulas > 1)} {SHUFFLED[first.shuffle]},"
        f" at most {first.time_limit:g} s each."
    )


def _scores(comparison: Comparison) -> str:
    header = ["solver", "solved", "SAT", "UNSAT", "time-outs", "failed", "PAR-2 s", "peak MB"]
    rows = [
        [
            *(one.solver, f"{one.solved}/{one.runs}", one.sat, one.unsat, one.timeouts),
            *(one.runs - one.solved - one.timeouts, f"{one.par2:.3f}", one.peak_mb),
        ]
        for one in map(comparison.score, comparison.solvers)
    ]
    return text_table(header, rows)


def _ratios(comparison: Comparison) -> str:
    subject, *baselines = comparison.solvers
    header = [f"y = {subject}, x =", "PAR-2 y/x", "both solved", "time y/x", "memory y/x"]
    rows = [
        [
            one.baseline,
            one.par2 and f"{one.par2:.3f}",
            f"{one.both_solved}/{one.both_ran}",
            one.time,
            one.memory and f"{one.memory.value:.3g}",
            *((one.fit.a, one.fit.b) if one.fit else (None, None)),
        ]
        for one in (comparison.ratios(subject, baseline) for baseline in baselines)
    ]
    return text_table([*header, "fit y = a*x^b: a", "b"], rows)


def _each_run(comparison: Comparison) -> str:
    def cell(run: Run) -> str:
        if not comparison.solved(run):
            return f"{run.outcome}?" if run.outcome in ANSWERS else run.outcome
        return f"{run.seconds:.2f} s" + (f" {run.peak_mb:4.0f} MB" if run.peak_mb else "")

    copies: dict[CopyKey, Run] = {run.copy: run for run in comparison.runs}
    cells = {(run.copy, run.solver): cell(run) for run in comparison.runs}
    rows = [
        [
            *(run.formula[0], run.repeat, comparison.answer(run) or None),
            *(cells.get((key, solver)) for solver in comparison.solvers),
        ]
        for key, run in copies.items()
    ]
    return text_table(["formula", "repeat", "answer", *comparison.solvers], rows)


def _failures(comparison: Comparison) -> str:
    lines = [
        f"unreadable: {run.note}"
        if run.outcome == "unreadable"
        else f"{run.outcome}: {run.solver} on {run.file}: {run.note}"
        for run in comparison.runs
        if run.note and run.outcome != "bad-model"
    ]
    lines = list(dict.fromkeys(lines))
    if len(lines) > MOST_FAILURES:
        lines[MOST_FAILURES:] = [f"and {len(lines) - MOST_FAILURES} more failures"]
    return "\n".join(lines)


def _checks(comparison: Comparison) -> str:
    answered = [run for run in comparison.runs if run.outcome in ANSWERS]
    checked = sum(run.model_checked for run in answered)
    unchecked = sum(run.outcome == "SAT" for run in answered) - checked
    indexed = sum(bool(run.expected) for run in answered)
    counts = f"Models checked: {checked}. SAT answers without a model: {unchecked}."
    counts += f" Answers compared with an index: {indexed}."
    verdict = [f"WRONG {problem}" for problem in comparison.problems] or ["No answers disagree."]
    return "\n".join([counts, *verdict])
