from io import BytesIO

import pytest

from backjump import InputError, check_proof, read_dimacs
from backjump.solutions import read_solution


@pytest.mark.parametrize(
    "text",
    [
        "c café\ns SATISFIABLE\nv 1\nc between\nv -2 3 0\nc after\n",
        "v 1 -2 3 0",
        "SAT\n1 -2 3 0\n",
        "\r\n  s\tsatisfiable \r\nV 1\t-2 3\r\nv 0\r\n\x1a",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
def test_both_formats_read_alike(text, encoding):
    solution = read_solution(text.encode(encoding))
    assert (solution.status, list(solution.literals)) == (10, [1, -2, 3])
    verdict = check_proof([[1], [-2, 4], [5, -5]], text.encode(encoding))
    assert (verdict.valid, verdict.format) == (True, "model")


@pytest.mark.parametrize(
    ("text", "status"),
    [(b"s UNSATISFIABLE\n", 20), (b"UNSAT\n", 20), (b"s UNKNOWN\n", 0), (b"INDET\n", 0)],
)
def test_other_answers_are_read_but_certify_nothing(text, status):
    assert read_solution(text).status == status
    assert not check_proof([[1, 2], [-1, 2], [1, -2], [-1, -2]], text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (b"c nothing\n", "no answer"),
        (b"s SATISFIABLE\n", "no model follows"),
        (b"s SATISFIABLE\nv 1 -2", "cut off"),
        (b"v 1 0\nv 2 0\n", "after its final 0"),
        (b"v 1 -1 0\n", "variable 1 both true and false"),
        (b"SAT\n1 2.0 0\n", "line 2: expected a literal, but found '2.0'"),
        (b"v 4294967297 0\n", "line 1: expected a literal"),
        (b"s SATISFIABLE\nv 1 0\ns UNSATISFIABLE\n", "line 3: a second answer"),
        (b"UNSAT\n1 0\n", "the answer is not SATISFIABLE"),
    ],
)
def test_a_damaged_file_is_refused_with_its_name_and_the_cause(text, cause, tmp_path):
    (tmp_path / "answer").write_bytes(text)
    with pytest.raises(InputError, match=f"answer: .*{cause}"):
        read_solution(tmp_path / "answer")
    assert not check_proof([[1]], text)


def test_a_model_must_make_a_literal_of_each_clause_true():
    assert "clause 2, '-1 2 0'" in check_proof([[1], [-1, 2]], b"v 1 -2 0\n").reason
    assert not check_proof([[1], [-2]], b"v 1 0\n")


def test_a_model_is_checked_against_xor_and_cardinality_lines():
    xor = read_dimacs(BytesIO(b"p cnf 2 1\nx1 2 0\n"))
    at_least = read_dimacs(BytesIO(b"p knf 3 1\nk 2 1 2 -3 0\n"))
    assert check_proof(xor, b"v 1 -2 0") and check_proof(at_least, b"v 1 -2 -3 0")
    assert not any(check_proof(xor, model) for model in (b"v 1 2 0", b"v 1 0"))
    assert not check_proof(at_least, b"v 1 -2 3 0")
