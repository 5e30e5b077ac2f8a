"""Checks an assignment against clauses."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .basics import Code, Number, Rejection, integers_of, spell_clause
    from .tables import Alphabet


@cython.final
@cython.cclass
class ModelChecker:
    """With `total`, variables that `literals` leaves out are false. Without, they are unknown."""

    alphabet: Alphabet
    true: vector[cython.uchar]  # by code, for the variables that the assignment names
    total: cython.bint
    clauses: Number

    def __init__(self, literals: bytes, total: bool) -> None:
        self.alphabet = Alphabet()
        self.total = total
        data: cython.p_int = integers_of(literals)
        at: Number
        for at in range(len(literals) // 4):
            code: Code = self.alphabet.code(data[at])
            self.true.resize(self.alphabet.codes(), False)
            if self.true[code ^ 1]:
                raise Rejection(0, f"the model makes variable {abs(data[at])} both true and false")
            self.true[code] = True

    def check_clauses(self, packed: bytes) -> None:
        """Raise `Rejection` at the first clause that the assignment does not make true."""
        literals: cython.p_int = integers_of(packed)
        end: Number = len(packed) // 4
        at: Number = 0
        satisfied: cython.bint = True
        with cython.nogil:
            while satisfied and at < end:
                at = self.alphabet.take_packed(literals, at, end)
                self.clauses += 1
                satisfied = self._is_satisfied()
        if not satisfied:
            words = [str(self.alphabet.literal(code)) for code in self.alphabet.clause]
            clause = spell_clause(words)
            raise Rejection(0, f"the model does not satisfy clause {self.clauses}, '{clause}'")

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_satisfied(self) -> cython.bint:
        for at in range(self.alphabet.clause.size()):
            code: Code = self.alphabet.clause[at]
            if code < self.true.size():
                if self.true[code]:
                    return True
            elif self.total and code & 1:
                return True
        return self.alphabet.tautology
