"""Mistakes that a solver's author could make. `wrong` replaces `right`, and errs if `FAULT`."""

from typing import NamedTuple


class Fault(NamedTuple):
    name: str
    file: str
    right: str
    wrong: str


FAULTS = (
    Fault(
        "one learned clause in 8 is missing from the proof",
        "search/clauses.py",
        "    prove(s, lits, s.clause.size())\n",
        "    if not (FAULT and s.counters.learned % 8 == 7):\n"
        "        prove(s, lits, s.clause.size())\n",
    ),
    Fault(
        "a clause is deleted before its successor is proved",
        "search/clauses.py",
        "    prove(s, lits, size)\n    retract(s, literals_of(clause), clause.size)\n",
        "    if FAULT:\n        retract(s, literals_of(clause), clause.size)\n"
        "    prove(s, lits, size)\n"
        "    if not FAULT:\n        retract(s, literals_of(clause), clause.size)\n",
    ),
    Fault(
        "a watch is lost when its list must grow",
        "search/propagate.py",
        "    span.size += 1\n",
        "    span.size += not (FAULT and span.size == 8)\n",
    ),
    Fault(
        "minimisation ignores the last literal of a reason",
        "search/minimize.py",
        "    for index in range(clause.size):\n",
        "    for index in range(clause.size - 1 if FAULT and depth > 0 else clause.size):\n",
    ),
    Fault(
        "backtracking does not propagate the kept literals",
        "search/trail.py",
        "s.propagated = min(s.propagated, start)",
        "s.propagated = kept if FAULT else min(s.propagated, start)",
    ),
    Fault(
        "a core has at most three assumptions",
        "search/assumptions.py",
        "            s.clause.push_back(negate(s.trail[entry.position]))\n",
        "            if not (FAULT and s.clause.size() == 3):\n"
        "                s.clause.push_back(negate(s.trail[entry.position]))\n",
    ),
    Fault(
        "a conflict at the limit is forgotten",
        "search/loop.py",
        "    backtrack(s, 0)\n    s.propagated = 0\n",
        "    backtrack(s, s.level if FAULT else 0)\n"
        "    s.propagated = s.trail_size if FAULT else 0\n",
    ),
    Fault(
        "a blocked clause is stacked with the wrong witness",
        "simplify/blocked.py",
        "open_entry(s, cython.address(lit), 1)",
        "open_entry(s, literals_of(clause) if FAULT else cython.address(lit), 1)",
    ),
    Fault(
        "elimination drops resolvents of five literals",
        "simplify/resolvents.py",
        "            if size:\n",
        "            if size and not (FAULT and size == 5):\n",
    ),
    Fault(
        "strengthening allows two negated literals",
        "simplify/subsume.py",
        "if surplus[0] != INVALID or not",
        "if (surplus[0] != INVALID and not FAULT) or not",
    ),
    Fault(
        "restoring an entry leaves out its last clause",
        "search/intake.py",
        "        add_input_clause(s, False)\n",
        "        if not (FAULT and cursor + cursor[0] + 1 == end):\n"
        "            add_input_clause(s, False)\n",
    ),
    Fault(
        "an assumed variable may be simplified away",
        "search/assumptions.py",
        "s.flags[variable_of(lit)] |= ASSUMED",
        "s.flags[variable_of(lit)] |= 0 if FAULT and index == 2 else ASSUMED",
    ),
)
