"""Colour refinement on the formula's graph.

The vertices are the literals and then the long clauses. A long clause is joined to its literals,
a binary clause is an edge, and an edge of another weight joins a literal to its negation.

A cell is a range of `elements`, and is named by its start. Cells are split in an order that
depends on their positions and counts alone. So if a symmetry maps one sequence of individualised
literals to another, both give the same `trace`, and the symmetry maps cell to cell.

Follows McKay and Piperno, "Practical graph isomorphism, II", J. Symbolic Computation 60, 2014.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Count, Done, negate
    from ...core.random import mix_bits
    from ..clauses import Clauses
    from ..containers import Lists, item_of, keyed, sort_entries, sort_items
    from ..meter import Meter

_NEGATION_WEIGHT = cython.declare(cython.const[cython.int], 1 << 30)


@cython.final
@cython.cclass
class Partition:
    meter: Meter
    literals: cython.int
    edges: Lists
    elements: vector[cython.int]
    positions: vector[cython.int]  # by vertex
    cells: vector[cython.int]  # by vertex
    lengths: vector[cython.int]  # by cell
    literal_cells: cython.int
    splits: vector[cython.int]  # a parent and the cell split off it, for `undo`
    trace: cython.ulonglong
    queue: vector[cython.int]
    queued: vector[cython.uchar]  # by cell
    # By vertex: its edges into the splitting cell. -1 if it is alone, and so cannot be split off.
    counts: vector[cython.int]
    touched: vector[cython.int]
    touched_cells: vector[cython.int]
    touched_in: vector[cython.int]  # by cell
    entries: vector[Count]

    def __init__(self, meter: Meter) -> None:
        self.meter = meter
        self.edges = Lists()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_discrete(self) -> cython.bint:
        return self.literal_cells == self.literals

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def build(self, clauses: Clauses) -> Done:
        """Start with the active literals in one cell, the clauses in another, and refine."""
        self.literals = clauses.literals()
        self._build_edges(clauses)
        count = self.edges.count()
        self.positions.resize(count)
        self.cells.resize(count)
        self.lengths.resize(count + 1, 0)
        self.queued.resize(count + 1, False)
        self.counts.resize(count, 0)
        self.touched_in.resize(count, 0)
        for lit in range(self.literals):
            if not clauses.is_active(lit):
                self._place(lit, self.elements.size())
        active: cython.int = self.elements.size()
        for vertex in range(count):
            if vertex >= self.literals or clauses.is_active(vertex):
                self._place(vertex, active if vertex < self.literals else self.literals)
        self.literal_cells = active + (active < self.literals)
        self._enqueue(active)
        self._enqueue(self.literals)
        self._refine()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _build_edges(self, clauses: Clauses) -> Done:
        vertices = vector[cython.int](clauses.lists.count(), 0)
        count: cython.int = self.literals
        for clause in range(clauses.lists.count()):
            vertices[clause] = count
            count += clauses.lists.size(clause) > 2
        for lit in range(self.literals):
            self.meter.spend(1 + clauses.occurrences.size(lit))
            for clause in clauses.occurrences.at(lit)[: clauses.occurrences.size(lit)]:
                both = clauses.lists.at(clause)
                binary: cython.bint = clauses.lists.size(clause) == 2
                self.edges.push(both[0] ^ both[1] ^ lit if binary else vertices[clause])
            self.edges.close()
        for clause in range(clauses.lists.count()):
            if clauses.lists.size(clause) > 2:
                self.edges.append(clauses.lists.at(clause), clauses.lists.size(clause))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _place(self, vertex: cython.int, cell: cython.int) -> Done:
        self.positions[vertex] = self.elements.size()
        self.elements.push_back(vertex)
        self.cells[vertex] = cell
        self.lengths[cell] += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def individualise(self, lit: cython.int) -> Done:
        """Give `lit` a cell of its own and refine, as far as the ticks last."""
        cell = self.cells[lit]
        last = cell + self.lengths[cell] - 1
        self.trace = 0
        self._move(lit, last)
        self._split_off(cell, last)
        self._enqueue(last)
        self._refine()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def undo(self, splits: cython.size_t) -> cython.void:
        while self.splits.size() > splits:
            parent, cell = self.splits[self.splits.size() - 2], self.splits.back()
            self.splits.pop_back()
            self.splits.pop_back()
            for vertex in self.elements.data()[cell : cell + self.lengths[cell]]:
                self.cells[vertex] = parent
                self.counts[vertex] = 0
            self.counts[self.elements[parent]] = 0
            self.lengths[parent] += self.lengths[cell]
            self.literal_cells -= cell < self.literals

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _enqueue(self, cell: cython.int) -> Done:
        if not self.queued[cell]:
            self.queued[cell] = True
            self.queue.push_back(cell)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _move(self, vertex: cython.int, position: cython.int) -> cython.void:
        other = self.elements[position]
        self.elements[self.positions[vertex]] = other
        self.positions[other] = self.positions[vertex]
        self.elements[position] = vertex
        self.positions[vertex] = position

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _split_off(self, parent: cython.int, cell: cython.int) -> Done:
        """The elements of `parent` from position `cell` on become a cell."""
        self.lengths[cell] = parent + self.lengths[parent] - cell
        self.lengths[parent] = cell - parent
        for vertex in self.elements.data()[cell : cell + self.lengths[cell]]:
            self.cells[vertex] = cell
        if self.lengths[cell] == 1:
            self.counts[self.elements[cell]] = -1
        if self.lengths[parent] == 1:
            self.counts[self.elements[parent]] = -1
        self.literal_cells += cell < self.literals
        self.splits.push_back(parent)
        self.splits.push_back(cell)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _refine(self) -> Done:
        head: cython.size_t = 0
        while head < self.queue.size():
            splitter = self.queue[head]
            head += 1
            self.queued[splitter] = False
            if not self.is_discrete() and not self.meter.exhausted():
                self._count_edges(splitter)
                self._gather_touched()
                for cell in self.touched_cells:
                    self._split(cell)
        self.queue.clear()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _touch(self, vertex: cython.int, weight: cython.int) -> Done:
        count = self.counts[vertex]
        if count >= 0:
            self.counts[vertex] = count + weight
            if count == 0:
                self.touched.push_back(vertex)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _count_edges(self, splitter: cython.int) -> Done:
        self.touched.clear()
        work: Count = 0
        for vertex in self.elements.data()[splitter : splitter + self.lengths[splitter]]:
            work += 1 + self.edges.size(vertex) // 4
            for neighbour in self.edges.at(vertex)[: self.edges.size(vertex)]:
                self._touch(neighbour, 1)
            if vertex < self.literals:
                self._touch(negate(vertex), _NEGATION_WEIGHT)
        self.meter.spend(work + 2 * self.touched.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _gather_touched(self) -> Done:
        """Move the touched vertices to the ends of their cells."""
        self.touched_cells.clear()
        for vertex in self.touched:
            cell = self.cells[vertex]
            if self.touched_in[cell] == 0:
                self.touched_cells.push_back(cell)
            self.touched_in[cell] += 1
            self._move(vertex, cell + self.lengths[cell] - self.touched_in[cell])
        sort_items(cython.address(self.touched_cells))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _sort_by_count(self, start: cython.int, end: cython.int) -> Done:
        """Also lists the counts in `entries`, and clears them."""
        self.entries.clear()
        alike: cython.bint = True
        first = self.counts[self.elements[start]]
        for vertex in self.elements.data()[start:end]:
            self.entries.push_back(keyed(self.counts[vertex], vertex))
            alike &= self.counts[vertex] == first
            self.counts[vertex] = 0
        if not alike:
            sort_entries(cython.address(self.entries))
            for position in range(start, end):
                self.elements[position] = item_of(self.entries[position - start])
                self.positions[self.elements[position]] = position

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _split(self, cell: cython.int) -> Done:
        """Split by count, and queue all parts but a largest, whose counts follow from the rest."""
        end = cell + self.lengths[cell]
        start = end - self.touched_in[cell]
        self.touched_in[cell] = 0
        self._sort_by_count(start, end)
        for position in range(end - 1, start - 1, -1):
            count = self.entries[position - start] >> 32
            if position == start or self.entries[position - start - 1] >> 32 != count:
                self.trace = mix_bits(self.trace + keyed(count, position))
                if position > cell:
                    self._split_off(cell, position)
        largest = cell
        part = cell
        while part < end and not self.queued[cell]:
            if self.lengths[part] > self.lengths[largest]:
                largest = part
            part += self.lengths[part]
        part = cell
        while part < end:
            if part != largest:
                self._enqueue(part)
            part += self.lengths[part]
