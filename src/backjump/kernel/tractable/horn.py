"""Horn formulas, and those that become Horn when some variables change sign, in linear time.

A renaming is an assignment that makes at most one literal of each clause true, which is a 2-SAT
problem. If unit propagation then meets no conflict, every open clause keeps two free literals, so
the opposite of that assignment satisfies them all. A Horn formula gets its least model.

Follows Dowling and Gallier, "Linear-Time Algorithms for Testing the Satisfiability of
Propositional Horn Formulae", JLP 1984, and Aspvall, "Recognizing Disguised NR(1) Instances of the
Satisfiability Problem", Journal of Algorithms 1980.
"""

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import Setup
    from ..core.intrinsics import prefetch
    from ..core.literals import (
        INVALID,
        SAT,
        UNKNOWN,
        UNSAT,
        Done,
        Lit,
        is_negative,
        negate,
        positive,
        variable_of,
    )
    from ..standalone.occurrences import Occurrences
    from ..standalone.problem import AHEAD, Problem
    from .two_sat import GraphAlgorithm


@cython.final
@cython.cclass
class Horn(GraphAlgorithm):
    needs_renaming: cython.bint
    started: cython.bint
    occurrences: Occurrences
    # By clause: the sum of the literals not yet seen to be false, then their number.
    remainders: vector[cython.ulonglong]
    is_true: vector[cython.uchar]  # by literal
    queue: vector[Lit]
    head: cython.size_t

    def __init__(self, problem: Problem, setup: "Setup") -> None:
        GraphAlgorithm.__init__(self, problem, setup)
        self.occurrences = Occurrences()
        self.is_true.resize(problem.num_literals())

    def message(self) -> str:
        if self.witnesses.empty():
            return ""
        return (
            "the formula is not renamable Horn, since no change of signs leaves at most one "
            "positive literal in each of these clauses"
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prepare(self) -> cython.bint:
        if not self.occurrences.build(self.problem, self.control):
            return False
        self.remainders.clear()
        self.remainders.resize(self.problem.num_clauses(), 0)
        self.queue.clear()
        for clause in range(self.problem.num_clauses()):
            lits: cython.p_uint = self.problem.clause(clause)
            positives: cython.uint = 0
            for index in range(self.problem.width(clause)):
                positives += not is_negative(lits[index])
                self.remainders[clause] += _share_of(lits[index])
            self.needs_renaming |= positives > 1
            if self.problem.width(clause) == 1:
                self.queue.push_back(lits[0])
            if self.spend(1):
                return False
        return not self.needs_renaming or GraphAlgorithm.prepare(self)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def encode(self, clause: cython.uint) -> Done:
        """At most one literal is true. Past three, a new variable says that one so far is."""
        lits: cython.p_uint = self.problem.clause(clause)
        width: cython.uint = self.problem.width(clause)
        earlier: Lit = lits[0]
        index: cython.uint = 1
        while index < width:
            self.graph.add(negate(earlier), negate(lits[index]), clause)
            if index + 2 == width:
                self.graph.add(negate(earlier), negate(lits[index + 1]), clause)
                earlier = lits[index]
            elif index + 2 < width:
                some: Lit = positive(self.graph.num_variables)
                self.graph.num_variables += 1
                self.graph.add(negate(earlier), some, clause)
                self.graph.add(negate(lits[index]), some, clause)
                earlier = some
            index += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def search(self) -> cython.int:
        if not self.started and not self._rename():
            return UNKNOWN
        self.started = True
        if self.problem.has_empty_clause:
            return UNSAT
        while self.head < self.queue.size():
            if self.exhausted():
                return UNKNOWN
            self._prefetch_queue()
            lit: Lit = self.queue[self.head]
            self.head += 1
            if self.is_true[negate(lit)]:
                return UNSAT
            if not self.is_true[lit]:
                self._propagate(lit)
        return SAT

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _rename(self) -> cython.bint:
        """Give each variable the value that it keeps unless propagation sets it."""
        if not self.needs_renaming:
            return True
        if not self.witnesses.empty() or not self.find_components():
            return False
        lit: Lit = self.graph.contradiction()
        if lit != INVALID:
            self._collect_witnesses(lit)
            return False
        for var in range(self.problem.num_variables()):
            self.assignment[var] = not self.graph.is_true(var)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _collect_witnesses(self, lit: Lit) -> Done:
        origins = vector[cython.uint]()
        self.graph.trace(lit, cython.address(origins))
        self.graph.trace(negate(lit), cython.address(origins))
        sort(origins.begin(), origins.end())
        for index in range(origins.size()):
            if index == 0 or origins[index] != origins[index - 1]:
                self.witnesses.push_back(origins[index])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _prefetch_queue(self) -> cython.void:
        """Each stage reads what the one before it fetched."""
        if self.head + 3 * AHEAD >= self.queue.size():
            return
        waiting: cython.p_uint = self.queue.data() + self.head
        prefetch(self.is_true.data() + waiting[3 * AHEAD])
        prefetch(self.occurrences.starts.data() + negate(waiting[3 * AHEAD]))
        if not self.is_true[waiting[2 * AHEAD]]:
            prefetch(self.occurrences.of(negate(waiting[2 * AHEAD])))
        if not self.is_true[waiting[AHEAD]]:
            clauses: cython.p_uint = self.occurrences.of(negate(waiting[AHEAD]))
            for index in range(min(self.occurrences.count(negate(waiting[AHEAD])), AHEAD)):
                prefetch(self.remainders.data() + clauses[index])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _propagate(self, lit: Lit) -> Done:
        self.is_true[lit] = True
        self.assignment[variable_of(lit)] = not is_negative(lit)
        self.propagations += 1
        clauses: cython.p_uint = self.occurrences.of(negate(lit))
        for index in range(self.occurrences.count(negate(lit))):
            remainder: cython.ulonglong = self.remainders[clauses[index]] - _share_of(negate(lit))
            self.remainders[clauses[index]] = remainder
            if cython.cast(cython.uint, remainder) == 1:
                self.queue.push_back(cython.cast(Lit, remainder >> 32))
        self.spend(2 + self.occurrences.count(negate(lit)))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _share_of(lit: Lit) -> cython.ulonglong:
    return cython.cast(cython.ulonglong, lit) << 32 | 1
