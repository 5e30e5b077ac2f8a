"""The manual's table of algorithms: runs each on a folder of formulas, by `backjump.compare`.

    python benchmarks/algorithms.py FOLDER [--time-limit 2] [--write docs/algorithms.md]

Some formulas get a column of their own, with the conflicts and the seconds of each algorithm.
"""

import argparse
import platform
import re
import sys
from pathlib import Path

import backjump
from backjump.cli import run_guarded
from backjump.files import atomic_output
from backjump.lab.comparison.analysis import Comparison
from backjump.options import ALGORITHMS
from backjump.options.classic import PRESETS

DPLL_HEURISTICS = ("most-often", "shortest-positive", "jw")
FEATURED = ("aim-50-1_6-yes1-4", "aim-100-1_6-no-1", "hole6", "uf100-01", "uuf100-01")
MARKED_TABLE = re.compile(r"(?<=<!-- table -->\n).*(?=<!-- end of table -->)", re.DOTALL)


def configurations() -> dict[str, dict[str, object]]:
    rows: dict[str, dict[str, object]] = {}
    for name in ALGORITHMS:
        if name == "cdcl":
            rows |= {f"cdcl, {preset}": {"preset": preset} for preset in PRESETS}
        elif name == "dpll":
            for heuristic in DPLL_HEURISTICS:
                options = {"algorithm": name, "branching": heuristic}
                rows[f"dpll, {heuristic}"] = {**options}
                rows[f"dpll, {heuristic}, pure literals"] = {**options, "pure_literals": True}
        else:
            rows[name] = {"algorithm": name}
    return rows


def featured_cell(comparison: Comparison, solver: str, formula: str, timed: bool) -> str:
    run = next(run for run in comparison.runs_of(solver) if stem(run.file) == formula)
    if not comparison.solved(run):
        return "refused" if run.outcome == "crash" and "error:" in run.note else "–"
    conflicts = f"{run.conflicts or 0:,}"
    return f"{conflicts} in {run.solver_seconds or 0:.3f} s" if timed else conflicts


def stem(file: str) -> str:
    return Path(file).name.partition(".cnf")[0]


def table(comparison: Comparison, wanted: list[str], timed: bool) -> str:
    present = {stem(run.file) for run in comparison.runs}
    featured = [formula for formula in wanted if formula in present]
    totals = ["solved", "SAT", "UNSAT", "PAR-2"] if timed else []
    rows = [["algorithm", *totals, *featured], ["---", *["---:"] * len([*totals, *featured])]]
    for solver in comparison.solvers:
        score = comparison.score(solver)
        scores = [str(score.solved), str(score.sat), str(score.unsat), f"{score.par2:.2f} s"]
        cells = [featured_cell(comparison, solver, formula, timed) for formula in featured]
        rows.append([solver, *(scores if timed else []), *cells])
    text = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    if timed:
        limit = comparison.runs[0].time_limit
        text += (
            f"\n{len(present)} formulas, {limit:g} s a run, on {platform.machine()} "
            f"{platform.system()}. PAR-2 is the mean time of the whole process, with twice the "
            "limit for a run without an answer.\n"
        )
    return text


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", metavar="FOLDER")
    parser.add_argument("--time-limit", type=float, default=2)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--csv", help="keep the runs here, and resume from them")
    parser.add_argument("--feature", nargs="*", default=list(FEATURED), metavar="FORMULA")
    parser.add_argument("--counts-only", action="store_true", help="leave out what the clock sets")
    parser.add_argument("--write", type=Path, metavar="PAGE", help="replace the table of this page")
    args = parser.parse_args()
    page = args.write.read_text(encoding="utf-8") if args.write else ""
    if args.write and not MARKED_TABLE.search(page):
        parser.error(f"{args.write} has no <!-- table --> and <!-- end of table --> lines")
    comparison = backjump.compare(
        args.paths,
        configurations(),
        time_limit=args.time_limit,
        jobs=args.jobs,
        shuffle="none",
        csv=args.csv,
        progress=True,
    )
    text = table(comparison, args.feature, timed=not args.counts_only)
    print(text, *comparison.problems, sep="\n")
    if args.write and not comparison.problems:
        with atomic_output(args.write, "w") as file:
            file.write(MARKED_TABLE.sub(lambda _: f"\n{text}\n", page))
    return 1 if comparison.problems else 0


if __name__ == "__main__":
    sys.exit(run_guarded(main))
