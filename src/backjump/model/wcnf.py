"""MaxSAT problems in WCNF, with a `p wcnf` header or with `h` before each hard clause."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable

from ..engines.interface import MAX_VARIABLE
from ..errors import DimacsError, DimacsWarning
from ..formula import Formula

_SIGN_OF_WCNF = re.compile(rb"(?:^|[\r\n])[ \t]*(?:p[ \t]+wcnf|h[ \t]+-?\d)", re.IGNORECASE)
_INTEGER = re.compile(rb"[+-]?\d{1,100}")


def looks_like_wcnf(text: bytes) -> bool:
    return _SIGN_OF_WCNF.search(text) is not None


class WcnfReader:
    """One clause a line, so that a lost `0` cannot turn the next weight into a literal."""

    def __init__(self, name: str, *, strict: bool, relaxed: bool) -> None:
        self.hard = Formula()
        self.soft: list[tuple[list[int], int]] = []
        self._name, self._strict, self._relaxed = name, strict, relaxed
        self._line = 0
        self._declared: int | None = None
        self._top: int | None = None

    def read(self, text: bytes, poll: Callable[[], object]) -> None:
        for self._line, line in enumerate(text.lower().splitlines(), 1):
            if self._line % 4096 == 0:
                poll()
            words = line.replace(b"\xef\xbb\xbf", b"").replace(b"\xc2\xa0", b" ").split()
            if words in ([b"%"], [b"\x1a"]):
                break
            if words and words[0] == b"p":
                self._header(words)
            elif words and not words[0].startswith(b"c"):
                self._clause(words)
        self._check_count()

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
        if self._strict:
            raise self._error(cause)
        warnings.warn(f"{self._name}: {cause}", DimacsWarning, stacklevel=2)

    def _integer(self, word: bytes) -> int:
        if not _INTEGER.fullmatch(word):
            raise self._error(f"expected an integer, not {word[:40].decode(errors='replace')!r}")
        return int(word)

    def _error(self, cause: str) -> DimacsError:
        return DimacsError(f"{self._name}:{max(self._line, 1)}: {cause}")
