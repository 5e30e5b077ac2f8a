"""The interface of pycosat: `import backjump.compat.pycosat as pycosat`."""

from __future__ import annotations

from operator import index

from .. import solver
from ..errors import InputTypeError
from ..formula import Formula
from ..result import Status
from ._literals import as_list, without_bools

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Literal

__all__ = ["itersolve", "solve"]
__version__ = "0.6.6"  # of the pycosat whose interface this is; programs test it


def solve(
    clauses: Iterable[Iterable[int]], vars: int = -1, verbose: int = 0, prop_limit: int = 0
) -> list[int] | Literal["UNSAT", "UNKNOWN"]:
    """A model with a literal for each variable, `"UNSAT"`, or `"UNKNOWN"` at the limit.

    Args:
        clauses: Any iterable of iterables of non-zero integers.
        vars: The least number of variables.
        verbose: Above 0, print the statistics.
        prop_limit: The most propagations; 0 is no limit.
    """
    formula, limit = _read(clauses, vars, verbose, prop_limit)
    result = solver.solve(formula, propagation_limit=limit)
    if verbose > 0:
        print(*(f"c {name}: {value}" for name, value in result.stats.items()), sep="\n")
    if result.model is not None:
        return list(result.model)
    return "UNSAT" if result.status is Status.UNSAT else "UNKNOWN"


def itersolve(
    clauses: Iterable[Iterable[int]], vars: int = -1, verbose: int = 0, prop_limit: int = 0
) -> Iterator[list[int]]:
    """An iterator over all models. It reads the clauses at once, and also ends at the limit."""
    formula, limit = _read(clauses, vars, verbose, prop_limit)
    with solver.Solver(formula) as source:
        return source.models(propagation_limit=limit)


def _read(
    clauses: Iterable[Iterable[int]], num_vars: int, verbose: int, prop_limit: int
) -> tuple[Formula, int | None]:
    for name, value in {"vars": num_vars, "verbose": verbose, "prop_limit": prop_limit}.items():
        if not hasattr(value, "__index__"):
            raise InputTypeError(f"{name} must be an integer, not {value!r}")
    formula = Formula(num_vars=max(0, index(num_vars)))
    add = formula._store.add_clause
    for clause in clauses:
        literals = clause if type(clause) is list else as_list(clause)
        try:
            add(literals)
        except InputTypeError:
            add(without_bools(literals))
    return formula, index(prop_limit) if 0 < prop_limit < 2**62 else None
