"""DPLL, the classic CDCL engine and FLEX: assembles the parts that the options name."""

from __future__ import annotations

from .. import _classic as kernel
from .interface import Budget, Engine, Setup

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping, Sequence
    from typing import Any, TypeVar

    Options = Mapping[str, Any]
    Part = TypeVar("Part")
    # For each name of a part: its class, and the options that the class takes.
    Catalogue = Mapping[str, tuple[Callable[..., Part], str]]

_PROPAGATIONS: Catalogue[kernel.Propagation] = {
    "counters": (kernel.Counters, ""),
    "head-tail": (kernel.HeadTail, ""),
    "watched": (kernel.Watched, ""),
}
_HEURISTICS: Catalogue[kernel.Heuristic] = {
    "first": (kernel.FirstFree, ""),
    "dlis": (kernel.Dlis, ""),
    "dlcs": (kernel.Dlcs, ""),
    "mom": (kernel.Mom, "mom_alpha"),
    "boehm": (kernel.Boehm, "boehm_alpha boehm_beta"),
    "jw": (kernel.JeroslowWang, ""),
    "most-often": (kernel.MostOften, ""),
    "shortest-positive": (kernel.ShortestPositive, ""),
    "vsids": (kernel.Vsids, "vsids_interval vsids_decay"),
    "evsids": (kernel.Evsids, "evsids_decay"),
    "berkmin": (kernel.Berkmin, "berkmin_interval berkmin_divisor"),
    "vmtf": (kernel.Vmtf, "vmtf_moves"),
}
_LEARNINGS: Catalogue[kernel.Learning] = {
    "1uip": (kernel.FirstUip, ""),
    "relsat": (kernel.RelsatCut, ""),
    "decision": (kernel.DecisionCut, ""),
}
_MINIMIZATIONS: Catalogue[kernel.Minimization] = {
    "none": (kernel.Minimization, ""),
    "local": (kernel.LocalMinimization, ""),
    "recursive": (kernel.RecursiveMinimization, ""),
}
_DELETIONS: Catalogue[kernel.Deletion] = {
    "none": (kernel.Deletion, ""),
    "k-bounded": (kernel.KBoundedDeletion, "keep_width"),
    "relevance": (kernel.RelevanceDeletion, "relevance"),
    "bounded-relevance": (kernel.BoundedRelevanceDeletion, "keep_width relevance"),
    "berkmin": (
        kernel.BerkminDeletion,
        "old_share young_width young_activity old_width old_activity deletion_interval",
    ),
    "activity": (kernel.ActivityDeletion, "learned_share learned_growth clause_decay"),
}
_RESTARTS: Catalogue[kernel.Restarts] = {
    "none": (kernel.Restarts, ""),
    "fixed": (kernel.FixedRestarts, "restart_unit"),
    "geometric": (kernel.GeometricRestarts, "restart_unit restart_factor"),
    "luby": (kernel.LubyRestarts, "restart_unit restart_factor"),
}
_LEARNERS: Mapping[str, type[kernel.Cdcl]] = {
    "cdcl": kernel.Cdcl,
    "flex": kernel.HybridFlex,
    "pure-flex": kernel.PureFlex,
}


class ClassicEngine(Engine):
    """`workspace` and `search` are there for the kernel's inspectors."""

    def __init__(self, setup: Setup, first_decisions: Sequence[int] = ()) -> None:
        self.workspace = kernel.Workspace(setup)
        self.search = _assemble(self.workspace, setup.options, first_decisions)
        self._driver = kernel.Driver(self.search)

    def add(self, clauses: bytes) -> None:
        self._driver.add(clauses)

    def solve(self, assumptions: bytes, budget: Budget) -> int:
        return self._driver.solve(assumptions, budget)

    def model(self) -> bytes:
        return self._driver.model()

    def core(self) -> list[int]:
        return self._driver.core()

    def statistics(self) -> dict[str, int | float | str]:
        return self.search.statistics()

    def set_phases(self, literals: bytes) -> None:
        self._driver.set_phases(literals)

    def propagate(self, literals: bytes) -> list[int] | None:
        return self._driver.propagate(literals, Budget())


def create(setup: Setup) -> Engine:
    return ClassicEngine(setup)


def _assemble(
    workspace: kernel.Workspace, options: Options, script: Sequence[int]
) -> kernel.Search:
    propagation = _make(_PROPAGATIONS, "propagation", options, workspace)
    heuristic = _make_heuristic(workspace, options)
    if script:
        heuristic = kernel.ScriptedHeuristic(list(script), heuristic)
    if options["algorithm"] == "dpll":
        pure_literals = kernel.PureLiterals(workspace, options["pure_literals"])
        return kernel.Dpll(workspace, propagation, heuristic, pure_literals)
    if options["restarts"] != "none":
        options = {**options, "deletion_interval": 0}  # BerkMin then deletes at each restart
    search = _LEARNERS[options["algorithm"]](
        workspace,
        propagation,
        heuristic,
        kernel.Phases(workspace, options["phase_saving"]),
        _make(_LEARNINGS, "learning", options, workspace),
        _make(_MINIMIZATIONS, "minimize", options, workspace),
        _make(_DELETIONS, "deletion", options, workspace),
        _make(_RESTARTS, "restarts", options),
    )
    if isinstance(search, kernel.Flex):
        search.configure(options["free_bias"])
    if isinstance(search, kernel.HybridFlex):
        search.limit_learned_clauses(options["learned_limit"] or 0)
    return search


def _make_heuristic(workspace: kernel.Workspace, options: Options) -> kernel.Heuristic:
    if not callable(options["branching"]):
        return _make(_HEURISTICS, "branching", options, workspace)
    from .search_view import checked_heuristic

    inspector = kernel.Inspector(workspace)
    return kernel.CallbackHeuristic(workspace, checked_heuristic(options["branching"], inspector))


def _make(catalogue: Catalogue[Part], kind: str, options: Options, *arguments: object) -> Part:
    part, figures = catalogue[options[kind]]
    return part(*arguments, *(options[name] for name in figures.split()))
