"""Repeat the comparisons of Ginsberg, "Satisfiability and Systematicity", JAIR 53 (2015).

FLEX runs against its baseline, and Luby unit 4 against unit 100, on factoring and on a folder of
formulas. The output folder gets the runs, the plots and report.md. The same command resumes, and
with more sizes or instances it runs only those.
"""

import argparse
import re
import sys
from dataclasses import replace
from pathlib import Path
from random import Random
from statistics import fmean
from typing import NamedTuple

from backjump import compare, generate
from backjump.cli import run_guarded
from backjump.cli.parser import Parser
from backjump.lab.comparison import Comparison, Ratios, Run, plots
from backjump.lab.comparison.report import text_table
from backjump.lab.fitting import Estimate
from backjump.lab.generators.primes import random_prime

FLEX, BASELINE, UNIT_100 = "flex", "luby-4", "luby-100"
CONFIGURATIONS: dict[str, dict[str, object]] = {
    FLEX: {"algorithm": "flex"},
    BASELINE: {"preset": "minisat", "restart_unit": 4},
    UNIT_100: {"preset": "minisat", "restart_unit": 100},
}
PAPER_RULE = "flex-paper"
OPTIONAL_CONFIGURATION = {PAPER_RULE: {"algorithm": "flex", "free_bias": False}}
PAIRS = ((FLEX, BASELINE), (BASELINE, UNIT_100))
# The paper's suite is that of the SAT Competition 2013. For its two answers FLEX has only an a.
PAPER = {
    (FLEX, "factoring"): "1.41*x^0.9743",
    (FLEX, "suite"): "3.60*x^0.9935",
    (FLEX, "suite, SAT"): "a = 4.53",
    (FLEX, "suite, UNSAT"): "a = 2.01",
    (BASELINE, "factoring"): "1.06*x^1.0069",
    (BASELINE, "suite"): "1.14*x^0.9999",
    (BASELINE, "suite, SAT"): "1.22*x^1.0043",
    (BASELINE, "suite, UNSAT"): "0.93*x^0.9999",
}
METHOD = """\
`luby-4`, the baseline, is `preset=minisat, restart_unit=4`. Times are the solver's own, since the
start of a process would pull the ratios of short runs towards 1; "whole process" includes it.
Ratios are geometric means. They and the fits `y = a*x^b` leave out each pair with a time-out.
Brackets hold 95% bootstrap intervals over the formulas. The paper's suite is another one."""


class Part(NamedTuple):
    """A set of formulas, by both clocks."""

    name: str
    whole: Comparison
    own: Comparison


def part(name: str, whole: Comparison) -> Part:
    own = [replace(run, seconds=run.solver_seconds or run.seconds) for run in whole.runs]
    return Part(name, whole, Comparison(own, whole.solvers))


def bits_of(run: Run) -> int:
    return int(run.formula[0].split("-")[1])


def write_factoring(args: argparse.Namespace) -> list[Path]:
    """One of each size comes first, so that a run that is cut short still spans the sizes."""
    folder = args.output / "formulas"
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for seed in range(max(args.instances, args.primes)):
        for bits in args.bits:
            if seed < args.instances:
                paths.append(folder / f"product-{bits}-{seed}.cnf")
                generate.factoring(bits, seed=seed).write(paths[-1])
            if seed < args.primes:
                paths.append(folder / f"prime-{bits}-{seed}.cnf")
                generate.factoring(number=random_prime(Random(seed), bits)).write(paths[-1])
    answers = [f"{path.name}\t{'UN' * path.name.startswith('prime')}SAT\n" for path in paths]
    (folder / "index.tsv").write_text("".join(["file\tanswer\n", *answers]))
    return paths


def run_part(name: str, paths: list[Path], repeats: int, args: argparse.Namespace) -> Comparison:
    results = args.output / f"{name}.csv"
    if not (results.exists() if args.report_only else paths):
        return Comparison([])
    args.output.mkdir(parents=True, exist_ok=True)
    return compare(
        [] if args.report_only else paths,
        CONFIGURATIONS | OPTIONAL_CONFIGURATION if args.paper_rule else CONFIGURATIONS,
        time_limit=args.time_limit,
        jobs=args.jobs,
        repeats=repeats,
        csv=results,
        progress=True,
    )


def split(factoring: Comparison, suite: Comparison) -> list[Part]:
    parts = [
        part("factoring", factoring.select(lambda run: run.expected == "SAT")),
        part("primes (UNSAT)", factoring.select(lambda run: run.expected == "UNSAT")),
        part("suite", suite),
        part("suite, SAT", suite.select(lambda run: suite.answer(run) == "SAT")),
        part("suite, UNSAT", suite.select(lambda run: suite.answer(run) == "UNSAT")),
    ]
    return [one for one in parts if CONFIGURATIONS.keys() <= set(one.whole.solvers)]


def fits_table(parts: list[Part], solver: str, baseline: str) -> str:
    def row(one: Part) -> list[object]:
        ratios = one.own.ratios(solver, baseline)
        scores = one.own.score(solver), one.own.score(baseline)
        whole = one.whole.ratios(solver, baseline).time
        return [
            one.name,
            ", ".join(f"{score.solved}/{score.runs}" for score in scores),
            ratios.time,
            whole and f"{whole.value:.3g}",
            ratios.memory and f"{ratios.memory.value:.3g}",
            *((ratios.fit.a, ratios.fit.b) if ratios.fit else (None, None)),
            PAPER.get((FLEX if solver == PAPER_RULE else solver, one.name)),
        ]

    header = ["formulas", "solved: y, x", "time y/x", "whole process", "memory", "a", "b"]
    table = text_table([*header, "the paper"], map(row, parts))
    return f"## y = {solver}, x = {baseline}\n\n{table}"


def by_size(factoring: Comparison) -> dict[int, Comparison]:
    sizes = {
        bits: Comparison([run for run in factoring.runs if bits_of(run) == bits], CONFIGURATIONS)
        for bits in sorted(set(map(bits_of, factoring.runs)))
    }
    return {bits: one for bits, one in sizes.items() if CONFIGURATIONS.keys() <= set(one.solvers)}


def mean_seconds(size: Comparison, solver: str) -> tuple[float, bool]:
    """An unsolved run counts as the limit; the flag says that the mean is then a lower bound."""
    runs = size.runs_of(solver)
    times = [min(size.penalised_seconds(run), run.time_limit) for run in runs]
    return fmean(times), not all(map(size.solved, runs))


def sizes_table(sizes: dict[int, Comparison]) -> str:
    def row(bits: int, size: Comparison) -> list[object]:
        means = [mean_seconds(size, solver) for solver in CONFIGURATIONS]
        cells = [f"{'> ' * bound}{seconds:.3g}" for seconds, bound in means]
        return [bits, size.score(FLEX).runs, *cells, size.ratios(FLEX, BASELINE).time]

    header = ["bits", "formulas", *CONFIGURATIONS, f"{FLEX}/{BASELINE}"]
    table = text_table(header, (row(bits, size) for bits, size in sizes.items()))
    return f"## Mean seconds on factoring\n\n{table}\n\n`>` marks a mean with time-outs in it."


def verdict(estimate: Estimate | None, below: str, above: str) -> str:
    if estimate is None:
        return "unknown, for lack of solved pairs"
    if not estimate.excludes(1):
        return f'{estimate}, which does not exclude "no gain"'
    return f"{estimate}, so {below if estimate.high < 1 else above}"


def trend(overall: Ratios, sizes: dict[int, Comparison]) -> str:
    largest = sizes[max(sizes)]
    longest = max(run.seconds for size in sizes.values() for run in size.runs)
    speed = "FLEX is faster", "FLEX is slower"
    growth = "FLEX gains as formulas get harder", "FLEX loses as formulas get harder"
    lines = [
        f"Products have {min(sizes)} to {max(sizes)} bits, and the longest run took"
        f" {longest:.3g} s. The paper's gain appears only past 5,000 s.",
        f"Over all sizes the time ratio is {verdict(overall.time, *speed)}.",
        f"At {max(sizes)} bits it is {verdict(largest.ratios(FLEX, BASELINE).time, *speed)}.",
        f"The exponent b is {verdict(overall.fit.b if overall.fit else None, *growth)}.",
    ]
    return "## The trend on factoring\n\n" + "\n".join(f"- {line}" for line in lines)


def plot_part(one: Part, folder: Path) -> Path:
    figure, (*scatters, cactus) = plots.new_figure(len(PAIRS) + 1)
    for axes, pair in zip(scatters, PAIRS, strict=True):
        plots.draw_scatter(axes, one.own, *pair)
    plots.draw_cactus(cactus, one.own)
    figure.suptitle(one.name)
    return plots.save(figure, folder / f"{'-'.join(re.findall('[a-z]+', one.name.lower()))}.png")


def plot_sizes(sizes: dict[int, Comparison], folder: Path) -> Path:
    figure, (axes,) = plots.new_figure()
    bounded = []
    for solver in CONFIGURATIONS:
        means = {bits: mean_seconds(size, solver) for bits, size in sizes.items()}
        axes.plot(list(means), [mean for mean, _ in means.values()], marker=".", label=solver)
        bounded += [(bits, mean) for bits, (mean, bound) in means.items() if bound]
    if bounded:
        x, y = zip(*bounded, strict=True)
        axes.scatter(x, y, marker="^", c="black", label="with time-outs: a lower bound")
    axes.set(yscale="log", xlabel="bits of the product", ylabel="mean seconds", xticks=list(sizes))
    plots.mark_seconds(axes.yaxis)
    axes.grid(alpha=0.3)
    axes.legend()
    return plots.save(figure, folder / "time-by-bits.png")


def write_report(parts: list[Part], problems: list[str], folder: Path) -> str:
    sections = ["# The FLEX experiment", METHOD, *(fits_table(parts, *pair) for pair in PAIRS)]
    if with_paper_rule := [one for one in parts if PAPER_RULE in one.own.solvers]:
        sections.append(fits_table(with_paper_rule, PAPER_RULE, BASELINE))
    pictures = [plot_part(one, folder) for one in parts]
    for one in parts:
        if one.name == "factoring" and (sizes := by_size(one.own)):
            sections += [sizes_table(sizes), trend(one.own.ratios(FLEX, BASELINE), sizes)]
            pictures.append(plot_sizes(sizes, folder))
    sections += [*problems, *(f"![{path.stem}]({path.name})" for path in pictures)]
    text = "\n\n".join(sections)
    (folder / "report.md").write_text(text + "\n", encoding="utf-8")
    return text


def size_range(text: str) -> range:
    first, last, step = [*map(int, text.split(":")), 1][:3]
    return range(first, last + 1, step)


def main() -> int:
    parser = Parser(description=__doc__)
    add = parser.add_argument
    add("--bits", type=size_range, default="20:38:2", metavar="FIRST:LAST[:STEP]")
    add("--instances", type=int, default=10, metavar="N", help="products a size (default: 10)")
    add("--primes", type=int, default=1, metavar="N", help="primes a size (default: 1)")
    add("--suite", type=Path, metavar="FOLDER", help="other formulas to compare on")
    add("--repeats", type=int, default=1, metavar="N", help="shuffled copies of the suite")
    add("--time-limit", type=float, default=60, metavar="S", help="for a run (default: 60)")
    add("--jobs", type=int, default=1, metavar="N", help="runs at a time (default: 1)")
    add("--output", type=Path, default="build/flex-experiment", metavar="FOLDER")
    add("--paper-rule", action="store_true", help="also run FLEX with free_bias=off")
    add("--report-only", action="store_true", help="run nothing; report the runs so far")
    args = parser.parse(sys.argv[1:])
    plots.require_matplotlib()
    if args.suite and not args.suite.exists():
        parser.error(f"{args.suite}: no such folder")
    factoring = run_part("factoring", [] if args.report_only else write_factoring(args), 1, args)
    suite = run_part("suite", [args.suite] if args.suite else [], args.repeats, args)
    if not (parts := split(factoring, suite)):
        parser.error("there are no runs to report")
    problems = [f"WRONG {problem}" for problem in factoring.problems + suite.problems]
    problems += [
        f"FAILED {run.solver} on {run.file}: {run.outcome} {run.note}"
        for run in factoring.runs + suite.runs
        if run.outcome in ("crash", "unknown", "unreadable")
    ]
    print(write_report(parts, problems, args.output))
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(run_guarded(main))
