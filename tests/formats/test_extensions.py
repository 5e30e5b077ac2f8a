"""iCNF, XOR lines, KNF and projection lines."""

import io

import pytest

import backjump
from backjump import DimacsError, Formula, Solver, Status, UsageError, read_dimacs

pytestmark = pytest.mark.filterwarnings("error")

KNF = "c ind 2 1 0\np knf 4 4\n1 4 0\nx1 -2 3 0\nx -1 4 0\nk 2 1 -3 4 0\nc p show 2 4 0\n"
ICNF = "c two steps\np inccnf\n1 2 0\na -1 0\n-2 0\na -1 0\na 0\n-1 0\n"
FORMS = {
    "clean": str.encode,
    "utf-16": lambda text: text.encode("utf-16"),
    "mark": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "upper case": lambda text: text.upper().encode(),
    "tabs": lambda text: text.replace(" ", "\t").replace("\n", "\t\n\n\t").encode(),
    "comments": lambda text: text.replace("\n", " c note 1\n").encode(),
    "ctrl-z": lambda text: text.strip().encode() + b"\x1a",
}


def read(text):
    return read_dimacs(io.StringIO(text))


@pytest.mark.parametrize("form", FORMS)
def test_extensions_read_alike_however_they_were_saved(form):
    knf = read_dimacs(io.BytesIO(FORMS[form](KNF)))
    assert (knf[0], knf.xors, knf.projection) == ([1, 4], [[1, -2, 3], [-1, 4]], [2, 1, 4])
    assert knf.cardinalities == [(2, [1, -3, 4])]
    icnf = read_dimacs(io.BytesIO(FORMS[form](ICNF)))
    assert (list(icnf), icnf.queries) == ([[1, 2], [-2], [-1]], [(1, [-1]), (2, [-1]), (2, [])])


@pytest.mark.parametrize("text", [KNF, ICNF, "p cnf 2 1\nx1 2 0\n"])
def test_extensions_survive_writing(text):
    written = io.StringIO()
    read(text).write(written)
    assert read(written.getvalue()) == read(text)


@pytest.mark.parametrize("count", [1, 2])
def test_the_header_may_count_xor_lines_or_not(count):
    assert read(f"p cnf 2 {count}\n1 0\nx1 2 0\n").xors == [[1, 2]]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("p cnf 2 1\nx1 2\n", ":2: an XOR line must end with 0"),
        ("p cnf 2 1\nx1 0 2 0\n", ":2: an XOR line goes on after its 0"),
        ("p cnf 2 1\nx1 b 0\n", ":2: expected a literal, found 'b'"),
        ("p cnf 2 1\nx1 268435456 0\n", ":2: variable 268435456 is above the limit"),
        ("p cnf 2 2\n1 2\nx1 2 0\n", ":2: this clause does not end with 0"),
        ("p cnf 2 3\n1 0\nx1 2 0\n", "declares 3 clauses, but the file has 2"),
        ("p cnf 2 1\nk 1 1 2 0\n", ":2: a cardinality line needs the header 'p knf"),
        ("p knf 2 1\nk 1 1 -1 0\n", ":2: a cardinality line names variable 1 twice"),
        ("p knf 2 1\nk 1.5 1 2 0\n", ":2: a cardinality line starts with its bound"),
        ("p knf 2 1\nk 0\n", ":2: a cardinality line must end with 0"),
        ("p knf 2 2\nk 1 1 2 0\n", "declares 2 clauses, but the file has 1"),
        ("p cnf 2 1\n1 0\na -1 0\n", ":3: a query line needs the header 'p inccnf'"),
        ("p inccnf\n1 0\na -1\n", ":3: a query must end with 0"),
        ("p inccnf 1 1\n", ":1: bad header"),
        ("p inccnf\nx1 2 0\n", ":2: an iCNF file cannot hold XOR lines"),
        ("c ind 1 -2 0\np cnf 2 0\n", ":1: a projection line lists variables"),
        ("p cnf 2 0\nc p show 1 2\n", ":2: a projection line must end with 0"),
    ],
)
def test_a_bad_line_gets_its_line_and_cause(text, error):
    with pytest.raises(DimacsError, match=error):
        read(text)


def test_the_clauses_are_never_mistaken_for_the_whole_formula():
    formula = read(KNF)
    with pytest.raises(UsageError, match="to_cnf"):
        list(formula)
    expected = [[1, 2, -3, 4], [1, -2, 3, 4]]
    for source in (formula, Formula(formula), list(formula.to_cnf())):
        assert sorted(Solver(source).models([1, 2, 3, 4]), reverse=True) == expected


def test_every_query_is_answered_in_order():
    results = backjump.solve_queries(io.StringIO(ICNF))
    assert [result.status for result in results] == [Status.SAT, Status.UNSAT, Status.SAT]
    assert (results[0].model, results[1].core, results[2].model) == ([-1, 2], [-1], [1, -2])
    with pytest.raises(UsageError, match="solve_queries"):
        backjump.solve(io.StringIO(ICNF))
