"""Lets Python read FLEX's state, in the user's numbering, while the search stands still."""

import cython

if not cython.compiled:
    from ..core.literals import positive
    from .order import NO_EDGE
    from .search import Flex


@cython.final
@cython.cclass
class FlexInspector:
    search: Flex

    def __init__(self, search: Flex) -> None:
        self.search = search

    def bias(self) -> list[int]:
        """The literals that the bias makes true."""
        numbering = self.search.workspace.numbering
        return [numbering.name(lit) for lit in self.search.gamma.bias]

    def order(self) -> list[tuple[int, int]]:
        """The edges (x, y), for x < y, whose paths are the order."""
        numbering, order = self.search.workspace.numbering, self.search.gamma.order
        pairs = set()
        for var in range(numbering.size()):
            edge: cython.uint = order.outgoing[var]
            while edge != NO_EDGE:
                pairs.add((numbering.names[var], numbering.names[order.edges[edge].target]))
                edge = order.edges[edge].after
        return sorted(pairs)

    def clauses(self) -> dict[int, int]:
        """Γ: for each variable that a clause concludes on, that clause's number."""
        numbering = self.search.workspace.numbering
        return {
            numbering.name(positive(var)): self.search.stored[var]
            for var in range(numbering.size())
            if self.search.stored[var]
        }

    def resolutions(self) -> int:
        """How many clauses of Γ the last `add` resolved with."""
        return self.search.gamma.resolutions
