"""Splits a formula by lookahead into cubes: partial assignments that together cover all cases."""

from __future__ import annotations

from collections.abc import Iterable
from heapq import heappop, heappush
from typing import TYPE_CHECKING

from .._formats import checked_literals
from .._standalone import Problem, Splitter
from ..arguments import checked_count
from ..engines.interface import Budget, Setup, pack
from ..errors import InputError, UsageError
from ..formula import Formula, as_formula
from ..limits import Interrupts, Watch
from ..options import resolve
from ..options.cluster import MAX_CUBES
from .tree import Cube, CubeTree, Split

if TYPE_CHECKING:
    from ..formula import FormulaSource, Literals


def cubes(
    formula: FormulaSource,
    count: int = 256,
    *,
    assumptions: Literals = (),
    time_limit: float | None = None,
) -> list[list[int]]:
    """Split a formula into cubes, to be solved as assumptions.

    Each assignment that has the `assumptions` lies in exactly one cube. So the formula is
    satisfiable if and only if it is so under some cube, and their model counts add up. Similar
    cubes are neighbours in the list.

    Args:
        formula: Clauses, a `Formula`, a path or an open file.
        count: How many cubes to make. There are fewer where lookahead settles them all.
        assumptions: Literals with which every cube starts.
        time_limit: Seconds after which to return the cubes so far, which cover all cases too.
    """
    watch = Watch(Interrupts(), None).limit(time_limit)
    assumed = checked_literals(assumptions, "the assumptions")
    return split_formula(as_formula(formula), checked_cube_count(count), assumed, watch.budget())


def checked_cube_count(count: int) -> int:
    if checked_count(count, "the number of cubes", MAX_CUBES) == 0:
        raise InputError("the number of cubes must be at least 1")
    return int(count)


def split_formula(
    formula: Formula, count: int, assumptions: list[int], budget: Budget
) -> list[list[int]]:
    if formula.queries:
        raise UsageError("this iCNF formula has queries already; give a plain formula")
    tree = CubeTree(assumptions)
    for cube, literal in Cuber(formula._pieces(), pack(assumptions)).split((), count, budget):
        tree.split(cube, literal)
    return [[*assumptions, *cube] for cube in tree.leaves()]


class Cuber:
    def __init__(self, clauses: Iterable[bytes], assumptions: bytes) -> None:
        problem = Problem()
        for piece in clauses:
            problem.add(piece)
        problem.assume(assumptions)
        self._splitter = Splitter(problem, Setup(resolve({"algorithm": "lookahead"})))

    def split(self, cube: Cube, count: int, budget: Budget) -> list[Split]:
        """The splits, parents first, that turn `cube` into at most `count` cubes.

        The cube with the most open variables is split next, which evens out their hardness.
        """
        splits: list[Split] = []
        largest: list[tuple[int, int, Cube, int]] = []
        new = [cube]
        while len(splits) + 1 < count:
            for child in new:
                literal, open_variables = self._splitter.split(list(child), budget)
                if literal:
                    heappush(largest, (-open_variables, len(child), child, literal))
            if not largest or (splits and budget.expired()):
                break
            _, _, parent, literal = heappop(largest)
            splits.append((parent, literal))
            new = [(*parent, literal), (*parent, -literal)]
        return splits
