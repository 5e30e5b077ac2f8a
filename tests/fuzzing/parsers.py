"""Feeds damaged files to each parser. It must read them or raise a `BackjumpError`.

A case names a parser and holds the bytes. Where a file is read, the result is checked too.
"""

import gzip
import warnings
from contextlib import closing, suppress
from functools import cache
from io import BytesIO
from pathlib import Path
from random import Random
from tempfile import NamedTemporaryFile

from support.formulas import pigeonhole
from support.oracles import satisfies

import backjump
from backjump import BackjumpError, Formula, InternalError, Solver
from backjump.lab.comparison import answers, results_file
from backjump.model.wcnf import read_weighted
from backjump.parallel.journal import Journal
from backjump.solutions import read_solution

from .proof_text import drat_bytes, lrat_bytes

_TOKENS = (
    *(b"0", b" 0 ", b"-", b"-0", b"\n", b"\r", b"\r\n", b"\t", b" ", b"\0", b"\x1a", b"%", b"+"),
    *(b"c ", b"d ", b"a", b"d", b"x", b"k ", b"a ", b"v ", b"s ", b"e ", b"h ", b"1.5", b"1e9"),
    *(b"p cnf ", b"p knf ", b"p inccnf", b"p wcnf ", b"c ind ", b"c p show ", b"SAT", b"UNSAT"),
    *(b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff", b"\x80" * 9, b"\xff" * 12, b"\x1f\x8b", b"BZh"),
    *(b"%d" % (2**bits + off) for bits in (28, 31, 32, 63, 64) for off in (-1, 0, 1)),
    *(b"9" * 5000, b"0" * 30, b"[", b"{", b'"', b"null", b",", b";", b"nan"),
)
_SQUARE = [[1, 2], [-1, 2], [1, -2], [-1, -2]]
_DRAT = [("a", [3, -1]), ("a", [2]), ("d", [1, 2]), ("a", [200, 1, -3]), ("a", [])]
_LRAT = [(5, [3, -1], []), (6, [2], [1, 2]), (6, None, [1, 5]), (200, [], [6, 3, 4])]
_SOLUTIONS = [b"c a solver\ns SATISFIABLE\nv 1\nv 2 -3 0\n", b"SAT\n1 2 0\n", b"s UNKNOWN\n"]
_RESULTS = Path(__file__).parents[1] / "lab" / "samples" / "runs-v1.csv"


def _read_dimacs(data):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        formula = backjump.read_dimacs(BytesIO(data), relaxed=len(data) % 2 == 0)
    assert all(0 < abs(lit) <= formula.num_vars < 2**28 for c in formula for lit in c)
    if len(data) % 4 == 0 and not formula.queries:
        formula.write(copy := BytesIO())
        assert list(backjump.read_dimacs(BytesIO(copy.getvalue()))) == list(formula)


@cache
def _formulas():
    return Formula(_SQUARE), Formula([*_SQUARE[:3], [1, 2]])


def _check_certificate(data):
    satisfiable = len(data) % 2
    verdict = backjump.check_proof(_formulas()[satisfiable], data)
    if verdict.valid:
        assert (verdict.format == "model") == satisfiable, "a wrong certificate is accepted"
    if verdict.valid and satisfiable:
        assert satisfies(read_solution(data).literals, _SQUARE[:3])


def _read_solution(data):
    true = set(read_solution(data).literals)
    assert not any(-literal in true for literal in true)


def _read_wcnf(data):
    flags = {"is_wcnf": len(data) % 2 == 0, "relaxed": len(data) % 3 == 0}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        _, soft = read_weighted(BytesIO(data), lambda: None, **flags)
    assert all(weight >= 0 and all(0 < abs(x) < 2**28 for x in c) for c, weight in soft or ())


def _read_results(data):
    runs, _ = results_file._parse(data, "file")
    rewritten = results_file._line(results_file.COLUMNS) + b"".join(map(results_file._row, runs))
    assert len(results_file._parse(rewritten, "copy")[0]) == len(runs)


def _read_answer(data):
    with suppress(ValueError):  # a comparison records that as the run's error
        answer = answers.read_answer(data, b"", len(data) % 3 * 10)
        assert answer.status in ("SAT", "UNSAT", "UNKNOWN", "")


@cache
def _states():
    solver = Solver(pigeonhole(2, 2))
    solver.add_xor([1, 4])
    things = solver, Formula(_SQUARE), backjump.Result.from_model([1, -2])
    things += (backjump.simplify(_SQUARE[:3]).reconstruction,)
    return {thing.__getstate__(): type(thing) for thing in things}


def _unpickle(data):
    for kind in _states().values():
        with suppress(backjump.InputError):
            kind.__new__(kind).__setstate__(data)
            assert _states().get(data) is kind, "a damaged pickle is accepted"


_RECORDS = [{"kind": "start", "formula": "f"}, {"kind": "done", "cube": [1, -2]}, {"kind": "end"}]


def _journal_sample():
    with NamedTemporaryFile() as file, closing(Journal(file.name)) as journal:
        for record in _RECORDS:
            journal.append(**record)
        return file.read()


def _read_journal(data):
    with NamedTemporaryFile(buffering=0) as file, closing(Journal(file.name)) as journal:
        file.write(data)
        assert all(record in _RECORDS for _, record in journal.read()), "a damaged record is read"


@cache
def _samples():
    dimacs = [
        b"c a comment\np cnf 12 4\n1 -2 0\n2 3\n-12 0 -1 0\n\n7 8 9 10 0\n%\n0\n",
        b"c ind 1 2 0\np cnf 3 3\nx1 -2 3 0\n1 2 0\nx 2 3 0\n",
        b"p knf 4 2\nk 2 1 -3 4 0\n-1 2 0\n",
        b"p inccnf\n1 2 0\na -1 0\n-2 0\na 0\n",
        b"a title\r\n1 2 0\r\n-1 0\r\n",
    ]
    proofs = [drat_bytes(_DRAT, binary) for binary in (False, True)]
    proofs += [lrat_bytes(_LRAT, binary) for binary in (False, True)]
    return {
        "dimacs": dimacs,
        "certificate": proofs + _SOLUTIONS[:1],
        "solution": _SOLUTIONS,
        "wcnf": [b"c old\np wcnf 3 3 9\n9 1 2 0\n2 -1 0\n1 -2 3 0\n", b"h 1 2 0\n5 -1 0\n"],
        "results": [b"".join(_RESULTS.read_bytes().splitlines(keepends=True)[::3])],
        "answer": [*_SOLUTIONS, b'{"status": "SAT", "model": [1, -2], "stats": {"seconds": 0.5}}'],
        "pickle": list(_states()),
        "journal": [_journal_sample()],
    }


PARSERS = {
    "dimacs": _read_dimacs,
    "certificate": _check_certificate,
    "solution": _read_solution,
    "wcnf": _read_wcnf,
    "results": _read_results,
    "answer": _read_answer,
    "pickle": _unpickle,
    "journal": _read_journal,
}
_DRAW = (*PARSERS, *["dimacs"] * 5, *["certificate"] * 5)


def make_case(seed):
    rng = Random(seed)
    name = rng.choice(_DRAW)
    samples = _samples()[name]
    data = rng.choice(samples)
    for _ in range(rng.choice((1, 1, 1, 2, 2, 4, 8))):
        data = _mutated(rng, data, rng.choice(samples))
    wrapping = rng.random()
    if wrapping < 0.05:
        data = data.decode("latin-1").encode(rng.choice(("utf-16", "utf-16-be", "utf-32")))
    elif wrapping < 0.08:
        data = gzip.compress(data, 1, mtime=0)
    return name, _mutated(rng, data, data) if wrapping < 0.08 and rng.random() < 0.5 else data


def _mutated(rng, data, donor):
    at = rng.randrange(len(data) + 1)
    before, after = data[:at], data[at:]
    match rng.randrange(8):
        case 0:
            return before
        case 1:
            return before + after[rng.choice((1, 1, 2, 9)) :]
        case 2:
            return before + rng.randbytes(1) + after[1:]
        case 3:
            return before + bytes(byte ^ 1 << rng.randrange(8) for byte in after[:1]) + after[1:]
        case 4:
            return before + donor[rng.randrange(len(donor) + 1) :]
        case 5:
            return before + after[: rng.randrange(12)] * rng.choice((1, 2, 100)) + after
    return before + rng.choice(_TOKENS) + after[rng.randrange(3) :]


def run(case):
    name, data = case
    try:
        PARSERS[name](data)
    except InternalError:
        raise
    except BackjumpError as refusal:
        assert str(refusal), "a refusal without a message"
