"""Output files that are either complete or untouched, and that destroy no other file."""

from __future__ import annotations

import os
import stat
import sys
from contextlib import contextmanager, suppress

from .errors import InputError, InputTypeError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import IO, Any

_STANDARD_OUTPUT = ("-", "/dev/stdout", "/dev/fd/1")  # it may be a file, which must not be replaced


@contextmanager
def atomic_output(
    path: str | os.PathLike[str], mode: str = "wb", *, newline: str = "\n"
) -> Iterator[IO[Any]]:
    """A file that takes the place of `path` once the block ends without an error.

    `mode` is "wb", or "w" for UTF-8 text. Devices, pipes and `-`, the standard output, are written
    in place. An `OSError` from this file names `path`.
    """
    name = os.fspath(path)
    if name in _STANDARD_OUTPUT:
        sys.stdout.flush()
        yield sys.stdout.buffer if "b" in mode else sys.stdout
        return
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


def check_outputs(inputs: Iterable[object], outputs: Iterable[object]) -> None:
    """Before any work: refuse an output with no folder, or that is an input or another output.

    Inputs that are not paths, and outputs that are `None`, are passed over.
    """
    taken = [os.fspath(path) for path in inputs if isinstance(path, (str, os.PathLike))]
    for path in outputs:
        if path is None:
            continue
        if not isinstance(path, (str, os.PathLike)):
            raise InputTypeError(f"an output must be a path, not {type(path).__name__}")
        name = os.fspath(path)
        if name in _STANDARD_OUTPUT:
            continue
        if os.path.isdir(name) or not os.path.isdir(os.path.dirname(os.path.realpath(name))):
            raise InputError(f"{name}: the output needs a file in an existing folder")
        for other in taken:
            if _is_same_file(name, other):
                raise InputError(f"{name}: the output would overwrite {other}, which is in use")
        taken.append(name)


def _is_same_file(first: str, second: str) -> bool:
    """Devices may be shared."""
    if not os.path.exists(first):
        return os.path.realpath(first) == os.path.realpath(second)
    return os.path.isfile(first) and os.path.isfile(second) and os.path.samefile(first, second)


def try_lock(file: IO[bytes]) -> bool:
    """False if another process holds the file. The lock ends when the file is closed."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:  # some network file systems have no locks
            return not isinstance(error, BlockingIOError)
    return True
