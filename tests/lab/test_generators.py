import hashlib
import io
import pickle
from itertools import combinations, product
from math import isqrt
from random import Random

import pytest
from pysat.solvers import Minisat22
from support.oracles import all_models, is_satisfiable

import backjump
from backjump import BackjumpError, InputError, generate
from backjump.cli import main
from backjump.lab.generators.primes import is_prime, random_factors


def peer_model(formula):
    with Minisat22(bootstrap_with=list(map(list, formula))) as peer:
        return peer.get_model() if peer.solve() else None


def divisors(number):
    return [d for d in range(2, isqrt(number) + 1) if number % d == 0]


def text_of(formula):
    file = io.BytesIO()
    formula.write(file)
    return file.getvalue().decode()


def test_primality_agrees_with_trial_division():
    assert all(is_prime(n) == (n > 1 and not divisors(n)) for n in range(5000))


def test_strong_pseudoprimes_are_composite():
    passes_twelve_bases, passes_thirteen = 318665857834031151167461, 3317044064679887385961981
    assert not any(map(is_prime, [3215031751, passes_twelve_bases, passes_thirteen]))
    assert is_prime(2**61 - 1) and is_prime(2**127 - 1)


def test_random_factors_have_the_stated_lengths():
    for bits, seed in product(range(3, 36), range(6)):
        p, q = random_factors(Random(seed), bits)
        assert (p * q).bit_length() == bits and abs(p.bit_length() - q.bit_length()) <= 3
        assert not divisors(p) and not divisors(q)


def test_the_models_of_a_number_are_exactly_its_factorisations():
    for number in range(2, 270):
        formula = generate.factoring(number=number)
        with Minisat22(bootstrap_with=list(map(list, formula))) as peer:
            found = {formula.decode(model) for model in peer.enum_models()}
        assert found == {(d, number // d) for d in divisors(number)}


def test_a_model_decodes_to_two_primes():
    formula = pickle.loads(pickle.dumps(generate.factoring(18, seed=5)))
    p, q = formula.decode(backjump.solve(formula).model)
    assert p * q == formula.number and formula.number.bit_length() == 18
    assert is_prime(p) and is_prime(q)
    for no_model in None, [1, 2, 3]:
        with pytest.raises(InputError):
            formula.decode(no_model)


def test_random_clauses_are_uniform():
    clauses = [frozenset(clause) for clause in generate.random(4, 6400, seed=1)]
    counts = [clauses.count(clause) for clause in set(clauses)]
    assert len(counts) == 32 and 150 < min(counts) <= max(counts) < 250


def test_planting_leaves_all_clauses_that_one_assignment_satisfies():
    formula = generate.random(5, 2000, planted=True, seed=2)
    assert len(set(map(frozenset, formula))) == 70
    assert len(all_models(list(formula), 5)) == 1
    assert len(generate.random(100)) == 427 and len(generate.random(10, ratio=2.5, k=4)) == 25


def test_pigeonhole_counts():
    assert not is_satisfiable(list(generate.pigeonhole(3)))
    assert len(all_models(list(generate.pigeonhole(3, pigeons=3)), 9)) == 6


@pytest.mark.parametrize(("vertices", "degree"), [(3, 2), (4, 3), (5, 4), (4, 5)])
def test_parity_has_the_models_that_linear_algebra_predicts(vertices, degree):
    edges = vertices * degree // 2
    for seed in range(5):
        assert not is_satisfiable(list(generate.parity(vertices, degree=degree, seed=seed)))
        formula = generate.parity(vertices, degree=degree, satisfiable=True, seed=seed)
        assert len(all_models(list(formula), edges)) == 2 ** (edges - vertices + 1)


def test_coloring():
    assert len(all_models(list(generate.coloring(3, 3)), 9)) == 6
    assert not is_satisfiable(list(generate.coloring(4, 6)))
    complete = {frozenset(clause) for clause in generate.coloring(6, 15, colors=1)}
    assert complete >= {frozenset((-a, -b)) for a, b in combinations(range(1, 7), 2)}
    for seed in range(5):
        assert peer_model(generate.coloring(10, 33, planted=True, seed=seed))


COMMANDS = {
    "factoring --bits 16 --seed 3": "0c8f36d57ae7",
    "factoring --number 221": "3b7dd6686e02",
    "random --variables 20 --clauses 50 --k 4 --planted --seed 3": "c1ea13d2461c",
    "pigeonhole --holes 3 --pigeons 4": "3854e80d6204",
    "parity --vertices 6 --degree 3 --satisfiable --seed 3": "7442cbc125f5",
    "coloring --vertices 9 --edges 12 --colors 3 --seed 3": "e874ed160770",
}


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_gives_the_same_file_for_ever_and_records_itself(command, capfd, tmp_path):
    assert main(["generate", *command.split()]) == 0
    text = capfd.readouterr().out
    assert text.startswith(f"c backjump generate {command}\n")
    assert hashlib.sha256(text.encode()).hexdigest()[:12] == COMMANDS[command]
    assert main(["generate", *command.split(), "-o", str(tmp_path / "f.cnf")]) == 0
    assert (tmp_path / "f.cnf").read_text() == text
    assert len(backjump.read_dimacs(tmp_path / "f.cnf", strict=True)) > 0


def test_python_and_the_shell_agree(capfd):
    main(["generate", "random", "-n", "30", "--ratio", "2", "--seed", "1"])
    assert capfd.readouterr().out == text_of(generate.random(30, 60, seed=1))
    assert list(generate.random(30, 60, seed=1)) != list(generate.random(30, 60, seed=2))


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("", "KIND"),
        ("sudoku", "factoring"),
        ("factoring", "either bits or number"),
        ("factoring --bits 8 --number 15", "not both"),
        ("factoring --bits 2", "at least 3"),
        ("factoring --bits 1000000", "at most 2048"),
        ("factoring --number 1", "at least 2"),
        ("random --variables 2", "k must be at most 2"),
        ("random --variables 9 --ratio nan", "ratio"),
        ("random --variables 9 --clauses 9999999999", "limit"),
        ("random --variables 9 --seed -1", "seed"),
        ("pigeonhole --holes 100000", "limit"),
        ("parity --vertices 5 --degree 3", "odd"),
        ("coloring --vertices 4 --edges 7", "at most 6"),
        ("coloring --vertices 4 --edges 6 --planted", "at most 5"),
    ],
)
def test_bad_parameters_get_one_line(command, cause, capfd):
    assert main(["generate", *command.split()]) == 1
    out, err = capfd.readouterr()
    assert not out and cause in err and err.count("\n") == 1


def test_wrong_types_are_refused():
    with pytest.raises(TypeError, match="bits") as caught:
        generate.factoring(20.0)
    assert isinstance(caught.value, BackjumpError)
