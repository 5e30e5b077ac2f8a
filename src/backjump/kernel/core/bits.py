"""A matrix over the field of two elements, 64 columns to a word."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .literals import Done


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def count_bits(word: cython.ulonglong) -> cython.int:
    ones: cython.ulonglong = 0x0101010101010101
    word -= word >> 1 & 0x55 * ones
    word = (word & 0x33 * ones) + (word >> 2 & 0x33 * ones)
    return ((word + (word >> 4)) & 0x0F * ones) * ones >> 56


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def lowest_bit(word: cython.ulonglong) -> cython.int:
    return count_bits(~word & (word - 1))


@cython.final
@cython.cclass
class BitMatrix:
    words: vector[cython.ulonglong]
    stride: cython.size_t

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reset(self, rows: cython.size_t, columns: cython.size_t) -> Done:
        self.stride = (columns + 63) // 64
        self.words.clear()
        self.words.resize(rows * self.stride, 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def row(self, row: cython.size_t) -> cython.p_ulonglong:
        return self.words.data() + row * self.stride

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def get(self, row: cython.int, column: cython.int) -> cython.bint:
        return self.row(row)[column >> 6] >> (column & 63) & 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def flip(self, row: cython.int, column: cython.int) -> cython.void:
        self.row(row)[column >> 6] ^= cython.cast(cython.ulonglong, 1) << (column & 63)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def add(self, target: cython.int, source: cython.int) -> cython.int:
        """Add row `source` to row `target`. Returns how many of its words are then not zero."""
        into, added = self.row(target), self.row(source)
        used: cython.int = 0
        words: cython.size_t = self.stride  # a local, which the stores cannot change
        for index in range(words):
            into[index] ^= added[index]
            used += into[index] != 0
        return used

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def ones(self, row: cython.int, found: cython.pointer[vector[cython.int]]) -> Done:
        """List the columns in which `row` has a 1."""
        found.clear()
        for index in range(self.stride):
            word = self.row(row)[index]
            while word:
                found.push_back(64 * index + lowest_bit(word))
                word &= word - 1
