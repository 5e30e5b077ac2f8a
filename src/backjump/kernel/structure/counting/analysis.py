"""Counting: recover cardinality constraints, then try each way to refute them."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ....engines.interface import Budget
    from ...core.literals import INVALID, Done, variable_of
    from ...core.packing import packed_data
    from ..containers import sort_items
    from ..meter import Meter
    from ..workspace import Workspace
    from .at_most_one import CliqueFinder
    from .binomial import BinomialFinder
    from .constraints import Constraints
    from .counters import CounterFinder
    from .flows import FlowRefuter
    from .fourier_motzkin import FourierMotzkin
    from .modular import ModularRefuter
    from .proof import CountingProof


@cython.final
@cython.cclass
class Counting:
    workspace: Workspace
    meter: Meter
    constraints: Constraints

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.meter = workspace.meter
        self.constraints = Constraints()

    def add_at_most(self, packed: bytes, bound: int) -> None:
        """Take a constraint that the clauses imply. It has no proof."""
        clauses = self.workspace.clauses
        known = vector[cython.int]()
        size: cython.int = len(packed) // 4
        for named in packed_data(packed)[:size]:
            lit = clauses.numbering.find(named)
            if lit != INVALID:
                known.push_back(lit)
        sort_items(cython.address(known))
        members = vector[cython.int]()  # leaving a literal out only weakens the constraint
        for member in known:
            bound -= clauses.values[member] > 0
            repeated = not members.empty() and variable_of(members.back()) == variable_of(member)
            if not repeated and not clauses.values[member]:
                members.push_back(member)
        if 0 <= bound < members.size():
            self.constraints.add_at_most(members.data(), members.size(), bound)

    def refute(self, budget: "Budget") -> str:
        """The method that refuted the formula, or the empty string."""
        self.workspace.start(budget)
        limit = self.meter.narrow(4)
        self._recover_larger_bounds()
        given = self.constraints.count()
        self.meter.limit = limit
        self.meter.narrow(2)
        method = self._attempt(False)  # exclusions from probing can blur plain cliques
        self.meter.limit = limit
        if not method and not self.workspace.output.count:
            self.constraints.lists.truncate(given)
            self.constraints.needs.resize(given)
            method = self._attempt(True)
        self.workspace.finish()
        return method

    def statistics(self) -> dict[str, int]:
        at_most_one: cython.int = 0
        at_most_k: cython.int = 0
        for constraint in range(self.constraints.count()):
            if self.constraints.needs[constraint] > 1:
                at_most_one += self.constraints.slack(constraint) == 1
                at_most_k += self.constraints.slack(constraint) > 1
        return {"at_most_one_constraints": at_most_one, "at_most_k_constraints": at_most_k}

    @cython.cfunc
    def _recover_larger_bounds(self) -> Done:
        binomials = BinomialFinder(self.workspace.clauses, self.constraints)
        counters = CounterFinder(self.workspace.clauses, self.constraints)
        with cython.nogil:
            limit = self.meter.narrow(2)
            binomials.run()
            self.meter.limit = limit
            if not self.workspace.output.drat.enabled:  # their proofs would try every subset
                counters.run()

    @cython.cfunc
    def _attempt(self, probes: cython.bint) -> str:
        cliques = CliqueFinder(self.workspace.clauses, self.constraints)
        flows = FlowRefuter(self.constraints, self.meter)
        with cython.nogil:
            limit = self.meter.narrow(2)
            cliques.run(probes)
            self.constraints.index(self.workspace.clauses.literals())
            self.meter.limit = limit
            self.meter.narrow(2)
            refuted = flows.refute()
            self.meter.limit = limit
        if self.workspace.output.drat.enabled:
            proof = CountingProof(
                flows.certificate, self.workspace.clauses.numbering, self.workspace.output
            )
            with cython.nogil:
                refuted = refuted and proof.write()
            return "flow" if refuted else ""
        return "flow" if refuted else self._eliminate()

    @cython.cfunc
    def _eliminate(self) -> str:
        modular = ModularRefuter(self.constraints, self.meter)
        with cython.nogil:
            limit = self.meter.narrow(2)
            refuted = modular.refute()
            self.meter.limit = limit
        if refuted:
            return "modular"
        elimination = FourierMotzkin(self.meter)
        with cython.nogil:
            refuted = elimination.refute(self.constraints)
        return "fourier-motzkin" if refuted else ""
