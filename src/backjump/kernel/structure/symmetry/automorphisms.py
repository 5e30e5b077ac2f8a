"""Finds symmetries by individualisation and refinement.

One path of individualised literals leads to a discrete partition, the first leaf. Any other path
with the same traces suggests a permutation, which counts only once it is verified against the
clauses. Random paths give random elements of the group, a few of which generate nearly all of
it. Paths that leave the first one late give generators that move few literals.

After Anders and Schweitzer, "Engineering a Fast Probabilistic Isomorphism Test", ALENEX 2021.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Done, negate
    from ...core.random import Random
    from ..clauses import Clauses
    from ..containers import NONE, DisjointSets, Lists
    from ..meter import Meter
    from .partition import Partition

_CELLS_COMPARED = cython.declare(cython.const[cython.int], 256)
_TRIES_PER_LEVEL = cython.declare(cython.const[cython.int], 12)
_RANDOM_PATHS = cython.declare(cython.const[cython.int], 4)


@cython.final
@cython.cclass
class AutomorphismSearch:
    meter: Meter
    clauses: Clauses
    random: Random
    partition: Partition
    generators: Lists  # each moved literal, in order, followed by its image
    orbits: DisjointSets  # under the sparse generators
    # The first path, by level.
    base: vector[cython.int]
    targets: vector[cython.int]
    marks: vector[cython.size_t]
    traces: vector[cython.ulonglong]
    leaf: vector[cython.int]
    images: vector[cython.int]  # by literal

    def __init__(self, clauses: Clauses, random: Random) -> None:
        self.meter = clauses.meter
        self.clauses = clauses
        self.random = random
        self.partition = Partition(clauses.meter)
        self.generators = Lists()
        self.orbits = DisjointSets()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def refine(self) -> cython.int:
        """Refine the whole formula. Returns how many literals may have a symmetric one."""
        self.partition.build(self.clauses)
        movable: cython.int = 0
        for lit in range(self.partition.literals):
            movable += self.partition.lengths[self.partition.cells[lit]] > 1
        return 0 if self.meter.exhausted() else movable

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def walk_first_path(self) -> cython.bint:
        first: cython.int = 0
        while not self.partition.is_discrete():
            while self.partition.lengths[first] == 1:
                first += 1
            cell = self._largest_cell_near(first)
            self.base.push_back(self.partition.elements[cell])
            self.targets.push_back(cell)
            self.marks.push_back(self.partition.splits.size())
            self.partition.individualise(self.base.back())
            self.traces.push_back(self.partition.trace)
            if self.meter.spend(_CELLS_COMPARED // 8):
                return False
        for lit in self.partition.elements.data()[: self.partition.literals]:
            self.leaf.push_back(lit)
        self.images.resize(self.leaf.size())
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _largest_cell_near(self, cell: cython.int) -> cython.int:
        largest = cell
        for _ in range(_CELLS_COMPARED):
            cell += self.partition.lengths[cell]
            if cell >= self.partition.literals:
                break
            if self.partition.lengths[cell] > self.partition.lengths[largest]:
                largest = cell
        return largest

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_random(self) -> Done:
        for _ in range(_RANDOM_PATHS):
            self.partition.undo(self.marks[0])
            if self._descend(0, True):
                self._accept_leaf()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_sparse(self) -> Done:
        """From the last level up, map the base literal to all that is not yet in its orbit."""
        self.orbits.reset(self.partition.literals)
        self.partition.undo(self.marks[0])
        for lit in self.base:
            if not self.meter.exhausted():
                self.partition.individualise(lit)
        for level in range(cython.cast(cython.int, self.base.size()) - 1, -1, -1):
            if self.meter.exhausted():
                break
            self.partition.undo(self.marks[level])
            self._complete_orbit(level)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _complete_orbit(self, level: cython.int) -> Done:
        cell = self.targets[level]
        candidates = vector[cython.int]()
        for lit in self.partition.elements.data()[cell : cell + self.partition.lengths[cell]]:
            candidates.push_back(lit)
        settled = vector[cython.int](1, self.base[level])  # one literal of each orbit seen
        for lit in candidates:
            if self.meter.spend(1) or cython.cast(cython.int, settled.size()) > _TRIES_PER_LEVEL:
                break
            known: cython.bint = False
            for other in settled:
                known |= self.orbits.find(other) == self.orbits.find(lit)
            if known:
                continue
            if self._step(level, lit) and self._descend(level + 1, False) and self._accept_leaf():
                pairs = self.generators.at(self.generators.count() - 1)
                for index in range(0, self.generators.size(self.generators.count() - 1), 2):
                    self.orbits.join(pairs[index], pairs[index + 1])
            else:
                settled.push_back(lit)
            self.partition.undo(self.marks[level])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _step(self, level: cython.int, lit: cython.int) -> cython.bint:
        """Individualise `lit` in place of the base literal, if that gives the same trace."""
        mark = self.partition.splits.size()
        self.partition.individualise(lit)
        if self.partition.trace == self.traces[level] and not self.meter.exhausted():
            return True
        self.partition.undo(mark)
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _descend(self, start: cython.int, at_random: cython.bint) -> cython.bint:
        for level in range(start, cython.cast(cython.int, self.base.size())):
            cell = self.targets[level]
            length = self.partition.lengths[cell]
            if length < 2 or self.partition.cells[self.partition.elements[cell]] != cell:
                return False
            lit: cython.int = NONE if at_random else self._sparsest_choice(level)
            tries: cython.int = 0
            while lit == NONE or not self._step(level, lit):
                tries += 1
                if tries > _TRIES_PER_LEVEL or self.meter.exhausted():
                    return False
                lit = self.partition.elements[cell + self.random.below(length)]
        return self.partition.is_discrete()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _sparsest_choice(self, level: cython.int) -> cython.int:
        """Keep the base literal in place, or else swap it with the one that is mapped to it."""
        lit = self.base[level]
        if self.partition.cells[lit] != self.targets[level]:
            lit = self.leaf[self.partition.positions[lit]]
        return lit if self.partition.cells[lit] == self.targets[level] else NONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _accept_leaf(self) -> cython.bint:
        literals = self.partition.literals
        self.meter.spend(literals // 4)
        for position in range(literals):
            self.images[self.leaf[position]] = self.partition.elements[position]
        for lit in range(literals):
            if self.images[lit] != lit and not self._maps_clauses_of(lit):
                return False
        for lit in range(literals):
            if self.images[lit] != lit:
                self.generators.push(lit)
                self.generators.push(self.images[lit])
        self.generators.close()
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _maps_clauses_of(self, lit: cython.int) -> cython.bint:
        """Check the clauses in which `lit` is the first literal to move."""
        if self.images[negate(lit)] != self.images[lit] ^ 1 or self.meter.exhausted():
            return False
        for clause in self.clauses.occurrences.at(lit)[: self.clauses.occurrences.size(lit)]:
            self.clauses.scratch.clear()
            for other in self.clauses.lists.at(clause)[: self.clauses.lists.size(clause)]:
                if other < lit and self.images[other] != other:
                    self.clauses.scratch.clear()
                    break
                self.clauses.scratch.push_back(self.images[other])
            if not self.clauses.scratch.empty() and self.clauses.find_scratch() == NONE:
                return False
        return True
