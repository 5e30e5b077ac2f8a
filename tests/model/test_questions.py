"""`mus`, `backbone` and `minimize` on clauses, against brute force and PySAT."""

import random
import threading
from itertools import count

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF, WCNFPlus
from support.formulas import pigeonhole, random_clause, random_formula
from support.oracles import all_models, is_satisfiable, largest_variable, satisfies

from backjump import BackjumpError, DimacsWarning, Status, backbone, minimize, mus


def stop_after(calls):
    counter = count()
    return lambda: next(counter) >= calls


def cost_of(model, weights, soft):
    return sum(weight for lit, weight in weights.items() if lit in model) + sum(
        weight for clause, weight in soft if not satisfies(model, [clause])
    )


def random_objective(rng, num_vars):
    top = rng.choice((1, 4, 1000))
    weights = {lit: rng.randint(-top, top) for lit in random_clause(rng, num_vars, 6)}
    weights[-next(iter(weights))] = 1
    clauses = random_formula(rng, num_vars, rng.randint(0, 30), widths=(0, 1, 1, 2, 2, 2, 3))
    return weights, [(clause, rng.randint(0, top)) for clause in clauses]


def test_mus_is_unsatisfiable_and_minimal():
    rng = random.Random(1)
    for _ in range(150):
        clauses = random_formula(rng, 8, rng.randint(5, 50))
        clauses += rng.choices([[], [1, -1], [2, 2], [3], clauses[0]], k=rng.choice((0, 0, 2)))
        hard = random_formula(rng, 9, rng.choice((0, 8)))
        found = mus(clauses, hard=hard)
        assert found.complete
        assert bool(found) != is_satisfiable(clauses + hard)
        subset = [clauses[index] for index in found.indices]
        assert subset == list(map(list, found.clauses))
        assert not found or not is_satisfiable(subset + hard)
        for index in range(len(subset)):
            assert is_satisfiable(subset[:index] + subset[index + 1 :] + hard)


def test_mus_takes_the_largest_variable():
    top = 2**28 - 1
    assert mus([[top], [1, 2], [-top]]).indices == (0, 2)


def test_backbone_is_what_all_models_share():
    rng = random.Random(2)
    for _ in range(150):
        clauses = random_formula(rng, 10, rng.randint(0, 40))
        assumed, asked = random_clause(rng, 10, rng.randint(0, 1)), rng.choice((None, range(3, 13)))
        models = all_models(clauses + [[lit] for lit in assumed], 10)
        shared = set.intersection(*map(set, models)) if models else set()
        found = backbone(clauses, asked, assumptions=assumed)
        assert (bool(found), found.complete, found.undecided) == (bool(models), True, ())
        assert list(found.literals) == sorted(
            (lit for lit in shared if asked is None or abs(lit) in asked), key=abs
        )


def test_minimize_finds_the_least_cost():
    rng = random.Random(3)
    for _ in range(200):
        clauses = random_formula(rng, 7, rng.randint(0, 20))
        weights, soft = random_objective(rng, 7)
        models, seen = all_models(clauses, 7), []
        best = minimize(clauses, weights, soft=soft, progress=seen.append)
        assert (bool(best), best.complete) == (bool(models), True)
        if models:
            least = min(cost_of(model, weights, soft) for model in models)
            assert best.cost == best.lower_bound == cost_of(best.model, weights, soft) == least
            assert satisfies(best.model, clauses)
            assert len(best.model) <= 7
            costs = [step.cost for step in seen]
            assert costs == sorted(set(costs), reverse=True)
            assert costs[-1] == least


@pytest.mark.parametrize("heaviest", [1, 20])
def test_minimize_agrees_with_rc2_where_counters_nest(heaviest):
    rng = random.Random(4)
    for _ in range(8):
        hard = random_formula(rng, 25, 30, widths=(3,))
        soft = [(c, rng.randint(1, heaviest)) for c in random_formula(rng, 25, 110, widths=(1, 2))]
        wcnf = WCNF()
        wcnf.extend(hard)
        wcnf.extend(*zip(*soft, strict=True))
        with RC2(wcnf, adapt=True, exhaust=True, minz=True) as peer:
            peer.compute()
            assert minimize(hard, soft=soft).cost == peer.cost


def test_the_default_cost_is_the_number_of_true_variables():
    assert minimize([[1, 2], [2, 3], [3, 4], [-2]]).model == [1, -2, 3, -4]
    assert minimize([[1, 2]], [-1, -2, -2]).cost == 0
    assert minimize([]).cost == 0
    assert minimize([[1, 2]], {1: 10**30, 2: 1}, assumptions=[-2]).cost == 10**30


def test_a_stop_at_any_point_leaves_a_true_partial_answer():
    rng = random.Random(5)
    clauses, conflicting = random_formula(rng, 9, 22), random_formula(rng, 8, 70)
    weights, soft = random_objective(rng, 9)
    least, shared = minimize(clauses, weights, soft=soft).cost, set(backbone(clauses).literals)
    states = set()
    for calls in range(60):
        best = minimize(clauses, weights, soft=soft, stop=stop_after(calls))
        assert best.lower_bound <= least
        if best.status is Status.SAT:
            assert satisfies(best.model, clauses)
            assert best.cost == cost_of(best.model, weights, soft)
            assert best.complete == (best.cost == best.lower_bound)
        forced = backbone(clauses, stop=stop_after(calls))
        if forced.status is Status.SAT:
            assert set(forced.literals) <= shared <= {*forced.literals, *forced.undecided}
        subset = mus(conflicting, stop=stop_after(calls))
        assert subset.status is Status.UNKNOWN or not is_satisfiable(subset.clauses)
        states |= {(type(o), o.status, o.complete) for o in (best, forced, subset)}
    assert len(states) == 9  # each was seen with nothing, with a part, and complete


@pytest.mark.parametrize("limit", ["time_limit", "conflict_limit", "stop"])
def test_limits_end_a_hard_question_with_the_best_so_far(limit):
    clauses = pigeonhole(14, 13)
    event = threading.Event()
    threading.Timer(0.3, event.set).start()
    limits = {limit: {"time_limit": 0.3, "conflict_limit": 300, "stop": event.is_set}[limit]}
    rng = random.Random(6)
    soft = [(clause, 1) for clause in random_formula(rng, 150, 1500, widths=(3,))]
    best = minimize([], soft=soft, **limits)
    assert not best.complete
    assert best.status is Status.UNKNOWN or best.lower_bound < best.cost == cost_of(
        best.model, {}, soft
    )
    assert largest_variable([best.model or ()]) <= 150
    assert not mus(clauses, **limits).complete


@pytest.mark.parametrize(
    "options", [{"algorithm": "cdcl"}, {"algorithm": "dpll"}, {"certify": True}]
)
def test_other_engines_serve_too(options):
    assert mus([[1], [2], [-1, 3], [-3]], **options).indices == (0, 2, 3)
    assert backbone([[1, 2], [1, -2], [2, 3]], **options).literals == (1,)
    assert minimize([[1, 2], [2, 3], [1, 3]], **options).cost == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: minimize([[1]], {0: 1}), "weights.*start at 1"),
        (lambda: minimize([[1]], {1: 0.5}), "weight must be an integer, not 0.5"),
        (lambda: minimize([[1]], soft=[([1], -1)]), r"soft\[0\].*0 or more"),
        (lambda: minimize([[1]], soft=[[1, 2, 3]]), "a clause and a weight"),
        (lambda: backbone([[1]], [-1]), "give variables"),
        (lambda: backbone([[1]], time_limit=-1), "time_limit must be 0 or more"),
        (lambda: backbone([[1]], time_limit="1"), "seconds"),
        (lambda: mus([[1]], conflict_limit=1.5), "an integer"),
        (lambda: mus([[1]], stop=True), "stop must be a function"),
        (lambda: mus([[1]], proof="proof.drat"), "only solve"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(BackjumpError, match=message):
        call()


def test_pysats_formulas_are_accepted():
    assert mus(CNF(from_clauses=[[1], [2], [-1]])).indices == (0, 2)
    assert backbone(CNF(from_clauses=[[1], [2, 3]])).literals == (1,)
    assert minimize(CNF(from_clauses=[[1, 2], [2, 3]])).model == [-1, 2, -3]
    problem = WCNFPlus()
    problem.append([[1, 2, 3], 1], is_atmost=True)
    problem.extend([[1], [2], [3, 2]], weights=[4, 2, 1])
    assert minimize(problem).cost == 3
    assert minimize(problem, {1: 10}, soft=[([-2], 5)]).cost == 6


def test_a_wcnf_file_brings_its_soft_clauses(tmp_path):
    path = tmp_path / "problem.txt"
    path.write_text("Two wishes\np wcnf 3 3 9\n9 1 2 0\n3 -1 0\n2 -2 0\n")
    with pytest.warns(DimacsWarning, match="problem.txt:1: a title"):
        best = minimize(path, [3])
    assert (best.model, best.cost) == ([-1, 2, -3], 2)
    path.write_text("p cnf 2 1\n1 2 0\n")
    assert minimize(path).cost == 1
