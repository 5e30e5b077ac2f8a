"""What each technique does to a small formula. With the technique off, nothing changes."""

from itertools import product

import pytest
from support.circuits import multiplier_miter
from support.oracles import all_models, proof_refutes

import backjump
from backjump.options.tuned import AUTOMATIC_TECHNIQUES, SIMPLIFY_TECHNIQUES

X = 9  # the variable that may go; the others are kept
AND = [[-X, 1], [-X, 2], [X, -1, -2]]
CHOICE = [[-X, -1, 2], [X, -1, -2], [-X, 1, 3], [X, 1, -3]]
MAJORITY = [
    [sign * X, -sign * a, -sign * b] for sign in (1, -1) for a, b in ((1, 2), (1, 3), (2, 3))
]
XOR = [[a, 2 * b, 3 * c, X * d] for a, b, c, d in product((1, -1), repeat=4) if a * b * c * d == -1]
USES = [[X, 4], [-X, 5]]
NESTED = [[1, 2], [1, 2, 3], [-1, 2, 4]]


def substituted(gate):
    """The gate's clauses, with the other literal of a use in the output's place."""
    return [[{X: 5, -X: 4}.get(lit, lit) for lit in clause] for clause in gate]


def times(firsts, seconds):
    return [[first, second] for first in firsts for second in seconds]


CASES = [
    ("pure", [[X, 2], [X, -3], [2, 3], [-2, -3]], [[2, 3], [-2, -3]]),
    ("subsume", NESTED, [[1, 2], [-1, 2, 4]]),
    ("strengthen", NESTED, [[1, 2], [1, 2, 3], [2, 4]]),
    ("equivalence", [[-1, -X], [X, 1], [X, 4, 5], [-X, -4, 5]], [[-1, 4, 5], [1, -4, 5]]),
    ("niver", times([X], [1, 2]) + times([-X], [3, 4]), times([1, 2], [3, 4])),
    ("eliminate", times([X], [1, 2]) + times([-X], [3, 4, 5]), times([1, 2], [3, 4, 5])),
    ("gates", AND + USES, substituted(AND)),
    ("gates", CHOICE + USES, substituted(CHOICE)),
    ("gates", XOR + USES, substituted(XOR)),
    ("definitions", MAJORITY + USES, substituted(MAJORITY)),
    ("definitions", [[X, *pair] for pair in times([1, -1], [2, -2])] + [[-X, 3, 4]], [[3, 4]]),
    ("satelite", [[X, 1], [-X, 2, 3], [1, 2, 3, 4]], [[1, 2, 3]]),
    ("probe", [[-1, 2], [-1, -2, 3], [-1, -2, -3], [1, 4, 5]], [[-1], [4, 5]]),
    ("autarky", [[X, -10, 3], [-X, 10, 4], [3, 4]], [[3, 4]]),
    ("blocked", [[X, 2], [-X, -2], [2, 3]], [[2, 3]]),
    ("vivify", [[1, -2], [2, -3], [1, 3, 4]], [[1, -2], [2, -3], [1, 4]]),
    ("backbone", [[-1, 2], [-1, 3], [-2, -3]], [[-1], [-2, -3]]),
    ("transitive", [[-1, 2], [-2, 3], [-1, 3]], [[-1, 2], [-2, 3]]),
    ("sweep", [[1, *pair] for pair in times([2, -2], [3, -3])] + [[-1, 4, 5]], [[1], [4, 5]]),
    ("factor", times([1, 2, 3], [4, 5, 6]), times([7], [4, 5, 6]) + times([-7], [1, 2, 3])),
]
for _gate in (AND, CHOICE, XOR, MAJORITY):
    _twin = [[{X: 8, -X: -8}.get(lit, lit) for lit in clause] for clause in _gate]
    for _name in ("congruence", "sweep"):
        CASES.append((_name, [*_gate, *_twin, [X, 6, 7]], [*_twin, [8, 6, 7]]))


def as_set(clauses):
    return {frozenset(clause) for clause in clauses}


def simplified(clauses, technique, **arguments):
    keep = {abs(lit) for clause in clauses for lit in clause if abs(lit) < X}
    return backjump.simplify(clauses, technique, keep=keep, **arguments)


@pytest.mark.parametrize(("technique", "clauses", "expected"), CASES)
def test_the_exact_result(technique, clauses, expected):
    result = simplified(clauses, technique)
    mirrored = [[-lit if abs(lit) == 7 else lit for lit in clause] for clause in expected]
    assert as_set(result.formula) in (as_set(expected), technique == "factor" and as_set(mirrored))
    assert result.stats[f"{technique}_runs"] > 0
    assert as_set(simplified(clauses, "none").formula) == as_set(clauses) != as_set(expected)
    originals = all_models(clauses, result.reconstruction.num_vars)
    for model in all_models(result.formula, result.formula.num_vars):
        assert tuple(result.reconstruction.extend(model)) in originals


def test_every_technique_has_a_case():
    assert {case[0] for case in CASES} | {"compact"} == set(SIMPLIFY_TECHNIQUES)


@pytest.mark.parametrize(
    ("technique", "clauses", "arguments"),
    [
        ("niver", times([X], [1, 2]) + times([-X], [3, 4, 5]), {}),
        ("niver", [[X, 1, 2], [X, 3, 4], [-X, 5, 6], [-X, 7, 8]], {"niver_measure": "literals"}),
        ("gates", MAJORITY + USES, {}),
        ("definitions", USES, {}),
        ("backbone", [[-1, 2], [-1, -2, 3], [-1, -2, -3]], {}),
        ("factor", times([1, 2], [3, 4]), {}),
    ],
)
def test_what_a_technique_leaves(technique, clauses, arguments):
    assert as_set(simplified(clauses, technique, **arguments).formula) == as_set(clauses)


def test_satelite_skips_a_variable_with_many_clauses_of_each_sign():
    shared = range(20, 31)
    signs = [[var if var != flipped else -var for var in shared] for flipped in shared]
    clauses = [[X, 1, *row] for row in signs] + [[-X, 2, *row] for row in signs]
    keep = [1, 2, *shared]
    assert len(backjump.simplify(clauses, "satelite", keep=keep).formula) == 22
    assert len(backjump.simplify(clauses, "niver", keep=keep).formula) == 11


def test_compaction_drops_fixed_and_removed_variables():
    clauses = [[1], [X, 2], [-X, 3, 4]]
    assert simplified(clauses, "niver,compact").stats["compact_variables"] == 1
    assert "compact_variables" not in simplified(clauses, "niver").stats


def test_statistics_say_what_went():
    stats = simplified(NESTED, "subsume,strengthen").stats
    assert (stats["subsume_clauses"], stats["strengthen_strengthened"]) == (1, 1)
    stats = simplified(AND + USES, "niver,gates").stats
    assert (stats["niver_variables"], stats["niver_clauses"], stats["gates_variables"]) == (1, 2, 1)
    assert stats["niver_ticks"] > stats["gates_ticks"] > 0


@pytest.mark.parametrize("majority", [False, True])
def test_a_miter_of_two_multipliers_falls_to_congruence(majority):
    clauses = multiplier_miter(32, majority)
    assert backjump.solve(clauses, conflict_limit=2000).status is backjump.Status.UNSAT
    others = [name for name in AUTOMATIC_TECHNIQUES if name not in ("congruence", "sweep")]
    small = multiplier_miter(10, majority)
    assert backjump.solve(small, conflict_limit=2000, simplify=others).status.name == "UNKNOWN"


@pytest.mark.parametrize("technique", ["congruence", "sweep"])
def test_the_proof_of_a_miter_is_accepted(technique, tmp_path):
    clauses = multiplier_miter(5, True)
    result = backjump.solve(clauses, simplify=technique, proof=tmp_path / "proof")
    assert (result.status.name, result.stats["conflicts"]) == ("UNSAT", 0)
    assert proof_refutes(clauses, (tmp_path / "proof").read_bytes())
