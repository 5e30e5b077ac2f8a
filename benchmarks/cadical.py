"""CaDiCaL 1.9.5, from PySAT, as a command: `python cadical.py FILE [PROOF]`.

Its time includes reading. PySAT writes the proof to a temporary file of its own, not to PROOF.
"""

import sys

from pysat.solvers import Cadical195


def main(path: str, proof: str = "") -> int:
    with Cadical195(with_proof=bool(proof)) as solver, open(path, "rb") as lines:
        for line in lines:  # the runner's copies hold one clause a line
            if not line.startswith((b"c", b"p")):
                solver.add_clause(list(map(int, line.split()[:-1])))
        if not solver.solve():
            print("s UNSATISFIABLE")
            return 20
        print("s SATISFIABLE\nv", *solver.get_model(), 0)
        return 10


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
