"""Reads tables as spreadsheets save them: any usual encoding, delimiter and line end."""

from __future__ import annotations

import codecs
import csv
import io
from collections.abc import Iterator
from itertools import chain, repeat

from ...errors import InputError

DELIMITERS = ",;\t|"
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(content: bytes, name: str) -> str:
    encoding = next((to for mark, to in BYTE_ORDER_MARKS if content.startswith(mark)), "utf-8-sig")
    try:
        # Not final: a last character that was cut in two is dropped with the rest of its line.
        text = codecs.getincrementaldecoder(encoding)().decode(content)
    except UnicodeError:
        raise InputError(f"{name}: not Unicode text; save it as UTF-8") from None
    if "\0" in text.rstrip("\0"):
        raise InputError(f"{name}: not text, or UTF-16 without its mark; save it as UTF-8")
    return text.rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")


def read_table(text: str, name: str, required: set[str]) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row that is not blank, with its line number. A short row lacks its last keys.

    The header is the first line that names all the `required` columns.
    """
    lines = text.split("\n")
    for start, line in enumerate(lines[:20], 1):
        for delimiter in DELIMITERS:
            header = [cell.strip().strip('"').lower() for cell in line.split(delimiter)]
            if required <= set(header):
                return _rows("\n".join(lines[start:]), name, start, header, delimiter)
    raise InputError(f"{name}: found no header with the columns {', '.join(sorted(required))}")


def _rows(
    body: str, name: str, offset: int, header: list[str], delimiter: str
) -> Iterator[tuple[int, dict[str, str]]]:
    reader = csv.reader(io.StringIO(body), delimiter=delimiter)
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                named = zip(chain(header, repeat("")), cells, strict=False)
                yield offset + reader.line_num, {key: cell for key, cell in named if key or cell}
    except csv.Error as error:
        raise InputError(f"{name}:{offset + reader.line_num}: {error}") from None
