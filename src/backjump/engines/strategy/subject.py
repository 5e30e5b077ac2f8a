"""The formula of the default algorithm, the tuned engine that holds it, and the statistics."""

from __future__ import annotations

from ..interface import Engine, Setup, pack, unpack
from ..tuned import TunedEngine
from .allowance import COUNTS
from .held_proof import HeldProof

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..interface import ProofSink, Snapshot

TECHNIQUES = ("counting", "parity", "gauss", "symmetry", "local_search", "lookahead")
FIRST_PRIVATE_VARIABLE = 2**30
_SMALLEST_SIZE = 10_000  # a formula counts as this much larger, so that easy ones are left alone


class Subject:
    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.size = 0  # literals and clauses
        self.phases = bytearray()
        self.enumerating = False
        self.xors: list[bytes] = []
        self.xors_noted_at = -1  # the size when the tuned engine got the recovered XORs
        self.at_most: list[tuple[bytes, int]] = []
        self.symmetry_broken = False  # the tuned engine has lost models, and has private variables
        self.decided_by = ""
        self.findings: dict[str, int | float | str] = {}
        self.side_engines: list[Engine] = []  # at work; their counts add to the totals
        self._retired = dict.fromkeys((*COUNTS, "restarts", "ticks"), 0)
        self._retired_gauss: dict[str, int | float | str] = {}
        self._has_helpers = False
        self._delay: int = setup.options["structure_delay"]
        self._held: HeldProof | None = None
        if setup.proof is not None:
            if setup.final_variables is not None:
                self._held = HeldProof(setup.proof)
            self.note_off_for_proof("gauss", "symmetry")
            if self._held is None:
                self.note_off_for_proof("counting", "parity", "lookahead")
        self.tuned = TunedEngine(
            self._setup(self._held or setup.proof, setup.final_variables), {"decided_by": "search"}
        )

    def _setup(self, proof: ProofSink | None, final_variables: int | None) -> Setup:
        setup = self.setup
        return Setup(
            setup.options, setup.seed, proof, final_variables, setup.read_clauses, setup.port
        )

    def delay(self) -> int:
        """The ticks that the tuned engine gets to itself."""
        return self._delay * (self.size + _SMALLEST_SIZE)

    def short_delay(self) -> int:
        """The same for a regular formula, which very likely has structure."""
        return self._delay * (self.size // 16 + _SMALLEST_SIZE)

    def takes_any_model(self) -> bool:
        """If not, other techniques may only refute: just the tuned engine knows which is due."""
        return not self.phases and not self.enumerating

    def note_off_for_proof(self, *techniques: str) -> None:
        known = str(self.findings.get("off_for_proof", "")).split(",")
        off = [name for name in TECHNIQUES if name in known or name in techniques]
        self.findings["off_for_proof"] = ",".join(name for name in off if self.setup.options[name])

    def note_off_for_size(self) -> None:
        self.findings["off_for_size"] = ",".join(filter(self.setup.options.get, TECHNIQUES))

    def can_write_proof(self) -> bool:
        """Whether the proof is still empty."""
        return self._held is not None and self._held.is_held

    def release_proof(self) -> None:
        if self._held is not None:
            held, self._held = self._held, None
            held.release()

    def drop_held_proof(self) -> None:
        """Another technique has answered. A refutation is complete, and nothing may follow it."""
        self._held = None

    def discard_tuned(self, last_variable: int) -> None:
        """Another technique has begun the proof: drop the held one, and the engine behind it."""
        self._held = None
        self.retire(self.tuned)
        self.tuned = TunedEngine(self._setup(self.setup.proof, last_variable))
        if self.phases:
            self.tuned.set_phases(bytes(self.phases))

    def enlist(self, engine: Engine) -> None:
        self._has_helpers = True
        self.side_engines.append(engine)

    def retire(self, engine: Engine) -> None:
        self._has_helpers = True
        statistics = engine.statistics()
        for name in self._retired:
            self._retired[name] += int(statistics.get(name, 0))
        _add_gauss_counts(self._retired_gauss, statistics)
        if engine in self.side_engines:
            self.side_engines.remove(engine)
        engine.close()

    def count_ticks(self, technique: str, ticks: int) -> None:
        self._has_helpers = True
        self._retired["ticks"] += ticks
        self.count(f"{technique}_ticks", ticks)

    def count(self, name: str, amount: int) -> None:
        self.findings[name] = int(self.findings.get(name, 0)) + amount

    def statistics(self) -> dict[str, int | float | str]:
        statistics = self.tuned.statistics()
        if self._has_helpers:
            running = [statistics, *(engine.statistics() for engine in self.side_engines)]
            for name, retired in self._retired.items():
                statistics[name] = retired + sum(int(counts.get(name, 0)) for counts in running)
            for counts in running[1:]:
                _add_gauss_counts(statistics, counts)
            _add_gauss_counts(statistics, self._retired_gauss)
        statistics.update(self.findings)
        statistics["decided_by"] = self.decided_by
        return statistics

    def snapshot(self) -> Snapshot:
        if self._has_helpers or self.findings or self.decided_by != "search":
            return self.statistics().copy
        return self.tuned.snapshot()

    def without_private_variables(self, model: bytes) -> bytes:
        return public_part(model) if self.symmetry_broken else model


def _add_gauss_counts(
    totals: dict[str, int | float | str], counts: dict[str, int | float | str]
) -> None:
    for name, count in counts.items():
        if name.startswith("gauss_"):
            totals[name] = int(totals.get(name, 0)) + int(count)


def public_part(model: bytes) -> bytes:
    return pack(var for var in unpack(model) if var < FIRST_PRIVATE_VARIABLE)
