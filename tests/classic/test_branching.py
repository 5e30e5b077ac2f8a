"""Each heuristic makes the choices of its definition, and no other heuristic does."""

from collections import Counter
from itertools import combinations
from random import Random

import pytest
from support.classic import Run
from support.formulas import pigeonhole, random_formula

from backjump.options import TABLE


def greatest(candidates, score):
    """Ties go to the lowest variable, and then to true."""
    return max(sorted(candidates, key=lambda lit: (abs(lit), lit < 0)), key=score)


def occurrences(clauses, width=None):
    return Counter(lit for c in clauses if width in (None, len(c)) for lit in c)


def commoner(var, h):
    return var if h[var] >= h[-var] else -var


def most_often(clauses):
    h = occurrences(clauses)
    return greatest(map(abs, h), lambda x: h[x] + h[-x])


def mom(clauses, alpha=10):
    h = occurrences(clauses, min(map(len, clauses)))
    return commoner(greatest(map(abs, h), lambda x: (h[x] + h[-x]) * 2**alpha + h[x] * h[-x]), h)


def boehm(clauses, alpha=1, beta=2):
    counts = [occurrences(clauses, width) for width in range(2, 8)]

    def score(x):
        return [alpha * max(h[x], h[-x]) + beta * min(h[x], h[-x]) for h in counts]

    return commoner(greatest(map(abs, occurrences(clauses)), score), occurrences(clauses))


DEFINITIONS = {
    "dlis": lambda cs: greatest(occurrences(cs), occurrences(cs).get),
    "dlcs": lambda cs: commoner(most_often(cs), occurrences(cs)),
    "most-often": most_often,
    "mom": mom,
    "boehm": boehm,
    "jw": lambda cs: greatest(occurrences(cs), lambda a: sum(2.0 ** -len(c) for c in cs if a in c)),
    "shortest-positive": lambda cs: min([c for c in cs if min(c) > 0] or cs, key=len)[0],
}
FORMULAS = [random_formula(Random(seed), 24, 105, (2, *[3] * 9, 4, 5)) for seed in range(8)]
HARD = random_formula(Random(1), 70, 310, widths=(3,))


def dpll_decisions(branching, **options):
    return [Run(f, algorithm="dpll", branching=branching, **options).decisions() for f in FORMULAS]


@pytest.mark.parametrize("name", DEFINITIONS)
def test_a_counting_heuristic_follows_its_definition(name):
    assert dpll_decisions(name) == dpll_decisions(lambda view: DEFINITIONS[name](view.open_clauses))


def test_the_figures_of_mom_and_boehm_count():
    by_product = dpll_decisions("mom", mom_alpha=0)
    assert by_product == dpll_decisions(lambda view: mom(view.open_clauses, 0))
    assert by_product != dpll_decisions("mom")
    lopsided = dpll_decisions("boehm", boehm_alpha=3, boehm_beta=0.5)
    assert lopsided == dpll_decisions(lambda view: boehm(view.open_clauses, 3, 0.5))
    assert lopsided != dpll_decisions("boehm")


@pytest.mark.parametrize("algorithm", ["dpll", "cdcl"])
def test_no_heuristic_is_another_in_disguise(algorithm):
    runs = [
        Run(HARD, algorithm=algorithm, branching=name).decisions()
        for name in TABLE["branching"].choices
    ]
    assert all(one != other for one, other in combinations(runs, 2))


def test_first_takes_the_lowest_variable_even_if_it_came_later():
    run = Run([[7, 9], [5, 9]], algorithm="dpll", branching="first")
    run.solve()
    run.add([[2, 9]])
    assert run.decisions() == [-2, -5, -7]


def follow(branching, on_decide, on_analyze, **options):
    """Run CDCL, and give `on_decide` each decision with the literals that were free for it."""
    run = Run(HARD, branching=branching, phase_saving=False, **options)

    def decide(lit):
        free = [*run.inspector.free_variables(), abs(lit)]
        on_decide(run, lit, [sign * var for var in free for sign in (1, -1)])

    run.watch(decide=decide, analyze=lambda _: on_analyze(run)).solve()
    assert run.stat("conflicts") > 50


def resolved_literals(run):
    resolved = run.inspector.resolved_clauses(run.engine.search)
    return [lit for clause in resolved for lit in run.inspector.clause(clause)]


def test_evsids_picks_the_variable_that_recent_conflicts_met_most():
    scores, bump = Counter(), [1.0]

    def analyze(run):
        at_root = {abs(lit) for lit, level, _ in run.inspector.assignments() if level == 0}
        scores.update(dict.fromkeys(set(map(abs, resolved_literals(run))) - at_root, bump[0]))
        bump[0] /= 0.95

    def decide(run, lit, free):
        assert lit < 0
        assert scores[-lit] == max(scores[abs(other)] for other in free)

    follow("evsids", decide, analyze)


def test_vsids_halves_its_scores_and_adds_the_recent_clauses():
    scores, recent = occurrences(HARD), Counter()

    def decide(run, lit, free):
        if run.stat("decisions") % 7 == 1 and run.stat("decisions") > 1:
            for other in range(-70, 71):
                scores[other] = scores[other] / 2 + recent.pop(other, 0)
        assert scores[lit] == pytest.approx(max(scores[other] for other in free))

    follow("vsids", decide, lambda run: recent.update(run.derived()), vsids_interval=7)


def test_vsids_breaks_ties_by_the_seed():
    firsts = {Run(pigeonhole(5, 4), seed, branching="vsids").decisions()[0] for seed in range(9)}
    assert len(firsts) > 3


def test_berkmin_serves_the_newest_clause_that_is_not_satisfied():
    counts = Counter()

    def analyze(run):
        counts.update(resolved_literals(run))
        if run.stat("conflicts") % 16 == 0:
            for lit in counts:
                counts[lit] /= 4

    def decide(run, lit, free):
        true = {entry[0] for entry in run.inspector.assignments()} - {lit}
        learned = map(run.inspector.clause, reversed(run.inspector.learned_clauses()))
        candidates = set(next((c for c in learned if not true & set(c)), free)) & set(free)
        assert lit in candidates
        assert counts[lit] == max(counts[other] for other in candidates)

    follow("berkmin", decide, analyze, berkmin_interval=16)


def test_vmtf_moves_the_commonest_literals_of_a_learned_clause_to_the_front():
    counts = occurrences(HARD)

    def by_count(literals):
        return sorted(literals, key=lambda lit: (-counts[lit], abs(lit), lit < 0))

    order = by_count(lit for lit in range(-70, 71) if lit)

    def analyze(run):
        counts.update(run.derived())
        moved = by_count(run.derived())[:3]
        order[:] = moved + [lit for lit in order if lit not in moved]

    def decide(run, lit, free):
        assert lit == next(other for other in order if other in free)

    follow("vmtf", decide, analyze, vmtf_moves=3)
