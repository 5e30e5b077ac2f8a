"""Gauss-Jordan elimination at the root, on one bit matrix for each connected set of XORs.

Private columns, which occur in XORs alone, are eliminated first. The rows that are left then
are the *projection*: all that the XORs say about the variables they share with other clauses.
Elimination goes on to the reduced row-echelon form, which shows a contradiction, units,
equivalences and other short rows, and turns a model of the projection into one of all XORs.

Follows Warners and van Maaren, "A two-phase algorithm for solving a class of hard
satisfiability problems", Operations Research Letters 23, 1998.
"""

import cython
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.unordered_map import unordered_map
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.bits import BitMatrix
    from ...core.literals import Count, Done, variable_of
    from ...core.random import mix_bits
    from ..containers import NONE, DisjointSets, Lists, invert_lists, item_of, keyed, sort_entries
    from ..meter import Meter
    from .xors import Xors

_MOST_MATRIX_BITS = cython.declare(cython.const[Count], 1 << 29)
_LONGEST_SHORT_ROW = cython.declare(cython.const[cython.size_t], 3)


@cython.final
@cython.cclass
class Rows:
    """XOR constraints, and for each the recovered rows that add up to it, if they are tracked."""

    columns: Lists
    parities: vector[cython.uchar]
    sources: Lists

    def __init__(self) -> None:
        self.columns = Lists()
        self.sources = Lists()


@cython.final
@cython.cclass
class Gauss:
    meter: Meter
    xors: Xors
    tracks_sources: cython.bint
    shared: vector[cython.uchar]  # by column
    contradictory: cython.bint  # the last of `short` is then 0 = 1
    short: Rows
    projection: Rows
    solved: Rows  # the echelon form; a row's pivot comes first
    eliminated: cython.int  # private pivots
    # The component at hand. Matrix columns: its own, the parity, then one for each source.
    matrix: BitMatrix
    members: vector[cython.int]  # by matrix row: the recovered row that it started as
    columns: vector[cython.int]
    places: vector[cython.int]  # by column: its place in `columns`
    pivots: vector[cython.int]  # by matrix row
    weights: vector[cython.int]  # by matrix row: a rough length
    ones: vector[cython.int]
    connected: DisjointSets
    leaders: Lists  # by row: the column that stands for its component
    components: Lists  # by leader

    def __init__(self, xors: Xors, tracks_sources: bool) -> None:
        self.meter = xors.meter
        self.xors = xors
        self.tracks_sources = tracks_sources
        self.short = Rows()
        self.projection = Rows()
        self.solved = Rows()
        self.matrix = BitMatrix()
        self.connected = DisjointSets()
        self.leaders = Lists()
        self.components = Lists()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self) -> Done:
        self._find_shared_columns()
        self._find_components()
        self.places.resize(self.xors.column_count(), NONE)
        for component in range(self.components.count()):
            self.members.clear()
            for row in self.components.at(component)[: self.components.size(component)]:
                self.members.push_back(row)
            if not self.members.empty() and not self.contradictory:
                self._solve_component()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_shared_columns(self) -> Done:
        self.shared.resize(self.xors.clauses.variables(), False)
        self.shared.resize(self.xors.column_count(), True)
        for var in self.xors.term_variables.items:
            self.shared[var] = True
        for clause in range(self.xors.clauses.lists.count()):
            if not self.xors.absorbed[clause]:
                size = self.xors.clauses.lists.size(clause)
                for lit in self.xors.clauses.lists.at(clause)[:size]:
                    self.shared[variable_of(lit)] = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_components(self) -> Done:
        self.connected.reset(self.xors.column_count())
        for row in range(self.xors.rows.count()):
            for column in self.xors.rows.at(row)[: self.xors.rows.size(row)]:
                self.connected.join(column, self.xors.rows.at(row)[0])
        for row in range(self.xors.rows.count()):
            if self.xors.rows.size(row):
                self.leaders.push(self.connected.find(self.xors.rows.at(row)[0]))
            self.leaders.close()
        invert_lists(self.leaders, self.xors.column_count(), self.components)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _solve_component(self) -> Done:
        private = self._order_columns()
        width: cython.int = self.columns.size()
        height: cython.int = self.members.size()
        bits: Count = cython.cast(Count, height) * (width + 1 + self.tracks_sources * height)
        if bits > _MOST_MATRIX_BITS or self.meter.exhausted():
            return self._project_unchanged()
        self._fill_matrix()
        if not self._eliminate(0, private):
            return self._project_unchanged()
        for row in range(height):
            self.eliminated += self.pivots[row] != NONE
            if self.pivots[row] == NONE:
                self._export(row, self.projection)
        self._eliminate(private, width)
        self._read_echelon_form()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _project_unchanged(self) -> Done:
        for row in self.members:
            self.projection.columns.append(self.xors.rows.at(row), self.xors.rows.size(row))
            self.projection.parities.push_back(self.xors.parities[row])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _order_columns(self) -> cython.int:
        """Private before shared, and rare before frequent. Returns how many are private."""
        self.columns.clear()
        counts = vector[cython.int]()
        for row in self.members:
            for column in self.xors.rows.at(row)[: self.xors.rows.size(row)]:
                if self.places[column] == NONE:
                    self.places[column] = self.columns.size()
                    self.columns.push_back(column)
                    counts.push_back(0)
                counts[self.places[column]] += 1
        entries = vector[Count]()
        private: cython.int = 0
        for column in self.columns:
            private += not self.shared[column]
            entries.push_back(
                keyed(counts[self.places[column]] + (self.shared[column] << 30), column)
            )
        sort_entries(cython.address(entries))
        for place in range(entries.size()):
            self.columns[place] = item_of(entries[place])
            self.places[self.columns[place]] = place
        return private

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _fill_matrix(self) -> Done:
        width: cython.int = self.columns.size()
        height: cython.int = self.members.size()
        self.matrix.reset(height, width + 1 + self.tracks_sources * height)
        self.meter.spend(self.matrix.words.size() // 8)
        self.pivots.clear()
        self.pivots.resize(height, NONE)
        self.weights.resize(height)
        for row in range(height):
            source = self.members[row]
            self.weights[row] = self.xors.rows.size(source)
            for column in self.xors.rows.at(source)[: self.xors.rows.size(source)]:
                self.matrix.flip(row, self.places[column])
            if self.xors.parities[source]:
                self.matrix.flip(row, width)
            if self.tracks_sources:
                self.matrix.flip(row, width + 1 + row)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _eliminate(self, start: cython.int, end: cython.int) -> cython.bint:
        """Pivot on these columns, each in its shortest free row. False if the budget ran out."""
        holders = vector[cython.int]()
        for column in range(start, end):
            holders.clear()
            best: cython.int = NONE
            for row in range(cython.cast(cython.int, self.pivots.size())):
                if self.matrix.get(row, column):
                    holders.push_back(row)
                    free: cython.bint = self.pivots[row] == NONE
                    if free and (best == NONE or self.weights[row] < self.weights[best]):
                        best = row
            if self.meter.spend(
                self.pivots.size() // 4 + holders.size() * (self.matrix.stride // 8 + 1)
            ):
                return False
            if best != NONE:
                self.pivots[best] = column
                for row in holders:
                    if row != best:
                        self.weights[row] = self.matrix.add(row, best)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _export(self, row: cython.int, into: Rows) -> Done:
        """Append matrix row `row`, unless it says 0 = 0."""
        width: cython.int = self.columns.size()
        self.matrix.ones(row, cython.address(self.ones))
        self.meter.spend(self.matrix.stride // 8 + self.ones.size())
        if self.ones.empty() or self.ones[0] > width:
            return 0
        for place in self.ones:
            if place < width:
                into.columns.push(self.columns[place])
            elif place > width:
                into.sources.push(self.members[place - width - 1])
        into.columns.close()
        into.sources.close()
        into.parities.push_back(self.matrix.get(row, width))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _read_echelon_form(self) -> Done:
        """Two rows that agree in all but their pivots make the pivots equivalent."""
        by_tail = unordered_map[cython.ulonglong, cython.int]()
        for row in range(cython.cast(cython.int, self.pivots.size())):
            if self.pivots[row] == NONE:
                self._note_if_short(row)
                if self.contradictory:
                    return 0
                continue
            self._export(row, self.solved)
            last = self.solved.columns.count() - 1
            tail: cython.ulonglong = 0
            for column in self.solved.columns.at(last)[1 : self.solved.columns.size(last)]:
                tail = mix_bits(tail + column + 1)
            if self.solved.columns.size(last) > 2 and by_tail.count(tail):
                self.matrix.add(row, by_tail[tail])
            elif self.solved.columns.size(last) > 2:
                by_tail.insert(pair[cython.ulonglong, cython.int](tail, row))
            self._note_if_short(row)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _note_if_short(self, row: cython.int) -> Done:
        width: cython.int = self.columns.size()
        self.matrix.ones(row, cython.address(self.ones))
        if self.ones.size() <= _LONGEST_SHORT_ROW or self.ones[_LONGEST_SHORT_ROW] >= width:
            self._export(row, self.short)
            self.contradictory = not self.ones.empty() and self.ones[0] == width

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def complete(self, values: cython.p_uchar, with_shared: cython.bint) -> cython.void:
        """Set each pivot in `values`, by column, as its row demands; shared ones on request."""
        for row in range(self.solved.columns.count()):
            pivot = self.solved.columns.at(row)[0]
            if with_shared or not self.shared[pivot]:
                values[pivot] = self.solved.parities[row]
                for column in self.solved.columns.at(row)[1 : self.solved.columns.size(row)]:
                    values[pivot] ^= values[column]
