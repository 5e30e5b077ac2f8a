"""A running count in unary: after each literal, one variable for each "the sum is at least j".

A row holds only the sums that the literals so far can reach and the rest can push over the bound.

Follows Sinz, "Towards an Optimal CNF Encoding of Boolean Cardinality Constraints", CP 2005, and for
weights Hölldobler, Manthey and Steinke, "A Compact Encoding of Pseudo-Boolean Constraints into
SAT", KI 2012.
"""

from .inequality import MAX_CLAUSES, Inequality, Output, too_large


def encode(inequality: Inequality, out: Output) -> None:
    if 2 * len(inequality.literals) * inequality.width > MAX_CLAUSES:
        raise too_large("sequential", inequality)
    emit_counter(inequality, out)


def emit_counter(inequality: Inequality, out: Output) -> None:
    if inequality.bound == 1:
        _emit_ladder(inequality.literals, out)
        return
    bound, prefix = inequality.bound, 0
    row: dict[int, int] = {}
    for lit, weight in zip(inequality.literals, inequality.weights, strict=True):
        if bound + 1 - weight in row:
            out.require([-lit, -row[bound + 1 - weight]])
        prefix += weight
        sums = range(max(1, bound + 1 - (inequality.total - prefix)), min(bound, prefix) + 1)
        if prefix == weight:
            row = dict.fromkeys(sums, lit)
            continue
        previous, row = row, {}
        for value in sums:
            row[value] = reached = out.fresh()
            if value in previous:
                out.define([-previous[value], reached])
            if value <= weight:
                out.define([-lit, reached])
            else:
                out.define([-lit, -previous[value - weight], reached])


def _emit_ladder(literals: list[int], out: Output) -> None:
    """At most one, which is common enough to deserve its own loop."""
    fresh, define, require = out.fresh, out.define, out.require
    seen = literals[0]
    for lit in literals[1:-1]:
        require([-lit, -seen])
        earlier, seen = seen, fresh()
        define([-earlier, seen])
        define([-lit, seen])
    require([-literals[-1], -seen])
