"""What the default algorithm spends beside its CDCL search, on formulas without structure.

Two whole runs differ by more than these shares, so the clock is read inside one run: around the
analyses, with their imports, and around the turns of local search and lookahead. The whole is the
process, with its start and its reading. `families.py` writes large formulas.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Callable
from resource import RUSAGE_SELF, getrusage
from time import process_time
from typing import Any

PARTS = ("detection", "engines")


def measure(formula: str, limit: float) -> dict[str, Any]:
    from backjump import solve
    from backjump.engines.strategy.campaign import Campaign

    seconds = dict.fromkeys(PARTS, 0.0)

    def timed(part: str, method: Callable[..., int]) -> Callable[..., int]:
        def wrapper(*arguments: object) -> int:
            start = process_time()
            try:
                return method(*arguments)
            finally:
                seconds[part] += process_time() - start

        return wrapper

    def analyse(*arguments: Any) -> int:
        if "backjump.engines.strategy.contenders" not in sys.modules:
            from backjump.engines.strategy.contenders import LocalSearch, Lookahead

            for engine in LocalSearch, Lookahead:
                engine.run = timed("engines", engine.run)
        return original(*arguments)

    original = Campaign._analyse
    Campaign._analyse = timed("detection", analyse)
    result = solve(formula, time_limit=limit)
    return {
        **seconds,
        "whole": process_time(),
        "megabytes": getrusage(RUSAGE_SELF).ru_maxrss * 1024 / 1e6,
        "decided_by": result.stats["decided_by"] or "nothing",
    }


def shares(row: dict[str, Any]) -> str:
    percents = "  ".join(f"{part} {100 * row[part] / row['whole']:4.1f}%" for part in PARTS)
    return f"{row['whole']:7.2f} s  {percents}"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("formulas", nargs="+")
    parser.add_argument("-t", "--time-limit", type=float, default=60)
    parser.add_argument("--as-child", action="store_true", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.as_child:
        return print(json.dumps(measure(args.formulas[0], args.time_limit)))
    totals = dict.fromkeys((*PARTS, "whole"), 0.0)
    for formula in args.formulas:
        command = [sys.executable, __file__, "--as-child", "-t", str(args.time_limit), formula]
        row = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
        name = formula.rpartition("/")[2][:30]
        print(f"{name:30} {shares(row)} {row['megabytes']:6.0f} MB  {row['decided_by']}")
        if row["decided_by"] in ("search", "nothing"):
            totals = {key: totals[key] + row[key] for key in totals}
    if totals["whole"]:
        print(f"{'where no structure helped':30} {shares(totals)}")


if __name__ == "__main__":
    main()
