"""Wrong calls. Each must raise a `BackjumpError` and leave the solver as it was."""

from array import array

MISUSES = {
    "zero": lambda solver: solver.add_clause([1, 0, 2]),
    "too large": lambda solver: solver.add_clause([-1, 2**28]),
    "wraps around": lambda solver: solver.add_clause([2**32 + 1]),
    "lowest int32": lambda solver: solver.add_clauses(array("i", [-(2**31), 0])),
    "float": lambda solver: solver.add_clause([1, 2.5]),
    "text": lambda solver: solver.add_clause([-2, "1"]),
    "no clause": lambda solver: solver.add_clause(None),
    "flat list": lambda solver: solver.add_clauses([1, 2]),
    "zero assumed": lambda solver: solver.solve([1, 0]),
    "large assumed": lambda solver: solver.solve([-(2**40)]),
    "negative limit": lambda solver: solver.solve(conflict_limit=-1),
    "text limit": lambda solver: solver.solve(time_limit="soon"),
    "zero phase": lambda solver: solver.set_phases([0]),
    "zero propagated": lambda solver: solver.propagate([2, 0]),
    "negative projection": lambda solver: solver.models([-1]),
    "zero in xor": lambda solver: solver.add_xor([1, 0]),
}
