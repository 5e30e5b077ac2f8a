"""The model-based fuzzer: runs a sequence of calls on a solver, and checks all that comes back.

Answers, models and cores are judged by `Reference`. Proofs are checked forward, so that a bad
lemma shows even where no refutation needs it.
"""

import pickle
from array import array
from functools import partial
from io import BytesIO
from itertools import chain, count

from support.oracles import largest_variable, proof_refutes

import backjump
from backjump import BackjumpError, InternalError, Solver, Status
from backjump._check import DratChecker
from backjump.engines.interface import pack
from backjump.limits import Watch
from backjump.options import TABLE, resolve

from .formulas import at_most_clauses, xor_clauses
from .misuse import MISUSES
from .reference import Reference, true_variables
from .sequences import make_case

__all__ = ["make_case", "run"]

_FULL = ("auto", "cdcl", "flex", "pure-flex")  # these may refuse nothing
_MAY_GIVE_UP = {  # with the limits that each of their calls gets
    **{name: {"conflict_limit": 200} for name in ("gsat", "walksat", "probsat")},
    **{name: {"time_limit": 0.003} for name in ("dp", "bucket", "saturation")},
    "pure-flex": {"conflict_limit": 2000},
}


class _Stop(Exception):
    pass


def run(case, session_type=None):
    settings, calls = case
    session = (session_type or Session)(settings)
    try:
        for name, *arguments in calls:
            session.call(name, arguments)
    finally:
        session.close()


def _standing_limits(algorithm, settings):
    """CDCL that deletes clauses may loop for ever if its restart intervals do not grow."""
    if algorithm == "cdcl" or (algorithm == "auto" and "preset" in settings):
        options = resolve({name: settings[name] for name in settings if name in TABLE})
        if options["restarts"] == "fixed" or options["restart_factor"] == 1:
            return {"conflict_limit": 20_000}
    return _MAY_GIVE_UP.get(algorithm, {})


def _flat(clauses):
    return array("i", chain.from_iterable([*clause, 0] for clause in clauses))


class Session:
    def __init__(self, settings):
        self.algorithm = settings.get("algorithm", "auto")
        self.proof = BytesIO() if settings.get("proof") else None
        self.settings = {**settings, "proof": self.proof}
        self.limits = _standing_limits(self.algorithm, settings)
        self.reference = Reference()
        self.checker, self.checked_clauses, self.checked_bytes = None, 0, 0
        self.solver = None

    def call(self, name, arguments):
        try:
            if self.solver is None and name not in ("once", "preprocess"):
                self.solver = Solver(**self.settings)
            getattr(self, name)(*arguments)
        except BackjumpError as refusal:
            if self.algorithm in _FULL or isinstance(refusal, InternalError):
                raise

    def close(self):
        if self.solver is not None:
            self.solver.close()

    def once(self, clauses):
        """The only kind of call in which techniques may give up models."""
        self.reference = Reference(clauses)
        result = backjump.solve(clauses, **self.limits, **self.settings)
        self._check(result, [], limited=False)
        if self.proof is not None and result.status is Status.UNSAT:
            proof = self.proof.getvalue()
            verdict = backjump.check_proof(clauses, proof)
            assert verdict.valid, verdict.reason
            if self.settings.get("seed", 0) % 32 == 0 and largest_variable(clauses) < 1000:
                assert proof_refutes(clauses, proof), "the outside checker rejects the proof"

    def preprocess(self, clauses, assumptions):
        """The assumed variables are kept, so they may be constrained afterwards."""
        self.reference = Reference(clauses)
        kept = [lit for lit in assumptions if abs(lit) <= largest_variable(clauses)]
        simplified = backjump.simplify(clauses, self.settings.get("simplify", "auto"), keep=kept)
        true = true_variables([*simplified.formula, *([lit] for lit in kept)])
        if true is None:
            self.reference.check_core(kept, kept)
        else:
            self.reference.check_model(simplified.reconstruction.extend(true), kept)

    def add(self, clauses):
        self.solver.add_clauses(clauses)
        self.reference.clauses += clauses

    def add_array(self, clauses):
        self.solver.add_clauses(_flat(clauses))
        self.reference.clauses += clauses

    def xor(self, literals, odd):
        self.solver.add_xor(literals, odd)
        self.reference.clauses += xor_clauses(literals if odd else [-literals[0], *literals[1:]])

    def at_most(self, literals, bound):
        self.solver.add_at_most(literals, bound)
        self.reference.clauses += at_most_clauses(literals, bound)

    def at_least(self, literals, bound):
        self.solver.add_at_least(literals, bound)
        self.reference.clauses += at_most_clauses([-x for x in literals], len(literals) - bound)

    def new_var(self):
        assert self.solver.new_var() > largest_variable(self.reference.clauses[-9:])

    def solve(self, assumptions, limits):
        result = self.solver.solve(assumptions, **{**self.limits, **limits})
        self._check(result, assumptions, limited=bool(limits))

    def resumed(self, assumptions, limits):
        """Go on in many short calls. Each starts from what the last one left."""
        for _ in range(30):
            result = self.solver.solve(assumptions, **{**self.limits, **limits})
            if result.status is not Status.UNKNOWN or self.limits:
                break
        self._check(result, assumptions, limited=True)

    def interrupted(self, assumptions, how, polls):
        """The engine polls wherever it could, so the stop may come inside any technique."""
        countdown, make_budget = count(polls, -1), Watch.budget

        def poll(watch):
            if next(countdown) <= 0:
                if how == "raise":
                    raise _Stop
                self.solver.interrupt()
            return watch.poll()

        def restless_budget(watch):
            budget = make_budget(watch)
            budget.poll, budget.restless = partial(poll, watch), True
            return budget

        Watch.budget = restless_budget
        try:
            result = self.solver.solve(assumptions, **self.limits)
        except _Stop:
            return
        finally:
            Watch.budget = make_budget
        self._check(result, assumptions, limited=True)

    def phases(self, literals):
        self.solver.set_phases(literals)

    def propagate(self, literals):
        self.reference.check_implied(self.solver.propagate(literals), literals)

    def models(self, project, assumptions):
        iterator = self.solver.models(project, assumptions=assumptions, limit=9, **self.limits)
        models = list(iterator)
        assert iterator.complete or len(models) == 9 or self.limits
        self.reference.check_models(models, iterator.complete, project, assumptions)

    def copy(self):
        self._go_on_with(self.solver.copy())

    def pickle(self):
        self._go_on_with(pickle.loads(pickle.dumps(self.solver)))

    def _go_on_with(self, twin):
        """The original is ruined first, which the twin must not notice."""
        original, self.solver, self.proof = self.solver, twin, None
        with original:
            original.add_clause([])

    def misuse(self, name):
        before = self.solver.num_clauses
        try:
            MISUSES[name](self.solver)
        except BackjumpError:
            assert self.solver.num_clauses == before, "a refused call added a clause"
        else:
            raise AssertionError(f"the misuse {name!r} raised nothing")

    def _check(self, result, assumptions, limited):
        if result.status is Status.SAT:
            self.reference.check_model(result.model, assumptions)
        elif result.status is Status.UNSAT:
            self.reference.check_core(result.core, assumptions)
        else:
            assert limited or self.limits, f"no answer: {result.reason}"
        if self.proof is not None:
            self._check_proof(result.core)

    def _check_proof(self, core):
        if self.checker is None:
            self.checker = DratChecker(not self.settings.get("text_proof"), forward=True)
        self.checker.add_clauses(_flat(self.reference.clauses[self.checked_clauses :]).tobytes())
        self.checker.feed(self.proof.getvalue()[self.checked_bytes :])
        self.checked_clauses, self.checked_bytes = len(self.reference.clauses), self.proof.tell()
        if core is not None:
            assert self.checker.implies(pack(-lit for lit in core)), "the proof misses the core"
