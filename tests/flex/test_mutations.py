"""Breaking any step of `add` on purpose makes the audit of the invariants fail.

Compiling a kernel for each mutant would take minutes. Kernel files are plain Python, so the real
source of `order.py` and `gamma.py` runs here in the interpreter, with stand-ins for C.
"""

import ast
from dataclasses import make_dataclass
from pathlib import Path
from random import Random
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
from support.flex import Auditor

import backjump.kernel

KERNEL = Path(backjump.kernel.__file__).parent
FILES = ("core/literals.py", "flex/order.py", "flex/gamma.py")
VARIABLES = 6


class Vector(list):
    push_back, pop_back, size = list.append, list.pop, list.__len__

    def back(self):
        return self[-1]

    def empty(self):
        return not self

    def resize(self, size, value):
        self.extend([value] * (size - len(self)))

    def data(self):
        return 0  # only the proof would read through it


def zero_fields(cls):
    """As Cython does for a class of the kernel."""
    initialise = cls.__init__

    def __init__(self, *arguments):
        for name, kind in cls.__annotations__.items():
            setattr(self, name, Vector() if kind.startswith("vector") else 0)
        initialise(self, *arguments)

    cls.__init__ = __init__
    return cls


def load_gamma(original="", mutant=""):
    source = "\n".join((KERNEL / name).read_text(encoding="utf-8") for name in FILES)
    assert not original or source.count(original) == 1, "the mutation no longer fits the source"
    tree = ast.parse(source.replace(original, mutant))
    tree.body = [node for node in tree.body if not isinstance(node, ast.Import | ast.ImportFrom)]
    cython = MagicMock(compiled=True, cclass=zero_fields)
    cython.final = cython.cfunc = cython.inline = cython.nogil = lambda function: function
    cython.exceptval = lambda *_, **__: cython.final
    cython.declare = cython.cast = lambda _, value: value
    cython.struct = lambda **fields: make_dataclass("Struct", fields)
    namespace = {"cython": cython}
    exec("from __future__ import annotations\n" + ast.unparse(tree), namespace)
    return namespace["Gamma"]


def name(lit):
    return -(lit // 2 + 1) if lit % 2 else lit // 2 + 1


def add_random_clauses(make_gamma, rng):
    """Feed `add` clauses that the bias falsifies, until it derives the empty clause."""
    workspace = SimpleNamespace(
        trail=SimpleNamespace(recency=lambda _: rng.random()), prove=max, retract=max
    )
    gamma, auditor, stored = make_gamma(workspace), Auditor(VARIABLES), {}
    gamma.grow(VARIABLES)
    while True:
        chosen = rng.sample(range(VARIABLES), rng.randint(2, 4))
        gamma.clause = Vector(gamma.bias[var] ^ 1 for var in chosen)
        given = set(map(name, gamma.clause))
        if not gamma.add():
            assert not gamma.clause, "it gave up early"
            return
        newest = tuple(map(name, gamma.clause))
        assert follows(newest, [given, *stored.values()]), "the stored clause does not follow"
        for var in gamma.dropped:
            del stored[var]
        assert stored.setdefault(gamma.clause[0] // 2, newest) is newest, "a clause was overwritten"
        auditor.audit(list(map(name, gamma.bias)), edges(gamma.order), [*stored.values()], newest)


def follows(clause, premises):
    """By unit propagation."""
    true = {-lit for lit in clause}
    for _ in premises:
        for premise in premises:
            rest = [lit for lit in premise if -lit not in true]
            if not rest:
                return True
            if len(rest) == 1:
                true.add(rest[0])
    return False


def edges(order):
    found = []
    for source, edge in enumerate(order.outgoing):
        while edge:
            found.append((source + 1, order.edges[edge].target + 1))
            edge = order.edges[edge].after
    return found


def audit(make_gamma):
    for seed in range(40):
        add_random_clauses(make_gamma, Random(seed))


def test_the_real_add_passes():
    audit(load_gamma())


@pytest.mark.parametrize(
    ("original", "mutant"),
    [
        pytest.param(
            "Visit(var, self.order.outgoing[var])",
            "Visit(var, NO_EDGE)",
            id="conclusion not maximal",
        ),
        pytest.param("var != INVALID and self.concluded[var]", "False", id="no resolution"),
        pytest.param(
            "self.clause.push_back(negate(self.bias[source]))",
            "self.flags[source] &= ~_IN_CLAUSE",
            id="resolvent lacks the antecedent",
        ),
        pytest.param(
            "self.order.add_antecedent(variable_of(lit), var)", "pass", id="antecedent not ordered"
        ),
        pytest.param("self._weaken_at(var)", "pass", id="no weakening"),
        pytest.param("self.order.set_anchor(var, follower)", "pass", id="order only from clauses"),
        pytest.param(
            "self._collect_successors(self.followers[done])", "pass", id="only direct followers"
        ),
        pytest.param("self._drop(follower)", "pass", id="nothing dropped"),
        pytest.param("self.bias[var] = self.clause[0]", "pass", id="bias not flipped"),
    ],
)
def test_a_broken_add_fails(original, mutant):
    broken = load_gamma(original, mutant)
    with pytest.raises(AssertionError):
        audit(broken)
