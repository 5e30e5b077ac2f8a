"""Unit propagation for 128 trial assignments at once, one in each bit of two words.

Bit i of a literal's `yes` word says that it follows from candidate i being true, and of its `no`
word from candidate i being false. A sweep applies every clause to all lanes in a few vector
instructions, with no queue and no branch. Sweeps repeat until nothing changes.
"""

import cython

if not cython.compiled:
    from ..core.literals import Lit, negate
    from .residual import WIDE, Residual

if cython.compiled:
    Lanes = cython.struct(yes=cython.ulonglong, no=cython.ulonglong)
else:
    from dataclasses import dataclass

    @dataclass
    class Lanes:
        yes: int
        no: int


ALL_LANES = cython.declare(cython.const[cython.longlong], -1)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def both(a: Lanes, b: Lanes) -> Lanes:
    return Lanes(a.yes & b.yes, a.no & b.no)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def either(a: Lanes, b: Lanes) -> Lanes:
    return Lanes(a.yes | b.yes, a.no | b.no)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _imply(table: cython.pointer[Lanes], lit: Lit, lanes: Lanes) -> cython.void:
    table[lit] = either(table[lit], lanes)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _sweep_binary(residual: Residual, table: cython.pointer[Lanes]) -> cython.void:
    lits: cython.p_uint = residual.row(2)
    end: cython.p_uint = residual.ends[2]
    while lits < end:
        a: Lit = lits[0]
        b: Lit = lits[1]
        _imply(table, a, table[negate(b)])
        _imply(table, b, table[negate(a)])
        lits += 2


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _sweep_ternary(residual: Residual, table: cython.pointer[Lanes]) -> cython.void:
    lits: cython.p_uint = residual.row(3)
    end: cython.p_uint = residual.ends[3]
    while lits < end:
        a: Lit = lits[0]
        b: Lit = lits[1]
        c: Lit = lits[2]
        not_a: Lanes = table[negate(a)]
        not_b: Lanes = table[negate(b)]
        not_c: Lanes = table[negate(c)]
        _imply(table, a, both(not_b, not_c))
        _imply(table, b, both(not_a, not_c))
        _imply(table, c, both(not_a, not_b))
        lits += 3


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _apply_clause(
    lits: cython.p_uint, width: cython.uint, table: cython.pointer[Lanes], live: cython.ulonglong
) -> cython.void:
    all_false: Lanes = Lanes(live, live)
    unit: Lanes = all_false  # the lanes in which at most one literal is not false
    for index in range(width):
        false: Lanes = table[negate(lits[index])]
        unit = either(all_false, both(unit, false))
        all_false = both(all_false, false)
    if unit.yes | unit.no:
        for index in range(width):
            false = table[negate(lits[index])]
            not_false: Lanes = Lanes(~false.yes, ~false.no)
            _imply(table, lits[index], either(all_false, both(unit, not_false)))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _sweep_row(
    residual: Residual, width: cython.uint, table: cython.pointer[Lanes], live: cython.ulonglong
) -> cython.void:
    lits: cython.p_uint = residual.row(width)
    end: cython.p_uint = residual.ends[width]
    while lits < end:
        _apply_clause(lits, width, table, live)
        lits += width


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def sweep_short(residual: Residual, table: cython.pointer[Lanes]) -> cython.size_t:
    """Apply the clauses of two and three literals. Returns the number of words read.

    Binary clauses are few and imply the most, so they go round more often.
    """
    _sweep_binary(residual, table)
    _sweep_binary(residual, table)
    _sweep_ternary(residual, table)
    _sweep_binary(residual, table)
    return 3 * residual.row_size(2) + residual.row_size(3)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def sweep_long(
    residual: Residual, table: cython.pointer[Lanes], live: cython.ulonglong
) -> cython.size_t:
    """Apply the longer clauses in the `live` lanes. Returns the number of words read.

    Where those of five literals and more outweigh the short ones, they rarely become units.
    """
    _sweep_row(residual, 4, table, live)
    short: cython.size_t = residual.row_size(2) + residual.row_size(3)
    if residual.size() - residual.row_size(4) > 2 * short:
        return 2 * residual.row_size(4)
    for width in range(5, WIDE):
        _sweep_row(residual, width, table, live)
    lits: cython.p_uint = residual.row(WIDE)
    while lits < residual.ends[WIDE]:
        _apply_clause(lits + 1, lits[0], table, live)
        lits += lits[0] + 1
    return 2 * (residual.size() - short)
