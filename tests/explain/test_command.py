"""`backjump explain` and `backjump.explain`, as far as they can be judged without a browser."""

import gzip
import json
import re
from html import unescape
from random import Random

import pytest
from support.classic import random_parts
from support.formulas import pigeonhole, random_formula

import backjump
from backjump import BackjumpError, Status
from backjump.cli import main

TEXT = "c café\np cnf 2 2\n1 2 0\n-1 2 0\n"


def recorded(html):
    return json.loads(re.search(r'type="application/json">\s*(.*?)\s*</script>', html, re.S)[1])


@pytest.mark.parametrize("algorithm", ["cdcl", "dpll", "flex", "pure-flex"])
def test_the_page_holds_the_run_that_solve_makes(algorithm):
    rng = Random(algorithm)
    for seed in range(25):
        clauses, options = random_formula(rng, 14, 60), random_parts(rng, algorithm)
        result = backjump.solve(clauses, seed=seed, **options)
        page = backjump.explain(clauses, seed=seed, max_steps=9000, **options)
        kinds = [step["kind"] for step in recorded(page.html)["steps"]]
        assert page.status is result.status
        assert kinds.count("decide") == result.stats["decisions"]
        assert kinds.count("conflict") == result.stats["conflicts"]
        assert kinds.count("restart") == result.stats["restarts"]


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r").encode(),
        gzip.compress(TEXT.encode()),
    ],
    ids=["bom", "utf-16", "cp1252", "cr", "gzip"],
)
def test_a_file_gives_the_same_page_however_it_is_saved(tmp_path, content):
    path, page = tmp_path / "f.cnf", tmp_path / "page.html"
    path.write_bytes(TEXT.encode())
    clean = backjump.explain(path).html
    path.write_bytes(content)
    assert main(["explain", str(path), "-o", str(page)]) == 0
    assert page.read_text(encoding="utf-8") == clean
    assert recorded(clean)["comments"] == ["café"]


def test_a_long_run_is_cut_with_a_warning(tmp_path, capsys):
    backjump.Formula(pigeonhole(9, 8)).write(tmp_path / "f.cnf")
    page = tmp_path / "page.html"
    assert main(["explain", str(tmp_path / "f.cnf"), "-o", str(page), "--max-steps", "40"]) == 0
    assert "cut after 40 steps" in capsys.readouterr().err
    assert len(recorded(page.read_text(encoding="utf-8"))["steps"]) == 41


def test_a_run_that_just_fits_is_not_cut():
    steps = backjump.explain(pigeonhole(3, 2)).steps
    assert backjump.explain(pigeonhole(3, 2), max_steps=steps).status is Status.UNSAT
    assert backjump.explain(pigeonhole(3, 2), max_steps=steps - 1).truncated


def test_a_notebook_gets_the_page_in_a_sandbox():
    page = backjump.explain([[1, 2]])
    frame = re.fullmatch(r'<iframe ([^>]*) srcdoc="([^"<]*)"[^>]*></iframe>', page._repr_html_())
    assert 'sandbox="allow-scripts"' in frame[1]
    assert unescape(frame[2]) == page.html


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"algorithm": "walksat"}, "cannot show algorithm 'walksat'"),
        ({"threads": 2}, "no use for the option 'threads'"),
        ({"brnaching": "jw"}, "did you mean 'branching'"),
        ({"max_steps": 0}, "at least 1"),
        ({"max_steps": 10**6}, "at most 50000"),
        ({"decisions": [9]}, "cannot decide 9"),
        ({"decisions": [0]}, "the decisions"),
        ({"names": 3}, "names must be"),
        ({"branching": lambda view: 7}, "no clause mentions"),
    ],
)
def test_bad_arguments(arguments, words):
    with pytest.raises(BackjumpError, match=words):
        backjump.explain([[1, 2]], **arguments)


def test_a_formula_too_large_for_a_page_is_refused():
    with pytest.raises(BackjumpError, match="at most 50,000 clauses"):
        backjump.explain([[1, 2]] * 50_001)


def test_errors_leave_the_files_as_they_were(tmp_path, capsys):
    path, page = tmp_path / "f.cnf", tmp_path / "page.html"
    path.write_text("p cnf 2 1\n1 x 0\n")
    page.write_text("earlier")
    assert main(["explain", str(path), "-o", str(page)]) == 1
    assert "f.cnf" in capsys.readouterr().err
    assert main(["explain", str(path), "-o", str(path)]) == 1
    assert "would overwrite" in capsys.readouterr().err
    assert (path.read_text(), page.read_text()) == ("p cnf 2 1\n1 x 0\n", "earlier")
