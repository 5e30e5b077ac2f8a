"""The tuned engine as Python sees it. Each long call releases the GIL."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import Budget, Setup
    from ..core.literals import (
        INVALID,
        SAT,
        UNKNOWN,
        UNSAT,
        Count,
        Done,
        Lit,
        is_negative,
        negate,
        variable_of,
    )
    from ..core.packing import pack, packed_data
    from ..share.race import join_race
    from ..simplify.running import configure_simplification, technique_counters
    from ..simplify.techniques import COMPACT
    from .analyze import analyze_conflict
    from .arena import Lits
    from .assumptions import assume_next, find_core, set_assumptions
    from .attach import connect
    from .enumerate import Enumeration, next_model, project_on
    from .export import export_lemmas
    from .gauss import bind_xors
    from .gauss_build import forget_xors, note_xors
    from .intake import add_packed
    from .loop import search, start_schedules
    from .model import extract_model
    from .proof import name_of, prove
    from .propagate import propagate
    from .state import Counters, Search
    from .trail import backtrack
    from .variables import freeze


@cython.final
@cython.cclass
class CounterSnapshot:
    """Making the dictionary takes as long as a short call, so that waits until it is read."""

    counters: Counters
    others: dict[str, int | float | str]

    def __call__(self) -> dict[str, int | float | str]:
        return {**cython.cast(dict, self.counters), **self.others}


@cython.final
@cython.cclass
class TunedKernel:
    s: Search
    enumeration: Enumeration
    enumerating: cython.bint
    true_names: vector[cython.int]
    failed_names: vector[cython.int]

    def __init__(self, setup: "Setup", techniques: list[int], automatic: bool) -> None:
        s: Search = Search(setup.seed, setup.proof)
        self.s = s
        self.enumeration = Enumeration()
        options = setup.options
        s.automatic = automatic
        s.only_focused = options["tuning"] == "unsat"
        s.always_target = options["tuning"] == "sat"
        s.restart_interval = 50 if s.always_target else 1
        s.shuffled = setup.seed != 0
        configure_simplification(s, setup, techniques)
        start_schedules(s)
        if setup.port is not None:
            join_race(s, setup.port)

    def add(self, clauses: bytes, redundant: cython.bint = False) -> None:
        named: cython.pointer[cython.int] = packed_data(clauses)
        count: cython.size_t = len(clauses) // 4
        with cython.nogil:
            add_packed(self.s, named, count, redundant)
        self._finish()

    def note_xors(self, xors: bytes, linking: bytes | None, effort: float) -> None:
        """With `linking`, they replace the earlier ones."""
        if linking is not None:
            forget_xors(self.s, self.s.gauss, packed_data(linking), len(linking) // 4)
        note_xors(self.s, self.s.gauss, packed_data(xors), len(xors) // 4)
        self.s.gauss.effort = effort

    def bind_xors(self) -> None:
        """Before the first call, and without a proof: the XORs are no longer mere hints."""
        bind_xors(self.s, self.s.gauss)

    def gauss_counters(self) -> tuple[int, ...]:
        gauss = self.s.gauss
        return gauss.basic.size(), gauss.implications, gauss.conflicts, gauss.ticks

    def solve(self, assumptions: bytes, budget: "Budget") -> int:
        s: Search = self.s
        answer: cython.int
        if not self.enumeration.started:
            set_assumptions(s, packed_data(assumptions), len(assumptions) // 4)
        self.enumeration.started = self.enumerating
        self._start(budget)
        with cython.nogil:
            answer = self._solve()
        s.paused = answer == UNKNOWN and s.assumptions.empty()
        self._finish()
        return answer

    def model(self) -> bytes:
        return pack(cython.address(self.true_names))

    def core(self) -> list[int]:
        return [name for name in self.failed_names]  # noqa: C416

    def set_phases(self, literals: bytes) -> None:
        """The variables are frozen, as simplification would take the choice away."""
        s: Search = self.s
        backtrack(s, 0)
        for index in range(len(literals) // 4):
            lit: Lit = freeze(s, packed_data(literals)[index])
            s.phases[variable_of(lit)].preferred = -1 if is_negative(lit) else 1
            s.has_preferences = True

    def propagate(self, literals: bytes, budget: "Budget") -> bytes | None:
        """The trail under these assumptions. It is complete only if nothing was simplified."""
        s: Search = self.s
        s.paused = False
        set_assumptions(s, packed_data(literals), len(literals) // 4)
        self._start(budget)
        consistent: cython.bint = connect(s) and propagate(s)
        while consistent and s.level < s.assumptions.size():
            consistent = assume_next(s) and propagate(s)
        names: vector[cython.int] = vector[cython.int]()
        for position in range(s.trail_size):
            names.push_back(name_of(s, s.trail[position]))
        if not consistent and s.conflict != INVALID and not s.refuted and not s.control.stopped:
            analyze_conflict(s)
        self._finish()
        return pack(cython.address(names)) if consistent else None

    def start_enumeration(self, projection: bytes) -> bool:
        project_on(self.s, self.enumeration, packed_data(projection), len(projection) // 4)
        self.enumerating = True
        return True

    def lemmas(self) -> bytes:
        names: vector[cython.int] = vector[cython.int]()
        export_lemmas(self.s, cython.address(names))
        return pack(cython.address(names))

    def snapshot(self, others: dict[str, int | float | str]) -> CounterSnapshot:
        snapshot: CounterSnapshot = CounterSnapshot.__new__(CounterSnapshot)
        snapshot.counters = self.s.counters
        snapshot.others = others
        return snapshot

    def technique_counters(self, number: int) -> tuple[int, ...]:
        return technique_counters(self.s, number)

    def changes(self) -> int:
        """Grows whenever a technique runs."""
        return cython.cast(Count, self.s.counters.simplifications + self.s.techniques[COMPACT].runs)

    def is_refuted(self) -> bool:
        return bool(self.s.refuted)

    @cython.cfunc
    def _start(self, budget: "Budget") -> cython.void:
        s: Search = self.s
        s.control.start(budget)
        s.limits.conflicts = s.counters.conflicts + s.control.conflicts
        s.limits.decisions = s.counters.decisions + s.control.decisions
        s.limits.propagations = s.counters.propagations + s.control.propagations
        s.limits.ticks = s.counters.ticks + s.control.ticks
        s.conflict = INVALID

    @cython.cfunc
    def _finish(self) -> cython.void:
        self.s.proof.flush()
        self.s.control.finish()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _solve(self) -> cython.int:
        self.failed_names.clear()
        if self.enumerating:
            return next_model(self.s, self.enumeration, cython.address(self.true_names))
        answer: cython.int = search(self.s)
        if answer == SAT:
            extract_model(self.s, cython.address(self.true_names))
        elif answer == UNSAT and not self.s.refuted:
            self._record_core()
        return answer

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _record_core(self) -> Done:
        find_core(self.s)
        lits: Lits = self.s.clause.data()
        size: cython.size_t = self.s.clause.size()
        for index in range(size):
            self.failed_names.push_back(-name_of(self.s, lits[size - 1 - index]))
        if size != 2 or lits[0] != negate(lits[1]):
            prove(self.s, lits, size)
