"""Circuits as clauses, written without backjump's own encoders."""

from itertools import combinations, count, product


class Gates:
    def __init__(self, inputs):
        self.clauses = []
        self._fresh = count(inputs + 1)

    def conjunction(self, a, b):
        out = next(self._fresh)
        self.clauses += [[-out, a], [-out, b], [out, -a, -b]]
        return out

    def parity(self, *inputs):
        out = next(self._fresh)
        for signs in product((1, -1), repeat=len(inputs)):
            odd = signs.count(-1) % 2
            self.clauses.append([*map(int.__mul__, signs, inputs), out if odd else -out])
        return out

    def majority(self, *inputs):
        out = next(self._fresh)
        for a, b in combinations(inputs, 2):
            self.clauses += [[-a, -b, out], [a, b, -out]]
        return out

    def add(self, bits, majority):
        """The sum and the carry of two or three bits."""
        if len(bits) == 2:
            return self.parity(*bits), self.conjunction(*bits)
        if majority:
            return self.parity(*bits), self.majority(*bits)
        half, first = self.add(bits[:2], majority)
        total, second = self.add([half, bits[2]], majority)
        return total, -self.conjunction(-first, -second)

    def multiply(self, x, y, majority):
        columns = [[] for _ in range(2 * len(x) + 1)]
        for (i, a), (j, b) in product(enumerate(x), enumerate(y)):
            columns[i + j].append(self.conjunction(a, b))
        for place, column in enumerate(columns[:-1]):
            while len(column) > 1:
                total, carry = self.add(column[:3], majority)
                column[:3] = [total]
                columns[place + 1].append(carry)
        return [column[0] for column in columns[:-1]]


def multiplier_miter(bits, majority):
    """UNSAT: two copies of a multiplier differ in some output."""
    gates = Gates(2 * bits)
    x, y = range(1, bits + 1), range(bits + 1, 2 * bits + 1)
    outputs = zip(gates.multiply(x, y, majority), gates.multiply(x, y, majority), strict=True)
    differences = [gates.parity(a, b) for a, b in outputs]
    return [*gates.clauses, differences]
