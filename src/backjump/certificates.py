"""Opens a certificate, and tells its format from its first bytes.

A wrong guess can only get a valid certificate rejected, since each format is checked in full.
"""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from itertools import chain
from typing import IO, Any, TypeAlias

from .compression import open_input
from .dimacs.blocks import wide_encoding

Source: TypeAlias = "str | os.PathLike[str] | IO[Any] | bytes"

FORMATS = ("drat", "lrat", "model")
_PIECE_BYTES = 1 << 18
_HEAD_BYTES = 1 << 12
_LONGEST_HEAD = 1 << 24
_COMMENT = re.compile(rb"\s*(?:c|s\s+(?!sat))[^\r\n]*[\r\n]", re.IGNORECASE)
_TELLING_LINE = re.compile(rb"\s*(?:[^cs\s][^\r\n]*[\r\n]|s\s+sat)", re.IGNORECASE)
_MODEL_START = re.compile(rb"\s*(?:s\s+sat|v|sat|unsat|indet)", re.IGNORECASE)
_LRAT_START = re.compile(rb"\s*\d+[ \t]+[dD]|\s*[1-9][^\r\n]*?[ \t]0[ \t]+(?:0|-?[1-9])")
_BINARY_NUMBER = rb"[\x80-\xff]*[\x01-\x7f]"
_BINARY_LRAT_STEP = re.compile(rb"d[^\0]*\0|a(%s)[^\0]*\0([^\0]*)\0" % _BINARY_NUMBER)


@contextmanager
def open_pieces(source: Source) -> Iterator[Iterator[bytes]]:
    """The bytes of `source`, unpacked if it is compressed. `bytes` is content, not a path."""
    if isinstance(source, bytes | bytearray):
        source = BytesIO(source)
    with open_input(source) as file:
        yield iter(lambda: file.read(_PIECE_BYTES), b"")


def plain_text(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Text without its byte-order mark, with one byte for each ASCII character."""
    head = _read_head(pieces)
    encoding = wide_encoding(head)
    if encoding is None:
        return chain([head.removeprefix(codecs.BOM_UTF8)], pieces)
    return map(str.encode, codecs.iterdecode(chain([head], pieces), encoding, "replace"))


def recognise(pieces: Iterator[bytes], clauses: int) -> tuple[str, bool, Iterator[bytes]]:
    """The format, whether it is binary, and the pieces again, for a formula of so many clauses."""
    head = _read_head(pieces)
    if _is_binary(head):
        return "lrat" if _is_binary_lrat(head, clauses) else "drat", True, chain([head], pieces)
    pieces = plain_text(chain([head], pieces))
    lines, head = 0, b""
    while True:  # comments may be of any length, and only their line ends are kept
        more = _read_head(pieces)
        head, start = head + more, 0
        while comment := _COMMENT.match(head, start):
            start = comment.end()
        lines, head = lines + head.count(b"\n", 0, start), head[start:]
        if not more or len(head) > _LONGEST_HEAD or _TELLING_LINE.match(head):
            break
    kind = "model" if _MODEL_START.match(head) else "lrat" if _LRAT_START.match(head) else "drat"
    return kind, False, chain([b"\n" * lines + head], pieces)


def _read_head(pieces: Iterator[bytes]) -> bytes:
    head = b""
    while len(head) < _HEAD_BYTES and (piece := next(pieces, b"")):
        head += piece
    return head


def _is_binary(head: bytes) -> bool:
    """Only a deletion can start both forms. Then a NUL, or a byte that is not text, decides."""
    if head[:1] != b"d":
        return head[:1] == b"a"
    first_line = re.match(rb"d[-0-9 \t]*(?:[\r\n]|\Z)", head)
    return (b"\0" in head or not first_line) and not head.startswith(b"d\0 \0")


def _is_binary_lrat(head: bytes, clauses: int) -> bool:
    """Whether the first lemmas read as LRAT: with rising ids, and hints that name earlier ones."""
    latest, start = clauses, 0
    while step := _BINARY_LRAT_STEP.match(head, start):
        start = step.end()
        if step[1]:
            identifier = _decode(step[1])
            hints = re.findall(_BINARY_NUMBER, step[2][:_HEAD_BYTES])
            if identifier <= latest or any(abs(_decode(hint)) >= identifier for hint in hints):
                return False
            latest = identifier
        if latest > clauses and start > _HEAD_BYTES:
            return True
    rest = head[start:]
    if latest == clauses:  # the head ends within the first lemma, or before it
        return b"\0" not in rest and len(head) >= _HEAD_BYTES
    return not rest.startswith(b"a\0") and rest[:1] in b"ad"


def _decode(groups: bytes) -> int:
    code = sum((byte & 127) << 7 * place for place, byte in enumerate(groups[:10]))
    return -(code >> 1) if code & 1 else code >> 1
