"""Formulas shaped like applications, at any size.

examples:
  python benchmarks/families.py miter bits=32 -o copies.cnf
  python benchmarks/families.py miter bits=7 other=tree -o architectures.cnf
  python benchmarks/families.py bmc steps=16 depth=8 width=4 bug=0 -o queues.cnf
  python benchmarks/families.py scheduling jobs=10 machines=10 slack=25 -o shop.cnf
  python benchmarks/families.py circuit clauses=10_000_000 -o large.cnf
"""

import argparse
import sys
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import combinations, pairwise
from pathlib import Path
from random import Random

from backjump import Formula, generate
from backjump.lab.generators.circuit import Circuit


def tree_multiply(circuit: Circuit, x: Sequence[int], y: Sequence[int]) -> list[int]:
    """Sums each column of partial products by a tree of adders, and passes the carries on."""
    columns: list[list[int]] = [[] for _ in range(len(x) + len(y) + 1)]
    for i, a in enumerate(x):
        for j, b in enumerate(y):
            columns[i + j].append(circuit.and_(a, b))
    for column, carries in pairwise(columns):
        while len(column) > 1:
            total, carry = circuit.add_bits(column[:3])
            column[:] = [*column[3:], total]
            carries.append(carry)
    return [column[0] for column in columns[:-1] if column]


MULTIPLIERS: dict[str, Callable[[Circuit, list[int], list[int]], list[int]]] = {
    "array": Circuit.multiply,
    "commuted": lambda circuit, x, y: circuit.multiply(y, x),
    "tree": tree_multiply,
}


def miter(bits: int, other: str = "array") -> Formula:
    """UNSAT: an array multiplier differs from a second one, which is a copy by default."""
    circuit = Circuit()
    x, y = circuit.word(bits), circuit.word(bits)
    outputs = zip(circuit.multiply(x, y), MULTIPLIERS[other](circuit, x, y), strict=True)
    circuit.clause(*[circuit.xor(a, b) for a, b in outputs])
    return _formula(circuit)


class Queues:
    """A shifting queue and a ring buffer under the same pushes and pops, unrolled step by step.

    With `bug`, the ring buffer takes a push when it is full, which shows after `depth + 1` steps.
    """

    def __init__(self, depth: int, width: int, bug: bool = False) -> None:
        self.circuit = circuit = Circuit()
        self.bug = bug
        self.false = circuit.variable()
        circuit.clause(-self.false)
        self.filled = [self.false] * depth
        self.slots = [circuit.word(width) for _ in range(depth)]
        self.ring = [circuit.word(width) for _ in range(depth)]
        self.head = self.tail = [-self.false] + [self.false] * (depth - 1)  # one-hot

    def step(self) -> int:
        """Adds a step to `circuit`. The literal says that the queues' fronts differ after it."""
        gate, false = self.circuit, self.false
        is_push, data = gate.variable(), gate.word(len(self.slots[0]))
        push, pop = gate.and_(is_push, -self.filled[-1]), gate.and_(-is_push, self.filled[0])
        grown = [-false, *self.filled[:-1]]
        self.slots = [
            self._choose(pop, behind, self._choose(filled, slot, data))
            for filled, slot, behind in zip(
                self.filled, self.slots, [*self.slots[1:], data], strict=True
            )
        ]
        shrunk = self._choose(pop, [*self.filled[1:], false], self.filled)
        self.filled = self._choose(push, grown, shrunk)
        write = is_push if self.bug else push
        self.ring = [
            self._choose(gate.and_(write, here), data, cell)
            for here, cell in zip(self.tail, self.ring, strict=True)
        ]
        self.tail = self._choose(write, [self.tail[-1], *self.tail[:-1]], self.tail)
        self.head = self._choose(pop, [self.head[-1], *self.head[:-1]], self.head)
        front = self.ring[0]
        for here, cell in zip(self.head[1:], self.ring[1:], strict=True):
            front = self._choose(here, cell, front)
        return gate.and_(self.filled[0], reduce(gate.or_, map(gate.xor, front, self.slots[0])))

    def _choose(self, test: int, then: list[int], otherwise: list[int]) -> list[int]:
        return [
            self.circuit.if_then_else(test, *pair) for pair in zip(then, otherwise, strict=True)
        ]


def bmc(steps: int, depth: int = 8, width: int = 4, bug: bool = False) -> Formula:
    """Bounded model checking of `Queues`: SAT exactly with `bug` and more steps than `depth`."""
    queues = Queues(depth, width, bug)
    queues.circuit.clause(*[queues.step() for _ in range(steps)])
    return _formula(queues.circuit)


def scheduling(jobs: int, machines: int, slack: int = 25, seed: int = 0) -> Formula:
    """A random job shop, due `slack` per cent after the longest job or machine load.

    Follows Crawford and Baker's encoding (AAAI 1994): `late[task][t]` says that it starts at or
    after time t.
    """
    rng, circuit = Random(seed), Circuit()
    routes = [[(job, m) for m in rng.sample(range(machines), machines)] for job in range(jobs)]
    queues = [[(job, m) for job in range(jobs)] for m in range(machines)]
    length = {task: rng.randint(1, 20) for route in routes for task in route}
    due = max(sum(map(length.__getitem__, tasks)) for tasks in routes + queues) * (100 + slack)
    late = {task: circuit.word(max(due // 100 - length[task], 0) + 1) for task in length}

    def precedes(first: tuple[int, int], second: tuple[int, int], *unless: int) -> None:
        for time, started in enumerate(late[first], length[first]):
            circuit.clause(*unless, -started, *late[second][time : time + 1])

    for times in late.values():
        circuit.clause(times[0])
        for earlier, later in pairwise(times):
            circuit.clause(earlier, -later)
    for route in routes:
        for first, second in pairwise(route):
            precedes(first, second)
    for queue in queues:
        for first, second in combinations(queue, 2):
            in_order = circuit.variable()
            precedes(first, second, -in_order)
            precedes(second, first, in_order)
    return _formula(circuit)


def circuit(clauses: int, seed: int = 0) -> Formula:
    """SAT, with exactly `clauses` clauses: random gates, some fixed to what a hidden input gives.

    A gate reads signals among the last thousand, as the gates of a design are mostly local.
    """
    rng, gates = Random(seed), Circuit(64)
    values = bytearray(rng.getrandbits(1) for _ in range(gates.num_vars + 1))
    left = clauses
    while left:
        top = gates.num_vars
        reach = min(top, 1000) // 2
        a, b = top - int(rng.random() * reach), top - reach - int(rng.random() * reach)
        kind, negated = rng.random(), rng.getrandbits(1)
        if kind < 0.005 or left < 4:
            gates.clause(a if values[a] else -a)
            left -= 1
        elif kind < 0.1:
            gates.variable()
            values.append(negated)
        elif kind < 0.25:
            gates.xor(a, b)
            values.append(values[a] ^ values[b])
            left -= 4
        else:
            gates.and_(-a if negated else a, -b)
            values.append((values[a] ^ negated) & (values[b] ^ 1))
            left -= 3
    return _formula(gates)


def _formula(gates: Circuit) -> Formula:
    return Formula(gates.literals, num_vars=gates.num_vars)


# What `make bench` runs without a folder, with the answers that follow from the construction.
SUITE: dict[str, tuple[Callable[[], Formula], str]] = {
    "bmc-bug": (lambda: bmc(30, depth=20, width=8, bug=True), "SAT"),
    "bmc-safe": (lambda: bmc(16, depth=8, width=4), "UNSAT"),
    "circuit": (lambda: circuit(300_000), "SAT"),
    "coloring": (lambda: generate.coloring(350, seed=1), "UNKNOWN"),
    "factoring": (lambda: generate.factoring(32, seed=1), "SAT"),
    "miter-copies": (lambda: miter(7), "UNSAT"),
    "miter-tree": (lambda: miter(7, "tree"), "UNSAT"),
    "parity": (lambda: generate.parity(24, seed=1), "UNSAT"),
    "pigeonhole": (lambda: generate.pigeonhole(8), "UNSAT"),
    "prime": (lambda: generate.factoring(number=2**31 - 1), "UNSAT"),
    "random": (lambda: generate.random(230, seed=1), "UNKNOWN"),
    "scheduling": (lambda: scheduling(12, 12, slack=20), "UNKNOWN"),
}
FAMILIES: dict[str, Callable[..., Formula]] = {
    "miter": miter,
    "bmc": bmc,
    "scheduling": scheduling,
    "circuit": circuit,
}


def write_suite(folder: Path) -> None:
    rows = ["file\tanswer\n"]
    for name, (make, answer) in SUITE.items():
        make().write(folder / f"{name}.cnf")
        rows.append(f"{name}.cnf\t{answer}\n")
    (folder / "index.tsv").write_text("".join(rows))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("parameters", nargs="*", metavar="NAME=VALUE")
    parser.add_argument("-o", "--output", help="default: standard output")
    args = parser.parse_args()
    pairs = (parameter.partition("=")[::2] for parameter in args.parameters)
    try:
        values = {name: value if value in MULTIPLIERS else int(value) for name, value in pairs}
        formula = FAMILIES[args.family](**values)
    except (TypeError, ValueError) as error:
        parser.error(str(error))
    formula.write(args.output or sys.stdout.buffer, [" ".join([args.family, *args.parameters])])


if __name__ == "__main__":
    main()
