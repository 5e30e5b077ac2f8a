"""What the three resolution methods share: the clauses, the rule, the limit and the model.

A method says which pairs to resolve: it sets a pivot and the clauses on its two sides. Stored
clauses are sorted and never change. Each resolvent follows by unit propagation, so it is its own
proof step. A resolution step counts as a conflict, and an eliminated variable as a decision.

The model comes from directional resolution (Dechter and Rish, KR 1994): file each clause under its
variable that is first in `order`. Once all resolvents on those variables are present or subsumed,
the variables can be set from the last to the first with no dead end.
"""

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import Setup
    from ..core.literals import (
        INVALID,
        SAT,
        UNKNOWN,
        UNSAT,
        Count,
        Done,
        Lit,
        Var,
        is_negative,
        negate,
        variable_of,
    )
    from ..standalone.algorithm import Algorithm
    from ..standalone.problem import Problem
    from .trie import Trie


@cython.cclass
class Resolution(Algorithm):
    literals: vector[Lit]
    starts: vector[cython.size_t]  # by clause, and one more
    known: Trie
    candidate: vector[Lit]
    loaded: cython.uint  # how many clauses of the input have been seen
    clause_limit: Count
    subsumption: cython.bint
    full: cython.bint
    refuted: cython.bint
    ranks: vector[cython.uint]  # by variable: its place in the order of elimination
    # The pairs to resolve now. Those before `next_pair` are done.
    pivot: Lit
    with_pivot: vector[cython.uint]
    with_negation: vector[cython.uint]
    next_pair: cython.ulonglong

    def __init__(self, problem: Problem, setup: "Setup") -> None:
        Algorithm.__init__(self, problem, setup)
        self.clause_limit = setup.options["clause_limit"]
        self.subsumption = setup.options["subsumption"]
        self.known = Trie(problem.num_literals())
        self.starts.push_back(0)
        self.refuted = problem.has_empty_clause
        var: Var
        for var in range(problem.num_variables()):
            self.ranks.push_back(var)

    def statistics(self) -> dict[str, int]:
        return {**Algorithm.statistics(self), "clauses": self.num_clauses()}

    def message(self) -> str:
        if not self.full:
            return ""
        return (
            f"resolution reached the clause limit of {self.clause_limit}; "
            "raise clause_limit, or choose algorithm='auto'"
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def file(self, clause: cython.uint) -> Done:
        """Take note of a new clause."""
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def choose_pairs(self) -> cython.bint:
        """Set the pivot and add to its two lists. False once nothing is left to do."""
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prepare(self) -> cython.bint:
        while self.loaded < self.problem.num_clauses() and not self.full:
            lits: cython.p_uint = self.problem.clause(self.loaded)
            self.candidate.assign(lits, lits + self.problem.width(self.loaded))
            sort(self.candidate.begin(), self.candidate.end())
            self._store()
            self.loaded += 1
            if self.control.stopped:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def search(self) -> cython.int:
        while not self.refuted:
            if self.full or self.exhausted():
                return UNKNOWN
            if self.next_pair < self.with_pivot.size() * self.with_negation.size():
                self._resolve_next_pair()
                continue
            self.with_pivot.clear()
            self.with_negation.clear()
            self.next_pair = 0
            if not self.choose_pairs():
                self._build_model()
                return SAT
        return UNSAT

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def num_clauses(self) -> cython.uint:
        return cython.cast(cython.uint, self.starts.size() - 1)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def clause(self, clause: cython.uint) -> cython.p_uint:
        return self.literals.data() + self.starts[clause]

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def width(self, clause: cython.uint) -> cython.uint:
        return cython.cast(cython.uint, self.starts[clause + 1] - self.starts[clause])

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def subsumed(self, lits: cython.p_uint, width: cython.uint) -> cython.bint:
        if not self.subsumption or self.control.stopped:
            return False
        found: cython.bint = self.known.has_proper_subset(lits, width)
        self.spend(self.known.visits)
        return found

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def line_up(self, clause: cython.uint, lit: Lit) -> Done:
        """Put a clause on the side of `lit`, the pivot or its negation, unless it is subsumed."""
        if self.subsumed(self.clause(clause), self.width(clause)):
            return 0
        if lit == self.pivot:
            self.with_pivot.push_back(clause)
        else:
            self.with_negation.push_back(clause)

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def first_literal(self, clause: cython.uint) -> Lit:
        """The literal whose variable is eliminated first."""
        lits: cython.p_uint = self.clause(clause)
        first: Lit = lits[0]
        for index in range(1, self.width(clause)):
            if self.ranks[variable_of(lits[index])] < self.ranks[variable_of(first)]:
                first = lits[index]
        return first

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _resolve_next_pair(self) -> Done:
        first: cython.uint = self.with_pivot[self.next_pair // self.with_negation.size()]
        second: cython.uint = self.with_negation[self.next_pair % self.with_negation.size()]
        self.next_pair += 1
        self.conflicts += 1
        self.spend(2 + (self.width(first) + self.width(second)) // 4)
        if not self._merge(first, second):
            return 0
        self.refuted = self.candidate.empty()
        if not self.refuted and self._store():
            self.lemmas.add(self.candidate.data(), self.candidate.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _merge(self, first: cython.uint, second: cython.uint) -> cython.bint:
        """Make the resolvent the candidate. False if it is a tautology."""
        left: cython.size_t = self.starts[first]
        right: cython.size_t = self.starts[second]
        self.candidate.clear()
        while True:
            a: Lit = self.literals[left] if left < self.starts[first + 1] else INVALID
            b: Lit = self.literals[right] if right < self.starts[second + 1] else INVALID
            lit: Lit = min(a, b)
            if lit == INVALID:
                return True
            if variable_of(lit) != variable_of(self.pivot):
                if a == negate(b):
                    return False
                self.candidate.push_back(lit)
            left += a == lit
            right += b == lit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _store(self) -> cython.bint:
        """Keep the candidate if it is new."""
        width: cython.uint = cython.cast(cython.uint, self.candidate.size())
        if self.subsumed(self.candidate.data(), width):
            return False
        new: cython.bint = self.known.insert(self.candidate.data(), width)
        self.spend(self.known.visits)
        self.full = new and self.num_clauses() >= self.clause_limit
        if not new or self.full:
            return False
        self.literals.insert(self.literals.end(), self.candidate.begin(), self.candidate.end())
        self.starts.push_back(self.literals.size())
        self.file(self.num_clauses() - 1)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _build_model(self) -> Done:
        """A variable is false unless a clause filed under it needs it true."""
        heads = vector[cython.uint](self.ranks.size(), INVALID)  # by rank: a list of clauses
        links = vector[cython.uint](self.num_clauses(), INVALID)
        clause: cython.uint
        for clause in range(self.num_clauses()):
            lit: Lit = self.first_literal(clause)
            if not is_negative(lit):
                links[clause] = heads[self.ranks[variable_of(lit)]]
                heads[self.ranks[variable_of(lit)]] = clause
        while not heads.empty():
            clause = heads.back()
            heads.pop_back()
            while clause != INVALID and self._satisfied(clause):
                clause = links[clause]
            if clause != INVALID:
                self.assignment[variable_of(self.first_literal(clause))] = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _satisfied(self, clause: cython.uint) -> cython.bint:
        lits: cython.p_uint = self.clause(clause)
        for index in range(self.width(clause)):
            if self.assignment[variable_of(lits[index])] != is_negative(lits[index]):
                return True
        return False
