"""FLEX's partial order on the variables, as a graph whose paths are the order.

An edge x → y says x < y. The edges into y are of two kinds. Its *antecedents* are the other
variables of the clause of Γ that concludes on y. Its *anchor* is the variable at which the order
was last weakened below y. Weakening replaces the anchor, so there is never more than one, and the
graph is no larger than Γ and one edge a variable.

Edges leaving a variable form a doubly linked list, so that each is removed in constant time.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.intrinsics import Struct as Edge
    from ..core.literals import Count, Done, Var

NO_EDGE = cython.declare(cython.const[cython.uint], 0)

if cython.compiled:
    # `before` and `after` link the edges of one source. `sibling` links the antecedents of one
    # target, and also the edges that are not in use.
    Edge = cython.struct(
        source=Var, target=Var, before=cython.uint, after=cython.uint, sibling=cython.uint
    )


@cython.final
@cython.cclass
class Order:
    edges: vector[Edge]
    spare: cython.uint
    # By variable, the first edge of each list.
    outgoing: vector[cython.uint]
    antecedents: vector[cython.uint]
    anchors: vector[cython.uint]
    steps: Count  # edges made or followed

    def __init__(self) -> None:
        self.edges.push_back(Edge(0, 0, NO_EDGE, NO_EDGE, NO_EDGE))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        self.outgoing.resize(variables, NO_EDGE)
        self.antecedents.resize(variables, NO_EDGE)
        self.anchors.resize(variables, NO_EDGE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_antecedent(self, source: Var, target: Var) -> Done:
        edge: cython.uint = self._link(source, target)
        self.edges[edge].sibling = self.antecedents[target]
        self.antecedents[target] = edge

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def remove_antecedents(self, target: Var) -> cython.void:
        while self.antecedents[target] != NO_EDGE:
            edge: cython.uint = self.antecedents[target]
            self.antecedents[target] = self.edges[edge].sibling
            self._unlink(edge)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def set_anchor(self, source: Var, target: Var) -> Done:
        self.remove_anchor(target)
        edge: cython.uint = self._link(source, target)
        self.anchors[target] = edge

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def remove_anchor(self, target: Var) -> cython.void:
        if self.anchors[target] != NO_EDGE:
            self._unlink(self.anchors[target])
            self.anchors[target] = NO_EDGE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_anchor(self, edge: cython.uint) -> cython.bint:
        target: Var = self.edges[edge].target
        return self.anchors[target] == edge

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _link(self, source: Var, target: Var) -> cython.uint:
        if self.spare == NO_EDGE:
            self.spare = cython.cast(cython.uint, self.edges.size())
            self.edges.push_back(Edge(0, 0, NO_EDGE, NO_EDGE, NO_EDGE))
        edge: cython.uint = self.spare
        self.spare = self.edges[edge].sibling
        self.edges[edge] = Edge(source, target, NO_EDGE, self.outgoing[source], NO_EDGE)
        self.edges[self.outgoing[source]].before = edge  # NO_EDGE takes a write without harm
        self.outgoing[source] = edge
        self.steps += 1
        return edge

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _unlink(self, edge: cython.uint) -> cython.void:
        before: cython.uint = self.edges[edge].before
        after: cython.uint = self.edges[edge].after
        self.edges[after].before = before
        if before == NO_EDGE:
            self.outgoing[self.edges[edge].source] = after
        else:
            self.edges[before].after = after
        self.edges[edge].sibling = self.spare
        self.spare = edge
