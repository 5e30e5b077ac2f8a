import errno
import os
import tempfile
from io import BytesIO

import pytest
from support.formulas import pigeonhole

import backjump
from backjump import InternalError, Solver, Status, check_proof
from backjump.engines import certified
from backjump.engines.interface import SAT, UNKNOWN, UNSAT, Budget, Engine, Setup, pack

SQUARE = [[1, 2], [-1, 2], [1, -2], [-1, -2]]


class Scripted(Engine):
    """Says and proves what it is told to."""

    binary = False

    def __init__(self):
        self.pieces = []
        setup = Setup({}, proof=self, read_clauses=lambda: self.pieces)
        self.outer = certified.create(setup, self._attach)

    def _attach(self, setup):
        self.proof = setup.proof
        return self

    def ask(self, clauses, assumptions, answer, literals, steps=b"", budget=None):
        self.script = answer, literals, steps
        self.outer.add(pack(lit for clause in clauses for lit in (*clause, 0)))
        return self.outer.solve(pack(assumptions), budget or Budget())

    def write(self, steps):
        pass

    def add(self, clauses):
        self.pieces.append(clauses)

    def solve(self, assumptions, budget):
        self.proof.write(self.script[2])
        return self.script[0]

    def model(self):
        return pack(self.script[1])

    def core(self):
        return self.script[1]


@pytest.mark.parametrize(
    ("lie", "cause"),
    [
        (([[1, 2]], [], SAT, []), "does not satisfy clause 1"),
        (([[1, 2]], [-1], SAT, [1]), "does not satisfy"),
        ((SQUARE[:3], [], UNSAT, [], b"-2 0\n0\n"), "at step 1 of the proof"),
        ((SQUARE, [], UNSAT, []), "the empty clause does not follow"),
        (([[-1, -2]], [1, 2], UNSAT, [1]), "does not refute the core"),
        (([[-1]], [2], UNSAT, [1]), "was not assumed"),
        (([[1, 2]], [-1], UNSAT, [-1], b"1 0\n"), "a RAT step on 1"),
    ],
)
def test_a_lie_is_caught(lie, cause):
    with pytest.raises(InternalError, match=cause):
        Scripted().ask(*lie)


def test_a_rat_step_of_an_earlier_call_cannot_refute_a_later_clause():
    engine = Scripted()
    assert engine.ask([[1, 2], [-3]], [3], UNSAT, [3], b"1 0\n") == UNSAT
    with pytest.raises(InternalError, match="a RAT step on 1"):
        engine.ask([[-1]], [], UNSAT, [], b"0\n")


def test_a_check_that_is_stopped_gives_no_answer_and_can_go_on():
    engine, polls = Scripted(), iter([False, False, True])
    clauses = [[*clause, -3] for clause in SQUARE]
    steps = b"-3 2 0\nd 2 -3 0\n" * 500 + b"-3 2 0\n-3 0\n"
    assert engine.ask(clauses, [3], UNSAT, [3], steps, Budget(polls.__next__)) == UNKNOWN
    assert engine.ask([[3, 4]], [-4], UNSAT, [-4]) == UNSAT


def test_incremental_answers_are_certified_and_leave_no_files(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(certified, "_BYTES_IN_MEMORY", 100)
    seats, clashes = pigeonhole(8, 7)[:8], pigeonhole(8, 7)[8:]
    switches = list(range(101, 109))
    with Solver(clashes, certify=True, proof=(proof := BytesIO())) as solver:
        solver.add_clauses([*seat, -on] for seat, on in zip(seats, switches, strict=True))
        assert sorted(solver.solve(switches).core) == switches
        assert solver.solve(switches[1:])
        solver.add_clauses([on] for on in switches[1:])
        assert solver.solve([101, 200]).core == [101]
        solver.add_clause([101])
        assert solver.solve().core == []
        assert solver.stats["certified_answers"] == 4
        assert os.listdir(tmp_path) == []
    assert check_proof(pigeonhole(8, 7)[8:] + _switched(seats, switches), proof.getvalue())


def _switched(seats, switches):
    guarded = [[*seat, -on] for seat, on in zip(seats, switches, strict=True)]
    return guarded + [[on] for on in switches]


def test_constraints_are_certified_through_their_encodings():
    with Solver(certify=True) as solver:
        solver.add_at_most(range(1, 11), 3)
        solver.add_xor(range(1, 11))
        assert solver.solve([1, 2])
        solver.add_at_least(range(1, 11), 4)
        assert solver.solve().status is Status.UNSAT


def test_a_single_call_is_certified():
    result = backjump.solve(pigeonhole(7, 6), certify=True)
    assert (result.status, result.stats["certified_answers"]) == (Status.UNSAT, 1)


def test_a_full_temporary_folder_is_not_taken_for_a_wrong_proof(monkeypatch):
    def full(self, steps):
        raise OSError(errno.ENOSPC, "No space left on device")

    solver = Solver(pigeonhole(5, 4), certify=True)
    with monkeypatch.context() as patch:
        patch.setattr(tempfile.SpooledTemporaryFile, "write", full)
        with pytest.raises(OSError, match="cannot keep the proof"):
            solver.solve()
    with pytest.raises(backjump.UsageError, match="copy"):
        solver.solve()
    assert not solver.copy().solve()
