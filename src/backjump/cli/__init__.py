"""The `backjump` program.

Each command is a module with `add_arguments(parser)` and `run(args) -> int`, imported only when it
is used. A command just raises: here each error becomes one line and the exit code 1.
"""

from __future__ import annotations

import io
import os
import sys
import warnings
from importlib import import_module

from ..errors import BackjumpError, DimacsWarning
from .signals import unwind_on_sigterm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

HELP_WIDTH = 80
COMMANDS = {
    "solve": "decide whether a formula is satisfiable (the default)",
    "check": "check a proof or a model against a formula",
    "simplify": "preprocess a formula for another solver",
    "extend": "turn a model of a simplified formula into one of the original",
    "generate": "write a formula of a known family",
    "compare": "run configurations or other solvers over files",
    "explain": "write a page that steps through a search",
    "cube": "split a formula into cubes, written as iCNF",
    "models": "list all models",
    "mus": "find a minimal unsatisfiable subset of the clauses",
    "backbone": "find the literals that hold in every model",
    "minimize": "find a model of least weight",
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the program, and return its exit code."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    return run_guarded(lambda: _dispatch(words))


def run_guarded(job: Callable[[], int]) -> int:
    """Run `job`. Warnings and errors become lines on standard error, and an error gives 1."""
    try:
        _prepare_output()
        with warnings.catch_warnings(), unwind_on_sigterm():
            warnings.simplefilter("always", DimacsWarning)
            warnings.showwarning = lambda message, *_, **__: report("warning", message)
            code = job()
        if sys.stdout is not None:
            sys.stdout.flush()
    except BackjumpError as error:
        report("error", error)
    except OSError as error:
        report("error", _describe(error))
    except MemoryError:
        report("error", "out of memory")
    except KeyboardInterrupt:
        report("error", "interrupted")
    else:
        return code
    _drop_unwritable_output()
    return 1


def report(kind: str, message: object) -> None:
    if sys.stderr is not None:
        print(f"backjump: {kind}: {message}", file=sys.stderr)


def _prepare_output() -> None:
    """Unbuffered, as by `python -u`, a text stream silently drops the rest of a short write."""
    stream = sys.stdout
    if not isinstance(stream, io.TextIOWrapper):
        return
    if stream is sys.__stdout__ and isinstance(stream.buffer, io.FileIO):
        buffer = io.BufferedWriter(io.FileIO(stream.fileno(), "w", closefd=False))
        sys.stdout = stream = io.TextIOWrapper(buffer, stream.encoding, line_buffering=True)
    stream.reconfigure(errors="backslashreplace")  # the encoding may lack a file name's letters


def _dispatch(words: list[str]) -> int:
    name = words.pop(0) if words and words[0] in COMMANDS else "solve"
    command = import_module(f"backjump.cli.{name}")
    args = command.plain_arguments(words) if name == "solve" else None
    if args is None:
        from .parser import Parser

        parser = Parser(prog=f"backjump {name}", description=_sentence(COMMANDS[name]))
        command.add_arguments(parser)
        args = parser.parse(words)
    code: int = command.run(args)
    return code


def _sentence(job: str) -> str:
    return f"{job[0].upper()}{job[1:]}."


def _describe(error: OSError) -> str:
    if error.strerror is None:
        return str(error)
    return error.strerror if error.filename is None else f"{error.filename}: {error.strerror}"


def _drop_unwritable_output() -> None:
    """Python flushes standard output once more at exit, and would report the same error again."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
