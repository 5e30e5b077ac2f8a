"""The textbook engines, DPLL and CDCL, assembled from interchangeable parts.

Read `cdcl.py` or `dpll.py` first: each is the main loop of its algorithm. `search.py` has what
they share, and `clauses.py` and `trail.py` hold the state. Each folder is one kind of part: its
`base.py` says what the part must do, and every other file is one way to do it.
"""
