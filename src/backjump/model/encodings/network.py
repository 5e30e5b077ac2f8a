"""An odd-even merge sort of the literals, cut down to the one output that must be false.

A literal of weight w enters w times. Sorting starts from whichever end is nearer to that output.

Follows Asín, Nieuwenhuis, Oliveras and Rodríguez-Carbonell, "Cardinality Networks: a Theoretical
and Empirical Study", Constraints 2011.
"""

from .inequality import MAX_CLAUSES, Inequality, Output, too_large


def encode(inequality: Inequality, out: Output) -> None:
    if inequality.total * inequality.width.bit_length() ** 2 > MAX_CLAUSES:
        raise too_large("sorting-network", inequality)
    emit_network(inequality, out)


def emit_network(inequality: Inequality, out: Output) -> None:
    terms = zip(inequality.literals, inequality.weights, strict=True)
    inputs = [lit for lit, weight in terms for _ in range(weight)]
    true_first = inequality.bound + 1 <= len(inputs) - inequality.bound
    keep = inequality.bound + 1 if true_first else len(inputs) - inequality.bound
    network = _Network(len(inputs), true_first)
    overflow = network.sort(list(range(len(inputs))), keep)[keep - 1]
    out.require([-network.emit(overflow, inputs, out)])


class _Network:
    """Wires are numbered: first the inputs, then two for each comparator."""

    def __init__(self, num_inputs: int, true_first: bool) -> None:
        self.num_inputs = num_inputs
        self.true_first = true_first
        self.comparators: list[tuple[int, int]] = []

    def compare(self, a: int, b: int) -> list[int]:
        either = self.num_inputs + 2 * len(self.comparators)  # the next wire is "both"
        self.comparators.append((a, b))
        return [either, either + 1] if self.true_first else [either + 1, either]

    def sort(self, wires: list[int], keep: int) -> list[int]:
        if len(wires) == 1:
            return wires
        half = len(wires) // 2
        return self.merge(self.sort(wires[:half], keep), self.sort(wires[half:], keep))[:keep]

    def merge(self, a: list[int], b: list[int]) -> list[int]:
        if not a or not b:
            return a or b
        if len(a) == len(b) == 1:
            return self.compare(a[0], b[0])
        even, odd = self.merge(a[::2], b[::2]), self.merge(a[1::2], b[1::2])
        merged = even[:1]
        for pair in zip(odd, even[1:], strict=False):
            merged += self.compare(*pair)
        return merged + odd[len(even) - 1 :] + even[len(odd) + 1 :]

    def emit(self, output: int, inputs: list[int], out: Output) -> int:
        """The literal of wire `output`, with clauses by which true inputs force it true."""
        literals = inputs + [0] * (2 * len(self.comparators))
        literals[output] = out.fresh()
        for wire in range(output, self.num_inputs - 1, -1):
            if not literals[wire]:
                continue
            index, needs_both = divmod(wire - self.num_inputs, 2)
            for source in self.comparators[index]:
                literals[source] = literals[source] or out.fresh()
            causes = dict.fromkeys(-literals[source] for source in self.comparators[index])
            for cause in [causes] if needs_both else zip(causes):
                out.define([*cause, literals[wire]])
        return literals[output]
