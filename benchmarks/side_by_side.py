"""Times a few contenders in turn, so that the machine's drift hits them all alike."""

import argparse
import os
import resource
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from statistics import median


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


def run_program(command: Sequence[str], exit_code: int) -> None:
    code = subprocess.run(command, stdout=subprocess.DEVNULL).returncode
    if code != exit_code:
        raise SystemExit(f"{' '.join(command)} exited with {code}, not {exit_code}")


def peak_megabytes(command: Sequence[str]) -> float:
    """A child's peak counts what its parent holds, so call this from a small process. Linux."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, process.returncode, usage = os.wait4(process.pid, 0)
    return usage.ru_maxrss / 1024


def _cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime
