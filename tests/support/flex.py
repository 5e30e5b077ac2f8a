"""FLEX's invariants, checked on plain Python data."""


def successors_of(edges):
    """For each variable, all that follow it. Fails if the order has a cycle."""
    after = {var: set() for edge in edges for var in edge}
    for low, high in edges:
        after[low].add(high)
    for middle in after:
        for followers in after.values():
            if middle in followers:
                followers |= after[middle]
    assert not any(var in followers for var, followers in after.items()), "the order has a cycle"
    return after


class Auditor:
    """Call `audit` after each `add`."""

    def __init__(self, num_vars):
        self.num_vars = num_vars
        self.states = set()
        self.concluded = set()
        self.after = {}

    def audit(self, bias, edges, clauses, newest):
        """`clauses` is a list of Γ's clauses, and `newest` the one that was just stored."""
        after = successors_of(edges)
        conclusions = [self._conclusion(clause, after) for clause in clauses]
        concluded = set(map(abs, conclusions))
        assert len(concluded) == len(clauses), "two clauses conclude on one variable"
        for clause, conclusion in zip(clauses, conclusions, strict=True):
            assert set(clause) & set(bias) == {conclusion}, "the bias does not fit a clause"
        self._audit_progress(abs(self._conclusion(newest, after)), concluded, after)
        state = frozenset(map(frozenset, clauses)), frozenset(edges)
        assert state not in self.states, "a state repeats"
        self.states.add(state)
        assert len(self.states) <= 2**self.num_vars
        self.concluded, self.after = concluded, after

    def _audit_progress(self, var, concluded, after):
        """The steps of the proof that `add` raises a binary number of at most v digits."""
        followers = after.get(var, set())
        assert var not in self.concluded, "no digit was set"
        assert self.concluded - concluded <= followers, "an earlier digit was cleared"
        assert self.after.get(var, set()) <= followers, "a follower got away"
        for low, highs in self.after.items():
            lost = highs - after.get(low, set())
            assert lost <= followers, "the order was weakened before the conclusion"
        assert not any(after[low] for low in followers), "the followers are still ordered"

    @staticmethod
    def _conclusion(clause, after):
        variables = set(map(abs, clause))
        maximal = [lit for lit in clause if not after.get(abs(lit), set()) & variables]
        assert len(maximal) == 1, "a clause has several conclusions"
        return maximal[0]
