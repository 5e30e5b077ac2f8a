"""A DRAT proof that a sum of cardinality constraints is a contradiction.

Each constraint becomes a counter of extension variables: node (i, k) says that at least k of the
literals from position i on are true, and the root (0, need) is proved as a unit. Two counters are
added by showing, from the last variable to the first, that A(p) and B(q) imply C(p + q - c), where
c counts the variables that cancel. The root of the last sum is the empty clause. For n pigeons
this takes on the order of n^4 steps.

After Bryant, Biere and Heule, "Clausal Proofs for Pseudo-Boolean Reasoning", TACAS 2022.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.heap import Heap
    from ...core.literals import NEVER, Count, Done, negate
    from ...core.numbering import Numbering
    from ..containers import NONE, copy_items, sort_items
    from ..meter import Meter
    from ..output import FALSE, TRUE, Output
    from .constraints import Constraints

_MOST_COUNTER_NODES = cython.declare(cython.const[Count], 3_000_000)


@cython.final
@cython.cclass
class ProofCounter:
    literals: vector[cython.int]  # sorted
    need: cython.int
    bases: vector[cython.int]  # by position: node (i, k) is variable `bases[i] + k`
    definitions: vector[cython.int]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def size(self) -> cython.int:
        return cython.cast(cython.int, self.literals.size())

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def lowest(self, position: cython.int) -> cython.int:
        """The least count that can still be open at `position`."""
        return max(0, self.need - position)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def highest(self, position: cython.int) -> cython.int:
        return min(self.need, self.size() - position)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def node(self, position: cython.int, count: cython.int) -> cython.int:
        if count <= 0:
            return TRUE
        return FALSE if count > self.size() - position else self.bases[position] + count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def define(self, numbering: Numbering, proof: Output) -> Done:
        """Define the nodes, and prove that a higher count implies a lower one."""
        self.bases.resize(self.size())
        for position in range(self.size() - 1, -1, -1):
            named = numbering.name(self.literals[position])
            first = max(1, self.lowest(position))
            self.bases[position] = proof.last_variable + 1 - first
            for count in range(first, self.highest(position) + 1):
                node = proof.fresh()
                if_true = self.node(position + 1, count - 1)
                if_false = self.node(position + 1, count)
                proof.add(-node, -named, if_true)
                proof.add(-node, named, if_false)
                proof.add(node, -named, -if_true)
                proof.add(node, named, -if_false)
                if count > first:
                    proof.add_by_cases(-node, node - 1, FALSE, named)
        proof.take(cython.address(self.definitions))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _swap_counters(first: ProofCounter, second: ProofCounter) -> cython.void:
    first.literals.swap(second.literals)
    first.bases.swap(second.bases)
    first.definitions.swap(second.definitions)
    first.need, second.need = second.need, first.need


@cython.final
@cython.cclass
class CountingProof:
    meter: Meter
    numbering: Numbering
    proof: Output
    parts: Constraints  # each variable occurs at most once with each sign
    total: ProofCounter
    part: ProofCounter
    result: ProofCounter
    false_literals: vector[cython.int]  # the case at hand in `_prove_part`
    lemmas: vector[cython.int]
    frontier: Heap

    def __init__(self, parts: Constraints, numbering: Numbering, proof: Output) -> None:
        self.meter = proof.meter
        self.numbering = numbering
        self.proof = proof
        self.parts = parts
        self.total = ProofCounter()
        self.part = ProofCounter()
        self.result = ProofCounter()
        self.frontier = Heap()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def write(self) -> cython.bint:
        """False if the proof would be too long, or the caller asked for a stop."""
        self.parts.index(2 * self.numbering.size())
        order = vector[cython.int]()
        for part in range(self.parts.count()):
            order.push_back(part)
        sweep = vector[cython.int]()
        self._sweep(cython.address(sweep))
        if self._nodes(sweep.data()) < self._nodes(order.data()):
            order.swap(sweep)
        if self._nodes(order.data()) > _MOST_COUNTER_NODES:
            return False
        self.meter.limit = NEVER
        for part in order:
            if self.proof.refuted or self.meter.exhausted():
                break
            self._load_part(part)
            self._add_part()
        return self.proof.refuted

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _opponent(self, lit: cython.int) -> cython.int:
        opposite = negate(lit)
        return (
            self.parts.containing.at(opposite)[0] if self.parts.containing.size(opposite) else NONE
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _sweep(self, order: cython.pointer[vector[cython.int]]) -> Done:
        """An order that keeps partial sums short, which suits sparse problems such as tilings."""
        self.frontier.resize(self.parts.count())
        part: cython.int
        for part in range(self.parts.count()):
            self.frontier.update(part, -self.parts.size(part))
            self.frontier.push(part)
        while not self.frontier.empty():
            part = self.frontier.pop()
            order.push_back(part)
            gain = 2 + 0.5 / order.size()  # among equals, the longest waiting goes first
            for lit in self.parts.at(part)[: self.parts.size(part)]:
                other = self._opponent(lit)
                if other != NONE:
                    self.frontier.update(other, self.frontier.scores[other] + gain)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _nodes(self, order: cython.p_int) -> Count:
        """About how many nodes the partial sums have when the parts are added in `order`."""
        added = vector[cython.uchar](self.parts.count(), False)
        nodes: Count = 0
        size: Count = 0
        need: Count = 0
        for part in order[: self.parts.count()]:
            need += self.parts.needs[part]
            for lit in self.parts.at(part)[: self.parts.size(part)]:
                cancels: cython.bint = (
                    self._opponent(lit) != NONE and added[self._opponent(lit)] != 0
                )
                size += -1 if cancels else 1
                need -= cancels
            added[part] = True
            nodes += size + max(0, need * (size - need + 1))
        return nodes

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _load_part(self, part: cython.int) -> Done:
        self.part.literals.clear()
        for lit in self.parts.at(part)[: self.parts.size(part)]:
            self.part.literals.push_back(lit)
        sort_items(cython.address(self.part.literals))
        self.part.need = self.parts.needs[part]
        self.part.define(self.numbering, self.proof)
        if self.parts.slack(part) == 1:  # an exclusion may propagate in one direction only
            for first in self.part.literals:
                for second in self.part.literals:
                    if first < second:
                        named = self.numbering.name(first)
                        self.proof.add(named, self.numbering.name(second), FALSE)
        self._prove_part(0)
        self.proof.take(cython.address(self.part.definitions))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _prove_part(self, position: cython.int) -> Done:
        """Prove the node at `position`, given that of the earlier literals just these are false."""
        failed: cython.int = self.false_literals.size()
        node = self.part.node(position, self.part.need - position + failed)
        if node == TRUE or self.meter.exhausted():
            return 0
        named = self.numbering.name(self.part.literals[position])
        if failed < self.part.size() - self.part.need:  # or else all the rest propagate
            self.false_literals.push_back(named)
            self._prove_part(position + 1)
            self.false_literals.pop_back()
            self._prove_part(position + 1)
        if not self.meter.exhausted():
            self.proof.put(node)
            for earlier in self.false_literals:
                self.proof.put(earlier)
            self.proof.end_by_cases(named)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _add_part(self) -> Done:
        both = vector[cython.int]()
        copy_items(cython.address(both), cython.address(self.total.literals))
        both.insert(both.end(), self.part.literals.begin(), self.part.literals.end())
        sort_items(cython.address(both))
        self.result.literals.clear()
        self.result.need = self.total.need + self.part.need
        for lit in both:
            if not self.result.literals.empty() and self.result.literals.back() == lit ^ 1:
                self.result.literals.pop_back()
                self.result.need -= 1
            else:
                self.result.literals.push_back(lit)
        self.result.need = max(0, self.result.need)
        self.result.define(self.numbering, self.proof)
        if self._prove_sum():
            self.proof.add(self.result.node(0, self.result.need), FALSE, FALSE)
            self.proof.packed.clear()
            self.proof.delete(cython.address(self.lemmas))
            self.proof.delete(cython.address(self.total.definitions))
            self.proof.delete(cython.address(self.part.definitions))
            _swap_counters(self.total, self.result)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _prove_sum(self) -> cython.bint:
        in_total: cython.int = self.total.size()
        in_part: cython.int = self.part.size()
        in_result: cython.int = self.result.size()
        while in_total or in_part:
            if self.meter.exhausted():
                return False
            of_total: cython.int = self.total.literals[in_total - 1] if in_total else NONE
            of_part: cython.int = self.part.literals[in_part - 1] if in_part else NONE
            lit = max(of_total, of_part)
            cancels: cython.bint = min(of_total, of_part) == lit ^ 1
            in_total -= cancels or of_total == lit
            in_part -= cancels or of_part == lit
            in_result -= not cancels
            self._prove_step(in_total, in_part, in_result, self.numbering.name(lit))
            self.proof.delete(cython.address(self.lemmas))
            self.proof.take(cython.address(self.lemmas))
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _prove_step(
        self, in_total: cython.int, in_part: cython.int, in_result: cython.int, named: cython.int
    ) -> Done:
        remaining = self.total.size() - in_total + self.part.size() - in_part
        cancelling = (remaining - self.result.size() + in_result) // 2
        for p in range(self.total.lowest(in_total), self.total.highest(in_total) + 1):
            for q in range(self.part.lowest(in_part), self.part.highest(in_part) + 1):
                count = p + q - cancelling
                if self.result.lowest(in_result) <= count <= self.result.need:
                    conclusion = self.result.node(in_result, count)
                    premise = self.total.node(in_total, p)
                    self.proof.add_by_cases(
                        conclusion, -premise, -self.part.node(in_part, q), named
                    )
