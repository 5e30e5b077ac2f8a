"""Output files that are either complete or untouched."""

from __future__ import annotations

import os
import stat
from contextlib import contextmanager, suppress

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import IO, Any


@contextmanager
def atomic_output(
    path: str | os.PathLike[str], mode: str = "wb", *, newline: str = "\n"
) -> Iterator[IO[Any]]:
    """A file that takes the place of `path` once the block ends without an error.

    `mode` is "wb", or "w" for UTF-8 text. Devices and pipes are written in place. An `OSError`
    from this file names `path`.
    """
    name = os.fspath(path)
    text: dict[str, Any] = {} if "b" in mode else {"encoding": "utf-8", "newline": newline}
    in_place = os.path.exists(name) and not os.path.isfile(name)
    target = name if in_place else os.path.realpath(name)
    draft = name if in_place else _draft_name(target)
    try:
        with open(draft, mode if in_place else mode.replace("w", "x"), **text) as file:
            yield file
        if not in_place:
            with suppress(FileNotFoundError):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            os.replace(draft, target)
    except BaseException as error:
        if not in_place:
            with suppress(OSError):
                os.unlink(draft)
        if isinstance(error, OSError) and error.errno and error.filename in (None, draft):
            raise OSError(error.errno, error.strerror, name) from None
        raise


def _draft_name(target: str) -> str:
    return os.path.join(os.path.dirname(target), f".backjump-{os.urandom(6).hex()}.part")


def same_file(first: str | os.PathLike[str], second: str | os.PathLike[str]) -> bool:
    """Whether writing to one path would destroy the regular file at the other."""
    return os.path.isfile(first) and os.path.isfile(second) and os.path.samefile(first, second)
