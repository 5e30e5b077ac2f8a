"""The stored form of solvers, formulas, results and maps: versioned, portable and checksummed.

    "backjump" | version: u32 | SHA-256 of the rest | size of the JSON: u64 | JSON | arrays

Numbers are little-endian. The JSON holds `kind`, `fields`, and the byte size of each array of
32-bit literals.
"""

from __future__ import annotations

import json
import os
import struct
import sys
from array import array
from hashlib import sha256
from typing import Any

from .errors import InputError, UsageError

VERSION = 1
_MAGIC = b"backjump"
_HEAD = struct.Struct("<8sI32s")
_SIZE = struct.Struct("<Q")


def seal(kind: str, fields: dict[str, Any], *arrays: bytes) -> bytes:
    outline = {"kind": kind, "fields": fields, "arrays": [len(packed) for packed in arrays]}
    text = json.dumps(outline, default=_plain).encode()
    body = b"".join([_SIZE.pack(len(text)), text, *map(_swap_if_big_endian, arrays)])
    return _HEAD.pack(_MAGIC, VERSION, sha256(body).digest()) + body


def unseal(kind: str, sealed: object, pickled: bool = True) -> tuple[dict[str, Any], list[bytes]]:
    what = f"this pickled {kind}" if pickled else f"this {kind}"
    damaged = InputError(f"{what} is damaged" + ("" if pickled else ", or is another kind of file"))
    if not isinstance(sealed, bytes) or len(sealed) < _HEAD.size or not sealed.startswith(_MAGIC):
        raise damaged
    _, version, digest = _HEAD.unpack_from(sealed)
    if version != VERSION:
        raise InputError(
            f"{what} has format version {version}, and this backjump reads version "
            f"{VERSION}: it is damaged, or needs a newer backjump"
        )
    if sha256(memoryview(sealed)[_HEAD.size :]).digest() != digest:
        raise damaged
    start = _HEAD.size + _SIZE.size
    end = start + _SIZE.unpack_from(sealed, _HEAD.size)[0]
    outline = json.loads(sealed[start:end])
    if outline["kind"] != kind:
        raise damaged
    arrays = []
    for size in outline["arrays"]:
        arrays.append(_swap_if_big_endian(sealed[end : end + size]))
        end += size
    return outline["fields"], arrays


def _swap_if_big_endian(packed: bytes) -> bytes:
    if sys.byteorder == "little":
        return packed
    literals = array("i", packed)
    literals.byteswap()
    return literals.tobytes()


def _plain(value: Any) -> object:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, (set, frozenset)):
        return sorted(value)
    if hasattr(value, "item"):  # a NumPy scalar
        return value.item()
    raise UsageError(f"an option that holds a {type(value).__name__} cannot be pickled")
