"""Threads, damage and memory: the solver stops or refuses, and never answers wrongly."""

import os
import pickle
import subprocess
import sys
import threading
from random import Random

import pytest
from support.formulas import random_formula

from backjump import BackjumpError, Solver, Status

HARD = random_formula(Random(1), 900, 4200, (3,))


@pytest.mark.parametrize("options", [{}, {"certify": True}, {"algorithm": "cdcl"}])
def test_a_second_thread_gets_an_error_from_every_call(options):
    solver, searching, results = Solver(HARD, **options), threading.Event(), []
    worker = threading.Thread(
        target=lambda: results.append(solver.solve(progress=lambda _: searching.set()))
    )
    worker.start()
    try:
        assert searching.wait(30)
        for call in (
            *(solver.solve, solver.new_var, solver.propagate, solver.copy, solver.close),
            solver.models,
            lambda: solver.add_clause([]),
            lambda: solver.add_clauses([[]]),
            lambda: solver.add_xor([1, 2]),
            lambda: solver.set_phases([1]),
            lambda: pickle.dumps(solver),
        ):
            with pytest.raises(BackjumpError, match="thread"):
                call()
    finally:
        solver.interrupt()
        worker.join()
    assert results[0].status is Status.UNKNOWN and solver.num_clauses == len(HARD)


def test_every_damaged_byte_of_a_pickled_solver_is_refused():
    solver = Solver([[1, 2], [-1]])
    state, pickled = solver.__getstate__(), pickle.dumps(solver)
    start = pickled.index(state)
    for at in range(start, start + len(state)):
        with pytest.raises(BackjumpError, match="damaged"):
            pickle.loads(pickled[:at] + bytes([pickled[at] ^ 1]) + pickled[at + 1 :])


@pytest.mark.skipif(
    sys.platform != "linux" or "LD_PRELOAD" in os.environ, reason="limits the address space"
)
def test_memory_that_really_runs_out_raises_and_the_solver_goes_on():
    program = """if True:
        import array, resource, backjump
        chain = array.array("i", (n for v in range(1, 600_000) for n in (-v, v + 1, 0)))
        solver = backjump.Solver(chain)
        assert backjump.Solver([[1]]).solve()
        held = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        limits = resource.getrlimit(resource.RLIMIT_AS)
        resource.setrlimit(resource.RLIMIT_AS, (held + (8 << 20), limits[1]))
        try:
            solver.solve()
        except MemoryError:
            resource.setrlimit(resource.RLIMIT_AS, limits)
            print(sorted(solver.solve([1, -600_000]).core))
    """
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("[-600000, 1]\n", "")
