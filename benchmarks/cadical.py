"""CaDiCaL 1.9.5, from PySAT, as a command: `python cadical.py FILE`. Its time includes reading."""

import sys

from pysat.solvers import Cadical195


def main(path: str) -> int:
    with Cadical195() as solver, open(path, "rb") as lines:
        for line in lines:  # the runner's copies hold one clause a line
            if not line.startswith((b"c", b"p")):
                solver.add_clause(list(map(int, line.split()[:-1])))
        if not solver.solve():
            print("s UNSATISFIABLE")
            return 20
        print("s SATISFIABLE\nv", *solver.get_model(), 0)
        return 10


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
