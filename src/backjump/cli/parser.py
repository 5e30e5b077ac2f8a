"""An argument parser whose errors are one line, and come with a suggestion."""

from __future__ import annotations

import argparse

from ..errors import UsageError
from ..options.row import suggestion
from . import HELP_WIDTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, NoReturn


class _Formatter(argparse.RawDescriptionHelpFormatter):
    """Each flag that is added makes a formatter. Finding the width by `shutil` slows the start."""

    def __init__(self, prog: str) -> None:
        super().__init__(prog, max_help_position=28, width=HELP_WIDTH)


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**{"allow_abbrev": False, "formatter_class": _Formatter, **settings})

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see '{self.prog} --help')")

    def parse(self, words: Sequence[str]) -> argparse.Namespace:
        """Flags may stand before, between and after the files."""
        args, rest = self.parse_known_args(words)
        if rest and self._subparsers is None and not _flags(rest):
            args, rest = self.parse_known_intermixed_args(words)
        for flag in _flags(rest):
            name = flag.partition("=")[0]
            self.error(f"unknown flag {name}{suggestion(name, self._option_string_actions)}")
        if rest:
            self.error(f"unexpected argument {rest[0]!r}")
        return args


def _flags(words: list[str]) -> list[str]:
    return [word for word in words if word.startswith("-") and word != "-"]
