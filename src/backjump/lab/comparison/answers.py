"""Reads a solver's answer: competition output, MiniSat's result file, or backjump's JSON."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass

STATUS_LINE = re.compile(
    rb"^(?:s[ \t]+)?(UNSAT|SAT|UNKNOWN|INDET)(?:ISFIABLE|ERMINATE)?[ \t\r]*$", re.MULTILINE
)
VALUE_LINE = re.compile(rb"^v[ \t](.*)", re.MULTILINE)
EXIT_CODES = {10: "SAT", 20: "UNSAT"}


@dataclass(frozen=True)
class Answer:
    status: str  # SAT, UNSAT, UNKNOWN, or empty if the solver said nothing
    model: list[int] | None = None
    seconds: float | None = None
    conflicts: int | None = None


def read_answer(output: bytes, result: bytes, exit_code: int) -> Answer:
    """Raises `ValueError` for output that is garbled or contradicts itself."""
    answer = _from_json(output) if output.startswith(b"{") else _from_text(output, result)
    by_code = EXIT_CODES.get(exit_code, answer.status)
    if answer.status not in ("", by_code):
        raise ValueError(f"it printed {answer.status} and exited with {exit_code}")
    return answer if answer.status else Answer(by_code, answer.model)


def _from_json(output: bytes) -> Answer:
    try:
        document = json.loads(output)
        status = _status(document["status"].upper().encode())
        model, stats = document.get("model"), document.get("stats", {})
        return Answer(
            status,
            None if model is None else [int(lit) for lit in model],
            round(float(stats["seconds"]), 6) if "seconds" in stats else None,
            int(stats["conflicts"]) if "conflicts" in stats else None,
        )
    except (KeyError, TypeError, AttributeError, OverflowError) as error:
        raise ValueError(f"its JSON is not an answer: {error!r}") from None


def _from_text(output: bytes, result: bytes) -> Answer:
    status = _status(output + b"\n" + result)
    lines = VALUE_LINE.findall(output) or VALUE_LINE.findall(result)
    if not lines and result.split(maxsplit=1)[:1] == [b"SAT"]:
        lines = [result.lstrip()[3:]]
    if status not in ("SAT", "") or not lines:
        return Answer(status)
    try:
        return Answer(status, list(filter(None, map(int, b" ".join(lines).split()))))
    except ValueError:
        raise ValueError("its model holds something that is no literal") from None


def _status(text: bytes) -> str:
    said = {word.decode().replace("INDET", "UNKNOWN") for word in STATUS_LINE.findall(text)}
    if len(said) > 1:
        raise ValueError(f"it printed both {' and '.join(sorted(said))}")
    return said.pop() if said else ""
