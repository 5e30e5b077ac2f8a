"""Lex-leader clauses: a model must be no less than its image under a symmetry.

All symmetries share one order of literals, since mixed orders could remove every model. A chain
of new variables says "equal so far". A prefix of the comparison is enough, and is all that pays.

Follows Devriendt, Bogaerts, Bruynooghe and Denecker, "Improved Static Symmetry Breaking for SAT",
SAT 2016.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Count, Done
    from ..clauses import Clauses
    from ..containers import NONE, Lists, copy_items, item_of, key_of, keyed, sort_entries
    from ..output import TRUE, Output

_LONGEST_COMPARISON = cython.declare(cython.const[cython.size_t], 50)
_MOST_SWAPS_IN_FULL = cython.declare(cython.const[cython.int], 200)


@cython.final
@cython.cclass
class LexLeader:
    clauses: Clauses
    output: Output
    order: vector[cython.int]
    ranks: vector[cython.int]  # by literal: its place in `order`, or NONE
    steps: vector[Count]  # the comparison at hand: `keyed(rank, image)`
    broken: cython.int

    def __init__(self, clauses: Clauses, output: Output) -> None:
        self.clauses = clauses
        self.output = output

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def set_order(self, order: cython.pointer[vector[cython.int]]) -> Done:
        copy_items(cython.address(self.order), order)
        self.ranks.resize(self.clauses.literals(), NONE)
        for rank in range(order.size()):
            self.ranks[self.order[rank]] = rank

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def break_family(self, swaps: Lists, start: cython.int, end: cython.int) -> Done:
        """Of a large family, take only the swaps of neighbours: for each literal, the nearest."""
        firsts = vector[Count]()
        for swap in range(start, end):
            if end - start <= _MOST_SWAPS_IN_FULL:
                self.break_symmetry(swaps.at(swap), swaps.size(swap))
            elif self._compare(swaps.at(swap), swaps.size(swap)):
                firsts.push_back(keyed(self.ranks[item_of(self.steps[0])], swap))
        sort_entries(cython.address(firsts))
        served = vector[cython.uchar](0 if firsts.empty() else self.order.size(), False)
        for entry in firsts:
            swap = item_of(entry)
            self._compare(swaps.at(swap), swaps.size(swap))
            if not served[key_of(self.steps[0])]:
                served[key_of(self.steps[0])] = True
                self._write()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def break_symmetry(self, pairs: cython.p_int, size: cython.int) -> Done:
        if self._compare(pairs, size):
            self._write()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _compare(self, pairs: cython.p_int, size: cython.int) -> cython.bint:
        """List the steps that the fixed literals leave open. False if there are none."""
        self.clauses.meter.spend(size)
        steps = vector[Count]()
        for index in range(0, size, 2):
            if self.ranks[pairs[index]] != NONE:
                steps.push_back(keyed(self.ranks[pairs[index]], pairs[index + 1]))
        sort_entries(cython.address(steps))
        self.steps.clear()
        for step in steps:
            lit, image = self.order[key_of(step)], item_of(step)
            value, image_value = self.clauses.values[lit], self.clauses.values[image]
            if (value > 0 and image_value < 0) or self.steps.size() == _LONGEST_COMPARISON:
                break
            if (value == 0 or value != image_value) and not self._mirrors_a_step(lit, image):
                self.steps.push_back(step)
            if image == lit ^ 1:
                break
        return not self.steps.empty()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _mirrors_a_step(self, lit: cython.int, image: cython.int) -> cython.bint:
        """Whether an earlier step compared the same two variables, so that they are equal."""
        for step in self.steps:
            earlier, earlier_image = self.order[key_of(step)], item_of(step)
            if earlier == image and earlier_image == lit:
                return True
            if earlier == image ^ 1 and earlier_image == lit ^ 1:
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _write(self) -> Done:
        self.broken += 1
        equal: cython.int = TRUE
        for step in self.steps:
            named = self.clauses.numbering.name(self.order[key_of(step)])
            image = self.clauses.numbering.name(item_of(step))
            self.output.add(-equal, named, -image)
            if step != self.steps.back():
                still_equal = self.output.fresh()
                self.output.add(still_equal, -equal, named)
                self.output.add(still_equal, -equal, -image)
                equal = still_equal
