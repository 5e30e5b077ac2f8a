"""Runs the classic engines directly, and watches what they do."""

from backjump._classic import Inspector
from backjump.engines.classic import ClassicEngine
from backjump.engines.interface import SAT, UNSAT, Budget, Setup, pack, unpack
from backjump.options import TABLE, resolve

from .oracles import is_satisfiable, largest_variable, proof_refutes, satisfies


class Proof:
    binary = False

    def __init__(self):
        self.text = b""

    def write(self, steps):
        self.text += steps


class Run:
    """An engine with a proof. `watch(event=handler, ...)` calls `handler(subject)` on events."""

    def __init__(self, clauses, seed=0, **options):
        self.proof = Proof()
        self.engine = ClassicEngine(
            Setup(resolve({"algorithm": "cdcl", **options}), seed, self.proof)
        )
        self.inspector = Inspector(self.engine.workspace)
        self.clauses = []
        self.add(clauses)

    def add(self, clauses):
        self.clauses += clauses
        self.engine.add(pack(lit for clause in clauses for lit in (*clause, 0)))

    def watch(self, **handlers):
        self.inspector.observe(lambda event, subject: handlers.get(event, id)(subject))
        return self

    def solve(self, assumptions=(), **limits):
        return self.engine.solve(pack(assumptions), Budget(**limits))

    def decisions(self, **limits):
        made = []
        self.watch(decide=made.append).solve(**limits)
        return made

    def derived(self):
        return set(self.inspector.derived_clause(self.engine.search))

    def stat(self, name):
        return self.engine.statistics()[name]

    def solve_and_judge(self, assumptions=(), expected=None):
        """Solve, and hold the answer, the model, the core and the proof against the oracles."""
        answer = self.solve(assumptions, conflicts=200_000)
        whole = self.clauses + [[lit] for lit in assumptions]
        if expected is None:
            expected = SAT if is_satisfiable(whole) else UNSAT
        assert answer == expected
        if answer == SAT:
            true = set(unpack(self.engine.model()))
            model = [v if v in true else -v for v in range(1, largest_variable(whole) + 1)]
            assert satisfies(model, whole)
        else:
            core = self.engine.core()
            assert set(core) <= set(assumptions)
            ending = b"0\n" if core else b""
            assert proof_refutes(self.clauses + [[lit] for lit in core], self.proof.text + ending)
        return answer


def deciding(*literals):
    """A heuristic that decides these literals, and then the lowest free variable."""
    return lambda view: next(
        lit for lit in (*literals, *view.free_variables) if view.value(lit) is None
    )


def random_parts(rng, algorithm):
    """A mix of parts, with figures so small that every part gets to act on a tiny formula."""
    kinds = ("propagation", "branching", "learning", "minimize", "deletion", "restarts")
    options = {k: rng.choice(TABLE[k].choices) for k in kinds if TABLE[k].applies_to(algorithm)}
    for switch in ("phase_saving", "pure_literals", "free_bias"):
        if TABLE[switch].applies_to(algorithm):
            options[switch] = rng.random() < 0.5
    small = rng.randrange(3)
    options |= {
        "k-bounded": {"keep_width": small},
        "relevance": {"relevance": small},
        "bounded-relevance": {"keep_width": 2, "relevance": small},
        "berkmin": {"young_width": 2 + small, "old_width": 1, "old_share": 0.3},
        "activity": {"learned_share": 0.01},
    }.get(options.get("deletion"), {})
    if options.get("restarts", "none") != "none":
        options["restart_unit"] = rng.choice((1, 1, 3))
    may_loop = algorithm == "cdcl" and options["deletion"] != "none"
    if may_loop and options["restarts"] == "fixed":
        options["restart_unit"] = 500
    return {"algorithm": algorithm, **options}
