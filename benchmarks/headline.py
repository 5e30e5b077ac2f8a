"""The README's table and cactus plot: five solvers on each suite, with and without proofs.

A suite is FOLDER[,LIMIT[,COPIES[,SHUFFLE]]]; the defaults are 60, 1 and clauses. A peer does not
try for a proof on a formula that it never solved without one: those runs count as time-outs.
The runs are kept in the output folder, so the same command goes on after an interruption.
"""

import argparse
import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from peers import PEERS

from backjump import compare
from backjump.cli import run_guarded
from backjump.lab.comparison import Comparison, Run
from backjump.lab.comparison.plots import draw_cactus, new_figure, save
from backjump.lab.comparison.report import text_table

RIVALS = ("kissat", "cadical", "cryptominisat", "minisat")
WITH_PROOF = "+proof"


class Suite(NamedTuple):
    folder: Path
    limit: float
    copies: int
    shuffle: str


def parse_suite(text: str) -> Suite:
    given = text.split(",")
    folder, limit, copies, shuffle = given + ["", "60", "1", "clauses"][len(given) :]
    return Suite(Path(folder), float(limit), int(copies), shuffle)


def race(suite: Suite, rivals: list[str], jobs: int, output: Path) -> Comparison:
    def run(paths: list[str], solvers: dict[str, str]) -> Comparison:
        csv = output / f"{suite.folder.name}.csv"
        method = {"time_limit": suite.limit, "repeats": suite.copies, "shuffle": suite.shuffle}
        return compare(paths, solvers, jobs=jobs, csv=csv, progress=True, **method)

    plain = {"backjump": "backjump --json", **{name: PEERS[name].command for name in rivals}}
    provers = ["backjump", *(name for name in rivals if PEERS[name].writes_proofs)]
    first = run([str(suite.folder)], plain)
    files: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for file in dict.fromkeys(each.file for each in first.runs):
        able = {each.solver for each in first.runs if each.file == file and first.solved(each)}
        files[tuple(name for name in provers if name in able | {"backjump"})].append(file)
    for names, paths in files.items():
        run(paths, {name + WITH_PROOF: plain[name] + " {file} {result}.proof" for name in names})
    runs = run([str(suite.folder)], plain).runs
    order = [*plain, *(name + WITH_PROOF for name in provers)]  # a solver keeps its colour
    return Comparison([*runs, *_left_out(runs, provers)], order)


def _left_out(runs: tuple[Run, ...], provers: list[str]) -> list[Run]:
    done = {(run.copy, run.solver) for run in runs}
    plain = [run for run in runs if run.solver in provers]
    assumed = [replace(run, solver=run.solver + WITH_PROOF) for run in plain]
    return [run for run in assumed if (run.copy, run.solver) not in done]


def table(results: dict[str, Comparison], solvers: list[str]) -> str:
    def cell(comparison: Comparison, solver: str) -> str | None:
        if solver not in comparison.solvers:
            return None
        score = comparison.score(solver)
        return f"{score.par2:.1f} ({score.solved})"

    rows = [
        [
            f"{name}, {len(comparison.runs_of('backjump'))} runs{remark}",
            *(cell(comparison, solver + suffix) for solver in solvers),
        ]
        for name, comparison in results.items()
        for suffix, remark in (("", ""), (WITH_PROOF, ", with proofs"))
    ]
    return text_table(["PAR-2 in seconds (solved)", *solvers], rows)


def plot(results: dict[str, Comparison], path: Path) -> None:
    figure, panels = new_figure(len(results), rows=2)
    for column, (name, comparison) in enumerate(results.items()):
        upper, lower = panels[column :: len(results)]
        draw_cactus(upper, comparison.select(lambda run: WITH_PROOF not in run.solver))
        draw_cactus(lower, comparison.select(lambda run: WITH_PROOF in run.solver))
        upper.set_title(name)
        lower.set_title(f"{name}, with proofs")
    save(figure, path)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suites", nargs="+", type=parse_suite, metavar="SUITE")
    parser.add_argument("--output", type=Path, required=True, metavar="FOLDER")
    parser.add_argument("--peers", nargs="*", choices=RIVALS, default=list(RIVALS))
    parser.add_argument("--jobs", type=int, default=2)
    args = parser.parse_args()
    for name in args.peers:
        PEERS[name].require()
    args.output.mkdir(parents=True, exist_ok=True)
    results = {
        suite.folder.name: race(suite, args.peers, args.jobs, args.output) for suite in args.suites
    }
    print(table(results, ["backjump", *args.peers]))
    plot(results, args.output / "cactus.png")
    problems = [line for comparison in results.values() for line in comparison.problems]
    print(*problems or ["No answers disagree."], sep="\n")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(run_guarded(main))
