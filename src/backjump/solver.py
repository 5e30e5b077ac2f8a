"""`Solver`, and the functions that use one for a single formula."""

from __future__ import annotations

from time import monotonic

from ._formats import checked_literals
from .arguments import checked_count
from .compression import is_path
from .driver import Driver
from .engines.interface import MAX_VARIABLE, pack, unpack
from .errors import InputError, OptionError, UsageError
from .formula import Formula, as_formula, is_file, load_clauses, new_variable, pieces
from .limits import Interrupts, Stopped, Watch
from .options import resolve
from .problem import Problem
from .result import Result, Status, call_statistics

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from .compression import Source
    from .enumeration import Models
    from .formula import Clauses, FormulaSource, Literals
    from .limits import Progress

_LARGEST_SEED = 2**63 - 1
_NO_PROOF_OF_CONSTRAINTS = (
    "a DRAT proof speaks of clauses alone, not of XOR or cardinality constraints; "
    "use certify, or prove the clauses of Formula.to_cnf()"
)


class Solver:
    """An incremental SAT solver: add clauses, solve, add more and solve again.

    One solver serves one thread at a time, except for `interrupt`. Separate solvers run in
    parallel. Use it in a `with` block, or call `close`, to free it at a known time.

    Args:
        formula: The first clauses: anything that `add_clauses` takes, a path or an open file.
        seed: The same input, options and seed give the same search on one thread.
        proof: A path or an open file for the DRAT proof.
        check: Verify each model against the input.
        text_proof: Write the proof as text, not binary.
        **options: Rows of the options table, such as `algorithm="flex"` or `threads=4`.
    """

    def __init__(
        self,
        formula: FormulaSource | None = None,
        seed: int = 0,
        proof: Source | None = None,
        check: bool = False,
        *,
        text_proof: bool = False,
        **options: Any,
    ) -> None:
        self._attach(Problem(), options, checked_count(seed, "seed", _LARGEST_SEED), bool(check))
        if formula is not None:
            _check_proof_path(formula, proof)
            self.add_clauses(as_formula(formula))
        self._open_proof(proof, text_proof)

    def _attach(self, problem: Problem, wishes: dict[str, Any], seed: int, check: bool) -> None:
        options = resolve(wishes)
        self._wishes, self._memory_limit = wishes, options["memory_limit"]
        self._problem, self._store = problem, problem.store
        self._interrupts = Interrupts()
        self._driver = Driver(problem, options, seed, check)

    def _open_proof(self, proof: Source | None, text: bool) -> None:
        if proof is not None:
            from .proof import ProofFile

            if self._problem.constraints:
                raise UsageError(_NO_PROOF_OF_CONSTRAINTS)
            if (journal := self._driver.options["journal"]) is not None:
                from .parallel.journal import Journal

                _check_proof_path(journal, proof)
                Journal(journal).close()  # a run that holds it is still writing this proof
            self._driver.proof = ProofFile(proof, text)

    def _refuse_journal(self) -> None:
        """For what takes many calls."""
        if self._driver.options["journal"] is not None:
            raise OptionError("a journal records one call of solve, and this takes many")

    @property
    def num_vars(self) -> int:
        """The largest variable so far, in clauses, assumptions, phases or from `new_var`."""
        return self._store.num_vars

    @property
    def num_clauses(self) -> int:
        """How many clauses were added, with those that encode other constraints."""
        return self._store.num_clauses

    @property
    def stats(self) -> dict[str, Any]:
        """The statistics of all finished calls together."""
        return call_statistics(dict, self._driver.totals, self._driver.seconds)

    def new_var(self) -> int:
        """A variable larger than all so far."""
        return new_variable(self._store)

    def add_clause(self, clause: Literals) -> None:
        """Add one clause: any iterable of non-zero integers. A bad clause changes nothing."""
        self._store.add_clause(clause)

    def add_clauses(self, clauses: Clauses) -> None:
        """Add an iterable of clauses, a `Formula`, a PySAT `CNF` or an integer array.

        In a flat array each clause ends with 0. A 2-D array has a clause in each row, padded
        with 0. After an error, the clauses before the bad one stay.
        """
        xors, cardinalities = load_clauses(self._store, clauses)
        for literals in xors:
            self.add_xor(literals)
        for bound, literals in cardinalities:
            self.add_at_least(literals, bound)

    def add_xor(self, literals: Literals, value: bool = True) -> None:
        """Require an odd number of true `literals`, or an even number if `value` is false."""
        self._require_room_for_constraints()
        self._problem.add_xor(literals, bool(value))

    def add_at_most(
        self, literals: Literals, bound: int, *, weights: Iterable[int] | None = None
    ) -> None:
        """Require that at most `bound` of `literals` are true, or that their `weights` sum so."""
        self._require_room_for_constraints()
        self._problem.add_bound(literals, bound, weights, at_least=False)

    def add_at_least(
        self, literals: Literals, bound: int, *, weights: Iterable[int] | None = None
    ) -> None:
        """Require that at least `bound` of `literals` are true, or that their `weights` sum so."""
        self._require_room_for_constraints()
        self._problem.add_bound(literals, bound, weights, at_least=True)

    def _require_room_for_constraints(self) -> None:
        self._store.require_idle()
        if self._driver.proof is not None:
            raise UsageError(_NO_PROOF_OF_CONSTRAINTS)

    def solve(
        self,
        assumptions: Literals | None = (),
        *,
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        decision_limit: int | None = None,
        propagation_limit: int | None = None,
        progress: Progress | None = None,
    ) -> Result:
        """Solve the clauses so far. The result is UNKNOWN if the call is stopped.

        Ctrl-C raises `KeyboardInterrupt`. However a call ends, the solver stays usable.

        Args:
            assumptions: Literals that hold for this call only.
            time_limit: Seconds of wall-clock time for this call.
            conflict_limit: Conflicts for this call.
            decision_limit: Decisions for this call.
            propagation_limit: Propagations for this call.
            progress: Called with the statistics so far, up to twenty times a second. It stops
                the call by returning `True` or by raising.
        """
        watch = Watch(self._interrupts, self._memory_limit)
        watch.limit(time_limit, conflict_limit, decision_limit, propagation_limit, progress)
        return self._solve(assumptions, watch)

    def _solve(self, assumptions: Literals | None, watch: Watch) -> Result:
        packed = self._store.declare(assumptions, "the assumptions")
        with self._store:
            return self._driver.solve(packed, watch)

    def interrupt(self) -> None:
        """From any thread: make the running `solve` return UNKNOWN, and end open `models`.

        It has no effect on calls that start later.
        """
        self._interrupts.count += 1

    def set_phases(self, literals: Literals) -> None:
        """Prefer these literals in every decision from now on."""
        packed = self._store.declare(literals, "the phases")
        with self._store:
            self._driver.call(lambda engine: engine.set_phases(packed))
            self._problem.phases.update({abs(literal): literal for literal in unpack(packed)})

    def propagate(self, literals: Literals = ()) -> list[int] | None:
        """`literals` and all that unit propagation gives from them; `None` on a conflict."""
        packed = self._store.declare(literals, "the literals")
        with self._store:
            implied = self._driver.propagate(packed)
        if implied is None or not self._problem.constraints:
            return implied
        return [literal for literal in implied if abs(literal) <= MAX_VARIABLE]

    def models(
        self,
        project: Literals | None = None,
        *,
        assumptions: Literals | None = (),
        limit: int | None = None,
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        decision_limit: int | None = None,
        propagation_limit: int | None = None,
        progress: Progress | None = None,
    ) -> Models:
        """An iterator over the models of the clauses so far. The solver is left as it was.

        The limits and `progress` are those of `solve`, and cover the whole enumeration. When
        the iterator ends, its `complete` tells "no more models" from "stopped".

        Args:
            project: The variables that each model lists, in this order; by default all. Each
                of their assignments comes once.
            assumptions: Literals that every model must have.
            limit: The most models to give.
        """
        from .enumeration import Models

        self._refuse_journal()
        watch = Watch(self._interrupts, self._memory_limit)
        watch.limit(time_limit, conflict_limit, decision_limit, propagation_limit, progress)
        most = None if limit is None else checked_count(limit, "limit")
        driver = self.copy()._driver
        store = driver.problem.store
        assumed = store.declare(assumptions, "the assumptions")
        if project is None:
            return Models(driver, pack(range(1, store.num_vars + 1)), assumed, watch, most)
        variables = list(dict.fromkeys(checked_literals(project, "project")))
        if any(variable < 0 for variable in variables):
            raise InputError(f"project lists variables, not the literal {min(variables)}")
        return Models(driver, store.declare(variables, "project"), assumed, watch, most)

    def copy(self) -> Solver:
        """An independent solver with the same clauses, options, phases and best learned clauses.

        It writes no proof.
        """
        twin, driver = object.__new__(type(self)), self._driver
        with self._store:
            twin._attach(self._problem.copy(), self._wishes, driver.seed, driver.check)
            twin._driver.inherited_lemmas = driver.lemmas()
        return twin

    def close(self) -> None:
        """Finish the proof and free the solver. Its results stay valid."""
        if not self._store.closed:
            with self._store:
                self._store.closed = True
                self._driver.close()
            self._store.release()

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __del__(self) -> None:
        if hasattr(self, "_driver"):
            self._driver.close()

    def __copy__(self) -> Solver:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Solver:
        return self.copy()

    def __getstate__(self) -> bytes:
        from .sealing import seal

        driver = self._driver
        with self._store:
            fields, clauses, phases = self._problem.to_plain()
            fields.update(options=self._wishes, seed=driver.seed, check=driver.check)
            return seal("solver", fields, clauses, phases, driver.lemmas())

    def __setstate__(self, state: bytes) -> None:
        from .sealing import unseal

        fields, (clauses, phases, lemmas) = unseal("solver", state)
        problem = Problem.from_plain(fields, clauses, phases)
        self._attach(problem, fields["options"], fields["seed"], fields["check"])
        self._driver.inherited_lemmas = lemmas

    def __repr__(self) -> str:
        if self._store.closed:
            return "<Solver: closed>"
        return f"<Solver: {self.num_vars} variables, {self.num_clauses} clauses>"

    def _load(self, formula: Formula, watch: Watch) -> None:
        """Like `add_clauses`, but the `watch` may stop the encoding of constraints."""
        self._store.extend(formula._store)
        for literals in formula.xors:
            self.add_xor(literals)
            watch.raise_if_stopped()
        for bound, literals in formula.cardinalities:
            self.add_at_least(literals, bound)
            watch.raise_if_stopped()

    def _answer_queries(self, formula: Formula, watch: Watch) -> Iterator[Result]:
        """The queries share the `watch`'s limits."""
        self._refuse_journal()
        formula._check_constraints()
        start = 0
        for num_clauses, assumptions in formula.queries:
            end = formula._store.offset(num_clauses)
            for piece in pieces(formula._store, start, end):
                self._store.add_packed(piece)
            start, watch.start = end, monotonic()
            result = stopped(watch.reason, watch) if watch.poll() else None
            result = self._solve(assumptions, watch) if result is None else result
            if watch.counts:
                watch.spend(result.stats)
            yield result


def solve(
    formula: FormulaSource,
    assumptions: Literals | None = (),
    *,
    time_limit: float | None = None,
    conflict_limit: int | None = None,
    decision_limit: int | None = None,
    propagation_limit: int | None = None,
    progress: Progress | None = None,
    seed: int = 0,
    proof: Source | None = None,
    check: bool = True,
    text_proof: bool = False,
    **options: Any,
) -> Result:
    """Solve clauses, an integer array, a `Formula`, or the DIMACS of a path or an open file.

    It takes the arguments of `Solver` and of `Solver.solve`. The time limit covers the reading
    too, and a model is always verified against the input, whatever `check` is.
    """
    _check_proof_path(formula, proof)
    with Solver(None, seed, check=True, **options) as solver:
        watch = Watch(solver._interrupts, solver._memory_limit)
        watch.limit(time_limit, conflict_limit, decision_limit, propagation_limit, progress)
        try:
            read = _read(formula, watch)
            if read.queries:
                raise UsageError("this iCNF formula has queries; solve_queries answers them")
            solver._load(read, watch)
        except Stopped:
            return stopped(watch.reason, watch)
        assumed = unpack(solver._store.declare(assumptions, "the assumptions"))
        solver._open_proof(proof, text_proof)
        solver._driver.final = not assumed
        return solver._solve(assumed, watch)


def solve_queries(
    formula: FormulaSource,
    *,
    time_limit: float | None = None,
    conflict_limit: int | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> list[Result]:
    """Answer each query of an iCNF formula, in order, on one incremental solver.

    The limits cover all queries together, and `settings` are the keywords of `Solver`.
    """
    _check_proof_path(formula, settings.get("proof"))
    read = as_formula(formula)
    with Solver(**{**settings, "check": True}) as solver:
        watch = Watch(solver._interrupts, solver._memory_limit)
        watch.limit(time_limit, conflict_limit, progress=progress)
        return list(solver._answer_queries(read, watch))


def stopped(reason: str, watch: Watch) -> Result:
    """The result of a call that was stopped before it reached an engine."""
    result = Result(Status.UNKNOWN)
    result._reason, result._effort = reason, (dict, dict, monotonic() - watch.start)
    return result


def _read(source: Any, watch: Watch) -> Formula:
    if not is_file(source):
        return as_formula(source)
    from .dimacs.reader import Reader

    return Reader(source).read(watch.raise_if_stopped)


def _check_proof_path(other: Any, proof: Any) -> None:
    if is_path(other) and is_path(proof):
        from .files import check_outputs

        check_outputs([other], [proof])
