"""One self-contained page that steps through a real run of DPLL, CDCL or FLEX.

`source.py` reads the formula, `recorder.py` turns the run into steps, and `page.py` joins them
with the scripts in `assets/`, which replay the steps in the browser.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ..._formats import checked_literals
from ...arguments import checked_count, checked_integer
from ...errors import InputError, InputTypeError, OptionError
from ...files import check_outputs
from ...options import TABLE, classic, resolve
from ...options.common import CLASSIC_ALGORITHMS
from .page import Explanation
from .recorder import Recorder
from .source import read_source

if TYPE_CHECKING:
    from ...formula import FormulaSource

__all__ = ["Explanation", "explain"]

DEFAULT_STEPS = 2000
MOST_STEPS = 50_000
_PARTS = ("branching", "propagation", "learning", "minimize", "deletion", "restarts")


def explain(
    formula: FormulaSource,
    output: str | os.PathLike[str] | None = None,
    *,
    max_steps: int = DEFAULT_STEPS,
    decisions: Iterable[int] = (),
    assumptions: Iterable[int] = (),
    names: Mapping[int, str] | Iterable[str] = (),
    seed: int = 0,
    strict: bool = False,
    relaxed: bool = False,
    **options: Any,
) -> Explanation:
    """Record a run, as a page that a notebook shows inline.

    Args:
        formula: Clauses, a `Formula`, or the DIMACS of a path or an open file.
        output: Where to write the page, if anywhere.
        max_steps: A longer run is cut here, and the page says so.
        decisions: The first decisions; then the heuristic takes over.
        assumptions: As for `Solver.solve`.
        names: What to call the variables: a mapping, or the names of 1, 2, ... in order.
        seed: As for `Solver`.
        strict: As for `read_dimacs`.
        relaxed: As for `read_dimacs`.
        **options: The algorithm (`cdcl`, `dpll`, `flex` or `pure-flex`) and its parts.
    """
    if checked_count(max_steps, "max_steps", MOST_STEPS) == 0:
        raise InputError("max_steps must be at least 1")
    check_outputs([formula], [output])
    resolved, labels = _resolve(options), _labels(names)
    script = checked_literals(decisions, "the decisions")
    assumed = checked_literals(assumptions, "the assumptions")
    source = read_source(formula, strict=strict, relaxed=relaxed)
    _require_known(script, source.clauses)
    recorder = Recorder(source.clauses, resolved, checked_integer(seed, "seed"), script, max_steps)
    run = recorder.record(assumed)
    about = {"title": source.title, "comments": source.comments, "names": labels}
    explanation = Explanation({**run, **about, "options": _summary(resolved, options, seed)})
    if output is not None:
        explanation.write(output)
    return explanation


def _resolve(wishes: Mapping[str, Any]) -> dict[str, Any]:
    options = resolve({**wishes, "algorithm": wishes.get("algorithm") or "cdcl"})
    if options["algorithm"] not in CLASSIC_ALGORITHMS:
        raise OptionError(
            f"explain cannot show algorithm {options['algorithm']!r}; "
            f"choose one of {', '.join(CLASSIC_ALGORITHMS)}"
        )
    plain = resolve({"algorithm": options["algorithm"]})
    for name in wishes:
        if TABLE[name] not in classic.OPTIONS and options[name] != plain[name]:
            raise OptionError(
                f"explain has no use for the option {name!r}: it shows one search, "
                "on the formula as given"
            )
    return options


def _labels(names: Mapping[int, str] | Iterable[str]) -> dict[int, str]:
    if not isinstance(names, Iterable):
        raise InputTypeError(f"names must be a mapping or a sequence of strings, not {names!r}")
    pairs = names.items() if isinstance(names, Mapping) else enumerate(names, 1)
    return {checked_integer(var, "a key of names"): str(name) for var, name in pairs if name != ""}


def _require_known(decisions: list[int], clauses: list[list[int]]) -> None:
    variables = {abs(lit) for clause in clauses for lit in clause}
    for lit in decisions:
        if abs(lit) not in variables:
            raise InputError(f"cannot decide {lit}: no clause mentions that variable")


def _summary(options: Mapping[str, Any], wishes: Mapping[str, Any], seed: int) -> dict[str, str]:
    """The parts in use, and whatever else the user chose."""
    shown = [
        name
        for name in ("algorithm", *_PARTS, *wishes)
        if TABLE[name].applies_to(options["algorithm"]) and options[name] is not None
    ]
    return {name: _word(options[name]) for name in shown} | ({"seed": str(seed)} if seed else {})


def _word(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return getattr(value, "__name__", "a function") if callable(value) else str(value)
