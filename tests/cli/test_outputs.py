"""No command destroys a file, leaves one behind, or finds out late that it cannot write."""

import gzip
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from support.endless import ENDLESS
from support.formulas import pigeonhole
from support.processes import wait_until

import backjump
from backjump import Formula
from backjump.cli import main

PROGRAM = [sys.executable, "-m", "backjump"]
WRITERS = [
    "in.cnf {} --text-proof",
    "check in.cnf proof --lrat {}",
    "check in.cnf proof --core {}",
    "simplify in.cnf -o {}",
    "mus in.cnf -o {}",
    "cube in.cnf -o {}",
    "explain in.cnf -o {}",
]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and /dev/stdout")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(map(os.path.abspath, sys.path)))
    monkeypatch.chdir(tmp_path)
    Formula(pigeonhole(4, 3)).write("in.cnf")
    backjump.solve("in.cnf", proof="proof")


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


@pytest.mark.parametrize("line", WRITERS)
@pytest.mark.parametrize(("target", "cause"), [("./in.cnf", "overwrite"), ("no/out", "folder")])
def test_a_bad_output_is_refused_before_any_answer(line, target, cause, capsys):
    before = contents()
    assert main(line.format(target).split()) == 1
    out, err = capsys.readouterr()
    assert not out and target in err and cause in err and contents() == before


@pytest.mark.parametrize("line", WRITERS)
def test_a_dash_is_standard_output(line, capsys):
    before = contents()
    assert main(line.format("-").split()) in (0, 20)
    printed = capsys.readouterr().out.encode()
    assert contents() == before
    main(line.format("out").split())
    assert Path("out").read_bytes()[:8] in printed


@pytest.mark.parametrize("name", ["b.cnf", "b.wcnf", "b.xcnf.gz", "queries"])
def test_a_second_formula_is_not_taken_for_the_proof(name, capsys):
    Path(name).write_text("p inccnf\n1 0\n" if name == "queries" else "h 1 0\n")
    before = contents()
    assert main(["in.cnf", name]) == 1
    assert "--force" in capsys.readouterr().err and contents() == before


def test_the_suffix_compresses_a_trimmed_proof():
    assert backjump.check_proof("in.cnf", "proof", lrat="lrat.gz")
    assert backjump.check_proof("in.cnf", gzip.decompress(Path("lrat.gz").read_bytes()))


@posix_only
def test_dev_stdout_does_not_replace_the_file_behind_it():
    Path("log").write_text("earlier\n")
    with open("log", "a") as log:
        subprocess.run([*PROGRAM, "cube", "in.cnf", "-o", "/dev/stdout"], stdout=log, check=True)
    assert Path("log").read_text().startswith("earlier\np inccnf")


@posix_only
def test_sigterm_leaves_no_temporary_folder(monkeypatch, tmp_path):
    Formula(ENDLESS).write("endless.cnf")
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    with subprocess.Popen([*PROGRAM, "compare", "endless.cnf"], stderr=subprocess.PIPE) as process:
        wait_until(lambda: list(scratch.glob("*/*/run-*")))
        process.send_signal(signal.SIGTERM)
        assert process.wait() == 1
    assert not list(scratch.iterdir())


@posix_only
def test_sigterm_leaves_no_stale_minisat_result():
    Formula(ENDLESS).write("endless.cnf")
    Path("result").write_text("UNSAT\n")
    program = "import sys; from backjump.compat.minisat import main; sys.exit(main())"
    os.mkfifo("pipe")
    command = [sys.executable, "-c", program, "pipe", "result"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        Path("pipe").write_bytes(Path("endless.cnf").read_bytes())
        process.send_signal(signal.SIGTERM)
    assert Path("result").read_text() == "INDET\n" and not list(Path().glob(".backjump-*"))
