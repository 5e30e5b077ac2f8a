"""A model as a set of bits, and its verification against the input.

The bits come from `calloc`, so a stray large variable costs address space but hardly any memory.
"""

import cython
from cython.cimports.libc.stdlib import calloc, free
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.packing import pack, packed_data
    from .store import ClauseStore


@cython.final
@cython.cclass
class Assignment:
    """Makes the positive ones of the packed `literals` true, and all other variables false."""

    bits: cython.p_uchar
    largest: cython.uint

    def __init__(self, literals: bytes) -> None:
        data: cython.p_int = packed_data(literals)
        largest: cython.int = 0
        position: cython.Py_ssize_t
        for position in range(len(literals) // 4):
            largest = max(largest, data[position])
        self.largest = largest
        self.bits = cython.cast(cython.p_uchar, calloc(largest // 8 + 1, 1))
        if self.bits == cython.NULL:
            raise MemoryError("no memory for the model")
        for position in range(len(literals) // 4):
            if data[position] > 0:
                self.bits[data[position] >> 3] |= 1 << (data[position] & 7)

    def __dealloc__(self) -> None:
        free(self.bits)

    @cython.ccall
    @cython.exceptval(check=False)
    def holds(self, literal: cython.int) -> cython.bint:
        variable: cython.uint = -literal if literal < 0 else literal
        true: cython.bint = False
        if variable <= self.largest:
            true = self.bits[variable >> 3] >> (variable & 7) & 1
        return true != (literal < 0)

    def count_true(self, literals: bytes) -> int:
        data: cython.p_int = packed_data(literals)
        count: cython.Py_ssize_t = 0
        position: cython.Py_ssize_t
        for position in range(len(literals) // 4):
            count += self.holds(data[position])
        return count

    def span(self, first: cython.int, end: cython.int) -> bytes:
        """The true literal of each variable from `first` to just before `end`, packed."""
        literals = vector[cython.int]()
        literals.reserve(max(end - first, 0))
        variable: cython.int
        for variable in range(first, end):
            literals.push_back(variable if self.holds(variable) else -variable)
        return pack(cython.address(literals))

    def choose(self, variables: bytes) -> list[int]:
        """The true literal of each packed variable."""
        data: cython.p_int = packed_data(variables)
        literals: list[int] = []
        position: cython.Py_ssize_t
        for position in range(len(variables) // 4):
            literals.append(data[position] if self.holds(data[position]) else -data[position])
        return literals

    def first_false_clause(self, store: ClauseStore) -> int:
        """The number of the first clause without a true literal, counting from 1; 0 if none."""
        data: cython.p_int = store.block.data
        position: cython.Py_ssize_t = 0
        clause: cython.Py_ssize_t
        for clause in range(store.num_clauses):
            satisfied: cython.bint = False
            while data[position] != 0:
                satisfied |= self.holds(data[position])
                position += 1
            if not satisfied:
                return clause + 1
            position += 1
        return 0


def model_list(true_variables: bytes, num_vars: cython.int) -> list[int]:
    """The true literal of each variable from 1 to `num_vars`."""
    data: cython.p_int = packed_data(true_variables)
    is_true = vector[cython.char]()
    is_true.resize(num_vars + 1, 0)
    position: cython.Py_ssize_t
    for position in range(len(true_variables) // 4):
        if 0 < data[position] <= num_vars:
            is_true[data[position]] = 1
    return [variable if is_true[variable] else -variable for variable in range(1, num_vars + 1)]
