"""Clauses from Python, and back out as DIMACS."""

import array
import ctypes
import enum
import io
import os
import pickle
import random
import subprocess

import numpy as np
import pytest
from pysat.formula import CNF, WCNF, CNFPlus
from support.formulas import random_formula

import backjump
from backjump import BackjumpError, Formula, read_dimacs
from backjump.files import atomic_output

CLAUSES = [[1, -2], [2, 3, -4], [-1]]
FLAT = [1, -2, 0, 2, 3, -4, 0, -1, 0]
ROWS = [[1, -2, 0], [2, 3, -4], [-1, 0, 0]]


class Index:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


SOURCES = {
    "tuples": lambda: tuple(map(tuple, CLAUSES)),
    "generators": lambda: ((literal for literal in clause) for clause in CLAUSES),
    "dict keys": lambda: [dict.fromkeys(clause) for clause in CLAUSES],
    "__index__": lambda: [list(map(Index, clause)) for clause in CLAUSES],
    "numpy rows": lambda: [np.array(clause, dtype=np.int8) for clause in CLAUSES],
    "numpy objects": lambda: np.array(CLAUSES, dtype=object),
    "pysat": lambda: CNF(from_clauses=CLAUSES),
    "formula": lambda: Formula(CLAUSES),
    "ctypes": lambda: (ctypes.c_short * len(FLAT))(*FLAT),
    **{f"array {code}": lambda code=code: array.array(code, FLAT) for code in "bhilq"},
    **{f"flat {t}": lambda t=t: np.array(FLAT, dtype=t) for t in ("i1", ">i2", ">i4", ">i8")},
    **{f"rows {t}": lambda t=t: np.array(ROWS, dtype=t) for t in ("i2", "i4", "i8", ">i4")},
    "fortran order": lambda: np.asfortranarray(ROWS),
    "strided": lambda: np.repeat(FLAT, 3)[::3],
    "backwards": lambda: np.array(FLAT[::-1])[::-1],
    "unaligned": lambda: np.frombuffer(b"?" + array.array("q", FLAT).tobytes(), "i8", offset=1),
}


@pytest.mark.parametrize("kind", SOURCES)
def test_clauses_of_every_kind(kind):
    formula = Formula(SOURCES[kind]())
    assert (list(formula), len(formula), formula.num_vars) == (CLAUSES, 3, 4)


def test_sets_ranges_unsigned_arrays_and_int_subclasses():
    colour = enum.IntEnum("colour", "RED GREEN")
    assert list(Formula([{7}, range(1, 3), [colour.GREEN]])) == [[7], [1, 2], [2]]
    assert list(Formula(np.array([200, 0], dtype=np.uint8))) == [[200]]


def test_an_array_of_millions():
    rows = np.random.default_rng(0).integers(1, 1000, (400_000, 4))
    rows[:, 3] = 0
    formula = Formula(rows.ravel())
    assert formula == Formula(rows)
    assert (len(formula), formula[-1]) == (400_000, rows[-1, :3].tolist())


@pytest.mark.parametrize(
    ("clause", "kind", "message"),
    [
        ([5, 0, 6], ValueError, r"index 1 \[5, 0, 6\]: 0 is not a literal; variables start at 1"),
        ([5, 2**32 + 1], ValueError, "variable 4294967297 is above the limit of 268435455"),
        ([5, -(2**28)], ValueError, "above the limit"),
        ([5, -(2**63)], ValueError, "above the limit"),
        pytest.param([5, 10**5000], ValueError, "above the limit", id="huge"),
        ([5, 1.0], TypeError, "not float 1.0"),
        ([5, "1"], TypeError, "not str"),
        ([5, True], TypeError, "not bool"),
        ([5, None], TypeError, "not NoneType"),
        ([5, [1]], TypeError, "not list"),
        (5, TypeError, "must be an iterable of integers"),
        ("12", TypeError, "must be an iterable of integers"),
        (b"12", TypeError, "must be an iterable of integers"),
    ],
)
def test_a_bad_clause_is_named_and_no_part_of_it_is_added(clause, kind, message):
    formula = Formula()
    with pytest.raises(kind, match=message) as caught:
        formula.add_clauses([[1], clause, [2]])
    assert isinstance(caught.value, BackjumpError)
    formula.add_clause([-1])
    assert (list(formula), formula.num_vars) == ([[1], [-1]], 1)


@pytest.mark.parametrize(
    ("source", "kept", "message"),
    [
        (np.array([1, 0, 5, 2**32 + 1, 0]), [[1]], "index 2 .* 4294967297 is above the limit"),
        (np.array([1, 0, 2**64 - 1, 0], dtype=np.uint64), [[1]], "above the limit"),
        (np.array([1, 0, -(2**31), 0], dtype=np.int32), [[1]], "above the limit"),
        (np.array([[1, 0, 0], [5, 0, 6]]), [[1]], "row at index 1 .* variables start at 1"),
        (np.array([[1], [0]]), [[1]], "row at index 1 holds only zeros"),
        (np.array([1, 0, 2]), [], "must end with 0"),
        (np.array([1.0, 0.0]), [], "not floats"),
        (np.array([True, False]), [], "not booleans"),
        (np.ones((1, 1, 1), dtype=int), [], "1 or 2 dimensions"),
        (b"1 2 0", [], "read_dimacs"),
        ("f.cnf", [], "read_dimacs"),
        (7, [], "expected clauses"),
        (WCNF(), [], "MaxSAT"),
    ],
)
def test_a_bad_source_is_named(source, kept, message):
    formula = Formula()
    with pytest.raises(BackjumpError, match=message):
        formula.add_clauses(source)
    assert (list(formula), formula.num_vars) == (kept, len(kept))


def test_user_code_may_run_and_fail_in_the_middle_of_a_clause():
    formula = Formula()

    def clause():
        yield 1
        formula.add_clauses([[2, 3]] * 1000)
        yield 4

    def failing():
        yield 9
        raise KeyError

    with pytest.raises(KeyError):
        formula.add_clauses([clause(), failing()])
    assert (list(formula), formula.num_vars) == ([[2, 3]] * 1000 + [[1, 4]], 4)


def test_pysat_cardinalities_are_not_lost():
    cnf = CNFPlus()
    cnf.append([[1, 2, 3], 1], is_atmost=True)
    assert Formula(cnf).cardinalities == [(2, [-1, -2, -3])]


def test_copies_share_nothing_that_shows():
    rng = random.Random(0)
    pairs = [(Formula(), [])]
    for step in range(1, 1500):
        formula, clauses = rng.choice(pairs)
        if rng.random() < 0.05:
            pairs.append((Formula(formula), list(clauses)))
        elif rng.random() < 0.03:
            other, more = rng.choice(pairs)
            formula.add_clauses(other)
            clauses += more
        else:
            formula.add_clause([step, -1])
            clauses.append([step, -1])
    assert all(list(formula) == clauses for formula, clauses in pairs)


def test_indexing():
    formula = Formula([[], *CLAUSES])
    assert [formula[index] for index in (3, 0, -2)] == [[-1], [], [2, 3, -4]]
    with pytest.raises(IndexError):
        formula[4]


@pytest.mark.parametrize("suffix", ["", ".gz", ".bz2", ".xz", ".lzma", ".zst"])
def test_writing_and_reading_back(suffix, tmp_path):
    clauses = [*random_formula(random.Random(1), 2**28 - 1, 200), [], [1, 1, -1]]
    formula = Formula(clauses, num_vars=2**28 - 1)
    path = tmp_path / f"f.cnf{suffix}"
    formula.write(path)
    assert read_dimacs(path, strict=True) == formula == pickle.loads(pickle.dumps(formula))
    assert path.read_bytes().startswith(b"p cnf") == (suffix == "")


def test_comments_stay_comments():
    text = io.StringIO()
    Formula([[10, -9]]).write(text, ["one\r5 0\ntwo", "ind 1 0"])
    assert text.getvalue() == "c one\nc 5 0\nc two\nc - ind 1 0\np cnf 10 1\n10 -9 0\n"


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "f.cnf"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_output(path) as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert (os.listdir(tmp_path), path.read_text()) == (["f.cnf"], "old")
    with pytest.raises(FileNotFoundError, match=r"missing.f\.cnf"):
        Formula().write(tmp_path / "missing" / "f.cnf")


@pytest.mark.skipif(os.name != "posix", reason="needs links, modes and /dev/stdout")
def test_links_modes_and_devices_are_kept(tmp_path):
    path, link = tmp_path / "f.cnf", tmp_path / "link"
    path.touch(0o600)
    link.symlink_to(path)
    Formula([[1]]).write(link)
    assert link.is_symlink() and path.stat().st_mode & 0o777 == 0o600
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as cat:
        Formula([[1]]).write(f"/dev/fd/{cat.stdin.fileno()}")
        assert cat.communicate()[0] == path.read_bytes() == b"p cnf 1 1\n1 0\n"


def test_an_encoding_takes_no_variable_that_a_constraint_names(tmp_path):
    added, appended = Formula([[1]]), Formula([[1]])
    added.add_xor([1, 2, 3, 4, 5, 6])
    added.add_at_least([-3, 7], 2)
    appended.xors.append([1, 2, 3, 4, 5, 6])
    appended.cardinalities.append((2, [-3, 7]))
    for formula in added, appended:
        with backjump.Solver(formula.to_cnf()) as solver:
            assert len(list(solver.models(range(1, 8)))) == 8
        formula.write(tmp_path / "mixed.knf")
        assert backjump.read_dimacs(tmp_path / "mixed.knf", strict=True) == added


def test_queries_and_constraints_do_not_mix(tmp_path):
    formula = Formula([[1]])
    formula.queries.append((1, []))
    formula.add_xor([-1])
    for use in backjump.solve_queries, lambda formula: formula.write(tmp_path / "out"):
        with pytest.raises(backjump.UsageError, match="iCNF queries"):
            use(formula)


def test_a_slice_is_refused_by_name():
    with pytest.raises(backjump.InputTypeError, match="the index of a clause"):
        Formula([[1], [2]])[0:1]
