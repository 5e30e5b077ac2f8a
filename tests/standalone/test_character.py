"""What makes each algorithm itself: these would fail if another stood in its place."""

import io
import random
from array import array
from itertools import product

import pytest
from support.formulas import pigeonhole, random_formula
from support.oracles import proof_refutes

import backjump
from backjump import InputError, OptionError, Solver, Status

BUCKET_EXAMPLE = [[1, 2, -3, 4], [-1, 2, 4], [1, -2, -3], [3, 5], [3, -5], [-3, -4], [-1, -2, 4]]


def lemmas(clauses, **options):
    proof = io.StringIO()
    result = backjump.solve(clauses, proof=proof, **options)
    lines = [line.split() for line in proof.getvalue().splitlines() if not line.startswith("d")]
    return result, [sorted(map(int, words[:-1]), key=abs) for words in lines]


def test_bucket_elimination_follows_the_worked_example():
    _, steps = lemmas(BUCKET_EXAMPLE, algorithm="bucket")
    assert sorted(steps[:2]) == [[-2, -3, 4], [2, -3, 4]]
    assert steps[2] == [-3, 4]
    assert sorted(steps[3:7]) == [[-4, -5], [-4, 5], [4, -5], [4, 5]]
    assert sorted(steps[7:9]) == [[-5], [5]]
    assert steps[9:] == [[]]


def test_the_bucket_order_can_follow_occurrences():
    _, steps = lemmas(BUCKET_EXAMPLE, algorithm="bucket", bucket_order="occurrences")
    assert steps[0] == [3]  # 5 is in the fewest clauses


def test_davis_putnam_takes_units_then_pure_literals_then_the_fewest_pairs():
    _, steps = lemmas([[1, 2], [-1, 2], [-2, 3, 4], [-3], [3, 5, -4]], algorithm="dp")
    assert sorted(steps[:2]) == [[-4, 5], [-2, 4]]
    assert steps[2:] == []  # 5 is pure, then 4, then 2
    assert lemmas(BUCKET_EXAMPLE, algorithm="dp")[1][0] == [3]


def test_saturation_derives_every_consequence():
    chain = [[-1, 2], [-2, 3], [-3, 4]]
    assert sorted(lemmas(chain, algorithm="saturation")[1]) == [[-2, 4], [-1, 3], [-1, 4]]
    assert lemmas(chain, algorithm="dp")[1] == lemmas(chain, algorithm="bucket")[1] == []


def test_subsumption_drops_a_resolvent():
    clauses = [[1, 2, 3], [-1, 2, 4], [3, 4]]
    assert lemmas(clauses, algorithm="bucket")[1] == []
    assert lemmas(clauses, algorithm="bucket", subsumption=False)[1] == [[2, 3, 4]]


@pytest.mark.parametrize("algorithm", ["dp", "bucket", "saturation"])
@pytest.mark.parametrize("limit", [3, 500])
def test_resolution_stops_at_the_clause_limit(algorithm, limit):
    result = backjump.solve(pigeonhole(8, 7), algorithm=algorithm, clause_limit=limit)
    assert result.status is Status.UNKNOWN
    assert f"clause limit of {limit}" in result.reason
    assert result.stats["clauses"] == limit


def test_the_truth_table_visits_every_row_and_refuses_too_many():
    clauses = [list(range(1, 17)), [16], [-16]]
    assert backjump.solve(clauses, algorithm="truth-table").stats["conflicts"] == 2**16 // 64
    assert backjump.solve([[10**8]], algorithm="truth-table").value(10**8)
    with pytest.raises(InputError, match="33 variables"):
        backjump.solve([list(range(1, 34))], algorithm="truth-table")


def success_rate(clauses, flips, **options):
    """How often a try from all false finds a model within `flips`."""
    tries = 0
    for seed in range(600):
        with Solver(clauses, seed, max_flips=flips, **options) as solver:
            solver.set_phases(range(-9, 0))
            tries += solver.solve().stats["tries"]
    return 600 / tries


def test_gsat_flips_the_best_variable_of_all():
    star = [[1, 2], [1, 3], [1, 4]]
    assert success_rate(star, 1, algorithm="gsat") == 1
    assert success_rate(star, 1, algorithm="walksat") == pytest.approx(0.5, abs=0.06)
    tie = [[1, 2], [1, 3], [2, 4], [3, 4], [-2, 5], [-3, 5]]  # 1 and 4 score 2, the others less
    assert success_rate(tie, 2, algorithm="gsat") == 1


def test_gsat_makes_ten_flips_a_variable_in_each_try():
    result = backjump.solve(pigeonhole(3, 2), algorithm="gsat", max_tries=4)
    assert (result.stats["flips"], result.stats["restarts"]) == (4 * 60, 3)
    assert result.stats["fewest_false"] == 1
    assert "max_tries=4" in result.reason


@pytest.mark.parametrize("noise", [0, 0.567, 1])
def test_walksat_takes_a_free_flip_and_else_obeys_the_noise(noise):
    assert success_rate([[1, 2], [-2, 3]], 1, algorithm="walksat", noise=noise) == 1
    costly = [[1, 2], [-1, 3], [-2, 4], [-2, 5]]
    rate = success_rate(costly, 2, algorithm="walksat", noise=noise)
    assert rate == pytest.approx(1 - noise / 2, abs=0.05)


@pytest.mark.parametrize(
    ("padding", "options", "odds"),
    [
        ([-6], {}, (1.9 / 0.9) ** 2.06),
        ([-6], {"cb": 1, "eps": 4}, 5 / 4),
        ([-6, -7, -8, -9], {}, 2.85),
        ([-6, -7, -8, -9], {"cb": 0.5}, 0.5),
    ],
)
def test_probsat_weighs_by_breakcount(padding, options, odds):
    rate = success_rate([[1, 2], [-2, 3], padding], 1, algorithm="probsat", **options)
    assert rate == pytest.approx(odds / (odds + 1), abs=0.045)


def test_lookahead_fixes_failed_and_necessary_literals_without_a_decision():
    result, steps = lemmas([[-1, 2], [-1, -2], [1, 3], [1, -3]], algorithm="lookahead")
    assert (result.status, result.stats["decisions"]) == (Status.UNSAT, 0)
    # 4 follows from both values of 1, but its negation propagates nothing.
    both_ways = [[-1, 2], [-1, 3], [-2, -3, 4], [1, 5], [1, 6], [-5, -6, 4]]
    result, steps = lemmas(both_ways, algorithm="lookahead", double_lookahead=False)
    assert steps[1] == [4]
    assert result.stats["failed_literals"] == 0


def test_double_lookahead_refutes_what_takes_two_decisions():
    cube = [[a, b, c] for a, b, c in product((1, -1), (2, -2), (3, -3))]
    assert backjump.solve(cube, algorithm="lookahead").stats["decisions"] == 0
    single = backjump.solve(cube, algorithm="lookahead", double_lookahead=False)
    assert single.stats["decisions"] == 2


def test_lookahead_branches_on_the_product_and_not_the_sum():
    lopsided = [[1, var, var + 1] for var in range(10, 40, 2)]
    balanced = [[2 if var % 4 else -2, var, var + 1] for var in range(50, 62, 2)]
    filler = [[-var, -(var + 1), -(var + 2)] for var in range(10, 62)]
    assert sorted(backjump.cubes(lopsided + balanced + filler, 2)) == [[-2], [2]]


def test_more_candidates_give_a_smaller_tree():
    clauses = random_formula(random.Random(1), 120, 560, (3,))
    sizes = [
        backjump.solve(clauses, algorithm="lookahead", preselect=count).stats["decisions"]
        for count in (1, 8, 200)
    ]
    assert sizes[0] > sizes[1] > sizes[2]


def test_2sat_names_the_wide_clauses_and_stays_usable():
    with Solver([[1, 2], [1, -1, 5], [2, 2, 3], [1, -2, 3]], algorithm="2sat") as solver:
        for _ in range(2):
            with pytest.raises(InputError, match=r"not 2-SAT.*: \(1 -2 3\)$"):
                solver.solve()


def is_renamable(clauses, count):
    return any(
        all(sum(lit * signs[abs(lit) - 1] > 0 for lit in clause) <= 1 for clause in clauses)
        for signs in product((1, -1), repeat=count)
    )


def test_horn_refuses_exactly_what_no_renaming_mends():
    rng, refused = random.Random(2), 0
    for _ in range(200):
        clauses = random_formula(rng, 7, rng.randint(1, 7), (1, 2, 2, 3, 4, 6))
        try:
            backjump.solve(clauses, algorithm="horn")
        except InputError as error:
            witnesses = error.clauses
        else:
            assert is_renamable(clauses, 7)
            continue
        assert all(clause in clauses for clause in witnesses)
        assert not is_renamable(witnesses, 7)
        refused += 1
    assert 40 < refused < 160


def test_horn_names_only_the_guilty_and_gives_the_least_model():
    innocent = [[-4, 5], [-5, -6, 7], [4]]
    with pytest.raises(InputError, match=r"Horn.*: \(1 2 3\), \(-1 -2 -3\)$"):
        backjump.solve([*innocent, [1, 2, 3], [-1, -2, -3]], algorithm="horn")
    assert backjump.solve(innocent, algorithm="horn").model == [-1, -2, -3, 4, 5, -6, -7]


@pytest.mark.parametrize("algorithm", ["2sat", "horn", "dp", "bucket", "lookahead"])
def test_a_long_chain_meets_no_recursion_limit(algorithm):
    chain = array("i", [lit for var in range(1, 200_000) for lit in (-var, var + 1, 0)] + [1, 0])
    assert backjump.solve(chain, algorithm=algorithm).value(200_000)
    assert not backjump.solve(chain + array("i", [-200_000, 0]), algorithm=algorithm)


def test_lookahead_on_a_formula_too_large_for_a_snapshot_at_each_node():
    padding = [list(range(100 + start, 100_100 + start)) for start in range(12)]
    clauses, proof = pigeonhole(5, 4), io.BytesIO()
    result = backjump.solve(clauses + padding, algorithm="lookahead", proof=proof, preselect=8)
    assert result.status is Status.UNSAT
    assert proof_refutes(clauses, proof.getvalue())


@pytest.mark.parametrize(
    "options",
    [
        {"algorithm": "probsat", "noise": 0.5},
        {"algorithm": "dp", "max_flips": 5},
        {"algorithm": "walksat", "learning": "1uip"},
    ],
    ids=str,
)
def test_an_option_of_another_algorithm_is_refused(options):
    with pytest.raises(OptionError, match="has no use for"):
        Solver(**options)
