"""Workers that die or come late, clients that are killed, and clusters that cannot be used."""

import json
import os
import signal
import socket
import subprocess
import sys

import pytest
from support.formulas import pigeonhole
from support.processes import wait_until

import backjump
from backjump import ClusterError, Formula, Solver, Status
from backjump.parallel import connection

OPTIONS = {"algorithm": "cdcl", "cubes": 100, "cube_conflicts": 10_000}
FLAGS = ["--algorithm", "cdcl", "--cubes", "100", "--cube-conflicts", "10000"]
DYING_CLIENT = f"""
import os, sys, backjump
path, proof, cluster, journal = sys.argv[1:]
die = lambda stats: stats["cubes"] >= 5 and os.kill(os.getpid(), 9)
backjump.solve(path, proof=proof, cluster=cluster, journal=journal, progress=die, **{OPTIONS})
"""


def is_clean(client):
    """No task runs, and no worker holds a formula."""

    def leftovers(dask_worker):
        jobs = [name for name in dask_worker.plugins if name.startswith("backjump")]
        return len(jobs) + len(dask_worker.active_threads)

    plugins = client.run_on_scheduler(lambda dask_scheduler: list(dask_scheduler.plugins))
    return not any(client.run(leftovers).values()) and "backjump" not in str(plugins)


def solve_with_event(client, event):
    """Calls `event` once, when some cubes are done and others are not."""
    clauses, shares = pigeonhole(9, 8), []

    def progress(stats):
        if not shares and stats["cubes"] >= 4:
            shares.append(stats["share_done"])
            event()

    result = backjump.solve(clauses, cluster=client, certify=True, progress=progress, **OPTIONS)
    assert shares[0] < 1
    assert result.status is Status.UNSAT
    return result


def test_a_worker_is_killed_in_mid_run(client):
    address, pid = min(client.run(os.getpid).items())
    solve_with_event(client, lambda: os.kill(pid, signal.SIGKILL))
    wait_until(lambda: address not in client.nthreads() and len(client.nthreads()) == 2)


def test_a_worker_joins_late_and_takes_over(cluster, client):
    early = list(cluster.workers)

    def replace_workers():
        cluster.scale(4)
        client.wait_for_workers(4)
        cluster.sync(cluster.scale_down, early)

    assert solve_with_event(client, replace_workers).stats["cubes"] > 8
    assert len(cluster.workers) == 2
    assert not set(early) & set(cluster.workers)


def refuted_cubes(journal):
    lines = journal.read_bytes().split(b"\n")[1:-1]
    return [tuple(json.loads(line[9:])["cube"]) for line in lines if b'"refuted"' in line[:30]]


def start_solving(*arguments):
    command = [sys.executable, "-m", "backjump", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def test_a_killed_client_resumes_from_its_journal(cluster, client, tmp_path):
    path, journal, proof = (tmp_path / name for name in ("hole.cnf", "journal", "proof"))
    Formula(pigeonhole(9, 8)).write(path)
    address = cluster.scheduler_address
    dying = subprocess.run([sys.executable, "-c", DYING_CLIENT, path, proof, address, journal])
    assert dying.returncode == -signal.SIGKILL
    before = refuted_cubes(journal)
    wait_until(lambda: is_clean(client))

    flags = ["--cluster", address, "--journal", journal, "--json", *FLAGS]
    with start_solving(path, proof, *flags) as process:
        stats = json.loads(process.communicate(timeout=120)[0])["stats"]
    after = refuted_cubes(journal)
    assert process.returncode == 20
    assert after[: len(before)] == before
    assert len(set(after)) == len(after)
    assert stats["cubes_resumed"] == len(before)
    assert stats["cubes"] == len(after) - len(before) > 0
    assert backjump.check_proof(path, proof).valid


def test_ctrl_c_leaves_nothing_running(cluster, client, tmp_path):
    Formula(pigeonhole(14, 13)).write(tmp_path / "hole.cnf")
    flags = ["--cluster", cluster.scheduler_address, "--algorithm", "cdcl", "--cube-seconds", 9999]
    with start_solving(tmp_path / "hole.cnf", *flags) as process:
        wait_until(lambda: any(client.call_stack().values()))
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)
    assert "s UNKNOWN" in output
    assert not errors
    wait_until(lambda: is_clean(client))


def test_keyboard_interrupt_leaves_the_solver_usable(client):
    def interrupt(stats):
        if any(client.call_stack().values()):
            raise KeyboardInterrupt

    with Solver(pigeonhole(14, 13), cluster=client, algorithm="cdcl", cube_seconds=9999) as solver:
        with pytest.raises(KeyboardInterrupt):
            solver.solve(progress=interrupt)
        wait_until(lambda: is_clean(client))
        assert sorted(solver.solve([1, 14]).core) == [1, 14]


def test_an_unreachable_scheduler(monkeypatch):
    monkeypatch.setattr(connection, "_SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        with pytest.raises(ClusterError, match=f"cannot reach a Dask scheduler at {address}"):
            backjump.solve([[1]], cluster=address)


def test_a_scheduler_that_goes_away():
    with connection.connect("local", 1) as client:
        address = client.scheduler.address

        def end_scheduler(stats):
            if stats["conflicts"] and client.status == "running":
                client.cluster.close()

        with pytest.raises(ClusterError, match="lost the connection"):
            backjump.solve(pigeonhole(14, 13), cluster=address, progress=end_scheduler, **OPTIONS)


def test_a_missing_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ClusterError, match="pip install distributed"):
        backjump.solve([[1]], cluster="local")


def test_a_worker_of_another_version(client):
    def set_version(version):
        def change():
            __import__("backjump").__version__ = version

        client.run(change)

    with Solver([[1]], cluster=client, algorithm="cdcl") as connected:
        assert connected.solve()
        set_version("0.0.0")
        try:
            with pytest.raises(ClusterError, match=r"worker at .* has backjump 0\.0\.0"):
                backjump.solve([[1]], cluster=client)
            with pytest.raises(ClusterError, match=r"worker at .* has backjump 0\.0\.0"):
                connected.solve()
        finally:
            set_version(backjump.__version__)
        assert connected.solve()
