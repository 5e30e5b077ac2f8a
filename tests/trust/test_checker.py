import bz2
import gzip
import lzma
import subprocess
from io import BytesIO, StringIO
from random import Random

import pytest
from fuzzing.proof_text import assert_strict_lrat, drat_bytes, lrat_bytes, lrat_steps
from pysat.solvers import Solver as Peer
from support.formulas import pigeonhole, random_formula
from support.oracles import is_satisfiable
from support.processes import KISSAT

from backjump import Formula, InputError, InputTypeError, UsageError, check_proof, read_dimacs

SQUARE = [[1, 2], [-1, 2], [1, -2], [-1, -2]]
DRAT = b"2 0\nd 1 2 0\n0\n"
LRAT = b"5 2 0 1 2 0\n5 d 1 0\n6 0 5 3 4 0\n"
FORMS = [
    ("drat", DRAT),
    ("drat", bytes.fromhex("610400 64020400 6100")),
    ("lrat", LRAT),
    ("lrat", bytes.fromhex("610a0400020400 640200 610c000a060800")),
]
# Its lemma on 1 is RAT but not RUP.
NEEDS_RAT = [
    *([1, 2, -3], [-1, -2, 3], [2, 3, -4], [-2, -3, 4]),
    *([-1, -3, -4], [1, 3, 4], [-1, 2, 4], [1, -2, -4]),
]


def peer_proof(clauses, name="cadical195"):
    with Peer(name=name, bootstrap_with=clauses, with_proof=True) as peer:
        return None if peer.solve() else "\n".join(peer.get_proof()).encode()


@pytest.mark.parametrize(("kind", "proof"), FORMS)
@pytest.mark.parametrize("packing", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_each_form_is_recognised_and_no_part_of_it_is_valid(kind, proof, packing):
    packed = packing(proof)
    verdict = check_proof(SQUARE, packed)
    assert (verdict.valid, verdict.format) == (True, kind)
    for end in range(len(packed.removesuffix(b"\n"))):
        assert not check_proof(SQUARE, packed[:end])


@pytest.mark.parametrize("proof", [DRAT, LRAT])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_text_reads_alike_however_it_was_saved(proof, encoding, newline):
    text = "c café, v. 2.0\n\n" + proof.decode().upper().replace(" ", " \t") + "\x1a"
    assert check_proof(SQUARE, text.replace("\n", newline).encode(encoding))


def test_a_proof_may_come_from_a_path_or_a_file(tmp_path):
    (tmp_path / "proof").write_bytes(DRAT)
    for source in tmp_path / "proof", str(tmp_path / "proof"), BytesIO(DRAT), StringIO("2 0 0"):
        assert check_proof(SQUARE, source, format="drat")


def test_a_deletion_may_come_first():
    for binary in (False, True):
        steps = [("d", [16, 5]), ("a", [2]), ("a", [])]  # in binary: "d", a space, a line feed
        assert check_proof([*SQUARE, [5, 16]], drat_bytes(steps, binary))


def test_binary_drat_and_lrat_are_told_apart_where_they_look_alike():
    far = [[700 * lit for lit in clause] for clause in SQUARE]
    assert check_proof(far, drat_bytes([("a", [1400]), ("a", [])], True))
    padded = [*[[1, 2]] * 49, [3], [-3]]  # hint 50 is the byte "d"
    assert check_proof(padded, lrat_bytes([(52, [], [50, 51])], True)).format == "lrat"
    deletions = [(4, None, list(range(9, 99_000))), (5, [2], [1, 2]), (6, [], [5, 3, 4])]
    assert check_proof(SQUARE, lrat_bytes(deletions, True))


def test_long_comments_do_not_hide_the_format_or_shift_line_numbers():
    comments = b"c " + b"x" * 600_000 + b"\n" + b"c more\n" * 9
    assert check_proof(SQUARE, comments + LRAT).format == "lrat"
    assert "line 12: expected a number" in check_proof(SQUARE, comments + b"2 0\n1 ? 0").reason


@pytest.mark.parametrize(
    ("proof", "step", "cause"),
    [
        (b"0\n", 1, "the empty clause does not follow"),
        (b"d 1 2 0\n-2 0\n0\n", 3, "the empty clause does not follow"),
        (b"d 1 2 0\n2 0\n0\n", 2, "'2 0' is not RUP, and not RAT on its first literal: its"),
        (b"2 0\n", None, "ends without the empty clause"),
        (b"2 0\n0\nd 1", 3, "cut off"),
        (b"2 0\n0\n1 x 0\n", 3, "line 3: expected a number"),
        (b"2 -0\n", 1, "line 1: expected a number"),
        (b"2 d 1 0\n", 1, None),
        (b"2147483648 0\n", 1, "above 2147483647"),
        (b"18446744073709551618 0\n0\n", 1, "too large"),
        (b"a\x04\0q", 2, "byte 3: a step must start with"),
        (b"a\x84" + b"\x80" * 9 + b"\x01\0a\0", 1, "too large"),
        (b"5 2 0 1 9 0\n", 1, "hint 9 names no live clause"),
        (b"4 d 1 0\n5 2 0 1 2 0\n", 2, "hint 1 names no live clause"),
        (b"5 2 0 5 0\n", 1, "hint 5 names no live clause"),
        (b"5 0 1 0\n", 1, "hint 1 is neither unit nor false"),
        (b"5 2 0 1 2 0\n6 0 5 3 0\n", 2, "the hints of the empty clause reach no conflict"),
        (b"4 2 0 1 2 0\n", 1, "its id must be above 4"),
        (b"5 2 0 0\n", 1, "none covers the RAT candidate"),
        (b"5 2 0 -1 0\n", 1, "RAT candidate 1 lacks the negated pivot"),
        (b"5 2 0 -3 2 0\n", 1, None),
        (b"5 2 0 -3 2 -3 2 0\n6 0 5 3 4 0\n", 1, None),
    ],
)
def test_a_rejection_names_the_step_and_the_reason(proof, step, cause):
    verdict = check_proof(SQUARE, proof)
    assert not verdict.valid
    assert cause is None or (cause in verdict.reason and verdict.step == step)


def test_rat_is_on_the_first_literal_only():
    assert check_proof(NEEDS_RAT, b"-1 0\n2 0\n0\n").stats["rat_lemmas"] == 1
    assert check_proof(SQUARE, b"3 -1 0\n-3 2 0\n2 0\n0\n")
    assert not check_proof([[1, 2], [-1, 2], [-2, 3], [-2, -3, 4]], b"-4 0\n0\n")


def test_a_deleted_unit_or_reason_leaves_its_literal_fixed():
    clauses = [[3], [-3, 4], *([*clause, -4] for clause in SQUARE)]
    assert check_proof(clauses, b"d 3 0\nd 4 -3 0\n2 0\n0\n")
    # Forgetting the clause but not the literal would let a pure -2 contradict it.
    assert not check_proof([[1], [-1, 2]], b"d -1 2 0\n-2 0\n0\n")
    assert not check_proof([[1]], b"d 1 0\n-1 0\n0\n")


def test_a_deletion_takes_one_copy_and_an_absent_one_is_counted():
    verdict = check_proof([*SQUARE, [2, 1, 1]], b"d 2 1 0\nd 7 8 0\n2 0\n0\n")
    assert verdict.valid and verdict.stats["absent_deletions"] == 1
    assert not check_proof([*SQUARE, [2, 1, 1]], b"d 2 1 0\nd 1 2 2 0\n2 0\n0\n")


def test_a_formula_that_propagation_refutes_needs_no_steps(tmp_path):
    for clauses in [[]], [[1], [-1]]:
        assert check_proof(clauses, b"", lrat=tmp_path / "out")
        assert check_proof(clauses, tmp_path / "out").valid
    assert not check_proof([], b"")


def test_huge_variables_and_ids_cost_no_memory():
    assert check_proof(SQUARE, b"2147483647 -1 0\n-2147483647 2 0\n2 0\n0\n")
    steps = [(2**58, [2], [1, 2]), (2**59, [], [2**58, 3, 4])]
    assert all(check_proof(SQUARE, lrat_bytes(steps, binary)) for binary in (False, True))


@pytest.mark.parametrize("peer", ["cadical153", "cadical195", "glucose4", "lingeling"])
def test_proofs_of_other_solvers_are_accepted_and_trimmed(peer, tmp_path):
    clauses = [[50, 51], *pigeonhole(7, 6), [50, -50]]
    lrat, binary, core = (tmp_path / name for name in ("text", "binary", "core"))
    assert check_proof(clauses, peer_proof(clauses, peer), lrat=lrat, core=core)
    assert_strict_lrat(clauses, lrat_steps(lrat.read_bytes()))
    assert list(read_dimacs(core)) == pigeonhole(7, 6)
    core.unlink()
    assert check_proof(clauses, lrat, lrat=binary, binary_lrat=True, core=core).format == "lrat"
    assert list(read_dimacs(core)) == pigeonhole(7, 6)
    assert check_proof(clauses, binary).valid and binary.stat().st_size < lrat.stat().st_size


@pytest.mark.skipif(not KISSAT, reason="kissat is not installed")
@pytest.mark.parametrize("flags", [[], ["--no-binary"]])
def test_proofs_of_kissat_are_accepted(flags, tmp_path):
    clauses = pigeonhole(8, 7)
    Formula(clauses).write(tmp_path / "f.cnf")
    subprocess.run([KISSAT, "-q", *flags, "f.cnf", "p"], cwd=tmp_path, capture_output=True)
    assert check_proof(clauses, tmp_path / "p", lrat=tmp_path / "lrat")
    assert_strict_lrat(clauses, lrat_steps((tmp_path / "lrat").read_bytes()))


def test_a_proof_is_refused_once_a_dropped_clause_makes_the_formula_satisfiable():
    rng, refused = Random(1), 0
    for _ in range(80):
        clauses = random_formula(rng, 10, 50, (3,))
        proof = peer_proof(clauses)
        assert proof is None or check_proof(clauses, proof)
        for at in range(len(clauses) if proof else 0):
            rest = clauses[:at] + clauses[at + 1 :]
            if is_satisfiable(rest):
                assert not check_proof(rest, proof)
                refused += 1
    assert refused > 50


def test_a_time_out_and_ctrl_c_leave_no_verdict_and_no_output(tmp_path):
    verdict = check_proof(SQUARE, DRAT, time_limit=0, lrat=tmp_path / "out")
    assert verdict.stopped and not verdict.valid and "time limit" in verdict.reason

    def interrupt(phase, share):
        if phase == "writing":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        check_proof(SQUARE, DRAT, lrat=tmp_path / "out", progress=interrupt)
    assert not check_proof(SQUARE, b"0\n", lrat=tmp_path / "out", core=tmp_path / "core")
    assert list(tmp_path.iterdir()) == []


def test_bad_arguments_are_refused_before_any_work(tmp_path):
    proof = tmp_path / "proof"
    proof.write_bytes(DRAT)
    for arguments in (
        {"format": "frat"},
        {"time_limit": float("nan")},
        {"lrat": proof},
        {"lrat": tmp_path / "same", "core": tmp_path / "same"},
        {"core": tmp_path / "absent" / "core"},
    ):
        with pytest.raises(InputError):
            check_proof(SQUARE, proof, **arguments)
    with pytest.raises(InputTypeError):
        check_proof(SQUARE, [[2], []])
    with pytest.raises(FileNotFoundError):
        check_proof(SQUARE, tmp_path / "absent")
    with pytest.raises(UsageError, match="a model"):
        check_proof([[1]], b"v 1 0\n", core=tmp_path / "core")
    assert proof.read_bytes() == DRAT


@pytest.mark.parametrize(("count", "gap"), [(400_000, 1), (2000, 900), (300, 1025), (9, 10**16)])
def test_lrat_finds_old_clauses_and_no_deleted_ones_however_far_the_ids_have_moved(count, gap):
    """The unit of the first step must outlive all compactions."""
    ids = range(6, 6 + count * gap, gap)
    body = "5 2 0 1 2 0\n" + "".join(f"{each} 2 1 0 5 0\n{each} d {each} 0\n" for each in ids)
    last = ids[-1] + 1
    assert check_proof(SQUARE, f"{body}{last} 0 5 3 4 0\n".encode()).valid
    for gone in ids[0], ids[-1], last + 1:
        verdict = check_proof(SQUARE, f"{body}{last} 0 5 {gone} 3 4 0\n".encode())
        assert f"hint {gone} names no live clause" in verdict.reason
    verdict = check_proof(SQUARE, f"{body}{last} d 5 0\n{last} 0 5 3 4 0\n".encode())
    assert "hint 5 names no live clause" in verdict.reason
