"""What each trial of a look ahead achieved: the reductions of all literals that follow from it."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Done, Lit, Var, is_negative, positive
    from .path import FREE
    from .probe import LANE_PAIRS, Probe, lowest_mask, slot_of


@cython.final
@cython.cclass
class Measure:
    sums: vector[cython.float]  # by sign, then slot
    words: vector[cython.ulonglong]  # the bits that are still to be counted
    amounts: vector[cython.float]

    def __init__(self, num_literals: cython.uint) -> None:
        self.words.resize(num_literals + 1)
        self.amounts.resize(num_literals + 1)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def of(self, bit: cython.ulonglong, trial: Lit) -> cython.float:
        return self.sums[is_negative(trial) * LANE_PAIRS + slot_of(bit)]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def take(self, probe: Probe, reductions: cython.pointer[cython.float]) -> Done:
        self.sums.clear()
        self.sums.resize(2 * LANE_PAIRS, 0)
        self._add_up(self._gather(probe, reductions, False), self.sums.data())
        self._add_up(self._gather(probe, reductions, True), self.sums.data() + LANE_PAIRS)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _gather(
        self, probe: Probe, reductions: cython.pointer[cython.float], negative: cython.bint
    ) -> cython.size_t:
        words: cython.p_ulonglong = self.words.data()
        amounts: cython.pointer[cython.float] = self.amounts.data()
        live: cython.ulonglong = probe.live
        count: cython.size_t = 0
        var: Var
        for var in probe.residual.variables:
            if probe.path.values[positive(var)] != FREE:
                continue
            for lit in range(positive(var), positive(var) + 2):
                words[count] = live & (probe.table[lit].no if negative else probe.table[lit].yes)
                amounts[count] = reductions[lit]
                count += words[count] != 0
        return count

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _add_up(self, count: cython.size_t, sums: cython.pointer[cython.float]) -> cython.void:
        """Take one bit from every word in each round, which needs no branch on the bits."""
        words: cython.p_ulonglong = self.words.data()
        amounts: cython.pointer[cython.float] = self.amounts.data()
        while count:
            kept: cython.size_t = 0
            for index in range(count):
                word: cython.ulonglong = words[index]
                amount: cython.float = amounts[index]
                sums[slot_of(lowest_mask(word))] += amount
                word &= word - 1
                words[kept] = word
                amounts[kept] = amount
                kept += word != 0
            count = kept
