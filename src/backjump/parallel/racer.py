"""One engine of a thread portfolio, and how it differs from the others."""

from __future__ import annotations

from collections import deque

from .._kernel import Exchange, Port
from ..engines.interface import UNKNOWN, Budget, Engine, Setup

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..engines.select import EngineMaker
    from .merging import MergedProof

# The mode that a thread keeps to, whether its first phase is false, and its `tuning`.
# The first two are the halves of what one thread does in turns.
_STYLES = (
    ("focused", False, "default"),
    ("stable", False, "default"),
    ("both", True, "default"),
    ("both", False, "sat"),
    ("focused", True, "default"),
    ("stable", True, "default"),
    ("both", False, "default"),
    ("both", True, "sat"),
)
# These would find the same on each thread. Two sets of symmetry-breaking clauses could even clash.
_ON_FIRST_THREAD_ONLY = ("counting", "parity", "symmetry", "lookahead")
_SEED_STEP = 0x9E3779B1


class Racer:
    """Its engine is made and fed by the thread that runs it, when it is first needed."""

    def __init__(
        self,
        number: int,
        setup: Setup,
        make_engine: EngineMaker,
        exchange: Exchange,
        proof: MergedProof | None,
    ) -> None:
        self.number = number
        self.backlog: deque[tuple[str, bytes]] = deque()  # calls that the engine has yet to get
        self.statistics: dict[str, int | float | str] = {}  # replaced whole, for other threads
        self._make_engine = make_engine
        self._engine: Engine | None = None
        options, seed, port = dict(setup.options), setup.seed, None
        if number:
            options.update(dict.fromkeys(_ON_FIRST_THREAD_ONLY, False))
            seed = (seed + number * _SEED_STEP) % 2**32
        if options["algorithm"] == "auto":
            mode, starts_false, tuning = _STYLES[number % len(_STYLES)]
            if options["tuning"] == "default":
                options["tuning"] = tuning
            else:  # the user knows what to expect
                mode = "both"
            open_proof = None if proof is None else proof.open_stream
            port = Port(exchange, number, open_proof, mode, starts_false, number % 2 == 1)
        stream = None if proof is None else proof.open_stream()
        self._setup = Setup(options, seed, stream, setup.final_variables, setup.read_clauses, port)

    def engine(self) -> Engine:
        if self._engine is None:
            self._engine = self._make_engine(self._setup)
        return self._engine

    def solve(self, assumptions: bytes, budget: Budget) -> int:
        engine = self.engine()
        while self.backlog:
            if budget.expired():
                return UNKNOWN
            method, packed = self.backlog[0]
            getattr(engine, method)(packed)
            self.backlog.popleft()
        return engine.solve(assumptions, budget)

    def read_statistics(self) -> dict[str, int | float | str]:
        """Only for the thread that runs the engine."""
        shared = {} if self._setup.port is None else self._setup.port.statistics()
        return {**self.engine().statistics(), **shared}

    def report(self) -> None:
        self.statistics = self.read_statistics()

    def close(self) -> None:
        engine, self._engine = self._engine, None
        self.backlog.clear()
        if engine is not None:
            engine.close()
