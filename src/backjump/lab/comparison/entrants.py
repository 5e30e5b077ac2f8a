"""The solvers of a comparison: configurations of backjump, and the commands of others.

A command is split into words once, as a shell would, and no shell ever sees it. File names replace
the placeholders within words, so no name can add a word.
"""

from __future__ import annotations

import os
import re
import shlex
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError, InputTypeError
from ...options import TABLE, resolve
from .runs import printable

Description = str | Mapping[str, object]  # a command, or options of backjump
PLACEHOLDER = re.compile(r"\{(file|result|)\}")


@dataclass(frozen=True)
class Entrant:
    name: str
    words: tuple[str, ...]

    @property
    def command(self) -> str:
        return printable(shlex.join(self.words))

    def arguments(self, formula: Path, result: Path) -> list[str]:
        """The formula goes last, unless `{}` or `{file}` says where."""
        words = list(self.words)
        if not any("{}" in word or "{file}" in word for word in words):
            words.append("{}")
        words = [
            PLACEHOLDER.sub(lambda found: str(result if found[1] == "result" else formula), word)
            for word in words
        ]
        return [sys.executable, "-m", *words] if words[0] == "backjump" else words

    def check_installed(self) -> None:
        if self.words[0] != "backjump" and not shutil.which(self.words[0]):
            raise InputError(f"solver {self.name!r}: found no program {self.words[0]!r}")


def make_entrants(solvers: Mapping[str, Description] | Iterable[Description]) -> list[Entrant]:
    if isinstance(solvers, str):
        solvers = [solvers]
    named = solvers.items() if isinstance(solvers, Mapping) else [("", one) for one in solvers]
    entrants: dict[str, Entrant] = {}
    for name, description in named:
        words = _words(description)
        name = printable(str(name).strip() or default_name(description))
        if name in entrants:
            raise InputError(f"two solvers are called {name!r}")
        entrants[name] = Entrant(name, words)
    return list(entrants.values())


def default_name(description: Description) -> str:
    if isinstance(description, str):
        return " ".join(word for word in description.split() if not PLACEHOLDER.fullmatch(word))
    return ",".join(f"{name}={value}" for name, value in description.items()) or "backjump"


def _words(description: Description) -> tuple[str, ...]:
    if isinstance(description, Mapping):
        return ("backjump", "--json", *_flags(description))
    if not isinstance(description, str):
        raise InputTypeError(f"a solver is a command or a mapping of options, not {description!r}")
    try:
        words = shlex.split(description.replace("\\", "\\\\") if os.name == "nt" else description)
    except ValueError as error:
        raise InputError(f"the command {description!r}: {str(error).lower()}") from None
    if not words:
        raise InputError("a solver's command is empty")
    return tuple(words)


def _flags(options: Mapping[str, object]) -> Iterator[str]:
    """Sorted, so that equal options give an equal command. A bad option is refused here."""
    wishes = {name.replace("-", "_"): value for name, value in options.items() if value is not None}
    if "seed" in wishes:
        seed = str(wishes.pop("seed"))
        if not seed.isdecimal():
            raise InputError(f"seed must be a whole number, not {seed!r}")
        yield f"--seed={seed}"
    resolve(wishes)
    for name, value in sorted(wishes.items()):
        row = TABLE[name]
        if row.kind is bool:
            yield row.flag if row.checked(value) else "--no-" + row.flag[2:]
        elif isinstance(value, bool):
            yield f"{row.flag}={'auto' if value else 'none'}"
        elif isinstance(value, list | tuple):
            yield f"{row.flag}={','.join(value) or 'none'}"
        else:
            yield f"{row.flag}={value}"
