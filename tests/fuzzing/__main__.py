"""Runs one fuzzer, and prints a short test for each kind of failure that it finds."""

import argparse
import os
import pkgutil
import subprocess
import sys
from collections import Counter
from contextlib import suppress
from importlib import import_module
from time import monotonic

import backjump

from . import campaign
from .configurations import FORCED

_NEEDED = ("engines.", "solver", "checking", "enumeration", "sealing", "proof", "model.encodings")


def parse_arguments():
    parser = argparse.ArgumentParser(prog="python -m fuzzing", description=__doc__)
    parser.add_argument("fuzzer", choices=("api", "allocations", "parsers", "proofs"))
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=10**6, help="the number of seeds")
    parser.add_argument("--seconds", type=float, default=float("inf"), help="stop after this long")
    parser.add_argument("--shrink", type=float, default=20, help="seconds for each failure")
    parser.add_argument("--failures", type=int, default=1, help="stop after so many")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="OPTION=VALUE/...",
        help="give every solver this option, with one of these values",
    )
    return parser.parse_args()


def load_engines():
    """Once, rather than in each child."""
    for module in pkgutil.walk_packages(backjump.__path__, "backjump."):
        if module.name.removeprefix("backjump.").startswith(_NEEDED):
            with suppress(ImportError):
                import_module(module.name)


def main():
    args = parse_arguments()
    for setting in args.set:
        name, _, values = setting.partition("=")
        FORCED[name] = values.split("/")
    fuzzer = import_module(f"fuzzing.{args.fuzzer}")
    if args.fuzzer == "allocations" and not fuzzer.is_prepared():
        with fuzzer.failing_allocator() as library:
            return subprocess.call(
                [sys.executable, *sys.orig_argv[1:]], env={**os.environ, "LD_PRELOAD": library}
            )
    load_engines()
    seeds = range(args.first, args.first + args.count)
    tally, kinds, start = campaign.new_tally(), Counter(), monotonic()
    for finding in campaign.findings(fuzzer, seeds, args.seconds, tally):
        kinds[finding.kind] += 1
        if kinds[finding.kind] == 1:
            print(f"\nseed {finding.seed}, after {monotonic() - start:.1f} s: {finding.kind}")
            print(finding.details, flush=True)
            if args.shrink:
                print(campaign.as_test(fuzzer, finding, args.shrink), flush=True)
        if kinds.total() >= args.failures:
            break
    print(
        f"{args.fuzzer}: {tally.value} cases from seed {args.first} "
        f"in {monotonic() - start:.0f} s, {kinds.total()} failed",
        *(f"  {count} × {kind}" for kind, count in kinds.most_common()),
        sep="\n",
    )
    return 1 if kinds else 0


if __name__ == "__main__":
    sys.exit(main())
