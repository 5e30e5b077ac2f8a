"""What the solver must answer, by plain Python and by PicoSAT, which shares no code with it."""

import pycosat


class Reference:
    def __init__(self, clauses=()):
        self.clauses = list(clauses)
        self._refuted = False

    def is_satisfiable(self, assumptions=(), more=()):
        if self._refuted:
            return False
        clauses = [*self.clauses, *more, *([lit] for lit in assumptions)]
        satisfiable = true_variables(clauses) is not None
        self._refuted = not (satisfiable or assumptions or more)
        return satisfiable

    def check_model(self, model, assumptions):
        if len(model) < 1000:
            assert list(map(abs, model)) == list(range(1, len(model) + 1)), "a malformed model"
            true = set(model)
        else:
            true = {model[abs(lit) - 1] for lit in set(assumptions).union(*self.clauses)}
        assert true.issuperset(assumptions), "the model breaks an assumption"
        assert not any(map(true.isdisjoint, self.clauses)), "the model breaks a clause"

    def check_core(self, core, assumptions):
        assert set(core) <= set(assumptions), "the core holds what was not assumed"
        assert not self.is_satisfiable(core), "a wrong UNSAT, or a core that is too small"

    def check_implied(self, implied, literals):
        """Learned clauses may imply more than the input does, so only soundness is exact."""
        if implied is None:
            assert not self.is_satisfiable(literals), "propagate found a false conflict"
            return
        true = set(implied)
        assert true.issuperset(literals), "propagate lost a given literal"
        assert not any(-lit in true for lit in true), "propagate missed a conflict"
        denial = [-lit for lit in true]
        assert not self.is_satisfiable(literals, [denial]), "propagate gave what does not follow"

    def check_models(self, models, complete, project, assumptions):
        variables = list(dict.fromkeys(project))
        assert len(set(map(tuple, models))) == len(models), "a model came twice"
        for model in models:
            assert list(map(abs, model)) == variables, "a model names the wrong variables"
            assert self.is_satisfiable([*assumptions, *model]), "a listed model is none"
        blocks = [[-lit for lit in model] for model in models]
        assert not (complete and self.is_satisfiable(assumptions, blocks)), "a model is missing"


def true_variables(clauses):
    """Those of a model, or None. They are renumbered, as PicoSAT's memory follows the largest."""
    names = [0, *sorted(set(map(abs, set().union(*clauses))))]
    if names[-1] < 1000:
        names = range(1000)
    else:
        numbers = {s * var: s * number for number, var in enumerate(names) for s in (1, -1)}
        clauses = [[numbers[lit] for lit in clause] for clause in clauses]
    model = pycosat.solve(clauses)
    return None if model == "UNSAT" else [names[lit] for lit in model if lit > 0]
