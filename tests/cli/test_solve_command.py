"""`backjump [solve]`: competition output, exit codes and one-line errors."""

import contextlib
import gzip
import json
import os
import signal
import subprocess
import sys

import pytest
from support.endless import ENDLESS
from support.formulas import pigeonhole
from support.oracles import proof_refutes

from backjump import Formula
from backjump.cli import COMMANDS, main
from backjump.cli.parser import Parser
from backjump.cli.solve_flags import add_arguments, plain_arguments
from backjump.options import TABLE

PROGRAM = [sys.executable, "-m", "backjump"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals, pipes and terminals")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(map(os.path.abspath, sys.path)))
    monkeypatch.chdir(tmp_path)
    Formula([[1, 2], [-1]]).write("sat.cnf")
    Formula(pigeonhole(4, 3)).write("unsat.cnf")
    Formula(ENDLESS).write("endless.cnf")
    Formula([[1]], num_vars=200_000).write("wide.cnf")
    (tmp_path / "bad.cnf").write_text("p cnf 1 1\n1 x 0\n")
    (tmp_path / "short.cnf").write_text("p cnf 1 2\n1 0\n")
    (tmp_path / "bare.cnf").write_text("1 0\n")


@pytest.fixture
def run(capsys):
    def run(line):
        code = main(line.split())
        return code, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("line", "code", "output"),
    [
        ("sat.cnf -q", 10, "s SATISFIABLE\nv -1 2 0\n"),
        ("solve -q --seed=3 sat.cnf", 10, "s SATISFIABLE\nv -1 2 0\n"),
        ("-q -n --sat sat.cnf", 10, "s SATISFIABLE\n"),
        ("-q --unsat unsat.cnf", 20, "s UNSATISFIABLE\n"),
        ("-q --time-limit 0.01 endless.cnf", 0, "s UNKNOWN\n"),
        ("-q --time=0 endless.cnf", 0, "s UNKNOWN\n"),
        ("-q --conflicts=0 endless.cnf", 0, "s UNKNOWN\n"),
        ("-q --conflict-limit 5 endless.cnf", 0, "s UNKNOWN\n"),
        ("-q --decisions=5 endless.cnf", 0, "s UNKNOWN\n"),
    ],
)
def test_answers_and_exit_codes(run, line, code, output):
    assert run(line) == (code, output, "")


def test_a_model_names_every_declared_variable_on_short_lines(run):
    lines = run("wide.cnf -v")[1].splitlines()
    assert all(line[:2] in ("c ", "s ", "v ") and len(line) <= 78 for line in lines)
    assert [line for line in lines if line[0] == "s"] == ["s SATISFIABLE"]
    assert any(line.startswith("c conflicts:") for line in lines)
    literals = [int(word) for line in lines if line[0] == "v" for word in line.split()[1:]]
    assert literals[0] == 1 and list(map(abs, literals)) == [*range(1, 200_001), 0]


def test_json(run):
    sat, unsat, unknown, wide = (
        json.loads(run(f"--json {line}")[1])
        for line in ("sat.cnf", "unsat.cnf -v", "endless.cnf --conflicts 9", "wide.cnf")
    )
    assert (sat["status"], sat["model"], len(wide["model"])) == ("SAT", [-1, 2], 200_000)
    assert (unsat["status"], unsat["model"]) == ("UNSAT", None)
    assert (unknown["status"], unknown["reason"]) == ("UNKNOWN", "conflict limit")
    assert unknown["stats"]["conflicts"] == 9


@pytest.mark.parametrize("flag", ["", "--text-proof", "--no-binary"])
def test_proofs(run, flag, tmp_path):
    assert run(f"unsat.cnf -q {flag} proof.out")[0] == 20
    proof = (tmp_path / "proof.out").read_bytes()
    assert proof_refutes(pigeonhole(4, 3), proof) and (b"\0" in proof) == (flag == "")


def test_a_proof_on_standard_output(run):
    proof, _, answer = run("-q unsat.cnf -")[1].partition("s ")
    assert proof_refutes(pigeonhole(4, 3), proof.encode()) and answer == "UNSATISFIABLE\n"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("bad.cnf", "bad.cnf:2: expected a literal, found 'x'"),
        ("short.cnf", "short.cnf:1: the header declares 2 clauses, but the file has 1"),
        ("bare.cnf --strict", "bare.cnf:1: no header"),
        ("missing.cnf", "missing.cnf: No such file"),
        (".", ".: "),
        ("chek sat.cnf", "did you mean 'check'"),
        ("sat.cnf --time-limt 3", "did you mean '--time-limit'"),
        ("sat.cnf --time-limit soon", "invalid float value"),
        ("sat.cnf --time-limit -1", "0 or more"),
        ("sat.cnf --algorithm dpl", "did you mean 'dpll'"),
        ("sat.cnf --sat --unsat", "only one of"),
        ("sat.cnf --strict --relaxed", "exclude each other"),
        ("sat.cnf a b", "unexpected argument 'b'"),
        ("sat.cnf unsat.cnf", "unsat.cnf holds a formula"),
        ("sat.cnf -f ./sat.cnf", "would overwrite sat.cnf"),
        ("-q sat.cnf missing/proof", "missing/proof: the output needs a file"),
    ],
)
def test_an_error_is_one_line_and_exit_code_1(run, line, message):
    code, output, error = run(line)
    assert (code, output, error.count("\n")) == (1, "", 1)
    assert error.startswith("backjump: error: ") and message in error
    assert (run("sat.cnf")[0], run("unsat.cnf")[0]) == (10, 20)


def test_warnings_go_to_standard_error(run):
    code, output, error = run("-q --relaxed short.cnf")
    assert (code, output) == (10, "s SATISFIABLE\nv 1 0\n")
    assert error.startswith("backjump: warning: short.cnf:1: the header declares 2 clauses")


@pytest.mark.parametrize("flag", ["", "-q"])
def test_the_memory_limit_gives_a_message(run, flag):
    code, output, error = run(f"endless.cnf --memory-limit 1 {flag}")
    assert code == 0 and output.endswith("s UNKNOWN\n") and "memory limit of 1 MB" in output + error


def test_extended_formats(run, tmp_path):
    (tmp_path / "f.icnf").write_text("p inccnf\n1 2 0\na -1 0\n-2 0\na -1 0\na 0\n")
    answers = "s SATISFIABLE\nv -1 2 0\ns UNSATISFIABLE\ns SATISFIABLE\nv 1 -2 0\n"
    assert run("-q f.icnf") == (10, answers, "")
    objects = map(json.loads, run("--json f.icnf")[1].splitlines())
    assert [answer["core"] for answer in objects] == [None, [-1], None]
    (tmp_path / "f.knf").write_text("p knf 3 3\n-1 0\nx1 2 0\nk 2 1 2 -3 0\n")
    assert run("-q f.knf") == (10, "s SATISFIABLE\nv -1 2 -3 0\n", "")
    assert run("-q f.knf proof")[0] == 1 and not os.path.exists("proof")


@pytest.mark.parametrize("line", ["", "f", "-q f p", "f -n p --json -v", "f --no-binary -s -f"])
def test_the_quick_way_round_the_parser_gives_the_same_arguments(line):
    parser = Parser()
    add_arguments(parser)
    parsed, plain = vars(parser.parse(line.split())), vars(plain_arguments(line.split()))
    assert {**dict.fromkeys(TABLE), **plain} == parsed


def test_help_names_every_command_and_option(run, capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--help"])
    text = capsys.readouterr().out
    assert all(f"  {name} " in text for name in COMMANDS)
    assert all((row.flag in text.replace(",", " ").split()) != row.hidden for row in TABLE.values())
    explained = "".join(run("--help-all")[1].split())
    assert all("".join(row.help.split()) in explained for row in TABLE.values() if not row.hidden)


@pytest.mark.parametrize("arguments", [[], ["-"]])
def test_standard_input_may_be_compressed(arguments):
    packed = gzip.compress(b"p cnf 1 1\n-1 0\n")
    done = subprocess.run([*PROGRAM, "-q", *arguments], input=packed, capture_output=True)
    assert (done.returncode, done.stdout.split()) == (10, b"s SATISFIABLE v -1 0".split())


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_no_answer(run):
    code, output, error = run("-q unsat.cnf /dev/full")
    assert (code, output) == (1, "") and "cannot write the proof: No space left" in error
    with open("/dev/full", "w") as full:
        done = subprocess.run([*PROGRAM, "-q", "sat.cnf"], **{**PIPES, "stdout": full})
    message = "backjump: error: cannot write to standard output: No space left on device\n"
    assert (done.returncode, done.stderr) == (1, message)


@posix_only
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_disk_that_fills_during_the_last_write_is_no_answer(unbuffered, monkeypatch):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    program = """
import resource, sys, backjump.cli
sys.dont_write_bytecode = True
resource.setrlimit(resource.RLIMIT_FSIZE, (18, 18))
sys.exit(backjump.cli.main(["-q", "sat.cnf"]))
"""
    with open("answer", "w") as file:
        done = subprocess.run([sys.executable, "-c", program], **{**PIPES, "stdout": file})
    assert done.returncode == 1 and "cannot write to standard output" in done.stderr


@posix_only
def test_a_closed_pipe_is_no_answer():
    with subprocess.Popen([*PROGRAM, "-q", "wide.cnf"], **PIPES) as process:
        process.stdout.readline()
        process.stdout.close()
        error = process.stderr.read()
    message = "backjump: error: cannot write to standard output: Broken pipe\n"
    assert (process.returncode, error) == (1, message)


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_signal_ends_with_statistics_and_unknown(name):
    with subprocess.Popen([*PROGRAM, "--time=60", "endless.cnf"], **PIPES) as process:
        process.stdout.readline()
        process.send_signal(getattr(signal, name))
        output, error = process.stdout.read(), process.stderr.read()
    reason = "interrupted" if name == "SIGINT" else "terminated"
    assert (process.returncode, error) == (0, "")
    assert "c conflicts:" in output and output.endswith(f"c no answer: {reason}\ns UNKNOWN\n")


@posix_only
def test_the_time_limit_ends_a_wait_for_input():
    with subprocess.Popen([*PROGRAM, "-q", "--time=0.05"], stdin=subprocess.PIPE, **PIPES) as run:
        assert (run.stdout.read(), run.wait()) == ("s UNKNOWN\n", 0)


@posix_only
def test_progress_shows_on_a_terminal():
    screen, terminal = os.openpty()
    settings = {**PIPES, "stderr": terminal, "env": {**os.environ, "TERM": "xterm"}}
    with subprocess.Popen([*PROGRAM, "--time=60", "endless.cnf"], **settings) as process:
        os.close(terminal)
        shown = b""
        while b"conflicts" not in shown:
            shown += os.read(screen, 1000)
        process.terminate()
        with contextlib.suppress(OSError):
            while more := os.read(screen, 1000):
                shown += more
        assert process.stdout.read().endswith("s UNKNOWN\n")
    os.close(screen)
    assert shown.rfind(b"\x1b[?25h") > shown.rfind(b"\x1b[?25l")  # the cursor is back


def test_the_start_imports_nothing_heavy():
    program = "import sys, backjump.cli as c; c.main(['-q', 'sat.cnf']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-S", "-c", program], text=True).split()
    assert "backjump._formats" in loaded
    assert not {"typing", "dataclasses", "rich", "pathlib", "numpy", "json", "argparse"} & set(
        loaded
    )
