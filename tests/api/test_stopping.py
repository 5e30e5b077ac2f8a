"""Limits, interrupts, Ctrl-C and threads. Each stop leaves the solver usable."""

import io
import pickle
import signal
import threading
from functools import partial

import pytest
from support.endless import ENDLESS, SWITCH, SWITCHED
from support.formulas import pigeonhole
from support.oracles import proof_refutes

import backjump
from backjump import Formula, Solver, Status, UsageError, driver

SAFETY_NET = 60  # seconds; a test that needs it fails by its `reason`


@pytest.fixture
def solver(request):
    """Endless under the assumption -SWITCH. It must still answer after the test."""
    with Solver(SWITCHED, check=True, **getattr(request, "param", {})) as solver:
        yield solver
        assert solver.solve([SWITCH])
        solver.add_clause([SWITCH])
        assert solver.solve([-SWITCH]).core == [-SWITCH]


@pytest.fixture
def ctrl_c():
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda *_: signal.raise_signal(signal.SIGINT)
    assert signal.signal(signal.SIGINT, previous) is signal.default_int_handler


@pytest.mark.parametrize("seconds", [0, 0.05])
def test_a_time_limit_gives_unknown(solver, seconds):
    result = solver.solve([-SWITCH], time_limit=seconds)
    assert (result.status, result.reason) == (Status.UNKNOWN, "time limit")
    assert result.stats["seconds"] >= seconds


def test_a_conflict_limit_belongs_to_one_call(solver):
    for limit in (100, 7, 300):
        result = solver.solve([-SWITCH], conflict_limit=limit)
        assert (result.reason, result.stats["conflicts"]) == ("conflict limit", limit)
    assert solver.stats["conflicts"] == 407


@pytest.mark.parametrize("counted", ["decision", "propagation"])
def test_other_counted_limits(solver, counted):
    result = solver.solve([-SWITCH], time_limit=SAFETY_NET, **{f"{counted}_limit": 2000})
    assert result.reason == f"{counted} limit"


@pytest.mark.parametrize("solver", [{}, {"certify": True}, {"algorithm": "cdcl"}], indirect=True)
def test_other_threads_run_and_may_interrupt_but_not_use_the_solver(solver):
    running, results = threading.Event(), []
    limits = {"time_limit": SAFETY_NET, "progress": lambda stats: running.set()}
    thread = threading.Thread(target=lambda: results.append(solver.solve([-SWITCH], **limits)))
    thread.start()
    try:
        assert running.wait(SAFETY_NET)
        assert backjump.solve([[1]])
        for call in (
            *(solver.solve, solver.new_var, solver.copy, solver.close, solver.propagate),
            *(
                partial(call, [1])
                for call in (solver.add_clause, solver.add_xor, solver.set_phases)
            ),
            *(solver.models, partial(solver.add_clauses, [[]]), partial(pickle.dumps, solver)),
        ):
            with pytest.raises(UsageError, match="in the middle of another call"):
                call()
    finally:
        solver.interrupt()
        thread.join()
    assert results[0].reason == "interrupted"


def test_a_late_interrupt_does_not_stop_the_next_call(solver):
    solver.interrupt()
    assert solver.solve([-SWITCH], conflict_limit=5000).reason == "conflict limit"


def test_progress_sees_the_search_and_may_stop_it(solver):
    seen = []

    def progress(stats):
        seen.append(stats)
        return len(seen) > 1 and stats["conflicts"] > seen[0]["conflicts"]

    result = solver.solve([-SWITCH], progress=progress, time_limit=SAFETY_NET)
    assert result.reason == "stopped by the progress callback"
    assert 0 < seen[0]["seconds"] < seen[-1]["seconds"] <= result.stats["seconds"]


def test_an_error_in_progress_reaches_the_caller(solver):
    with pytest.raises(ZeroDivisionError):
        solver.solve([-SWITCH], progress=lambda stats: 1 / 0, time_limit=SAFETY_NET)
    with pytest.raises(UsageError, match="in the middle"):
        solver.solve([-SWITCH], progress=lambda stats: solver.solve(), time_limit=SAFETY_NET)


def test_ctrl_c_works_beside_limits(solver, ctrl_c):
    with pytest.raises(KeyboardInterrupt):
        solver.solve([-SWITCH], progress=ctrl_c, time_limit=SAFETY_NET, conflict_limit=10**9)
    assert solver.stats["conflicts"] > 0  # the engine was kept


def test_ctrl_c_before_the_first_poll_leaves_the_solver_usable(solver, ctrl_c, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("backjump.limits.Watch.budget", ctrl_c)
        solver.solve([-SWITCH], time_limit=SAFETY_NET)


def test_ctrl_c_loses_no_proof_step(ctrl_c):
    class Proof(io.BytesIO):
        def write(self, steps):
            if not self.tell():
                ctrl_c()
            return super().write(steps)

    clauses, proof = pigeonhole(6, 5), Proof()
    solver = Solver(clauses, proof=proof)
    with pytest.raises(KeyboardInterrupt):
        solver.solve(conflict_limit=50)
    assert not solver.solve()
    assert proof_refutes(clauses, proof.getvalue())


def test_the_time_limit_covers_the_reading():
    class Bottomless:
        def read(self, size):
            return b"\n" * size

    assert backjump.solve(Bottomless(), time_limit=0.02).reason == "time limit"


def test_feeding_stops_between_pieces_and_goes_on_later(monkeypatch):
    monkeypatch.setattr(driver, "PIECE_SIZE", 10)
    solver = Solver(Formula([[1], *([-var, var + 1] for var in range(1, 50))]))
    assert solver.solve(time_limit=0).reason == "time limit"
    assert solver.solve().model == list(range(1, 51))


def test_the_memory_limit_gives_unknown_and_a_message(monkeypatch):
    assert backjump.solve(ENDLESS, memory_limit=1).reason == "memory limit of 1 MB"
    assert backjump.solve([[1]], memory_limit="1T")
    growing = iter(range(0, 10**9, 400))
    monkeypatch.setattr("backjump.limits.resident_megabytes", lambda: next(growing))
    result = backjump.solve(ENDLESS, memory_limit="1G", time_limit=SAFETY_NET)
    assert result.reason == "memory limit of 1024 MB"


def test_simplification_obeys_the_propagation_limit():
    chain = [[-var, var + 1, -var - 2] for var in range(1000, 5000)]
    chain += [[-var, var + 1] for var in range(1000, 5000, 2)]
    result = backjump.solve(ENDLESS + chain, simplify="probe,vivify", propagation_limit=100)
    assert result.reason == "propagation limit" and result.stats["propagations"] < 10_000
