"""A set of clauses as a trie of their sorted literals, which finds the subsets of a clause.

Node i below the number of literals stands for the literal i at the start of a clause. The
children of a node form a list in rising order, and 0 ends it.

Follows de Kleer, "An Improved Incremental Algorithm for Generating Prime Implicates", AAAI 1992.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Count, Lit

# A search for a subset gives up after so many nodes, so that its cost does not grow with the set.
_MOST_VISITS = cython.declare(cython.const[Count], 2000)
_MOST_NODES = cython.declare(cython.const[cython.size_t], 0xFFFFFFFF)

if cython.compiled:
    TrieNode = cython.struct(lit=Lit, child=cython.uint, sibling=cython.uint, ends=cython.bint)
else:
    from dataclasses import dataclass

    @dataclass
    class TrieNode:
        lit: Lit
        child: int
        sibling: int
        ends: int


@cython.final
@cython.cclass
class Trie:
    nodes: vector[TrieNode]
    marks: vector[cython.uchar]  # by literal; clear between calls
    stack: vector[cython.ulonglong]  # depth, then node
    visits: Count  # in the last call

    def __init__(self, num_literals: cython.uint) -> None:
        self.nodes.resize(num_literals)
        self.marks.resize(num_literals)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def insert(self, lits: cython.p_uint, size: cython.uint) -> cython.bint:
        """Whether the clause is new."""
        self.visits = size
        node: cython.uint = lits[0]
        for index in range(1, size):
            node = self._child(node, lits[index])
        new: cython.bint = not self.nodes[node].ends
        self.nodes[node].ends = True
        return new

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def has_proper_subset(self, lits: cython.p_uint, size: cython.uint) -> cython.bint:
        self.visits = size
        self.stack.clear()
        for index in range(size):
            self.marks[lits[index]] = True
            self.stack.push_back(cython.cast(cython.ulonglong, 1) << 32 | lits[index])
        found: cython.bint = self._search(size, lits[size - 1])
        for index in range(size):
            self.marks[lits[index]] = False
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _search(self, size: cython.uint, last: Lit) -> cython.bint:
        while not self.stack.empty() and self.visits < _MOST_VISITS:
            depth: cython.ulonglong = self.stack.back() >> 32
            node: cython.uint = cython.cast(cython.uint, self.stack.back())
            self.stack.pop_back()
            if self.nodes[node].ends and depth < size:
                return True
            node = self.nodes[node].child
            while node and self.nodes[node].lit <= last:
                self.visits += 1
                if self.marks[self.nodes[node].lit]:
                    self.stack.push_back((depth + 1) << 32 | node)
                node = self.nodes[node].sibling
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _child(self, parent: cython.uint, lit: Lit) -> cython.uint:
        before: cython.uint = 0
        node: cython.uint = self.nodes[parent].child
        while node and self.nodes[node].lit < lit:
            before, node = node, self.nodes[node].sibling
            self.visits += 1
        if node and self.nodes[node].lit == lit:
            return node
        if self.nodes.size() == _MOST_NODES:
            with cython.gil:
                raise MemoryError("the stored clauses hold more than 2^32 literals")
        new: cython.uint = cython.cast(cython.uint, self.nodes.size())
        self.nodes.push_back(TrieNode(lit, 0, node, False))
        if before:
            self.nodes[before].sibling = new
        else:
            self.nodes[parent].child = new
        return new
