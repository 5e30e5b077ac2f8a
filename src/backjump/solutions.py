"""Reads a solver's answer: SAT Competition output (`s` and `v` lines), or MiniSat's result file."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterable
from dataclasses import dataclass

from .certificates import Source, open_pieces, plain_text
from .compression import name_of
from .engines.interface import SAT, UNKNOWN, UNSAT
from .errors import InputError

_ANSWERS = {
    b"SAT": SAT,
    b"SATISFIABLE": SAT,
    b"UNSAT": UNSAT,
    b"UNSATISFIABLE": UNSAT,
    b"INDET": UNKNOWN,
    b"INDETERMINATE": UNKNOWN,
    b"UNKNOWN": UNKNOWN,
}
_LITERAL = re.compile(rb"0|-?[1-9][0-9]{0,9}")
_LARGEST = 2**31 - 1


@dataclass(frozen=True)
class Solution:
    """`status` is 10, 20 or 0. The model may be partial, and never has both signs of a variable."""

    status: int
    literals: array[int]


def read_solution(source: Source) -> Solution:
    """A file that is damaged or cut off raises `InputError`, which names the line and the cause."""
    with open_pieces(source) as pieces:
        try:
            return parse_solution(plain_text(pieces))
        except MalformedSolution as error:
            name = "<input>" if isinstance(source, bytes) else name_of(source)
            raise InputError(f"{name}: {error}") from None


class MalformedSolution(InputError):
    """The message does not name the file."""


def parse_solution(text: Iterable[bytes]) -> Solution:
    status: int | None = None
    numbers = array("i")
    for number, line in enumerate(b"".join(text).rstrip(b"\x1a").upper().splitlines(), 1):
        line = line.strip()
        answer = _ANSWERS.get(line[1:].strip() if line[:2] in (b"S ", b"S\t") else line)
        if answer is not None:
            if status not in (None, answer):
                raise MalformedSolution(f"line {number}: a second answer contradicts the first")
            status = answer
        elif not line.startswith(b"C"):
            numbers.extend(_literals(line.removeprefix(b"V"), number))
    if status is None and not numbers:
        raise MalformedSolution("there is no answer and no model in it")
    if status in (None, SAT):
        return Solution(SAT, _model(numbers))
    if numbers:
        raise MalformedSolution("there is a model, but the answer is not SATISFIABLE")
    return Solution(status, numbers)


def _literals(line: bytes, number: int) -> list[int]:
    words = line.split()
    for word in words:
        if not _LITERAL.fullmatch(word) or (len(word) > 9 and abs(int(word)) > _LARGEST):
            shown = word[:20].decode("ascii", "replace")
            raise MalformedSolution(f"line {number}: expected a literal, but found {shown!r}")
    return list(map(int, words))


def _model(numbers: array[int]) -> array[int]:
    if not numbers:
        raise MalformedSolution("the answer is SATISFIABLE, but no model follows")
    if numbers.pop():
        raise MalformedSolution("the model does not end with 0; is it cut off?")
    true = set(numbers)
    if 0 in true:
        raise MalformedSolution("the model goes on after its final 0; are there several?")
    for literal in numbers:
        if -literal in true:
            raise MalformedSolution(f"the model makes variable {abs(literal)} both true and false")
    return numbers
