"""Binary backbones: failed literals, found over the binary clauses alone.

A probe that does not fail stays assigned and the next goes on top, so a round takes about linear
time. Probes that it makes true cannot fail; those that it makes false wait for the next round.

Follows Froleyks, Yu and Biere, "BIG Backbones", FMCAD 2023.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import INVALID, Done, Lit, negate
    from ..search.arena import BINARY
    from ..search.propagate import propagate_root
    from ..search.state import NO_REASON, Search
    from ..search.trail import backtrack, learn_unit, open_level, put_on_trail
    from ..search.watches import WatchList
    from .base import Pass, is_exhausted, need_watches
    from .techniques import BACKBONE


_MOST_BACKBONE_ROUNDS = cython.declare(cython.const[cython.uint], 100)


@cython.final
@cython.cclass
class Backbone(Pass):
    probes: vector[Lit]
    units: vector[Lit]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, s: Search) -> cython.bint:
        if not need_watches(s):
            return False
        fixed: cython.uint = s.fixed
        literals: cython.uint = 2 * s.variables
        for offset in range(literals):
            lit: Lit = (s.techniques[BACKBONE].cursor + offset) % literals
            if not s.values[lit]:
                self.probes.push_back(lit)
        for _ in range(_MOST_BACKBONE_ROUNDS):
            if self.probes.empty() or is_exhausted(s):
                break
            self._round(s)
        return s.fixed > fixed

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _round(self, s: Search) -> Done:
        kept: cython.size_t = 0
        for lit in self.probes:
            if s.values[lit] < 0 and s.of(lit).level:
                self.probes[kept] = lit
                kept += 1
            elif not s.values[lit]:
                s.techniques[BACKBONE].cursor = lit
                if is_exhausted(s):
                    break
                self._probe(s, lit)
        self.probes.resize(kept)
        backtrack(s, 0)
        for unit in self.units:
            learn_unit(s, unit)
        self.units.clear()
        propagate_root(s)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _probe(self, s: Search, lit: Lit) -> Done:
        failed: Lit = _propagate_binaries(s, lit)
        if failed != INVALID:
            backtrack(s, s.level - 1)
            self.units.push_back(negate(failed))
            if _propagate_binaries(s, negate(failed)) != INVALID:
                backtrack(s, s.level - 1)
                self.units.push_back(failed)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _propagate_binaries(s: Search, probe: Lit) -> Lit:
    """Open a level. Return the literal nearest to a conflict that fails, or INVALID for none."""
    head: cython.uint = s.trail_size
    open_level(s, probe)
    while head < s.trail_size:
        lit: Lit = s.trail[head]
        head += 1
        watches: WatchList = s.watches.of(negate(lit))
        s.counters.ticks += 1 + (s.watches.count(negate(lit)) >> 3)
        for index in range(s.watches.count(negate(lit))):
            implied: Lit = watches[index].blocker
            if watches[index].ref != BINARY or s.values[implied] > 0:
                continue
            if s.values[implied]:
                return _common_cause(s, lit, negate(implied))
            put_on_trail(s, implied, s.level, BINARY | negate(lit))
    return INVALID


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _common_cause(s: Search, first: Lit, second: Lit) -> Lit:
    """Both are of the last level: by contraposition, a lower one would have set its probe."""
    while first != second:
        if s.of(first).position < s.of(second).position:
            first, second = second, first
        assert s.of(first).reason != NO_REASON
        first = negate(s.of(first).reason ^ BINARY)
    return first
