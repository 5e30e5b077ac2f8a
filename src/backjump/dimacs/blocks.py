"""Text as people save it, turned into blocks of whole lines in which ASCII is ASCII."""

from __future__ import annotations

import codecs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import IO

_BLOCK_BYTES = 1 << 18
_MARKS = {  # UTF-32 first, since its little-endian mark starts like that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_UNMARKED = {  # which of the first four bytes are NUL
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}


def line_blocks(file: IO[bytes]) -> Iterator[bytes]:
    """Within a very long line it yields empty blocks, so that the caller can stop."""
    unfinished: list[bytes] = []
    for chunk in _decoded_chunks(file):
        # A final CR may be the first half of a CRLF.
        end = chunk.rfind(b"\n") + 1 or chunk.rfind(b"\r", 0, -1) + 1
        if not end and b"\0" in chunk:  # binary data may never end a line
            end = len(chunk)
        if end:
            yield b"".join([*unfinished, memoryview(chunk)[:end]])
            unfinished.clear()
        else:
            yield b""
        unfinished.append(chunk[end:])
    yield b"".join(unfinished)


def _decoded_chunks(file: IO[bytes]) -> Iterator[bytes]:
    chunk = file.read(_BLOCK_BYTES)
    encoding = wide_encoding(chunk)
    decoder = codecs.getincrementaldecoder(encoding)("replace") if encoding else None
    first = True
    while chunk:
        text = decoder.decode(chunk).encode() if decoder else chunk
        while first and text.startswith(codecs.BOM_UTF8):
            text = text.removeprefix(codecs.BOM_UTF8)
        yield text
        first = False
        chunk = file.read(_BLOCK_BYTES) if len(chunk) == _BLOCK_BYTES else b""


def wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    nuls = tuple(byte == 0 for byte in head[:4])
    return next((encoding for pattern, encoding in _UNMARKED.items() if pattern == nuls), None)
