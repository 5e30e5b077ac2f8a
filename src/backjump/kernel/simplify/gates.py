"""Finding clauses that define a variable as an AND, if-then-else or XOR gate.

The gate's clauses get the flag SCRATCH. Resolvents among them are tautologies, and resolvents
among the variable's other clauses follow from the rest, so elimination needs neither.
The variable's occurrence lists must be flushed.

Follows Eén and Biere, "Effective Preprocessing in SAT through Variable and Clause Elimination",
SAT 2005.
"""

import cython

if not cython.compiled:
    from ..core.literals import Count, Lit, is_negative, negate
    from ..search.arena import SCRATCH, Clause, Lits, literals_of
    from ..search.clauses import mark_literals
    from ..search.state import Search
    from .occurrences import occurrence


# the search for the last two kinds is quadratic
_MOST_GATE_PAIRS = cython.declare(cython.const[cython.uint], 2500)
_LONGEST_XOR_CLAUSE = cython.declare(cython.const[cython.uint], 5)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def find_gate(s: Search, lit: Lit) -> cython.bint:
    if _find_and(s, lit) or _find_and(s, negate(lit)):
        return True
    pairs: Count = cython.cast(Count, s.watches.count(lit)) * s.watches.count(negate(lit))
    return 4 <= pairs <= _MOST_GATE_PAIRS and (_find_if_then_else(s, lit) or _find_xor(s, lit))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def clear_gate(s: Search, lit: Lit) -> cython.void:
    for sign in range(2):
        for index in range(s.watches.count(lit ^ sign)):
            occurrence(s, lit ^ sign, index).flags &= ~SCRATCH


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _find_and(s: Search, output: Lit) -> cython.bint:
    """With one input, this is an equivalence."""
    base: Clause = cython.NULL
    if _mark_implied(s, output, 1):
        for index in range(s.watches.count(output)):
            if _is_base_of_and(s, occurrence(s, output, index), output):
                base = occurrence(s, output, index)
                break
        _mark_implied(s, output, 0)
    if base == cython.NULL:
        return False
    base.flags |= SCRATCH
    mark_literals(s, literals_of(base), base.size, 1)
    for index in range(s.watches.count(negate(output))):
        clause: Clause = occurrence(s, negate(output), index)
        if clause.size == 2 and s.marks[negate(_other_literal(clause, negate(output)))]:
            clause.flags |= SCRATCH
    mark_literals(s, literals_of(base), base.size, 0)
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _mark_implied(s: Search, lit: Lit, mark: cython.schar) -> cython.bint:
    found: cython.bint = False
    s.counters.ticks += s.watches.count(negate(lit)) >> 1
    for index in range(s.watches.count(negate(lit))):
        clause: Clause = occurrence(s, negate(lit), index)
        if clause.size == 2:
            s.marks[_other_literal(clause, negate(lit))] = mark
            found = True
    return found


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _other_literal(clause: Clause, lit: Lit) -> Lit:
    return literals_of(clause)[0] ^ literals_of(clause)[1] ^ lit


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _is_base_of_and(s: Search, clause: Clause, output: Lit) -> cython.bint:
    for index in range(clause.size):
        lit: Lit = literals_of(clause)[index]
        if lit != output and not s.marks[negate(lit)]:
            return False
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _find_if_then_else(s: Search, output: Lit) -> cython.bint:
    """Two pairs (output, guard, a) and (¬output, guard, ¬a), with opposite guards."""
    for index in range(s.watches.count(output)):
        clause: Clause = occurrence(s, output, index)
        if clause.size != 3:
            continue
        for slot in range(3):
            guard: Lit = literals_of(clause)[slot]
            if guard == output or is_negative(guard):
                continue
            partner: Clause = _partner(s, clause, output, guard)
            if partner != cython.NULL and _flag_branch(s, output, negate(guard)):
                clause.flags |= SCRATCH
                partner.flags |= SCRATCH
                return True
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _flag_branch(s: Search, output: Lit, guard: Lit) -> cython.bint:
    for index in range(s.watches.count(output)):
        clause: Clause = occurrence(s, output, index)
        if clause.size == 3 and _ternary_holds(clause, guard):
            partner: Clause = _partner(s, clause, output, guard)
            if partner != cython.NULL:
                clause.flags |= SCRATCH
                partner.flags |= SCRATCH
                return True
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _partner(s: Search, clause: Clause, output: Lit, guard: Lit) -> Clause:
    third: Lit = _other_literal(clause, output) ^ literals_of(clause)[2] ^ guard
    s.counters.ticks += s.watches.count(negate(output)) >> 2
    for index in range(s.watches.count(negate(output))):
        other: Clause = occurrence(s, negate(output), index)
        if (
            other.size == 3
            and _ternary_holds(other, guard)
            and _ternary_holds(other, negate(third))
        ):
            return other
    return cython.cast(Clause, cython.NULL)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _ternary_holds(clause: Clause, lit: Lit) -> cython.bint:
    lits: Lits = literals_of(clause)
    return (lits[0] == lit) | (lits[1] == lit) | (lits[2] == lit)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _find_xor(s: Search, output: Lit) -> cython.bint:
    """With two inputs, it has been found as an if-then-else."""
    rarer: cython.uint = min(s.watches.count(output), s.watches.count(negate(output)))
    for index in range(s.watches.count(output)):
        base: Clause = occurrence(s, output, index)
        if not 4 <= base.size <= _LONGEST_XOR_CLAUSE or rarer < cython.cast(cython.uint, 1) << (
            base.size - 2
        ):
            continue
        for slot in range(base.size):
            s.marks[negate(literals_of(base)[slot])] = 1 << slot
            s.marks[literals_of(base)[slot]] = -1
        found: cython.bint = _flag_even_variants(s, output, base.size) == cython.cast(
            cython.uint, 1
        ) << (base.size - 1)
        for slot in range(base.size):
            s.marks[literals_of(base)[slot]] = s.marks[negate(literals_of(base)[slot])] = 0
        if found:
            return True
        clear_gate(s, output)
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _flag_even_variants(s: Search, output: Lit, size: cython.uint) -> cython.uint:
    """Count the distinct clauses that differ from the marked one in an even number of signs."""
    seen: cython.uint = 0
    count: cython.uint = 0
    for sign in range(2):
        s.counters.ticks += s.watches.count(output ^ sign) >> 1
        for index in range(s.watches.count(output ^ sign)):
            clause: Clause = occurrence(s, output ^ sign, index)
            if clause.size != size:
                continue
            pattern: cython.uint = 0
            flips: cython.uint = 0
            shared: cython.uint = 0
            for slot in range(size):
                mark: cython.schar = s.marks[literals_of(clause)[slot]]
                shared += mark != 0
                flips += mark > 0
                pattern |= mark if mark > 0 else 0
            if shared == size and not flips & 1 and not (seen >> pattern) & 1:
                seen |= cython.cast(cython.uint, 1) << pattern
                count += 1
                clause.flags |= SCRATCH
    return count
