"""Watches a run of a classic engine, and writes down each step as a change of its state.

A step is a dictionary with its `kind`. The page finds the state after it from these entries,
each of which is left out when nothing changed:

    keep, push    the trail is cut to `keep` entries, and gains [literal, level, reason] entries
    marks         [clause, a, b]: what the propagation scheme now knows of a clause
    born, died    clauses that come and go
    bias          FLEX: literals that the bias now makes true
    ordered, unordered, gamma    FLEX: edges that come and go, and {variable: clause or None}

Clauses are known by their index in the run's list.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ... import _classic as kernel
from ...engines.classic import ClassicEngine
from ...engines.interface import SAT, Budget, Setup, pack, unpack
from ...errors import InternalError

Step = dict[str, Any]
Assignment = tuple[int, int, int]

_EXTENDING = ("decide", "assume", "pure", "propagate", "conflict", "analyze", "satisfy")
_ABOUT_A_LITERAL = ("decide", "assume", "pure", "propagate", "flip")


class _Cut(Exception):
    """The run has reached the most steps."""


class Recorder:
    def __init__(
        self,
        clauses: list[list[int]],
        options: Mapping[str, Any],
        seed: int,
        decisions: list[int],
        max_steps: int,
    ) -> None:
        self._input = clauses
        self._max_steps = max_steps
        self._shows_stored_order = options["propagation"] == "head-tail"
        self._engine = ClassicEngine(Setup(options, seed), decisions)
        self._inspector = kernel.Inspector(self._engine.workspace)
        search = self._engine.search
        self._flex = _FlexRecorder(search) if isinstance(search, kernel.Flex) else None
        # The engine skips tautologies, and takes the other clauses in order.
        self._clauses: list[dict[str, Any]] = [
            {"label": f"c{number}", "literals": list(dict.fromkeys(clause))}
            for number, clause in enumerate(clauses, 1)
            if not set(clause) & {-lit for lit in clause}
        ]
        self._inputs = len(self._clauses)
        self._indices: dict[int, int] = {}  # by the engine's number
        self._trail: list[Assignment] = []
        self._steps: list[Step] = []
        self._false_clause = 0
        self._died: list[int] = []

    def record(self, assumptions: list[int]) -> dict[str, Any]:
        self._engine.add(pack(lit for clause in self._input for lit in (*clause, 0)))
        self._inspector.observe(self._observe)
        try:
            answer = self._engine.solve(pack(assumptions), Budget())
            self._conclude(answer, assumptions)
            status = "SAT" if answer == SAT else "UNSAT"
        except _Cut:
            status = "UNKNOWN"
        return {
            "status": status,
            "inputs": self._inputs,
            "clauses": self._clauses,
            "steps": self._steps,
        }

    def _observe(self, event: str, subject: int) -> None:
        if event == "input":
            self._bind_input(subject)
        elif event == "refute":
            self._false_clause = subject
        elif not self._steps or self._steps[-1]["kind"] != "satisfy":
            self._take_step(event, subject)

    def _bind_input(self, number: int) -> None:
        index = self._indices[number] = len(self._indices)
        if self._shows_stored_order:
            self._clauses[index]["literals"] = self._inspector.clause(number)
        if index + 1 == self._inputs:
            self._start()

    def _start(self) -> None:
        if not self._steps:
            self._steps.append({"kind": "start", **self._changes("start")})

    def _take_step(self, event: str, subject: int) -> None:
        self._start()
        if event == "delete":
            self._note_deletion(self._indices[subject])
            return
        step: Step = {"kind": event}
        if event in ("backjump", "add", "shorten"):
            step["born"] = [self._register(subject)]
        step |= self._changes(event)
        if event == "propagate" and len(step) == 1:
            return  # no clause took notice
        if event in _ABOUT_A_LITERAL:
            step["literal"] = subject
        elif subject:
            step["clause"] = self._indices[subject]
        if event == "analyze":
            search = self._engine.search
            step["derived"] = self._inspector.derived_clause(search)
            step["resolved"] = [self._indices[n] for n in self._inspector.resolved_clauses(search)]
        if event == "add":
            step["died"], self._died = self._died, []
        self._append(step)

    def _note_deletion(self, index: int) -> None:
        """A run of deletions is one step. Those within FLEX's `add` belong to its step."""
        last = self._steps[-1]
        if last["kind"] == "analyze":
            self._died.append(index)
        elif last["kind"] == "delete":
            last["died"].append(index)
        else:
            self._append({"kind": "delete", "died": [index]})

    def _append(self, step: Step) -> None:
        if len(self._steps) > self._max_steps:  # the start is no step
            raise _Cut
        self._steps.append(step)

    def _register(self, number: int) -> int:
        index = self._indices[number] = len(self._clauses)
        label = f"L{index - self._inputs + 1}"
        self._clauses.append({"label": label, "literals": self._inspector.clause(number)})
        return index

    def _changes(self, event: str) -> Step:
        changes = self._trail_changes(len(self._trail) if event in _EXTENDING else 0)
        marks = self._inspector.changed_marks(self._engine.search)
        if marks:
            changes["marks"] = [(self._indices[number], a, b) for number, a, b in marks]
        if self._flex and event in ("start", "decide", "assume", "analyze", "add"):
            changes |= self._flex.changes(self._indices, event == "add")
        return changes

    def _trail_changes(self, unchanged: int) -> Step:
        trail = self._trail[:unchanged] + self._inspector.assignments(unchanged)
        keep, shared = unchanged, min(len(trail), len(self._trail))
        while keep < shared and trail[keep] == self._trail[keep]:
            keep += 1
        if keep == len(trail) == len(self._trail):
            return {}
        self._trail = trail
        pushed = [(lit, level, self._indices.get(reason)) for lit, level, reason in trail[keep:]]
        return {"keep": keep, "push": pushed}

    def _conclude(self, answer: int, assumptions: list[int]) -> None:
        self._start()
        if answer == SAT:
            true = set(unpack(self._engine.model()))
            for clause in (*self._input, *([lit] for lit in assumptions)):
                if not any((lit > 0) == (abs(lit) in true) for lit in clause):
                    raise InternalError(f"the model does not satisfy the clause {clause}")
            return
        false_clause = self._indices.get(self._false_clause)
        self._append({"kind": "refute", "clause": false_clause, "core": self._engine.core()})


class _FlexRecorder:
    def __init__(self, search: kernel.Flex) -> None:
        self._inspector = kernel.FlexInspector(search)
        self._bias: set[int] = set()
        self._order: set[tuple[int, int]] = set()
        self._gamma: dict[int, int] = {}

    def changes(self, indices: Mapping[int, int], added: bool) -> Step:
        bias = set(self._inspector.bias())
        changes: Step = {"bias": sorted(bias - self._bias, key=abs)}
        self._bias = bias
        if added:
            order, gamma = set(self._inspector.order()), self._inspector.clauses()
            changed = {var for var, _ in gamma.items() ^ self._gamma.items()}
            changes["ordered"] = sorted(order - self._order)
            changes["unordered"] = sorted(self._order - order)
            changes["gamma"] = {var: indices.get(gamma.get(var, 0)) for var in sorted(changed)}
            changes["resolutions"] = self._inspector.resolutions()
            self._order, self._gamma = order, gamma
        return {key: change for key, change in changes.items() if change}
