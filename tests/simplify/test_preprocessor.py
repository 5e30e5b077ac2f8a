"""`backjump simplify` and `backjump extend`, and the map between them."""

import pickle
import random
import subprocess
from pathlib import Path

import pytest
from pysat.solvers import Solver as PeerSolver
from support.circuits import multiplier_miter
from support.formulas import pigeonhole, random_formula
from support.oracles import satisfies
from support.processes import KISSAT

import backjump
from backjump import Formula, InputError, Reconstruction
from backjump.cli import main

SAMPLE = Path(__file__).with_name("version-1.map")
SAMPLE_CLAUSES = [[1, 2], [-1, 3], [-2, -3], [4], [-4, 5, 6], [-5, -6]]
CLAUSES = random_formula(random.Random(1), 120, 440, (3,))


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def run(line):
        code = main(line.split())
        return code, *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    Formula(CLAUSES).write("in.cnf")
    assert run("simplify in.cnf -o out.cnf --reconstruction map")[0] == 0
    return run


def peer_model(path):
    with PeerSolver("cadical195", bootstrap_with=list(backjump.read_dimacs(path))) as peer:
        assert peer.solve()
        return " ".join(map(str, peer.get_model()))


def printed_model(out):
    return [int(word) for line in out.splitlines() if line[0] == "v" for word in line.split()[1:]]


@pytest.mark.parametrize("form", ["c peer\ns SATISFIABLE\nv {} 0\n", "SAT\r\n{} 0\r\n"])
def test_another_solvers_model_is_extended(run, form):
    assert list(backjump.read_dimacs("out.cnf")) != CLAUSES
    Path("solution").write_text(form.format(peer_model("out.cnf")))
    code, out, _ = run("extend map solution")
    assert code == 0 and out.startswith("s SATISFIABLE\n")
    assert satisfies(printed_model(out), CLAUSES)


@pytest.mark.skipif(KISSAT is None, reason="needs Kissat")
def test_kissat_solves_between_the_two_commands(run):
    Path("solution").write_bytes(subprocess.run([KISSAT, "out.cnf"], capture_output=True).stdout)
    assert satisfies(printed_model(run("extend map solution")[1]), CLAUSES)


@pytest.mark.parametrize(("text", "line"), [("UNSAT\n", "UNSATISFIABLE"), ("INDET\n", "UNKNOWN")])
def test_other_answers_are_passed_on(run, text, line):
    Path("solution").write_text(text)
    assert run("extend map solution")[:2] == (0, f"s {line}\n")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("s SATISFIABLE\nv 1 2 3 0\n", "belong to another formula"),
        ("s SATISFIABLE\nv 5000 0\n", "has variable 5000"),
        ("s SATISFIABLE\nv 1 2", "cut off"),
        ("", "no answer"),
    ],
)
def test_a_wrong_solution_is_refused(run, text, cause):
    Path("solution").write_text(text)
    code, out, err = run("extend map solution")
    assert (code, out) == (1, "") and "solution: " in err and cause in err


def test_a_damaged_map_is_refused(run):
    Path("solution").write_text("UNSAT\n")
    whole = Path("map").read_bytes()
    flipped = [whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :] for at in (0, 8, 20, 70, 900)]
    for damaged in (b"", whole[:30], whole[:-4], whole + b"\n", b"p cnf 1 1\n1 0\n", *flipped):
        Path("map").write_bytes(damaged)
        code, out, err = run("extend map solution")
        assert (code, out) == (1, "") and "map: this reconstruction map" in err


@pytest.mark.parametrize(
    "line",
    [
        "in.cnf -o in.cnf",
        "in.cnf -o out.cnf --reconstruction in.cnf",
        "in.cnf -o out.cnf --reconstruction ./out.cnf",
        "in.cnf -o missing/out.cnf --reconstruction map --simplify pure",
        "in.cnf -o out.cnf --reconstruction missing/map --simplify pure",
        "in.cnf -o out.cnf --simplify everything",
        "in.cnf -o out.cnf --keep 500",
    ],
)
def test_an_error_changes_no_file(run, line):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    code, _, err = run(f"simplify {line}")
    assert code == 1 and err.count("\n") == 1
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_standard_output_gets_the_formula_alone(run):
    assert run("simplify in.cnf")[1] == Path("out.cnf").read_text()


def test_a_refuted_formula_is_one_empty_clause():
    assert list(backjump.simplify(multiplier_miter(4, True)).formula) == [[]]


def test_a_stopped_run_is_still_right():
    clauses = [[21], [-21, 22], *[[-22, *clause] for clause in pigeonhole(4, 4)]]
    result = backjump.simplify(clauses, time_limit=0)
    assert satisfies(result.reconstruction.extend(backjump.solve(result.formula).model), clauses)


def test_constraints_are_encoded_and_their_variables_hidden():
    formula = Formula([[1, 2]], num_vars=9)
    formula.xors.append(list(range(1, 10)))
    result = backjump.simplify(formula)
    model = result.reconstruction.extend(backjump.solve(result.formula).model)
    assert len(model) == 9 and sum(lit > 0 for lit in model) % 2 == 1


def test_a_contradictory_model_is_refused():
    with pytest.raises(InputError, match="both true and false"):
        backjump.simplify([[1, 2]]).reconstruction.extend([1, -1])


def test_a_map_of_version_1_opens():
    stored = Reconstruction.read(SAMPLE)
    for reconstruction in (stored, pickle.loads(pickle.dumps(stored))):
        assert satisfies(reconstruction.extend([]), SAMPLE_CLAUSES)
