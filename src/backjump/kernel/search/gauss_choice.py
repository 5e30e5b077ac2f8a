"""Chooses the XOR constraints on which Gauss-Jordan elimination can beat unit propagation.

Where constraints and variables form a tree, propagating each constraint alone finds all that
follows. So only the constraints on or between cycles are kept, in connected sets that fit.

Follows Laitinen, Junttila and Niemelä, "Classifying and Propagating Parity Constraints", CP 2012.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.intrinsics import Struct
    from ..core.literals import Count, Done, Var
    from .gauss_matrix import XorMatrix

if cython.compiled:
    # `degree` counts the constraints left that hold the variable; `joints`, the variables that a
    # constraint shares with others.
    XorGraph = cython.struct(
        holders=vector[cython.uint],
        starts=vector[cython.uint],
        degree=vector[cython.uint],
        joints=vector[cython.uint],
        gone=vector[cython.uchar],
    )
else:
    XorGraph = Struct

_MOST_XOR_ROWS = cython.declare(cython.const[cython.size_t], 4096)
_MOST_XOR_COLUMNS = cython.declare(cython.const[Count], 8192)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def choose_xors(g: XorMatrix, variables: cython.size_t, fewest_columns: Count) -> Done:
    storage: vector[XorGraph] = vector[XorGraph](1)
    graph: cython.pointer[XorGraph] = storage.data()
    _list_holders(g, graph, variables)
    _peel_trees(g, graph)
    g.chosen.clear()
    columns: Count = 0
    for xor in range(g.parities.size()):
        before: cython.size_t = g.chosen.size()
        more: Count = 0 if graph.gone[xor] else _choose_connected(g, graph, xor)
        fits: cython.bint = (
            g.chosen.size() <= _MOST_XOR_ROWS and columns + more <= _MOST_XOR_COLUMNS
        )
        if fits and more >= fewest_columns:
            columns += more
        else:
            g.chosen.resize(before)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _list_holders(g: XorMatrix, graph: cython.pointer[XorGraph], variables: cython.size_t) -> Done:
    var: Var
    graph.degree.resize(variables)
    graph.starts.resize(variables + 1)
    for var in g.members:
        graph.degree[var] += 1
    total: cython.uint = 0
    for var in range(variables):
        total += graph.degree[var]
        graph.starts[var] = total
    graph.starts[variables] = total
    graph.holders.resize(total)
    graph.joints.resize(g.parities.size())
    graph.gone.resize(g.parities.size())
    for xor in range(g.parities.size()):
        for index in range(g.starts[xor], g.starts[xor + 1]):
            var = g.members[index]
            graph.starts[var] -= 1
            graph.holders[graph.starts[var]] = xor
            graph.joints[xor] += graph.degree[var] > 1


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _peel_trees(g: XorMatrix, graph: cython.pointer[XorGraph]) -> Done:
    leaves: vector[cython.uint] = vector[cython.uint]()
    xor: cython.uint
    for xor in range(g.parities.size()):
        if graph.joints[xor] <= 1:
            leaves.push_back(xor)
    while not leaves.empty():
        xor = leaves.back()
        leaves.pop_back()
        graph.gone[xor] = True
        for index in range(g.starts[xor], g.starts[xor + 1]):
            var: Var = g.members[index]
            graph.degree[var] -= 1
            if graph.degree[var] != 1:
                continue
            for place in range(graph.starts[var], graph.starts[var + 1]):
                other: cython.uint = graph.holders[place]
                if not graph.gone[other]:
                    graph.joints[other] -= 1
                    if graph.joints[other] == 1:
                        leaves.push_back(other)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _choose_connected(g: XorMatrix, graph: cython.pointer[XorGraph], first: cython.uint) -> Count:
    """Move all that is connected to `first` from the graph to `g.chosen`. Count its variables."""
    columns: Count = 0
    cursor: cython.size_t = g.chosen.size()
    g.chosen.push_back(first)
    graph.gone[first] = True
    while cursor < g.chosen.size():
        xor: cython.uint = g.chosen[cursor]
        cursor += 1
        for index in range(g.starts[xor], g.starts[xor + 1]):
            var: Var = g.members[index]
            if not graph.degree[var]:
                continue
            graph.degree[var] = 0
            columns += 1
            for place in range(graph.starts[var], graph.starts[var + 1]):
                if not graph.gone[graph.holders[place]]:
                    graph.gone[graph.holders[place]] = True
                    g.chosen.push_back(graph.holders[place])
    return columns
