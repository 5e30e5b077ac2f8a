"""The formula families and the scripts under benchmarks/, at tiny sizes."""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pysat.solvers import Minisat22
from support.formulas import pigeonhole

from backjump import Formula
from backjump.lab.generators.circuit import Circuit

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"
families = runpy.run_path(str(BENCHMARKS / "families.py"))


def is_sat(formula):
    with Minisat22(bootstrap_with=list(map(list, formula))) as peer:
        return peer.solve()


def run_script(name, *arguments):
    command = [sys.executable, BENCHMARKS / name, *map(os.fspath, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("architecture", families["MULTIPLIERS"])
def test_multipliers_multiply(architecture):
    circuit = Circuit()
    inputs = circuit.word(8)
    product = families["MULTIPLIERS"][architecture](circuit, inputs[:4], inputs[4:])
    with Minisat22(bootstrap_with=list(map(list, families["_formula"](circuit)))) as peer:
        for both in range(256):
            assert peer.solve([var if both >> i & 1 else -var for i, var in enumerate(inputs)])
            true = set(peer.get_model())
            value = sum((lit in true) << i for i, lit in enumerate(product))
            assert value == (both % 16) * (both // 16)
    assert not any(is_sat(families["miter"](bits, architecture)) for bits in range(1, 5))


def test_the_bug_shows_at_the_stated_depth():
    assert not is_sat(families["bmc"](9, depth=3, width=2))
    assert [is_sat(families["bmc"](steps, 3, 2, bug=True)) for steps in (3, 4)] == [False, True]


def test_a_schedule_needs_enough_time():
    assert [is_sat(families["scheduling"](4, 4, slack)) for slack in (-5, 100)] == [False, True]
    assert [is_sat(families["scheduling"](4, 1, slack)) for slack in (-1, 0)] == [False, True]


@pytest.mark.parametrize("clauses", [0, 1, 5, 20_000])
def test_a_circuit_has_the_chosen_size_and_a_model(clauses):
    formula = families["circuit"](clauses)
    assert len(formula) == clauses and is_sat(formula)


def test_the_race_checks_the_peers_models(suite):
    peers = ["cadical", *filter(shutil.which, ["minisat"])]
    report = run_script("race.py", suite / "a.cnf", "--peers", ",".join(peers))
    assert f"Models checked: {len(peers) + 1}." in report and "No answers disagree" in report


def test_the_flex_experiment_reports_and_resumes(tmp_path):
    sizes = ["--bits=8:10:2", "--instances=1", "--primes=0", "--output"]
    report = run_script("flex_experiment.py", *sizes, tmp_path)
    assert "2/2, 2/2" in report and "1.41*x^0.9743" in report and "8 to 10 bits" in report
    assert {path.name for path in tmp_path.glob("*.png")} == {"factoring.png", "time-by-bits.png"}
    runs = (tmp_path / "factoring.csv").read_text()
    assert run_script("flex_experiment.py", *sizes, tmp_path) == report
    assert (tmp_path / "factoring.csv").read_text() == runs and runs.count("\n") == 7


def test_the_headline_has_a_row_with_proofs_and_one_without(suite, tmp_path):
    output = tmp_path / "headline"
    report = run_script("headline.py", f"{suite},20", "--peers", "cadical", "--output", output)
    plain, proved = (line.split("|")[2:4] for line in report.splitlines() if " runs" in line)
    solved = {cell.split()[1] for cell in plain + proved}
    assert solved == {f"({len(list(suite.glob('*.cnf*')))})"} and "No answers disagree" in report
    assert (output / "cactus.png").stat().st_size


def test_detection_is_timed_where_it_runs(tmp_path):
    Formula(pigeonhole(12, 11)).write(tmp_path / "pigeons.cnf")
    report = run_script("detection.py", tmp_path / "pigeons.cnf")
    assert "counting (flow)" in report and "detection  0.0%" not in report
