"""Times a few contenders in turn, so that the machine's drift hits them all alike."""

import argparse
import os
import resource
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple


class Race:
    """Adds `--repeats` and `--cpu` to a script's flags, and parses them into `args`."""

    def __init__(self, parser: argparse.ArgumentParser, repeats: int) -> None:
        parser.formatter_class = argparse.RawDescriptionHelpFormatter
        parser.add_argument("--repeats", type=int, default=repeats)
        parser.add_argument("--cpu", action="store_true", help="CPU time, for a busy machine")
        self.args = parser.parse_args()
        self._clock = _cpu_seconds if self.args.cpu else time.perf_counter

    def run(self, contenders: Mapping[str, Callable[[], object]]) -> dict[str, float]:
        """The median seconds of each. What a contender returns is freed after the clock stops."""
        seconds: dict[str, list[float]] = {name: [] for name in contenders}
        for _ in range(self.args.repeats):
            for name, contender in contenders.items():
                start = self._clock()
                product = contender()
                seconds[name].append(self._clock() - start)
                del product
        return {name: median(runs) for name, runs in seconds.items()}


class Usage(NamedTuple):
    code: int
    seconds: float
    cpu_seconds: float
    megabytes: float


def run_program(command: Sequence[str | Path], *exit_codes: int) -> Usage:
    """A child's peak memory counts what its parent holds, so keep this process small. Linux."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        code = process.returncode = os.waitstatus_to_exitcode(status)
    if code not in exit_codes:
        raise SystemExit(f"{' '.join(map(str, command))} exited with {code}")
    cpu_seconds = usage.ru_utime + usage.ru_stime
    return Usage(code, time.perf_counter() - start, cpu_seconds, usage.ru_maxrss * 1024 / 1e6)


def _cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime
