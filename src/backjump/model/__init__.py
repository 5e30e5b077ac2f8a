"""Problems stated in the user's terms, and questions beyond yes or no."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .answers import Answer, Best, Conflict, Forced, Solutions
    from .arrays import Array
    from .builders import (
        all_of,
        any_of,
        at_least,
        at_most,
        at_most_one,
        count,
        exactly,
        exactly_one,
        if_then_else,
        parity,
    )
    from .encodings import Encoding
    from .expressions import Expr, Sum, Term, Var
    from .problem import Model
    from .questions.forced import Backbone, backbone
    from .questions.optimum import Optimum, minimize
    from .questions.subset import Mus, mus

__all__ = [
    "Answer",
    "Array",
    "Backbone",
    "Best",
    "Conflict",
    "Encoding",
    "Expr",
    "Forced",
    "Model",
    "Mus",
    "Optimum",
    "Solutions",
    "Sum",
    "Term",
    "Var",
    "all_of",
    "any_of",
    "at_least",
    "at_most",
    "at_most_one",
    "backbone",
    "count",
    "exactly",
    "exactly_one",
    "if_then_else",
    "minimize",
    "mus",
    "parity",
]

# Names are imported on first use, so that the solver can use the encodings alone.
_HOMES = {
    "answers": ("Answer", "Best", "Conflict", "Forced", "Solutions"),
    "arrays": ("Array",),
    "encodings": ("Encoding",),
    "expressions": ("Expr", "Sum", "Term", "Var"),
    "problem": ("Model",),
    "questions.forced": ("Backbone", "backbone"),
    "questions.optimum": ("Optimum", "minimize"),
    "questions.subset": ("Mus", "mus"),
}

if not TYPE_CHECKING:  # a type checker would take every misspelt name for an attribute

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = next((home for home, names in _HOMES.items() if name in names), "builders")
        value = globals()[name] = getattr(import_module(f"{__name__}.{home}"), name)
        return value

    def __dir__() -> list[str]:
        return __all__
