"""The move-to-front queue of variables (VMTF).

Invariant: stamps rise from `first` to `last`, and every variable after `cursor` is assigned.

Follows Biere and Fröhlich, "Evaluating CDCL Variable Scoring Schemes", SAT 2015.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .intrinsics import Struct
    from .literals import INVALID, Var

if cython.compiled:
    Link = cython.struct(earlier=Var, later=Var, stamp=cython.uint)
else:
    Link = Struct


@cython.final
@cython.cclass
class Queue:
    links: vector[Link]
    first: Var
    last: Var
    cursor: Var
    cursor_stamp: cython.uint
    stamp: cython.uint

    def __init__(self) -> None:
        self.clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def clear(self) -> cython.void:
        self.first = self.last = self.cursor = INVALID
        self.cursor_stamp = self.stamp = 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def point_at(self, var: Var) -> cython.void:
        self.cursor = var
        self.cursor_stamp = self.links[var].stamp

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def rewind(self) -> cython.void:
        if self.last != INVALID:
            self.point_at(self.last)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def append(self, var: Var) -> cython.void:
        """Make `var`, which is not queued, the most recent."""
        if self.stamp == INVALID - 1:
            self.restamp()
        self.stamp += 1
        self.links[var] = Link(self.last, INVALID, self.stamp)
        if self.last == INVALID:
            self.first = var
        else:
            self.links[self.last].later = var
        self.last = var

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def move_to_front(self, var: Var) -> cython.void:
        if var != self.last:
            self._unlink(var)
            self.append(var)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def move_to_back(self, var: Var) -> cython.void:
        """Make `var` the least recent. Call `restamp` after a series of these."""
        if var != self.first:
            self._unlink(var)
            self.links[var] = Link(INVALID, self.first, 0)
            self.links[self.first].earlier = var
            self.first = var

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def restamp(self) -> cython.void:
        self.stamp = 0
        var: Var = self.first
        while var != INVALID:
            self.stamp += 1
            self.links[var].stamp = self.stamp
            var = self.links[var].later
        self.rewind()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _unlink(self, var: Var) -> cython.void:
        earlier: Var = self.links[var].earlier
        later: Var = self.links[var].later
        if earlier == INVALID:
            self.first = later
        else:
            self.links[earlier].later = later
        if later == INVALID:
            self.last = earlier
        else:
            self.links[later].earlier = earlier
