"""Reads DIMACS. The kernel scans literals and comments; each other line is handled here."""

from __future__ import annotations

import warnings

from .._formats import Scanner
from ..compression import DamagedArchiveError, is_path, name_of, open_input
from ..engines.interface import MAX_VARIABLE
from ..errors import DimacsError, DimacsWarning, InputError
from ..formula import Formula
from .blocks import line_blocks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import NoReturn

    from ..compression import Source

_MOST_TITLE_LINES = 100
_CTRL_Z = b"\x1a"


def read_dimacs(source: Source, *, strict: bool = False, relaxed: bool = False) -> Formula:
    """Read a formula from a path, an open file, or `"-"` for standard input.

    The file may be compressed by gzip, bzip2, xz, lzma or zstd. A flaw that leaves its meaning
    clear gives a `DimacsWarning`, and any other a `DimacsError` with the file, line and cause.

    Args:
        source: Where to read.
        strict: Turn every warning into an error.
        relaxed: Accept fewer clauses than the header declares.
    """
    return Reader(source, strict=strict, relaxed=relaxed).read()


class Reader:
    """Reads one file. Warnings wait until all is read, so that an error comes alone."""

    def __init__(self, source: Source, *, strict: bool = False, relaxed: bool = False) -> None:
        if strict and relaxed:
            raise InputError("strict and relaxed exclude each other")
        self.source, self.strict, self.relaxed = source, strict, relaxed
        self.name = name_of(source)
        self.formula = Formula()
        self.store = self.formula._store
        self.scanner = Scanner(self.store)
        self.kind = ""  # the header's word: cnf, knf or inccnf
        self.header_line = 0
        self.declared_clauses = 0
        self.titles: list[tuple[int, bytes]] = []
        self.end_mark = b""  # `%` or Ctrl-Z, once met
        self.warnings: dict[str, str] = {}  # at most one of each sort

    def read(self, between_blocks: Callable[[], object] = tuple) -> Formula:
        """`between_blocks` runs every few milliseconds, and stops the reading by raising."""
        try:
            with open_input(self.source) as file:
                for block in line_blocks(file):
                    self._scan(block, between_blocks)
        except DamagedArchiveError as error:
            self._fail(error.cause)
        except (InputError, OSError) as error:
            if type(error) is InputError:
                raise DimacsError(str(error)) from None
            raise
        self._finish()
        for message in self.warnings.values():
            warnings.warn(message, DimacsWarning, stacklevel=3)
        return self.formula

    def _scan(self, block: bytes, between_blocks: Callable[[], object]) -> None:
        if block[257:262] == b"ustar" and self.scanner.line == 1 and b"\0" in block[:100]:
            self._fail("this is a tar archive; unpack it first")
        position = 0
        has_cr, has_lf = b"\r" in block, b"\n" in block
        while position < len(block):
            position = self.scanner.scan(block, position)
            if self.scanner.stuck:
                start, end = _line_around(block, position, has_cr, has_lf)
                if self._take_line(block[start:position], block[position:end]):
                    position = end
            elif position < len(block):
                between_blocks()
        between_blocks()

    def _take_line(self, before: bytes, rest: bytes) -> bool:
        """Handle the `rest` of a line; false if the scanner is to go on with it."""
        words = rest[:200].lower().split()
        letter = words[0][:1]
        if letter == b"c":
            self._take_comment(rest.lower().split())
        elif self.end_mark or not rest.replace(_CTRL_Z, b"").strip():
            self._take_end(rest)
        elif words[0] == b"p" and (self.scanner.takes_literals or _is_header(words)):
            self._take_header(before, rest)
        elif not self.scanner.takes_literals:
            return self._take_preamble(rest)
        elif before.strip():
            self._refuse_line(before + rest, rest.split(None, 1)[0])
        elif letter == b"%":
            self.end_mark, self.scanner.takes_literals = b"%", False
        elif letter in (b"x", b"k", b"a") and _starts_with_number(rest[1:]):
            self._take_extension(letter, rest)
        else:
            self._refuse_line(rest, rest.split(None, 1)[0])
        return True

    def _take_preamble(self, line: bytes) -> bool:
        """Before the header, a line is the first clause of a file without one, or a title."""
        words = line.lower().removeprefix(b"x").partition(b"c")[0].split(None, 50)[:50]
        if words and all(word.rstrip(_CTRL_Z).removeprefix(b"-").isdigit() for word in words):
            self._require_no_titles()
            self.scanner.takes_literals = True
            return False
        self.titles.append((self.scanner.line, line))
        if len(self.titles) > _MOST_TITLE_LINES or b"\0" in line:
            self._require_no_titles()
        return True

    def _take_header(self, before: bytes, line: bytes) -> None:
        words = line.lower().rstrip(_CTRL_Z).split()
        words = words[:2] + b" ".join(words[2:]).partition(b"c")[0].split()
        if self.kind:
            self._fail(f"a second header; the first is on line {self.header_line}")
        if self.store.num_clauses or self.formula.xors or before.strip():
            self._fail("the header must come before the clauses")
        counted = len(words) == 4 and words[1] in (b"cnf", b"knf") and _are_counts(words[2:])
        if not counted and words != [b"p", b"inccnf"]:
            self._refuse_line(line)
        if self.scanner.pending:
            self.titles.append((self.scanner.first_open_line, b""))
            self.scanner.forget_clause()
        if self.titles:
            self._warn("title", "a title above the header is ignored", self.titles[0][0])
        self.kind, self.header_line = words[1].decode(), self.scanner.line
        self.scanner.takes_literals = True
        if counted:
            self._declare(int(words[2]), int(words[3]))

    def _declare(self, num_vars: int, num_clauses: int) -> None:
        if num_vars > MAX_VARIABLE:
            self._fail(
                f"the header declares {num_vars} variables, "
                f"above the limit of {MAX_VARIABLE} (2^28 - 1)"
            )
        if num_clauses >= 2**63:
            self._fail(f"bad header: no file holds {num_clauses} clauses")
        if self.store.num_vars > num_vars:  # from a projection line
            self.scanner.first_excess_line = self.scanner.line
        self.scanner.declared, self.declared_clauses = num_vars, num_clauses
        self.store.num_vars = max(self.store.num_vars, num_vars)

    def _take_comment(self, words: list[bytes]) -> None:
        skipped = 2 if words[1] == b"ind" else 3 if words[1:3] == [b"p", b"show"] else len(words)
        rest = b" ".join(words[skipped:])
        if not _starts_with_number(rest) or self.end_mark:
            return
        variables = self._literals(rest, "a projection line")
        if any(variable < 0 for variable in variables):
            self._fail(f"a projection line lists variables, not the literal {min(variables)}")
        if self.formula.projection is None:
            self.formula.projection = []
        self.formula.projection += variables

    def _take_extension(self, letter: bytes, line: bytes) -> None:
        if letter == b"a" and self.kind != "inccnf":
            self._refuse_line(line, cause="a query line needs the header 'p inccnf'")
        if letter == b"k" and self.kind != "knf":
            self._fail("a cardinality line needs the header 'p knf VARIABLES CONSTRAINTS'")
        if letter == b"x" and self.kind == "inccnf":
            self._fail("an iCNF file cannot hold XOR lines")
        if self.scanner.pending:
            self._fail("this clause does not end with 0", self.scanner.last_open_line)
        if letter == b"a":
            self.formula.queries.append((len(self.formula), self._literals(line[1:], "a query")))
        elif letter == b"x":
            self.formula.xors.append(self._literals(line[1:], "an XOR line"))
        else:
            self._take_cardinality(*line[1:].split(None, 1))

    def _take_cardinality(self, bound: bytes, rest: bytes = b"") -> None:
        if not _are_counts([bound.removeprefix(b"-")]):
            self._fail("a cardinality line starts with its bound, an integer")
        literals = self._literals(rest, "a cardinality line")
        seen: set[int] = set()
        for variable in map(abs, literals):
            if variable in seen:
                self._fail(f"a cardinality line names variable {variable} twice")
            seen.add(variable)
        self.formula.cardinalities.append((int(bound), literals))

    def _literals(self, text: bytes, what: str) -> list[int]:
        """The literals of a line that must end with its only 0."""
        words = text.lower().partition(b" c")[0].partition(b"\tc")[0].rstrip(_CTRL_Z).split()
        for word in words:
            digits = word.removeprefix(b"-")
            if not _are_counts([digits]) or int(digits) > MAX_VARIABLE or word == b"-0":
                self._refuse_line(text, word)
        literals = list(map(int, words))
        if not literals or literals.pop() != 0:
            self._fail(f"{what} must end with 0")
        if 0 in literals:
            self._fail(f"{what} goes on after its 0")
        self.store.declare(literals, what)
        if self.store.num_vars > self.scanner.declared and not self.scanner.first_excess_line:
            self.scanner.first_excess_line = self.scanner.line
        return literals

    def _take_end(self, rest: bytes) -> None:
        """SATLIB's files end with `%` and `0`, and those of DOS with Ctrl-Z."""
        content = rest.replace(_CTRL_Z, b"").strip()
        if content and self.end_mark == _CTRL_Z:
            self._fail("the file goes on after a Ctrl-Z")
        if content not in (b"", b"0", b"%"):
            self._warn("trailer", "text after the '%' that ends the formula is ignored")
        self.end_mark = self.end_mark or _CTRL_Z
        self.scanner.takes_literals = False

    def _finish(self) -> None:
        formula, scanner = self.formula, self.scanner
        if not self.kind:
            self._finish_without_header()
        if scanner.pending:
            scanner.close_clause()
            lines = "" if scanner.open_lines == 1 else f"; {self._open_lines()}"
            self._warn("zero", f"the last clause has no 0{lines}", scanner.last_open_line)
        if formula.projection:
            formula.projection = list(dict.fromkeys(formula.projection))
        if scanner.first_excess_line:
            cause = f"the header declares {_count(scanner.declared, 'variable')}, but the file"
            self._warn("variables", f"{cause} has {formula.num_vars}", scanner.first_excess_line)
        if self.kind in ("cnf", "knf"):
            self._compare_counts()
        if self.strict and self.warnings:
            raise DimacsError(next(iter(self.warnings.values())) + " (strict mode)")

    def _finish_without_header(self) -> None:
        self._require_no_titles()
        if not (len(self.formula) or self.scanner.pending or self.formula.xors):
            self._fail("the file has neither a header nor a clause", 1)
        if is_path(self.source) and "wcnf" in self.name.lower().rsplit(".", 2)[1:]:
            from .diagnosis import refusal  # soft clauses alone look just like CNF

            self._fail(f"by its name and lack of a header, {refusal()}", 1)
        self._warn("header", "no header 'p cnf VARIABLES CLAUSES'", 1)

    def _compare_counts(self) -> None:
        """Writers differ on whether XOR lines count, so either way is right."""
        fewest = len(self.formula) + len(self.formula.cardinalities)
        found, declared = fewest + len(self.formula.xors), self.declared_clauses
        cause = f"the header declares {_count(declared, 'clause')}, but the file has {found}"
        if fewest > declared and self.store.drop_empty_clauses(fewest - declared):
            self._warn("count", "a lone 0 after the declared clauses is ignored", self.header_line)
        elif fewest > declared or (found < declared and self.relaxed):
            self._warn("count", cause, self.header_line)
        elif found < declared:
            guess = "it may be cut off"
            if self.scanner.open_lines > ("zero" in self.warnings):
                guess = f"{self._open_lines()}, or {guess}"
            advice = "--relaxed (relaxed=True) reads it as it is"
            self._fail(f"{cause}: {guess}; {advice}", self.header_line)

    def _open_lines(self) -> str:
        count, first = self.scanner.open_lines, self.scanner.first_open_line
        lines = f"line {first} lacks" if count == 1 else f"{count} lines from line {first} on lack"
        return f"{lines} the 0 that ends a clause"

    def _require_no_titles(self) -> None:
        """Without a header below them, these lines were no titles."""
        if self.titles:
            from .diagnosis import foreign_format

            foreign = (title for title in self.titles if foreign_format(title[1]))
            number, line = next(foreign, self.titles[0])
            words = line.split()
            token = next((w for w in words if not w.removeprefix(b"-").isdigit()), words[0])
            self._refuse_line(line, None if token.lower() == b"p" else token, number=number)

    def _refuse_line(
        self, line: bytes, token: bytes | None = None, cause: str = "", number: int = 0
    ) -> NoReturn:
        """Name the line's format, or else the `cause` or bad `token`, or else a bad header."""
        from .diagnosis import bad_token, foreign_format, shown

        header = f"bad header {shown(line)}; expected 'p cnf VARIABLES CLAUSES'"
        foreign = None if self.kind == "inccnf" else foreign_format(line)
        self._fail(foreign or cause or (header if token is None else bad_token(token)), number)

    def _warn(self, sort: str, cause: str, line: int = 0) -> None:
        self.warnings.setdefault(sort, f"{self.name}:{line or self.scanner.line}: {cause}")

    def _fail(self, cause: str, line: int = 0) -> NoReturn:
        raise DimacsError(f"{self.name}:{line or self.scanner.line}: {cause}") from None


def _line_around(block: bytes, position: int, has_cr: bool, has_lf: bool) -> tuple[int, int]:
    """Searching for a line end that the block lacks would cost its whole length each time."""
    start, end = 0, len(block)
    for mark in [b"\n"] * has_lf + [b"\r"] * has_cr:
        start = block.rfind(mark, start, position) + 1 or start
        found = block.find(mark, position, end)
        end = end if found < 0 else found
    return start, end


def _is_header(words: list[bytes]) -> bool:
    """A title may start with the word "P" too."""
    return len(words) > 1 and words[1].endswith((b"cnf", b"knf"))


def _are_counts(words: list[bytes]) -> bool:
    return all(word.isdigit() and len(word) <= 100 for word in words)


def _starts_with_number(text: bytes) -> bool:
    return text.lstrip()[:2].removeprefix(b"-")[:1].isdigit()


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
