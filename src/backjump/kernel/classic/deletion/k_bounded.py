"""Size-bounded learning: keep the narrow clauses, and a wide one only while it is unit or false.

A wide clause goes once two of its literals are free.

Follows Marques-Silva and Sakallah, "GRASP: A Search Algorithm for Propositional Satisfiability",
IEEE Transactions on Computers 48, 1999.
"""

import cython

if not cython.compiled:
    from ..workspace import Workspace
    from .relevance import RelevanceDeletion


@cython.final
@cython.cclass
class KBoundedDeletion(RelevanceDeletion):
    def __init__(self, workspace: Workspace, keep_width: int) -> None:
        super().__init__(workspace, 1)
        self.keep_width = keep_width
