from itertools import product
from random import Random

import pycosat
import pytest
from fuzzing import formulas
from support.oracles import has_model, largest_variable, proof_refutes, satisfies
from support.structured import ProofBuffer, hidden, packed, tseitin, unpacked, workspace

from backjump._check import DratChecker
from backjump._structure import Parity
from backjump.engines.interface import SAT, UNKNOWN, UNSAT, Budget, pack, unpack
from backjump.model.encodings import xor


def model_of(parity, clauses):
    true = set(unpack(parity.model()))
    return [var if var in true else -var for var in range(1, largest_variable(clauses) + 1)]


def gated(rng, size):
    """XORs in which some variables are replaced by the OR of two."""
    count = rng.randint(4, 4 * size + 2)
    gates = [[var, var + count][: rng.randint(1, 2)] for var in range(1, count + 1)]
    clauses = []
    for _ in range(count + rng.randint(-2, 1)):
        chosen, odd = rng.sample(gates, 3), rng.randrange(2)
        for literals in product(*((var, -var) for gate in chosen for var in gate)):
            if sum(any(var in literals for var in gate) for gate in chosen) % 2 != odd:
                clauses.append([-lit for lit in literals])
    return clauses


def test_tseitin_formulas():
    assert Parity(workspace(hidden(tseitin(200)))).solve(Budget()) == UNSAT
    clauses = tseitin(200, odd=False)
    parity = Parity(workspace(clauses))
    assert parity.solve(Budget()) == SAT
    assert satisfies(model_of(parity, clauses), clauses)


def test_a_shorter_clause_stands_in_for_two():
    clauses = [[1, 2], [1, -2, -3], [-1, 2, -3], [-1, -2, 3]]
    parity = Parity(workspace(clauses))
    parity.solve(Budget())
    assert parity.statistics()["xor_constraints"] == 1


def test_the_users_constraints_count():
    clauses = [[1, 2, 3, 4]]  # a hint is trusted, so these need no clauses
    parity = Parity(workspace(clauses))
    for literals in ([1, 2, 3], [3, 4, 4, -4], [1, 2, -4, 3, 3], [2, -1, 3]):
        parity.add_xor(pack(literals))
    assert parity.solve(Budget()) == UNSAT


def test_units_and_equivalences_follow():
    rows = ([1, 2, 3, 4], [2, 3, 4, 5], [6, 7, 8, 9], [6, 7, 8])
    clauses = [c for row in rows for c in formulas.xor_clauses(row)] + [[-1, -5], [-6, -7, 9]]
    parity = Parity(workspace([*clauses, [1, 5]]))
    assert parity.solve(Budget()) == UNSAT
    parity = Parity(workspace([*clauses, [1, -2, 3, 9], [1, 2, -3], [1, 2, -4], [2, 3, 6, 7, -8]]))
    parity.solve(Budget())
    lemmas = {frozenset(clause) for clause in unpacked(parity.lemmas(2, Budget()))}
    assert lemmas == {frozenset(clause) for clause in ([-9], [1, -5], [-1, 5])}


@pytest.mark.parametrize("vertices", [3, 30])
def test_proofs(vertices):
    clauses, proof = hidden(tseitin(vertices)), ProofBuffer()
    assert Parity(workspace(clauses, proof)).solve(Budget()) == UNSAT
    assert proof_refutes(clauses, bytes(proof.steps))


def chained(rng, size):
    """Long XORs, cut into pieces, and a few other clauses."""
    count, clauses = rng.randint(6, 4 + 4 * size), []
    fresh = iter(range(count + 1, 10**6)).__next__
    for row in formulas.random_formula(rng, count, count - rng.randint(0, 3), (5, 6, 9)):
        xor(row, fresh, clauses.append)
    return clauses + formulas.random_formula(rng, count, rng.randint(1, count))


def cases(count):
    for seed in range(count):
        rng = Random(seed)
        family = rng.choice((formulas.parity, formulas.tseitin, gated, chained, None))
        clauses = formulas.disguised(rng, formulas.any_formula(rng, rng.randint(1, 3), family))
        if workspace(clauses):
            yield rng, clauses


def test_answers_lemmas_and_reduced_formulas_are_right():
    seen = dict.fromkeys((SAT, UNSAT, UNKNOWN), 0)
    for rng, clauses in cases(700):
        parity = Parity(workspace(clauses))
        status = parity.solve(Budget(ticks=rng.choice((None, None, rng.randrange(1000)))))
        seen[status] += 1
        if status == UNKNOWN:
            for lemma in unpacked(parity.lemmas(3, Budget()))[:6]:
                assert not has_model(clauses + [[-lit] for lit in lemma])
            model = pycosat.solve(unpacked(parity.reduced_formula()))
            status = UNSAT if model == "UNSAT" else SAT
            if status == SAT:
                parity.complete(pack(lit for lit in model if lit > 0))
        assert (status == SAT) == has_model(clauses)
        assert status == UNSAT or satisfies(model_of(parity, clauses), clauses)
    assert min(seen.values()) > 40


def test_every_proof_step_is_valid():
    refutations = derivations = 0
    for _, clauses in cases(200):
        proof = ProofBuffer()
        parity = Parity(workspace(clauses, proof))
        if parity.solve(Budget()) == UNSAT:
            refutations += 1
            assert proof_refutes(clauses, bytes(proof.steps))
        elif parity.lemmas(2, Budget()):
            derivations += 1
            checker = DratChecker(True, forward=True)
            checker.add_clauses(packed(clauses))
            checker.feed(bytes(proof.steps))
    assert min(refutations, derivations) > 10
