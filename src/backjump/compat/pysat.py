"""The interface of `pysat.solvers`, without PySAT; `register` plugs it into PySAT itself."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import wraps
from operator import index
from time import process_time
from typing import TYPE_CHECKING, Any, Concatenate, NoReturn, ParamSpec, TypeVar

from .. import solver
from .._formats import checked_literals, split_clauses
from ..errors import BackjumpError, InputError, InputTypeError
from ..formula import Formula, pieces
from ..result import Result, Status
from ._literals import as_list, without_bools

if TYPE_CHECKING:
    from typing_extensions import Self

    from ._guarded_bounds import GuardedBounds

__all__ = ["Backjump", "NoSuchSolverError", "Solver", "register"]

_OWN_NAMES = ("backjump", "bj")
_PYSAT_NAMES = """
    cd cd103 cdl cdl103 cadical103 cd15 cd153 cdl15 cdl153 cadical153 cd19 cd195 cdl19 cdl195
    cadical195 cd30 cd300 cdl30 cdl300 cadical300 cms cms5 crypto crypto5 cryptominisat
    cryptominisat5 ergo gc3 gc30 gluecard3 gluecard30 gc4 gc41 gluecard4 gluecard41 g3 g30 glucose3
    glucose30 g4 g41 glucose4 glucose41 g42 g421 glucose42 glucose421 ks ks4 kissat kissat4
    kissat404 lgl lingeling mcb chrono chronobt maplechrono mcm maplecm mpl maple maplesat mg3 mgs3
    mergesat3 mergesat30 mc mcard minicard m22 msat22 minisat22 mgh msat-gh minisat-gh mep msat-ep
    minisat-ep minisatep
"""
_NAMES_WITH_POOL = (*_OWN_NAMES, "cd30", "cd300", "cdl30", "cdl300", "cadical300")
_KEYWORDS = {"incr", "with_proof", "warm_start", "native_card", "sync_with"}
_ANSWERS = {Status.SAT: True, Status.UNSAT: False, Status.UNKNOWN: None}

_P = ParamSpec("_P")
_T = TypeVar("_T")


class NoSuchSolverError(InputError):
    """The name is neither backjump's nor that of a solver of PySAT."""


class _UnsupportedError(BackjumpError, NotImplementedError):
    pass


def _unless_deleted(
    method: Callable[Concatenate[Backjump, _P], _T],
) -> Callable[Concatenate[Backjump, _P], _T | Any]:
    """As in PySAT, a deleted solver does nothing and returns None.

    The `Any` spares typed programs a test for None after every call.
    """

    @wraps(method)
    def guarded(self: Backjump, /, *args: _P.args, **kwargs: _P.kwargs) -> _T | None:
        return method(self, *args, **kwargs) if self._alive else None

    return guarded


def _unsupported(feature: str) -> Callable[..., None]:
    def refuse(self: Backjump, *args: object, **kwargs: object) -> NoReturn:
        raise _UnsupportedError(f"backjump has no {feature}")

    return _unless_deleted(refuse)


def _checked(literals: Iterable[int], what: str) -> list[int]:
    return checked_literals(without_bools(as_list(literals)), what)


def _is_stored(clause: list[int]) -> bool:
    return 1 < len(set(clause)) == len(set(map(abs, clause)))


class Backjump:
    """backjump as one of PySAT's solver classes, such as `Glucose3`.

    `incr`, `warm_start` and `native_card` are accepted and change nothing.
    """

    _alive = False

    def __init__(
        self, bootstrap_with: Iterable[Any] | None = None, use_timer: bool = False, **kwargs: Any
    ) -> None:
        Backjump.new(self, bootstrap_with, use_timer, **kwargs)

    def new(
        self, bootstrap_with: Iterable[Any] | None = None, use_timer: bool = False, **kwargs: Any
    ) -> None:
        """Start again after `delete`; otherwise do nothing."""
        for name in kwargs.keys() - _KEYWORDS:
            raise InputTypeError(f"Unexpected keyword argument '{name}'")
        if self._alive:
            return
        self._proof = io.StringIO() if kwargs.get("with_proof") else None
        self._solver = solver.Solver(proof=self._proof)
        self._add = self._solver._store.add_clause
        self._guarded_bounds: GuardedBounds | None = None
        self._result = Result(Status.UNKNOWN)
        self._budgets: dict[str, Any] = {}
        self._interrupted = False
        self._root_units: tuple[int, set[int]] | None = None  # and the number of clauses then
        self._counted = (0, 0)  # an offset in the store, and `nof_clauses` up to it
        self._use_timer, self._call_time, self._total_time = use_timer, 0.0, 0.0
        self._alive = True
        self.attach_vpool(kwargs.get("sync_with"))
        if bootstrap_with is not None:
            self.append_formula(bootstrap_with)

    def delete(self) -> None:
        """Free the solver."""
        if self._alive:
            self._solver.close()
            self._alive, self._proof, self._guarded_bounds = False, None, None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.delete()

    # Constraints

    def add_clause(self, clause: Iterable[int], no_return: bool = True) -> bool | None:
        """Unless `no_return`, return False if the formula is now known to be UNSAT, else True."""
        if not self._alive:
            return None
        literals = clause if type(clause) is list else as_list(clause)
        try:
            self._add(literals)
        except InputTypeError:
            self._add(without_bools(literals))
        return None if no_return else self._is_consistent()

    @_unless_deleted
    def append_formula(self, formula: Iterable[Any], no_return: bool = True) -> bool | None:
        """Add clauses, and `[literals, k]` or `[literals, k, weights]` as by `add_atmost`."""
        if isinstance(formula, Formula):
            self._solver.add_clauses(formula)
            self.sync_vpool()
            return None if no_return else self._is_consistent()
        item, add = None, self._add
        for item in formula:
            literals = item if type(item) is list else as_list(item)
            try:
                add(literals)
            except InputTypeError:
                if len(literals) in (2, 3) and hasattr(literals[0], "__iter__"):
                    self.add_atmost(*literals)
                else:
                    add(without_bools(literals))
        self.sync_vpool()
        return None if no_return or item is None else self._is_consistent()

    @_unless_deleted
    def add_atmost(
        self,
        lits: Iterable[int],
        k: int,
        weights: Iterable[int] | Mapping[int, int] | None = (),
        no_return: bool = True,
    ) -> bool | None:
        """At most `k` of `lits` are true, or their `weights` sum to at most `k`."""
        self._require_no_proof()
        literals = _checked(lits, "the cardinality constraint")
        if isinstance(weights, Mapping):
            weights = [weights[literal] for literal in literals] if weights else ()
        costs = [] if weights is None else list(weights)
        if self._guarded_bounds is None:
            from ._guarded_bounds import GuardedBounds

            self._guarded_bounds = GuardedBounds(self._solver._problem)
        if costs or not self._guarded_bounds.add(literals, index(k)):
            self._solver.add_at_most(literals, index(k), weights=costs or None)
        return None if no_return else self._is_consistent()

    @_unless_deleted
    def add_xor_clause(self, lits: Iterable[int], value: bool = True) -> None:
        """The XOR of `lits` is `value`."""
        self._require_no_proof()
        self._solver.add_xor(_checked(lits, "the XOR constraint"), value)

    @_unless_deleted
    def supports_atmost(self) -> bool:
        """True, unless a proof is written."""
        return self._proof is None

    def _require_no_proof(self) -> None:
        if self._proof is not None:
            raise _UnsupportedError("with_proof=True takes clauses only; encode the constraint")

    def _is_consistent(self) -> bool:
        if self._solver.propagate() is not None:
            return True
        self._result = Result(Status.UNSAT)
        return False

    # Solving

    @_unless_deleted
    def solve(self, assumptions: Iterable[int] = ()) -> bool | None:
        """True or False. It lifts the budgets and ignores interrupts."""
        self._budgets.clear()
        return self._solve(assumptions)

    @_unless_deleted
    def solve_limited(
        self, assumptions: Iterable[int] = (), expect_interrupt: bool = False
    ) -> bool | None:
        """True, False, or None if a budget runs out or the solver is interrupted."""
        if self._interrupted:
            self._result = Result(Status.UNKNOWN)
            return None
        return self._solve(assumptions, progress=lambda _: self._interrupted, **self._budgets)

    def _solve(self, assumptions: Iterable[int], **limits: Any) -> bool | None:
        literals = as_list(assumptions)
        self._root_units = None
        if self._pool is not None:
            self.sync_vars()
        try:
            self._result = self._timed(self._solver.solve, literals, **limits)
        except InputTypeError:
            self._result = self._timed(self._solver.solve, without_bools(literals), **limits)
        if self._pool is not None:
            self.sync_vpool()
        return _ANSWERS[self._result.status]

    def _timed(self, call: Callable[..., _T], literals: list[int], **limits: Any) -> _T:
        if not self._use_timer:
            return call(literals, **limits)
        started = process_time()
        try:
            return call(literals, **limits)
        finally:
            self._call_time = process_time() - started
            self._total_time += self._call_time

    @_unless_deleted
    def conf_budget(self, budget: int = -1) -> None:
        """The conflicts of each later `solve_limited`; 0 or -1 lifts the limit."""
        self._set_budget("conflict_limit", budget)

    @_unless_deleted
    def prop_budget(self, budget: int = -1) -> None:
        """Likewise for propagations."""
        self._set_budget("propagation_limit", budget)

    @_unless_deleted
    def dec_budget(self, budget: int = -1) -> None:
        """Likewise for decisions."""
        self._set_budget("decision_limit", budget)

    def _set_budget(self, name: str, budget: int) -> None:
        self._budgets[name] = index(budget) if index(budget) > 0 else None

    def interrupt(self) -> None:
        """From any thread: stop the running `solve_limited`, and all until `clear_interrupt`."""
        self._interrupted = True

    def clear_interrupt(self) -> None:
        """Let `solve_limited` run again."""
        self._interrupted = False

    @_unless_deleted
    def propagate(
        self, assumptions: Iterable[int] = (), phase_saving: int = 0
    ) -> tuple[bool, list[int]]:
        """Whether unit propagation finds no conflict, and what it assigns beyond the root units."""
        literals = _checked(assumptions, "the assumptions")
        implied = self._timed(self._solver.propagate, literals)
        if implied is None:
            return False, []
        if self._root_units is None or self._root_units[0] != self._solver.num_clauses:
            self._root_units = self._solver.num_clauses, set(self._solver.propagate() or ())
        root = self._root_units[1]
        return True, [literal for literal in implied if literal not in root]

    @_unless_deleted
    def set_phases(self, literals: Iterable[int] = (), hard: bool = False) -> None:
        """Prefer these literals in every decision from now on."""
        self._solver.set_phases(_checked(literals, "the phases"))

    @_unless_deleted
    def enum_models(
        self, assumptions: Iterable[int] = (), projection: Iterable[int] = ()
    ) -> Iterator[list[int]]:
        """Each model, or each assignment to `projection`. The blocking clauses stay for good."""
        assumed, variables = list(assumptions), list(projection)
        if min(variables, default=1) < 1 or len(set(variables)) < len(variables):
            raise InputError("a projection lists distinct positive variables")
        while self.solve(assumed):
            model = self.get_model() or []
            if max(variables, default=0) > len(model):
                raise InputError(f"the projection's variable {max(variables)} is in no model")
            model = [model[variable - 1] for variable in variables] or model
            self._add([-literal for literal in model])
            yield model

    # Answers and figures

    @_unless_deleted
    def get_status(self) -> bool | None:
        """The last answer."""
        return _ANSWERS[self._result.status]

    @_unless_deleted
    def get_model(self) -> list[int] | None:
        """After True: the true literal of each variable from 1 up."""
        model = self._result.model
        return None if model is None else list(model)

    @_unless_deleted
    def get_core(self) -> list[int] | None:
        """After False: assumptions that the formula refutes, or None if it needs none."""
        return self._result.core or None

    @_unless_deleted
    def get_proof(self) -> list[str] | None:
        """The lines of the DRAT proof so far, if the solver was made `with_proof`."""
        return None if self._proof is None else self._proof.getvalue().splitlines()

    @_unless_deleted
    def accum_stats(self) -> dict[str, int]:
        """The totals of all calls."""
        stats = self._solver.stats
        return {key: stats[key] for key in ("restarts", "conflicts", "decisions", "propagations")}

    @_unless_deleted
    def time(self) -> float:
        """CPU seconds of the last call; 0 without `use_timer`."""
        return self._call_time

    @_unless_deleted
    def time_accum(self) -> float:
        """CPU seconds of all calls; 0 without `use_timer`."""
        return self._total_time

    @_unless_deleted
    def nof_vars(self) -> int:
        """The largest variable."""
        return self._solver.num_vars

    @_unless_deleted
    def nof_clauses(self) -> int:
        """How many of the clauses so far are neither units nor tautologies."""
        (offset, count), store = self._counted, self._solver._store
        for piece in pieces(store, offset):
            count += sum(map(_is_stored, split_clauses(piece)))
        self._counted = store.size, count
        return count

    # What only some of PySAT's solvers have

    def attach_vpool(self, vpool: Any = None) -> None:
        """Keep an `IDPool` from handing out variables that this solver has seen."""
        if vpool is not None and not hasattr(vpool, "occupy"):
            raise InputTypeError(f"expected an IDPool or None, not {vpool!r}")
        self._pool = vpool
        self.sync_vars()
        self.sync_vpool()

    def sync_vars(self) -> None:
        """Declare the variables that the pool has handed out."""
        if self._alive and self._pool is not None and self._pool.top:
            self._solver._store.declare([self._pool.top], "the pool")

    def sync_vpool(self) -> None:
        """Mark this solver's variables as taken in the pool."""
        if self._alive and self._pool is not None and self._pool.top < self._solver.num_vars:
            self._pool.occupy(self._pool.top + 1, self._solver.num_vars)
            self._pool.top = self._solver.num_vars

    def start_mode(self, warm: bool = False) -> None:
        """Has no effect."""

    def configure(self, parameters: Mapping[str, object]) -> None:
        """Has no effect: the parameters are those of other solvers."""

    def activate_atmost(self) -> None:
        """Has no effect: `add_atmost` needs no activation."""

    connect_propagator = disconnect_propagator = _unsupported("external propagators")
    enable_propagator = disable_propagator = propagator_active = connect_propagator
    observe = ignore = reset_observed = is_decision = connect_propagator
    set_activities = get_activities = apply_jw = _unsupported("access to variable activities")
    flip_bits = _unsupported("flip_bits")


# PySAT's classes, so that only the import changes.
Cadical103 = Cadical153 = Cadical195 = Cadical300 = CryptoMinisat = Ergo = Kissat404 = Backjump
Gluecard3 = Gluecard4 = Glucose3 = Glucose4 = Glucose42 = Lingeling = Mergesat3 = Backjump
MapleChrono = MapleCM = Maplesat = Minicard = Minisat22 = MinisatEP = MinisatGH = Backjump


class Solver(Backjump):
    """Stands in for `pysat.solvers.Solver`. Each of PySAT's solver names gives backjump."""

    def __init__(
        self,
        name: str = "backjump",
        bootstrap_with: Iterable[Any] | None = None,
        use_timer: bool = False,
        **kwargs: Any,
    ) -> None:
        self.new(name, bootstrap_with, use_timer, **kwargs)

    def new(  # type: ignore[override]  # the two signatures are PySAT's
        self,
        name: str = "backjump",
        bootstrap_with: Iterable[Any] | None = None,
        use_timer: bool = False,
        **kwargs: Any,
    ) -> None:
        """Start again after `delete`; otherwise do nothing."""
        if not self._alive and name.lower() not in (*_OWN_NAMES, *_PYSAT_NAMES.split()):
            raise NoSuchSolverError(name)
        if name.lower() not in _NAMES_WITH_POOL:
            kwargs.pop("sync_with", None)
        super().new(bootstrap_with, use_timer, **kwargs)


def register() -> None:
    """Make the solver name `"backjump"` work in PySAT, and so in RC2, MUSX and its other tools."""
    from pysat import solvers

    if hasattr(solvers.SolverNames, "backjump"):
        return
    original = solvers.Solver.new

    @wraps(original)
    def new(
        self: Any, name: str = "m22", bootstrap_with: Any = None, use_timer: bool = False, **kw: Any
    ) -> None:
        if self.solver or name.lower() not in _OWN_NAMES:
            original(self, name, bootstrap_with, use_timer, **kw)
        else:
            self.solver = Backjump(bootstrap_with, use_timer, **kw)

    solvers.Solver.new = new
    solvers.SolverNames.backjump = _OWN_NAMES
