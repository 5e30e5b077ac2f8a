import csv
import gzip
import os
import shlex
import signal
import subprocess
import sys
import threading
import time
from collections import Counter

import pytest
from support.oracles import all_models
from support.processes import wait_until

import backjump
from backjump import InputError, OptionError, compare, generate
from backjump.cli import main
from backjump.cli.compare import parse_solvers
from backjump.lab.comparison.answers import read_answer
from backjump.lab.comparison.copies import model_fault, write_copy
from backjump.lab.comparison.entrants import make_entrants
from backjump.parallel.connection import connect

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork and signals")


def outcomes(comparison, solver):
    return [run.outcome for run in comparison.runs_of(solver)]


def flags(solvers):
    return [word for name, command in solvers.items() for word in ("--solver", f"{name}:{command}")]


def is_running(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


def test_solvers_take_turns_on_the_same_shuffled_copies(suite, stand_in):
    comparison = compare(suite / "a.cnf", stand_in("one", "two"), repeats=3, seed=7)
    manners, _, texts, _ = zip(*stand_in.calls(), strict=True)
    assert manners == ("one", "two", "two", "one", "one", "two")
    assert texts[::2] == texts[1::2] and len(set(texts)) == 3
    original = sorted((suite / "a.cnf").read_text().splitlines())
    assert all(sorted(text.splitlines()) == original for text in texts)
    assert all(run.model_checked for run in comparison.runs)
    compare(suite / "a.cnf", stand_in("one"), seed=7)
    compare(suite / "a.cnf", stand_in("one"), seed=8)
    assert [call[2] == texts[0] for call in stand_in.calls()[6:]] == [True, False]


def test_a_copy_is_unpacked_and_has_no_trailer(tmp_path, stand_in):
    saved = "c é\r\np cnf 2 2\r\n1\r\n2 0 -1 0\r\n%\r\n0\r\n".encode("utf-16")
    (tmp_path / "old.CNF.gz").write_bytes(gzip.compress(saved))
    compare(tmp_path, stand_in("one"), shuffle="none")
    assert [call[2] for call in stand_in.calls()] == ["p cnf 2 2\n1 2 0\n-1 0\n"]


def test_renaming_keeps_the_number_of_models(tmp_path):
    source, copy = tmp_path / "source.cnf", tmp_path / "copy.cnf"
    for seed in range(10):
        formula = generate.random(8, 20, seed=seed)
        formula.write(source)
        write_copy(source, copy, "all", seed, 1)
        renamed = list(backjump.read_dimacs(copy, strict=True))
        assert sorted(map(sorted, renamed)) != sorted(map(sorted, formula))
        assert len(all_models(renamed, 8)) == len(all_models(list(formula), 8))


@pytest.mark.parametrize(
    ("model", "fault"),
    [
        ([1, -2, 3, -4, 5], ""),
        ([1, -2, 3, -4], ""),
        ([-1, -2, 3, -4, 5], "satisfy 1 2 0"),
        ([1, -2, 3, 4, 5], "satisfy x3 4 0"),
        ([1, -2, 3, 5], "satisfy x3 4 0"),
        ([1, 2, 3, -4, -5], "satisfy k 2"),
        ([1, -1, -2, 3, -4, 5], "both values"),
        ([], "satisfy 1 2 0"),
    ],
)
def test_models_are_checked_against_every_kind_of_line(tmp_path, model, fault):
    (tmp_path / "f").write_text("p cnf 5 3\n1 2 0\nx3 4 0\nk 2 1 -2 5 0\n")
    found = model_fault(tmp_path / "f", model)
    assert fault in found and bool(found) == bool(fault)


@posix_only
def test_every_failure_is_a_row(suite, stand_in):
    (suite / "d.cnf").write_text("p cnf 1 1\n1 x 0\n")
    comparison = compare(suite, stand_in("honest", "abort", "liar", "mute", "terse"), jobs=2)
    assert outcomes(comparison, "honest") == ["SAT", "UNSAT", "SAT", "unreadable"]
    assert outcomes(comparison, "abort")[:3] == ["crash"] * 3
    assert outcomes(comparison, "liar")[:3] == ["bad-model", "UNSAT", "bad-model"]
    assert outcomes(comparison, "mute")[:3] == ["unknown"] * 3
    assert [comparison.score(name).solved for name in comparison.solvers] == [3, 0, 1, 0, 3]
    assert len(comparison.problems) == 2
    for words in "signal 9", "out of luck", "d.cnf:2", "SAT answers without a model: 2":
        assert words in str(comparison)


@posix_only
def test_a_time_out_ends_the_solvers_children_too(suite, tmp_path):
    late = tmp_path / "late"
    command = shlex.join(["sh", "-c", f"(sleep 1; touch {shlex.quote(str(late))}) & wait"])
    comparison = compare(suite / "a.cnf", {"slow": command}, time_limit=0.2)
    assert outcomes(comparison, "slow") == ["timeout"] and comparison.score("slow").par2 == 0.4
    time.sleep(1.2)
    assert not late.exists()


@posix_only
def test_peak_memory_is_the_solvers_own(suite, stand_in):
    ballast = b"x" * 150_000_000
    comparison = compare(suite / "a.cnf", stand_in("honest", "greedy"))
    assert comparison.score("honest").peak_mb < 40 < 80 < comparison.score("greedy").peak_mb < 130
    del ballast


def test_a_result_file_in_minisats_form_is_checked(suite, stand_in):
    solvers = {name: f"{line} {{file}} {{result}}" for name, line in stand_in("a", "liar").items()}
    comparison = compare(suite, solvers)
    assert [run.model_checked for run in comparison.runs_of("a")] == [True, False, True]
    assert outcomes(comparison, "liar")[0] == "bad-model"


@pytest.mark.parametrize(
    ("output", "code"),
    [
        (b"s SATISFIABLE\n", 20),
        (b"s SATISFIABLE\ns UNSATISFIABLE\n", 0),
        (b"s SATISFIABLE\nv 1 two 0\n", 10),
        (b'{"model": []}', 10),
        (b"{", 10),
    ],
)
def test_garbled_output_is_no_answer(output, code):
    with pytest.raises(ValueError):
        read_answer(output, b"", code)


def test_a_checked_model_decides_a_disagreement(suite, stand_in, capsys):
    comparison = compare(suite, stand_in("honest", "pessimist"))
    assert [comparison.score(name).solved for name in comparison.solvers] == [3, 1]
    assert main(["compare", str(suite / "a.cnf"), *flags(stand_in("terse", "pessimist"))]) == 1
    out = capsys.readouterr().out
    assert "answers disagree: SAT from terse; UNSAT from pessimist" in out and "1/1" not in out


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_index_exposes_a_lone_wrong_answer(suite, stand_in, encoding):
    index = "File\tAnswer\r\nsuite/a.cnf\tsat\r\n\r\nsuite/b.cnf\tUNSAT\r\nsuite/c.cnf\tUNKNOWN\r\n"
    (suite.parent / "index.tsv").write_bytes(index.encode(encoding))
    (problem,) = compare(suite, stand_in("pessimist")).problems
    assert problem.endswith("a.cnf: answers disagree: SAT from the index; UNSAT from pessimist")


def test_a_bad_index_is_refused(suite, tmp_path):
    index = tmp_path / "answers.tsv"
    for rows, cause in ("suite/a.cnf\tmaybe", "answers.tsv:2"), ("a.cnf\tSAT", "names none"):
        index.write_text(f"file\tanswer\n{rows}\n")
        with pytest.raises(InputError, match=cause):
            compare(suite, index=index)


@posix_only
def test_odd_file_names_stay_text(tmp_path, stand_in, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = ["=1+1.cnf", "-q.cnf", "@a;=b.cnf", "$(touch x) 'y\".cnf", "{result}.cnf", "a\nb.cnf"]
    names += ["[red]é.cnf", "'quoted.cnf", os.fsdecode(b"\xff.cnf")]
    for name in names:
        (tmp_path / name).write_text("p cnf 1 1\n1 0\n")
    solvers = {"=$a_{": stand_in("one")["one"]}
    first = compare(names, solvers, csv="runs.csv")
    assert first.score("=$a_{").solved == len(names) and not (tmp_path / "x").exists()
    with open("runs.csv", encoding="utf-8") as file:
        rows = list(csv.reader(file))
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row)
    assert compare(names, solvers, csv="runs.csv").runs == first.runs
    assert len(stand_in.calls()) == len(names)


@posix_only
@pytest.mark.parametrize("stop", ["SIGKILL", "SIGINT"])
def test_resuming_after_a_kill_loses_and_repeats_nothing(suite, stand_in, tmp_path, stop):
    results = tmp_path / "runs.csv"
    arguments = ["compare", str(suite), *flags(stand_in("gate")), "--csv", str(results)]
    environment = {**os.environ, "TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-m", "backjump", *arguments], env=environment) as first:
        wait_until(lambda: len(stand_in.calls()) == 3 and results.read_text().count("\n") == 3)
        with pytest.raises(InputError, match="another comparison"):
            compare(suite, stand_in("gate"), csv=results)
        first.send_signal(getattr(signal, stop))
    wait_until(lambda: not is_running(stand_in.calls()[-1][3]))
    before = results.read_text()
    (tmp_path / "log.open").touch()
    assert main(arguments) == 0
    assert results.read_text().startswith(before) and results.read_text().count("\n") == 4
    assert [call[1] for call in stand_in.calls()] == ["a.cnf", "b.cnf", "c.cnf", "c.cnf"]


def test_a_solver_joins_an_existing_csv_after_the_folder_moved(suite, stand_in, tmp_path):
    compare(suite, stand_in("old"), csv=tmp_path / "runs.csv")
    comparison = compare(
        suite.rename(tmp_path / "moved"), stand_in("new"), csv=tmp_path / "runs.csv"
    )
    assert comparison.solvers == ("new", "old") and comparison.ratios("new", "old").both_ran == 3
    assert Counter(call[0] for call in stand_in.calls()) == {"old": 3, "new": 3}


def test_runs_of_another_method_are_not_mixed_in(suite, stand_in, tmp_path):
    results = tmp_path / "runs.csv"
    compare(suite / "a.cnf", stand_in("one"), csv=results)
    before = results.read_bytes()
    for change in {"time_limit": 5}, {"seed": 1}, {"shuffle": "all"}:
        with pytest.raises(InputError, match=next(iter(change))):
            compare(suite, stand_in("one"), csv=results, **change)
    with pytest.raises(InputError, match="another name"):
        compare(suite, {"one": stand_in("two")["two"]}, csv=results)
    assert results.read_bytes() == before


def test_another_file_is_not_taken_for_results(suite):
    before = (suite / "a.cnf").read_bytes()
    with pytest.raises(InputError, match="no header"):
        compare(suite, csv=suite / "a.cnf")
    assert (suite / "a.cnf").read_bytes() == before


def test_configurations_of_backjump_run(suite):
    comparison = compare([suite / "a.cnf", suite / "b.cnf"], ["backjump", {"seed": 3}], jobs=2)
    assert [comparison.score(name).solved for name in ("backjump", "seed=3")] == [2, 2]
    assert all(run.solver_seconds < run.seconds for run in comparison.runs_of("seed=3"))


def test_flags_name_their_solvers():
    given = [("default", True), ("x: simplify=none, seed=2 certify=off", True), ("sh -e {}", False)]
    commands = {entrant.name: entrant.command for entrant in make_entrants(parse_solvers(given))}
    assert commands == {
        "backjump": "backjump --json",
        "x": "backjump --json --seed=2 --no-certify --simplify=none",
        "sh -e": "sh -e '{}'",
    }


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--config algoritm=flex", "did you mean"),
        ("--config flex", "name=value"),
        ("--solver no-such-solver", "found no program"),
        ("--solver backjump --config default", "two solvers"),
        ("--solver 'a \"b'", "quotation"),
        ("--time-limit 0", "time_limit"),
        ("--jobs 0", "jobs"),
        ("missing.cnf", "missing.cnf: no such"),
    ],
)
def test_mistakes_are_refused_before_any_run(suite, tmp_path, capsys, arguments, cause):
    results = tmp_path / "runs.csv"
    assert main(["compare", str(suite), *shlex.split(arguments), "--csv", str(results)]) == 1
    assert cause in capsys.readouterr().err and not results.exists()


def test_a_bad_option_raises_its_own_error(suite):
    with pytest.raises(OptionError):
        compare(suite, [{"threads": 0}])


@posix_only
def test_a_terminal_gets_a_progress_bar(suite, stand_in, monkeypatch, capsys):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert main(["compare", str(suite), *flags(stand_in("one"))]) == 0
    assert "3/3" in capsys.readouterr().err


def test_an_index_that_comes_later_checks_the_earlier_runs(suite, stand_in, tmp_path):
    assert not compare(suite, stand_in("pessimist"), csv=tmp_path / "runs.csv").problems
    (suite / "index.tsv").write_text("file\tanswer\na.cnf\tSAT\n")
    assert compare(suite, stand_in("pessimist"), csv=tmp_path / "runs.csv").problems
    assert len(stand_in.calls()) == 3


@posix_only
def test_a_cluster_makes_the_same_runs_and_stops_them_on_ctrl_c(suite, stand_in, tmp_path):
    (suite / "d.cnf").write_text("p cnf 1 1\n1 x 0\n")
    here = compare(suite, stand_in("honest", "liar"))
    with connect("local", workers=2) as client:
        there = compare(
            suite, stand_in("honest", "liar"), cluster=client, csv=tmp_path / "runs.csv"
        )
        for name in here.solvers:
            found, wanted = ([(r.outcome, r.note) for r in c.runs_of(name)] for c in (there, here))
            assert found == wanted
        copies = [call[:3] for call in stand_in.calls()]
        assert sorted(copies[:6]) == sorted(copies[6:])

        def interrupt():
            wait_until(lambda: len(stand_in.calls()) == 13)
            os.kill(os.getpid(), signal.SIGINT)

        threading.Thread(target=interrupt).start()
        with pytest.raises(KeyboardInterrupt):
            compare(suite / "c.cnf", stand_in("gate"), cluster=client)
        wait_until(lambda: not is_running(stand_in.calls()[-1][3]))
