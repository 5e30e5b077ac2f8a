"""Each example runs in an empty folder, and what it prints is checked against the problem."""

import re
import runpy
import sys
from collections import Counter
from itertools import product
from pathlib import Path
from xml.etree import ElementTree

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def run_example(name, *arguments):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "argv", [name, *arguments])
        names = runpy.run_path(str(EXAMPLES / name), run_name="__main__")
        return capsys.readouterr().out, names

    return run_example


def test_sudoku(run):
    output, names = run("sudoku.py")
    grid = [line.split()[9:] for line in output.splitlines()[:9]]
    boxes = [
        [grid[top + i][left + j] for i, j in product(range(3), repeat=2)]
        for top, left in product((0, 3, 6), repeat=2)
    ]
    assert all(
        sorted(unit) == list("123456789") for unit in [*grid, *zip(*grid, strict=True), *boxes]
    )
    assert re.fullmatch(names["PUZZLE"], "".join(map("".join, grid)))
    assert "unique" in output
    assert "other solutions" in run("sudoku.py", "." * 81)[0]


def test_colouring(run, tmp_path):
    output, names = run("colouring.py")
    circles = ElementTree.parse(tmp_path / "colouring.svg").findall("{*}circle")
    colours = [circle.get("fill") for circle in circles]
    assert (len(colours), len(set(colours)), output[0]) == (11, 4, "4")
    assert all(colours[a] != colours[b] for a, b in names["EDGES"])


def test_dependencies(run):
    installed, explained = run("dependencies.py")[0].split("Impossible, because\n")
    assert "Install web 2, http 2, mail 2, json 2, tls 2" in installed
    assert {line.strip() for line in explained.splitlines()} == {
        "you want web 3",
        "you want mail 1 or 2",
        "web 3 needs http 3",
        "http 3 needs tls 3",
        "mail 1 needs tls 1",
        "mail 2 needs tls 1 or 2",
        "only one tls can be installed",
    }


def test_model_checking(run):
    broken, atomic = run("model_checking.py")[0].split("Atomic")
    assert "after 6 steps" in broken
    assert broken.split()[-4:] == ["A:", "inside", "B:", "inside"]
    assert "No run" in atomic


def test_equivalence(run):
    proved, refuted = run("equivalence.py")[0].splitlines()
    assert "equivalent" in proved
    x, y, claimed = map(int, re.search(r"(\d+) \+ (\d+) = (\d+)", refuted).groups())
    assert x + y != claimed


def test_timetable(run):
    output, names = run("timetable.py")
    assert Counter(re.findall("|".join(names["LECTURES"]), output)) == names["LECTURES"]
    # Three lectures a course bring all three groups in on Wednesday. Six slots are free of cost,
    # and the first year has eight lectures, the second six; so two are at 9:00.
    assert output.endswith("Annoyance: 16, the least possible.\n")
