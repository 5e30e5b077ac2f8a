"""Reads input that may be compressed, known by its content, and compresses output by its suffix."""

from __future__ import annotations

import io
import os
import sys
from contextlib import ExitStack, contextmanager
from importlib import import_module

from .errors import InputError, InputTypeError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import IO, Any, TypeAlias

    Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_SIGNATURES = {
    b"\x1f\x8b": "gzip",
    b"BZh": "bzip2",
    b"\xfd7zXZ\0": "xz",
    b"\x5d\0\0": "lzma",
    b"\x28\xb5\x2f\xfd": "zstd",
    b"\x50\x2a\x4d\x18": "zstd",  # a skippable frame, with which pzstd starts
}
_UNREADABLE = {b"7z\xbc\xaf\x27\x1c": "7z", b"PK\x03\x04": "zip", b"Rar!\x1a\x07": "RAR"}
SUFFIXES = {".gz": "gzip", ".bz2": "bzip2", ".xz": "xz", ".lzma": "lzma", ".zst": "zstd"}
_MODULES = {
    "gzip": "gzip",
    "bzip2": "bz2",
    "xz": "lzma",
    "lzma": "lzma",
    "zstd": "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd",
}


class DamagedArchiveError(InputError):
    def __init__(self, name: str, cause: str) -> None:
        super().__init__(name, cause)
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.args[0]}: {self.cause}"


def is_path(source: object) -> bool:
    return isinstance(source, (str, os.PathLike))


def name_of(source: Source) -> str:
    """What messages call `source`."""
    name = source if is_path(source) else getattr(source, "name", None)
    if not isinstance(name, (str, os.PathLike)):
        return "<input>"
    text = "<stdin>" if name == "-" else os.fsdecode(name)
    return text if text.isprintable() else ascii(text)


@contextmanager
def open_input(source: Source) -> Iterator[IO[bytes]]:
    """The decompressed bytes of a path, of `-` for standard input, or of an open file."""
    name = name_of(source)
    with ExitStack() as stack:
        file: Any = sys.stdin if source == "-" else source
        if is_path(file):
            file = stack.enter_context(open(file, "rb"))
        elif not hasattr(file, "read"):
            raise InputTypeError(f"expected a path or an open file, not {type(file).__name__}")
        raw = _Lookahead(_binary_layer(file), name)
        head = raw.head
        reader: io.RawIOBase = raw
        for signature, kind in _UNREADABLE.items():
            if head.startswith(signature):
                raise InputError(f"{name}: this is a {kind} archive; unpack it first")
        for signature, kind in _SIGNATURES.items():
            if head.startswith(signature):
                archive = stack.enter_context(import_module(_MODULES[kind]).open(reader, "rb"))
                reader = _Unpacked(archive, name, kind)
        yield io.BufferedReader(reader)


@contextmanager
def compressed_as(path: str | os.PathLike[str], file: IO[bytes]) -> Iterator[IO[bytes]]:
    """`file`, behind the compression that the suffix of `path` names, if any."""
    kind = SUFFIXES.get(os.path.splitext(path)[1].lower())
    if kind is None:
        yield file
        return
    codec = import_module(_MODULES[kind])
    if kind == "gzip":  # without a name or a time, equal contents give equal files
        archive = codec.GzipFile("", "wb", compresslevel=6, fileobj=file, mtime=0)
    elif kind == "lzma":
        archive = codec.open(file, "wb", format=codec.FORMAT_ALONE)
    else:
        archive = codec.open(file, "wb")
    with archive:
        yield archive


def _binary_layer(file: Any) -> Any:
    """The bytes under a text file that nobody has read from yet; else the file itself."""
    if not isinstance(file, io.TextIOWrapper):
        return file
    unread = file.buffer.tell() == 0 if file.seekable() else file is sys.stdin
    return file.buffer if unread else file


class _Lookahead(io.RawIOBase):
    """Any object with `read`, of bytes or of text, whose first bytes show in `head`."""

    def __init__(self, file: Any, name: str) -> None:
        self._file, self._name = file, name
        self.head = b""
        while len(self.head) < 8 and (more := self._read(8)):
            self.head += more

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.head or self._read(len(buffer))
        data, self.head = data[: len(buffer)], data[len(buffer) :]
        buffer[: len(data)] = data
        return len(data)

    def _read(self, size: int) -> bytes:
        try:
            data = self._file.read(size)
        except UnicodeError as error:
            raise InputError(f"{self._name}: {error}; open the file in binary mode") from None
        return data.encode("utf-8", "replace") if isinstance(data, str) else bytes(data)


class _Unpacked(io.RawIOBase):
    """Turns the codecs' many errors into one."""

    def __init__(self, archive: Any, name: str, kind: str) -> None:
        self._archive, self._name, self._kind = archive, name, kind

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            return int(self._archive.readinto(buffer))
        except MemoryError:
            raise
        except Exception as error:
            if getattr(error, "errno", None):
                raise
            detail = "it is cut off" if isinstance(error, EOFError) else error
            cause = f"the {self._kind} archive is damaged: {detail}"
            raise DamagedArchiveError(self._name, cause) from None
