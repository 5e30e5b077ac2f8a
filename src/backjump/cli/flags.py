"""Flags that several commands share, made from the options table."""

from __future__ import annotations

from ..engines.interface import MAX_VARIABLE
from ..options import GROUPS, TABLE, Option

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse
    from typing import Any

    from ..formula import Formula

_METAVARS = {int: "N", float: "X"}


def add_input_flags(parser: argparse._ActionsContainer) -> None:
    parser.add_argument("--strict", action="store_true", help="refuse a file that draws a warning")
    parser.add_argument(
        "--relaxed", action="store_true", help="accept fewer clauses than the header declares"
    )


def read_input(path: str, args: argparse.Namespace) -> Formula:
    """The formula at `path` or `-`, read as the flags of `add_input_flags` say."""
    from ..dimacs import read_dimacs

    return read_dimacs(path, strict=args.strict, relaxed=args.relaxed)


def add_solver_options(parser: argparse.ArgumentParser, *, listed: bool = True) -> None:
    """`--seed` and a flag for each option. Unless `listed`, help shows the general ones only."""
    import argparse

    for title, rows in GROUPS.items():
        shown = listed or title == "general"
        group = parser.add_argument_group(title if shown and rows else None)
        if title == "general":
            group.add_argument(
                "--seed", type=int, default=0, metavar="N", help="for random choices (default: 0)"
            )
        for row in rows:
            text = _help(row) if shown and not row.hidden else argparse.SUPPRESS
            if row.kind is bool:
                group.add_argument(row.flag, action=argparse.BooleanOptionalAction, help=text)
            else:
                metavar = row.metavar or _METAVARS.get(row.kind, "NAME")
                group.add_argument(row.flag, metavar=metavar, help=text)


def solver_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords for `Solver` that the flags of `add_solver_options` gave, with `seed`."""
    values = vars(args)
    return {name: values[name] for name in ("seed", *TABLE) if values.get(name) is not None}


def variable_list(text: str) -> list[int]:
    """The value of a flag such as `--project 1-4,7`."""
    import argparse
    import re

    variables: list[int] = []
    for item in text.replace(",", " ").split():
        match = re.fullmatch(r"(\d{1,18})(?:-(\d{1,18}))?", item)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]) <= MAX_VARIABLE:
            raise argparse.ArgumentTypeError(
                f"{item!r} is neither a variable from 1 to {MAX_VARIABLE} nor a range such as 1-4"
            )
        variables += range(int(match[1]), int(match[2] or match[1]) + 1)
    return variables


def _help(row: Option) -> str:
    text = row.help
    if row.choices:
        text += f"; one of {', '.join(row.choices)}"
    if row.default is not None:
        default = ("on" if row.default else "off") if row.kind is bool else row.default
        text += f" (default: {default})"
    return text.replace("%", "%%")
