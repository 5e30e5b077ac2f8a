"""One look ahead: try both values of up to 64 candidates, and keep what must hold.

A value that fails fixes the other, and a literal that follows from both values is fixed too. A
fixed literal joins every lane at once, so the other trials go on from it and need no second round.

Invariant: a bit of a live lane is set only if unit propagation leads from the path and that
lane's value to the literal. A lane whose candidate is fixed is no longer live, and means nothing.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.control import Control
    from ..core.literals import Count, Done, Lit, Var, is_negative, negate, positive
    from .lanes import ALL_LANES, Lanes, both, either, sweep_long, sweep_short
    from .path import FREE, TRUE, Path
    from .residual import Residual

LANE_PAIRS = cython.declare(cython.const[cython.uint], 64)
_MOST_SWEEPS = cython.declare(cython.const[cython.int], 40)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def slot_of(bit: cython.ulonglong) -> cython.uint:
    """A different number below 64 for each word with one bit set, by a de Bruijn sequence."""
    return cython.cast(cython.uint, (bit * cython.cast(cython.ulonglong, 0x03F79D71B4CB0A89)) >> 58)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def lowest_mask(word: cython.ulonglong) -> cython.ulonglong:
    return word & (~word + 1)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _on_both_sides(lanes: Lanes, failed: Lanes) -> cython.ulonglong:
    return (lanes.yes | failed.yes) & (lanes.no | failed.no)


@cython.final
@cython.cclass
class Probe:
    path: Path
    residual: Residual
    control: Control
    table: vector[Lanes]  # by literal
    live: cython.ulonglong
    tried: vector[Lit]  # by slot: the positive literal of the candidate
    found: vector[Lit]
    checksum: cython.ulonglong  # of the live lanes, to notice that a sweep changed nothing
    work: Count  # words read, until the search collects them
    failed_literals: Count

    def __init__(self, path: Path, residual: Residual, control: Control) -> None:
        self.path = path
        self.residual = residual
        self.control = control
        self.table.resize(path.values.size())
        self.found.resize(path.values.size() + 1)
        self.tried.resize(LANE_PAIRS)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def start(self, candidates: cython.p_uint, count: cython.size_t) -> cython.void:
        var: Var
        for var in self.residual.variables:
            for lit in range(positive(var), positive(var) + 2):
                lanes: cython.ulonglong = ALL_LANES if self.path.values[lit] == TRUE else 0
                self.table[lit] = Lanes(lanes, lanes)
        self.live = 0
        for index in range(count):
            bit: cython.ulonglong = cython.cast(cython.ulonglong, 1) << index
            tried: Lit = positive(candidates[index])
            self.tried[slot_of(bit)] = tried
            self.table[tried].yes |= bit
            self.table[negate(tried)].no |= bit
            self.live |= bit if self.path.values[tried] == FREE else 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def start_inside(
        self, outer: cython.pointer[Lanes], lane: Lanes, live: cython.ulonglong
    ) -> Done:
        """Go on from the table of an `outer` probe, with all that follows in one `lane` fixed."""
        self.live = live & ~(lane.yes | lane.no)
        var: Var
        for var in self.residual.variables:
            for lit in range(positive(var), positive(var) + 2):
                self.table[lit] = outer[lit]
                if (outer[lit].yes & lane.yes) | (outer[lit].no & lane.no):
                    self.fix(lit)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def follows(self, lit: Lit, bit: cython.ulonglong, trial: Lit) -> cython.bint:
        return (self.table[lit].no if is_negative(trial) else self.table[lit].yes) & bit != 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def fix(self, lit: Lit) -> cython.bint:
        """False if `lit` is false."""
        self.table[lit] = Lanes(ALL_LANES, ALL_LANES)
        return self.path.assign(lit)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self, patience: cython.int) -> cython.bint:
        """Sweep until nothing changes, or `patience` sweeps fix nothing. False if refuted."""
        idle: cython.int = 0
        for _ in range(_MOST_SWEEPS):
            words: cython.size_t = sweep_short(self.residual, self.table.data())
            words += sweep_long(self.residual, self.table.data(), self.live)
            self.work += words + 2 * self.residual.variables.size()
            checksum: cython.ulonglong = self.checksum
            failed: Lanes = self._find_failed()
            idle += 1
            done: cython.bint = idle >= patience or self.checksum == checksum
            if failed.yes | failed.no or done:
                fixed: cython.size_t = self.path.trail.size()
                if not self._fix_failed(failed) or not self._fix_necessary(failed):
                    return False
                self.work += 4 * self.residual.variables.size()
                if self.path.trail.size() > fixed:
                    idle, done = 0, not self.live
            if self.control.should_stop(words) or done:
                break
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _find_failed(self) -> Lanes:
        """The live lanes that hold both signs of a variable. Renews the checksum."""
        table: cython.pointer[Lanes] = self.table.data()
        variables: cython.p_uint = self.residual.variables.data()
        live: Lanes = Lanes(self.live, self.live)
        failed: Lanes = Lanes(0, 0)
        sums: Lanes = Lanes(0, 0)
        for index in range(self.residual.variables.size()):
            signs: cython.pointer[Lanes] = table + positive(variables[index])
            failed = either(failed, both(signs[0], signs[1]))
            assigned: Lanes = both(either(signs[0], signs[1]), live)
            sums = Lanes(sums.yes + assigned.yes, sums.no + assigned.no)
        self.checksum = sums.yes + sums.no
        return both(failed, live)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _fix_failed(self, failed: Lanes) -> cython.bint:
        hopeless: cython.ulonglong = failed.yes & failed.no
        bits: cython.ulonglong = hopeless or failed.yes | failed.no
        while bits:
            bit: cython.ulonglong = lowest_mask(bits)
            bits ^= bit
            lit: Lit = self.tried[slot_of(bit)] | (failed.yes & bit != 0)
            if self.path.values[lit] != TRUE:
                self.failed_literals += 1
                self.path.learn(lit)
            if hopeless or not self.fix(lit):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _fix_necessary(self, failed: Lanes) -> cython.bint:
        """Fix what follows from both values of a candidate. All follows from a failed value."""
        for index in range(self._gather_necessary(failed)):
            lit: Lit = self.found[index]
            pairs: cython.ulonglong = self.live & _on_both_sides(self.table[lit], failed)
            case: Lit = self.tried[slot_of(lowest_mask(pairs))]
            # Once a candidate is fixed, `lit` follows from its value alone.
            if not pairs & (failed.yes | failed.no) and self.path.values[case] == FREE:
                self.path.learn_by_cases(lit, case)
            if not self.fix(lit):
                return False
        self.live &= ~(failed.yes | failed.no)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _gather_necessary(self, failed: Lanes) -> cython.size_t:
        table: cython.pointer[Lanes] = self.table.data()
        values: cython.p_uchar = self.path.values.data()
        variables: cython.p_uint = self.residual.variables.data()
        found: cython.p_uint = self.found.data()
        live: cython.ulonglong = self.live
        count: cython.size_t = 0
        for index in range(self.residual.variables.size()):
            for sign in range(2):
                lit: Lit = positive(variables[index]) + sign
                found[count] = lit
                count += (_on_both_sides(table[lit], failed) & live != 0) & (values[lit] != TRUE)
        return count
