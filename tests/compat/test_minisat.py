"""`backjump-minisat`, alone and against the real MiniSat."""

import gzip
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest
from support.formulas import random_formula
from support.oracles import is_satisfiable, satisfies

import backjump
from backjump.compat import minisat

PROGRAM = [sys.executable, "-m", "backjump.compat.minisat"]
needs_minisat = pytest.mark.skipif(not shutil.which("minisat"), reason="minisat is not installed")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and /dev/stdout")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.cnf").write_text("p cnf 5 2\n1 0\n-1 -2 0\n")


def take_result():
    text = Path("out").read_text() if Path("out").exists() else ""
    Path("out").unlink(missing_ok=True)
    return text


def run_both(words, capsys):
    """For each program: the exit code, the answer that it printed, and its result file."""
    code = minisat.main(words)
    mine = code, capsys.readouterr().out, take_result()
    peer = subprocess.run(["minisat", *words], capture_output=True, text=True, errors="replace")
    return [
        (code, printed.split()[-1] if code >= 10 else "", result)
        for code, printed, result in (mine, (peer.returncode, peer.stdout, take_result()))
    ]


@needs_minisat
def test_random_command_lines_give_the_same_answers(capsys):
    flags = "-verb=0 -verb=2 -no-pre -no-elim -luby -rnd-seed=0.5 -cpu-lim=100 -rfirst=5 -asymm"
    for seed in range(80):
        rng = Random(seed)
        clauses = random_formula(rng, 8, rng.randint(0, 45))
        lines = [f"p cnf {rng.randint(0, 12)} {rng.randint(0, 50)}"] * (seed % 5 > 0 or not clauses)
        text = "\n".join([*lines, *(" ".join(map(str, [*c, 0])) for c in clauses), ""]).encode()
        Path("in.cnf").write_bytes(gzip.compress(text) if seed % 3 == 0 else text)
        words = ["in.cnf", "out"]
        for flag in rng.sample(flags.split(), 2):
            words.insert(rng.randint(0, len(words)), flag)
        mine, theirs = run_both(words, capsys)
        assert mine[:2] == theirs[:2] and mine[2].replace("-", "") == theirs[2].replace("-", "")
        assert mine[0] == 20 or satisfies(map(int, mine[2].split()[1:]), clauses)


@needs_minisat
@pytest.mark.parametrize(
    "flag",
    [
        "-foo",
        "-",
        "-h",
        "--verb=0",
        "-verb",
        "-verb=3",
        "-no-verb",
        "-pre=1",
        "-rinc=1",
        "-var-decay=1",
        "-rnd-seed=0",
        "-rfirst=0",
        "-rnd-freq=1",
        "-grow=-5",
        "-cpu-lim=50",
        "--help",
    ],
)
def test_flags_are_taken_or_refused_alike(flag, capsys):
    mine, theirs = run_both([flag, "in.cnf", "out"], capsys)
    assert mine == theirs


@needs_minisat
@pytest.mark.parametrize("text", ["p cnf 2 1\n1 x 0\n", "p dnf 1 1\n1 0\n", "p cnf 1 1\n0\n", None])
def test_bad_input_gives_the_same_exit_code(text, capsys):
    if text is not None:
        Path("odd.cnf").write_text(text)
    mine, theirs = run_both(["odd.cnf", "out"], capsys)
    assert mine == theirs


def test_the_result_file_and_the_statistics(capsys):
    assert minisat.main(["in.cnf", "out"]) == 10 and take_result() == "SAT\n1 -2 0\n"
    printed, errors = capsys.readouterr()
    assert "\nconflicts             : 0\n" in printed and printed.endswith("\n\nSATISFIABLE\n")
    assert not errors


def test_each_flag_takes_effect_or_says_that_it_does_not(capsys, monkeypatch):
    seen = {}

    def solve(formula, **options):
        seen.update(options)
        return backjump.solve(formula, **options)

    monkeypatch.setattr(minisat, "solve", solve)
    assert minisat.main(["-rinc=1.5", "-no-luby", "-rnd-seed=7", "-no-pre", "in.cnf"]) == 10
    assert (seen["seed"], seen["simplify"]) == (7, "none")
    warnings = capsys.readouterr().err.splitlines()
    assert [line.split()[2:6] for line in warnings] == [
        [flag, "has", "no", "effect:"] for flag in ("-rinc", "-luby")
    ]
    assert minisat.main(["-no-elim", "in.cnf"]) == 10
    assert "subsume" in seen["simplify"] and "eliminate" not in seen["simplify"]


def test_dimacs_writes_a_formula_with_the_same_answer():
    for seed in range(20):
        clauses = random_formula(Random(seed), 10, 40)
        backjump.Formula(clauses).write("in.cnf")
        code = minisat.main(["-dimacs=simple.cnf", "in.cnf", *["-no-pre"] * (seed % 2)])
        assert is_satisfiable(list(backjump.read_dimacs("simple.cnf"))) == is_satisfiable(clauses)
        assert code == 0 or (code == 20 and not is_satisfiable(clauses))


def test_dimacs_simplifies_unless_told_not_to():
    backjump.Formula([[1, 2], [-2, 3], [1, 2, 3]]).write("in.cnf")
    for flags, size in ([], 0), (["-no-pre"], 3):
        assert minisat.main(["-dimacs=simple.cnf", "in.cnf", *flags]) == 0
        assert len(backjump.read_dimacs("simple.cnf")) == size


def test_no_file_is_lost(capsys):
    before = Path("in.cnf").read_text()
    Path("out").write_text("earlier")
    assert minisat.main(["in.cnf", "in.cnf"]) == minisat.main(["missing.cnf", "out"]) == 1
    assert minisat.main(["in.cnf", "no/folder"]) == 1
    assert "SATISFIABLE" not in capsys.readouterr().out
    assert Path("in.cnf").read_text() == before and take_result() == "earlier"


@posix_only
def test_standard_input_and_output():
    run = subprocess.run([*PROGRAM, "-verb=0"], input=b"1 0\n-1 0\n", capture_output=True)
    assert run.returncode == 20 and run.stdout.endswith(b"\nUNSATISFIABLE\n")
    run = subprocess.run([*PROGRAM, "-verb=0", "in.cnf", "/dev/stdout"], capture_output=True)
    assert run.stdout == b"SAT\n1 -2 0\nSATISFIABLE\n"


@posix_only
@pytest.mark.parametrize("limit", ["-cpu-lim=1", "-mem-lim=1"])
def test_a_limit_gives_indeterminate(limit):
    backjump.generate.random(900, ratio=4.4).write("in.cnf")
    run = subprocess.run([*PROGRAM, limit, "in.cnf", "out"], capture_output=True, timeout=120)
    assert (run.returncode, take_result()) == (0, "INDET\n")
    assert run.stdout.endswith(b"\nINDETERMINATE\n")


@posix_only
def test_ctrl_c_gives_indeterminate():
    os.mkfifo("slow.cnf")
    with subprocess.Popen([*PROGRAM, "slow.cnf", "out"], stdout=subprocess.PIPE) as process:
        with open("slow.cnf", "wb") as source:  # opens once the program reads it
            backjump.generate.random(900, ratio=4.4).write(source)
        process.send_signal(signal.SIGINT)
        assert process.communicate()[0].endswith(b"\nINDETERMINATE\n")
    assert (process.returncode, take_result()) == (0, "INDET\n")
