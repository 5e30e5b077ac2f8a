"""The options of the techniques that find and use structure."""

from .row import Option

_REASON = "only the default algorithm looks for structure"


def _technique(name: str, help: str, effort: float, effort_help: str) -> tuple[Option, Option]:
    return (
        Option(name, bool, True, help, algorithms=("auto",), reason=_REASON),
        Option(
            f"{name}_effort",
            float,
            effort,
            f"{effort_help}, as a percentage of the ticks of the CDCL search",
            minimum=0.01,
            maximum=1_000_000,
            algorithms=("auto",),
            reason=_REASON,
            metavar="PERCENT",
        ),
    )


OPTIONS: tuple[Option, ...] = (
    *_technique(
        "counting",
        "recover cardinality constraints, and refute them by flows and linear arithmetic",
        1.0,
        "the budget of counting",
    ),
    *_technique(
        "parity",
        "recover XOR constraints, and solve them by Gaussian elimination",
        2.0,
        "the budget of Gaussian elimination",
    ),
    *_technique(
        "gauss",
        "propagate XOR constraints together during the search, by Gauss-Jordan elimination",
        0.5,
        "the share of Gauss-Jordan propagation while it finds little",
    ),
    *_technique(
        "symmetry",
        "detect symmetries and break them, which never changes an answer",
        2.0,
        "the budget of symmetry detection",
    ),
    *_technique(
        "local_search",
        "give probSAT a share of the effort",
        0.5,
        "the share of probSAT while it shows no promise",
    ),
    *_technique(
        "lookahead",
        "give lookahead a share of the effort on small formulas",
        0.5,
        "the share of lookahead while it shows no promise",
    ),
    Option(
        "structure_delay",
        int,
        500,
        "ticks of CDCL search for each literal of the formula before other techniques start; "
        "0 starts them at once",
        minimum=0,
        maximum=1_000_000_000,
        algorithms=("auto",),
        reason=_REASON,
        metavar="TICKS",
    ),
)
