"""Checks a proof or a model against a formula, whichever solver it came from."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from time import monotonic
from typing import Any, TypeAlias

from ._check import DratChecker, LratChecker, ModelChecker, Rejection
from .arguments import checked_seconds
from .certificates import FORMATS, Source, open_pieces, recognise
from .compression import DamagedArchiveError, compressed_as
from .engines.interface import SAT
from .errors import InputError, InputTypeError, UsageError
from .files import atomic_output, check_outputs
from .formula import Formula, as_formula
from .formula import pieces as pieces_of
from .solutions import MalformedSolution, parse_solution

__all__ = ["Verdict", "check_proof"]

_Path: TypeAlias = "str | os.PathLike[str]"


@dataclass(frozen=True)
class Verdict:
    """What `check_proof` found. It is true only if the certificate is valid.

    Attributes:
        valid: Whether the proof refutes the formula, or the model satisfies it.
        reason: Why it is or is not valid, in a sentence.
        format: `"drat"`, `"lrat"` or `"model"`. A valid model shows SAT, and the others UNSAT.
        step: The step of the proof that failed, from 1 and counting deletions, if one did.
        stopped: Whether the time limit ended the check, so that nothing is known.
        stats: Counts such as `steps`, `lemmas` and `checked_lemmas`, and `seconds`.
    """

    valid: bool
    reason: str
    format: str
    step: int | None = None
    stopped: bool = False
    stats: Mapping[str, int | float] = field(default_factory=dict, repr=False)

    def __bool__(self) -> bool:
        return self.valid


def check_proof(
    formula: Any,
    certificate: Source,
    *,
    format: str | None = None,
    lrat: _Path | None = None,
    binary_lrat: bool = False,
    core: _Path | None = None,
    time_limit: float | None = None,
    progress: Callable[[str, float | None], object] | None = None,
) -> Verdict:
    """Check a DRAT or LRAT proof, or a solver's model, against a formula.

    A certificate that is wrong, damaged or cut off gives a verdict that is not valid. Only a bad
    argument, a bad formula or a file that cannot be opened raises.

    Args:
        formula: Clauses, a path, a `Formula` or an integer array.
        certificate: A path, an open file, or the content as bytes; text or binary, or compressed.
        format: `"drat"`, `"lrat"` or `"model"`. By default the content decides.
        lrat: Where to write the trimmed proof as LRAT, if it is valid.
        binary_lrat: Write that in the binary form.
        core: Where to write the clauses that a valid proof needs, as DIMACS.
        time_limit: Seconds after which to give up.
        progress: Called often with the phase, and the share of it that is done if that is known.
    """
    _check_arguments(format, time_limit, progress)
    check_outputs([formula, certificate], [lrat, core])
    check = _Check(format, time_limit, progress, lrat, binary_lrat, core)
    formula = as_formula(formula)
    if formula.queries:
        raise UsageError("a certificate answers one question, but this iCNF formula has queries")
    return check.run(formula, certificate)


class _OutOfTime(Exception):
    pass


@dataclass
class _Check:
    format: str | None
    time_limit: float | None
    progress: Callable[[str, float | None], object] | None
    lrat: _Path | None
    binary_lrat: bool
    core: _Path | None
    start: float = field(default_factory=monotonic)
    checker: DratChecker | LratChecker | None = None

    def run(self, formula: Formula, certificate: Source) -> Verdict:
        try:
            with open_pieces(certificate) as raw:
                guess, binary, pieces = recognise(self._watched(raw), len(formula))
                self.format = self.format or guess
                if self.format == "model":
                    self._check_model(formula, pieces)
                    return self._verdict(True, "the model satisfies every clause")
                backward = self._read_proof(formula, pieces, binary)
            if backward is not None:
                self._check_backward(formula, backward)
        except Rejection as rejection:
            step, reason = rejection.args
            return self._verdict(False, f"step {step}: {reason}" if step else reason, step or None)
        except _OutOfTime:
            reason = f"the time limit of {self.time_limit:g} s ended the check"
            return self._verdict(False, reason, stopped=True)
        return self._verdict(True, "the proof refutes the formula")

    def _check_model(self, formula: Formula, pieces: Iterator[bytes]) -> None:
        if self.lrat is not None or self.core is not None:
            raise UsageError("the certificate is a model, so it has no LRAT proof and no core")
        try:
            solution = parse_solution(pieces)
        except MalformedSolution as error:
            raise Rejection(0, str(error)) from None
        if solution.status != SAT:
            raise Rejection(0, "the file holds an answer, but neither a model nor a proof")
        checker = ModelChecker(solution.literals.tobytes(), total=False)
        for clauses in pieces_of(formula._store):
            self._pause("checking")
            checker.check_clauses(clauses)
        if formula.xors or formula.cardinalities:
            _check_constraints(formula, set(solution.literals))

    def _read_proof(
        self, formula: Formula, pieces: Iterator[bytes], binary: bool
    ) -> DratChecker | None:
        """This checks LRAT in full. It returns the checker that has a backward pass to do."""
        backward = None
        if self.format == "drat" or self.lrat is not None or self.core is not None:
            backward = DratChecker(binary, trim=self.lrat is not None)
        if backward is not None and self.format == "drat":
            self.checker = backward
        else:
            self.checker = LratChecker(binary, backward)
        checkers = [each for each in dict.fromkeys([self.checker, backward]) if each is not None]
        for clauses in formula._pieces():
            self._pause("reading")
            for checker in checkers:
                checker.add_clauses(clauses)
        for piece in pieces:
            self.checker.feed(piece)
        for checker in checkers:
            checker.end_proof()
        return backward

    def _check_backward(self, formula: Formula, checker: DratChecker) -> None:
        while (share := checker.check_some()) < 1:
            self._pause("checking", share)
        with ExitStack() as outputs:
            if self.lrat is not None:
                file = outputs.enter_context(atomic_output(self.lrat))
                file = outputs.enter_context(compressed_as(self.lrat, file))
                while piece := checker.trimmer.next_piece(self.binary_lrat):
                    file.write(piece)
                    self._pause("writing")
            if self.core is not None:
                needed = set(checker.core_numbers())
                clauses = (clause for number, clause in enumerate(formula, 1) if number in needed)
                Formula(clauses, formula.num_vars).write(self.core)

    def _watched(self, pieces: Iterator[bytes]) -> Iterator[bytes]:
        while True:
            self._pause("reading")
            try:
                piece = next(pieces, b"")
            except DamagedArchiveError as damage:
                raise Rejection(0, damage.cause) from None
            if not piece:
                return
            yield piece

    def _pause(self, phase: str, share: float | None = None) -> None:
        if self.progress is not None:
            self.progress(phase, share)
        if self.time_limit is not None and monotonic() - self.start >= self.time_limit:
            raise _OutOfTime

    def _verdict(
        self, valid: bool, reason: str, step: int | None = None, stopped: bool = False
    ) -> Verdict:
        counts = {} if self.checker is None else self.checker.statistics()
        stats = {**counts, "seconds": monotonic() - self.start}
        return Verdict(valid, reason, self.format or "drat", step, stopped, stats)


def _check_constraints(formula: Formula, true: set[int]) -> None:
    for number, literals in enumerate(formula.xors, 1):
        assigned = all(literal in true or -literal in true for literal in literals)
        if not (assigned and sum(literal in true for literal in literals) % 2):
            raise Rejection(0, f"the model does not satisfy XOR constraint {number}")
    for number, (bound, literals) in enumerate(formula.cardinalities, 1):
        if sum(literal in true for literal in literals) < bound:
            raise Rejection(0, f"the model does not satisfy cardinality constraint {number}")


def _check_arguments(format: object, time_limit: object, progress: object) -> None:
    if format is not None and format not in FORMATS:
        raise InputError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    if time_limit is not None:
        checked_seconds(time_limit, "time_limit")
    if progress is not None and not callable(progress):
        raise InputTypeError(f"progress must be a function, not {type(progress).__name__}")
