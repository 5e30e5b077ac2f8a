"""FLEX's state, which is the bias, the order and the clauses Γ, and `add`, which changes it.

A clause's conclusion is its literal that is greatest in the order; the rest is its antecedent.

Invariants: the order has no cycle. Each clause of Γ has one conclusion, and no two conclude on
the same variable. The bias makes every conclusion true and every antecedent false. So a clause is
known by its conclusion's variable, the edges into that, and the bias, and needs no other storage.

Progress: list the variables in an order that extends the partial one, and read "has a clause" as
the digits of a binary number. `add` sets one digit, and clears only later ones. Weakening frees
only the order of those later variables. So there are at most 2^v calls.

One call costs the descendants of the clause's variables, and the clauses that it resolves or drops.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..classic.workspace import Workspace
    from ..core.intrinsics import Struct as Visit
    from ..core.literals import INVALID, Done, Lit, Var, negate, positive, variable_of
    from .order import NO_EDGE, Order

# Flags of a variable during one `add`.
_IN_CLAUSE = cython.declare(cython.const[cython.uchar], 1)
_VISITED = cython.declare(cython.const[cython.uchar], 2)  # by the search for the conclusion
_FOLLOWS = cython.declare(cython.const[cython.uchar], 4)  # it comes after the conclusion
_UNDERMINED = cython.declare(cython.const[cython.uchar], 8)  # its clause must go

if cython.compiled:
    # A variable on the path of a depth-first search, and its next edge to follow.
    Visit = cython.struct(var=Var, edge=cython.uint)


@cython.final
@cython.cclass
class Gamma:
    workspace: Workspace
    order: Order
    # By variable.
    bias: vector[Lit]  # its literal that the bias makes true
    concluded: vector[cython.uchar]  # a clause of Γ concludes on it
    mentions: vector[cython.uint]  # the clauses of Γ that hold it
    pinned: vector[cython.uchar]  # it is assumed, so it is never a conclusion and nothing is below
    flags: vector[cython.uchar]

    clause: vector[Lit]  # the argument of `add`, and afterwards the clause that was stored
    resolutions: cython.uint  # how many steps lie between the two
    dropped: vector[Var]  # the variables whose clauses the last `add` dropped
    flagged: vector[Var]
    path: vector[Visit]
    followers: vector[Var]

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.order = Order()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        for var in range(self.bias.size(), variables):
            self.bias.push_back(negate(positive(var)))
        self.order.grow(variables)
        self.concluded.resize(variables, False)
        self.mentions.resize(variables, 0)
        self.pinned.resize(variables, False)
        self.flags.resize(variables, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self) -> cython.bint:
        """Add `clause`, which the bias falsifies, and put the stored clause's conclusion first.

        False if it resolves to a clause with no literal to conclude on: the empty clause, or one
        of negated assumptions.
        """
        lit: Lit
        self.dropped.clear()
        self.resolutions = 0
        for lit in self.clause:
            self._flag(variable_of(lit), _IN_CLAUSE)
        var: Var = self._next_maximal()
        while var != INVALID and self.concluded[var]:
            self._resolve_on(var)
            var = self._next_maximal()
        if var != INVALID:
            self._weaken_at(var)
            self._insert(var)
        self._clear_flags()
        return var != INVALID

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(0xFFFFFFFE, check=False)
    def _next_maximal(self) -> Var:
        """A variable of the clause that has none of the others after it.

        The first that a depth-first search finishes is one. Resolution brings in only variables
        before it, none of which is finished, so the same search can go on to find the next.
        """
        while not self.path.empty() or self._start_search():
            var: Var = self.path.back().var
            edge: cython.uint = self.path.back().edge
            if edge == NO_EDGE:
                self.path.pop_back()
                if self.flags[var] & _IN_CLAUSE:
                    return var
            else:
                self.path[self.path.size() - 1].edge = self.order.edges[edge].after
                self._visit(self.order.edges[edge].target)
        return INVALID

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _start_search(self) -> cython.bint:
        """Start from the clause's latest variable, whose literal a backjump would assert."""
        lit: Lit
        latest: Var = INVALID
        for lit in self.clause:
            var: Var = variable_of(lit)
            if not self.pinned[var] and (
                latest == INVALID
                or self.workspace.trail.recency(var) > self.workspace.trail.recency(latest)
            ):
                latest = var
        if latest != INVALID:
            self._visit(latest)
        return latest != INVALID

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _visit(self, var: Var) -> Done:
        self.order.steps += 1
        if not self.flags[var] & _VISITED:
            self._flag(var, _VISITED)
            self.path.push_back(Visit(var, self.order.outgoing[var]))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _resolve_on(self, var: Var) -> Done:
        """Replace the literal of `var` by the antecedent of the clause that concludes on it."""
        self._move_to_front(var)
        self.flags[var] &= ~_IN_CLAUSE
        size_before: cython.size_t = self.clause.size()
        edge: cython.uint = self.order.antecedents[var]
        while edge != NO_EDGE:
            source: Var = self.order.edges[edge].source
            if not self.flags[source] & _IN_CLAUSE:
                self._flag(source, _IN_CLAUSE)
                self.clause.push_back(negate(self.bias[source]))
            edge = self.order.edges[edge].sibling
            self.order.steps += 1
        if self.clause.size() > 1:  # the search writes the empty clause
            self.workspace.prove(self.clause.data() + 1, self.clause.size() - 1)
        if self.resolutions:  # the first clause is the caller's
            self.workspace.retract(self.clause.data(), size_before)
        self.resolutions += 1
        self.clause[0] = self.clause.back()
        self.clause.pop_back()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _weaken_at(self, var: Var) -> Done:
        """What follows `var` still follows it, but is no longer ordered within itself.

        A clause whose antecedent holds `var` or one of its followers is dropped.
        """
        follower: Var
        self.followers.clear()
        self._collect_successors(var)
        done: cython.size_t = 0
        while done < self.followers.size():
            self._collect_successors(self.followers[done])
            done += 1
        for follower in self.followers:
            if self.flags[follower] & _UNDERMINED:
                self._drop(follower)
            self.order.set_anchor(var, follower)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _collect_successors(self, var: Var) -> Done:
        edge: cython.uint = self.order.outgoing[var]
        while edge != NO_EDGE:
            target: Var = self.order.edges[edge].target
            if not self.flags[target] & _FOLLOWS:
                self._flag(target, _FOLLOWS)
                self.followers.push_back(target)
            if not self.order.is_anchor(edge):
                self._flag(target, _UNDERMINED)
            edge = self.order.edges[edge].after
            self.order.steps += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _drop(self, var: Var) -> Done:
        edge: cython.uint = self.order.antecedents[var]
        while edge != NO_EDGE:
            self.mentions[self.order.edges[edge].source] -= 1
            edge = self.order.edges[edge].sibling
        self.order.remove_antecedents(var)
        self.mentions[var] -= 1
        self.concluded[var] = False
        self.dropped.push_back(var)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _insert(self, var: Var) -> Done:
        lit: Lit
        self._move_to_front(var)
        for lit in self.clause:
            self.mentions[variable_of(lit)] += 1
            if variable_of(lit) != var:
                self.order.add_antecedent(variable_of(lit), var)
        self.concluded[var] = True
        self.bias[var] = self.clause[0]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reset(self) -> Done:
        """Drop every clause, and empty the order."""
        self.dropped.clear()
        for var in range(self.bias.size()):
            if self.concluded[var]:
                self._drop(var)
            self.order.remove_anchor(var)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _move_to_front(self, var: Var) -> cython.void:
        index: cython.size_t = 0
        while variable_of(self.clause[index]) != var:
            index += 1
        self.clause[0], self.clause[index] = self.clause[index], self.clause[0]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _flag(self, var: Var, flag: cython.uchar) -> Done:
        if not self.flags[var]:
            self.flagged.push_back(var)
        self.flags[var] |= flag

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _clear_flags(self) -> cython.void:
        var: Var
        for var in self.flagged:
            self.flags[var] = 0
        self.flagged.clear()
        self.path.clear()
