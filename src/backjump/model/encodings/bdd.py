"""A reduced decision diagram, with two clauses a node.

A node at level i stands for "the terms from i on sum to at most r", for every r of an interval.
Looking nodes up by interval keeps the diagram reduced as it is built.

Follows Abío, Nieuwenhuis, Oliveras, Rodríguez-Carbonell and Mayer-Eichberger, "A New Look at BDDs
for Pseudo-Boolean Constraints", JAIR 2012.
"""

from bisect import bisect_right
from itertools import accumulate

from .inequality import Inequality, Output, too_large

MAX_NODES = 1_000_000
_FALSE, _TRUE = 0, 1
Interval = tuple[int, int, int]  # the least and the greatest r, and their node


def encode(inequality: Inequality, out: Output) -> None:
    if not encode_within(inequality, out, MAX_NODES):
        raise too_large("bdd", inequality)


def encode_within(inequality: Inequality, out: Output, max_nodes: int) -> bool:
    """Emit the diagram, or nothing if it has more than `max_nodes` nodes."""
    diagram = _Diagram(inequality)
    if not diagram.build(max_nodes):
        return False
    holds = [0, 0]  # the variable of each node; children come before their parents
    for level, if_false, if_true in diagram.nodes:
        node, lit = out.fresh(), inequality.literals[level]
        holds.append(node)
        if if_false != _TRUE:
            out.define([-node, holds[if_false]])
        out.define([-node, -lit] if if_true == _FALSE else [-node, -lit, holds[if_true]])
    out.require([holds[-1]])
    return True


class _Diagram:
    def __init__(self, inequality: Inequality) -> None:
        self.weights, self.bound = inequality.weights, inequality.bound
        self.nodes: list[tuple[int, int, int]] = []  # numbered from 2
        remaining = list(accumulate(reversed(self.weights), initial=0))[::-1]
        far = 3 * inequality.total  # beyond every r, however the weights shift it
        self.levels = [[(-far, -1, _FALSE), (rest, far, _TRUE)] for rest in remaining]
        self.starts = [[-far, rest] for rest in remaining]

    def find(self, level: int, room: int) -> Interval | None:
        interval = self.levels[level][bisect_right(self.starts[level], room) - 1]
        return interval if room <= interval[1] else None

    def build(self, max_nodes: int) -> bool:
        pending = [(0, self.bound)]
        while pending and len(self.nodes) <= max_nodes:
            level, room = pending[-1]
            weight = self.weights[level]
            if (skipped := self.find(level + 1, room)) is None:
                pending.append((level + 1, room))
            elif (taken := self.find(level + 1, room - weight)) is None:
                pending.append((level + 1, room - weight))
            else:
                self.join(level, skipped, taken)
                pending.pop()
        return not pending

    def join(self, level: int, skipped: Interval, taken: Interval) -> None:
        weight, node = self.weights[level], skipped[2]
        if node != taken[2]:
            self.nodes.append((level, node, taken[2]))
            node = len(self.nodes) + 1
        least, greatest = max(skipped[0], taken[0] + weight), min(skipped[1], taken[1] + weight)
        place = bisect_right(self.starts[level], least)
        self.starts[level].insert(place, least)
        self.levels[level].insert(place, (least, greatest, node))
