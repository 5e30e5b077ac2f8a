"""Fuzzes the checker with random proofs of tiny formulas, and brute force as the judge.

The steps are random clauses and deletions, so many are RAT, many are wrong, and reasons and units
get deleted. No mode may refute a satisfiable formula. What the forward mode accepts, the backward
mode must accept too, and its LRAT must pass a strict check. That LRAT is then damaged.
"""

from contextlib import suppress
from random import Random

from support.formulas import random_clause, random_formula
from support.oracles import is_satisfiable

from backjump._check import DratChecker, LratChecker, Rejection
from backjump.engines.interface import pack

from .proof_text import assert_strict_lrat, drat_bytes, lrat_bytes, lrat_steps

_SPREADS = (1, 1, 50, 2**31 // 11)  # each variable is multiplied by one of these


def make_case(seed):
    rng = Random(seed)
    num_vars = rng.randint(2, 7)
    widths = rng.choice([(1, 2, 2, 2, 3, 3, 3), (2, 2, 3), (2, 3, 3, 3)])
    clauses = random_formula(rng, num_vars, rng.randint(num_vars, 5 * num_vars), widths)
    known, steps, deleting = list(clauses), [], rng.choice((0, 0.1, 0.3))
    for left in range(rng.randint(5, 40), 0, -1):
        if rng.random() < deleting:
            steps.append(("d", rng.choice(known)[::-1]))
        else:
            width = rng.choice((1, 1, 2) if left < 8 else (2, 2, 2, 3))
            known.append(random_clause(rng, num_vars + rng.choice((0, 3)), width))
            steps.append(("a", known[-1]))
    for clause in rng.choices(known, k=rng.randint(0, 2)):
        clause.append(rng.choice(clause) * rng.choice((1, -1)))
    return clauses, steps, rng.random() < 0.5, rng.choice(_SPREADS), seed


def run(case):
    clauses, steps, binary, spread, seed = case
    rng = Random(seed)
    clauses = _scaled(clauses, spread)
    steps = [(kind, _scaled([clause], spread)[0]) for kind, clause in steps]
    accepted, refuted = _go_forward(clauses, steps, binary)
    assert not refuted or _is_unsatisfiable(clauses, spread), "forward: a wrong refutation"
    trimmed = _go_backward(clauses, accepted, binary, rng)
    assert (trimmed is not None) == refuted, "the forward and backward modes disagree"
    flawed = _go_backward(clauses, steps, binary, rng)
    for core, lrat in filter(None, (trimmed, flawed)):
        assert _is_unsatisfiable([clauses[n - 1] for n in core], spread), "a satisfiable core"
        assert_strict_lrat(clauses, lrat)
        assert _lrat_refutes(clauses, lrat, binary, rng), "its own LRAT is rejected"
        _attack_lrat(clauses, core, lrat, spread, rng)


def _scaled(clauses, spread):
    return [[lit * spread for lit in clause] for clause in clauses]


def _is_unsatisfiable(clauses, spread):
    return not is_satisfiable([[lit // spread for lit in clause] for clause in clauses])


def _loaded(checker, clauses):
    checker.add_clauses(pack(lit for clause in clauses for lit in (*clause, 0)))
    return checker


def _feed_in_pieces(checker, proof, rng):
    size = rng.choice((1, 7, 1000, 1000, 1000, 1000))
    for start in range(0, len(proof), size):
        checker.feed(proof[start : start + size])
    checker.end_proof()


def _go_forward(clauses, steps, binary):
    """The steps that hold, and whether they refute the formula."""
    checker, accepted = _loaded(DratChecker(binary, forward=True), clauses), []
    for step in steps:
        with suppress(Rejection):
            checker.feed(drat_bytes([step], binary))
            accepted.append(step)
    checker.feed(b"" if binary else b"\n")
    return accepted, checker.implies(b"")


def _go_backward(clauses, steps, binary, rng):
    """The core and the trimmed LRAT, or None if the proof is rejected."""
    checker = _loaded(DratChecker(binary, trim=True), clauses)
    try:
        _feed_in_pieces(checker, drat_bytes([*steps, ("a", [])], binary), rng)
        while checker.check_some() < 1:
            pass
    except Rejection:
        return None
    return checker.core_numbers(), lrat_steps(checker.trimmer.next_piece(False))


def _lrat_refutes(clauses, steps, binary, rng):
    try:
        _feed_in_pieces(_loaded(LratChecker(binary), clauses), lrat_bytes(steps, binary), rng)
    except Rejection:
        return False
    return True


def _attack_lrat(clauses, core, steps, spread, rng):
    """Weaken a clause of the core, and try to cover that up with other hints."""
    weakened, at = list(clauses), rng.choice(core) - 1
    weakened[at] = rng.choice([[spread, -spread], [*clauses[at], rng.randint(1, 9) * spread]])
    if _is_unsatisfiable(weakened, spread):
        return
    latest = steps[-1][0]
    for _ in range(4):
        assert not _lrat_refutes(weakened, steps, latest % 2, rng), "LRAT: a wrong refutation"
        steps, at = list(steps), rng.randrange(len(steps))
        identifier, clause, ids = steps[at]
        ids = [n for n in ids if rng.random() < 0.8]
        ids.insert(rng.randint(0, len(ids)), rng.choice([*ids, rng.randint(-latest, latest) or 1]))
        steps[at] = identifier, clause, ids[: rng.choice((0, 99, 99, 99))]
