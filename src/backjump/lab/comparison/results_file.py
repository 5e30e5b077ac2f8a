"""The CSV of results: one line a run, on disk before the next is written.

The version is the last column, so a line that was cut short never passes for a whole one. Text
that a spreadsheet would take for a formula or a number gets a leading apostrophe.
"""

from __future__ import annotations

import csv
import io
import math
import os
from collections.abc import Iterable
from dataclasses import astuple, fields
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...files import atomic_output, try_lock
from .runs import ANSWERS, OUTCOMES, SHUFFLES, Run
from .tables import decode, read_table

VERSION = 1
COLUMNS = (*(field.name for field in fields(Run)), "version")
CHOICES = {"outcome": OUTCOMES, "expected": ("", *ANSWERS), "shuffle": SHUFFLES}


class ResultsFile:
    """An open results file, which no other comparison may write to meanwhile."""

    def __init__(self, path: Path) -> None:
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: the results need a regular file, to be read again")
        self.path = path
        self._open()
        try:
            self._content = path.read_bytes()
            self.runs, self._other_columns = _parse(self._content, str(path))
        except BaseException:
            self.close()
            raise

    def _open(self) -> None:
        self._file = self.path.open("ab", buffering=0)
        if not try_lock(self._file):
            self.close()
            raise InputError(f"{self.path}: another comparison is writing to it")

    def prepare(self) -> None:
        """Before `append`: write the header, drop a torn line, undo a spreadsheet's dialect."""
        if self._other_columns:
            raise InputError(
                f"{self.path}: more runs would not fit its added column"
                f" {min(self._other_columns)!r}; keep that in a copy"
            )
        canonical = _line(COLUMNS) + b"".join(map(_row, self.runs))
        if self._content != canonical:
            self.close()
            with atomic_output(self.path) as output:
                output.write(canonical)
            self._open()

    def append(self, run: Run) -> None:
        unwritten = _row(run)
        while unwritten:
            unwritten = unwritten[self._file.write(unwritten) :]
        os.fsync(self._file.fileno())

    def close(self) -> None:
        self._file.close()


def read_runs(path: Path) -> list[Run]:
    return _parse(path.read_bytes(), str(path))[0]


def _row(run: Run) -> bytes:
    return _line([*map(_cell, astuple(run)), str(VERSION)])


def _line(cells: Iterable[str]) -> bytes:
    """Semicolons are quoted too, since some spreadsheets split at them."""
    line = io.StringIO()
    cells = list(cells)
    quoting: Any = csv.QUOTE_ALL if any(";" in cell for cell in cells) else csv.QUOTE_MINIMAL
    csv.writer(line, lineterminator="\n", quoting=quoting).writerow(cells)
    return line.getvalue().encode()


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, str):
        return "" if value is None else str(value)
    looks_like_a_number = value[:1].isdigit() and not value.strip("0123456789.,:/-eE")
    risky = value.startswith(tuple("=+-@' ")) or value.endswith(" ") or looks_like_a_number
    return "'" + value if risky else value


def _parse(content: bytes, name: str) -> tuple[list[Run], set[str]]:
    """The runs, and the names of any columns that the user added."""
    if _line(COLUMNS).startswith(content.strip()):
        return [], set()
    text = decode(content, name)
    unfinished_line = text.count("\n") + 1
    runs: dict[object, Run] = {}
    columns: set[str] = set()
    for line, row in read_table(text, name, {"file", "solver", "version"}):
        if line == unfinished_line and any(not row.get(last) for last in ("digest", "version")):
            break
        columns.update(row)
        try:
            run = _run(row)
            if runs.setdefault((run.copy, run.solver), run) != run:
                raise ValueError("an earlier line has another result for the same run")
        except ValueError as error:
            raise InputError(f"{name}:{line}: {error}") from None
    return list(runs.values()), columns.difference(COLUMNS)


def _run(row: dict[str, str]) -> Run:
    version = row.get("version", str(VERSION)).strip()
    if _whole(version) != str(VERSION):
        raise ValueError(f"has version {version!r}, and this backjump reads {VERSION}")
    for column in COLUMNS:
        if column not in row:
            raise ValueError(f"lacks the column {column!r}")
    values: dict[str, Any] = {}
    for field in fields(Run):
        try:
            values[field.name] = _value(field.name, str(field.type), row[field.name])
        except ValueError:
            raise ValueError(f"{field.name} cannot be {row[field.name]!r}") from None
    return Run(**values)


def _value(column: str, kind: str, cell: str) -> object:
    if kind == "str" and column not in CHOICES:
        return cell[1:] if cell.startswith("'") else cell.strip()
    cell = cell.strip().lower()
    if column in CHOICES:
        return CHOICES[column][[choice.lower() for choice in CHOICES[column]].index(cell)]
    if kind == "bool":
        return ("no", "yes", "false", "true").index(cell) % 2 == 1
    if not cell and kind.endswith("None"):
        return None
    return int(_whole(cell)) if kind.startswith("int") else _number(cell)


def _whole(cell: str) -> str:
    """Data frames write the integers of a column with gaps as 7.0."""
    return cell.removesuffix(".0").removesuffix(",0")


def _number(cell: str) -> float:
    number = float(cell.replace(",", "."))
    if not 0 <= number < math.inf:
        raise ValueError(cell)
    return number
