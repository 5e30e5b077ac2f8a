"""Splitting, the check that cubes cover everything, and the joining of proofs."""

import io
import random

import pytest
from support.formulas import pigeonhole, random_clause, random_formula
from support.oracles import truth_table

import backjump
from backjump import Formula, InputError, Status
from backjump._standalone import ProofJoiner
from backjump.cli import main
from backjump.parallel.tree import CubeTree
from backjump.proof import ProofFile


def test_each_assignment_lies_in_exactly_one_cube():
    rng = random.Random(1)
    sizes = set()
    for _ in range(100):
        clauses = random_formula(rng, 14, rng.randint(0, 90), (3, 4, 4, 5))
        count, assumed = rng.randint(1, 20), random_clause(rng, 14, rng.randint(0, 2))
        cubes = backjump.cubes(clauses, count, assumptions=assumed)
        rows = [truth_table([[lit] for lit in cube], 14) for cube in cubes]
        whole = truth_table([[lit] for lit in assumed], 14)
        assert sum(rows) == whole
        assert sum(row.bit_count() for row in rows) == whole.bit_count()
        assert len(cubes) <= count
        sizes.add(len(cubes))
    assert {1, 20} <= sizes


def test_a_time_limit_gives_fewer_cubes_that_still_cover():
    cubes = backjump.cubes(pigeonhole(21, 20), 2**20, time_limit=0.05)
    assert len(cubes) < 2**20
    assert sum(0.5 ** len(cube) for cube in cubes) == pytest.approx(1)


@pytest.mark.parametrize("count", [0, -1, 2**21])
def test_a_bad_count_is_refused(count):
    with pytest.raises(InputError, match="number of cubes"):
        backjump.cubes([[1]], count)


def test_the_command_writes_icnf(tmp_path, capsys):
    source, target = tmp_path / "hole.cnf", tmp_path / "hole.icnf"
    Formula(pigeonhole(7, 6)).write(source)
    assert main(["cube", str(source), "-o", str(target), "-n", "10"]) == 0
    lines = target.read_text().splitlines()
    assert lines[0] == "p inccnf"
    assert [line.startswith("a ") for line in lines[-11:]] == [False] + [True] * 10
    assert [result.status for result in backjump.solve_queries(target)] == [Status.UNSAT] * 10
    assert main(["cube", str(source), "-n", "10"]) == 0
    assert capsys.readouterr().out == target.read_text()
    assert main(["cube", str(source), "-o", str(source)]) == 1
    assert main(["cube", str(target)]) == 1


def four_cubes():
    tree = CubeTree([9])
    for cube, literal in [((), 1), ((1,), 2), ((-1,), 2)]:
        tree.split(cube, literal)
    return tree


def test_cores_prune_and_resolve_to_the_core_of_the_whole():
    tree = four_cubes()
    assert tree.refute((1, 2), [2, 9]) == [(-1, 2)]
    assert tree.refute((1, -2), [1, -2]) == []
    assert tree.share_done == 0.75
    with pytest.raises(ValueError, match=r"\[-1, -2\] is not refuted"):
        tree.refutation()
    tree.refute((-1, -2), [-1, -2])
    assert tree.refutation() == [{1, 9}, {-1, 9}, {9}]


def test_a_core_must_lie_within_an_open_cube():
    tree = four_cubes()
    for cube, core in [((1, 2), [-2]), ((1, 2), [3]), ((1,), [1])]:
        with pytest.raises(ValueError, match="not the core"):
            tree.refute(cube, core)


def test_a_stream_deletes_only_its_own_lemmas():
    def steps(*lines):
        return b"".join(
            kind + bytes(2 * abs(lit) + (lit < 0) for lit in clause) + b"\0"
            for kind, clause in lines
        )

    text = io.StringIO()
    joiner = ProofJoiner(ProofFile(text, True))
    joiner.copy(steps((b"a", [1, -2]), (b"a", [3, 4]), (b"a", [4, 3]), (b"a", [5]), (b"d", [6, 7])))
    joiner.keep([8, 9])
    joiner.copy(steps((b"d", [-2, 1]), (b"d", [3, 4]), (b"d", [8, 9]), (b"d", [5]), (b"a", [])))
    assert text.getvalue() == "1 -2 0\n3 4 0\n5 0\n8 9 0\nd -2 1 0\n"
    joiner.end_stream()
    assert text.getvalue().endswith("d -2 1 0\nd 3 4 0\n")
