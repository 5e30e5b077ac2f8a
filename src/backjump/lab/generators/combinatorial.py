"""Pigeonhole, parity and colouring formulas."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import comb, isqrt
from random import Random

from ...errors import InputError
from ..arguments import integer
from .circuit import Circuit
from .generated import GeneratedFormula, command, refuse_if_huge

MAX_DEGREE = 16  # a vertex takes 2^(degree - 1) clauses

_Edge = tuple[int, int]


def pigeonhole(holes: int, pigeons: int | None = None) -> GeneratedFormula:
    """Every pigeon gets a hole of its own. By default there is one pigeon too many.

    Variable `p * holes + h + 1` puts pigeon `p` in hole `h`, both counted from 0.
    """
    holes = integer("holes", holes, 1)
    pigeons = holes + 1 if pigeons is None else integer("pigeons", pigeons, 1)
    refuse_if_huge(holes * pigeons**2)
    circuit = Circuit()
    seats = [circuit.word(holes) for _ in range(pigeons)]
    for choices in seats:
        circuit.clause(*choices)
    for hole in zip(*seats, strict=True):
        _at_most_one(circuit, hole)
    return GeneratedFormula(circuit, [command("pigeonhole", {"holes": holes, "pigeons": pigeons})])


def parity(
    vertices: int, *, degree: int = 4, satisfiable: bool = False, seed: int = 0
) -> GeneratedFormula:
    """A variable for each edge of a random connected regular graph, and a parity for each vertex.

    Each edge counts at two vertices, so there is a model exactly if the parities sum to 0. Such
    formulas are hard for resolution: Urquhart, "Hard Examples for Resolution", JACM 1987.
    """
    vertices, seed = integer("vertices", vertices, 3), integer("seed", seed)
    degree = integer("degree", degree, 2, MAX_DEGREE)
    if vertices * degree % 2:
        raise InputError("no graph has an odd number of vertices that all have an odd degree")
    refuse_if_huge(vertices * degree << (degree - 1))
    rng, circuit = Random(seed), Circuit()
    incident: list[list[int]] = [[] for _ in range(vertices)]
    for one, other in _regular_graph(rng, vertices, degree):
        edge = circuit.variable()
        incident[one].append(edge)
        incident[other].append(edge)
    charges = [rng.getrandbits(1) for _ in range(vertices - 1)]
    charges.append((sum(charges) + (not satisfiable)) % 2)
    for edges, charge in zip(incident, charges, strict=True):
        circuit.require_parity(edges, odd=bool(charge))
    parameters = {"vertices": vertices, "degree": degree, "satisfiable": bool(satisfiable)}
    return GeneratedFormula(circuit, [command("parity", {**parameters, "seed": seed})])


def coloring(
    vertices: int,
    edges: int | None = None,
    *,
    colors: int = 3,
    planted: bool = False,
    seed: int = 0,
) -> GeneratedFormula:
    """Colour a random graph so that no edge joins two vertices of one colour.

    Variable `v * colors + c + 1` gives vertex `v` colour `c`, both counted from 0. The default is
    2.3 edges a vertex, which is hard for three colours. With `planted`, all edges respect a hidden
    colouring that uses the colours equally often.
    """
    vertices, colors = integer("vertices", vertices, 1), integer("colors", colors, 1)
    seed = integer("seed", seed)
    classes = min(colors, vertices) if planted else vertices
    size, larger = divmod(vertices, classes)
    most = comb(vertices, 2) - classes * comb(size, 2) - larger * size
    edges = min(vertices * 23 // 10, most) if edges is None else integer("edges", edges, 0, most)
    refuse_if_huge(colors * (vertices * colors + 2 * edges))
    rng, circuit = Random(seed), Circuit()
    palettes = [circuit.word(colors) for _ in range(vertices)]
    for palette in palettes:
        circuit.clause(*palette)
        _at_most_one(circuit, palette)
    rng.shuffle(palettes)  # hides the classes
    for one, other in _random_graph(rng, vertices, edges, classes):
        for a, b in zip(palettes[one], palettes[other], strict=True):
            circuit.clause(-a, -b)
    sizes = {"vertices": vertices, "edges": edges, "colors": colors}
    comment = command("coloring", {**sizes, "planted": bool(planted), "seed": seed})
    return GeneratedFormula(circuit, [comment])


def _at_most_one(circuit: Circuit, literals: Sequence[int]) -> None:
    for a, b in combinations(literals, 2):
        circuit.clause(-a, -b)


def _regular_graph(rng: Random, vertices: int, degree: int) -> list[_Edge]:
    """Random cycles through all vertices, and a matching for an odd degree. Edges may repeat."""
    edges: list[_Edge] = []
    for _ in range(degree // 2):
        order = rng.sample(range(vertices), vertices)
        edges += zip(order, order[1:] + order[:1], strict=True)
    if degree % 2:
        order = rng.sample(range(vertices), vertices)
        edges += zip(order[::2], order[1::2], strict=True)
    return edges


def _random_graph(rng: Random, vertices: int, edges: int, classes: int) -> list[_Edge]:
    """Distinct edges, uniform among those whose ends differ modulo `classes`."""
    chosen: dict[_Edge, None] = {}
    while len(chosen) < edges:
        rank = rng.randrange(comb(vertices, 2))
        high = (1 + isqrt(1 + 8 * rank)) // 2
        low = rank - comb(high, 2)
        if (high - low) % classes:
            chosen[low, high] = None
    return list(chosen)
