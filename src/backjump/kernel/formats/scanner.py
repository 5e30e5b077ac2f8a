"""Scans the bulk of a DIMACS file: literals, blanks and comments.

At anything else it stops and leaves the line to the reader in Python, which knows the headers,
the extensions and the wording of errors. Text arrives in blocks of whole lines. A `bytes` object
ends with a NUL, so looking one byte ahead is always safe.
"""

import cython

if not cython.compiled:
    from ..core.literals import Count
    from .intake import LARGEST_VARIABLE
    from .store import ClauseStore

_BYTES_PER_SCAN = cython.declare(cython.const[cython.Py_ssize_t], 1 << 20)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_blank(byte: cython.uint) -> cython.bint:
    return byte == ord(" ") or byte == ord("\t") or byte == ord("\v") or byte == ord("\f")


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_line_end(byte: cython.uint) -> cython.bint:
    return byte == ord("\n") or byte == ord("\r")


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_digit(byte: cython.uint) -> cython.bint:
    return cython.cast(cython.uint, byte - ord("0")) < 10


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _ends_literal(byte: cython.uint) -> cython.bint:
    """A blank, a line end, a comment or Ctrl-Z."""
    return byte == ord(" ") or 9 <= byte <= 13 or byte | 32 == ord("c") or byte == 26


@cython.cfunc
@cython.exceptval(check=False)
def _may_be_projection(comment: cython.p_uchar) -> cython.bint:
    """Whether the comment's first word is `p` or `ind`."""
    word: cython.p_uchar = comment + 1
    while _is_blank(word[0]):
        word += 1
    if not _is_blank(comment[1]):
        return False
    if word[0] | 32 == ord("p"):
        return _is_blank(word[1])
    return word[0] | 32 == ord("i") and word[1] | 32 == ord("n") and word[2] | 32 == ord("d")


@cython.final
@cython.cclass
class Scanner:
    """The literals of an unfinished clause wait in the store's room, `pending` of them."""

    store: ClauseStore
    largest: cython.int
    line_has_literal: cython.bint
    takes_literals = cython.declare(cython.bint, visibility="public")
    stuck = cython.declare(cython.bint, visibility="readonly")
    line = cython.declare(cython.longlong, visibility="readonly")
    pending = cython.declare(cython.Py_ssize_t, visibility="readonly")
    # Lines whose last literal is not 0, and the first line to name a variable above `declared`.
    open_lines = cython.declare(cython.longlong, visibility="readonly")
    first_open_line = cython.declare(cython.longlong, visibility="readonly")
    last_open_line = cython.declare(cython.longlong, visibility="readonly")
    declared = cython.declare(cython.int, visibility="public")
    first_excess_line = cython.declare(cython.longlong, visibility="public")

    def __init__(self, store: ClauseStore) -> None:
        self.store = store
        self.line = 1
        self.declared = LARGEST_VARIABLE

    def scan(self, text: bytes, position: cython.Py_ssize_t) -> int:
        """Scan up to a megabyte, and return the position reached. See `stuck` for why."""
        size: cython.Py_ssize_t = len(text)
        start: cython.p_uchar = cython.cast(cython.p_uchar, text)
        cursor: cython.p_uchar = start + position
        stop: cython.p_uchar = start + min(size, position + _BYTES_PER_SCAN)
        self.store.room(self.pending + (stop - cursor) // 2 + 2)
        self.stuck = False
        while cursor < stop and not self.stuck:
            byte: cython.uint = cursor[0]
            if self.takes_literals and (_is_digit(byte) or byte == ord("-")):
                cursor = self._literals(cursor, stop, start + size)
            elif _is_line_end(byte):
                cursor += 1 + (byte == ord("\r") and cursor[1] == ord("\n"))
                self._end_line()
            elif _is_blank(byte):
                cursor += 1
            elif byte | 32 == ord("c") and not _may_be_projection(cursor):
                while cursor < start + size and not _is_line_end(cursor[0]):
                    cursor += 1
            else:
                self.stuck = True
        return cursor - start

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _literals(
        self, cursor: cython.p_uchar, stop: cython.p_uchar, end: cython.p_uchar
    ) -> cython.p_uchar:
        """Read literals while single spaces part them. Being stuck leaves `cursor` on the token."""
        out: cython.p_int = self.store.block.data + self.store.size
        while True:
            negative: cython.bint = cursor[0] == ord("-")
            digits: cython.p_uchar = cursor + negative
            after: cython.p_uchar = digits
            variable: Count = 0
            while _is_digit(after[0]) and variable <= LARGEST_VARIABLE:
                variable = 10 * variable + (after[0] - ord("0"))
                after += 1
            whole: cython.bint = after != digits and (_ends_literal(after[0]) or after == end)
            if not whole or variable > LARGEST_VARIABLE or (variable == 0 and negative):
                self.stuck = True
                return cursor
            out[self.pending] = cython.cast(cython.int, -variable if negative else variable)
            self.pending += 1
            self.line_has_literal = True
            if variable > self.largest:
                self._note_largest(cython.cast(cython.int, variable))
            if variable == 0:
                self.store.commit(self.pending, 1, self.largest)
                self.pending = 0
                return after
            cursor = after + 1
            if after[0] != ord(" ") or stop <= cursor or not ord("-") <= cursor[0] <= ord("9"):
                return after

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _note_largest(self, variable: cython.int) -> cython.void:
        self.largest = variable
        if variable > self.declared and not self.first_excess_line:
            self.first_excess_line = self.line

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _end_line(self) -> cython.void:
        if self.pending and self.line_has_literal:
            self.open_lines += 1
            self.first_open_line = self.first_open_line or self.line
            self.last_open_line = self.line
        self.line_has_literal = False
        self.line += 1

    def close_clause(self) -> None:
        """End the unfinished clause, at the end of the input."""
        self._end_line()
        self.line -= 1
        self.store.room(self.pending + 1)[self.pending] = 0
        self.store.commit(self.pending + 1, 1, self.largest)
        self.pending = 0

    def forget_clause(self) -> None:
        """Drop the first clause while it is unfinished: it was a title that starts with numbers."""
        self.pending = self.largest = self.open_lines = self.first_open_line = 0
