"""A group of symmetries, held as a pool of random elements.

Every element is a product of verified symmetries, and so is one itself. Chance can only make the
pool generate a smaller group than it might, never a wrong one. Orbits come from the pool, and a
literal's stabiliser from random Schreier generators, without another look at the formula.

See Seress, "Permutation Group Algorithms", 2003, on product replacement and Schreier trees.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Done
    from ...core.random import Random
    from ..containers import NONE, DisjointSets, Lists, copy_items
    from ..meter import Meter

POOL_SIZE = cython.declare(cython.const[cython.int], 10)


@cython.final
@cython.cclass
class Group:
    """It acts on *points*: the literals that move, numbered so that negation flips the low bit."""

    meter: Meter
    random: Random
    literals: vector[cython.int]  # by point
    points: vector[cython.int]  # by literal, or NONE
    pool: vector[vector[cython.int]]
    spare: vector[vector[cython.int]]  # the inverses of the pool, or its successor
    orbits: DisjointSets
    toward: vector[cython.int]  # by point: the element that takes it closer to the tree's root

    def __init__(self, meter: Meter, random: Random) -> None:
        self.meter = meter
        self.random = random
        self.orbits = DisjointSets()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def degree(self) -> cython.int:
        return cython.cast(cython.int, self.literals.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def generate(self, generators: Lists, literals: cython.int) -> Done:
        self.points.clear()
        self.points.resize(literals, NONE)
        for lit in generators.items:
            self.points[lit] = 0
        self.literals.clear()
        identity = vector[cython.int]()
        for lit in range(literals):
            if self.points[lit] != NONE:
                self.points[lit] = self.degree()
                identity.push_back(self.degree())
                self.literals.push_back(lit)
        self.pool.clear()
        self.pool.resize(POOL_SIZE, identity)
        self.spare.clear()
        self.spare.resize(POOL_SIZE, identity)
        for element in range(POOL_SIZE):
            for generator in range(generators.count()):
                if generator % POOL_SIZE == element or self.random.below(2):
                    self._prepend(element, generators.at(generator), generators.size(generator))
        for _ in range(3):
            self._stir()
        self._find_orbits()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _prepend(self, element: cython.int, pairs: cython.p_int, size: cython.int) -> Done:
        self.meter.spend(1 + size // 4)
        images = vector[cython.int]()
        for index in range(0, size, 2):
            images.push_back(self.pool[element][self.points[pairs[index + 1]]])
        for index in range(0, size, 2):
            self.pool[element][self.points[pairs[index]]] = images[index // 2]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _append(self, element: cython.p_int, factor: cython.p_int) -> cython.void:
        self.meter.spend(1 + self.degree() // 12)
        for point in range(self.degree()):
            element[point] = factor[element[point]]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _stir(self) -> cython.void:
        for element in range(POOL_SIZE):
            other = (element + 1 + self.random.below(POOL_SIZE - 1)) % POOL_SIZE
            self._append(self.pool[element].data(), self.pool[other].data())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_orbits(self) -> Done:
        self.orbits.reset(self.degree())
        self.meter.spend(POOL_SIZE * self.degree() // 3)
        for element in range(POOL_SIZE):
            for point in range(self.degree()):
                self.orbits.join(point, self.pool[element][point])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def stabilise(self, root: cython.int) -> Done:
        """Shrink to a subgroup that leaves `root` in place."""
        self._grow_tree(root)
        for element in range(POOL_SIZE):
            copy_items(cython.address(self.spare[element]), cython.address(self.pool[element]))
            product = self.spare[element].data()
            for _ in range(2 + self.random.below(2)):
                self._append(product, self.pool[self.random.below(POOL_SIZE)].data())
            while product[root] != root:
                self._append(product, self.pool[self.toward[product[root]]].data())
        self.pool.swap(self.spare)
        self._stir()
        self._find_orbits()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _grow_tree(self, root: cython.int) -> Done:
        inverses = self.spare.data()
        for element in range(POOL_SIZE):
            for point in range(self.degree()):
                inverses[element][self.pool[element][point]] = point
        self.meter.spend(POOL_SIZE * self.degree() // 4)
        self.toward.clear()
        self.toward.resize(self.degree(), NONE)
        self.toward[root] = 0
        reached = vector[cython.int](1, root)
        head: cython.size_t = 0
        while head < reached.size():
            for element in range(POOL_SIZE):
                point = inverses[element][reached[head]]
                if self.toward[point] == NONE:
                    self.toward[point] = element
                    reached.push_back(point)
            head += 1
