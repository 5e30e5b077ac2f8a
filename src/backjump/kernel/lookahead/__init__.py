"""Lookahead: DPLL that tries both values of many variables at once before it branches."""
