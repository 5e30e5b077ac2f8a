"""A simulation of cube-and-conquer on 16 to 1,024 workers, from the cube times in a journal.

    backjump FILE --journal run.journal --cubes 8192
    python benchmarks/cube_scaling.py run.journal [--task-cost 0.002]

It replays the recorded tasks: a cube can start once its parent is split, the client spends
`--task-cost` seconds on each task, one after the other, and the newest cube goes first. Cubes keep
their recorded times, though on more workers each would find fewer learned clauses at hand.
"""

import argparse
from collections import defaultdict
from contextlib import closing
from heapq import heappop, heappush
from pathlib import Path

from backjump.parallel.journal import Journal

Cube = tuple[int, ...]
WORKERS = (16, 32, 64, 128, 256, 512, 1024)


class Recording:
    def __init__(self, path: Path) -> None:
        self.seconds: dict[Cube, float] = {}
        with closing(Journal(str(path))) as journal:
            for _, record in journal.read():
                if record["kind"] in ("refuted", "split"):
                    cube = record["cube"] if "cube" in record else record["splits"][0][0]
                    self.seconds[tuple(cube)] = record["seconds"]
        self.pieces: dict[Cube, list[Cube]] = defaultdict(list)
        for cube in filter(None, self.seconds):
            prefixes = (cube[:size] for size in reversed(range(len(cube))))
            self.pieces[next(one for one in prefixes if one in self.seconds)].append(cube)

    def longest_chain(self, cube: Cube = ()) -> float:
        return self.seconds[cube] + max(map(self.longest_chain, self.pieces[cube]), default=0)

    def replay(self, workers: int, task_cost: float) -> float:
        """When the last cube ends."""
        waiting: list[Cube] = [()]
        running: list[tuple[float, Cube]] = []
        now = client_free = 0.0
        while waiting or running:
            while waiting and len(running) < workers:
                client_free = max(client_free, now) + task_cost
                heappush(running, (client_free + self.seconds[waiting[-1]], waiting.pop()))
            now, finished = heappop(running)
            waiting += reversed(self.pieces[finished])
        return now


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("journal", type=Path)
    parser.add_argument("--task-cost", type=float, default=0.002, metavar="S")
    args = parser.parse_args()
    if not args.journal.is_file():
        parser.error(f"{args.journal} is not a file")
    recording = Recording(args.journal)
    if not recording.seconds:
        parser.error(f"{args.journal} holds no cubes")
    work, tasks = sum(recording.seconds.values()), len(recording.seconds)
    bounds = {
        "the longest chain of cubes": recording.longest_chain(),
        "the client's cost for each task": tasks * args.task_cost,
    }
    print(f"Simulation of {tasks:,} recorded tasks, {work:.0f} s in all.")
    print("workers   seconds  speed-up  efficiency  largest bound")
    for workers in WORKERS:
        seconds = recording.replay(workers, args.task_cost)
        limits = {**bounds, "the number of workers": work / workers}
        print(
            f"{workers:7}{seconds:10.1f}{work / seconds:10.1f}{work / seconds / workers:12.0%}"
            f"  {max(limits, key=limits.__getitem__)}"
        )
    for cause, seconds in bounds.items():
        print(
            f"No number of workers gains more than {work / max(seconds, 1e-9):.0f} times: {cause}."
        )


if __name__ == "__main__":
    main()
