"""The record of one solver's run on one copy of a formula."""

from __future__ import annotations

from dataclasses import dataclass

ANSWERS = ("SAT", "UNSAT")
OUTCOMES = (*ANSWERS, "timeout", "unknown", "crash", "bad-model", "unreadable")
SHUFFLES = ("none", "clauses", "all")

FormulaKey = tuple[str, str]  # the file's name without its folder, and its digest
CopyKey = tuple[FormulaKey, int]  # and the repeat


@dataclass(frozen=True)
class Run:
    """One row of the results. A measurement that the system or the solver does not give is None."""

    file: str
    repeat: int
    solver: str
    outcome: str
    seconds: float
    cpu_seconds: float | None
    peak_mb: float | None
    solver_seconds: float | None
    conflicts: int | None
    model_checked: bool
    expected: str
    note: str
    command: str
    time_limit: float
    shuffle: str
    seed: int
    digest: str

    @property
    def formula(self) -> FormulaKey:
        return formula_key(self.file, self.digest)

    @property
    def copy(self) -> CopyKey:
        return self.formula, self.repeat


def formula_key(file: str, digest: str) -> FormulaKey:
    """A formula stays the same when its folder moves or is spelt another way."""
    return file.rpartition("/")[2], digest


def printable(text: str) -> str:
    """`text` with line ends, control characters and undecodable bytes spelt as escapes."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
