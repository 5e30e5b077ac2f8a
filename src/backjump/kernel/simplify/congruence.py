"""Congruence closure: gates that compute one function of equal inputs have equal outputs.

That collapses the two halves of a miter without search. Gates are kept as they were found. Each
is in the list of every input's representative, and is read again when that is merged or fixed.
In the proof, each conclusion is derived case by case over the inputs.

Follows Biere, Fazekas, Fleury and Froleyks, "Clausal Congruence Closure", SAT 2024.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.intrinsics import Struct
    from ..core.literals import INVALID, Count, Done, Lit, negate, variable_of
    from ..core.sorting import item_of, key_of
    from ..search.attach import clean_detached
    from ..search.proof import prove, retract
    from ..search.state import Search
    from ..search.trail import learn_unit
    from .base import Pass, is_exhausted, need_detached
    from .extraction import Circuit, Extraction, Gate
    from .gate_forms import GateForm, same_function
    from .substitute import Equivalences, write_equivalence


if cython.compiled:
    # An entry of the hash table. It goes stale, harmlessly, when the gate's form changes.
    GateEntry = cython.struct(digest=cython.uint, gate=cython.uint, next=cython.uint)
else:
    GateEntry = Struct


@cython.final
@cython.cclass
class Congruence(Pass):
    circuit: Circuit
    classes: Equivalences
    form: GateForm
    rival: GateForm
    buckets: vector[cython.uint]
    entries: vector[GateEntry]
    cases: vector[Lit]  # the variables on which a proof splits

    def __init__(self) -> None:
        self.circuit = Circuit()
        self.classes = Equivalences()
        self.form = GateForm()
        self.rival = GateForm()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, s: Search) -> cython.bint:
        if not need_detached(s):
            return False
        active: cython.uint = s.active_variables()
        clean_detached(s)
        with cython.gil:
            _extract_circuit(s, self.circuit)
        self.classes.start(s)
        self._close(s)
        self.classes.substitute(s)
        return 1000 * cython.cast(Count, active - s.active_variables()) > active

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _close(self, s: Search) -> Done:
        units: cython.uint = s.trail_size
        self.buckets.resize(self.circuit.gates.size() + 1, INVALID)
        for number in range(self.circuit.gates.size()):
            gate: Gate = self.circuit.gates[number]
            if is_exhausted(s):
                return 0
            for index in range(gate.start, gate.start + gate.arity):
                s.watches.push(self.circuit.inputs[index] & ~1, 0, number)
            self._examine(s, number)
        merges: cython.size_t = 0
        while not is_exhausted(s):
            if units < s.trail_size:
                units += 1
                self._revisit(s, s.trail[units - 1] & ~1)
            elif merges < self.classes.merged.size():
                merges += 2
                self._revisit(s, self.classes.merged[merges - 2] & ~1)
            else:
                break

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _revisit(self, s: Search, lit: Lit) -> Done:
        for index in range(s.watches.count(lit)):
            number: cython.uint = s.watches.of(lit)[index].ref
            if is_exhausted(s):
                break
            self._examine(s, number)
            root: Lit = self.classes.find(lit) & ~1
            if root != lit and not s.values[root]:
                s.watches.push(root, 0, number)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _read(self, s: Search, form: GateForm, number: cython.uint) -> Done:
        gate: Gate = self.circuit.gates[number]
        form.read(
            s, self.classes, gate, self.circuit.inputs.data() + cython.cast(cython.uint, gate.start)
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _examine(self, s: Search, number: cython.uint) -> Done:
        self._read(s, self.form, number)
        self.rival.support.clear()
        if self.form.inputs.empty():
            return self._conclude(s, INVALID)
        if self.form.inputs.size() == 1:
            return self._conclude(s, self.form.inputs[0])
        digest: cython.ulonglong = self.form.digest()
        bucket: cython.size_t = (
            cython.cast(cython.ulonglong, item_of(digest)) * self.buckets.size()
        ) >> 32
        entry: cython.uint = self.buckets[bucket]
        while entry != INVALID:
            s.counters.ticks += 1
            if self.entries[entry].digest == key_of(digest):
                self._read(s, self.rival, self.entries[entry].gate)
                if same_function(self.form, self.rival):
                    return self._conclude(s, self.rival.output)
            entry = self.entries[entry].next
        self.entries.push_back(GateEntry(key_of(digest), number, self.buckets[bucket]))
        self.buckets[bucket] = cython.cast(cython.uint, self.entries.size()) - 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _conclude(self, s: Search, other: Lit) -> Done:
        """The output of `form` equals `other`; INVALID stands for false."""
        output: Lit = self.form.output
        if other == INVALID:
            if s.values[output] >= 0:
                self._derive(s, negate(output), negate(output))
                learn_unit(s, negate(output))
        elif output != other and not (s.values[output] and s.values[output] == s.values[other]):
            self._derive(s, negate(output), other)
            self._derive(s, output, negate(other))
            self.classes.merge(s, output, other)
            if variable_of(output) != variable_of(other):
                write_equivalence(s, True, output, other)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _derive(self, s: Search, first: Lit, second: Lit) -> Done:
        if not s.proof.enabled:
            return 0
        s.spare.clear()
        s.spare.push_back(first)
        if second != first:
            s.spare.push_back(second)
        self.cases.clear()
        self._add_cases(self.form, first, second)
        self._add_cases(self.rival, first, second)
        self._derive_by_cases(s, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _add_cases(self, form: GateForm, first: Lit, second: Lit) -> Done:
        for lit in form.support:
            known: cython.bint = lit ^ first < 2 or lit ^ second < 2
            for case in self.cases:
                known |= lit ^ case < 2
            if not known:
                self.cases.push_back(lit)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _derive_by_cases(self, s: Search, depth: cython.size_t) -> Done:
        """Prove `s.spare`. Once one sign of a variable is refuted, the other propagates."""
        if depth < self.cases.size():
            s.spare.push_back(self.cases[depth])
            self._derive_by_cases(s, depth + 1)
            s.spare[s.spare.size() - 1] = negate(self.cases[depth])
            self._derive_by_cases(s, depth + 1)
            s.spare.pop_back()
        prove(s, s.spare.data(), s.spare.size())
        if depth < self.cases.size():
            for sign in range(2):
                s.spare.push_back(self.cases[depth] ^ sign)
                retract(s, s.spare.data(), s.spare.size())
                s.spare.pop_back()


@cython.cfunc
def _extract_circuit(s: Search, circuit: Circuit) -> cython.void:
    """The tables of the extraction are freed before the closure needs its own."""
    extraction: Extraction = Extraction()
    with cython.nogil:
        extraction.extract(s, circuit)
