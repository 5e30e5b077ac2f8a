"""Joins the workers' proofs into one.

The solvers' streams follow one another, each with the negated cores that it proves. Then come the
resolvents of the cores, up the tree of cubes. Between two streams the checker is left with the
formula and the cores alone, so it never carries the learned clauses of more than one solver.
"""

from __future__ import annotations

from collections import deque
from typing import TYPE_CHECKING

from .._standalone import ProofJoiner
from ..engines.interface import Budget
from .ledger import Ledger
from .tree import Core

if TYPE_CHECKING:
    from ..engines.interface import ProofSink


def join_proof(ledger: Ledger, refutation: list[Core], sink: ProofSink, budget: Budget) -> bool:
    """False if the budget stopped it. What was written by then is valid, and does no harm."""
    joiner = ProofJoiner(sink)
    for stream, proved in ledger.cores.items():
        cores, parts = deque(proved), ledger.read_steps(stream)
        copied = 0
        while cores:
            if budget.expired():
                return False
            if cores[0][0] > copied:
                joiner.copy(next(parts))
                copied += 1
                continue
            core = cores.popleft()[1]
            joiner.keep([-literal for literal in core])
            if not core:
                return True
        joiner.end_stream()
    for resolvent in refutation:
        joiner.keep([-literal for literal in resolvent])
    return True
