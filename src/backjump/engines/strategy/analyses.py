"""Runs counting, parity and symmetry on the formula of one call, and acts on what they find.

Assumptions count as unit clauses here. So what an analysis derives goes to the tuned engine only
if there are none, and clauses that remove models only if that engine will serve nothing else.
"""

from __future__ import annotations

from itertools import chain

from ... import _structure as kernel
from ..interface import SAT, UNKNOWN, UNSAT, Budget, as_units
from .allowance import Allowance
from .contenders import Contender, Shape, SideSearch
from .subject import FIRST_PRIVATE_VARIABLE, Subject

_LEAST_TICKS = 1_000_000
_UNLIMITED = 2**62
_LEAST_SYMMETRIC_SHARE = 0.25  # breaking fewer variables would only disturb the search


class Analyses:
    """Each round loads the formula afresh, and repeats only what ran out of ticks before."""

    def __init__(self, subject: Subject, assumptions: bytes) -> None:
        self._subject = subject
        self._assumptions = assumptions
        options = subject.setup.options
        self._pending = [name for name in ("counting", "parity", "symmetry") if options[name]]
        self._strips_next = subject.symmetry_broken  # two sets of breaking clauses may clash
        self.shape: Shape | None = None
        self.side_searches: list[Contender] = []
        self.model = b""
        self.method = ""

    def is_pending(self) -> bool:
        return self.shape is None or bool(self._pending)

    def run(self, allowance: Allowance, searched: int) -> int:
        """One round, with budgets in proportion to the `searched` ticks."""
        subject = self._subject
        if subject.setup.proof is not None:
            if not subject.can_write_proof():
                subject.note_off_for_proof(*self._pending)
                self._pending.clear()
            self._pending = [name for name in self._pending if name != "symmetry"]
        workspace = self._load(allowance)
        if workspace is None:
            return UNKNOWN
        steps = {"counting": self._count, "parity": self._eliminate, "symmetry": self._break}
        for name in list(self._pending):
            if allowance.is_over():
                break
            ticks = _LEAST_TICKS + int(searched * subject.setup.options[f"{name}_effort"] / 100)
            start = workspace.ticks()
            self._pending.remove(name)
            status = steps[name](workspace, allowance.budget(ticks))
            subject.count_ticks(name, workspace.ticks() - start)
            allowance.spent += workspace.ticks() - start
            if status != UNKNOWN:
                return status
        return UNKNOWN

    def _load(self, allowance: Allowance) -> kernel.Workspace | None:
        setup = self._subject.setup
        if self._subject.can_write_proof():
            workspace = kernel.Workspace(setup.seed, setup.proof, setup.final_variables or 0)
        else:
            workspace = kernel.Workspace(setup.seed, None, FIRST_PRIVATE_VARIABLE - 1)
        for piece in self._clauses():
            if allowance.is_over():
                return None
            workspace.add(piece)
        consistent = workspace.prepare(allowance.budget(_UNLIMITED))
        self.shape = Shape(*workspace.shape()) if consistent else Shape()
        if not consistent:  # the tuned engine sees that too, and gives the better core
            self._pending.clear()
        return workspace

    def _clauses(self) -> chain[bytes]:
        return chain(self._subject.setup.read_clauses(), [as_units(self._assumptions)])

    def _retry_if_cut_short(self, name: str, workspace: kernel.Workspace) -> None:
        if workspace.ran_out():
            self._pending.append(name)
            self._pending.sort()  # symmetry, which changes the workspace, stays last

    def _take_over_proof(self, workspace: kernel.Workspace, lemmas: bytes | None) -> None:
        """If the analysis wrote to the proof, start the tuned engine anew; None: no need to."""
        subject = self._subject
        if subject.can_write_proof() and workspace.has_written():
            subject.discard_tuned(workspace.last_variable())
            self._pending.clear()
            if lemmas is not None:
                for piece in chain(self._clauses(), [lemmas]):
                    subject.tuned.add(piece)

    def _count(self, workspace: kernel.Workspace, budget: Budget) -> int:
        subject = self._subject
        counting = kernel.Counting(workspace)
        if subject.setup.proof is None:
            for literals, bound in subject.at_most:
                counting.add_at_most(literals, bound)
        method = ""
        try:
            method = counting.refute(budget)
        finally:
            self._take_over_proof(workspace, None if method else b"")
        subject.findings.update(counting.statistics())
        self._retry_if_cut_short("counting", workspace)
        self.method = f"counting ({method})"
        return UNSAT if method else UNKNOWN

    def _eliminate(self, workspace: kernel.Workspace, budget: Budget) -> int:
        subject = self._subject
        if subject.setup.proof is not None and not subject.can_write_proof():
            return UNKNOWN
        parity = self._parity(workspace)
        status, lemmas = UNKNOWN, b""
        try:
            status = parity.solve(budget)
            found = parity.statistics()
            subject.findings.update(found)
            self._retry_if_cut_short("parity", workspace)
            if status == SAT and not subject.takes_any_model():
                status = UNKNOWN
            if status == UNKNOWN and "parity" not in self._pending:
                lemmas = self._use_xors(parity, found, budget)
        finally:
            self._take_over_proof(workspace, None if status == UNSAT else lemmas)
        if status == SAT:
            self.model = parity.model()
        self.method = "parity"
        return status

    def _use_xors(self, parity: kernel.Parity, found: dict[str, int], budget: Budget) -> bytes:
        """Returns the lemmas that it has proved, if there is a proof."""
        subject = self._subject
        assert self.shape is not None
        dominant = 2 * found["xor_clauses"] >= self.shape.clauses
        if subject.setup.proof is not None:
            return parity.lemmas(2, budget) if dominant else b""
        if not self._assumptions and not subject.enumerating:
            lemmas = parity.lemmas(3 if dominant else 2, budget)
            subject.tuned.add_lemmas(lemmas)
            subject.count("xor_lemmas", memoryview(lemmas).cast("i").tolist().count(0))
        if 10 * found["xor_clauses"] >= self.shape.clauses and subject.setup.options["gauss"]:
            self._hand_over_xors(parity, budget)
        reducible = 2 * found["xor_eliminated"] >= found["xor_constraints"] > 0
        if (dominant and found["xor_terms"]) or (
            reducible and 10 * found["xor_clauses"] >= self.shape.clauses
        ):
            self._search_reduced(parity)
        return b""

    def _hand_over_xors(self, parity: kernel.Parity, budget: Budget) -> None:
        """The tuned engine outlives the assumptions, so its XORs must hold without them."""
        subject = self._subject
        if subject.xors_noted_at == subject.size:
            return
        if self._assumptions:
            workspace = kernel.Workspace(subject.setup.seed, None, FIRST_PRIVATE_VARIABLE - 1)
            for piece in subject.setup.read_clauses():
                workspace.add(piece)
            if not workspace.prepare(budget):
                return
            parity = self._parity(workspace)
            parity.solve(budget)
        subject.tuned.note_xors(parity.recovered_xors(), parity.linking_variables())
        subject.xors_noted_at = subject.size

    def _parity(self, workspace: kernel.Workspace) -> kernel.Parity:
        parity = kernel.Parity(workspace)
        if self._subject.setup.proof is None:
            for literals in self._subject.xors:
                parity.add_xor(literals)
        return parity

    def _search_reduced(self, parity: kernel.Parity) -> None:
        def complete(model: bytes) -> bytes:
            parity.complete(model)
            return parity.model()

        native = self._subject.setup.options["gauss"] and parity.has_long_rows()
        clauses = [parity.reduced_formula(native)]
        search = SideSearch("search after parity", self._subject, clauses, complete)
        search.engine().note_xors(parity.reduced_xors())
        if native:
            search.engine().kernel.bind_xors()
        self.side_searches.append(search)

    def _break(self, workspace: kernel.Workspace, budget: Budget) -> int:
        """The first success ends the search for breaking clauses; one try to strip follows it."""
        subject = self._subject
        symmetry = kernel.Symmetry(workspace)
        self.method = "symmetry"
        if self._strips_next:
            refuted = symmetry.refute_stripped(budget)
            self._retry_if_cut_short("symmetry", workspace)
            if refuted:
                subject.findings.update(symmetry.statistics())
            return UNSAT if refuted else UNKNOWN
        breaking = symmetry.breaking_clauses(budget)
        found = symmetry.statistics()
        subject.findings.update(found)
        if symmetry.refuted():
            return UNSAT
        assert self.shape is not None
        worthwhile = found["symmetric_variables"] >= _LEAST_SYMMETRIC_SHARE * self.shape.variables
        if breaking and worthwhile:
            self.shape = self.shape._replace(looks_random=False)
            self._search_broken(breaking)
        self._strips_next = (bool(breaking) and worthwhile) or not workspace.ran_out()
        self._pending.append("symmetry")
        return UNKNOWN

    def _search_broken(self, breaking: bytes) -> None:
        subject = self._subject
        subject.count("symmetry_clauses", memoryview(breaking).cast("i").tolist().count(0))
        if subject.setup.final_variables is not None and subject.takes_any_model():
            subject.symmetry_broken = True
            subject.tuned.add(breaking)
        else:
            clauses = chain(self._clauses(), [breaking])
            self.side_searches.append(SideSearch("search after symmetry", subject, clauses))
