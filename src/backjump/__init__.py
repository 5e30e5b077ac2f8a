"""backjump: a fast, complete and trustworthy SAT solver."""

from .errors import (
    BackjumpError,
    DimacsError,
    DimacsWarning,
    InputError,
    InputTypeError,
    InternalError,
    OptionError,
    UsageError,
)

__version__ = "0.1.0"

# Each name is imported from its module on first use, which keeps `import backjump` quick.
_HOMES = {
    "Formula": "formula",
    "Model": "model",
    "Reconstruction": "preprocess",
    "Result": "result",
    "Simplified": "preprocess",
    "Solver": "solver",
    "Status": "result",
    "Verdict": "checking",
    "backbone": "model",
    "check_proof": "checking",
    "compare": "lab.comparison",
    "cubes": "parallel.cubing",
    "explain": "lab.explain",
    "generate": "lab.generators",
    "minimize": "model",
    "mus": "model",
    "read_dimacs": "dimacs",
    "simplify": "preprocess",
    "solve": "solver",
    "solve_many": "parallel.batch",
}
__all__ = [
    "BackjumpError",
    "DimacsError",
    "DimacsWarning",
    "InputError",
    "InputTypeError",
    "InternalError",
    "OptionError",
    "UsageError",
]


def __getattr__(name: str) -> object:
    from importlib import import_module

    if name not in _HOMES:
        raise AttributeError(f"module 'backjump' has no attribute {name!r}")
    module = import_module(f"backjump.{_HOMES[name]}")
    value = globals()[name] = module if name == "generate" else getattr(module, name)
    return value
