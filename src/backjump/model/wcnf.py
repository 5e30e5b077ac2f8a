"""MaxSAT problems in WCNF, with a `p wcnf` header or with `h` before each hard clause."""

from __future__ import annotations

import io
import os
import re
import warnings
from collections.abc import Callable
from itertools import takewhile
from typing import TYPE_CHECKING, TypeAlias

from ..compression import name_of, open_input
from ..dimacs.blocks import line_blocks
from ..dimacs.reader import Reader
from ..engines.interface import MAX_VARIABLE
from ..errors import DimacsError, DimacsWarning
from ..formula import Formula

if TYPE_CHECKING:
    from ..compression import Source

Soft: TypeAlias = list[tuple[list[int], int]]

_SIGN_OF_WCNF = re.compile(rb"(?:^|[\r\n])[ \t]*(?:p[ \t]+wcnf|h[ \t]+-?\d)", re.IGNORECASE)
_INTEGER = re.compile(rb"[+-]?\d{1,100}")


def read_weighted(
    source: Source,
    poll: Callable[[], object],
    *,
    is_wcnf: bool = False,
    strict: bool = False,
    relaxed: bool = False,
) -> tuple[Formula, Soft | None]:
    """The hard and the soft clauses of WCNF, or else a DIMACS formula and None.

    A stream can be read only once, so the text is held while its format is told.
    """
    name, held = name_of(source), io.BytesIO()
    with open_input(source) as file:
        for block in line_blocks(file):
            held.write(block)
            poll()
    text = held.getvalue()
    if is_wcnf or ".wcnf" in os.path.basename(name).lower() or _SIGN_OF_WCNF.search(text):
        reader = _WcnfReader(name, strict=strict, relaxed=relaxed)
        reader.read(text, poll)
        return reader.hard, reader.soft
    held.seek(0)
    held.name = name
    return Reader(held, strict=strict, relaxed=relaxed).read(poll), None


class _WcnfReader:
    """One clause a line, so that a lost `0` cannot turn the next weight into a literal."""

    def __init__(self, name: str, *, strict: bool, relaxed: bool) -> None:
        self.hard = Formula()
        self.soft: Soft = []
        self._name, self._strict, self._relaxed = name, strict, relaxed
        self._line = self._header_line = 0
        self._declared: int | None = None
        self._top: int | None = None
        self._title: tuple[int, DimacsError] | None = None  # a fault, unless a header follows

    def read(self, text: bytes, poll: Callable[[], object]) -> None:
        ended = False
        for self._line, line in enumerate(text.rstrip(b"\x1a\r\n").lower().splitlines(), 1):
            if self._line % 4096 == 0:
                poll()
            words = line.replace(b"\xef\xbb\xbf", b"").replace(b"\xc2\xa0", b" ").split()
            if words[:1] == [b"p"]:
                self._header([*words[:2], *_before_comment(words[2:])])
            elif not (words := _before_comment(words) if b"c" in line else words):
                continue
            elif words == [b"%"] or (ended and words == [b"0"]):
                ended = True
            elif ended:
                self._warn("text after the '%' that ends the formula is ignored", self._line)
                break
            else:
                self._clause_or_title(words)
        if self._title is not None:
            raise self._title[1]
        self._check_count()

    def _clause_or_title(self, words: list[bytes]) -> None:
        try:
            self._clause(words)
        except DimacsError as error:
            if self._declared is None and not (len(self.hard) or self.soft):
                self._title = self._title or (self._line, error)
            else:
                raise (self._title[1] if self._title else error) from None

    def _header(self, words: list[bytes]) -> None:
        if words[1:2] != [b"wcnf"] or len(words) not in (4, 5):
            raise self._error("the header must be 'p wcnf VARIABLES CLAUSES [TOP]'")
        if self._declared is not None or len(self.hard) or self.soft:
            raise self._error("a header must come once, before all clauses")
        num_vars, self._declared, *top = numbers = [self._integer(word) for word in words[2:]]
        if min(numbers) < 0 or num_vars > MAX_VARIABLE:
            raise self._error(
                f"the header needs numbers from 0, and {MAX_VARIABLE} variables at most"
            )
        self.hard, self._top = Formula(num_vars=num_vars), top[0] if top else None
        if self._title is not None:
            self._warn("a title above the header is ignored", self._title[0])
        self._title, self._header_line = None, self._line

    def _clause(self, words: list[bytes]) -> None:
        weight = None if words[0] == b"h" else self._integer(words[0])
        clause = [self._integer(word) for word in words[1:]]
        if not clause or clause.pop() or 0 in clause:
            raise self._error("a line must be a weight or 'h', then literals, then one 0")
        if max(map(abs, clause), default=0) > MAX_VARIABLE:
            raise self._error(f"a variable is above the limit of {MAX_VARIABLE}")
        if weight is None or (self._top is not None and weight >= self._top):
            self.hard.add_clause(clause)
        elif weight < 0:
            raise self._error(f"the weight {weight} is negative")
        else:
            self.soft.append((clause, weight))

    def _check_count(self) -> None:
        found, declared = len(self.hard) + len(self.soft), self._declared
        if declared is None and not found:
            raise self._error("there is neither a header nor a clause")
        if declared is None or found == declared:
            return
        cause = f"the header declares {declared} clauses, but there are {found}"
        if found < declared and not self._relaxed:
            raise self._error(f"{cause}; if the file is not cut off, give --relaxed")
        self._warn(cause, self._header_line)

    def _warn(self, cause: str, line: int) -> None:
        if self._strict:
            raise DimacsError(f"{self._name}:{line}: {cause} (strict mode)")
        warnings.warn(f"{self._name}:{line}: {cause}", DimacsWarning, stacklevel=2)

    def _integer(self, word: bytes) -> int:
        if not _INTEGER.fullmatch(word):
            raise self._error(f"expected an integer, not {word[:40].decode(errors='replace')!r}")
        return int(word)

    def _error(self, cause: str) -> DimacsError:
        return DimacsError(f"{self._name}:{max(self._line, 1)}: {cause}")


def _before_comment(words: list[bytes]) -> list[bytes]:
    return list(takewhile(lambda word: not word.startswith(b"c"), words))
