"""`backjump compare`: run configurations of backjump and other solvers over files."""

from __future__ import annotations

import argparse
import re

from ..errors import InputError
from ..lab.comparison import compare
from ..lab.comparison.entrants import Description, default_name
from ..lab.comparison.plots import SUFFIXES, require_matplotlib
from ..lab.comparison.report import report
from ..lab.comparison.runs import SHUFFLES

EXAMPLE = """\
example:
  backjump compare formulas/ --config default --config 'flex: algorithm=flex' \\
      --solver 'kissat: kissat -q' --solver 'minisat: minisat {file} {result}' \\
      --time-limit 60 --jobs 2 --csv runs.csv --plots plots/

The first solver is compared with each of the others. The same command resumes from its CSV; with
one more solver it runs only that one. The exit code is 1 if a model is wrong, answers disagree
or a formula cannot be read."""
NAMED = re.compile(r"\s*(?![A-Z]:[\\/])([\w.+-]+):(.*)", re.DOTALL)  # but C:\solver is a path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog, parser.formatter_class = EXAMPLE, argparse.RawDescriptionHelpFormatter
    parser.add_argument("paths", nargs="*", metavar="PATH", help="formulas, or folders of them")
    parser.set_defaults(solvers=[])
    add = parser.add_argument_group("solvers (repeat these flags; default: backjump)").add_argument
    add(
        "--config",
        dest="solvers",
        action="append",
        type=lambda text: (text, True),
        metavar="[NAME:]OPTIONS",
        help="backjump with options, as in preset=minisat,restart_unit=4; 'default' is none",
    )
    add(
        "--solver",
        dest="solvers",
        action="append",
        type=lambda text: (text, False),
        metavar="[NAME:]COMMAND",
        help="any command; the formula goes last, or in place of {file}, and {result} is a file"
        " for an answer in MiniSat's form",
    )
    _add_method(parser)
    add = parser.add_argument_group("results").add_argument
    add("-o", "--csv", metavar="FILE", help="gets each run as it ends; its runs are not repeated")
    add("--index", metavar="FILE", help="known answers (default: an index.tsv by the formulas)")
    add("--plots", metavar="FOLDER", help="write cactus and scatter plots there")
    add("--plot-format", choices=SUFFIXES, default="png", help="default: png")
    add("--details", action="store_true", help="also list every run")


def _add_method(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("method").add_argument
    add("-t", "--time-limit", type=float, default=60, metavar="S", help="a run (default: 60)")
    add(
        "-j",
        "--jobs",
        type=int,
        metavar="N",
        help="runs at a time (default: 1, or all of a cluster)",
    )
    add("--repeats", type=int, default=1, metavar="N", help="copies of each formula (default: 1)")
    add(
        "--shuffle",
        choices=SHUFFLES,
        default="clauses",
        help="what each copy has in a random order; all is variables and signs too"
        " (default: clauses)",
    )
    add("--seed", type=int, default=0, metavar="N", help="for the shuffling (default: 0)")
    add("--cluster", metavar="ADDRESS|local", help="run on the workers of a Dask cluster")


def run(args: argparse.Namespace) -> int:
    if args.plots:
        require_matplotlib()
    comparison = compare(
        args.paths,
        parse_solvers(args.solvers) or ["backjump"],
        time_limit=args.time_limit,
        jobs=args.jobs,
        repeats=args.repeats,
        shuffle=args.shuffle,
        seed=args.seed,
        csv=args.csv,
        index=args.index,
        cluster=args.cluster,
        progress=True,
    )
    print(report(comparison, args.details))
    if args.plots:
        print(f"Plots: {' '.join(map(str, comparison.plot(args.plots, args.plot_format)))}")
    unreadable = any(run.outcome == "unreadable" for run in comparison.runs)
    return 1 if comparison.problems or unreadable else 0


def parse_solvers(given: list[tuple[str, bool]]) -> dict[str, Description]:
    """Each is a flag's text, and whether it holds options and not a command."""
    solvers: dict[str, Description] = {}
    for text, is_options in given:
        named = NAMED.fullmatch(text)
        body = named[2] if named else text
        description = _options(body) if is_options else body
        name = named[1] if named else default_name(description)
        if name in solvers:
            raise InputError(f"two solvers are called {name!r}; name one, as in 'other: {body}'")
        solvers[name] = description
    return solvers


def _options(text: str) -> dict[str, str]:
    """Commas or spaces part the options, but a value may be a list: `simplify=a,b,seed=1`."""
    if text.strip() in ("", "default"):
        return {}
    options = {}
    for item in re.split(r"[,\s]+(?=[\w-]+=)", text.strip()):
        name, equals, value = item.partition("=")
        if not equals:
            raise InputError(f"--config takes options as name=value, not {item!r}")
        options[name.lstrip("-")] = value
    return options
