"""Expressions as the Python that builds them, cut short where they are deep or wide."""

from collections.abc import Sequence

from .expressions import AND, CONSTANT, IF, NOT, OR, XOR, Bound, Expr, Sum, Term, Var, flatten

_SYMBOLS = {AND: " & ", OR: " | ", XOR: " ^ "}
_DEPTH, _WIDTH = 4, 8


def show(term: Term, depth: int = 0) -> str:
    if isinstance(term, Var):
        return term.name
    if depth > _DEPTH:
        return "..."
    if isinstance(term, Sum):
        return _show_sum(*flatten(term), depth)
    assert isinstance(term, Expr)
    if term._kind == NOT:
        return _show_negation(term._operands[0], depth)
    if term._kind == CONSTANT or not (term._operands or isinstance(term, Bound)):
        return str(term._kind in (CONSTANT, AND))
    if isinstance(term, Bound):
        return _show_bound(term, "<=", term._limit, depth)
    parts = [show(operand, depth + 1) for operand in term._operands[:_WIDTH]]
    if term._kind == IF:
        return f"if_then_else({', '.join(parts)})"
    parts += ["..."] * (len(term._operands) > _WIDTH)
    return _bracket(_SYMBOLS[term._kind].join(parts), depth)


def _show_negation(operand: Expr, depth: int) -> str:
    if isinstance(operand, Bound):
        return _show_bound(operand, ">=", operand._limit + 1, depth)
    return "False" if operand._kind == CONSTANT else "~" + show(operand, depth + 1)


def _show_bound(bound: Bound, relation: str, limit: int, depth: int) -> str:
    weights = bound._weights or [1] * len(bound._operands)
    return _bracket(f"{_show_sum(bound._operands, weights, 0, depth)} {relation} {limit}", depth)


def _show_sum(operands: Sequence[Expr], weights: Sequence[int], constant: int, depth: int) -> str:
    parts = [
        ("- " if weight < 0 else "+ ")
        + ("" if abs(weight) == 1 else f"{abs(weight)} * ")
        + show(operand, depth + 1)
        for operand, weight in zip(operands[:_WIDTH], weights, strict=False)
    ]
    parts += ["+ ..."] * (len(operands) > _WIDTH)
    if constant or not parts:
        parts.append(f"{'-' if constant < 0 else '+'} {abs(constant)}")
    text = " ".join(parts)
    return text[2:] if text[0] == "+" else "-" + text[2:]


def _bracket(text: str, depth: int) -> str:
    return f"({text})" if depth else text
