"""Families of formulas that wake the solver's techniques, with near misses and in disguise.

A family takes a generator and a size from 1 to 4. Size 1 has about ten variables, and size 4 takes
the tuned engine some hundred conflicts.
"""

from itertools import combinations, product

from support.formulas import pigeonhole, random_clause, random_formula
from support.oracles import largest_variable


def xor_clauses(literals):
    """An odd number of `literals` is true."""
    return [
        [sign * literal for sign, literal in zip(signs, literals, strict=True)]
        for signs in product((1, -1), repeat=len(literals))
        if signs.count(-1) % 2 == 0
    ]


def at_most_clauses(literals, bound):
    return [[-literal for literal in group] for group in combinations(literals, max(bound + 1, 0))]


def uniform(rng, size):
    num_vars = rng.randint(*((3, 10), (10, 25), (25, 50), (50, 90))[size - 1])
    widths, ratio = rng.choice(
        [((3,), 4.2), ((3,), 4.2), ((2, 3, 3, 3, 4), 3.3), ((2, 2, 3), 1.5), ((2, 3, 5, 6), 3.5)]
    )
    return random_formula(rng, num_vars, int(num_vars * ratio * rng.uniform(0.8, 1.15)), widths)


def two_cnf(rng, size):
    return random_formula(rng, 8 * size, rng.randint(6 * size, 14 * size), (2,))


def horn(rng, size):
    clauses = random_formula(rng, 8 * size, rng.randint(8 * size, 20 * size), (1, 2, 2, 2, 3, 3))
    return [
        [abs(head) if rng.random() < 0.8 else -abs(head), *(-abs(lit) for lit in body)]
        for head, *body in clauses
    ]


def _gate(kind, output, inputs):
    if kind == "and":
        return [[output, *(-lit for lit in inputs)], *([-output, lit] for lit in inputs)]
    if kind == "xor":
        return xor_clauses([-output, *inputs])
    if kind == "same":
        return xor_clauses([-output, inputs[0]])
    condition, then, otherwise = inputs
    return [
        [side * condition, sign * output, -sign * value]
        for side, value in ((-1, then), (1, otherwise))
        for sign in (1, -1)
    ]


def _gates(rng, inputs, count):
    shapes = [("and", 2), ("and", 2), ("and", 3), ("xor", 2), ("xor", 3), ("ite", 3), ("same", 1)]
    return [
        (kind, output, random_clause(rng, output - 1, arity))
        for output, (kind, arity) in enumerate(rng.choices(shapes, k=count), inputs + 1)
    ]


def circuit(rng, size):
    inputs, count = 2 + 2 * size, rng.randint(3, 5 * size * size)
    clauses = [clause for gate in _gates(rng, inputs, count) for clause in _gate(*gate)]
    return clauses + random_formula(rng, inputs + count, rng.randint(1, 4 * size), (1, 2, 3, 3))


def miter(rng, size):
    """Two copies of a circuit, of which some output must differ."""
    inputs, count = 2 + 2 * size, rng.randint(2, 3 * size * size)
    first = [clause for gate in _gates(rng, inputs, count) for clause in _gate(*gate)]

    def twin(lit):
        return lit if abs(lit) <= inputs else lit + (count if lit > 0 else -count)

    clauses = first + [[twin(lit) for lit in clause] for clause in first]
    outputs = range(inputs + count, inputs + count - min(count, size), -1)
    differences = [inputs + 2 * count + 1 + index for index in range(len(outputs))]
    for difference, output in zip(differences, outputs, strict=True):
        clauses += _gate("xor", difference, [output, twin(output)])
    return [*clauses, differences]


def pigeons(rng, size):
    holes = rng.randint(2, size + 2)
    clauses = pigeonhole(holes + rng.choice((0, 1, 1)), holes)
    if rng.random() < 0.3:  # one hole each
        clauses += [c for seats in clauses if seats[0] > 0 for c in at_most_clauses(seats, 1)]
    return clauses


def colouring(rng, size):
    nodes, colours = rng.randint(3, 1 + 3 * size), rng.randint(2, 3 + size // 3)
    choices = [list(range(node * colours + 1, (node + 1) * colours + 1)) for node in range(nodes)]
    edges = [edge for edge in combinations(choices, 2) if rng.random() < 1.5 * colours / nodes]
    return choices + [[-a, -b] for edge in edges for a, b in zip(*edge, strict=True)]


def ramsey(rng, size):
    """No triangle of one colour; every permutation of the nodes is a symmetry."""
    nodes = range(rng.randint(4, min(size + 3, 6)))
    edge = {pair: number for number, pair in enumerate(combinations(nodes, 2), 1)}
    triangles = [[edge[pair] for pair in combinations(trio, 2)] for trio in combinations(nodes, 3)]
    return triangles + [[-lit for lit in triangle] for triangle in triangles]


def orbits(rng, size):
    """Random clauses, closed under a random permutation of the literals."""
    num_vars = rng.randint(4, 3 + 5 * size)
    image = {}
    for var, target in enumerate(random_clause(rng, num_vars, num_vars), 1):
        image[var], image[-var] = target, -target
    clauses = set()
    while len(clauses) < 2 * num_vars:
        clause = frozenset(random_clause(rng, num_vars, rng.choice((2, 3, 3, 4))))
        while clause not in clauses:
            clauses.add(clause)
            clause = frozenset(image[lit] for lit in clause)
    return sorted(map(sorted, clauses))


def parity(rng, size):
    num_vars = rng.randint(4, 2 + 6 * size)
    rows = random_formula(rng, num_vars, num_vars + rng.randint(-3, 1), (2, 3, 3, 4))
    return [clause for row in rows for clause in xor_clauses(row)]


def hashed(rng, size):
    """Few clauses, and parities that are cut into chains, as approximate counters add them."""
    num_vars = rng.randint(4, 2 + 5 * size)
    clauses, used = (
        random_formula(rng, num_vars, rng.randint(num_vars, 3 * num_vars), (3,)),
        num_vars,
    )
    for row in random_formula(rng, num_vars, num_vars // 2, (2 + num_vars // 3,)):
        while len(row) > 4:
            used += 1
            clauses += xor_clauses([*row[:3], -used])
            row = [used, *row[3:]]
        clauses += xor_clauses(row)
    return clauses


def tseitin(rng, size):
    """A parity at each node of a ring with chords."""
    nodes = 2 * rng.randint(2, 1 + 2 * size)
    order = rng.sample(range(nodes), nodes)
    edges = [(node, (node + 1) % nodes) for node in range(nodes)]
    edges += zip(order[::2], order[1::2], strict=True)
    stars = [[n for n, edge in enumerate(edges, 1) if node in edge] for node in range(nodes)]
    return [c for head, *rest in stars for c in xor_clauses([rng.choice((head, -head)), *rest])]


def _sequential_at_most(literals, bound, used):
    """Sinz's counter, on the variables above `used`."""
    clauses, before = [], None
    for literal in literals:
        now = list(range(used + 1, used + bound + 1))
        used += bound
        clauses.append([-literal, now[0]])
        if before:
            clauses += [[-old, new] for old, new in zip(before, now, strict=True)]
            clauses += [[-literal, -old, new] for old, new in zip(before, now[1:], strict=False)]
            clauses.append([-literal, -before[-1]])
        before = now
    return clauses


def counting(rng, size):
    """A matrix whose rows need true cells, and whose columns allow few."""
    need, room = rng.choice((1, 1, 2)), rng.choice((1, 1, 2))
    columns = rng.randint(2, min(size + 1, 5 if room == 1 else 3))  # more take resolution minutes
    rows = max(2, columns * room // need + rng.choice((0, 1)))
    cells = [[row * columns + column + 1 for column in range(columns)] for row in range(rows)]
    clauses = [c for row in cells for c in at_most_clauses([-x for x in row], columns - need)]
    sequential = rng.random() < 0.4
    for column in zip(*cells, strict=True):
        if sequential:
            clauses += _sequential_at_most(column, room, largest_variable(clauses))
        else:
            clauses += at_most_clauses(column, room)
    return clauses


def matching(rng, size):
    """A perfect matching in a random graph."""
    nodes = rng.randint(3, 3 + 2 * size)
    edges = [edge for edge in combinations(range(nodes), 2) if rng.random() < 4 / nodes]
    stars = [[n for n, edge in enumerate(edges, 1) if node in edge] for node in range(nodes)]
    return [clause for star in stars if star for clause in [star, *at_most_clauses(star, 1)]]


FAMILIES = (
    *(uniform, uniform, uniform, uniform, two_cnf, horn, circuit, circuit, miter, miter),
    *(pigeons, colouring, ramsey, orbits, parity, hashed, tseitin, counting, matching),
)


def near_miss(rng, clauses):
    """Drop one clause, or flip one sign."""
    clause = clauses.pop(rng.randrange(len(clauses)))
    if clause and rng.random() < 0.5:
        at = rng.randrange(len(clause))
        clauses.append([*clause[:at], -clause[at], *clause[at + 1 :]])


def disguised(rng, clauses):
    """The same formula with other names, signs and order."""
    count = largest_variable(clauses)
    names = [0, *random_clause(rng, count, count)]
    names += [-name for name in names[:0:-1]]  # so that negative indices work
    return [[names[lit] for lit in clause] for clause in rng.sample(clauses, len(clauses))]


def roughened(rng, clauses):
    """With a repeated literal, a tautology and a repeated clause."""
    first, second, third = rng.choices(clauses, k=3)
    rest = [clause for clause in clauses if clause is not first]
    return [*rest, first + first[:1], second + [-lit for lit in second[:1]], third]


def padded(rng, clauses):
    """With variables that hardly matter, whose decisions make backjumps long."""
    count = largest_variable(clauses)
    loose = random_formula(rng, 2 * count + 2, count // 2 + 1, (3, 4))
    return clauses + [[*clause, 2 * count + 3] for clause in loose]


def any_formula(rng, size, family=None):
    clauses = (family or rng.choice(FAMILIES))(rng, size) or [[1]]
    if len(clauses) > 1 and rng.random() < 0.4:
        near_miss(rng, clauses)
    if family is None and rng.random() < 0.15:
        clauses += random_formula(rng, largest_variable(clauses) + 3, rng.randint(1, 6))
    if family is None and rng.random() < 0.2:
        clauses = padded(rng, clauses)
    if family is None and rng.random() < 0.6:
        clauses = disguised(rng, clauses)
    return roughened(rng, clauses) if rng.random() < 0.15 else clauses
