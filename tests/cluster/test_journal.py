import io
import random
from pathlib import Path
from zlib import crc32

import pytest
from support.formulas import pigeonhole, random_formula
from support.oracles import proof_refutes, satisfies

import backjump
from backjump import InputError, Status
from backjump.parallel.journal import Journal

SAMPLE = Path(__file__).with_name("version-1.journal")
CLAUSES = pigeonhole(6, 5)


@pytest.fixture
def journal(tmp_path):
    path = tmp_path / "run.journal"
    path.write_bytes(SAMPLE.read_bytes())
    return path


@pytest.fixture
def no_cluster(monkeypatch):
    monkeypatch.setattr("backjump.parallel.cluster.connect", None)


def solve(journal, clauses=CLAUSES, **options):
    return backjump.solve(clauses, journal=journal, **{"algorithm": "cdcl", **options})


def signed(text):
    return b"%08x %s\n" % (crc32(text), text)


def test_a_finished_journal_gives_its_answer_and_its_proof_again(journal, no_cluster):
    result, proof = solve(journal), io.BytesIO()
    assert result.status is Status.UNSAT
    assert result.stats["cubes_resumed"] == SAMPLE.read_bytes().count(b'"refuted"') > 1
    assert not solve(journal, proof=proof)
    assert proof_refutes(CLAUSES, proof.getvalue())
    assert journal.read_bytes() == SAMPLE.read_bytes()


def test_a_finished_journal_keeps_the_model_of_the_input(client, tmp_path, monkeypatch):
    clauses = random_formula(random.Random(1), 60, 200, (3,))
    first = backjump.solve(clauses, journal=tmp_path / "j", cluster=client)
    monkeypatch.setattr("backjump.parallel.cluster.connect", None)
    assert backjump.solve(clauses, journal=tmp_path / "j", seed=5) == first
    assert satisfies(first.model, clauses)


def test_the_default_engine_resumes_after_a_limit(client, tmp_path):
    clauses = random_formula(random.Random(2), 170, 800, (3,))
    options = {"journal": tmp_path / "j", "cluster": client, "cube_conflicts": 400}
    stopped = backjump.solve(
        clauses, proof=io.BytesIO(), progress=lambda stats: stats["cubes"] > 3, **options
    )
    assert stopped.status is Status.UNKNOWN
    resumed = backjump.solve(clauses, certify=True, seed=1, **options)
    assert resumed.status is Status.UNSAT
    assert resumed.stats["cubes_resumed"] == stopped.stats["cubes"]


def test_a_journal_may_be_cut_anywhere(client, journal):
    whole = SAMPLE.read_bytes()
    ends = [index + 1 for index, byte in enumerate(whole) if byte == ord("\n")]
    for size in (0, 7, ends[0], ends[0] + 30, ends[3] - 1, ends[5], ends[-3] + 12, len(whole) - 1):
        journal.write_bytes(whole[:size])
        kept = whole[: max([0, *(end for end in ends if end <= size)])]
        proof = io.BytesIO()
        result = solve(journal, cluster=client, proof=proof)
        assert result.stats["cubes_resumed"] == kept.count(b'"refuted"')
        assert proof_refutes(CLAUSES, proof.getvalue())
        assert journal.read_bytes().startswith(kept)
        assert solve(journal, cluster=client).stats["cubes"] == 0


@pytest.mark.parametrize(
    "change", [lambda data: data.replace(b"\n", b"\r\n"), lambda data: b"\xef\xbb\xbf" + data]
)
def test_a_journal_survives_an_editor(journal, no_cluster, change):
    journal.write_bytes(change(SAMPLE.read_bytes()))
    assert solve(journal).status is Status.UNSAT


def edited(number, old, new):
    def change(data):
        lines = data.splitlines(keepends=True)
        lines[number] = signed(lines[number][9:-1].replace(old, new))
        return b"".join(lines)

    return change


FALSE_CORE = signed(b'{"kind":"refuted","cube":[],"core":[7],"stream":""}')


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda data: data + b"torn", {"clauses": CLAUSES[1:]}, "another formula"),
        (bytes, {"assumptions": [1]}, "other assumptions"),
        (lambda data: b"p cnf 1 1\n1 0\n", {}, "is not a journal"),
        (lambda data: data.replace(b"journal 1", b"journal 2"), {}, "has the format '2'"),
        (lambda data: data.replace(b"simplified", b"simplifiet"), {}, "damaged in line 3"),
        (lambda data: data + FALSE_CORE, {}, "does not fit"),
        (edited(1, b"true", b"false"), {"certify": True}, "begun without a proof"),
        (
            edited(2, b'"formula":"', b'"formula":"0'),
            {"certify": True},
            "other options for simplification",
        ),
    ],
)
def test_a_refused_journal_is_left_as_it_was(journal, no_cluster, change, options, message):
    content = change(SAMPLE.read_bytes())
    journal.write_bytes(content)
    with pytest.raises(InputError, match=message):
        solve(journal, **options)
    assert journal.read_bytes() == content


def test_one_run_at_a_time(journal, no_cluster):
    holder = Journal(str(journal))
    with pytest.raises(InputError, match="another run"):
        solve(journal)
    holder.close()
    assert solve(journal).status is Status.UNSAT


def test_a_bad_path_is_named(tmp_path, no_cluster):
    with pytest.raises(InputError, match="not a regular file"):
        solve(tmp_path)
    with pytest.raises(FileNotFoundError, match="missing"):
        solve(tmp_path / "missing" / "journal")


def test_a_proof_destroys_neither_the_journal_nor_the_proof_of_the_run_that_holds_it(journal):
    with pytest.raises(InputError, match="would overwrite"):
        backjump.solve(CLAUSES, journal=journal, proof=journal)
    (proof := journal.with_name("proof")).write_text("1 0\n")
    holder = Journal(str(journal))
    with pytest.raises(InputError, match="another run"):
        backjump.solve(CLAUSES, journal=journal, proof=proof)
    holder.close()
    assert journal.read_bytes() == SAMPLE.read_bytes() and proof.read_text() == "1 0\n"


def test_what_takes_many_calls_refuses_a_journal(tmp_path):
    path, queries = tmp_path / "journal", backjump.Formula([[1]])
    queries.queries.append((1, []))
    for call in (
        lambda: backjump.Solver([[1]], journal=path).models(),
        lambda: backjump.mus([[1], [-1]], journal=path),
        lambda: backjump.backbone([[1]], journal=path),
        lambda: backjump.solve_queries(queries, journal=path),
    ):
        with pytest.raises(backjump.OptionError, match="one call"):
            call()
    assert not path.exists()
