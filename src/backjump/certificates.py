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
_TELLING_LEMMAS = 8
_COMMENT = re.compile(rb"\s*(?:c|s\s+(?!sat))[^\r\n]*[\r\n]", re.IGNORECASE)
_TELLING_LINE = re.compile(rb"\s*(?:[^cs\s][^\r\n]*[\r\n]|s\s+sat)", re.IGNORECASE)
_MODEL_START = re.compile(rb"\s*(?:s\s+sat|v|sat|unsat|indet)", re.IGNORECASE)
_LRAT_START = re.compile(rb"\s*\d+[ \t]+[dD]|\s*[1-9][^\r\n]*?[ \t]0[ \t]+(?:0|-?[1-9])")
_FIRST_LRAT_LEMMA = re.compile(rb"(?:d[^\0]*\0)*a([\x80-\xff]*[\x01-\x7f])[^\0]*\0[^\0]*\0")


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
        kind, head = _recognise_binary(head, pieces, clauses)
        return kind, True, chain([head], pieces)
    kind, text = _recognise_text(plain_text(chain([head], pieces)))
    return kind, False, text


def _recognise_text(pieces: Iterator[bytes]) -> tuple[str, Iterator[bytes]]:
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
    return kind, chain([b"\n" * lines + head], pieces)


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


def _recognise_binary(head: bytes, pieces: Iterator[bytes], clauses: int) -> tuple[str, bytes]:
    """The format, and all that was read to tell it.

    In DRAT a new step follows each 0. In LRAT that is so only by chance, where the hints of a
    lemma start with 50 or -48; then the lack of an empty clause tells that it is no DRAT.
    """
    more = head
    while more and head.count(b"\0a") < _TELLING_LEMMAS and len(head) < _LONGEST_HEAD:
        head += (more := next(pieces, b""))
    if b"\0" not in head:
        return "lrat" if more else "drat", head  # only LRAT has steps of many megabytes
    if not re.search(rb"\0[^ad]", head) and (more or b"\0a\0" in head):
        return "drat", head
    lemma = _FIRST_LRAT_LEMMA.match(head)
    return "lrat" if lemma and _decode(lemma[1]) > clauses else "drat", head


def _decode(groups: bytes) -> int:
    code = sum((byte & 127) << 7 * place for place, byte in enumerate(groups[:10]))
    return -(code >> 1) if code & 1 else code >> 1
