"""The options of DPLL, the classic CDCL engine and FLEX: their parts, and the parts' figures."""

from __future__ import annotations

from ..errors import OptionError
from .row import Option, unknown_choice

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Any

HEURISTICS = (
    *("first", "dlis", "dlcs", "mom", "boehm", "jw", "most-often", "shortest-positive"),
    *("vsids", "evsids", "berkmin", "vmtf"),
)
DELETIONS = ("none", "k-bounded", "relevance", "bounded-relevance", "berkmin", "activity")

# A part that neither the user nor the preset names is MiniSat's.
PRESETS: dict[str, dict[str, object]] = {
    "minisat": {
        "propagation": "watched",
        "branching": "evsids",
        "learning": "1uip",
        "minimize": "recursive",
        "deletion": "activity",
        "restarts": "luby",
        "restart_unit": 100,
        "phase_saving": True,
    },
    "chaff": {
        "branching": "vsids",
        "deletion": "relevance",
        "relevance": 100,
        "restarts": "fixed",
        "restart_unit": 700,
    },
    "berkmin": {
        "branching": "berkmin",
        "deletion": "berkmin",
        "restarts": "fixed",
        "restart_unit": 550,
    },
    "siege": {"branching": "vmtf", "restarts": "fixed", "restart_unit": 16_000},
    "relsat": {
        "propagation": "counters",
        "learning": "relsat",
        "deletion": "relevance",
        "restarts": "none",
        "restart_unit": None,
    },
}
_RESTART_UNITS = {"none": None, "fixed": 700, "geometric": 100, "luby": 32}
_RESTART_FACTORS = {"geometric": 1.5, "luby": 2.0}
_FLEX_LUBY_UNIT = 4
_LARGEST_WIDTH = 2**30

_SEARCHES = ("cdcl", "flex", "pure-flex", "dpll")
_LEARNERS = ("cdcl", "flex", "pure-flex")
_PLAIN_LEARNERS = ("cdcl", "flex")

# For each kind of part: the algorithms that have one, and why the others do not.
_USES = {
    "propagation": (_SEARCHES, "it takes no interchangeable propagation scheme"),
    "branching": (_SEARCHES, "it takes no interchangeable branching heuristic"),
    "learning": (_PLAIN_LEARNERS, "it has no choice of the clause to learn from a conflict"),
    "minimize": (_LEARNERS, "it has no interchangeable minimisation of learned clauses"),
    "deletion": (_PLAIN_LEARNERS, "it leaves no learned clauses to a deletion policy"),
    "restarts": (_LEARNERS, "it takes no restart policy"),
    "phase_saving": (_PLAIN_LEARNERS, "it has its own rule for the value of a variable"),
    "preset": (_PLAIN_LEARNERS, "a preset names the parts of a CDCL solver"),
}

# For each figure: the kind of part that it belongs to, and the parts of that kind that read it.
_READERS: dict[str, tuple[str, tuple[str, ...]]] = {}


def _heuristic(value: Any) -> object:
    if callable(value):
        return value
    if not isinstance(value, str):
        raise TypeError(f"give the name of a heuristic or a function, not {value!r}")
    if value.lower() not in HEURISTICS:
        raise ValueError(unknown_choice(value, HEURISTICS))
    return value.lower()


def _part(name: str, help: str, kind: type = str, **details: Any) -> Option:
    algorithms, reason = _USES[name]
    return Option(
        name, kind, None, help, algorithms=algorithms, reason=reason, selects="cdcl", **details
    )


def _figure(
    name: str,
    default: float | None,
    readers: str,
    help: str,
    minimum: float,
    maximum: float = _LARGEST_WIDTH,
    kind: type | None = None,
) -> Option:
    """`readers` is like "deletion=relevance,bounded-relevance"."""
    part, _, names = readers.partition("=")
    _READERS[name] = part, tuple(names.split(","))
    algorithms, reason = _USES[part]
    return Option(
        name,
        kind or type(default),
        default,
        f"{names.replace(',', ', ')}: {help}",
        minimum=minimum,
        maximum=maximum,
        algorithms=algorithms,
        reason=reason,
        selects="cdcl",
    )


_PARTS = (
    _part("preset", "the parts of a well-known solver; the default is minisat", choices=PRESETS),
    _part(
        "branching",
        "the heuristic that picks decisions; from Python also a function",
        choices=HEURISTICS,
        convert=_heuristic,
    ),
    _part("propagation", "how to find unit clauses", choices=("counters", "head-tail", "watched")),
    _part("learning", "where to cut the implication graph", choices=("1uip", "relsat", "decision")),
    _part("minimize", "how to shorten a learned clause", choices=("none", "local", "recursive")),
    _part("deletion", "which learned clauses to forget", choices=DELETIONS),
    _part("restarts", "when to restart", choices=_RESTART_UNITS),
    _part("phase_saving", "give a decision the value that its variable last had", bool),
    Option(
        "pure_literals",
        bool,
        False,
        "before each decision, set the literals whose negation is in no unsatisfied clause",
        algorithms=("dpll",),
        reason="the pure literal rule is a step of DPLL (simplify='pure' applies it beforehand)",
    ),
)

_BRANCHING_FIGURES = (
    _figure("mom_alpha", 10, "branching=mom", "the sum of the counts weighs 2 to this", 0, 64),
    _figure("boehm_alpha", 1.0, "branching=boehm", "the weight of the commoner sign", 0),
    _figure("boehm_beta", 2.0, "branching=boehm", "the weight of the rarer sign", 0),
    _figure("vsids_interval", 255, "branching=vsids", "decisions between decays", 1),
    _figure("vsids_decay", 0.5, "branching=vsids", "what a decay multiplies scores by", 0, 1),
    _figure("evsids_decay", 0.95, "branching=evsids", "what a conflict scales scores by", 0.01, 1),
    _figure("berkmin_interval", 256, "branching=berkmin", "conflicts between divisions", 1),
    _figure("berkmin_divisor", 4.0, "branching=berkmin", "what the counts are divided by", 1),
    _figure("vmtf_moves", 8, "branching=vmtf", "literals of a learned clause to move", 1),
)

_BY_WIDTH, _BY_RELEVANCE = "k-bounded,bounded-relevance", "relevance,bounded-relevance"
_DELETION_FIGURES = (
    _figure("keep_width", 8, f"deletion={_BY_WIDTH}", "keep clauses up to this width", 0),
    _figure("relevance", 4, f"deletion={_BY_RELEVANCE}", "the most free literals of a clause", 0),
    _figure("old_share", 1 / 16, "deletion=berkmin", "the share of clauses that are old", 0, 1),
    _figure("young_width", 42, "deletion=berkmin", "keep young clauses up to this width", 0),
    _figure("young_activity", 7, "deletion=berkmin", "keep young clauses more active than this", 0),
    _figure("old_width", 8, "deletion=berkmin", "keep old clauses up to this width", 0),
    _figure("old_activity", 60, "deletion=berkmin", "keep old clauses more active than this", 0),
    _figure("deletion_interval", 550, "deletion=berkmin", "its interval without restarts", 1),
    _figure("learned_share", 1 / 3, "deletion=activity", "learned clauses per input clause", 1e-6),
    _figure("learned_growth", 1.1, "deletion=activity", "the factor by which that grows", 1, 100),
    _figure("clause_decay", 0.999, "deletion=activity", "how a conflict scales activity", 0.01, 1),
)

_RESTART_FIGURES = (
    _figure(
        "restart_unit",
        None,
        "restarts=fixed,geometric,luby",
        "conflicts in the first interval; 700, 100 and 32, unless the preset has its own",
        1,
        2**53,
        kind=int,
    ),
    _figure(
        "restart_factor",
        None,
        "restarts=geometric,luby",
        "the factor by which intervals grow; 1.5 and 2",
        1,
        kind=float,
    ),
)

_FLEX = (
    Option(
        "free_bias",
        bool,
        None,
        "FLEX: a variable in no clause of Γ takes its bias from the search; "
        "on for flex, off for pure-flex",
        algorithms=("flex", "pure-flex"),
        reason="only FLEX has a bias",
    ),
    Option(
        "learned_limit",
        int,
        None,
        "FLEX: the most learned clauses outside Γ; a million, and ten for each input clause",
        minimum=1,
        algorithms=("flex",),
        reason="it caps the clauses that hybrid FLEX learns outside Γ",
    ),
)

OPTIONS = (*_PARTS, *_RESTART_FIGURES, *_DELETION_FIGURES, *_BRANCHING_FIGURES, *_FLEX)


def adjust(options: dict[str, Any], given: Mapping[str, Any]) -> None:
    """Fill in the parts that the user did not name, and refuse figures that no part reads."""
    algorithm = options["algorithm"]
    if algorithm not in _SEARCHES:
        return
    defaults = {**PRESETS["minisat"], **PRESETS[given.get("preset", "minisat")]}
    if algorithm == "dpll":
        defaults["branching"] = "jw"
    if algorithm == "pure-flex":
        defaults.update(deletion="none", phase_saving=False)
    defaults["free_bias"] = algorithm == "flex"
    policy = given.get("restarts", defaults["restarts"])
    if algorithm in ("flex", "pure-flex") and policy == "luby":
        defaults["restart_unit"] = _FLEX_LUBY_UNIT
    elif policy != defaults["restarts"] or ("restarts" in given and "preset" not in given):
        defaults["restart_unit"] = _RESTART_UNITS[policy]
    defaults["restart_factor"] = _RESTART_FACTORS.get(policy)
    options.update((name, value) for name, value in defaults.items() if name not in given)
    for name in given:
        _require_reader(name, options)


def _require_reader(name: str, options: Mapping[str, Any]) -> None:
    if name not in _READERS:
        return
    part, readers = _READERS[name]
    if options[part] not in readers:
        raise OptionError(
            f"{part}={options[part]!r} has no use for the option {name!r}: "
            f"it belongs to {part}={' or '.join(map(repr, readers))}"
        )
    if name == "deletion_interval" and options["restarts"] != "none":
        raise OptionError(
            "deletion='berkmin' runs at each restart, so 'deletion_interval' needs restarts='none'"
        )
