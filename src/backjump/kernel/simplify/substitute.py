"""Classes of equivalent literals, and replacing each literal by its representative.

Until `substitute` runs, the equivalences are clauses only in the proof. Frozen variables are
preferred as representatives; one that is replaced all the same keeps its two binary clauses.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Done, Lit, is_negative, negate, positive, variable_of
    from ..core.sorting import keyed
    from ..search.arena import FIRST_CLAUSE, GARBAGE, Clause, Lits, Ref, literals_of
    from ..search.clauses import (
        delete_clause,
        drop_redundant_literals,
        rewrite_clause,
        store_clause,
    )
    from ..search.proof import write_binary_step
    from ..search.state import Search
    from ..search.trail import learn_unit
    from ..search.variables import remove_variable
    from ..share.offer import offer_equivalence
    from .base import may_remove
    from .removal import open_entry, stack_literals


@cython.final
@cython.cclass
class Equivalences:
    parents: vector[Lit]  # by variable: a literal that equals the positive one
    merged: vector[Lit]  # pairs: the root that lost, and the one that won

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def start(self, s: Search) -> Done:
        self.parents.resize(s.variables)
        for var in range(s.variables):
            self.parents[var] = positive(var)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _parent(self, lit: Lit) -> Lit:
        return self.parents[variable_of(lit)] ^ is_negative(lit)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def find(self, lit: Lit) -> Lit:
        while self._parent(lit) != lit:
            grandparent: Lit = self._parent(self._parent(lit))
            self.parents[variable_of(lit)] = grandparent ^ is_negative(lit)
            lit = grandparent
        return lit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def merge(self, s: Search, first: Lit, second: Lit) -> cython.bint:
        """Both implications must follow by propagation. True if `merged` has a new pair."""
        first, second = self.find(first), self.find(second)
        if first == second or s.refuted:
            return False
        if first == negate(second):
            learn_unit(s, first)
            learn_unit(s, second)
            return False
        if s.values[first] or s.values[second]:
            _share_value(s, first, second)
            return False
        if _precedence(s, first) < _precedence(s, second):
            first, second = second, first
        write_equivalence(s, False, first, second)
        if s.sharing:
            offer_equivalence(s, first, second)
        self.parents[variable_of(first)] = second ^ is_negative(first)
        self.merged.push_back(first)
        self.merged.push_back(second)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def substitute(self, s: Search) -> cython.bint:
        """Rewrite all clauses of the detached formula. Return whether there was anything to do."""
        if self.merged.empty():
            return False
        for _ in range(2):  # a value goes up to the root, and then down to the others
            for pair in range(self.merged.size() // 2):
                _share_value(s, self.merged[2 * pair], self.find(self.merged[2 * pair]))
        for pair in range(self.merged.size() // 2):
            write_equivalence(s, False, self.merged[2 * pair], self.find(self.merged[2 * pair]))
        ref: Ref = FIRST_CLAUSE
        while ref != s.arena.end and not s.refuted and not s.control.should_stop(2):
            if not s.arena.at(ref).flags & GARBAGE:
                self.rewrite(s, s.arena.at(ref))
            ref = s.arena.after(ref)
        complete: cython.bint = ref == s.arena.end
        for pair in range(self.merged.size() // 2):
            write_equivalence(s, True, self.merged[2 * pair], self.merged[2 * pair + 1])
            _retire(s, self.merged[2 * pair], self.find(self.merged[2 * pair]), complete)
        s.cleaned_at = -1  # the binary clauses that stay may hold fixed literals
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rewrite(self, s: Search, clause: Clause) -> cython.bint:
        """Put representatives in the clause. False if that deletes it."""
        lits: Lits = literals_of(clause)
        changed: cython.bint = False
        for index in range(clause.size):
            changed |= self._parent(lits[index]) != lits[index]
        if not changed:
            return True
        s.clause.clear()
        for index in range(clause.size):
            s.clause.push_back(self.find(lits[index]))
        if not drop_redundant_literals(s):
            delete_clause(s, clause)
        else:
            rewrite_clause(s, clause, s.clause.data(), cython.cast(cython.uint, s.clause.size()))
        return not clause.flags & GARBAGE


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _precedence(s: Search, lit: Lit) -> cython.ulonglong:
    return keyed(not s.is_frozen(variable_of(lit)), lit)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _share_value(s: Search, first: Lit, second: Lit) -> Done:
    if s.values[first]:
        learn_unit(s, second ^ (s.values[first] < 0))
    elif s.values[second]:
        learn_unit(s, first ^ (s.values[second] < 0))


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def write_equivalence(s: Search, deletion: cython.bint, first: Lit, second: Lit) -> Done:
    if not s.refuted:
        write_binary_step(s, deletion, negate(first), second)
        write_binary_step(s, deletion, first, negate(second))


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _retire(s: Search, lit: Lit, root: Lit, replaced: cython.bint) -> Done:
    """The two binary clauses go on the reconstruction stack, or else stay in the formula."""
    removing: cython.bint = replaced and may_remove(s, variable_of(lit))
    s.clause.resize(2)
    for sign in range(2):
        s.clause[0], s.clause[1] = lit ^ sign, negate(root) ^ sign
        if removing:
            open_entry(s, s.clause.data(), 1)
            stack_literals(s, s.clause.data(), 2)
        else:
            store_clause(s, s.clause.data(), 2, False, 0)
    if removing:
        remove_variable(s, variable_of(lit))
