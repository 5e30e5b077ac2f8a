"""Lack of memory, a full disk and damaged pickles never lead to a wrong answer."""

import errno
import io
import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from support.formulas import pigeonhole

import backjump
from backjump import Formula, InputError, Solver, UsageError, driver

SAMPLE = Path(__file__).with_name("version1.pickle")


def fail_once(monkeypatch, method):
    """The first engine runs out of memory after `method`, and must not be used again."""
    create_engine, made = driver.create_engine, []

    class Starved:
        def __init__(self, engine):
            self.engine, self.dead = engine, False

        def __getattr__(self, name):
            assert not self.dead or name == "close"
            if name == method:
                self.dead = True
                raise MemoryError
            return getattr(self.engine, name)

    def create(setup):
        made.append(create_engine(setup))
        return Starved(made[0]) if len(made) == 1 else made[-1]

    monkeypatch.setattr(driver, "create_engine", create)


@pytest.mark.parametrize("method", ["add", "solve", "model", "snapshot", "propagate"])
def test_after_a_memory_error_the_engine_is_rebuilt(method, monkeypatch):
    fail_once(monkeypatch, method)
    solver = Solver([[1, 2], [-1, 3]])
    solver.set_phases([1, -2, 4])
    with pytest.raises(MemoryError):
        solver.propagate([1])
        solver.solve()
    assert solver.solve().model == [1, -2, 3, 4]
    assert solver.solve([-2, -3]).core


def test_after_a_memory_error_a_proof_cannot_go_on(monkeypatch):
    fail_once(monkeypatch, "solve")
    solver = Solver([[1], [-1]], proof=io.BytesIO())
    with pytest.raises(MemoryError):
        solver.solve()
    with pytest.raises(UsageError, match="proof is incomplete"):
        solver.solve()
    assert not solver.copy().solve()


@pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS and /proc")
@pytest.mark.skipif("LD_PRELOAD" in os.environ, reason="a sanitizer needs its address space")
def test_real_lack_of_memory():
    program = """
import array, resource, backjump
size = 100_000
chain = array.array("i", [x for var in range(1, size) for x in (-var, var + 1, 0)])
backjump.solve([[1]])
failures = 0
for spare in (0, 1, 2, 4, 8, 16):
    solver = backjump.Solver([[1]], check=True)
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (used + (spare << 20), hard))
    try:
        solver.add_clauses(chain)
        assert solver.solve()
    except MemoryError:
        failures += 1
    resource.setrlimit(resource.RLIMIT_AS, (soft, hard))
    if solver.num_clauses == 1:
        solver.add_clauses(chain)
    assert solver.solve().value(size) and solver.solve([-size]).core == [-size]
print(failures)
"""
    assert int(subprocess.check_output([sys.executable, "-c", program])) > 0


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_under_the_proof_gives_no_answer():
    with pytest.raises(OSError, match="cannot write the proof") as caught:
        backjump.solve(pigeonhole(4, 3), proof="/dev/full")
    assert (caught.value.errno, caught.value.filename) == (errno.ENOSPC, "/dev/full")
    with Solver(pigeonhole(4, 3), proof="/dev/full") as solver:
        with pytest.raises(OSError):
            solver.solve()
        with pytest.raises(UsageError, match="proof is incomplete"):
            solver.solve()


def test_pickles_of_version_1_still_load():
    solver, formula, model, core = pickle.loads(SAMPLE.read_bytes())
    assert solver.solve().model == [-1, 2, 3, -4, 5]
    assert sorted(solver.solve([3, 4]).core) == [3, 4]
    assert formula == Formula([[1, 2], [-1]], num_vars=3)
    assert (model.model, core.core, model.stats["conflicts"]) == ([-1, 2], [1], 0)


@pytest.mark.parametrize("make", [Solver, Formula, backjump.solve])
def test_a_damaged_pickle_is_refused(make):
    original = make([[1, 2], [-1]])
    state, pickled = original.__getstate__(), pickle.dumps(original)
    start = pickled.index(state)
    for position in range(start, start + len(state)):
        damaged = bytearray(pickled)
        damaged[position] ^= 1 << position % 8
        with pytest.raises(InputError, match="damaged"):
            pickle.loads(damaged)


def test_results_are_values():
    solver = Solver([[1, 2], [-1]])
    results = [solver.solve(), solver.solve([1]), Solver(pigeonhole(9, 8)).solve(time_limit=0)]
    twins = pickle.loads(pickle.dumps(results))
    assert twins == results and len(set(results)) == 3
    assert [(r.stats, r.reason) for r in twins] == [(r.stats, r.reason) for r in results]
