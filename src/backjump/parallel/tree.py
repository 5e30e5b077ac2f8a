"""The cubes of a run, as the leaves of a binary tree of splits.

A cube is the path to its node. A core is a set of literals that the formula refutes; it closes
every leaf that holds it, together with the assumptions.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

Cube = tuple[int, ...]
Split = tuple[Cube, int]
Core = frozenset[int]


class CubeTree:
    """Its methods raise `ValueError` for a step that does not fit the tree."""

    def __init__(self, assumptions: Iterable[int]) -> None:
        self.open: dict[Cube, Core] = {(): frozenset()}  # each with its literals as a set
        self.share_done = 0.0
        self._assumptions = frozenset(assumptions)
        self._branches: dict[Cube, int] = {}
        self._cores: dict[Cube, Core] = {}

    def split(self, cube: Cube, literal: int) -> None:
        if cube not in self.open or not literal or {literal, -literal} & self.open[cube]:
            raise ValueError(f"the cube {list(cube)} cannot be split on {literal}")
        del self.open[cube]
        self._branches[cube] = literal
        for child in self._children(cube):
            self.open[child] = frozenset(child)

    def refute(self, cube: Cube, core: Iterable[int]) -> list[Cube]:
        """Close `cube`. Returns the other open cubes that its `core` closes."""
        core = frozenset(core)
        needed = core - self._assumptions
        if cube not in self.open or not needed <= self.open[cube]:
            raise ValueError(f"{sorted(core)} is not the core of an open cube {list(cube)}")
        closed = [cube]
        if len(needed) < len(cube):
            closed = [leaf for leaf, literals in self.open.items() if needed <= literals]
        for leaf in closed:
            del self.open[leaf]
            self._cores[leaf] = core
            self.share_done += 0.5 ** len(leaf)
        return [leaf for leaf in closed if leaf != cube]

    def leaves(self, root: Cube = ()) -> list[Cube]:
        """From left to right."""
        return [cube for cube in self._bottom_up(root) if cube not in self._branches]

    def refutation(self) -> list[Core]:
        """Check that the closed cubes cover everything, by resolving their cores up to the root.

        Returns the resolvents in that order, and last the core of the whole.
        """
        resolvents: list[Core] = []
        stack: list[Core] = []
        for cube in self._bottom_up(()):
            literal = self._branches.get(cube)
            if literal is None:
                if cube not in self._cores:
                    raise ValueError(f"the cube {list(cube)} is not refuted")
                stack.append(self._cores[cube])
                continue
            second, first = stack.pop(), stack.pop()
            if literal in first and -literal in second:
                resolvents.append((first - {literal}) | (second - {-literal}))
                stack.append(resolvents[-1])
            else:
                stack.append(second if literal in first else first)
        if not stack[0] <= self._assumptions:
            raise ValueError(f"the cores leave the case {sorted(stack[0])} open")
        return resolvents if resolvents[-1:] == stack else resolvents + stack

    def _children(self, cube: Cube) -> tuple[Cube, Cube]:
        return (*cube, self._branches[cube]), (*cube, -self._branches[cube])

    def _bottom_up(self, root: Cube) -> Iterator[Cube]:
        order, stack = [], [root]
        while stack:
            order.append(stack.pop())
            if order[-1] in self._branches:
                stack += self._children(order[-1])
        return reversed(order)
