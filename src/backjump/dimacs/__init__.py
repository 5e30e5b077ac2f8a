"""DIMACS CNF and its extensions: iCNF, KNF, XOR lines and projection lines."""

from .reader import read_dimacs

__all__ = ["read_dimacs"]
