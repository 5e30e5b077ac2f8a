"""The one interface that every engine sits behind.

Engines speak the user's numbering. Literals travel packed, as `bytes` of native 32-bit integers,
and each packed clause ends with 0. What an engine receives is already validated, but a clause may
be empty, repeat a literal or hold both signs of one.
"""

from __future__ import annotations

from array import array
from time import monotonic

from ..errors import UsageError

TYPE_CHECKING = False  # importing `typing` would slow the start of the command line
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Mapping
    from typing import Any, Protocol, TypeAlias

    Snapshot: TypeAlias = Callable[[], Mapping[str, Any]]

    from .._kernel import Port

    class ProofSink(Protocol):
        """Where DRAT goes. `write` takes whole steps, from any thread."""

        binary: bool

        def write(self, steps: bytes) -> object: ...


UNKNOWN, SAT, UNSAT = 0, 10, 20
MAX_VARIABLE = 2**28 - 1  # the user's limit; larger numbers name auxiliary variables of encodings


def pack(literals: Iterable[int]) -> bytes:
    return array("i", literals).tobytes()


def as_units(literals: bytes) -> bytes:
    return pack(item for literal in unpack(literals) for item in (literal, 0))


def unpack(packed: bytes) -> list[int]:
    return memoryview(packed).cast("i").tolist()


class Budget:
    """What one call may spend. `None` is no limit, and counts start from the call.

    `deadline` is a value of `time.monotonic`. An engine calls `poll` about fifty times a second
    and stops if it returns true. If `poll` raises, the engine tidies up and lets the error pass.
    """

    __slots__ = ("conflicts", "deadline", "decisions", "poll", "propagations", "restless", "ticks")

    def __init__(
        self,
        poll: Callable[[], bool] = lambda: False,
        deadline: float | None = None,
        conflicts: int | None = None,
        decisions: int | None = None,
        propagations: int | None = None,
        ticks: int | None = None,
    ) -> None:
        self.poll = poll
        self.restless = False  # for tests: poll at every chance
        self.deadline = deadline
        self.conflicts = conflicts
        self.decisions = decisions
        self.propagations = propagations
        self.ticks = ticks  # roughly cache lines touched; shares time between engines repeatably

    def seconds_left(self) -> float:
        return float("inf") if self.deadline is None else self.deadline - monotonic()

    def expired(self) -> bool:
        """For loops in Python: whether time is up or the caller wants a stop."""
        return self.seconds_left() <= 0 or self.poll()


class Setup:
    """What an engine is made from.

    `options` has a value for every option that applies. `final_variables` is set when the engine
    gets one formula and one `solve` without assumptions. It is then the formula's largest
    variable, so a proof may use the numbers above it, and a technique may give up models.
    `read_clauses` yields again, in packed pieces, all that the engine was given through `add`, so
    that an engine made of other engines needs no copy of its own. `port` ties the tuned engine
    that holds those clauses to the other threads of a portfolio.
    """

    __slots__ = ("final_variables", "options", "port", "proof", "read_clauses", "seed")

    def __init__(
        self,
        options: Mapping[str, Any],
        seed: int = 0,
        proof: ProofSink | None = None,
        final_variables: int | None = None,
        read_clauses: Callable[[], Iterable[bytes]] = tuple,
        port: Port | None = None,
    ) -> None:
        self.options = options
        self.seed = seed
        self.proof = proof
        self.final_variables = final_variables
        self.read_clauses = read_clauses
        self.port = port


class Engine:
    """An incremental solver. Errors leave it usable, except a `MemoryError`: then drop it.

    Each call hands its proof steps to the sink before it returns. A refutation ends with the
    empty clause, and UNSAT under assumptions with the negated core.
    """

    message = ""  # why the last call gave UNKNOWN, where a limit of the engine's own was the cause

    def add(self, clauses: bytes) -> None:
        """Take more clauses. It is not interruptible, so callers pass large inputs in pieces."""
        raise NotImplementedError

    def solve(self, assumptions: bytes, budget: Budget) -> int:
        """SAT, UNSAT or UNKNOWN."""
        raise NotImplementedError

    def model(self) -> bytes:
        """Right after SAT: the true variables, packed, in any order. All others are false."""
        raise NotImplementedError

    def core(self) -> list[int]:
        """Right after UNSAT: assumptions that the clauses refute."""
        return []

    def statistics(self) -> dict[str, int | float | str]:
        """Totals: `conflicts`, `decisions`, `propagations`, `restarts` and the engine's own.

        It may be called from `Budget.poll`.
        """
        raise NotImplementedError

    def snapshot(self) -> Snapshot:
        """The statistics as they are now. An engine may leave the work until they are read."""
        return self.statistics().copy

    def set_phases(self, literals: bytes) -> None:
        """Prefer these literals in every decision from now on."""
        raise UsageError("this algorithm has no use for phases; choose algorithm='auto'")

    def propagate(self, literals: bytes) -> list[int] | None:
        """`literals` and all that unit propagation gives, root units too; None on a conflict."""
        raise UsageError("this algorithm cannot propagate on request; choose algorithm='auto'")

    def note_xor(self, literals: bytes) -> None:
        """The clauses so far imply that an odd number of `literals` is true; only a hint."""

    def note_at_most(self, literals: bytes, bound: int) -> None:
        """The clauses so far imply that at most `bound` of `literals` are true; only a hint."""

    def start_enumeration(self, projection: bytes) -> bool:
        """Ask that each later SAT answer differ on the variables of `projection` from all before.

        The engine then serves nothing else, and gets the same assumptions in each call. If it
        returns false, the caller must block the models by clauses.
        """
        return False

    def lemmas(self) -> bytes:
        """Packed clauses that follow from the input and are worth giving to a copy."""
        return b""

    def add_lemmas(self, clauses: bytes) -> None:
        """Take clauses that follow from the input. An engine may ignore them."""

    def close(self) -> None:
        """Release threads, processes and temporary files."""
