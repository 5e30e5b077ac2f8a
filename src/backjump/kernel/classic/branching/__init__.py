"""Branching heuristics: which literal to decide next.

Some count the clauses that are left at each decision (`counting.py`). The others keep an order
of the variables or literals, and let conflicts change it (`ranking.py`, `vmtf.py`).
"""
