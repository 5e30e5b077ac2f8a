"""A DRAT proof that a short XOR, or 0 = 1, is a sum of recovered rows.

A row is proved as a chain of extension variables, one for the XOR of each prefix of its sorted
columns, whose last link is a unit. Two chains are added by walking both in order and proving at
each column that the three prefixes XOR to 0. Summing in a balanced tree gives O(L log m) steps
for m rows with L columns in all.

After Philipp and Rebola-Pardo, "DRAT Proofs for XOR Reasoning", JELIA 2016.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Done
    from ..containers import NONE, sort_items
    from ..meter import Meter
    from ..output import FALSE, Output
    from .encoding import XorEncoder
    from .xors import Xors


@cython.final
@cython.cclass
class ParityProof:
    meter: Meter
    xors: Xors
    encoder: XorEncoder
    proof: Output
    # A stack of proved chains. `links[i]` is the XOR of the first i columns.
    columns: vector[vector[cython.int]]
    links: vector[vector[cython.int]]
    parities: vector[cython.int]
    definitions: vector[vector[cython.int]]
    lemmas: vector[cython.int]

    def __init__(self, encoder: XorEncoder) -> None:
        self.meter = encoder.output.meter
        self.xors = encoder.xors
        self.encoder = encoder
        self.proof = encoder.output

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prove(self, sources: cython.p_int, size: cython.int) -> cython.bint:
        """Prove the sum of these rows, so that its clauses follow by propagation."""
        for row in sources[:size]:
            for column in self.xors.rows.at(row)[: self.xors.rows.size(row)]:
                self.encoder.name(column)
        self.proof.packed.clear()  # the definitions of terms stay in the proof
        return self._prove_sum(sources, size)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def forget(self) -> Done:
        """Delete the chain on top of the stack."""
        self.proof.delete(cython.address(self.definitions[self.definitions.size() - 1]))
        self.columns.pop_back()
        self.links.pop_back()
        self.parities.pop_back()
        self.definitions.pop_back()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _prove_sum(self, sources: cython.p_int, size: cython.int) -> cython.bint:
        if self.meter.exhausted():
            return False
        if size == 1:
            self._prove_row(sources[0])
            return True
        half = size // 2
        if not (self._prove_sum(sources, half) and self._prove_sum(sources + half, size - half)):
            return False
        self._add_chains()
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _push_chain(self, columns: cython.pointer[vector[cython.int]], parity: cython.int) -> Done:
        links = vector[cython.int](1, FALSE)
        for column in columns[0]:
            links.push_back(self.proof.define_xor(links.back(), self.encoder.name(column)))
        self.columns.push_back(columns[0])
        self.links.push_back(links)
        self.parities.push_back(parity)
        self.definitions.resize(self.links.size())
        self.proof.take(cython.address(self.definitions[self.definitions.size() - 1]))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _conclusion(self) -> cython.int:
        last = self.links[self.links.size() - 1].back()
        return last if self.parities.back() else -last

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _prove_row(self, row: cython.int) -> Done:
        """Under each assignment of its variables, the row's clauses or the chain conflict."""
        columns = vector[cython.int]()
        names = vector[cython.int]()
        for column in self.xors.rows.at(row)[: self.xors.rows.size(row)]:
            columns.push_back(column)
            term = column - self.xors.clauses.variables()
            if term < 0:
                names.push_back(self.encoder.name(column))
                continue
            for var in self.xors.term_variables.at(term)[: self.xors.term_variables.size(term)]:
                names.push_back(self.encoder.name(var))
        self._push_chain(cython.address(columns), self.xors.parities[row])
        self._prove_cases(names.data(), names.size())
        self.proof.take(cython.address(self.lemmas))
        self.proof.delete(cython.address(self.lemmas))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _prove_cases(self, names: cython.p_int, size: cython.int) -> Done:
        for depth in range(size - 1, -1, -1):
            for pattern in range(1 << depth):
                self.proof.put(self._conclusion())
                for index in range(depth):
                    self.proof.put(-names[index] if pattern >> index & 1 else names[index])
                self.proof.end_by_cases(names[depth])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _add_chains(self) -> Done:
        """Replace the two chains on top of the stack by their sum."""
        first = self.links.size() - 2
        walk = vector[cython.int]()
        kept = vector[cython.int]()
        self._merge_columns(cython.address(walk), cython.address(kept))
        self._push_chain(cython.address(kept), self.parities[first] ^ self.parities[first + 1])
        self.columns[first].push_back(NONE)
        self.columns[first + 1].push_back(NONE)
        left, right = self.columns[first].data(), self.columns[first + 1].data()
        in_left: cython.int = 0
        in_right: cython.int = 0
        in_sum: cython.int = 0
        for column in walk:
            in_sum += (left[in_left] == column) != (right[in_right] == column)
            in_left += left[in_left] == column
            in_right += right[in_right] == column
            a, b = self.links[first][in_left], self.links[first + 1][in_right]
            self._prove_even(a, b, self.links[first + 2][in_sum], self.encoder.name(column))
        self.proof.add(self._conclusion(), FALSE, FALSE)
        self.proof.packed.clear()
        self.proof.delete(cython.address(self.lemmas))
        self.columns[first].swap(self.columns[first + 2])
        self.links[first].swap(self.links[first + 2])
        self.definitions[first].swap(self.definitions[first + 2])
        self.parities[first] = self.parities[first + 2]
        self.forget()
        self.forget()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _prove_even(self, a: cython.int, b: cython.int, c: cython.int, named: cython.int) -> Done:
        self.proof.add_by_cases(-a, b, c, named)
        self.proof.add_by_cases(a, -b, c, named)
        self.proof.add_by_cases(a, b, -c, named)
        self.proof.add_by_cases(-a, -b, -c, named)
        self.proof.delete(cython.address(self.lemmas))
        self.proof.take(cython.address(self.lemmas))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _merge_columns(
        self,
        either: cython.pointer[vector[cython.int]],
        just_one: cython.pointer[vector[cython.int]],
    ) -> Done:
        both = vector[cython.int]()
        for chain in range(self.columns.size() - 2, self.columns.size()):
            both.insert(both.end(), self.columns[chain].begin(), self.columns[chain].end())
        sort_items(cython.address(both))
        for column in both:
            if not either.empty() and either.back() == column:
                just_one.pop_back()
            else:
                either.push_back(column)
                just_one.push_back(column)
