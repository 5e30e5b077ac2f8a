"""Random 3-SAT: probSAT on large satisfiable formulas and lookahead on small hard ones, each
beside Kissat.

    python benchmarks/random_sat.py probsat [--formulas 10] [--time-limit 60]
    python benchmarks/random_sat.py lookahead [--variables 250 275 300] [--formulas 3]

Times are wall-clock seconds of whole processes. backjump verifies each model that it prints.
"""

import argparse
import json
import shlex
import subprocess
import sys
import time
from itertools import count, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from peers import PEERS

import backjump
from backjump.lab import generators

SAT, UNSAT = 10, 20


class Run(NamedTuple):
    answer: int
    seconds: float
    output: str


def run(command: list[str], time_limit: float | None = None) -> Run:
    start = time.perf_counter()
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=time_limit)
    except subprocess.TimeoutExpired:
        return Run(0, time.perf_counter() - start, "")
    if done.returncode not in (0, SAT, UNSAT):
        raise SystemExit(f"{shlex.join(command)} failed: {done.stderr}")
    return Run(done.returncode, time.perf_counter() - start, done.stdout)


def run_both(path: Path, algorithm: str, time_limit: float) -> tuple[Run, Run]:
    flags = ["--algorithm", algorithm, "--time-limit", str(time_limit), "--json", "--no-model"]
    ours = run([sys.executable, "-m", "backjump", str(path), *flags])
    theirs = run([*shlex.split(PEERS["kissat"].command), str(path)], time_limit)
    if {ours.answer, theirs.answer} == {SAT, UNSAT}:
        raise SystemExit("backjump and Kissat disagree")
    return ours, theirs


def shown(result: Run) -> str:
    return f"{result.seconds:6.2f} s" if result.answer else "unsolved"


def race_probsat(path: Path, args: argparse.Namespace) -> None:
    for variables in args.variables or [10_000]:
        pairs = []
        for seed in range(args.formulas or 10):
            generators.random(variables, ratio=4.2, seed=seed).write(path)
            pairs.append(run_both(path, "probsat", args.time_limit))
            print(f"seed {seed}: probsat {shown(pairs[-1][0])}, Kissat {shown(pairs[-1][1])}")
        solved = [sum(result.answer == SAT for result in side) for side in zip(*pairs, strict=True)]
        stats = [json.loads(ours.output)["stats"] for ours, _ in pairs]
        rate = sum(one["flips"] for one in stats) / sum(one["seconds"] for one in stats)
        print(
            f"{variables:,} variables: probsat solves {solved[0]} of {len(pairs)}, "
            f"Kissat {solved[1]}; {rate / 1e6:.1f} million flips a second."
        )


def race_lookahead(path: Path, args: argparse.Namespace) -> None:
    for variables in args.variables or [250, 275, 300]:
        formulas = (generators.random(variables, ratio=4.26, seed=seed) for seed in count())
        refuted = (one for one in formulas if not backjump.solve(one, algorithm="lookahead"))
        pairs = []
        for formula in islice(refuted, args.formulas or 3):
            formula.write(path)
            pairs.append(run_both(path, "lookahead", args.time_limit))
            print(f"lookahead {shown(pairs[-1][0])}, Kissat {shown(pairs[-1][1])}")
        ours, theirs = (sum(one.seconds for one in side) for side in zip(*pairs, strict=True))
        bound = "" if all(peer.answer for _, peer in pairs) else "at least "
        print(f"{variables} variables: lookahead is {bound}{theirs / ours:.1f} times as fast.")


def main() -> None:
    races = {"probsat": race_probsat, "lookahead": race_lookahead}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("algorithm", choices=races)
    parser.add_argument("--variables", type=int, nargs="+")
    parser.add_argument("--formulas", type=int)
    parser.add_argument("--time-limit", type=float, default=60)
    args = parser.parse_args()
    PEERS["kissat"].require()
    with TemporaryDirectory() as folder:
        races[args.algorithm](Path(folder, "random.cnf"), args)


if __name__ == "__main__":
    main()
