"""Finds the formulas of a comparison, and their known answers."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from .runs import FormulaKey, formula_key, printable
from .tables import decode, read_table

FORMULA_NAME = re.compile(r"[^.].*\.(cnf|dimacs|xcnf|knf)(\.(gz|bz2|xz|lzma|zst))?", re.I | re.S)
INDEX_NAME = "index.tsv"
INDEX_ANSWERS = {
    "SAT": "SAT",
    "SATISFIABLE": "SAT",
    "UNSAT": "UNSAT",
    "UNSATISFIABLE": "UNSAT",
    "UNKNOWN": "",
    "": "",
}


@dataclass(frozen=True)
class Instance:
    path: Path
    name: str
    digest: str
    expected: str  # SAT, UNSAT, or empty

    @property
    def key(self) -> FormulaKey:
        return formula_key(self.name, self.digest)


def find_instances(paths: Iterable[Path], index: Path | None) -> list[Instance]:
    """Without `index`, answers come from an index.tsv in a file's folder or the one above."""
    files = [file for path in paths for file in _files_at(path)]
    indexes = [index] if index else _indexes_near(files)
    answers = {file: answer for path in indexes for file, answer in read_index(path).items()}
    instances: dict[FormulaKey, Instance] = {}
    for file in files:
        expected = answers.get(os.path.abspath(file), "")
        instance = Instance(file, printable(file.as_posix()), _digest(file), expected)
        instances.setdefault(instance.key, instance)
    if index and files and not any(os.path.abspath(file) in answers for file in files):
        raise InputError(f"{index}: names none of the formulas; its paths start from its folder")
    return list(instances.values())


def read_index(path: Path) -> dict[str, str]:
    """The answers by absolute path. The table has the columns `file` and `answer`."""
    answers = {}
    text = decode(path.read_bytes(), str(path))
    for line, row in read_table(text, str(path), {"file", "answer"}):
        answer = row.get("answer", "").strip().upper()
        if answer not in INDEX_ANSWERS:
            raise InputError(f"{path}:{line}: the answer {answer!r} is not SAT, UNSAT or UNKNOWN")
        file = path.parent / row.get("file", "").strip().replace("\\", "/")
        answers[os.path.abspath(file)] = INDEX_ANSWERS[answer]
    return answers


def _files_at(path: Path) -> list[Path]:
    if path.is_file():
        return [path]
    if not path.is_dir():
        raise InputError(
            f"{path}: {'not a regular' if path.exists() else 'no such'} file or folder"
        )
    files = [file for file in path.rglob("*") if FORMULA_NAME.fullmatch(file.name)]
    files = sorted(filter(Path.is_file, files))
    if not files:
        raise InputError(f"{path}: holds no .cnf, .dimacs, .xcnf or .knf file, plain or compressed")
    return files


def _indexes_near(files: list[Path]) -> list[Path]:
    """The nearer come later, so that they win. A table about something else is no index."""
    folders = {folder for file in files for folder in Path(os.path.abspath(file)).parents[:2]}
    found = filter(Path.is_file, (folder / INDEX_NAME for folder in sorted(folders)))
    return [path for path in found if b"answer" in path.read_bytes().replace(b"\0", b"").lower()]


def _digest(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return "sha256:" + digest.hexdigest()[:16]
