"""Core-guided minimisation.

Assume that no costly literal is true. Each core shows that one of its literals must be paid for:
that much moves into the lower bound, and a counter over the core charges for a second, a third and
so on. Heavy literals go first, and counters wait until the assumptions are satisfiable, so models
arrive along the way.

Invariant: in each model that beats the best so far, cost = lower + the weights of the true literals
in `weights` + what the cores in `waiting` and the outputs not yet in `weights` would charge.

Follows Morgado, Dodaro and Marques-Silva, "Core-Guided MaxSAT with Soft Cardinality Constraints",
CP 2014, and Berg and Järvisalo, "Weight-Aware Core Extraction in SAT-Based MaxSAT Solving",
CP 2017.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ...errors import InternalError
from ...result import Result, Status
from .session import Session
from .totalizer import Totalizer

_EFFORT = 1_000  # conflicts for a call that only speeds things up
_LONGEST_TO_SHRINK = 200


class CoreGuided:
    """`best`, `upper` and `lower` are valid at every stop.

    `cost_of` may give less than the weights of a model's true literals, provided some model does
    cost that little.
    """

    def __init__(self, cost_of: Callable[[Result], int]) -> None:
        self.status = Status.UNKNOWN
        self.best: Result | None = None
        self.lower, self.upper = 0, 1
        self._cost_of = cost_of
        self._waiting: list[tuple[list[int], int]] = []
        self._successors: dict[int, tuple[Totalizer, int, int]] = {}  # next count, and its weight

    @property
    def complete(self) -> bool:
        return self.status is Status.UNSAT or self.lower == self.upper

    def run(
        self, session: Session, weights: Mapping[int, int], on_model: Callable[[], object]
    ) -> None:
        self._session, self._weights, self._on_model = session, dict(weights), on_model
        self.upper = sum(weights.values()) + 1
        session.prefer([-lit for lit in self._weights])
        if not self._note(session.solve()):
            self.status = Status.UNSAT
            return
        level = self._next_level(sum(weights.values()) + 1)
        while not self.complete:
            self._pay_until_satisfiable(level)
            if self._waiting:
                self._harden()
                while self._waiting and not self.complete:
                    self._relax(*self._waiting.pop())
            elif min(self._weights.values(), default=level) < level:
                self._harden()
                level = self._next_level(level)
            elif not self.complete:
                raise InternalError("a model that pays for nothing misses the lower bound")

    def _pay_until_satisfiable(self, level: int) -> None:
        """Collect cores among the literals of weight `level` or more."""
        assumptions = {-lit: None for lit, weight in self._weights.items() if weight >= level}
        while not self.complete:
            core = self._note(self._session.solve(list(assumptions))).core
            if core is None:
                return
            paid = [-lit for lit in self._shrink(core)]
            for lit in paid + self._pay_for(paid):
                if self._weights.get(lit, 0) >= level:
                    assumptions[-lit] = None
                else:
                    assumptions.pop(-lit, None)

    def _note(self, result: Result) -> Result:
        if result.status is Status.SAT and (cost := self._cost_of(result)) < self.upper:
            self.status, self.best, self.upper = Status.SAT, result, cost
            self._on_model()
        return result

    def _next_level(self, level: int) -> int:
        """The next stratum takes the weights down to half of the heaviest below `level`."""
        return (max((w for w in self._weights.values() if w < level), default=1) + 1) // 2

    def _shrink(self, core: list[int]) -> list[int]:
        """Try to leave out each assumption, the lightest first."""
        if len(core) > _LONGEST_TO_SHRINK:
            return core
        untried = sorted(core, key=lambda lit: -self._weights[-lit])
        needed: list[int] = []
        while untried and len(needed) + len(untried) > 1:
            candidate = untried.pop()
            result = self._session.attempt(needed + untried, _EFFORT)
            if result.core is None:
                needed.append(candidate)
            else:
                untried = list(filter(set(result.core).__contains__, untried))
            if result.status is Status.UNKNOWN:
                break
        return needed + untried

    def _pay_for(self, core: list[int]) -> list[int]:
        """One literal of `core` is true in each better model. Returns the newly charged ones."""
        if not core:
            self.lower = self.upper
            return []
        price = min(self._weights[lit] for lit in core)
        self.lower = min(self.lower + price, self.upper)
        self._session.solver.add_clause(core)
        if len(core) > 1:
            self._waiting.append((core, price))
        for lit in core:
            self._weights[lit] -= price
            if not self._weights[lit]:
                del self._weights[lit]
        return [self._charge(*self._successors.pop(lit)) for lit in core if lit in self._successors]

    def _charge(self, counter: Totalizer, count: int, weight: int) -> int:
        """Put a weight on "the counter reaches `count`", and return that literal."""
        solver, clauses = self._session.solver, list[list[int]]()
        output = counter.reaches(count, solver.new_var, clauses.append)
        solver.add_clauses(clauses)
        self._weights[output] = weight
        if count < counter.size:
            self._successors[output] = counter, count + 1, weight
        return output

    def _relax(self, core: list[int], price: int) -> None:
        """Charge for the second true literal, and pay at once for as many as must be true."""
        outputs = [self._charge(Totalizer(core), 2, price)]
        while outputs and not self.complete:
            if self._session.attempt([-outputs[0]], _EFFORT).core is None:
                break
            outputs = self._pay_for(outputs)

    def _harden(self) -> None:
        """A literal that alone would use up the gap is false in every better model."""
        ruled_out = [lit for lit, w in self._weights.items() if w >= self.upper - self.lower]
        self._session.fix(-lit for lit in ruled_out)
        for lit in ruled_out:
            del self._weights[lit]
