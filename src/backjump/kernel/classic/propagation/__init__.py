"""Unit propagation: three ways to find the clauses that have become unit or false."""
