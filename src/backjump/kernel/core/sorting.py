"""A stable sort of 32-bit items by 32-bit keys. An entry is `key << 32 | item`."""

import cython
from cython.cimports.libc.string import memset
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .control import Control
    from .literals import Done

_SHORT_SORT = cython.declare(cython.const[cython.size_t], 32)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def keyed(key: cython.uint, item: cython.uint) -> cython.ulonglong:
    return (cython.cast(cython.ulonglong, key) << 32) | item


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def item_of(entry: cython.ulonglong) -> cython.uint:
    return cython.cast(cython.uint, entry)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def key_of(entry: cython.ulonglong) -> cython.uint:
    return cython.cast(cython.uint, entry >> 32)


@cython.final
@cython.cclass
class Sorter:
    entries: vector[cython.ulonglong]
    spare: vector[cython.ulonglong]
    offsets: vector[cython.uint]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def release(self) -> Done:
        """Give back the memory of a large sort."""
        self.entries.clear()
        self.entries.shrink_to_fit()
        self.spare.clear()
        self.spare.shrink_to_fit()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def sort(self, control: Control | None = None) -> cython.bint:
        """Order `entries` by rising key: a radix sort that skips the bytes that all keys share.

        False if `control` stopped it halfway.
        """
        size: cython.size_t = self.entries.size()
        if size <= _SHORT_SORT:
            self._sort_by_insertion()
            return True
        varying: cython.ulonglong = 0
        for index in range(size):
            varying |= self.entries[index] ^ self.entries[0]
        shift: cython.uint
        for shift in range(32, 64, 8):
            if (varying >> shift) & 255:
                if control is not None and control.should_stop(size):
                    return False
                self._sort_by_byte(shift)
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _sort_by_insertion(self) -> cython.void:
        entries: cython.pointer[cython.ulonglong] = self.entries.data()
        for index in range(1, self.entries.size()):
            entry: cython.ulonglong = entries[index]
            slot: cython.size_t = index
            while slot and key_of(entries[slot - 1]) > key_of(entry):
                entries[slot] = entries[slot - 1]
                slot -= 1
            entries[slot] = entry

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _sort_by_byte(self, shift: cython.uint) -> Done:
        self.spare.resize(self.entries.size())
        self.offsets.resize(256)
        source: cython.pointer[cython.ulonglong] = self.entries.data()
        target: cython.pointer[cython.ulonglong] = self.spare.data()
        offsets: cython.pointer[cython.uint] = self.offsets.data()
        size: cython.size_t = self.entries.size()
        memset(offsets, 0, 256 * cython.sizeof(cython.uint))
        for index in range(size):
            offsets[(source[index] >> shift) & 255] += 1
        total: cython.uint = 0
        byte: cython.uint
        for byte in range(256):
            total, offsets[byte] = total + offsets[byte], total
        for index in range(size):
            byte = (source[index] >> shift) & 255
            target[offsets[byte]] = source[index]
            offsets[byte] += 1
        self.entries.swap(self.spare)
