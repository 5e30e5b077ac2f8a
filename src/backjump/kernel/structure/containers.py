"""Lists of lists in one block of memory, disjoint sets, and sorting by a key."""

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Count, Done

NONE = cython.declare(cython.const[cython.int], -1)


@cython.final
@cython.cclass
class Lists:
    """List `index` is `items[starts[index]:starts[index + 1]]`. Only the last one can grow."""

    items: vector[cython.int]
    starts: vector[cython.int]

    def __init__(self) -> None:
        self.starts.push_back(0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def count(self) -> cython.int:
        return cython.cast(cython.int, self.starts.size()) - 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def size(self, index: cython.int) -> cython.int:
        return self.starts[index + 1] - self.starts[index]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def at(self, index: cython.int) -> cython.p_int:
        """Valid until the next `push`."""
        return self.items.data() + self.starts[index]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def equals(self, index: cython.int, items: cython.p_int, size: cython.int) -> cython.bint:
        if self.size(index) != size:
            return False
        for position in range(size):
            if self.at(index)[position] != items[position]:
                return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def push(self, item: cython.int) -> Done:
        self.items.push_back(item)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def close(self) -> Done:
        """Make a list of the items pushed since the last one."""
        self.starts.push_back(cython.cast(cython.int, self.items.size()))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def append(self, items: cython.p_int, size: cython.int) -> Done:
        for item in items[:size]:
            self.push(item)
        self.close()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def truncate(self, count: cython.int) -> Done:
        self.starts.resize(count + 1)
        self.items.resize(self.starts[count])


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def invert_lists(source: Lists, count: cython.int, inverse: Lists) -> Done:
    """Give `inverse`, for each item below `count`, the lists of `source` that hold it, in order."""
    inverse.starts.clear()
    inverse.starts.resize(count + 2, 0)
    inverse.items.resize(source.items.size())
    for item in source.items:
        inverse.starts[item + 2] += 1
    for index in range(count):
        inverse.starts[index + 2] += inverse.starts[index + 1]
    for index in range(source.count()):
        for item in source.at(index)[: source.size(index)]:
            inverse.items[inverse.starts[item + 1]] = index
            inverse.starts[item + 1] += 1
    inverse.starts.pop_back()


@cython.final
@cython.cclass
class DisjointSets:
    parents: vector[cython.int]
    sizes: vector[cython.int]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reset(self, count: cython.int) -> Done:
        self.parents.resize(count)
        self.sizes.clear()
        self.sizes.resize(count, 1)
        for item in range(count):
            self.parents[item] = item

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def find(self, item: cython.int) -> cython.int:
        while self.parents[item] != item:
            self.parents[item] = self.parents[self.parents[item]]
            item = self.parents[item]
        return item

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def size(self, item: cython.int) -> cython.int:
        return self.sizes[self.find(item)]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def join(self, first: cython.int, second: cython.int) -> cython.void:
        first, second = self.find(first), self.find(second)
        if first != second:
            if self.sizes[first] < self.sizes[second]:
                first, second = second, first
            self.parents[second] = first
            self.sizes[first] += self.sizes[second]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def keyed(key: Count, item: cython.int) -> Count:
    """One number that sorts by `key`, which must fit 32 bits, and then by `item`."""
    return key * (cython.cast(Count, 1) << 32) + item


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def item_of(entry: Count) -> cython.int:
    return cython.cast(cython.int, entry & 0x7FFFFFFF)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def key_of(entry: Count) -> cython.int:
    return cython.cast(cython.int, entry >> 32)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def sort_entries(entries: cython.pointer[vector[Count]]) -> Done:
    sort(entries.begin(), entries.end())


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def sort_items(items: cython.pointer[vector[cython.int]]) -> Done:
    sort(items.begin(), items.end())


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def hash_step(code: cython.ulonglong, item: cython.int) -> cython.ulonglong:
    """Extend the hash of a sequence. It needs `mix_bits` at the end."""
    return code * 16777619 + item + 1


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def copy_items(
    into: cython.pointer[vector[cython.int]], source: cython.pointer[vector[cython.int]]
) -> Done:
    """Stands in for `=` on vectors, where Cython would not notice that memory ran out."""
    into.clear()
    into.insert(into.end(), source.begin(), source.end())
