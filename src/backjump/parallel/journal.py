"""The file in which a run of cube-and-conquer records its progress.

After the title line, each line is the CRC-32 of a JSON object in hexadecimal, a space and that
object. The file only grows, so a kill can damage nothing but its end. docs/parallel.md lists the
kinds of record.
"""

from __future__ import annotations

import json
import os
import stat
from collections.abc import Iterator
from tempfile import TemporaryFile
from time import monotonic
from typing import IO, Any
from zlib import crc32

from ..errors import InputError
from ..files import try_lock

Record = dict[str, Any]

_NAME = b"backjump journal "
_TITLE = _NAME + b"1\n"
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"
_SECONDS_BETWEEN_SYNCS = 1.0


class Journal:
    """Holds a lock on its file until `close`. Without a `path` the file is a temporary one.

    Nothing is written before the first `append`, so a journal that is refused stays as it was.
    """

    def __init__(self, path: str | None) -> None:
        self.name = path or "the temporary journal"
        self.lasting = path is not None
        self._file = TemporaryFile() if path is None else _open_locked(path)  # noqa: SIM115
        self._end = 0  # of the last whole record
        self._torn = True  # there may be something past `_end`
        self._next_sync = 0.0

    def read(self) -> Iterator[tuple[int, Record]]:
        """Each whole record, with its position. Read them all before the first `append`."""
        self._file.seek(0)
        if not self._read_title():
            return
        position = self._end = self._file.tell()
        first_damaged = 0
        for number, line in enumerate(self._file, 2):
            record = _decoded(line)
            if record is not None and first_damaged:
                raise self.refusal(f"is damaged in line {first_damaged}")
            if record is not None:
                self._end = position + len(line)
                yield position, record
            elif line.strip():
                first_damaged = first_damaged or number
            position += len(line)

    def record_at(self, position: int) -> Record:
        self._file.seek(position)
        record = _decoded(self._file.readline())
        if record is None:
            raise self.refusal("was changed during the run")
        return record

    def append(self, kind: str, **fields: object) -> int:
        """Returns the record's position. It survives a kill from now on."""
        text = json.dumps({"kind": kind, **fields}, separators=(",", ":")).encode()
        line = b"%08x %s\n" % (crc32(text), text)
        data = line if self._end else _TITLE + line
        try:
            if self._torn:
                self._file.truncate(self._end)
            self._torn = True
            self._file.seek(self._end)
            self._file.write(data)
            self._file.flush()
            self._sync()
        except OSError as error:
            cause = f"cannot write the journal: {error.strerror}"
            raise OSError(error.errno, cause, self.name) from None
        self._end, self._torn = self._end + len(data), False
        return self._end - len(line)

    def refusal(self, fault: str) -> InputError:
        return InputError(f"{self.name} {fault}; it is left as it was, so name another journal")

    def close(self) -> None:
        self._file.close()

    def _read_title(self) -> bool:
        """False for a new journal, and for one whose title is torn."""
        line = self._file.readline(100)
        if line != _TITLE and _TITLE.startswith(line):
            return False
        title = line.removeprefix(_BYTE_ORDER_MARK).strip()
        if not title.startswith(_NAME):
            raise self.refusal("is not a journal")
        if title != _TITLE.strip() or not line.endswith(b"\n"):
            version = title.removeprefix(_NAME).split()[0].decode(errors="replace")
            fault = "has lost its line ends" if version == "1" else f"has the format {version!r}"
            raise self.refusal(f"{fault}, which this version of backjump cannot read")
        return True

    def _sync(self) -> None:
        """Against a power cut, which then costs about a second of records."""
        if self.lasting and monotonic() >= self._next_sync:
            os.fsync(self._file.fileno())
            self._next_sync = monotonic() + _SECONDS_BETWEEN_SYNCS


def _decoded(line: bytes) -> Record | None:
    checksum, _, text = line.strip().partition(b" ")
    if not line.endswith(b"\n") or checksum != b"%08x" % crc32(text):
        return None
    try:
        record = json.loads(text)
    except ValueError:
        return None
    return record if isinstance(record, dict) else None


def _open_locked(path: str) -> IO[bytes]:
    if os.path.exists(path) and not stat.S_ISREG(os.stat(path).st_mode):
        raise InputError(f"{path} cannot be a journal, since it is not a regular file")
    file = open(path, "a+b")  # noqa: SIM115
    if not try_lock(file):
        file.close()
        raise InputError(f"{path}: another run is using this journal")
    return file
