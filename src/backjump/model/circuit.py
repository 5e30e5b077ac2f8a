"""Turns expressions into clauses.

Each distinct subexpression gets one literal. The clauses for "the literal implies its meaning" are
emitted when the literal first enters a clause, and those for its negation likewise, so each
direction is encoded at most once and only if it is needed.

Invariant: every assignment to the user's variables satisfies the constraints exactly if it extends
to a model of the clauses.

Follows Plaisted and Greenbaum, "A Structure-preserving Clause Form Translation", JSC 1986.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from ..errors import InputError
from . import encodings
from .encodings import Encoding
from .expressions import AND, CONSTANT, IF, NOT, OR, XOR, Bound, Expr, Var
from .gates import TOP, Gate, Gates, without_constants
from .stencils import MAX_LITERALS, stamp_at_most


class Circuit:
    """`clauses` is flat and zero-terminated. A call that raises adds nothing to it."""

    def __init__(self) -> None:
        self.gates = Gates()
        self.clauses = array("i")
        self.identity = object()  # what variables know their model by
        self._stamp = object()
        self._defined: dict[int, None] = {}  # literals that imply their meaning, oldest first
        self._false = 0
        self._pending: list[list[int]] = []  # clauses, or runs of them joined by 0
        self._encoding: Encoding = "auto"

    def new_var(self, stem: str, key: tuple[object, ...] = ()) -> Var:
        var = Var(self.identity, self.gates.fresh(), stem, key)
        var._literal, var._stamp = var._number, self._stamp
        return var

    def require(self, constraints: Sequence[Expr], guard: int, encoding: Encoding) -> None:
        """Make the constraints hold: everywhere, or where a nonzero `guard` is true."""
        self._encoding = encoding
        num_defined = len(self._defined)
        try:
            for constraint in constraints:
                if guard:
                    self._assert_where(guard, constraint)
                else:
                    self._assert(constraint)
            self._commit()
        except BaseException:
            self._roll_back(num_defined)
            raise

    def define(self, literals: Sequence[int]) -> None:
        """Make each literal imply its meaning, so that it can be assumed."""
        num_defined = len(self._defined)
        try:
            self._define(list(literals))
            self._commit()
        except BaseException:
            self._roll_back(num_defined)
            raise

    def falsehood(self) -> int:
        """A real literal that the clauses refute."""
        if not self._false:
            self._false = self.gates.fresh()
            self.clauses.extend((-self._false, 0))
        return self._false

    def literals(self, exprs: Sequence[Expr]) -> list[int]:
        stamp = self._stamp
        return [expr._literal if expr._stamp is stamp else self._intern(expr) for expr in exprs]

    def _commit(self) -> None:
        flat: list[int] = []
        for clause in self._pending:
            flat += clause
            flat.append(0)
        self.clauses.fromlist(flat)
        self._pending.clear()
        self._encoding = "auto"

    def _roll_back(self, num_defined: int) -> None:
        self._pending.clear()
        self._encoding = "auto"
        self._stamp = object()  # forgets which expressions were taken as true
        while len(self._defined) > num_defined:
            self._defined.popitem()

    def _assert_where(self, guard: int, constraint: Expr) -> None:
        for part in constraint._operands if constraint._kind == AND else (constraint,):
            operands = part._operands if part._kind == OR else (part,)
            self._add_clause([*self.literals(operands), -guard])

    def _assert(self, root: Expr) -> None:
        """The top of a constraint needs no literal, and is a constant from then on."""
        todo = [(root, 1)]
        while todo:
            expr, sign = todo.pop()
            kind = expr._kind
            if expr._stamp is self._stamp or kind <= CONSTANT or kind == IF:
                self._add_clause([sign * self._intern(expr)])
                continue
            if kind == NOT:
                todo.append((expr._operands[0], -sign))
                continue
            if kind == (AND if sign > 0 else OR):
                todo += [(operand, sign) for operand in reversed(expr._operands)]
            else:
                self._assert_over(expr, sign, self.literals(expr._operands))
            expr._literal, expr._stamp = sign * TOP, self._stamp

    def _assert_over(self, expr: Expr, sign: int, inputs: list[int]) -> None:
        if expr._kind <= OR:
            self._add_clause(inputs if sign > 0 else [-lit for lit in inputs])
        elif TOP in inputs or -TOP in inputs or not inputs:
            self._add_clause([sign * self._gate_of(expr, inputs)])
        elif isinstance(expr, Bound):
            gate = (expr._kind, inputs, expr._weights, expr._limit, self._encoding)
            self._define(self._encode(gate, sign, 0))
        else:
            self._define(self._encode((XOR, inputs), sign, 0))

    def _add_clause(self, clause: list[int]) -> None:
        if TOP in clause:
            return
        if -TOP in clause:
            clause = [lit for lit in clause if lit != -TOP]
        self._pending.append(clause)
        if self.gates.by_variable:
            self._define(clause.copy())

    def _define(self, todo: list[int]) -> None:
        gates, defined = self.gates.by_variable, self._defined
        while todo:
            lit = todo.pop()
            if abs(lit) in gates and lit not in defined:
                defined[lit] = None
                todo += self._encode(gates[abs(lit)], 1 if lit > 0 else -1, lit)

    def _encode(self, gate: Gate, sign: int, guard: int) -> list[int]:
        """Clauses for "`guard` implies the gate", or its negation; gives the inputs they use."""
        kind, inputs = gate[:2]
        fresh, emit = self.gates.fresh, self._pending.append
        if kind == AND and sign > 0:
            self._pending += [[-guard, lit] for lit in inputs]
            return list(inputs)
        if kind == IF:
            condition, then, otherwise = inputs[0], sign * inputs[1], sign * inputs[2]
            self._pending += [-guard, -condition, then], [-guard, condition, otherwise]
            emit([-guard, then, otherwise])  # redundant, but propagates
            return [condition, -condition, then, otherwise]
        negated = [-lit for lit in inputs]
        if kind == AND:
            emit([-guard, *negated])
            return negated
        if kind == XOR:
            encodings.xor([sign * inputs[0], *inputs[1:]], fresh, emit, guard=guard)
            return [*inputs, *negated]
        weights, limit, encoding = gate[2:]
        if sign < 0:  # more than the limit are true, so fewer than the rest are false
            inputs, negated = negated, list(inputs)
            limit = (len(inputs) if weights is None else sum(weights)) - limit - 1
        self._encode_bound(inputs, weights, limit, encoding, guard)
        # A sum is monotone: an input may count against the bound without cause, never for it.
        if weights is None:
            return negated
        return [lit if weight > 0 else -lit for lit, weight in zip(negated, weights, strict=True)]

    def _encode_bound(
        self, inputs: list[int], weights: list[int] | None, limit: int, how: Encoding, guard: int
    ) -> None:
        size, fresh, emit = len(inputs), self.gates.fresh, self._pending.append
        is_count = weights is None or weights.count(1) == size
        is_small = how == "auto" and 0 < limit < size <= MAX_LITERALS
        if is_count and is_small and len(set(map(abs, inputs))) == size:
            emit(stamp_at_most(inputs, limit, guard, self.gates))
        else:
            factors = None if is_count else weights
            encodings.at_most(
                inputs, limit, fresh, emit, weights=factors, encoding=how, guard=guard
            )

    def _intern(self, root: Expr) -> int:
        stamp, todo = self._stamp, [root]
        while todo:
            expr = todo[-1]
            if expr._stamp is not stamp:
                missing = [operand for operand in expr._operands if operand._stamp is not stamp]
                if missing:
                    todo += missing
                    continue
                inputs = [operand._literal for operand in expr._operands]
                expr._literal, expr._stamp = self._gate_of(expr, inputs), stamp
            todo.pop()
        return root._literal

    def _gate_of(self, expr: Expr, inputs: list[int]) -> int:
        kind, gates = expr._kind, self.gates
        if kind == NOT:
            return -inputs[0]
        if kind == AND:
            return gates.conjunction(inputs)
        if kind == OR:
            return -gates.conjunction([-lit for lit in inputs])
        if kind == XOR:
            return gates.parity(inputs)
        if kind == IF:
            return gates.choice(*inputs)
        if isinstance(expr, Bound):
            return gates.bound(inputs, expr._weights, expr._limit, self._encoding)
        return number_of(expr, self.identity) if isinstance(expr, Var) else TOP

    def weigh(self, operands: Sequence[Expr], weights: Sequence[int]) -> tuple[dict[int, int], int]:
        """A sum as positive costs of literals plus a constant; a cost is avoided only rightly."""
        costs, constant = without_constants(self.literals(operands), weights)
        self.define([-lit for lit in costs])
        return costs, constant


def number_of(var: Var, identity: object) -> int:
    if var._owner is not identity:
        raise InputError(f"the variable {var.name} belongs to another model")
    return var._number
