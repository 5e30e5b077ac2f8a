"""The default algorithm: the tuned engine, helped by other techniques once a call proves hard.

A call first goes straight to the tuned engine, for a number of ticks that follows the size of the
formula. Most calls end there. One that does not starts a `Campaign`, which goes on through later
calls for as long as the clauses and the assumptions stay the same.
"""

from __future__ import annotations

from .interface import SAT, UNKNOWN, Budget, Engine, Setup
from .strategy.allowance import Allowance
from .strategy.subject import TECHNIQUES, Subject

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .interface import Snapshot
    from .strategy.campaign import Campaign


class AutoEngine(Engine):
    def __init__(self, setup: Setup) -> None:
        self._subject = Subject(setup)
        self._campaign: Campaign | None = None
        self._has_enumerated = False  # the tuned engine has blocked a model that the input allows
        # The model and the core, where the tuned engine did not give the last answer.
        self._answer: tuple[bytes, list[int]] | None = None

    def add(self, clauses: bytes) -> None:
        if self._campaign is not None:
            self._end_campaign()
        self._subject.tuned.add(clauses)
        self._subject.size += len(clauses) // 4

    def solve(self, assumptions: bytes, budget: Budget) -> int:
        subject = self._subject
        self._answer = None
        if self._has_enumerated:
            return subject.tuned.solve(assumptions, budget)
        if self._campaign is not None and self._campaign.assumptions != assumptions:
            self._end_campaign()
        try:
            status = self._solve(assumptions, Allowance(budget))
        except BaseException:
            self._end_campaign()
            raise
        finally:
            subject.release_proof()
        self._has_enumerated = subject.enumerating and status == SAT
        self.message = subject.tuned.message
        return status

    def _solve(self, assumptions: bytes, allowance: Allowance) -> int:
        subject = self._subject
        if self._campaign is None:
            delay = subject.short_delay()
            status = allowance.run(subject.tuned, assumptions, delay) if delay else UNKNOWN
            if status != UNKNOWN:
                subject.decided_by = "search"
                return status
            from .strategy.campaign import Campaign

            self._campaign = Campaign(subject, assumptions, allowance.spent)
        status = self._campaign.run(allowance)
        if status != UNKNOWN:
            self._answer = self._campaign.answer
            self._end_campaign()
        return status

    def _end_campaign(self) -> None:
        campaign, self._campaign = self._campaign, None
        if campaign is not None:
            campaign.close()

    def model(self) -> bytes:
        if self._answer is not None:
            return self._answer[0]
        return self._subject.without_private_variables(self._subject.tuned.model())

    def core(self) -> list[int]:
        return self._subject.tuned.core() if self._answer is None else self._answer[1]

    def statistics(self) -> dict[str, int | float | str]:
        return self._subject.statistics()

    def snapshot(self) -> Snapshot:
        return self._subject.snapshot()

    def set_phases(self, literals: bytes) -> None:
        self._end_campaign()
        self._subject.tuned.set_phases(literals)
        self._subject.phases += literals

    def propagate(self, literals: bytes) -> list[int] | None:
        return self._subject.tuned.propagate(literals)

    def note_xor(self, literals: bytes) -> None:
        self._subject.tuned.note_xor(literals)
        self._subject.xors.append(literals)

    def note_at_most(self, literals: bytes, bound: int) -> None:
        self._subject.at_most.append((literals, bound))

    def start_enumeration(self, projection: bytes) -> bool:
        self._end_campaign()
        self._subject.release_proof()
        self._subject.enumerating = self._subject.tuned.start_enumeration(projection)
        return self._subject.enumerating

    def lemmas(self) -> bytes:
        return b"" if self._subject.symmetry_broken else self._subject.tuned.lemmas()

    def add_lemmas(self, clauses: bytes) -> None:
        self._subject.tuned.add_lemmas(clauses)

    def close(self) -> None:
        self._end_campaign()
        self._subject.tuned.close()


def create(setup: Setup) -> Engine:
    if any(setup.options[technique] for technique in TECHNIQUES):
        return AutoEngine(setup)
    from .tuned import TunedEngine

    return TunedEngine(setup)
