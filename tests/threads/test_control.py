"""Limits, interrupts, progress and errors on many threads. No thread outlives a call."""

import io
import signal
import subprocess
import sys
import threading

import pytest
from support.endless import ENDLESS, SWITCH, SWITCHED

import backjump
from backjump import Formula, OptionError, Solver
from backjump.engines.tuned import TunedEngine

SAFETY_NET = 60  # seconds; a test that needs it fails by its `reason`


def helpers():
    return [thread for thread in threading.enumerate() if thread.name.startswith("backjump-")]


@pytest.fixture
def solver():
    """Endless under the assumption -SWITCH. It must still answer after the test."""
    with Solver(SWITCHED, threads=3, check=True, local_search=False, lookahead=False) as solver:
        yield solver
        assert not helpers()
        assert solver.solve([SWITCH])
        solver.add_clause([SWITCH])
        assert solver.solve([-SWITCH]).core == [-SWITCH]


def once_sharing(action):
    return lambda stats: stats["imported_clauses"] > 0 and action()


def test_a_conflict_limit_counts_all_threads(solver):
    for limit in (7, 2500, 9001):
        result = solver.solve([-SWITCH], conflict_limit=limit)
        assert (result.reason, result.stats["conflicts"]) == ("conflict limit", limit)


@pytest.mark.parametrize(
    ("name", "amount"), [("time", 0), ("time", 0.1), ("decision", 9000), ("propagation", 400_000)]
)
def test_other_limits(solver, name, amount):
    assert solver.solve([-SWITCH], **{f"{name}_limit": amount}).reason == f"{name} limit"


def test_a_small_limit_starts_no_thread(solver, monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", lambda _: pytest.fail("a thread started"))
    assert solver.solve([-SWITCH], conflict_limit=1999).stats["conflicts"] == 1999


def test_progress_runs_on_the_callers_thread_and_may_stop_all(solver):
    seen = []

    def progress(stats):
        seen.append((threading.current_thread(), stats["conflicts"], len(helpers())))
        return stats["imported_clauses"] > 0 and len(seen) > 2

    result = solver.solve([-SWITCH], progress=progress, time_limit=SAFETY_NET)
    assert result.reason == "stopped by the progress callback"
    threads, conflicts, running = zip(*seen, strict=True)
    assert set(threads) == {threading.current_thread()}
    assert list(conflicts) == sorted(conflicts)
    assert running[-1] == 2


def test_an_interrupt_stops_all(solver):
    limits = {"progress": once_sharing(solver.interrupt), "time_limit": SAFETY_NET}
    assert solver.solve([-SWITCH], **limits).reason == "interrupted"


def test_ctrl_c_stops_all(solver):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    ctrl_c = once_sharing(lambda: signal.raise_signal(signal.SIGINT))
    try:
        with pytest.raises(KeyboardInterrupt):
            solver.solve([-SWITCH], progress=ctrl_c, time_limit=SAFETY_NET)
    finally:
        signal.signal(signal.SIGINT, previous)


def test_an_error_in_progress_stops_all(solver):
    with pytest.raises(ZeroDivisionError):
        solver.solve([-SWITCH], progress=once_sharing(lambda: 1 / 0), time_limit=SAFETY_NET)


@pytest.mark.parametrize("error", [MemoryError, ValueError])
@pytest.mark.parametrize("method", ["__init__", "add", "solve"])
def test_an_error_in_one_thread_stops_all_and_reaches_the_caller(solver, method, error):
    real = getattr(TunedEngine, method)

    def fail_in_one(*arguments):
        if threading.current_thread().name == "backjump-2":
            raise error("planted")
        return real(*arguments)

    with pytest.MonkeyPatch.context() as patch, pytest.raises(error, match="planted"):
        patch.setattr(TunedEngine, method, fail_in_one)
        solver.solve([-SWITCH])


def test_a_thread_that_cannot_start(solver):
    real = threading.Thread.start

    def start_only_one(thread):
        if helpers():
            raise RuntimeError("can't start new thread")
        real(thread)

    with pytest.MonkeyPatch.context() as patch, pytest.raises(OSError, match="ask for fewer"):
        patch.setattr(threading.Thread, "start", start_only_one)
        solver.solve([-SWITCH])


def test_a_full_disk_under_another_thread():
    class Full(io.BytesIO):
        def write(self, steps):
            if threading.current_thread() in helpers():
                raise OSError(28, "No space left on device")
            return super().write(steps)

    with pytest.raises(OSError, match="cannot write the proof"):
        backjump.solve(ENDLESS, threads=2, proof=Full())
    assert not helpers()


def test_phases_hold_for_every_thread():
    with Solver([[1, 2, 3, 4]], threads=4, eager=True) as solver:
        solver.set_phases([-1, 2, -3, 4])
        assert {tuple(solver.solve().model) for _ in range(10)} == {(-1, 2, -3, 4)}


def test_local_search_races_by_seeds():
    result = backjump.solve(ENDLESS[:2000], algorithm="probsat", threads=4, eager=True)
    assert result and result.stats["threads"] == 4


def test_an_algorithm_without_a_seed_is_refused():
    with pytest.raises(OptionError, match="every thread would do the same"):
        Solver(algorithm="bucket", threads=2)


def test_the_command_line(tmp_path):
    Formula(ENDLESS[:2000]).write(tmp_path / "easy.cnf")
    command = [sys.executable, "-m", "backjump", "--threads", "auto", tmp_path / "easy.cnf"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=SAFETY_NET)
    assert (done.returncode, done.stderr) == (10, "")
