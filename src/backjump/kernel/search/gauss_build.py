"""Takes in XOR constraints, and builds their matrix over the inner variables of the moment.

A fixed variable joins the constant. One that only links two constraints, or that simplification
has removed, is eliminated, which leaves what the constraints say about the others.
"""

import cython
from cython.cimports.libc.string import memcpy
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.bits import BitMatrix, lowest_bit
    from ..core.literals import INVALID, Count, Done, Lit, Var, is_negative, positive, variable_of
    from ..simplify.techniques import COMPACT
    from .export import fixed_value
    from .gauss_matrix import TRUE_COLUMNS, XorMatrix, clear_column
    from .proof import refute
    from .state import Search
    from .variables import outer_of_name


_FIRST_XOR_CONFLICTS = cython.declare(cython.const[cython.double], 100.0)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def note_xors(
    s: Search, g: XorMatrix, named: cython.pointer[cython.int], count: cython.size_t
) -> Done:
    """Take zero-terminated lists of literals, of each of which an odd number is true."""
    parity: cython.uchar = 1
    for index in range(count):
        if named[index]:
            lit: Lit = outer_of_name(s, named[index])
            g.members.push_back(variable_of(lit))
            parity ^= is_negative(lit)
        else:
            g.starts.push_back(cython.cast(cython.uint, g.members.size()))
            g.parities.push_back(parity)
            parity = 1
    if not g.has_news and not g.naps:
        g.review_at = (
            s.counters.conflicts if s.eager else s.conflicts_from_now(_FIRST_XOR_CONFLICTS)
        )
        s.due.gauss = min(s.due.gauss, g.review_at)
    g.has_news = True


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def forget_xors(
    s: Search, g: XorMatrix, linking: cython.pointer[cython.int], count: cython.size_t
) -> Done:
    """Make room for constraints in which these variables only link one XOR to another."""
    g.members.clear()
    g.starts.resize(1)
    g.parities.clear()
    g.chosen.clear()
    g.linking.clear()
    for index in range(count):
        outer: Var = variable_of(outer_of_name(s, linking[index]))
        g.linking.resize(s.inner.size())
        g.linking[outer] = True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def variable_stamp(s: Search) -> Count:
    """Changes whenever an inner variable goes or moves."""
    return cython.cast(Count, s.techniques[COMPACT].runs << 32 | s.removed)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def build_matrix(s: Search, g: XorMatrix) -> cython.bint:
    """False if stopped or refuted."""
    g.built_for = variable_stamp(s) - 1
    gone_words: cython.size_t = _fill_rows(s, g)
    constant: cython.uint = cython.cast(cython.uint, g.columns.size())
    rows: cython.uint = cython.cast(cython.uint, g.chosen.size())
    kept: vector[cython.uint] = vector[cython.uint]()
    g.basic.clear()
    for row in range(rows):
        column: cython.uint = _first_column(g.bits, row)
        if column == 64 * gone_words + constant:
            refute(s)
        if s.refuted or s.must_stop():
            return False
        if column != INVALID:
            s.counters.ticks += clear_column(g.bits, rows, row, column)
            if column >= 64 * gone_words:
                kept.push_back(row)
                g.basic.push_back(column - 64 * gone_words)
    _keep_rows(g.bits, cython.address(kept), gone_words)
    g.witness.clear()  # Cython's `=` and `assign` would let `bad_alloc` abort
    g.witness.insert(g.witness.end(), g.basic.begin(), g.basic.end())
    g.settled.clear()
    g.settled.resize(kept.size(), False)
    g.masks.reset(2, constant + 1)
    g.masks.flip(TRUE_COLUMNS, constant)
    g.at_fixpoint = False
    g.built_for = variable_stamp(s)
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _fill_rows(s: Search, g: XorMatrix) -> Count:
    """The variables to eliminate come first, in words of their own. Returns how many words."""
    places: vector[cython.uint] = vector[cython.uint](s.inner.size(), INVALID)
    gone: cython.uint = 0
    g.columns.clear()
    for xor in g.chosen:
        for index in range(g.starts[xor], g.starts[xor + 1]):
            outer: Var = g.members[index]
            if places[outer] != INVALID or fixed_value(s, outer):
                continue
            if _is_projected(s, g, outer):
                places[outer] = gone
                gone += 1
            else:
                places[outer] = g.columns.size()
                g.columns.push_back(positive(s.inner[outer]))
    start: cython.uint = (gone + 63) // 64 * 64
    g.bits.reset(g.chosen.size(), start + g.columns.size() + 1)
    for row in range(g.chosen.size()):
        xor = g.chosen[row]
        odd: cython.bint = g.parities[xor]
        for index in range(g.starts[xor], g.starts[xor + 1]):
            outer = g.members[index]
            if fixed_value(s, outer):
                odd ^= fixed_value(s, outer) > 0
            else:
                g.bits.flip(row, places[outer] + (0 if _is_projected(s, g, outer) else start))
        if odd:
            g.bits.flip(row, start + g.columns.size())
    s.counters.ticks += (places.size() + g.bits.words.size()) // 16
    return start // 64


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _is_projected(s: Search, g: XorMatrix, outer: Var) -> cython.bint:
    return s.inner[outer] == INVALID or (outer < g.linking.size() and g.linking[outer] != 0)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _first_column(bits: BitMatrix, row: cython.uint) -> cython.uint:
    for index in range(bits.stride):
        if bits.row(row)[index]:
            return 64 * index + lowest_bit(bits.row(row)[index])
    return INVALID


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _keep_rows(
    bits: BitMatrix, rows: cython.pointer[vector[cython.uint]], skipped_words: cython.size_t
) -> Done:
    stride: cython.size_t = bits.stride - skipped_words
    words: vector[cython.ulonglong] = vector[cython.ulonglong](rows.size() * stride)
    for index in range(rows.size()):
        memcpy(words.data() + index * stride, bits.row(rows.at(index)) + skipped_words, 8 * stride)
    bits.words.swap(words)
    bits.stride = stride
