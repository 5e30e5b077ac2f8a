"""Cube-and-conquer: simplify once, split by lookahead, and solve the cubes on Dask's workers.

Three engines nest. The outer one owns the journal and the connection, and speaks of the user's
formula. The simplifier lies within it, and the innermost conquers what is left.

Follows Heule, Kullmann, Wieringa and Biere, "Cube and Conquer: Guiding CDCL SAT Solvers by
Lookaheads", HVC 2011.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing
from hashlib import sha256
from importlib import import_module
from typing import Any

from ..engines.interface import SAT, UNKNOWN, UNSAT, Budget, Engine, Setup, pack, unpack
from ..errors import InternalError, UsageError
from .connection import connect, usable_cores
from .joining import join_proof
from .ledger import Ledger

_STATISTICS = ("conflicts", "decisions", "propagations", "restarts", "cubes", "workers")


def create(setup: Setup, make_inner: Callable[[Setup], Engine]) -> Engine:
    """Workers make their own engines from the options, so `make_inner` is not needed."""
    return ClusterEngine(setup)


def _fingerprint(clauses: Iterable[bytes]) -> str:
    digest = sha256()
    for piece in clauses:
        digest.update(piece)
    return digest.hexdigest()


class _Session:
    """What the outer and the innermost engine share."""

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.ledger: Ledger | None = None  # during a call
        self.totals = Counter(dict.fromkeys(_STATISTICS, 0))
        self._client: Any = None
        self._stack = ExitStack()

    def client(self) -> Any:
        if self._client is None or self._client.status != "running":
            self.close()
            options = self.setup.options
            workers = options["workers"] or max(usable_cores() // options["threads"], 1)
            self._client = self._stack.enter_context(connect(options["cluster"], workers))
        return self._client

    def close(self) -> None:
        self._client = None
        self._stack.close()


class ClusterEngine(Engine):
    def __init__(self, setup: Setup) -> None:
        self._setup = setup
        self._session = session = _Session(setup)
        self._model = b""
        self._core: list[int] = []
        self._share_done = 0.0
        self._inner: Engine
        if setup.options["simplify"]:
            simplified = import_module("backjump.engines.simplified")
            # A journal holds whatever the seed, so the seed must not shape the simplified formula.
            fixed = Setup(setup.options, 0, setup.proof, setup.final_variables, setup.read_clauses)
            self._inner = simplified.create(fixed, lambda inner: _CubeEngine(inner, session))
        else:
            self._inner = _CubeEngine(setup, session)

    def add(self, clauses: bytes) -> None:
        self._inner.add(clauses)

    def solve(self, assumptions: bytes, budget: Budget) -> int:
        path, proof = self._setup.options["journal"], self._setup.proof is not None
        formula = "" if path is None else _fingerprint(self._setup.read_clauses())
        with closing(Ledger(path, formula, unpack(assumptions), proof)) as ledger:
            self._session.ledger = ledger
            try:
                answer = self._recall(ledger) or self._search(ledger, assumptions, budget)
            finally:
                self._session.ledger = None
                self._session.totals.update(_cube_counts(ledger))
                self._share_done = ledger.tree.share_done
        if answer == UNSAT:
            self._share_done = 1.0
        return answer

    def _recall(self, ledger: Ledger) -> int:
        """The answer of a finished journal, unless a proof has to be joined from it."""
        answer = ledger.answer
        if answer is None or (answer["status"] == "UNSAT" and self._setup.proof is not None):
            return UNKNOWN
        self._model, self._core = pack(answer["true"]), answer["core"]
        return SAT if answer["status"] == "SAT" else UNSAT

    def _search(self, ledger: Ledger, assumptions: bytes, budget: Budget) -> int:
        if ledger.answer is None:
            self._session.client()  # a fault of the cluster shows before any work is done
        answer = self._inner.solve(assumptions, budget)
        self._model = self._inner.model() if answer == SAT else b""
        self._core = self._inner.core() if answer == UNSAT else []
        if answer != UNKNOWN and ledger.answer is None and self._setup.options["journal"]:
            status = "SAT" if answer == SAT else "UNSAT"
            ledger.note("answer", status=status, true=unpack(self._model), core=self._core)
        return answer

    def model(self) -> bytes:
        return self._model

    def core(self) -> list[int]:
        return list(self._core)

    def statistics(self) -> dict[str, int | float | str]:
        totals, ledger = self._session.totals.copy(), self._session.ledger
        if ledger is None:
            return {**totals, "share_done": self._share_done}
        totals.update(_cube_counts(ledger))
        return {**totals, "share_done": ledger.tree.share_done}

    def set_phases(self, literals: bytes) -> None:
        if self._setup.options["algorithm"] == "lookahead":
            super().set_phases(literals)  # refuses, as each worker would
        self._inner.set_phases(literals)

    def propagate(self, literals: bytes) -> list[int] | None:
        raise UsageError("a solver on a cluster cannot propagate on request")

    def close(self) -> None:
        with closing(self._session):
            self._inner.close()


def _cube_counts(ledger: Ledger) -> dict[str, int]:
    return {
        "cubes": ledger.refuted - ledger.resumed,
        "cubes_resumed": ledger.resumed,
        "cubes_pruned": len(ledger.pruned),
    }


class _CubeEngine(Engine):
    def __init__(self, setup: Setup, session: _Session) -> None:
        self._proof = setup.proof
        self._session = session
        self._clauses: list[bytes] = []
        self._phases = b""
        self._model = b""
        self._core: list[int] = []

    def add(self, clauses: bytes) -> None:
        self._clauses.append(clauses)

    def set_phases(self, literals: bytes) -> None:
        self._phases += literals

    def solve(self, assumptions: bytes, budget: Budget) -> int:
        ledger = self._session.ledger
        assert ledger is not None
        if budget.expired():  # the simplification may be unfinished
            return UNKNOWN
        ledger.begin(_fingerprint(self._clauses))
        answer = self._conquer(ledger, assumptions, budget) if ledger.tree.open else UNSAT
        if answer != UNSAT:
            return answer
        try:
            refutation = ledger.tree.refutation()
        except ValueError as error:
            raise InternalError(f"the finished cubes do not cover everything: {error}") from None
        if self._proof is not None and not join_proof(ledger, refutation, self._proof, budget):
            return UNKNOWN
        self._core = [lit for lit in dict.fromkeys(unpack(assumptions)) if lit in refutation[-1]]
        return UNSAT

    def _conquer(self, ledger: Ledger, assumptions: bytes, budget: Budget) -> int:
        client, setup = self._session.client(), self._session.setup
        from .conquest import Conquest  # these need Dask, which `client` has looked for
        from .worker import Job

        options = {**setup.options, "cluster": None, "journal": None, "certify": False}
        if options["algorithm"] != "auto":
            options["simplify"] = ()
        job = Job(self._clauses, assumptions, self._phases, options, setup.seed, ledger.keeps_proof)
        conquest = Conquest(ledger, options, self._session.totals)
        answer = conquest.run(client, job, budget)
        self._model = conquest.model
        return answer

    def model(self) -> bytes:
        return self._model

    def core(self) -> list[int]:
        return list(self._core)

    def statistics(self) -> dict[str, int | float | str]:
        return dict(self._session.totals)
