"""Cardinality, weighted-sum and XOR constraints as clauses over integer literals.

Each function takes `fresh`, which returns an unused variable, and `emit`, which receives each
clause as a new list. An assignment to the literals extends to a model of the clauses exactly if
it satisfies the constraint. Literals may repeat or clash, and weights and bounds are any integers.
With a `guard` literal, the constraint need hold only where the guard is true.
"""

from .linear import ENCODINGS, Encoding, at_least, at_most, check_encoding, exactly
from .parity import xor

__all__ = ["ENCODINGS", "Encoding", "at_least", "at_most", "check_encoding", "exactly", "xor"]
