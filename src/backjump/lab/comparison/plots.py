"""Cactus plots and log-log scatter plots."""

from __future__ import annotations

import re
from importlib.util import find_spec
from itertools import cycle
from pathlib import Path
from typing import TYPE_CHECKING

from ...errors import InputError, UsageError
from ...files import atomic_output
from .analysis import Comparison

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

SUFFIXES = ("png", "svg", "pdf")
MARKERS = {"SAT": ("o", "tab:blue"), "UNSAT": ("^", "tab:orange"), "": ("x", "tab:gray")}


def require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise UsageError("plots need matplotlib: install it, or backjump's extra 'plot'")


def write_plots(comparison: Comparison, folder: Path, suffix: str) -> list[Path]:
    if suffix not in SUFFIXES:
        raise InputError(f"the format of plots is one of {', '.join(SUFFIXES)}, not {suffix!r}")
    figure, (axes,) = new_figure()
    draw_cactus(axes, comparison)
    written = [save(figure, folder / f"cactus.{suffix}")]
    for number, baseline in enumerate(comparison.solvers[1:], 1):
        figure, (axes,) = new_figure()
        draw_scatter(axes, comparison, comparison.solvers[0], baseline)
        name = re.sub(r"[^A-Za-z0-9]+", "-", baseline)[:60].strip("-")
        written.append(save(figure, folder / f"scatter-{number}-{name}.{suffix}"))
    return written


def new_figure(columns: int = 1, rows: int = 1) -> tuple[Figure, list[Axes]]:
    require_matplotlib()
    from matplotlib.figure import Figure

    figure = Figure(figsize=(5.6 * columns, 5.4 * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, cell + 1) for cell in range(rows * columns)]


def save(figure: Figure, path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_output(path) as output:
        figure.savefig(output, format=path.suffix[1:], dpi=110)
    return path


def label(name: str) -> str:
    """Matplotlib reads `$` as mathematics, and hides a label that starts with `_`."""
    return " " * name.startswith("_") + name.replace("$", r"\$")


def mark_seconds(axis: Axis) -> None:
    """Plain numbers on a logarithmic axis, few enough not to overlap."""
    from matplotlib.ticker import LogLocator, NullFormatter

    low, high = axis.get_view_interval()
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 1000 * low else (1,)))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter())


def draw_cactus(axes: Axes, comparison: Comparison) -> None:
    from matplotlib.ticker import MaxNLocator

    for solver, marker in zip(comparison.solvers, cycle("o^sDv*"), strict=False):
        runs = comparison.runs_of(solver)
        times = sorted(map(comparison.penalised_seconds, filter(comparison.solved, runs)))
        name = f"{label(solver)}: {len(times)} of {len(runs)}"
        axes.plot(range(1, len(times) + 1), times, marker=marker, markersize=3, label=name)
    axes.set(xlabel="runs solved", ylabel="seconds allowed for each")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.3)
    if any(map(comparison.solved, comparison.runs)):
        axes.set_yscale("log")
        mark_seconds(axes.yaxis)
    if comparison.solvers:
        axes.legend(loc="best")


def draw_scatter(axes: Axes, comparison: Comparison, solver: str, baseline: str) -> None:
    """Unsolved runs lie on the dotted lines, at twice the limit, and are not fitted."""
    points: dict[str, list[tuple[float, float]]] = {answer: [] for answer in MARKERS}
    for run, other in comparison.pairs(solver, baseline):
        point = comparison.penalised_seconds(other), comparison.penalised_seconds(run)
        points[comparison.answer(run)].append(point)
    for answer, (marker, color) in MARKERS.items():
        if points[answer]:
            x, y = zip(*points[answer], strict=True)
            axes.scatter(x, y, s=16, marker=marker, c=color, alpha=0.7, label=answer or "open")
    times = [time for group in points.values() for point in group for time in point] or [1.0]
    ends = min(times) / 1.5, max(times) * 1.5
    axes.plot(ends, ends, color="black", linewidth=0.8, label="y = x")
    ratios = comparison.ratios(solver, baseline)
    if ratios.fit and abs(ratios.fit.b.value) < 10:
        fitted = [ratios.fit(end) for end in ends]
        axes.plot(ends, fitted, "--", color="tab:red", label=f"y = {ratios.fit}")
    if ratios.both_solved < ratios.both_ran:
        axes.axhline(max(times), color="gray", linestyle=":", label="unsolved, not fitted")
        axes.axvline(max(times), color="gray", linestyle=":")
    axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends, aspect="equal")
    mark_seconds(axes.xaxis)
    mark_seconds(axes.yaxis)
    axes.set(xlabel=f"{label(baseline)}, seconds", ylabel=f"{label(solver)}, seconds")
    axes.grid(alpha=0.3)
    axes.legend(loc="best")
