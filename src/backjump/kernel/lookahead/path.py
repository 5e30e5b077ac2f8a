"""The path from the root of the search tree to the current node, and its share of the proof.

Invariant: unit propagation over the formula and the lemmas not yet deleted leads from the
decisions to every literal of the trail. Each lemma holds the negated decisions of its node, and
is deleted when the search leaves that node.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import INVALID, Done, Lit, negate
    from ..standalone.lemmas import Lemmas

# The values of a short clause add up to its number of free literals, or to TRUE and more if it
# is satisfied.
FALSE = cython.declare(cython.const[cython.uchar], 0)
FREE = cython.declare(cython.const[cython.uchar], 1)
TRUE = cython.declare(cython.const[cython.uchar], 16)


@cython.final
@cython.cclass
class Path:
    values: vector[cython.uchar]  # by literal
    trail: vector[Lit]
    trail_starts: vector[cython.uint]  # by decision
    lemmas: Lemmas
    clause: vector[Lit]  # the negated decisions
    learned: vector[Lit]  # what each live lemma holds besides them
    learned_starts: vector[cython.uint]  # by decision

    def __init__(self, lemmas: Lemmas) -> None:
        self.lemmas = lemmas
        self.values.resize(lemmas.problem.num_literals(), FREE)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def depth(self) -> cython.uint:
        return cython.cast(cython.uint, self.trail_starts.size())

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def assign(self, lit: Lit) -> cython.bint:
        """Make a literal true that follows by unit propagation. False if it is false."""
        if self.values[lit] == FREE:
            self.values[lit] = TRUE
            self.values[negate(lit)] = FALSE
            self.trail.push_back(lit)
        return self.values[lit] == TRUE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def decide(self, lit: Lit) -> Done:
        self.trail_starts.push_back(cython.cast(cython.uint, self.trail.size()))
        self.learned_starts.push_back(cython.cast(cython.uint, self.learned.size()))
        self.clause.push_back(negate(lit))
        self.assign(lit)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def learn(self, lit: Lit) -> Done:
        """Note that the negation of `lit` propagates to a conflict."""
        if self.lemmas.enabled:
            self._log(False, lit, INVALID)
            self.learned.push_back(lit)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def learn_by_cases(self, lit: Lit, case: Lit) -> Done:
        """Note that `case` and its negation both propagate to `lit`."""
        if self.lemmas.enabled:
            self._log(False, lit, case)
            self.learn(lit)
            self._log(True, lit, case)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def leave(self, refuted: cython.bint) -> Done:
        """Undo the last decision. If its node is `refuted`, the parent learns its negation."""
        if refuted:
            self.lemmas.add(self.clause.data(), self.clause.size())
        while self.learned.size() > self.learned_starts.back():
            self._log(True, self.learned.back(), INVALID)
            self.learned.pop_back()
        if refuted and self.lemmas.enabled:
            self.learned.push_back(self.clause.back())
        for index in range(self.trail_starts.back(), self.trail.size()):
            self.values[self.trail[index]] = self.values[negate(self.trail[index])] = FREE
        self.trail.resize(self.trail_starts.back())
        self.trail_starts.pop_back()
        self.learned_starts.pop_back()
        self.clause.pop_back()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _log(self, deletion: cython.bint, lit: Lit, case: Lit) -> Done:
        self.clause.push_back(lit)
        if case != INVALID:
            self.clause.push_back(case)
        if deletion:
            self.lemmas.delete(self.clause.data(), self.clause.size())
        else:
            self.lemmas.add(self.clause.data(), self.clause.size())
        self.clause.resize(self.depth())
