"""Reads the steps of DRAT and LRAT, text or binary, from pieces that may end anywhere.

Invariant: `buffer[at:end]` is unread and starts at a token, or inside a comment. A token that
touches `end` may be incomplete, so it waits for the next piece. `buffer[end]` is 0, which ends
every scan, and a whole word can be read from there.
"""

import cython
from cython.cimports.libc.string import memcpy
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .basics import LARGEST_NAME, Fallible, Number, Rejection, Text, lowest_bit, word_at
    from .tables import Alphabet

# The part of a step that the next token belongs to.
_START = cython.declare(cython.const[cython.int], 0)
_IDENTIFIER = cython.declare(cython.const[cython.int], 1)
_LITERALS = cython.declare(cython.const[cython.int], 2)
_HINTS = cython.declare(cython.const[cython.int], 3)

_EACH_BYTE = cython.declare(cython.const[cython.ulonglong], 0x0101010101010101)
_LOW_BYTES = cython.declare(cython.const[cython.ulonglong], 0x00FF00FF00FF00FF)
_LOW_HALVES = cython.declare(cython.const[cython.ulonglong], 0x0000FFFF0000FFFF)


@cython.final
@cython.cclass
class StepReader:
    """After `advance` returns true, a step is in the fields and its clause in the alphabet."""

    number = cython.declare(Number, visibility="readonly")  # of the latest step begun, from 1
    deletion: cython.bint
    identifier: Number
    hints: vector[Number]  # of LRAT; for a deletion, the clauses to delete
    alphabet: Alphabet
    binary: cython.bint
    hinted: cython.bint
    part: cython.int
    in_comment: cython.bint
    line: Number
    offset: Number  # of the buffer in the file
    buffer: vector[cython.uchar]
    at: cython.size_t
    end: cython.size_t

    def __init__(self, alphabet: Alphabet, binary: bool, hinted: bool) -> None:
        self.alphabet = alphabet
        self.binary = binary
        self.hinted = hinted
        self.line = 1

    @cython.cfunc
    def supply(self, piece: bytes) -> cython.void:
        self.buffer.erase(self.buffer.begin(), self.buffer.begin() + self.at)
        kept: cython.size_t = self.end - self.at
        self.offset += self.at
        self.at = 0
        self.end = kept + len(piece)
        self.buffer.resize(self.end + 8)
        memcpy(self.buffer.data() + kept, cython.cast(cython.p_char, piece), len(piece))
        self.buffer[self.end] = 0

    @cython.cfunc
    def expect_end(self, concluded: cython.bint) -> cython.void:
        if self.part != _START or self.at != self.end:
            raise Rejection(self.number, "the file ends within this step, so it is cut off")
        if not concluded and not self.number:
            raise Rejection(0, "the file holds neither a proof nor a model")
        if not concluded:
            raise Rejection(0, "the proof ends without the empty clause; is it cut off?")

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def advance(self) -> cython.bint:
        return self._advance_binary() if self.binary else self._advance_text()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _advance_binary(self) -> cython.bint:
        data: cython.p_uchar = self.buffer.data()
        while self.at < self.end:
            at: cython.size_t = self.at
            if self.part == _START:
                if data[at] != ord("a") and data[at] != ord("d"):
                    self._fail(b"a step must start with 'a' or 'd'")
                self._begin_step()
                self.at += 1
                if data[at] == ord("d"):
                    self._begin_deletion()
                continue
            code: cython.ulonglong = data[at] & 127
            shift: cython.uint = 7
            while data[at] > 127:
                if shift == 63:
                    self._fail(b"a number is too large")
                at += 1
                code |= cython.cast(cython.ulonglong, data[at] & 127) << shift
                shift += 7
            if at == self.end:
                break
            if code == 1:
                self._fail(b"-0 is not a number")
            self.at = at + 1
            size: Number = code >> 1
            if self._take(-size if code & 1 else size):
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _advance_text(self) -> cython.bint:
        data: cython.p_uchar = self.buffer.data()
        while self.at < self.end:
            negative: cython.bint = data[self.at] == ord("-")
            first: cython.size_t = self.at + negative
            at: cython.size_t = first
            digits: cython.ulonglong = 0
            while ord("0") <= data[at] <= ord("9"):
                digits = 10 * digits + (data[at] - ord("0"))
                at += 1
            if self.in_comment or at == self.at:
                self._read_other()
                continue
            if at - first > 18:
                self._fail(b"a number is too large")
            if at == self.end:
                break
            if (data[at] != ord(" ") and not _is_blank(data[at])) or (negative and not digits):
                self._fail(b"expected a number")
            self.at = at + (data[at] == ord(" "))
            if self.part == _START:
                self._begin_step()
            size: Number = digits
            if self._take(-size if negative else size):
                return True
            if self.part == _HINTS:
                self._read_plain_hints()
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _read_plain_hints(self) -> Fallible:
        """Most of an LRAT file is short positive ids with one space after each: a word at once."""
        data: cython.p_uchar = self.buffer.data()
        first: cython.size_t = self.at
        while True:
            digits: cython.ulonglong = word_at(data + first) ^ (ord("0") * _EACH_BYTE)
            others: cython.ulonglong = (digits | (digits + 6 * _EACH_BYTE)) & (0xF0 * _EACH_BYTE)
            length: cython.uint = lowest_bit(others) >> 3 if others else 0
            if not length or data[first + length] != ord(" "):
                break
            identifier: cython.ulonglong = _decimal(digits << (64 - 8 * length))
            if not identifier:
                break
            self.hints.push_back(identifier)
            first += length + 1
        self.at = first

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _read_other(self) -> Fallible:
        """Read a blank, a `d`, or a stretch of comment. A solver's `s` line counts as comment."""
        byte: cython.uchar = self.buffer[self.at]
        if byte == ord("\n") or byte == ord("\r"):
            self.line += byte == ord("\n")
            self.in_comment = False
        elif self.in_comment or byte | 32 == ord("c") or byte | 32 == ord("s"):
            self.in_comment = True
            while self.at + 1 < self.end and self.buffer[self.at + 1] > ord("\r"):
                self.at += 1
        elif byte | 32 == ord("d"):
            self._read_deletion_mark()
        elif not _is_blank(byte):
            self._fail(b"expected a number")
        self.at += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _read_deletion_mark(self) -> Fallible:
        if self.part == _START and not self.hinted:
            self._begin_step()
        elif not (self.hinted and self.part == _LITERALS and self.alphabet.clause.empty()):
            self._fail(b"'d' stands within a step; is a 0 missing?")
        self._begin_deletion()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _begin_step(self) -> cython.void:
        self.number += 1
        self.deletion = False
        self.alphabet.begin_clause()
        self.hints.clear()
        self.part = _IDENTIFIER if self.hinted else _LITERALS

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _begin_deletion(self) -> cython.void:
        self.deletion = True
        self.part = _HINTS if self.hinted else _LITERALS

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _take(self, number: Number) -> cython.bint:
        """Put `number` where it belongs, and tell whether it ends the step."""
        if self.part == _HINTS and number:
            self.hints.push_back(number)
        elif self.part == _IDENTIFIER:
            self.identifier = number
            self.part = _LITERALS
        elif number:
            if not -LARGEST_NAME <= number <= LARGEST_NAME:
                self._fail(b"a variable is above 2147483647")
            self.alphabet.extend_clause(number)
        elif self.hinted and self.part == _LITERALS:
            self.part = _HINTS
        else:
            self.part = _START
            return True
        return False

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(-1, check=False)
    def _fail(self, cause: Text) -> Fallible:
        place = f"byte {self.offset + self.at}" if self.binary else f"line {self.line}"
        reason = f"{place}: {cython.cast(bytes, cause).decode()}"
        raise Rejection(self.number + (self.part == _START), reason)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _is_blank(byte: cython.uchar) -> cython.bint:
    return byte == ord(" ") or ord("\t") <= byte <= ord("\r") or byte == 26  # or Ctrl-Z


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _decimal(digits: cython.ulonglong) -> cython.ulonglong:
    """Of eight digits, one in each byte, the most significant in the lowest."""
    pairs: cython.ulonglong = (digits * (10 << 8 | 1)) >> 8 & _LOW_BYTES
    fours: cython.ulonglong = (pairs * (100 << 16 | 1)) >> 16 & _LOW_HALVES
    return (fours * (cython.cast(cython.ulonglong, 10000) << 32 | 1)) >> 32
