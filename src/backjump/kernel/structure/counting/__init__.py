"""Cardinality constraints: recovery, refutation and proofs."""
