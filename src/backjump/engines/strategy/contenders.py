"""The engines that take turns on a hard call, and the share of the ticks that each deserves.

Shares are relative to the tuned engine's, which is 1. They depend on ticks and on what the
engines report, never on the clock, so runs repeat.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import inf
from typing import NamedTuple

from ..interface import Engine, Setup
from ..standalone import StandaloneEngine
from ..tuned import TunedEngine
from .allowance import Allowance
from .subject import Subject, public_part

_DOMINANT = 64.0  # the share of an engine that suits the formula far better than CDCL does
_SIDE_SEARCH_SHARE = 4.0
_PROMISING_WALK_SHARE = 0.25
_NEARLY_SATISFIED = 10  # false clauses
_FIRST_WALK_TICKS = 10_000_000
_LONG_WALK_TICKS = 30_000_000
_MOST_RANDOM_LOOKAHEAD_VARIABLES = 700


class Shape(NamedTuple):
    """Cheap features of the formula after unit propagation."""

    variables: int = 0
    clauses: int = 0
    looks_random: bool = False

    def suits_lookahead(self) -> bool:
        return self.looks_random and self.variables <= _MOST_RANDOM_LOOKAHEAD_VARIABLES


class Contender:
    """The tuned engine itself; the others override what differs."""

    name = "search"
    counted = True  # its conflicts, decisions and propagations count towards the limits

    def __init__(self, subject: Subject, assumptions: bytes = b"") -> None:
        self.subject = subject
        self.assumptions = assumptions
        self.spent = 0
        self.due = 0.0  # its ticks, each divided by its share at the time; the least runs next

    def engine(self) -> Engine:
        return self.subject.tuned

    def share(self, searched: int) -> float:
        """`searched` is what all engines have spent on this formula."""
        return 1.0

    def run(self, allowance: Allowance, ticks: int) -> int:
        start = allowance.spent
        status = allowance.run(self.engine(), self.assumptions, ticks, self.counted)
        self.spent += allowance.spent - start
        return status

    def is_fit(self) -> bool:
        return True

    def model(self) -> bytes:
        return self.engine().model()

    def close(self) -> None:
        pass


class SideSearch(Contender):
    """A second tuned engine, on a formula that is satisfiable just if the call's is."""

    def __init__(
        self,
        name: str,
        subject: Subject,
        clauses: Iterable[bytes],
        complete: Callable[[bytes], bytes] = public_part,
    ) -> None:
        super().__init__(subject)
        self.name = name
        self._complete = complete
        self._engine = TunedEngine(Setup(subject.setup.options, subject.setup.seed))
        for piece in clauses:
            self._engine.add(piece)
        subject.enlist(self._engine)

    def engine(self) -> TunedEngine:
        return self._engine

    def share(self, searched: int) -> float:
        return _SIDE_SEARCH_SHARE

    def model(self) -> bytes:
        return self._complete(self._engine.model())

    def close(self) -> None:
        self.subject.retire(self._engine)


def _standalone(subject: Subject, algorithm: str, proves: bool) -> StandaloneEngine:
    setup = subject.setup
    options = {**setup.options, "algorithm": algorithm}
    proof = setup.proof if proves else None
    engine = StandaloneEngine(Setup(options, setup.seed, proof, setup.final_variables))
    for piece in setup.read_clauses():
        engine.add(piece)
    return engine


class LocalSearch(Contender):
    name = "local search"
    counted = False

    def __init__(self, subject: Subject, assumptions: bytes, shape: Shape) -> None:
        super().__init__(subject, assumptions)
        self._engine = _standalone(subject, "probsat", False)
        self._shape = shape
        self._flips = 0
        self._fewest_false = shape.clauses
        self._improved_at = 0

    def engine(self) -> Engine:
        return self._engine

    def run(self, allowance: Allowance, ticks: int) -> int:
        start = self.spent
        status = super().run(allowance, ticks)
        statistics = self._engine.statistics()
        flips, self._flips = self._flips, int(statistics["flips"])
        if int(statistics["fewest_false"]) < self._fewest_false:
            self._fewest_false, self._improved_at = int(statistics["fewest_false"]), self.spent
        self.subject.count("local_search_flips", self._flips - flips)
        self.subject.count_ticks("local_search", self.spent - start)
        return status

    def share(self, searched: int) -> float:
        least: float = self.subject.setup.options["local_search_effort"] / 100
        if self._shape.looks_random:
            # Where lookahead can finish, a model that exists is mostly found early.
            late = self._shape.suits_lookahead() and self.spent > _LONG_WALK_TICKS
            return max(least, _DOMINANT / 20 if late else _DOMINANT)
        improving = self.spent < 4 * self._improved_at + _FIRST_WALK_TICKS
        if improving and self._fewest_false <= _NEARLY_SATISFIED:
            return max(least, _PROMISING_WALK_SHARE)
        return least


class Lookahead(Contender):
    """Its lemmas follow from the input by propagation, so the held proof can come after them."""

    name = "lookahead"

    def __init__(self, subject: Subject, assumptions: bytes, shape: Shape) -> None:
        super().__init__(subject, assumptions)
        self._engine = _standalone(subject, "lookahead", True)
        self._shape = shape
        # Ticks, the share of all assignments refuted by then, and the ticks forecast for them all.
        self._history = [(0, 0.0, inf)]
        self._finish = inf
        subject.enlist(self._engine)

    def engine(self) -> Engine:
        return self._engine

    def run(self, allowance: Allowance, ticks: int) -> int:
        start = self.spent
        status = super().run(allowance, ticks)
        self._forecast()
        self.subject.count("lookahead_ticks", self.spent - start)
        return status

    def is_fit(self) -> bool:
        return self.subject.setup.proof is None or self.subject.can_write_proof()

    def _forecast(self) -> None:
        """From the later half of its effort. A finish that receded then is taken to go on so."""
        now, done = self.spent, self._engine.share_done()
        then, earlier, promised = next(e for e in reversed(self._history) if 2 * e[0] <= now)
        finish = now + (1 - done) * (now - then) / (done - earlier) if done > earlier else inf
        self._history.append((now, done, finish))
        self._finish = finish * (finish / promised) ** 2 if finish > promised > 0 else finish

    def share(self, searched: int) -> float:
        least: float = self.subject.setup.options["lookahead_effort"] / 100
        if self._shape.suits_lookahead():
            return max(least, _DOMINANT)
        # A search that has run for some time tends to need a few times as much again,
        # and a tick of lookahead is the cheaper one.
        advantage = 6 * searched / (self._finish + 1)
        return max(least, min(advantage**2, _SIDE_SEARCH_SHARE))

    def close(self) -> None:
        self.subject.retire(self._engine)
