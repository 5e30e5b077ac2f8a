"""Limits, interrupts and seeds, and that a stopped search goes on where it was."""

import io
import random

import pytest
from support.formulas import pigeonhole, random_formula
from support.oracles import proof_refutes, satisfies

import backjump
from backjump import Solver, Status
from backjump.engines import standalone
from backjump.engines.interface import SAT, UNKNOWN, UNSAT, Budget, Setup, pack, unpack
from backjump.options import resolve
from backjump.proof import ProofFile

LOCAL = ["gsat", "walksat", "probsat"]
ENDLESS = [*LOCAL, "lookahead", "dp", "bucket", "saturation", "truth-table"]


def hard_solver(algorithm):
    if algorithm == "truth-table":
        return Solver(pigeonhole(8, 7), algorithm=algorithm, variable_limit=60)
    return Solver(pigeonhole(15, 14), algorithm=algorithm)


@pytest.mark.parametrize("algorithm", ENDLESS)
def test_limits_belong_to_one_call(algorithm):
    with hard_solver(algorithm) as solver:
        for _ in range(2):
            result = solver.solve(conflict_limit=100)
            assert (result.reason, result.stats["conflicts"]) == ("conflict limit", 100)
        assert solver.solve(time_limit=0.01).reason == "time limit"
        assert solver.solve(progress=lambda _: solver.interrupt()).reason == "interrupted"


@pytest.mark.parametrize("algorithm", ENDLESS)
def test_ctrl_c_leaves_the_solver_usable(algorithm):
    def interrupt(stats):
        raise KeyboardInterrupt

    with hard_solver(algorithm) as solver:
        with pytest.raises(KeyboardInterrupt):
            solver.solve(progress=interrupt)
        assert solver.solve(conflict_limit=5).status is Status.UNKNOWN


def run_in_slices(clauses, algorithm, ticks):
    proof = io.BytesIO()
    engine = standalone.create(Setup(resolve({"algorithm": algorithm}), 1, ProofFile(proof, False)))
    engine.add(pack(lit for clause in clauses for lit in (*clause, 0)))
    calls = 1
    while (answer := engine.solve(b"", Budget(ticks=ticks))) == UNKNOWN:
        calls += 1
    model = engine.model() if answer == SAT else None
    return calls, (answer, model, proof.getvalue(), engine.statistics())


@pytest.mark.parametrize(
    ("algorithm", "shape"),
    [
        *[(algorithm, (60, 220, (3,))) for algorithm in LOCAL],
        ("lookahead", (100, 460, (3,))),
        ("lookahead", (100, 380, (3,))),
        *[(algorithm, (12, 70, (3,))) for algorithm in ("dp", "bucket", "saturation")],
        ("truth-table", (14, 90, (3,))),
        ("2sat", (300, 400, (2,))),
        ("horn", (300, 200, (2,))),
    ],
)
def test_slices_add_up_to_the_same_search(algorithm, shape):
    clauses = random_formula(random.Random(4), *shape)
    calls, sliced = run_in_slices(clauses, algorithm, 20)
    assert calls > 5
    assert run_in_slices(clauses, algorithm, None) == (1, sliced)
    answer, model, proof, _ = sliced
    if answer == UNSAT:
        assert proof_refutes(clauses, proof)
    else:
        true = set(unpack(model))
        assert satisfies([var if var in true else -var for var in range(1, 301)], clauses)


@pytest.mark.parametrize("algorithm", LOCAL)
def test_the_seed_decides_the_walk(algorithm):
    clauses = random_formula(random.Random(1), 60, 180, (3,))
    first, again, other = (backjump.solve(clauses, algorithm=algorithm, seed=n) for n in (1, 1, 2))
    assert first == again != other


def test_lookahead_reports_the_share_that_is_done():
    with Solver(pigeonhole(8, 7), algorithm="lookahead") as solver:
        shares = [solver.solve(conflict_limit=50).stats["share_done"]]
        while shares[-1] < 1:
            shares.append(solver.solve(conflict_limit=50).stats["share_done"])
        assert solver.solve(conflict_limit=0).status is Status.UNSAT
    assert len(shares) > 3
    assert shares == sorted(set(shares))
