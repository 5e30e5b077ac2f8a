"""FLEX: clause learning that is sure to finish under any restart policy, in polynomial space.

`gamma.py` is the heart, `order.py` its data structure, and `search.py` joins it to the parts of
the classic engine.

Follows Ginsberg, "Satisfiability and Systematicity", JAIR 53, 2015.
"""
