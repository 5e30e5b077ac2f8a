"""Simplifying a formula for another solver."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, SupportsIndex

from ._formats import checked_literals
from ._kernel import Preprocessor
from .engines.interface import Setup, pack
from .engines.techniques import technique_numbers, technique_statistics
from .errors import InputError
from .formula import Formula, as_formula
from .limits import Interrupts, Watch
from .options import resolve
from .reconstruction import Reconstruction

if TYPE_CHECKING:
    from .formula import FormulaSource


@dataclass(frozen=True)
class Simplified:
    """What `simplify` gives.

    Attributes:
        formula: Satisfiable if and only if the original is. Variables keep their numbers, and new
            ones follow them. A refuted formula is one empty clause.
        reconstruction: Turns a model of `formula` into one of the original.
        stats: What each technique removed and what it cost.
    """

    formula: Formula
    reconstruction: Reconstruction
    stats: dict[str, int]


def simplify(
    formula: FormulaSource,
    simplify: str | Iterable[str] = "auto",
    *,
    keep: Iterable[SupportsIndex] = (),
    time_limit: float | None = None,
    niver_measure: str = "clauses",
) -> Simplified:
    """Simplify clauses, a `Formula` or a file, in rounds, for as long as it shrinks.

    Args:
        formula: XOR and cardinality constraints in it are encoded as clauses.
        simplify: `auto`, `none`, or the names of techniques.
        keep: Variables on which the result must have just the original's models, so that later
            clauses may name them. Those of the formula's projection are kept too.
        time_limit: After this many seconds, give what has been reached.
        niver_measure: What `niver` and `satelite` must not increase: `clauses` or `literals`.
    """
    options = resolve({"simplify": simplify, "niver_measure": niver_measure})
    watch = Watch(Interrupts(), None).limit(time_limit)
    original = as_formula(formula)
    if original.queries:
        raise InputError("a formula with iCNF queries cannot be simplified for another solver")
    plain = original.to_cnf() if original.xors or original.cardinalities else original
    kept = _kept_variables(keep, original)
    setup = Setup(options, final_variables=plain.num_vars)
    preprocessor = Preprocessor(setup, technique_numbers(options["simplify"]))
    for piece in plain._pieces():
        preprocessor.add(piece)
    preprocessor.freeze(pack(kept))
    preprocessor.run(watch.budget())
    clauses, stack = preprocessor.result()
    simplified = Formula._from_packed(clauses, preprocessor.largest_name())
    simplified.projection = None if original.projection is None else list(original.projection)
    sizes = {"num_vars": original.num_vars, "simplified_vars": simplified.num_vars}
    reconstruction = Reconstruction._from_parts(sizes, [stack, clauses, plain._packed()])
    return Simplified(
        simplified, reconstruction, technique_statistics(preprocessor.technique_counters)
    )


def _kept_variables(keep: Iterable[SupportsIndex], formula: Formula) -> list[int]:
    variables = [abs(literal) for literal in checked_literals(keep, "keep")]
    if (largest := max(variables, default=0)) > formula.num_vars:
        raise InputError(f"keep has variable {largest}, but the formula has {formula.num_vars}")
    return variables + (formula.projection or [])
