"""Both bounds together: keep the narrow clauses, and a wide one while it is relevant.

Follows Lynce and Marques-Silva, "Building State-of-the-Art SAT Solvers", ECAI 2002.
"""

import cython

if not cython.compiled:
    from ..workspace import Workspace
    from .relevance import RelevanceDeletion


@cython.final
@cython.cclass
class BoundedRelevanceDeletion(RelevanceDeletion):
    def __init__(self, workspace: Workspace, keep_width: int, relevance: int) -> None:
        super().__init__(workspace, relevance)
        self.keep_width = keep_width
