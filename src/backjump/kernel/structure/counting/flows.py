"""The pigeonhole argument, by maximum flow.

Demands are constraints that share no variable, and each needs some of its literals true. Every
such literal is assigned to one supply: a constraint on the negations, which lets at most its
slack of them be true. If no flow meets all demands, the last search for an augmenting path has
visited demands and supplies whose sum is a contradiction (Hall's theorem, with capacities).
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.heap import Heap
    from ...core.literals import Count, Done, negate, variable_of
    from ..containers import NONE, item_of, keyed, sort_entries
    from ..meter import Meter
    from .constraints import Constraints


@cython.final
@cython.cclass
class FlowRefuter:
    meter: Meter
    constraints: Constraints
    # The contradiction: demands first. Each variable occurs at most once with each sign.
    certificate: Constraints
    waiting: Heap  # would-be demands, longest first
    demands: vector[cython.int]
    supplies: vector[cython.int]
    tried: vector[cython.uchar]  # by constraint: it has been a demand
    loads: vector[cython.int]  # by constraint; NONE unless it is a supply
    owners: vector[cython.int]  # by literal: its demand
    supply_of: vector[cython.int]  # by literal
    flowing: vector[cython.uchar]  # by literal
    # One search for an augmenting path. Both record the literal by which they were reached.
    visited: vector[cython.int]
    visited_supplies: vector[cython.int]
    demand_entry: vector[cython.int]
    supply_entry: vector[cython.int]

    def __init__(self, constraints: Constraints, meter: Meter) -> None:
        self.meter = meter
        self.constraints = constraints
        self.certificate = Constraints()
        self.waiting = Heap()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def refute(self) -> cython.bint:
        count = self.constraints.count()
        literals = self.constraints.containing.count()
        self.waiting.resize(count)
        self.tried.resize(count, False)
        self.loads.resize(count, NONE)
        self.demand_entry.resize(count, NONE)
        self.supply_entry.resize(count, NONE)
        self.owners.resize(literals, NONE)
        self.supply_of.resize(literals, NONE)
        self.flowing.resize(literals, False)
        seeds = vector[Count]()
        for constraint in range(count):
            if self.meter.exhausted():
                return False
            if self.constraints.size(constraint) > 2 and self._is_supplied(constraint):
                seeds.push_back(keyed(-self.constraints.size(constraint), constraint))
        sort_entries(cython.address(seeds))
        for seed in seeds:
            if not self.tried[item_of(seed)] and not self.meter.exhausted():
                self._gather(item_of(seed))
                if not self._meet_demands():
                    return self._certify()
                self._release()
        return False

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _can_supply(self, constraint: cython.int) -> cython.bint:
        return self.constraints.needs[constraint] > 1 or self.constraints.size(constraint) == 2

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_supplied(self, demand: cython.int) -> cython.bint:
        """Whether `demand` cannot be met by literals that have no supply."""
        need = self.constraints.needs[demand]
        for lit in self.constraints.at(demand)[: self.constraints.size(demand)]:
            opposite = negate(lit)
            count = self.constraints.containing.size(opposite)
            need -= 1
            for other in self.constraints.containing.at(opposite)[:count]:
                self.meter.spend(1)
                if self._can_supply(other):
                    need += 1
                    break
        return need > 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _best_partner(self, lit: cython.int, as_supply: cython.bint) -> cython.int:
        """The constraint on the negation of `lit` that reaches furthest beyond the overlap.

        That passes over the other half of an exactly-one constraint, which would prove nothing.
        """
        best: cython.int = NONE
        best_score: cython.double = -1
        opposite = negate(lit)
        count = self.constraints.containing.size(opposite)
        for other in self.constraints.containing.at(opposite)[:count]:
            score: cython.double = self.constraints.size(other) - self.constraints.overlaps[other]
            if as_supply:
                if not self._can_supply(other):
                    continue
                score += 0.5 * (score > 0 and self.loads[other] != NONE)
                if self.constraints.exact_start <= other < self.constraints.exact_end:
                    score *= 4
                score /= max(1, self.constraints.slack(other))
            if score > best_score:
                best, best_score = other, score
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _gather(self, seed: cython.int) -> Done:
        """Choose the demands that compete with `seed`, at first hand or not, and their supplies."""
        self.waiting.push(seed)
        while not self.waiting.empty() and not self.meter.exhausted():
            demand: cython.int = self.waiting.pop()
            if self._is_unowned(demand) and self._is_supplied(demand):
                known = self.supplies.size()
                self._adopt(demand)
                for index in range(known, self.supplies.size()):
                    self._invite_rivals(self.supplies[index])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_unowned(self, constraint: cython.int) -> cython.bint:
        for lit in self.constraints.at(constraint)[: self.constraints.size(constraint)]:
            if self.owners[lit] != NONE or self.owners[negate(lit)] != NONE:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _adopt(self, demand: cython.int) -> Done:
        self.demands.push_back(demand)
        self.tried[demand] = True
        self.constraints.count_overlaps(demand, 1, self.meter)
        for lit in self.constraints.at(demand)[: self.constraints.size(demand)]:
            supply = self._best_partner(lit, True)
            self.owners[lit] = demand
            self.supply_of[lit] = supply
            if supply != NONE and self.loads[supply] == NONE:
                self.loads[supply] = 0
                self.supplies.push_back(supply)
        self.constraints.count_overlaps(demand, -1, self.meter)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _invite_rivals(self, supply: cython.int) -> cython.void:
        self.constraints.count_overlaps(supply, 1, self.meter)
        for lit in self.constraints.at(supply)[: self.constraints.size(supply)]:
            rival = self._best_partner(lit, False) if self.owners[negate(lit)] == NONE else NONE
            if rival != NONE:
                self.waiting.update(rival, self.constraints.size(rival))
                self.waiting.push(rival)
        self.constraints.count_overlaps(supply, -1, self.meter)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _meet_demands(self) -> cython.bint:
        """False only if they cannot be met."""
        for demand in self.demands:
            for _ in range(self.constraints.needs[demand]):
                if self.meter.exhausted():
                    return True
                if not self._augment(demand):
                    return False
                for other in self.visited:
                    self.demand_entry[other] = NONE
                for other in self.visited_supplies:
                    self.supply_entry[other] = NONE
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _augment(self, source: cython.int) -> cython.bint:
        self.visited.clear()
        self.visited.resize(1, source)
        self.visited_supplies.clear()
        self.demand_entry[source] = 0
        head: cython.size_t = 0
        while head < self.visited.size():
            demand = self.visited[head]
            head += 1
            self.meter.spend(self.constraints.size(demand))
            for lit in self.constraints.at(demand)[: self.constraints.size(demand)]:
                supply = self.supply_of[lit]
                if self.flowing[lit]:
                    continue
                if supply == NONE or self.loads[supply] < self.constraints.slack(supply):
                    self._shift_flow(lit, source)
                    return True
                if self.supply_entry[supply] == NONE:
                    self._visit_supply(supply, lit)
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _visit_supply(self, supply: cython.int, entry: cython.int) -> Done:
        self.supply_entry[supply] = entry
        self.visited_supplies.push_back(supply)
        self.meter.spend(self.constraints.size(supply))
        for opposite in self.constraints.at(supply)[: self.constraints.size(supply)]:
            lit = negate(opposite)
            if self.flowing[lit] and self.supply_of[lit] == supply:
                rival = self.owners[lit]
                if self.demand_entry[rival] == NONE:
                    self.demand_entry[rival] = lit
                    self.visited.push_back(rival)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _shift_flow(self, lit: cython.int, source: cython.int) -> cython.void:
        if self.supply_of[lit] != NONE:
            self.loads[self.supply_of[lit]] += 1
        self.flowing[lit] = True
        while self.owners[lit] != source:
            given_up = self.demand_entry[self.owners[lit]]
            self.flowing[given_up] = False
            lit = self.supply_entry[self.supply_of[given_up]]
            self.flowing[lit] = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _release(self) -> cython.void:
        for demand in self.demands:
            for lit in self.constraints.at(demand)[: self.constraints.size(demand)]:
                self.owners[lit] = NONE
                self.supply_of[lit] = NONE
                self.flowing[lit] = False
        for supply in self.supplies:
            self.loads[supply] = NONE
        self.demands.clear()
        self.supplies.clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _certify(self) -> cython.bint:
        """Write down the visited constraints, and check that their sum is a contradiction."""
        excess: Count = 0  # what the sum needs, less what its literals can give
        for demand in self.visited:
            size = self.constraints.size(demand)
            self.certificate.add(self.constraints.at(demand), size, self.constraints.needs[demand])
            excess -= self.constraints.slack(demand)
        counted = vector[cython.uchar](self.owners.size() // 2, False)
        members = vector[cython.int]()
        for supply in self.visited_supplies:
            members.clear()
            for opposite in self.constraints.at(supply)[: self.constraints.size(supply)]:
                lit = negate(opposite)
                if self.supply_of[lit] == supply and self.demand_entry[self.owners[lit]] != NONE:
                    members.push_back(lit)
                    excess += not counted[variable_of(lit)]
                    counted[variable_of(lit)] = True
            bound = self.constraints.slack(supply)
            self.certificate.add_at_most(members.data(), members.size(), bound)
            excess -= bound
        return excess > 0
