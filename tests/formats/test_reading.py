"""DIMACS as people save it: read silently, read with a warning, or refused with the cause."""

import bz2
import codecs
import gzip
import io
import lzma
import random
import sys
import tarfile
import warnings

import pytest
from support.formulas import random_formula
from support.oracles import largest_variable

from backjump import BackjumpError, DimacsError, DimacsWarning, read_dimacs
from backjump.dimacs import blocks

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = "c größe\np cnf 4 3\n1 -2 0\n2 3 -4 0\n-1 0\n"
CLAUSES = [[1, -2], [2, 3, -4], [-1]]
PACKERS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "lzma": lambda data: lzma.compress(data, lzma.FORMAT_ALONE),
    "zstd": zstd.compress,
}
SAVED = {
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16-be with a mark": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    **{f"bare {name}": CLEAN.encode(name) for name in ("utf-16-le", "utf-16-be", "utf-32-le")},
    "utf-32": CLEAN.encode("utf-32"),
    "cp1252": CLEAN.encode("cp1252"),
    "cp437": CLEAN.encode("cp437"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "cr cr lf": CLEAN.replace("\n", "\r\r\n").encode(),
    "tabs": CLEAN.replace(" ", "\t").encode(),
    "upper case": CLEAN.upper().encode(),
    "blank lines": ("\n" + CLEAN.replace("\n", " \n\n  ")).encode(),
    "no last line end": CLEAN.strip().encode(),
    "comments anywhere": b"p cnf 4 3 c n\n1 c 5 0\n-2 0c\nc\n2 3 -4 0 c 7\n-1 0\nc end",
    "comments like projections": b"c index 5\nc ind is short\nc p 9\nc p show\n" + CLEAN.encode(),
    "wrapped and shared lines": b"p cnf 4 3\n1\n-2 0 2 3\n-4 0 -1\n0\n",
    "leading zeros": b"p cnf 04 03\n01 -0000000000002 0\n2 3 -4 00\n-1 0\n",
    "ctrl-z": CLEAN.encode() + b"\x1a",
    "ctrl-z on the last line": CLEAN.strip().encode() + b"\x1a",
    "satlib trailer": CLEAN.encode() + b"%\n0\n\n",
    "long comment": b"c " + b"1 2 0 " * 400_000 + b"\n" + CLEAN.encode(),
    "packed utf-16": gzip.compress(CLEAN.encode("utf-16")),
    "two gzip members": gzip.compress(CLEAN[:20].encode()) + gzip.compress(CLEAN[20:].encode()),
    **{name: pack(CLEAN.encode()) for name, pack in PACKERS.items()},
}


def read(data, **settings):
    return read_dimacs(io.BytesIO(data if isinstance(data, bytes) else data.encode()), **settings)


@pytest.mark.parametrize("form", SAVED)
def test_every_ordinary_form_reads_like_the_clean_file(form, tmp_path):
    path = tmp_path / "no-telling-suffix"
    path.write_bytes(SAVED[form])
    formula = read_dimacs(path, strict=True)
    assert (list(formula), formula.num_vars, formula.projection) == (CLAUSES, 4, None)


def test_open_files_of_every_kind(tmp_path):
    class Trickle:
        def __init__(self, data):
            self.data = io.BytesIO(data)

        def read(self, size):
            return self.data.read(1)

    path = tmp_path / "f.cnf"
    path.write_bytes(SAVED["xz"])
    with open(path) as as_text, open(path, "rb") as as_bytes, lzma.open(path, "rt") as unpacked:
        for file in (as_text, as_bytes, unpacked, io.StringIO(CLEAN), Trickle(SAVED["gzip"])):
            assert list(read_dimacs(file)) == CLAUSES
        assert not as_bytes.closed


def test_a_text_file_is_read_from_where_it_stands(tmp_path):
    path = tmp_path / "f.cnf"
    path.write_text("1 2 3 0\n" + CLEAN, encoding="utf-8")
    with open(path, encoding="utf-8") as file:
        file.readline()
        assert list(read_dimacs(file)) == CLAUSES


@pytest.mark.parametrize(
    ("text", "clauses", "warning"),
    [
        ("1 -2 0\n2 0\n", [[1, -2], [2]], ":1: no header"),
        ("c\nMy puzzle\np cnf 1 1\n1 0\n", [[1]], ":2: a title"),
        ("3-SAT, hard\np cnf 1 1\n1 0\n", [[1]], ":1: a title"),
        ("2024\np cnf 1 1\n1 0\n", [[1]], ":1: a title"),
        ("8 queens\n\np cnf 1 1\n1 0\n", [[1]], ":1: a title"),
        ("3 colours\np cnf 1 1\n1 0\n", [[1]], ":1: a title"),
        ("P versus NP\np cnf 1 1\n1 0\n", [[1]], ":1: a title"),
        ("% made by hand\np cnf 1 1\n1 0\n", [[1]], ":1: a title"),
        ("p cnf 2 1\n1 0\n2 0\n", [[1], [2]], "declares 1 clause, but the file has 2"),
        ("p cnf 1 2\n1 0\n-3 0\n", [[1], [-3]], ":3: the header declares 1 variable, but .* 3"),
        ("p cnf 2 1\n1 2\n", [[1, 2]], ":2: the last clause has no 0$"),
        ("p cnf 2 1\n1 2", [[1, 2]], ":2: the last clause has no 0$"),
        ("p cnf 1 1\n1 0\n0\n", [[1]], "a lone 0"),
        ("p cnf 1 1\n1 0\n0\n-1 0\n", [[1], [], [-1]], "but the file has 3"),
        ("p cnf 1 1\n1 0\n%\n-1 0\n", [[1]], ":4: text after the '%'"),
    ],
)
def test_a_flaw_with_a_clear_meaning_draws_one_warning(text, clauses, warning):
    with pytest.warns(DimacsWarning, match=warning) as caught:
        formula = read(text)
    assert (list(formula), len(caught)) == (clauses, 1)
    assert formula.num_vars == largest_variable(clauses)
    with pytest.raises(DimacsError, match=warning.rstrip("$")):
        read(text, strict=True)


def test_a_declared_empty_clause_is_kept():
    assert list(read("p cnf 1 2\n1 0\n0\n")) == [[1], []]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("", ":1: the file has neither a header nor a clause"),
        ("c only\nc comments\n", "neither a header nor a clause"),
        ("p cnf 2 3\n1 0\n2 0\n", ":1: .*declares 3 clauses, but the file has 2.*cut off.*relaxed"),
        ("p cnf 2 3\n1 2\n-1 2\n-2 0\n", "2 lines from line 2 on lack the 0"),
        ("p cnf 2 1\r\n\r\n1 x 0\r\n", ":3: expected a literal, found 'x'"),
        ("p cnf 2 1\r\r1.5 0\r", ":3: expected a literal, found '1.5'"),
        ("p cnf 2 1\n1-2 0\n", "found '1-2'"),
        ("p cnf 2 1\n--1 0\n", "found '--1'"),
        ("p cnf 2 1\n1 - 2 0\n", "found '-'"),
        ("p cnf 2 1\n1 -0\n", "found '-0'"),
        ("p cnf 2 1\n1,2,0\n", "separated by spaces"),
        ("p cnf 2 1\n\u22121 0\n", "MINUS SIGN"),
        ("p cnf 2 1\n1\u00a02 0\n", "NO-BREAK SPACE"),
        ("1 2 oops 0\n1 0\n", ":1: expected a literal, found 'oops'"),
        ("p cnf 2\n", ":1: bad header 'p cnf 2'"),
        ("p cnf -2 1\n", "bad header"),
        ("p cnf 2 1 7\n1 0\n", "bad header"),
        ("p dnf 2 1\n1 0\n", ":1: bad header"),
        ("p cnf 1 99999999999999999999\n", "bad header"),
        ("p cnf 1 1\n1 0\np cnf 1 1\n", ":3: a second header; the first is on line 1"),
        ("1 0\np cnf 1 1\n1 0\n", ":2: the header must come before the clauses"),
        ("p cnf 1 2\n1 0\n\x1a\n-1 0\n", ":4: the file goes on after a Ctrl-Z"),
        ("p cnf 268435456 0\n", "268435456 variables, above the limit of 268435455"),
        ("p cnf 1 1\n-268435456 0\n", ":2: variable 268435456 is above the limit"),
        ("p cnf 1 1\n4294967297 0\n", "variable 4294967297 is above the limit"),
        pytest.param("p cnf 1 1\n" + "9" * 5000 + " 0\n", "above the limit", id="5000 digits"),
        ("p wcnf 2 1 9\n9 1 2 0\n", "WCNF"),
        ("c new style\nh 1 2 0\n3 -1 0\n", ":2: this is WCNF"),
        ("3 -1 0\nh 1 2 0\n", ":2: this is WCNF"),
        ("p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", ":2: this is QDIMACS"),
        ("p cnf 2 1\nE 1 2 0\n1 2 0\n", "QDIMACS"),
        ("* #variable= 2 #constraint= 1\n+1 x1 +1 x2 >= 1 ;\n", "OPB"),
        ("* by hand\n1 x1 2 x2 >= 1;\n", "OPB"),
        ("min: 1 x1 ;\n", "OPB"),
        ("aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n", "AIGER"),
        (b"aig 3 2 0 1 1\n6\n\x02\x02", "AIGER"),
        (b"7z\xbc\xaf\x27\x1c\0\4", "7z"),
        (b"PK\3\4\0\0", "zip"),
        pytest.param(b"\0" * 1_000_000, "binary data", id="zeros"),
        (b"\x7fELF\2\1\1\0\0\0\n\1", "binary data"),
    ],
)
def test_a_bad_file_is_refused_with_its_line_and_cause(text, error):
    with pytest.raises(DimacsError, match=error) as caught:
        read(text)
    assert isinstance(caught.value, BackjumpError) and isinstance(caught.value, ValueError)
    assert str(caught.value).startswith("<input>:") and "\n" not in str(caught.value)


def test_relaxed_reads_a_short_file_and_still_warns():
    with pytest.warns(DimacsWarning, match="declares 3 clauses, but the file has 1"):
        assert list(read("p cnf 2 3\n1 0\n", relaxed=True)) == [[1]]


def test_soft_clauses_alone_are_known_by_the_suffix(tmp_path):
    (tmp_path / "soft.wcnf").write_text("3 -1 0\n2 1 0\n")
    with pytest.raises(DimacsError, match="WCNF"):
        read_dimacs(tmp_path / "soft.wcnf")


def test_a_tar_archive_is_named():
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("crafted.cnf"))
    with pytest.raises(DimacsError, match="tar archive"):
        read(packed.getvalue())


@pytest.mark.parametrize("kind", PACKERS)
def test_no_cut_off_archive_is_read(kind):
    packed = PACKERS[kind](b"1 -2 0\n2 0\n%\n0\n")
    for size in range(6, len(packed)):
        with pytest.raises(DimacsError, match=f"{kind} archive is damaged"):
            read(packed[:size])


def test_a_wrong_checksum_is_found_even_after_the_trailer():
    packed = bytearray(gzip.compress(SAVED["satlib trailer"] + b"\n" * 600_000))
    packed[-6] ^= 1
    with pytest.raises(DimacsError, match="gzip archive is damaged"):
        read(bytes(packed))


def test_a_header_alone_allocates_nothing():
    with pytest.warns(DimacsWarning):
        formula = read(f"p cnf {2**28 - 1} {2**62}\n", relaxed=True)
    assert (formula.num_vars, len(formula)) == (2**28 - 1, 0)


def test_a_formula_of_megabytes_on_one_line():
    clauses = [list(range(1, 200_000)), *([-var, var + 1] for var in range(1, 100_000))]
    text = " ".join(str(literal) for clause in clauses for literal in [*clause, 0])
    assert list(read(f"p cnf 199999 {len(clauses)}\n{text}")) == clauses


@pytest.mark.parametrize("seed", range(40))
def test_random_layouts_across_block_boundaries(seed, monkeypatch):
    rng = random.Random(seed)
    monkeypatch.setattr(blocks, "_BLOCK_BYTES", rng.randint(8, 40))
    clauses = random_formula(rng, 300, 30)
    end = rng.choice(["\n", "\r", "\r\n"])
    gaps = [" ", " ", "  ", "\t", end, end * 2, f" c 1 2 0 é{end}"]
    words = [str(literal) for clause in clauses for literal in [*clause, 0]]
    text = f"p cnf 300 30{end}" + "".join(word + rng.choice(gaps) for word in words)
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "latin-1"])
    assert list(read(text.encode(encoding))) == clauses
    with pytest.raises(DimacsError, match=f":{text.count(end) + 1}: expected a literal"):
        read(f"{text}?".encode(encoding))


def test_mutated_files_are_read_or_refused_but_never_crash():
    rng = random.Random(0)
    samples = [CLEAN, "p knf 3 3\nc ind 1 0\nk 2 1 2 3 0\nx1 2 0\n1 0\n", "p inccnf\n1 0\na -1 0\n"]
    outcomes = set()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DimacsWarning)
        for _ in range(4000):
            data = bytearray(rng.choice(samples).encode())
            for _ in range(rng.randint(1, 4)):
                at = rng.randrange(len(data) + 1)
                new = rng.choices(b"0123 \n\r\t-cpxka%\x1a\0\x0b\x1c\xff", k=rng.randint(0, 3))
                data[at : at + rng.randint(0, 3)] = new
            try:
                outcomes.add(type(read(bytes(data))).__name__)
            except DimacsError:
                outcomes.add("refused")
    assert outcomes == {"Formula", "refused"}
