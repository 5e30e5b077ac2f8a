"""Detects interchangeable rows, rows and columns, and vertices (Johnson structure).

All three are a set of n objects that can be permuted at will. The swaps of two objects are then
n(n - 1)/2 symmetries, each conjugate to every other. So take a sparse generator of order two and
close it under conjugation: a class of that size is such a family. A variable that belongs to one
object (a row) is moved by n - 1 swaps, and one that belongs to two (an edge) by 2(n - 2) or more.

The kinds of structure are those of Anders, Brenner and Rattan, "satsuma: Structure-Based Symmetry
Breaking in SAT", SAT 2024.
"""

import cython
from cython.cimports.libcpp.unordered_set import unordered_set
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Count, Done
    from ...core.random import mix_bits
    from ..containers import DisjointSets, Lists, item_of, keyed, sort_entries
    from ..meter import Meter
    from .group import POOL_SIZE, Group

_MOST_OBJECTS = cython.declare(cython.const[cython.int], 128)
_MOST_FAILED_SEEDS = cython.declare(cython.const[cython.int], 6)
_MOST_SWAP_ENTRIES = cython.declare(cython.const[cython.size_t], 1 << 23)


@cython.final
@cython.cclass
class SwapFinder:
    meter: Meter
    group: Group
    swaps: Lists  # in the form of generators, but in no order
    families: vector[cython.int]  # family i is the swaps from `families[i]` to `families[i + 1]`
    known: unordered_set[cython.ulonglong]
    accepted: unordered_set[cython.ulonglong]  # the part of `known` that is in a family
    images: vector[cython.int]  # by literal; the identity between uses
    seed: vector[cython.int]
    orbits: DisjointSets  # under the swaps found so far
    in_rows: vector[cython.uchar]  # by literal: a family of rows moves it
    row_families: cython.int
    matrices: cython.int
    johnson_families: cython.int

    def __init__(self, group: Group) -> None:
        self.meter = group.meter
        self.group = group
        self.swaps = Lists()
        self.orbits = DisjointSets()
        self.families.push_back(0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, generators: Lists) -> Done:
        for lit in range(self.group.points.size()):
            self.images.push_back(lit)
        self.in_rows.resize(self.images.size(), False)
        self.orbits.reset(self.images.size())
        by_size = vector[Count]()
        for generator in range(generators.count()):
            by_size.push_back(keyed(generators.size(generator), generator))
        sort_entries(cython.address(by_size))
        failures: cython.int = 0
        for entry in by_size:
            pairs, size = generators.at(item_of(entry)), generators.size(item_of(entry))
            if failures > _MOST_FAILED_SEEDS or self.meter.spend(size):
                break
            if self._joins_orbits(pairs, size):
                self._make_seed(pairs, size)
                pairs, size = self.seed.data(), self.seed.size()
                if self._is_involution(pairs, size) and self._is_new(pairs, size):
                    failures += not self._close_family(pairs, size)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_swap(self, pairs: cython.p_int, size: cython.int) -> cython.bint:
        found: cython.bint = self.accepted.count(_fingerprint(pairs, size)) != 0
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _load(self, pairs: cython.p_int, size: cython.int, undo: cython.bint) -> cython.void:
        for index in range(0, size, 2):
            self.images[pairs[index]] = pairs[index if undo else index + 1]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _make_seed(self, pairs: cython.p_int, size: cython.int) -> Done:
        """Multiply by known swaps for as long as that moves fewer literals."""
        self._load(pairs, size, False)
        shrunk: cython.bint = True
        while shrunk and not self.meter.spend(self.swaps.items.size() // 4):
            shrunk = False
            for swap in range(self.swaps.count()):
                shrunk |= self._apply_if_sparser(self.swaps.at(swap), self.swaps.size(swap))
        self.seed.clear()
        self.meter.spend(self.group.degree() // 8)
        for lit in self.group.literals:
            if self.images[lit] != lit:
                self.seed.push_back(lit)
                self.seed.push_back(self.images[lit])
                self.images[lit] = lit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _apply_if_sparser(self, swap: cython.p_int, size: cython.int) -> cython.bint:
        gain: cython.int = 0
        for index in range(0, size, 2):
            gain += self.images[swap[index + 1]] == swap[index]
            gain -= self.images[swap[index]] == swap[index]
        for index in range(0, size if gain > 0 else 0, 2):
            lit, image = swap[index], swap[index + 1]
            if lit < image:
                self.images[lit], self.images[image] = self.images[image], self.images[lit]
        return gain > 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _joins_orbits(self, pairs: cython.p_int, size: cython.int) -> cython.bint:
        """If not, it is likely a product of known swaps."""
        for index in range(0, size, 2):
            if self.orbits.find(pairs[index]) != self.orbits.find(pairs[index + 1]):
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_involution(self, pairs: cython.p_int, size: cython.int) -> cython.bint:
        self._load(pairs, size, False)
        involution: cython.bint = True
        for index in range(0, size, 2):
            involution &= self.images[pairs[index + 1]] == pairs[index]
        self._load(pairs, size, True)
        return involution

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _is_new(self, pairs: cython.p_int, size: cython.int) -> cython.bint:
        """True only the first time that it sees a permutation."""
        code = _fingerprint(pairs, size)
        if self.known.count(code):
            return False
        self.known.insert(code)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _close_family(self, seed: cython.p_int, size: cython.int) -> cython.bint:
        first = self.swaps.count()
        self.swaps.append(seed, size)
        swap = first
        while swap < self.swaps.count():
            too_many: cython.bint = 2 * (self.swaps.count() - first) > _MOST_OBJECTS * (
                _MOST_OBJECTS - 1
            )
            if (
                too_many
                or self.swaps.items.size() > _MOST_SWAP_ENTRIES
                or self.meter.spend(2 * size)
            ):
                break
            for element in range(POOL_SIZE // 2):
                self._conjugate(swap, self.group.pool[element].data())
            swap += 1
        objects: cython.int = 2
        while objects * (objects - 1) < 2 * (swap - first):
            objects += 1
        if swap < self.swaps.count() or objects * (objects - 1) != 2 * (swap - first):
            self.swaps.truncate(first)
            return False
        self.families.push_back(swap)
        for swap in range(first, self.swaps.count()):
            self.accepted.insert(_fingerprint(self.swaps.at(swap), self.swaps.size(swap)))
        for index in range(self.swaps.starts[first], self.swaps.starts[self.swaps.count()], 2):
            self.orbits.join(self.swaps.items[index], self.swaps.items[index + 1])
        if objects > 2:
            self._classify(first, objects)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _conjugate(self, swap: cython.int, element: cython.p_int) -> Done:
        pairs = vector[cython.int]()
        for lit in self.swaps.at(swap)[: self.swaps.size(swap)]:
            pairs.push_back(self.group.literals[element[self.group.points[lit]]])
        if self._is_new(pairs.data(), pairs.size()):
            self.swaps.append(pairs.data(), pairs.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _classify(self, first: cython.int, objects: cython.int) -> Done:
        moves = vector[cython.int](self.group.degree(), 0)  # twice the swaps that move a point
        entries = self.swaps.items.size() - self.swaps.starts[first]
        self.meter.spend((entries + moves.size()) // 4)
        on_edges: cython.bint = False
        crosses_rows: cython.bint = False
        for lit in self.swaps.at(first)[:entries]:
            moves[self.group.points[lit]] += 1
            on_edges |= moves[self.group.points[lit]] > 2 * (objects - 1)
            crosses_rows |= self.in_rows[lit]
        if on_edges:
            self.johnson_families += 1
            return 0
        self.row_families += 1
        self.matrices += crosses_rows
        for lit in self.swaps.at(first)[:entries]:
            self.in_rows[lit] = True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _fingerprint(pairs: cython.p_int, size: cython.int) -> cython.ulonglong:
    code: cython.ulonglong = 0
    for index in range(0, size, 2):
        code += mix_bits(keyed(pairs[index], pairs[index + 1]))
    return code
