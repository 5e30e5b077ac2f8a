"""Formulas that resolution finds hard, and a direct way into the analyses."""

from itertools import combinations, count, product
from random import Random

from fuzzing.formulas import at_most_clauses, disguised, xor_clauses

from backjump._structure import Workspace
from backjump.engines.interface import Budget, pack, unpack

from .formulas import random_formula
from .oracles import largest_variable


class ProofBuffer:
    binary = True

    def __init__(self):
        self.steps = bytearray()

    def write(self, steps):
        self.steps += steps


def packed(clauses):
    return pack(lit for clause in clauses for lit in (*clause, 0))


def unpacked(data):
    clauses = [[]]
    for lit in unpack(data):
        clauses.append([]) if lit == 0 else clauses[-1].append(lit)
    return clauses[:-1]


def workspace(clauses, proof=None, seed=0):
    """None if unit propagation refutes the clauses."""
    space = Workspace(seed, proof, largest_variable(clauses))
    space.add(packed(clauses))
    return space if space.prepare(Budget()) else None


def hidden(clauses, seed=0):
    """Renamed, flipped and shuffled, among easy clauses on other variables."""
    rng, used = Random(seed), largest_variable(clauses)
    noise = [
        [lit + used if lit > 0 else lit - used for lit in clause]
        for clause in random_formula(rng, 40, 80, (3, 3, 4))
    ]
    return disguised(rng, clauses + noise)


def matrix(names, rows, columns):
    return [[next(names) for _ in range(columns)] for _ in range(rows)]


def tseitin(vertices, seed=0, odd=True):
    """Parities on the union of two random Hamiltonian cycles."""
    rng, stars, edges = Random(seed), [[] for _ in range(vertices)], count(1)
    for _ in range(2):
        cycle = rng.sample(range(vertices), vertices)
        for index, edge in zip(range(vertices), edges, strict=False):
            stars[cycle[index]].append(edge)
            stars[cycle[index - 1]].append(edge)
    for star in stars[odd:]:
        star[0] *= -1
    return [clause for star in stars for clause in xor_clauses(star)]


def chained_xor(literals, names):
    """An odd number of `literals` is true, in pieces of four that the new `names` join."""
    clauses, rest = [], list(literals)
    while len(rest) > 4:
        rest.append(next(names))
        clauses += xor_clauses([*rest[:3], -rest[-1]])
        del rest[:3]
    return clauses + xor_clauses(rest)


def hashed(rng, variables, ratio, hashes):
    """Random clauses, and XORs on half of their variables, as approximate counters add them."""
    xors = random_formula(rng, variables, hashes, (variables // 2,))
    return random_formula(rng, variables, int(ratio * variables), (3,)), xors


def as_clauses(clauses, xors):
    names = count(largest_variable(clauses + xors) + 1)
    return clauses + [clause for xor in xors for clause in chained_xor(xor, names)]


def exact_cover(pieces):
    """Each cell lies in exactly one chosen piece."""
    covering = {}
    for var, piece in enumerate(pieces, 1):
        for cell in piece:
            covering.setdefault(cell, []).append(var)
    return [c for star in covering.values() for c in (star, *at_most_clauses(star, 1))]


def mutilated_chessboard(side):
    cells = set(product(range(side), repeat=2)) - {(0, 0), (side - 1, side - 1)}
    dominoes = [((x, y), to) for x, y in sorted(cells) for to in ((x + 1, y), (x, y + 1))]
    return exact_cover(domino for domino in dominoes if domino[1] in cells)


def clique_colouring(vertices, size, colours):
    names = count(1)
    members, paint = matrix(names, size, vertices), matrix(names, vertices, colours)
    clauses = members + paint
    for group in (*members, *zip(*members, strict=True), *paint):
        clauses += at_most_clauses(group, 1)
    for (u, v), edge in zip(combinations(range(vertices), 2), names, strict=False):
        clauses += [[edge, -a[u], -b[v]] for a in members for b in members if a is not b]
        clauses += [[-edge, -a, -b] for a, b in zip(paint[u], paint[v], strict=True)]
    return clauses


def relativized_pigeonhole(pigeons, places, holes):
    """Pigeons fly to resting places, and on from there to holes."""
    names = count(1)
    first, second = matrix(names, pigeons, places), matrix(names, places, holes)
    (used,) = matrix(names, 1, places)
    clauses = [list(row) for row in first]
    for place, arrivals in enumerate(zip(*first, strict=True)):
        clauses += at_most_clauses(arrivals, 1)
        clauses += [[-arrival, used[place]] for arrival in arrivals]
        clauses.append([-used[place], *second[place]])
    for a, b in combinations(range(places), 2):
        clauses += [[-used[a], -used[b], -x, -y] for x, y in zip(second[a], second[b], strict=True)]
    return clauses


def ramsey(red, blue, vertices):
    edge = {pair: var for var, pair in enumerate(combinations(range(vertices), 2), 1)}
    return [
        [sign * edge[pair] for pair in combinations(clique, 2)]
        for sign, size in ((-1, red), (1, blue))
        for clique in combinations(range(vertices), size)
    ]
