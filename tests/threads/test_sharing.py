"""Threads share clauses, and still give right answers, cores and one valid proof."""

import io
import random

import pytest
from fuzzing import api
from fuzzing.configurations import FORCED
from fuzzing.proof_text import drat_bytes
from support.formulas import pigeonhole, random_clause, random_formula
from support.oracles import binary_proof_to_text, judge, proof_refutes, satisfies

import backjump
from backjump import Solver, Status
from backjump.options.tuned import SIMPLIFY_TECHNIQUES
from backjump.parallel.merging import MergedProof

SEARCH_ONLY = dict.fromkeys(("counting", "parity", "symmetry", "local_search", "lookahead"), False)
SIMPLIFICATIONS = ("auto", "pure,autarky,blocked", ",".join(SIMPLIFY_TECHNIQUES))


def gated_formula(rng, inputs):
    """Random clauses over AND gates and small domains, so that every technique has work."""
    clauses, last = [], inputs
    for _ in range(inputs // 2):
        a, b = random_clause(rng, last, 2)
        last += 1
        clauses += [[-last, a], [-last, b], [last, -a, -b]]
    domain = random_clause(rng, last, 7)
    clauses += [[-a, -b] for index, a in enumerate(domain) for b in domain[:index]]
    return clauses + random_formula(rng, last, int(last * rng.uniform(1.9, 2.7)), (3,))


@pytest.mark.parametrize("threads", [2, 3, 8, 12])
def test_answers_and_proofs_while_each_thread_simplifies_on_its_own(threads):
    rng, imported, statuses = random.Random(threads), 0, set()
    for index in range(12):
        clauses, proof = gated_formula(rng, 70), io.BytesIO()
        result = backjump.solve(
            clauses,
            threads=threads,
            eager=True,
            simplify=SIMPLIFICATIONS[index % 3],
            proof=proof,
            text_proof=index % 2,
            **SEARCH_ONLY,
        )
        judge(result, clauses)
        if not result:
            assert proof_refutes(clauses, proof.getvalue())
            assert backjump.check_proof(clauses, proof.getvalue()).valid
        imported += result.stats["imported_clauses"] + result.stats["imported_units"]
        statuses.add(result.status)
    assert imported
    assert statuses == {Status.SAT, Status.UNSAT}


@pytest.mark.parametrize("simplify", SIMPLIFICATIONS)
def test_assumptions_cores_and_later_clauses(simplify):
    rng, statuses = random.Random(1), set()
    clauses = gated_formula(rng, 80)[:350]
    with Solver(clauses, threads=4, eager=True, certify=True, simplify=simplify) as solver:
        for _ in range(15):
            assumed = random_clause(rng, 120, 4)
            result = solver.solve(assumed)
            statuses.add(result.status)
            judge(result, clauses, assumed)
            clauses += random_formula(rng, 120, 10, (3,))
            solver.add_clauses(clauses[-10:])
    assert statuses == {Status.SAT, Status.UNSAT}


@pytest.mark.parametrize("threads", [2, 5])
def test_threads_that_run_freely_share_and_prove(threads):
    clauses = random_formula(random.Random(4), 220, 1000, (3,))
    result = backjump.solve(clauses, threads=threads, certify=True, **SEARCH_ONLY)
    assert result.status is Status.UNSAT
    assert result.stats["exported_clauses"] > 0


@pytest.mark.parametrize("proved", [False, True])
def test_structure_techniques_join_in(proved):
    result = backjump.solve(pigeonhole(11, 10), threads=3, certify=proved)
    assert result.status is Status.UNSAT
    assert result.stats["decided_by"].startswith("counting")


def test_broken_symmetry_keeps_a_model():
    """Another thread may answer before the analysis ends, so there are several tries."""
    clauses, broken = pigeonhole(9, 9), 0
    options = {"eager": True, "structure_delay": 0, "local_search": False, "counting": False}
    for seed in range(200):
        result = backjump.solve(clauses, threads=2, seed=seed, **options)
        assert satisfies(result.model, clauses)
        if (broken := broken + bool(result.stats.get("symmetry_clauses"))) == 3:
            break
    assert broken


@pytest.mark.parametrize("algorithm", ["cdcl", "flex", "dpll"])
def test_classic_engines_race_with_one_proof(algorithm):
    clauses, proof = pigeonhole(6, 5), io.BytesIO()
    assert not backjump.solve(clauses, algorithm=algorithm, threads=3, eager=True, proof=proof)
    assert proof_refutes(clauses, proof.getvalue())


def test_the_fuzzer_finds_nothing(monkeypatch):
    monkeypatch.setitem(FORCED, "threads", range(2, 9))
    for seed in range(60):
        api.run(api.make_case(seed))


def binary(*steps):
    return drat_bytes([(kind, clause) for kind, *clause in steps], binary=True)


def test_merging_counts_lemmas_keeps_the_input_and_renames_new_variables():
    sink = io.BytesIO()
    sink.binary = True
    merged = MergedProof(sink, 5)
    first, second = merged.open_stream(), merged.open_stream()
    first.write(binary(("a", 1, 2), ("d", 3, 4), ("a", -6, 1)))
    second.write(binary(("a", 2, 1), ("a", 6, 2), ("d", 1, 2), ("a", -6)))
    first.write(binary(("d", 1, -6), ("d", 1, 2), ("a",), ("a", 3)))
    second.write(binary(("a", 4)))
    lines = binary_proof_to_text(sink.getvalue()).splitlines()
    assert lines == ["1 2 0", "-6 1 0", "7 2 0", "-7 0", "d 1 -6 0", "d 1 2 0", "0"]
