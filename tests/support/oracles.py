"""Judges that share no code with backjump: brute force, PicoSAT and an outside proof checker."""

import dratify
import pycosat


def satisfies(model, clauses):
    true = set(model)
    return all(any(lit in true for lit in clause) for clause in clauses)


def truth_table(clauses, num_vars):
    """A bit set of the models: bit m is the assignment whose variable v is bit v - 1 of m."""
    rows = 1 << num_vars
    everything = (1 << rows) - 1
    columns = {}
    for var in range(1, num_vars + 1):
        half = 1 << (var - 1)
        columns[-var] = everything // ((1 << 2 * half) - 1) * ((1 << half) - 1)
        columns[var] = everything ^ columns[-var]
    table = everything
    for clause in clauses:
        satisfied = 0
        for lit in clause:
            satisfied |= columns[lit]
        table &= satisfied
    return table


def largest_variable(clauses):
    return max((abs(lit) for clause in clauses for lit in clause), default=0)


def is_satisfiable(clauses):
    return truth_table(clauses, largest_variable(clauses)) != 0


def has_model(clauses):
    return pycosat.solve(clauses) != "UNSAT"


def judge(result, clauses, assumptions=(), satisfiable=has_model):
    """A model must satisfy the clauses and assumptions, and a core must be refuted with them."""
    if result:
        assert satisfies(result.model, [*clauses, *([lit] for lit in assumptions)])
        assert [abs(lit) for lit in result.model] == list(range(1, len(result.model) + 1))
        assert result.core is None
    else:
        assert set(result.core) <= set(assumptions) and result.model is None
        assert not satisfiable([*clauses, *([lit] for lit in result.core)])


def all_models(clauses, num_vars):
    table = truth_table(clauses, num_vars)
    return {
        tuple(var if row >> (var - 1) & 1 else -var for var in range(1, num_vars + 1))
        for row in range(1 << num_vars)
        if table >> row & 1
    }


def binary_proof_to_text(proof):
    lines, words, code, shift = [], None, 0, 0
    for byte in proof:
        if words is None:
            words = {ord("a"): [], ord("d"): ["d"]}[byte]
            continue
        code |= (byte & 127) << shift
        shift += 7
        if byte < 128:
            words.append(str(-(code >> 1) if code & 1 else code >> 1))
            if code == 0:
                lines.append(" ".join(words) + "\n")
                words = None
            code = shift = 0
    assert words is None, "the proof ends within a step"
    return "".join(lines)


def proof_refutes(clauses, proof):
    """Whether the outside checker accepts `proof`, the bytes of a text or binary DRAT file."""
    text = binary_proof_to_text(proof) if b"\0" in proof else proof.decode()
    formula = dratify.CNF(largest_variable(clauses))
    for clause in clauses:
        formula.add_dimacs(clause)
    return dratify.check_proof(formula, text).ok
