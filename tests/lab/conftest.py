import shlex
import sys

import pytest

# A solver for formulas of a few variables. It logs what it is given, and misbehaves on request.
STAND_IN = """
import itertools, os, sys, time
log, manner, path, *result = sys.argv[1:]
text = open(path).read()
with open(log, "a") as file:
    print(repr((manner, os.path.basename(path), text, os.getpid())), file=file)
lines = [line.split() for line in text.splitlines()]
clauses = [set(map(int, words[:-1])) for words in lines if words[0] not in "cp"]
signs = [(-var, var) for var in range(1, int(lines[0][2]) + 1)]
model = next((m for m in itertools.product(*signs) if all(c & set(m) for c in clauses)), None)
if manner == "gate" and path.endswith("c.cnf") and not os.path.exists(log + ".open"):
    time.sleep(60)
elif manner == "abort":
    print("out of luck", file=sys.stderr, flush=True)
    os.kill(os.getpid(), 9)
elif manner == "pessimist":
    model = None
elif manner == "liar" and model:
    model = [-lit for lit in model]
elif manner == "greedy":
    ballast = b"x" * 80_000_000
elif manner == "mute":
    sys.exit(0)
if result:
    open(result[0], "w").write("SAT\\n%s 0\\n" % " ".join(map(str, model)) if model else "UNSAT\\n")
elif manner != "terse":
    print("s SATISFIABLE\\nv %s 0" % " ".join(map(str, model)) if model else "s UNSATISFIABLE")
sys.exit(10 if model else 20)
"""


class StandIn:
    def __init__(self, folder):
        self.script, self.log = folder / "stand-in.py", folder / "log"
        self.script.write_text(STAND_IN)
        self.log.touch()

    def __call__(self, *manners):
        """The solvers by name."""
        words = [sys.executable, "-I", "-S", str(self.script), str(self.log)]
        return {manner: shlex.join([*words, manner]) for manner in manners}

    def calls(self):
        """The manner, the file's name, its text and the process of each."""
        return [eval(line) for line in self.log.read_text().splitlines()]


@pytest.fixture
def stand_in(tmp_path):
    return StandIn(tmp_path)


@pytest.fixture
def suite(tmp_path):
    """Two formulas with one model each, and one with none."""
    folder = tmp_path / "suite"
    folder.mkdir()
    (folder / "a.cnf").write_text("p cnf 4 6\n1 0\n-1 2 0\n-2 -3 0\n3 4 0\n1 4 0\n2 -3 4 0\n")
    (folder / "b.cnf").write_text("p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n")
    (folder / "c.cnf").write_text("p cnf 2 2\n-1 0\n1 2 0\n")
    return folder
