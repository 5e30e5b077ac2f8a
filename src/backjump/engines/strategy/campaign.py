"""The schedule of a hard call: rounds of analysis, and turns for the engines in between.

The engine that is furthest behind its share runs next. A round of analysis is due whenever the
ticks searched have grown fourfold, so all rounds together cost little more than the last.
"""

from __future__ import annotations

from ..interface import SAT, UNKNOWN, UNSAT, pack, unpack
from .allowance import Allowance
from .subject import Subject

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .analyses import Analyses
    from .contenders import Contender, Shape

_LARGEST_ANALYSED_SIZE = 1 << 23  # literals and clauses
_LARGEST_WALKED_SIZE = 1 << 22
_MOST_LOOKAHEAD_VARIABLES = 3000
_MOST_LOOKAHEAD_SIZE = 30_000  # deep in its search it needs some 100 bytes a literal
_MOST_RANDOM_LOOKAHEAD_SIZE = 150_000
_SHORTEST_TURN = 100
_LONGEST_TURN = 1 << 28


class Campaign:
    """Until the delay is over it imports nothing, so calls with small limits stay cheap."""

    def __init__(self, subject: Subject, assumptions: bytes, waited: int) -> None:
        self.assumptions = assumptions
        self.answer: tuple[bytes, list[int]] | None = None  # unless the tuned engine has it
        self._subject = subject
        self._searched = waited
        self._next_round: float = subject.short_delay()
        self._analyses: Analyses | None = None
        self._contenders: list[Contender] = []
        self._has_helpers = False
        subject.decided_by = ""

    def run(self, allowance: Allowance) -> int:
        status = UNKNOWN
        if self._subject.size > _LARGEST_ANALYSED_SIZE:
            self._next_round = float("inf")
            self._subject.release_proof()
            self._subject.note_off_for_size()
        elif allowance.is_over() and not self._searched:  # a limit of 0 still lets units propagate
            return allowance.run(self._subject.tuned, self.assumptions, 0)
        while status == UNKNOWN and not allowance.is_over():
            if self._searched >= self._next_round:
                status = self._analyse(allowance)
            elif self._contenders:
                status = self._take_turn(allowance)
            else:
                status = self._wait(allowance)
        return status

    def close(self) -> None:
        while self._contenders:
            self._contenders.pop().close()
        while self._analyses is not None and self._analyses.side_searches:
            self._analyses.side_searches.pop().close()

    def _wait(self, allowance: Allowance) -> int:
        start = allowance.spent
        ticks = int(min(self._next_round - self._searched, 2**62))
        status = allowance.run(self._subject.tuned, self.assumptions, ticks)
        self._searched += allowance.spent - start
        if status != UNKNOWN:
            self._subject.decided_by = "search"
        return status

    def _is_regular(self, allowance: Allowance) -> bool:
        from ..._structure import Census

        census = Census()
        for piece in self._subject.setup.read_clauses():
            if allowance.is_over():
                return False
            census.add(piece)
        return census.is_regular()

    def _analyse(self, allowance: Allowance) -> int:
        delay = self._subject.delay()
        if self._analyses is None and self._searched < delay and not self._is_regular(allowance):
            self._next_round = delay
            return UNKNOWN
        from .analyses import Analyses
        from .contenders import Contender

        if self._analyses is None:
            self._analyses = Analyses(self._subject, self.assumptions)
            self._contenders.append(Contender(self._subject, self.assumptions))
        analyses = self._analyses
        status = analyses.run(allowance, max(self._searched, delay))
        if status != UNKNOWN:
            return self._decide(status, analyses.method, analyses.model)
        while analyses.side_searches:
            self._contenders.append(analyses.side_searches.pop())
            self._contenders[-1].due = min(each.due for each in self._contenders[:-1])
        if analyses.shape is not None and not allowance.is_over():
            self._next_round = 4 * self._searched + _SHORTEST_TURN
            if not self._has_helpers:
                self._enlist_helpers(analyses.shape)
            if not analyses.is_pending():
                self._next_round = float("inf")
        return UNKNOWN

    def _enlist_helpers(self, shape: Shape) -> None:
        from .contenders import LocalSearch, Lookahead

        self._has_helpers = True
        subject, options = self._subject, self._subject.setup.options
        if not shape.clauses:
            return
        most = _MOST_RANDOM_LOOKAHEAD_SIZE if shape.looks_random else _MOST_LOOKAHEAD_SIZE
        small = shape.variables <= _MOST_LOOKAHEAD_VARIABLES and subject.size <= most
        if subject.setup.proof is not None and not subject.can_write_proof():
            subject.note_off_for_proof("lookahead")
        elif options["lookahead"] and small:
            self._contenders.insert(0, Lookahead(subject, self.assumptions, shape))
        if (
            options["local_search"]
            and subject.takes_any_model()
            and subject.size <= _LARGEST_WALKED_SIZE
        ):
            self._contenders.insert(0, LocalSearch(subject, self.assumptions, shape))

    def _dismiss(self, contender: Contender) -> int:
        self._contenders.remove(contender)
        contender.close()
        return UNKNOWN

    def _take_turn(self, allowance: Allowance) -> int:
        ticks = min(self._searched // 16 + _SHORTEST_TURN, _LONGEST_TURN)
        contender = min(self._contenders, key=lambda each: each.due)
        if not contender.is_fit():
            self._subject.note_off_for_proof(contender.name)
            return self._dismiss(contender)
        share = contender.share(self._searched)
        largest = max(each.share(self._searched) for each in self._contenders)
        start = allowance.spent
        status = contender.run(allowance, int(ticks * share / largest) + _SHORTEST_TURN)
        self._searched += allowance.spent - start
        contender.due += (allowance.spent - start) / share
        if status == UNKNOWN:
            return status
        if contender.engine() is self._subject.tuned:
            broken = self._subject.symmetry_broken
            self._subject.decided_by = "search after symmetry" if broken else "search"
            return status
        if status == SAT and not self._subject.takes_any_model():
            return self._dismiss(contender)
        return self._decide(status, contender.name, contender.model() if status == SAT else b"")

    def _decide(self, status: int, method: str, model: bytes) -> int:
        self._subject.decided_by = method
        self._subject.drop_held_proof()
        if status == UNSAT and not self.assumptions and self._subject.setup.proof is None:
            self._subject.tuned.add(pack([0]))  # for the calls to come
        self.answer = (model, list(dict.fromkeys(unpack(self.assumptions))))
        return status
