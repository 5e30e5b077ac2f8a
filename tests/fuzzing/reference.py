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
        satisfiable = pycosat.solve(_dense(clauses)) != "UNSAT"
        self._refuted = not (satisfiable or assumptions or more)
        return satisfiable

    def check_model(self, result, assumptions):
        model = result.model
        if len(model) < 1000:
            assert list(map(abs, model)) == list(range(1, len(model) + 1)), "a malformed model"
            true = set(model)
        else:
            true = {lit for c in [*self.clauses, assumptions] for lit in c if result.value(lit)}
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


def _dense(clauses):
    """PicoSAT's memory follows the largest variable."""
    variables = set(map(abs, set().union(*clauses)))
    if max(variables, default=0) < 1000:
        return clauses
    numbers = {s * var: s * number for number, var in enumerate(variables, 1) for s in (1, -1)}
    return [[numbers[lit] for lit in clause] for clause in clauses]
