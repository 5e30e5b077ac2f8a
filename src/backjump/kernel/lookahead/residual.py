"""The residual formula of a node: the clauses not yet satisfied, without their false literals.

Clauses of one width lie side by side in a row, so that the loops over them have no branch to
mispredict. Clauses past FIXED_WIDTHS share the row WIDE, each after its size. A node's residual
is filtered from a snapshot of an ancestor's, and so is never undone.
"""

import cython
from cython.cimports.libc.string import memcpy
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.control import Control
    from ..core.literals import Done, Lit, Var, positive
    from ..standalone.problem import Problem
    from .path import FREE, TRUE

FIXED_WIDTHS = cython.declare(cython.const[cython.uint], 8)
WIDE = cython.declare(cython.const[cython.uint], 9)
_SATISFIED = cython.declare(cython.const[cython.uint], 10)  # a row that never grows
# Up to this many words, every node keeps a snapshot. Past it, only a node that halves the last.
_SNAPSHOT_WORDS = cython.declare(cython.const[cython.size_t], 1 << 22)


@cython.final
@cython.cclass
class Residual:
    rows: vector[vector[Lit]]  # by width; each has room for all that can shrink into it
    ends: vector[cython.p_uint]
    has_conflict: cython.bint
    variables: vector[Var]  # a superset of those that occur
    weights: vector[cython.float]  # by literal; see weights.py
    # A snapshot is the weights, the variables and the rows from 1 up, each after its length.
    snapshots: vector[cython.uint]
    snapshot_starts: vector[cython.size_t]
    snapshot_depths: vector[cython.uint]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def load(self, problem: Problem, control: Control) -> cython.bint:
        """Start from the whole formula. False if `control` stopped it."""
        self._make_room(problem)
        for clause in range(problem.num_clauses()):
            width: cython.uint = problem.width(clause)
            row: cython.uint = min(width, WIDE)
            if row == WIDE:
                self.ends[row][0] = width
                self.ends[row] += 1
            memcpy(self.ends[row], problem.clause(clause), 4 * width)
            self.ends[row] += width
            if control.should_stop(width):
                return False
        self.weights.clear()
        self.weights.resize(problem.num_literals(), 1)
        self.variables.resize(problem.num_variables())
        for var in range(problem.num_variables()):
            self.variables[var] = var
        self.save(0)
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def row(self, width: cython.uint) -> cython.p_uint:
        return self.rows[width].data()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def row_size(self, width: cython.uint) -> cython.size_t:
        return self.ends[width] - self.row(width)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def size(self) -> cython.size_t:
        total: cython.size_t = 0
        for width in range(1, WIDE + 1):
            total += self.row_size(width)
        return total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def save(self, depth: cython.uint) -> Done:
        """Offer this residual to the nodes below `depth`."""
        used: cython.size_t = self.snapshots.size()
        words: cython.size_t = self.size() + self.weights.size()
        if used > _SNAPSHOT_WORDS and 2 * words > used - self.snapshot_starts.back():
            return 0
        self.snapshot_starts.push_back(used)
        self.snapshot_depths.push_back(depth)
        self._save_part(cython.cast(cython.p_uint, self.weights.data()), self.weights.size())
        self._save_part(self.variables.data(), self.variables.size())
        for width in range(1, WIDE + 1):
            self._save_part(self.row(width), self.row_size(width))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def forget_below(self, depth: cython.uint) -> Done:
        while self.snapshot_depths.back() > depth:
            self.snapshots.resize(self.snapshot_starts.back())
            self.snapshot_starts.pop_back()
            self.snapshot_depths.pop_back()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rebuild(self, values: cython.p_uchar) -> cython.longlong:
        """Filter the last snapshot. Returns the number of words read."""
        part: cython.p_uint = self.snapshots.data() + self.snapshot_starts.back()
        if part[0]:
            memcpy(self.weights.data(), part + 1, 4 * self.weights.size())
        part += part[0] + 1
        self.variables.assign(part + 1, part + 1 + part[0])
        self._clear()
        for width in range(1, WIDE + 1):
            part += part[0] + 1
            self._filter_row(part + 1, part + 1 + part[0], width, values)
        return self.snapshots.size() - self.snapshot_starts.back()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def drop_assigned(self, values: cython.p_uchar) -> Done:
        kept: cython.size_t = 0
        for index in range(self.variables.size()):
            self.variables[kept] = self.variables[index]
            kept += values[positive(self.variables[kept])] & FREE
        self.variables.resize(kept)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _filter_row(
        self, lits: cython.p_uint, end: cython.p_uint, width: cython.uint, values: cython.p_uchar
    ) -> cython.void:
        # A constant width lets the compiler unroll the loops over a clause.
        if width == 2:
            self._filter(lits, end, 2, values)
        elif width == 3:
            self._filter(lits, end, 3, values)
        elif width == 4:
            self._filter(lits, end, 4, values)
        elif width == 5:
            self._filter(lits, end, 5, values)
        elif width == 6:
            self._filter(lits, end, 6, values)
        elif width < WIDE:
            self._filter(lits, end, width, values)
        else:
            self._filter_wide(lits, end, values)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _filter(
        self, lits: cython.p_uint, end: cython.p_uint, width: cython.uint, values: cython.p_uchar
    ) -> cython.void:
        ends: cython.pointer[cython.p_uint] = self.ends.data()
        shortest: cython.uint = 1
        while lits < end:
            total: cython.uint = 0
            for index in range(width):
                total += values[lits[index]]
            shortest = min(shortest, total)
            row: cython.uint = min(total, _SATISFIED)
            out: cython.p_uint = ends[row]
            ends[row] = out + total * (total < TRUE)
            for index in range(width):
                lit: Lit = lits[index]
                out[0] = lit
                out += values[lit] & FREE
            lits += width
        self.has_conflict |= shortest == 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _filter_wide(
        self, lits: cython.p_uint, end: cython.p_uint, values: cython.p_uchar
    ) -> cython.void:
        while lits < end:
            width: cython.uint = lits[0]
            lits += 1
            out: cython.p_uint = self.ends[WIDE] + 1
            free: cython.uint = 0
            seen: cython.uint = 0
            for index in range(width):
                out[free] = lits[index]
                free += values[lits[index]] & FREE
                seen |= values[lits[index]]
            lits += width
            if seen & TRUE:
                continue
            self.has_conflict |= free == 0
            if free > FIXED_WIDTHS:
                self.ends[WIDE][0] = free
                self.ends[WIDE] = out + free
            else:
                memcpy(self.ends[free], out, 4 * free)
                self.ends[free] += free

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _make_room(self, problem: Problem) -> Done:
        room = vector[cython.size_t](_SATISFIED + 1, FIXED_WIDTHS)
        for clause in range(problem.num_clauses()):
            width: cython.uint = problem.width(clause)
            for row in range(1, min(width, FIXED_WIDTHS) + 1):
                room[row] += row
            if width > FIXED_WIDTHS:
                room[WIDE] += width + 1
        self.rows.resize(room.size())
        self.ends.resize(room.size())
        for index in range(room.size()):
            self.rows[index].resize(room[index])
        self._clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _clear(self) -> cython.void:
        self.has_conflict = False
        for width in range(_SATISFIED + 1):
            self.ends[width] = self.row(width)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _save_part(self, words: cython.p_uint, size: cython.size_t) -> Done:
        start: cython.size_t = self.snapshots.size()
        self.snapshots.resize(start + 1 + size)
        self.snapshots[start] = cython.cast(cython.uint, size)
        if size:
            memcpy(self.snapshots.data() + start + 1, words, 4 * size)
