"""A binary max-heap of small integers by score, for VSIDS and other greedy orders.

Invariant: `positions[item]` is the item's index in `items`, or INVALID when it is not queued.
An item keeps its score while it is not queued.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .literals import INVALID, Done


@cython.final
@cython.cclass
class Heap:
    items: vector[cython.uint]  # as long as `scores`; the first `count` are queued
    count: cython.uint
    positions: vector[cython.uint]
    scores: vector[cython.double]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def resize(self, size: cython.uint) -> Done:
        """Make room for the items below `size`. To shrink, clear the heap first."""
        self.items.resize(size, 0)
        self.positions.resize(size, INVALID)
        self.scores.resize(size, 0.0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def empty(self) -> cython.bint:
        return self.count == 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def contains(self, item: cython.uint) -> cython.bint:
        return self.positions[item] != INVALID

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def top(self) -> cython.uint:
        return self.items[0]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def push(self, item: cython.uint) -> cython.void:
        """Queue `item` unless it is queued."""
        if not self.contains(item):
            self.count += 1
            self._rise(item, self.count - 1)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def pop(self) -> cython.uint:
        top: cython.uint = self.items[0]
        self.positions[top] = INVALID
        self.count -= 1
        if self.count:
            self._sink(self.items[self.count], 0)
        return top

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def update(self, item: cython.uint, score: cython.double) -> cython.void:
        old: cython.double = self.scores[item]
        self.scores[item] = score
        if self.contains(item):
            if score > old:
                self._rise(item, self.positions[item])
            elif score < old:
                self._sink(item, self.positions[item])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def rescale(self, factor: cython.double) -> cython.void:
        for item in range(self.scores.size()):
            self.scores[item] *= factor

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def clear(self) -> cython.void:
        for position in range(self.count):
            self.positions[self.items[position]] = INVALID
        self.count = 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _rise(self, item: cython.uint, position: cython.uint) -> cython.void:
        score: cython.double = self.scores[item]
        while position:
            above: cython.uint = (position - 1) >> 1
            parent: cython.uint = self.items[above]
            if self.scores[parent] >= score:
                break
            self.items[position] = parent
            self.positions[parent] = position
            position = above
        self.items[position] = item
        self.positions[item] = position

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _sink(self, item: cython.uint, position: cython.uint) -> cython.void:
        score: cython.double = self.scores[item]
        count: cython.uint = self.count
        below: cython.uint = 2 * position + 1
        while below < count:
            if below + 1 < count:
                below += self.scores[self.items[below + 1]] > self.scores[self.items[below]]
            child: cython.uint = self.items[below]
            if self.scores[child] <= score:
                break
            self.items[position] = child
            self.positions[child] = position
            position = below
            below = 2 * position + 1
        self.items[position] = item
        self.positions[item] = position
