"""Race backjump against its peers. This is `backjump compare`, with the peers known by name.

Without formulas it generates some. Without --config or --solver it runs backjump as it comes.
"""

import argparse
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from families import write_suite
from peers import PEERS, USUAL_PEERS

from backjump import InputError
from backjump.cli import compare, run_guarded
from backjump.cli.parser import Parser


def choose_peers(names: str | None) -> list[str]:
    """A usual peer that is not installed is left out; one that was asked for is an error."""
    chosen = []
    for name in USUAL_PEERS if names is None else names.replace(",", " ").split():
        if name == "none":
            continue
        if name not in PEERS:
            raise InputError(f"unknown peer {name!r}; choose from {', '.join(PEERS)}")
        advice = f"{name} is not installed; to race it: {PEERS[name].installation}"
        if PEERS[name].program:
            chosen.append(name)
        elif names is None:
            print(advice, file=sys.stderr)
        else:
            raise InputError(advice)
    return chosen


def race(args: argparse.Namespace) -> int:
    peers = [(f"{name}: {PEERS[name].command}", False) for name in choose_peers(args.peers)]
    args.solvers = (args.solvers or [("backjump", False)]) + peers
    with TemporaryDirectory(prefix="backjump-") as folder:
        if not args.paths:
            write_suite(Path(folder))
            args.paths = [folder]
        return compare.run(args)


def main() -> int:
    parser = Parser(description=__doc__)
    compare.add_arguments(parser)
    parser.add_argument(
        "--peers",
        metavar="LIST",
        help=f"none, or some of {','.join(PEERS)} (default: {','.join(USUAL_PEERS)})",
    )
    return race(parser.parse(sys.argv[1:]))


if __name__ == "__main__":
    sys.exit(run_guarded(main))
