import os
import subprocess
import sys

import pytest

from backjump.cli import main


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f.cnf").write_text("p cnf 3 5\n1 2 0\n-1 2 0\n3 1 0\n1 -2 0\n-1 -2 0\n")
    (tmp_path / "good").write_text("2 0\n0\n")
    (tmp_path / "bad").write_text("d 1 2 0\nd 3 1 0\n2 0\n0\n")


def test_a_valid_proof_gives_0_and_the_trimmed_files(capsys, tmp_path):
    assert main(["check", "f.cnf", "good", "--lrat", "out.lrat", "--core", "core.cnf"]) == 0
    assert capsys.readouterr().out.endswith("s VERIFIED\n")
    assert (tmp_path / "core.cnf").read_text() == "p cnf 3 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n"
    assert main(["check", "-q", "f.cnf", "out.lrat"]) == 0
    assert capsys.readouterr().out == "s VERIFIED\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["f.cnf", "bad"], "bad: step 3: the lemma '2 0' is not RUP"),
        (["f.cnf", "good", "--time-limit", "0"], "time limit"),
        (["f.cnf", "good", "--format", "lrat"], "step 1"),
        (["f.cnf", "absent"], "absent: No such file"),
        (["f.cnf", "f.cnf"], "line 1: expected a number"),
        (["f.cnf", "good", "--core", "f.cnf"], "would overwrite"),
        (["f.cnf", "good", "--binary-lrat"], "needs --lrat"),
        (["-", "-"], "only one"),
    ],
)
def test_all_else_gives_1_and_one_line(arguments, message, capsys):
    assert main(["check", *arguments]) == 1
    printed = capsys.readouterr()
    assert "s VERIFIED" not in printed.out
    assert message in printed.err and printed.err.count("\n") == 1


@pytest.mark.skipif(os.name != "posix", reason="needs a terminal and signals")
def test_a_long_check_shows_progress_and_obeys_ctrl_c():
    import pty
    import select
    import signal

    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "backjump", "check", "f.cnf", "-"]
    with subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        shown = b""
        for _ in range(1000):
            process.stdin.write(b"d 7 8 0\n" * 40_000)
            if select.select([screen], [], [], 0.05)[0]:
                shown += os.read(screen, 9999)
            if b"reading" in shown:
                break
        process.send_signal(signal.SIGINT)
        assert b"s VERIFIED" not in process.communicate(timeout=30)[0]
    shown += os.read(screen, 99999)
    os.close(screen)
    os.close(terminal)
    assert process.returncode == 1 and b"reading" in shown and b"interrupted" in shown
