"""`backjump models`, `mus`, `backbone` and `minimize`."""

import codecs
import gzip
import json
import random
import signal
import subprocess
import sys

import pytest
from support.formulas import pigeonhole, random_formula

from backjump import Formula, read_dimacs
from backjump.cli import main

COMMANDS = ["models", "mus", "backbone", "minimize"]
TEA = "p cnf 3 3\n2 3 0\n-2 1 0\n-3 1 0\n"
WCNF = "c café\np wcnf 2 3 9\n9 1 2 0\n3 -1 0\n2 -2 0\n"


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run_command(command, content, *flags, name="in.cnf", code=0):
        if isinstance(content, list):
            Formula(content).write(name)
        else:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        assert main([command, name, *flags]) == code
        printed = capsys.readouterr()
        if code:
            return printed.err
        return json.loads(printed.out) if "--json" in flags else printed.out.splitlines()

    return run_command


def test_models(run):
    *models, status, summary = run("models", TEA)
    assert sorted(models) == ["v 1 -2 3 0", "v 1 2 -3 0", "v 1 2 3 0"]
    assert (status, summary) == ("s SATISFIABLE", "c 3 models, and there are no more")
    assert run("models", "c ind 1 0\n" + TEA, "-q") == ["v 1 0", "s SATISFIABLE"]
    assert run("models", "c ind 1 0\n" + TEA, "--project", "3,1-2", "--json")["count"] == 3
    assert (
        run("models", TEA, "--limit", "2", "-q")[-1] == "c stopped (model limit): 2 models so far"
    )
    assert run("models", "p cnf 3 1\nx1 2 3 0\n", "--count", "-q")[1].startswith("c 4 models")
    assert run("models", [[1], [-1]], "-q") == ["s UNSATISFIABLE"]


def test_mus(run, tmp_path):
    clauses = [[1], [2, 3], [-1, 2], [-2]]
    assert run("mus", clauses, "-q", "-o", "why.cnf") == ["s UNSATISFIABLE", "v 1 3 4 0"]
    assert list(read_dimacs("why.cnf", strict=True)) == [[1], [-1, 2], [-2]]
    assert run("mus", "p knf 3 4\n3 0\n-1 0\nk 2 1 2 3 0\n-2 0\n", "--json")["clauses"] == [2, 3]
    assert run("mus", TEA, "-q", "-o", "none.cnf") == ["s SATISFIABLE"]
    assert not (tmp_path / "none.cnf").exists()
    assert "overwrite" in run("mus", clauses, "-o", "in.cnf", code=1)


def test_backbone(run):
    assert run("backbone", TEA, "-q") == ["s SATISFIABLE", "b 1 0"]
    assert run("backbone", TEA, "--project", "2-3", "--json")["backbone"] == []
    assert run("backbone", "p cnf 2 2\n1 0\nx1 2 0\n", "--json")["backbone"] == [1, -2]
    assert run("backbone", [[1], [-1]]) == ["s UNSATISFIABLE"]


def test_minimize(run):
    assert run("minimize", TEA, "--json")["cost"] == 2
    assert run("minimize", "c p show 2 0\n" + TEA, "--json")["cost"] == 0
    lines = run("minimize", TEA, "--weights=-2:5,3", "--weights", "1:-2")
    assert lines[-3:] == ["o -2", "s OPTIMUM FOUND", "v 1 2 -3 0"]
    assert run("minimize", "h 0\n1 1 0\n") == ["s UNSATISFIABLE"]
    assert run("minimize", "3 1 0\n2 -1 0\n", "--json", name="soft.WCNF")["cost"] == 2
    assert run("minimize", "3 1 0\n2 -1 0\n", "--json", "--wcnf")["cost"] == 2


@pytest.mark.parametrize(
    "content",
    [
        WCNF,
        WCNF.upper().replace(" ", "\t"),
        WCNF.replace("\n", "\r"),
        WCNF.replace("\n", "\r\n\r\n") + "\x1a",
        WCNF.encode("cp1252"),
        WCNF.encode("utf-16"),
        codecs.BOM_UTF8 + WCNF.encode(),
        gzip.compress(WCNF.encode()),
        "3 -1 0\n2 -2 0\nH 1 2 0",
        "p wcnf 2 3\n9 1 2 0\n3 -1 0\n2 -2 0\n",
        WCNF.replace("\n", " c note 1\n"),
        WCNF.strip() + "\x1a",
        WCNF + "%\n0\n",
    ],
    ids=range(13),
)
def test_wcnf_reads_alike_however_it_was_saved(run, content):
    assert run("minimize", content)[-3:] == ["o 2", "s OPTIMUM FOUND", "v -1 2 0"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("h 1 0\n2 1 2\n3 1 0\n", "in.cnf:2: a line must be a weight"),
        ("h 1 0\n2.5 1 0\n", "in.cnf:2: expected an integer, not '2.5'"),
        ("h 1 0\n-2 1 0\n", "in.cnf:2: the weight -2 is negative"),
        ("h 999999999 0\n", "in.cnf:1: a variable is above the limit"),
        ("hard 1 0\nh 1 0\n", "in.cnf:1: expected an integer, not 'hard'"),
        ("p wcnf 2\n", "in.cnf:1: the header must be"),
        ("h 1 0\np wcnf 1 1\n", "in.cnf:2: a header must come once"),
        ("p wcnf 2 2 9\n9 1 0\n", "declares 2 clauses, but there are 1"),
        ("p cnf 1 1\n1 y 0\n", "in.cnf:2"),
    ],
)
def test_a_bad_line_gets_its_place_and_cause(run, content, message):
    assert message in run("minimize", content, code=1)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_limit_is_reported(run, command):
    clauses = pigeonhole(13, 12)
    status, comment = run(command, clauses, "--time-limit", "0", "-q")
    assert (status, comment[:22]) == ("s UNKNOWN", "c stopped (time limit)")
    clauses = random_formula(random.Random(1), 300, 1400, widths=(3,))
    answer = run(command, clauses, "--conflict-limit", "50", "--json")
    assert (answer["complete"], answer["reason"]) == (False, "conflict limit")
    assert "iCNF" in run(command, "p inccnf\n1 0\na 1 0\n", code=1)


@pytest.mark.parametrize(
    ("command", "flag", "value"),
    [
        ("models", "--project", "4-1"),
        ("backbone", "--project", "0"),
        ("minimize", "--weights", "1:x"),
    ],
)
def test_a_bad_list_is_named(run, command, flag, value):
    assert f"{flag}: {value!r}" in run(command, TEA, flag, value, code=1)


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_ctrl_c_gives_the_best_so_far():
    soft = random_formula(random.Random(1), 150, 2000, widths=(3,))
    command = [sys.executable, "-m", "backjump", "minimize", "--wcnf", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as job:
        job.stdin.write("".join(f"1 {a} {b} {c} 0\n" for a, b, c in soft))
        job.stdin.close()
        lines = [job.stdout.readline()]
        job.send_signal(signal.SIGINT)
        lines += job.stdout
    assert job.returncode == 0
    assert "s SATISFIABLE\nc stopped (interrupted)" in "".join(lines)
    model = {int(word) for line in lines if line[0] == "v" for word in line.split()[1:]}
    last_cost = [line for line in lines if line[0] == "o"][-1]
    assert last_cost == f"o {sum(map(model.isdisjoint, soft))}\n"
