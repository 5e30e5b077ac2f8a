"""Cube-and-conquer gives right answers and proofs, under limits and assumptions too."""

import io
import random
import subprocess
import sys
from itertools import product

import pytest
from support.formulas import pigeonhole, random_clause, random_formula
from support.oracles import judge, proof_refutes

import backjump
from backjump import OptionError, Solver, Status

HASTY = {"cubes": 4, "cube_conflicts": 10}  # so that small formulas are split too
ENGINES = [{}, {"algorithm": "dpll"}, {"algorithm": "cdcl", "simplify": "auto"}, {"threads": 2}]


@pytest.mark.parametrize("options", ENGINES, ids=str)
def test_answers_and_joined_proofs(client, options):
    rng = random.Random(1)
    statuses, cubes = set(), 0
    options = {**HASTY, "cube_conflicts": 100, **options}
    for index in range(5):
        # Simplification alone would settle a small formula.
        count = 70 if options.get("algorithm") == "dpll" else 140
        clauses, proof = (
            random_formula(rng, count, int(count * (4 + index / 7)), (3,)),
            io.BytesIO(),
        )
        result = backjump.solve(
            clauses, cluster=client, proof=proof, text_proof=index % 2, **options
        )
        judge(result, clauses)
        if not result:
            assert proof_refutes(clauses, proof.getvalue())
            assert backjump.check_proof(clauses, proof.getvalue()).valid
            cubes += result.stats["cubes"]
        statuses.add(result.status)
    assert statuses == {Status.SAT, Status.UNSAT}
    assert cubes > 5


def test_a_cube_that_runs_long_is_split_again(client):
    clauses, proof = pigeonhole(8, 7), io.BytesIO()
    result = backjump.solve(
        clauses, cluster=client, algorithm="cdcl", cubes=2, cube_seconds=0.001, proof=proof
    )
    assert result.stats["cubes_split"] > 1
    assert result.stats["share_done"] == 1
    assert backjump.check_proof(clauses, proof.getvalue()).valid


def test_a_core_prunes_other_cubes(client):
    """Lookahead splits the satisfiable half, which has no part in the conflict."""
    noise = random_formula(random.Random(2), 150, 500, (3,))
    hard = [[lit + 150 * (lit // abs(lit)) for lit in clause] for clause in pigeonhole(8, 7)]
    tails = list(product((301, -301), (302, -302), (303, -303)))  # they hide it from lookahead
    hard = [[*clause, *tail] for clause in hard for tail in tails]
    result = backjump.solve(
        noise + hard,
        cluster=client,
        algorithm="cdcl",
        cubes=32,
        cube_conflicts=20_000,
        certify=True,
    )
    assert result.status is Status.UNSAT
    assert result.stats["cubes_pruned"] > result.stats["cubes"] > 0


@pytest.mark.parametrize("algorithm", ["auto", "cdcl", "lookahead"])
def test_assumptions_cores_and_later_clauses(client, algorithm):
    rng = random.Random(3)
    clauses, statuses = [], set()
    with Solver(cluster=client, algorithm=algorithm, certify=True, **HASTY) as solver:
        for count in (350, 20, 20, 20, 20):
            clauses += random_formula(rng, 100, count, (3,))
            solver.add_clauses(clauses[-count:])
            assumed = random_clause(rng, 100, 3)
            result = solver.solve(assumed)
            statuses.add(result.status)
            judge(result, clauses, assumed)
    assert statuses == {Status.SAT, Status.UNSAT}


@pytest.mark.parametrize(
    ("clauses", "status"), [([], Status.SAT), ([[]], Status.UNSAT), ([[1], [-1]], Status.UNSAT)]
)
@pytest.mark.parametrize("algorithm", ["auto", "cdcl"])
def test_trivial_formulas(client, algorithm, clauses, status):
    assert (
        backjump.solve(clauses, cluster=client, algorithm=algorithm, certify=True).status is status
    )


def test_limits_and_progress(client):
    with Solver(pigeonhole(13, 12), cluster=client, algorithm="cdcl") as solver:
        limited = solver.solve(conflict_limit=2000)
        assert limited.reason == "conflict limit"
        assert 2000 <= limited.stats["conflicts"] <= 4000
        assert solver.solve(time_limit=0.2).reason == "time limit"
    shares = []
    with Solver(pigeonhole(11, 10), cluster=client, algorithm="cdcl", **HASTY) as solver:
        solver.solve(progress=lambda stats: shares.append(stats["share_done"]) or shares[-1] > 0)
    assert shares == sorted(shares)
    assert 0 < shares[-1] < 1


def test_an_address_serves_as_well_as_a_client(cluster):
    assert backjump.solve([[1], [-1, 2]], cluster=cluster.scheduler_address).model == [1, 2]


def test_local_listens_on_loopback_only_and_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import backjump, psutil\n"
        "with backjump.Solver([[1, 2], [-1]], cluster='local', workers=3, algorithm='cdcl') as s:\n"
        "    result = s.solve()\n"
        "    hosts = {c.laddr.ip for c in psutil.Process().net_connections()}\n"
        "print(result.model, result.stats['workers'], hosts, psutil.Process().children())\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("[-1, 2] 3 {'127.0.0.1'} []\n", "")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cluster": 8786}, "scheduler's address"),
        ({"cluster": ""}, "scheduler's address"),
        ({"cluster": "local", "algorithm": "walksat"}, "complete search"),
        ({"workers": 2}, "local cluster"),
        ({"cubes": 8}, "name a cluster"),
        ({"journal": 3}, "path of a file"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(OptionError, match=message):
        Solver(**options)


def test_questions_work_on_workers_that_have_no_phases(client):
    found = backjump.backbone([[1, 2], [1, -2], [3, 4]], algorithm="lookahead", cluster=client)
    assert list(found.literals) == [1]
