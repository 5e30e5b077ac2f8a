"""Gauss-Jordan propagation: all that the XOR constraints together imply under the assignment.

It runs once the clauses have nothing more to give. A row whose basic column is assigned pivots on
a free one. After that, a row with no free column may be a conflict, a row with only its basic one
implies it, and no sum of rows says more. Row operations keep the solutions and each run reads the
assignment afresh, so backtracking has nothing to undo.

A reason is written to the arena at once, as garbage without watches: it lasts while it is needed.

Follows Han and Jiang, "When Boolean Satisfiability Meets Gaussian Elimination in a Simplex Way",
CAV 2012.
"""

import cython

if not cython.compiled:
    from ..core.bits import lowest_bit
    from ..core.literals import INVALID, Done, Lit
    from .analyze import analyze_conflict
    from .arena import BINARY, GARBAGE, HEADER_WORDS, Lits, Ref
    from .clauses import add_redundant, move_best_watch
    from .collect import collect_garbage, flag_reasons
    from .gauss_matrix import FREE_COLUMNS, TRUE_COLUMNS, XorMatrix, clear_column
    from .proof import refute
    from .propagate import set_binary_conflict
    from .state import Search
    from .trail import assign, backtrack, highest_level, learn_unit

_REASON_WORDS = cython.declare(cython.const[cython.uint], 1 << 19)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def propagate_matrix(s: Search, g: XorMatrix) -> cython.bint:
    """True if it has assigned literals, or has met a conflict and learned from it."""
    _read_assignment(s, g)
    if g.at_fixpoint:
        return False
    s.counters.ticks += g.basic.size() // 8
    conflict: cython.uint = _pivot_to_free_columns(s, g)
    if conflict != INVALID:
        _learn_from_row(s, g, conflict)
        return True
    _collect_reasons(s, g)
    before: cython.uint = s.trail_size
    row: cython.uint
    for row in range(g.basic.size()):
        if not g.settled[row] and not _has_witness(g, row):
            _imply_basic(s, g, row)
    g.at_fixpoint = True
    return s.trail_size > before


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _read_assignment(s: Search, g: XorMatrix) -> Done:
    values: cython.pointer[cython.schar] = s.values.data()
    columns: Lits = g.columns.data()
    count: cython.size_t = g.columns.size()
    free, true = g.masks.row(FREE_COLUMNS), g.masks.row(TRUE_COLUMNS)
    undone: cython.ulonglong = 0
    for index in range(g.masks.stride):
        now_free: cython.ulonglong = 0
        now_true: cython.ulonglong = index + 1 == g.masks.stride  # the constant
        column: cython.size_t = min(count, 64 * index + 64)
        while column > 64 * index:
            column -= 1
            now_free = 2 * now_free + (values[columns[column]] == 0)
            now_true = 2 * now_true + (values[columns[column]] > 0)
        changed: cython.ulonglong = (now_free ^ free[index]) | (now_true ^ true[index])
        undone |= changed & ~free[index]
        g.at_fixpoint &= changed == 0
        free[index], true[index] = now_free, now_true
    if undone:
        g.settled.assign(g.settled.size(), False)
    s.counters.ticks += 1 + count // 12


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _pivot_to_free_columns(s: Search, g: XorMatrix) -> cython.uint:
    """Returns a row in conflict, or INVALID."""
    rows: cython.uint = cython.cast(cython.uint, g.basic.size())
    for row in range(rows):
        if g.settled[row] or g.masks.get(FREE_COLUMNS, g.basic[row]):
            continue
        s.counters.ticks += 1
        column: cython.uint = g.free_column(row)
        if column != INVALID:
            g.basic[row] = column
            s.counters.ticks += clear_column(g.bits, rows, row, column)
        elif g.is_odd(row):
            return row
        else:
            g.settled[row] = True
    return INVALID


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _has_witness(g: XorMatrix, row: cython.uint) -> cython.bint:
    column: cython.uint = g.witness[row]
    if column != g.basic[row] and g.masks.get(FREE_COLUMNS, column) and g.bits.get(row, column):
        return True
    column = g.free_column(row)
    if column != INVALID:
        g.witness[row] = column
    return column != INVALID


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _append_false_literals(s: Search, g: XorMatrix, row: cython.uint) -> Done:
    """Add to `s.clause` the row's assigned variables, but for the fixed ones."""
    for index in range(g.bits.stride):
        word: cython.ulonglong = g.bits.row(row)[index] & ~g.masks.row(FREE_COLUMNS)[index]
        while word:
            column: cython.size_t = 64 * index + lowest_bit(word)
            word &= word - 1
            if column < g.columns.size() and s.of(g.columns[column]).level:
                s.clause.push_back(g.columns[column] | (s.values[g.columns[column]] > 0))
    s.counters.ticks += 1 + s.clause.size() // 3


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _imply_basic(s: Search, g: XorMatrix, row: cython.uint) -> Done:
    odd: cython.bint = g.is_odd(row)
    lit: Lit = g.columns[g.basic[row]] | (not odd)
    s.clause.clear()
    s.clause.push_back(lit)
    _append_false_literals(s, g, row)
    size: cython.uint = cython.cast(cython.uint, s.clause.size())
    reason: Ref = BINARY | s.clause.back()
    if size > 2:
        reason = s.arena.append(s.clause.data(), size, GARBAGE, 0)
        s.first_redundant = min(s.first_redundant, reason)
        s.connected = s.arena.end
        g.reason_words += HEADER_WORDS + size
    assign(s, lit, highest_level(s, s.clause.data() + 1, size - 1), reason)
    g.masks.flip(FREE_COLUMNS, g.basic[row])
    if odd:
        g.masks.flip(TRUE_COLUMNS, g.basic[row])
    g.settled[row] = True
    g.implications += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _learn_from_row(s: Search, g: XorMatrix, row: cython.uint) -> Done:
    g.conflicts += 1
    s.counters.conflicts += 1
    s.clause.clear()
    _append_false_literals(s, g, row)
    size: cython.uint = cython.cast(cython.uint, s.clause.size())
    if not size:
        return refute(s)
    if size == 1:
        backtrack(s, 0)
        return learn_unit(s, s.clause[0])
    move_best_watch(s, s.clause.data(), size)
    move_best_watch(s, s.clause.data() + 1, size - 1)
    s.conflict = add_redundant(s, size - 1)
    if size == 2:
        set_binary_conflict(s, s.clause[0], s.clause[1])
    analyze_conflict(s)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _collect_reasons(s: Search, g: XorMatrix) -> Done:
    """Reductions are too far apart to keep the old reasons from filling the memory."""
    if g.reason_words > (16 if s.eager else _REASON_WORDS + s.arena.end // 2):
        g.reason_words = 0
        start: Ref = min(s.first_redundant, s.arena.end)
        flag_reasons(s, start)
        collect_garbage(s, start)
