"""The arguments of `backjump [solve]`, and its help."""

from __future__ import annotations

from types import SimpleNamespace

from .. import __version__
from ..options import GROUPS
from . import COMMANDS, HELP_WIDTH
from .flags import add_input_flags, add_solver_options

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse

_USAGE = """backjump [solve] [FILE] [PROOF] [options]
       backjump COMMAND ...      (each has its own --help)"""
_DESCRIPTION = """\
Decide whether a Boolean formula can be made true. FILE holds it in DIMACS CNF:

  p cnf 2 2      two variables and two clauses
  1 2 0          x1 or x2
  -1 0           not x1

The answer is "s SATISFIABLE" with the variables' values on "v" lines (exit code
10), "s UNSATISFIABLE" (20), or "s UNKNOWN" at a limit (0). An error gives 1.

examples:
  backjump puzzle.cnf                    solve
  backjump big.cnf.xz --time-limit 60    give up after a minute
  backjump puzzle.cnf proof.drat         write a proof, in case there is no model
  backjump puzzle.cnf --certify          check that proof before answering

commands:
"""
_COUNTED = ("conflict", "decision", "propagation")
_SWITCHES = {
    "quiet": ("-q", "--quiet", "print only the s and v lines"),
    "verbose": ("-v", "--verbose", "print progress lines and all statistics"),
    "statistics": ("-s", "--statistics", "print all statistics, zeros too"),
    "no_model": ("-n", "--no-model", "print no v lines"),
    "json": ("--json", "print one object with status, model and stats"),
    "text_proof": ("--text-proof", "--no-binary", "write the proof as text, not binary"),
    "force": ("-f", "--force", "let the proof overwrite a file that holds a formula"),
}


def plain_arguments(words: list[str]) -> SimpleNamespace | None:
    """What the parser would give, if `words` are only files and output switches.

    Importing `argparse` and telling it of every option takes a third of a short run.
    """
    switches = {name: not set(words).isdisjoint(row[:-1]) for name, row in _SWITCHES.items()}
    known = {flag for row in _SWITCHES.values() for flag in row[:-1]}
    files = [word for word in words if word not in known]
    if len(files) > 2 or any(word.startswith("-") for word in files):
        return None
    file, proof, *_ = *files, None, None
    limits = {f"{name}_limit": None for name in ("time", *_COUNTED)}
    unset = dict.fromkeys(("help_all", "strict", "relaxed", "sat", "unsat"), False)
    return SimpleNamespace(file=file, proof=proof, seed=0, **switches, **limits, **unset)


def add_arguments(parser: argparse.ArgumentParser, *, listed: bool = False) -> None:
    parser.prog, parser.usage = "backjump", _USAGE
    parser.description = _DESCRIPTION + "\n".join(f"  {n:10}{job}" for n, job in COMMANDS.items())
    parser.add_argument(
        "file", nargs="?", metavar="FILE", help="plain or compressed; - or none is standard input"
    )
    parser.add_argument("proof", nargs="?", metavar="PROOF", help="where to write a DRAT proof")
    parser.add_argument("--version", action="version", version=f"backjump {__version__}")
    parser.add_argument("--help-all", action="store_true", help="explain every option too")
    _add_limits(parser.add_argument_group("limits"))
    _add_output_flags(parser.add_argument_group("input and output"))
    add_solver_options(parser, listed=listed)
    tunings = parser.add_argument_group("tuning")
    for flag, answer in {"--sat": "a model", "--unsat": "no model"}.items():
        tunings.add_argument(flag, action="store_true", help=f"expect {answer}")
    if not listed:
        parser.epilog = _further_flags()


def _further_flags() -> str:
    lines = ["further options, which --help-all explains:", " "]
    for title, rows in GROUPS.items():
        for flag in (row.flag for row in rows if title != "general" and not row.hidden):
            if len(lines[-1]) + len(flag) >= HELP_WIDTH:
                lines.append(" ")
            lines[-1] += f" {flag}"
    return "\n".join(lines)


def _add_limits(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--time-limit", "--time", type=float, metavar="S", help="wall-clock seconds")
    for name in _COUNTED:
        flags = (f"--{name}-limit", f"--{name}s")
        group.add_argument(*flags, type=int, metavar="N", help=f"stop after this many {name}s")


def _add_output_flags(group: argparse._ArgumentGroup) -> None:
    add_input_flags(group)
    for *flags, text in _SWITCHES.values():
        group.add_argument(*flags, action="store_true", help=text)
