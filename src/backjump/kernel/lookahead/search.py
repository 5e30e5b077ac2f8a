"""Lookahead: DPLL that tries both values of each candidate variable before it branches.

It branches on the variable with the greatest product of the two reductions, divided by the root
of their sum to favour balance, and takes the milder value first. A value that reduces the formula
very much gets a double lookahead: all candidates are tried again beneath it. It is the best choice
for small, hard, unsatisfiable random formulas.

Follows Heule and van Maaren, "Look-Ahead Based SAT Solvers", Handbook of Satisfiability, 2009, and
their "Effective Incorporation of Double Look-Ahead Procedures", SAT 2007.
"""

import cython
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
        positive,
    )
    from ..standalone.algorithm import Algorithm
    from ..standalone.occurrences import Occurrences
    from ..standalone.problem import Problem
    from .lanes import Lanes
    from .measure import Measure
    from .path import FALSE, FREE, TRUE, Path
    from .probe import LANE_PAIRS, Probe, lowest_mask, slot_of
    from .residual import Residual
    from .weights import Weigher

_WORDS_PER_TICK = cython.declare(cython.const[Count], 8)
# Sweeps in a row that may fix nothing, in a lookahead and in a double lookahead.
_PATIENCE = cython.declare(cython.const[cython.int], 8)
_INNER_PATIENCE = cython.declare(cython.const[cython.int], 2)
_TRIGGER_DECAY = cython.declare(cython.const[cython.float], 0.98)


@cython.final
@cython.cclass
class Lookahead(Algorithm):
    path: Path
    residual: Residual
    weigher: Weigher
    probe: Probe
    inner_probe: Probe
    measure: Measure
    occurrences: Occurrences
    preselect: cython.size_t
    looks_twice: cython.bint
    weighed: cython.bint
    trigger: cython.float  # a trial that reduces more gets a double lookahead
    double_lookaheads: Count
    # The best branch of this node: a literal, then all that follows from it. Empty if none.
    best_score: cython.double
    first_branch: vector[Lit]
    second_branch: vector[Lit]
    # For each decision the other branch, in the same form. Empty once it is taken.
    waiting: vector[Lit]
    waiting_starts: vector[cython.size_t]

    def __init__(self, problem: Problem, setup: "Setup") -> None:
        Algorithm.__init__(self, problem, setup)
        self.path = Path(self.lemmas)
        self.residual = Residual()
        self.weigher = Weigher(self.residual, problem.num_literals())
        self.probe = Probe(self.path, self.residual, self.control)
        self.inner_probe = Probe(self.path, self.residual, self.control)
        self.measure = Measure(problem.num_literals())
        self.occurrences = Occurrences()
        self.preselect = min(setup.options["preselect"], problem.num_variables())
        self.looks_twice = setup.options["double_lookahead"]

    def statistics(self) -> dict[str, int]:
        return {
            **Algorithm.statistics(self),
            "failed_literals": self.probe.failed_literals,
            "double_lookaheads": self.double_lookaheads,
        }

    def share_done(self) -> float:
        """The share of all assignments that the search has refuted."""
        done: cython.double = self.answer == UNSAT
        end: cython.size_t = self.waiting.size()
        for depth in reversed(range(self.waiting_starts.size())):
            done = (done + (self.waiting_starts[depth] == end)) / 2
            end = self.waiting_starts[depth]
        return done

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prepare(self) -> cython.bint:
        return self.occurrences.build(self.problem, self.control) and self.residual.load(
            self.problem, self.control
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def search(self) -> cython.int:
        if self.problem.has_empty_clause:
            return UNSAT
        while not self.exhausted():
            outcome: cython.int = self.examine_node()
            if outcome == SAT:
                for var in range(self.problem.num_variables()):
                    self.assignment[var] = self.path.values[positive(var)] == TRUE
                return SAT
            if outcome == UNKNOWN and not self.first_branch.empty():
                outcome = UNKNOWN if self._descend() else UNSAT
            if outcome == UNSAT and not self._backtrack():
                return UNSAT
        return UNKNOWN

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def examine_node(self) -> cython.int:
        """SAT, UNSAT or UNKNOWN. If UNKNOWN comes with no branch, examine the node again."""
        self.first_branch.clear()
        if self.spend(self.residual.rebuild(self.path.values.data()) // 4):
            return UNKNOWN
        if self.residual.has_conflict:
            return UNSAT
        if self.residual.row_size(1):
            return UNKNOWN if self._propagate_units() else UNSAT
        if self.residual.size() == 0:
            return SAT
        self.weighed = False
        if self.residual.variables.size() > self.preselect:
            self._weigh()
        else:
            self.residual.drop_assigned(self.path.values.data())
        self.weigher.preselect(self.preselect)
        fixed: cython.size_t = self.path.trail.size()
        consistent: cython.bint = self._look_ahead()
        self.propagations += self.path.trail.size() - fixed
        self.ticks += (self.probe.work + self.inner_probe.work) // _WORDS_PER_TICK
        self.probe.work = self.inner_probe.work = 0
        if not self.first_branch.empty() and self.path.values[self.first_branch[0]] != FREE:
            self.first_branch.clear()
        return UNKNOWN if consistent else UNSAT

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _weigh(self) -> Done:
        """Once a node, and no sooner than needed: half of all nodes are refuted without it."""
        rounds: cython.int = 2 if self.problem.widest <= 3 else 1  # wide clauses cost more
        for _ in range(0 if self.weighed else rounds):
            self.weigher.weigh()
            if self.spend(self.residual.size() // 6 + self.residual.variables.size() * 2):
                break
        self.weighed = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _look_ahead(self) -> cython.bint:
        """False if the node is refuted."""
        self.best_score = -1
        count: cython.size_t = self.weigher.candidates.size()
        done: cython.size_t = 0
        while done < count and not self.control.stopped:
            self.probe.start(self.weigher.candidates.data() + done, min(count - done, LANE_PAIRS))
            done += LANE_PAIRS
            if not self.probe.propagate(_PATIENCE):
                return False
            if self.control.stopped:
                break
            self._weigh()
            self.measure.take(self.probe, self.weigher.reductions.data())
            if self.looks_twice and not self._double_lookahead():
                return False
            self._choose_branch()
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _double_lookahead(self) -> cython.bint:
        """False if the node is refuted. The trigger sinks slowly, and rises with each miss."""
        self.trigger *= _TRIGGER_DECAY
        while not self.control.stopped:
            trial: Lit = INVALID
            trial_bit: cython.ulonglong = 0
            largest: cython.float = self.trigger
            bits: cython.ulonglong = self.probe.live
            while bits:
                bit: cython.ulonglong = lowest_mask(bits)
                bits ^= bit
                tried: Lit = self.probe.tried[slot_of(bit)]
                for lit in range(tried, tried + 2):
                    if self.measure.of(bit, lit) > largest and self.path.values[lit] == FREE:
                        trial, trial_bit, largest = lit, bit, self.measure.of(bit, lit)
            if trial == INVALID:
                break
            if not self._fails_inside(trial_bit, trial):
                self.trigger = largest
                break
            self.probe.fix(negate(trial))
            if not self.probe.propagate(_PATIENCE):
                return False
            self.probe.live &= ~trial_bit
            self.measure.take(self.probe, self.weigher.reductions.data())
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _fails_inside(self, bit: cython.ulonglong, trial: Lit) -> cython.bint:
        self.double_lookaheads += 1
        self.path.decide(trial)
        lane: Lanes = Lanes(0, bit) if is_negative(trial) else Lanes(bit, 0)
        self.inner_probe.tried.assign(self.probe.tried.begin(), self.probe.tried.end())
        self.inner_probe.start_inside(self.probe.table.data(), lane, self.probe.live)
        refuted: cython.bint = not self.inner_probe.propagate(_INNER_PATIENCE)
        self.path.leave(refuted)
        return refuted

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _choose_branch(self) -> Done:
        best: Lit = INVALID
        best_bit: cython.ulonglong = 0
        bits: cython.ulonglong = self.probe.live
        while bits:
            bit: cython.ulonglong = lowest_mask(bits)
            bits ^= bit
            lit: Lit = self.probe.tried[slot_of(bit)]
            when_true: cython.float = self.measure.of(bit, lit)
            when_false: cython.float = self.measure.of(bit, negate(lit))
            product: cython.double = when_true * when_false
            score: cython.double = product * product / (when_true + when_false)
            if score > self.best_score and self.path.values[lit] == FREE:
                self.best_score = score
                best, best_bit = lit | (when_false < when_true), bit
        if best != INVALID:
            self._copy_lane(best_bit, best, cython.address(self.first_branch))
            self._copy_lane(best_bit, negate(best), cython.address(self.second_branch))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _copy_lane(
        self, bit: cython.ulonglong, trial: Lit, branch: cython.pointer[vector[Lit]]
    ) -> Done:
        branch.clear()
        branch.push_back(trial)
        var: Var
        for var in self.residual.variables:
            for lit in range(positive(var), positive(var) + 2):
                if self.probe.follows(lit, bit, trial):
                    branch.push_back(lit)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _descend(self) -> cython.bint:
        """Take the first branch. False if that meets a conflict."""
        self.residual.save(self.path.depth())
        self.waiting_starts.push_back(self.waiting.size())
        self.waiting.insert(
            self.waiting.end(), self.second_branch.begin(), self.second_branch.end()
        )
        return self._enter(self.first_branch.data(), self.first_branch.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _enter(self, branch: cython.p_uint, size: cython.size_t) -> cython.bint:
        self.decisions += 1
        self.propagations += size - 1
        self.path.decide(branch[0])
        for index in range(1, size):
            if not self.path.assign(branch[index]):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _backtrack(self) -> cython.bint:
        """Leave a refuted node for the next open branch. False if there is none."""
        self.conflicts += 1
        while self.path.depth():
            self.path.leave(True)
            self.residual.forget_below(self.path.depth())
            start: cython.size_t = self.waiting_starts.back()
            if start == self.waiting.size():
                self.waiting_starts.pop_back()
                continue
            entered: cython.bint = self._enter(
                self.waiting.data() + start, self.waiting.size() - start
            )
            self.waiting.resize(start)
            if entered:
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _propagate_units(self) -> cython.bint:
        """Follow chains that are too long for sweeps. False on a conflict."""
        head: cython.size_t = self.path.trail.size()
        for index in range(self.residual.row_size(1)):
            if not self.path.assign(self.residual.row(1)[index]):
                return False
        while head < self.path.trail.size():
            false: Lit = negate(self.path.trail[head])
            head += 1
            self.propagations += 1
            for position in range(self.occurrences.count(false)):
                if not self._propagate_clause(self.occurrences.of(false)[position]):
                    return False
            if self.control.stopped:
                break
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _propagate_clause(self, clause: cython.uint) -> cython.bint:
        lits: cython.p_uint = self.problem.clause(clause)
        self.spend(1 + self.problem.width(clause) // _WORDS_PER_TICK)
        unit: Lit = INVALID
        for index in range(self.problem.width(clause)):
            if self.path.values[lits[index]] != FALSE:
                if unit != INVALID:
                    return True
                unit = lits[index]
        return unit != INVALID and self.path.assign(unit)
