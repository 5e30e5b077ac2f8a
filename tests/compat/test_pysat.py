"""The adapter against the real PySAT, alone and plugged into PySAT's tools."""

import inspect
import subprocess
import sys
import threading
from functools import partial
from itertools import product
from random import Random

import pytest
from pysat import solvers
from pysat.card import CardEnc, EncType
from pysat.examples.fm import FM
from pysat.examples.hitman import Hitman
from pysat.examples.lbx import LBX
from pysat.examples.lsu import LSU
from pysat.examples.mcsls import MCSls
from pysat.examples.musx import MUSX
from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import CNF, WCNF, IDPool
from support.formulas import pigeonhole, random_clause, random_formula
from support.oracles import is_satisfiable, proof_refutes, satisfies

import backjump
from backjump.compat import pysat as ours

ours.register()
both_forms = pytest.mark.parametrize(
    "make", [ours.Solver, partial(solvers.Solver, "backjump")], ids=["alone", "registered"]
)


def outcome(call, *args):
    try:
        return call(*args)
    except Exception as error:
        kinds = (NotImplementedError, RuntimeError, TypeError, ValueError)
        return next(kind for kind in kinds if isinstance(error, kind))


class Program:
    """Makes random calls on our solver and on Minicard, and compares what they leave open."""

    def __init__(self, seed, make):
        self.rng, self.size = Random(seed), seed % 7 + 2
        self.clauses = [list(range(1, self.size + 1))]
        self.mine = make(bootstrap_with=self.clauses)
        self.peer = solvers.Solver("minicard", self.clauses)

    def literals(self, *widths):
        return random_clause(self.rng, self.size, self.rng.choice(widths))

    def both(self, method, *args):
        return getattr(self.mine, method)(*args), getattr(self.peer, method)(*args)

    def add_clause(self):
        if self.both("add_clause", self.literals(1, 2, 2, 3, 3, 3), False)[0] is False:
            assert self.both("solve") == (False, False)

    def append_formula(self):
        formula = [self.literals(2, 3), [self.literals(3, 5), self.rng.randint(1, 3)]]
        assert self.both("append_formula", formula) == (None, None)

    def add_atmost(self):
        assert self.both("add_atmost", self.literals(4, 6), self.rng.randint(1, 4)) == (None, None)

    def add_xor_clause(self):
        literals, value = self.literals(2, 3), self.rng.random() < 0.5
        self.mine.add_xor_clause(literals, value)
        for signs in product((1, -1), repeat=len(literals)):
            if signs.count(-1) % 2 != value:
                self.peer.add_clause(
                    [sign * lit for sign, lit in zip(signs, literals, strict=True)]
                )

    def set_phases(self):
        assert self.both("set_phases", self.literals(3)) == (None, None)

    def solve(self):
        assumptions = self.literals(0, 1, 2, 4)
        mine, theirs = self.both(self.rng.choice(["solve", "solve_limited"]), assumptions)
        assert mine is theirs is self.mine.get_status()
        model, core = self.mine.get_model(), self.mine.get_core()
        if mine:
            assert list(map(abs, model)) == list(range(1, self.size + 1)) and core is None
            assert set(assumptions) <= set(model) and self.peer.solve(model)
        else:
            assert model is None and core != [] and set(core or ()) <= set(assumptions)
            assert not self.peer.solve(core or [])
        assert self.both("nof_vars") == (self.size, self.size)

    def propagate(self):
        assumptions = self.literals(1, 2)
        consistent, implied = self.mine.propagate(assumptions)
        assert consistent or not self.peer.solve(assumptions)
        assert not any(self.peer.solve([*assumptions, -lit]) for lit in implied)

    def enum_models(self):
        projection = [abs(lit) for lit in self.literals(0, 3)]
        mine, theirs = self.both("enum_models", self.literals(2, 3), projection)
        assert sorted(mine) == sorted(theirs)


@both_forms
def test_random_programs(make):
    steps = "add_clause add_clause append_formula add_atmost add_xor_clause set_phases"
    steps += " solve solve solve solve propagate enum_models"
    for seed in range(250):
        program = Program(seed, make)
        for step in program.rng.choices(steps.split(), k=20):
            getattr(program, step)()


def test_propagation_on_a_new_solver_gives_the_same_literals():
    for seed in range(300):
        rng = Random(seed)
        clauses = random_formula(rng, 9, rng.randint(3, 14), (1, 2, 2, 2, 2, 3, 3))
        assumptions = random_clause(rng, 9, 2)
        mine = ours.Solver("m22", clauses).propagate(assumptions)
        consistent, implied = solvers.Solver("m22", clauses).propagate(assumptions)
        assert mine[0] is consistent
        assert not consistent or (sorted(mine[1]), mine[1][:1]) == (sorted(implied), implied[:1])


def test_every_method_exists_with_the_same_parameters():
    for name, method in inspect.getmembers(solvers.Solver, inspect.isfunction):
        mine = None if name.startswith("_") else getattr(ours.Solver, name)
        if mine and mine.__name__ != "refuse":
            assert [*inspect.signature(mine).parameters] == [*inspect.signature(method).parameters]


@both_forms
@pytest.mark.parametrize(
    "method", ["add_clause", "solve", "solve_limited", "propagate", "set_phases", "append_formula"]
)
def test_odd_arguments_have_the_same_outcome(make, method):
    for argument in None, 3, [0], ["a"], [1.0], [True], [], (2,), range(1, 3), {-1}, [[0]], "a":
        mine, theirs = make(bootstrap_with=[[1, 2]]), solvers.Solver("m22", [[1, 2]])
        found, wanted = (outcome(getattr(solver, method), argument) for solver in (mine, theirs))
        assert found == wanted, argument
        assert mine.solve() is theirs.solve()


@both_forms
def test_a_new_and_a_deleted_solver_answer_as_in_pysat(make):
    getters = "get_status get_model get_core time time_accum accum_stats nof_clauses nof_vars"
    mine, theirs = (kind(bootstrap_with=[[1, 2], [3, 1]]) for kind in (make, solvers.Solver))
    for name in [*getters.split(), "delete", *getters.split(), "solve", "enum_models", "delete"]:
        assert getattr(mine, name)() == getattr(theirs, name)(), name
    assert mine.add_clause([1], no_return=False) is None
    mine.new("backjump", [[-1]])
    assert mine.solve() and mine.get_model() == [-1]


@both_forms
def test_misuse_raises_as_in_pysat(make):
    with pytest.raises(TypeError, match="colour"):
        make(colour=1)
    with pytest.raises(NotImplementedError):
        make().connect_propagator(None)
    with pytest.raises(TypeError):
        make().conf_budget(1.5)
    for projection in [0], [1, 1], [5]:
        with make(bootstrap_with=[[1]]) as solver, pytest.raises(ValueError):
            list(solver.enum_models(projection=projection))


def test_names():
    for name, spellings in vars(solvers.SolverNames).items():
        assert name.startswith("_") or all(ours.Solver(one.upper()).solve() for one in spellings)
    with pytest.raises(ours.NoSuchSolverError):
        ours.Solver("m23")
    ours.register()
    assert isinstance(solvers.Solver("g3").solver, solvers.Glucose3)
    assert isinstance(solvers.Solver("BackJump").solver, ours.Backjump)


def test_each_solver_class_of_pysat_can_be_imported():
    classes = inspect.getmembers(solvers, lambda kind: hasattr(kind, "solve_limited"))
    names = [name for name, _ in classes if name != "Solver" and not name.startswith("_")]
    assert "Glucose3" in names and all(getattr(ours, name)([[1]]).solve() for name in names)


@pytest.mark.parametrize("name", ["cadical300", "m22"])
def test_a_pool_is_kept_in_step_where_pysat_does_so(name):
    def trace(kind):
        pool = IDPool()
        with kind(name, [[2, 3]], sync_with=pool) as solver:
            yield pool.id()
            solver.add_clause([-7, 1])
            yield pool.id()
            assert solver.solve()
            yield pool.id(), solver.nof_vars()

    assert list(trace(ours.Solver)) == list(trace(solvers.Solver))


def test_units_and_tautologies_are_not_counted():
    clauses = [[1, -1], [2, 3], [4, 4], [5]]
    assert ours.Solver("m22", clauses).nof_clauses() == solvers.Solver("m22", clauses).nof_clauses()


def hard_formula():
    return list(backjump.generate.random(600, ratio=4.4))


@both_forms
@pytest.mark.parametrize("budget", ["conf_budget", "prop_budget", "dec_budget"])
def test_a_budget_holds_for_each_limited_call(make, budget):
    solver = make(bootstrap_with=[[*clause, 601] for clause in hard_formula()], use_timer=True)
    getattr(solver, budget)(50)
    for _ in range(2):
        before = solver.accum_stats()["decisions"]
        assert solver.solve_limited([-601]) is None and solver.accum_stats()["decisions"] > before
    assert solver.get_status() is solver.get_model() is solver.get_core() is None
    assert 0 <= solver.time() <= solver.time_accum() > 0
    getattr(solver, budget)(-1)
    assert solver.solve_limited([601])


@both_forms
def test_an_interrupt_stays_until_it_is_cleared(make):
    solver = make(bootstrap_with=[[*clause, 601] for clause in hard_formula()])
    threading.Timer(0.1, solver.interrupt).start()
    assert solver.solve_limited([-601], expect_interrupt=True) is None
    assert solver.solve_limited([601]) is None and solver.solve([601])
    solver.clear_interrupt()
    assert solver.solve_limited([601])


@both_forms
def test_an_outside_checker_accepts_the_proof(make):
    solver = make(bootstrap_with=pigeonhole(5, 4), with_proof=True)
    assert solver.solve() is False and solver.get_proof()[-1] == "0"
    assert proof_refutes(pigeonhole(5, 4), "\n".join([*solver.get_proof(), ""]).encode())
    with pytest.raises(NotImplementedError):
        solver.add_atmost([1, 2], 1)


def test_cardinality_constraints_agree_with_brute_force():
    """Half of them have the form of a guarded bound, on literals that come back."""
    for seed in range(150):
        rng, solver, constraints = Random(seed), ours.Solver(), []
        solver.add_clause([7, -7])
        counted = random_clause(rng, 5, 5) + random_clause(rng, 6, seed % 2)
        for _ in range(3):
            guard = rng.choice([6, -6, 7, -7, 1])
            literals = [guard] * rng.randint(0, 5) + counted
            weights = [rng.randint(1, 4) for _ in literals] if rng.random() < 0.2 else []
            constraints.append((literals, len(counted) + rng.randint(-1, 1), weights))
            solver.add_atmost(*constraints[-1])
        wanted = [
            list(model)
            for model in product(*[(-var, var) for var in range(1, 8)])
            if all(
                sum(w for lit, w in zip(lits, ws or [1] * 99, strict=False) if lit in model) <= k
                for lits, k, ws in constraints
            )
        ]
        assert sorted(solver.enum_models()) == wanted


def test_pysats_formulas_are_accepted():
    native = CardEnc.atmost([1, 2, 3], 1, encoding=EncType.native)
    assert len(list(ours.Solver(bootstrap_with=native).enum_models())) == 4
    assert backjump.solve(CNF(from_clauses=[[1], [-1, -2]])).model == [1, -2]
    with ours.Backjump([[1], [2]]) as solver:
        solver.add_atmost([1, 2, 3], 5, weights={1: 2, 2: 3, 3: 1})
        assert solver.solve() and solver.get_model() == [1, 2, -3]


def test_the_adapter_needs_no_pysat():
    program = "import sys; sys.modules['pysat'] = None; from backjump.compat.pysat import Solver;"
    subprocess.run(
        [sys.executable, "-c", program + "assert Solver('g3', [[1]]).solve()"], check=True
    )


def soft_problem(seed, weighted):
    rng, problem = Random(seed), WCNF()
    problem.extend(random_formula(rng, 12, 10, (3,)))
    for clause in random_formula(rng, 12, 45, (1, 2, 2)):
        problem.append(clause, weight=rng.randint(1, 6) if weighted else 1)
    return problem


@pytest.mark.parametrize("seed", range(12))
def test_maxsat_tools_find_the_same_optimum(seed):
    plain, weighted = partial(soft_problem, seed, False), partial(soft_problem, seed, True)
    for problem in plain, weighted:
        reference = RC2(problem())
        reference.compute()
        tuned = {"adapt": True, "exhaust": True, "minz": True, "trim": 2}
        for kind, settings in (RC2, {}), (RC2, tuned), (RC2Stratified, tuned):
            rc2 = kind(problem(), solver="backjump", **settings)
            assert satisfies(rc2.compute(), problem().hard) and rc2.cost == reference.cost
        if problem is plain:
            fm, lsu = FM(plain(), solver="backjump", verbose=0), LSU(plain(), solver="backjump")
            assert fm.compute() and lsu.solve() and fm.cost == lsu.cost == reference.cost


@pytest.mark.parametrize("seed", range(8))
def test_subset_tools_find_the_same_sets(seed):
    clauses = random_formula(Random(seed), 4, 10, (1, 2, 2)) + pigeonhole(3, 2)
    problem = CNF(from_clauses=clauses).weighted()
    subset = [clauses[i - 1] for i in MUSX(problem, solver="backjump", verbosity=0).compute()]
    assert not is_satisfiable(subset)
    assert all(is_satisfiable(subset[:i] + subset[i + 1 :]) for i in range(len(subset)))

    def corrections(kind, name):
        tool, found = kind(problem, use_cld=seed % 2, solver_name=name), []
        for correction in tool.enumerate():
            tool.block(correction)
            found.append(sorted(correction))
        return sorted(found)

    def hitting_sets(kind, name):
        sets = [set(map(abs, clause)) for clause in random_formula(Random(seed), 7, 6)]
        return sorted(map(sorted, Hitman(sets, solver=name, htype=kind).enumerate()))

    for kind in LBX, MCSls:
        assert corrections(kind, "backjump") == corrections(kind, "m22") != []
    for kind in "sorted", "lbx", "mcsls":
        assert hitting_sets(kind, "backjump") == hitting_sets(kind, "m22") != []
