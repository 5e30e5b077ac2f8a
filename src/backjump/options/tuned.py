"""The options of the tuned engine."""

from .row import Option

# In the order of the numbers in `kernel/simplify/techniques.py`.
SIMPLIFY_TECHNIQUES: tuple[str, ...] = (
    "pure",
    "subsume",
    "strengthen",
    "equivalence",
    "niver",
    "gates",
    "satelite",
    "probe",
    "autarky",
    "blocked",
    "eliminate",
    "definitions",
    "vivify",
    "congruence",
    "sweep",
    "factor",
    "backbone",
    "transitive",
    "compact",
)
# `eliminate` does all that the first three would. docs/simplification.md measures the others.
_NOT_AUTOMATIC = ("pure", "niver", "satelite", "probe", "autarky", "blocked")
AUTOMATIC_TECHNIQUES = tuple(name for name in SIMPLIFY_TECHNIQUES if name not in _NOT_AUTOMATIC)

OPTIONS: tuple[Option, ...] = (
    Option(
        "tuning",
        str,
        "default",
        "what to expect: 'sat' always follows target phases, 'unsat' stays in focused mode",
        choices=("default", "sat", "unsat"),
        algorithms=("auto",),
        reason="it sets the modes of the tuned engine",
    ),
    Option(
        "niver_measure",
        str,
        "clauses",
        "what 'niver' and 'satelite' must not increase when they eliminate a variable",
        choices=("clauses", "literals"),
    ),
    Option("eager", bool, False, "make every schedule fire constantly", hidden=True),
)
