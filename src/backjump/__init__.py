"""backjump: a fast, complete and trustworthy SAT solver."""

from .errors import (
    BackjumpError,
    ClusterError,
    DimacsError,
    DimacsWarning,
    InputError,
    InputTypeError,
    InternalError,
    OptionError,
    OptionTypeError,
    UsageError,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .checking import Verdict, check_proof
    from .dimacs import read_dimacs
    from .enumeration import Models
    from .formula import Formula
    from .lab import generators as generate
    from .lab.comparison import compare
    from .lab.explain import explain
    from .model import Model, backbone, minimize, mus
    from .parallel.batch import solve_many
    from .parallel.cubing import cubes
    from .preprocess import Simplified, simplify
    from .reconstruction import Reconstruction
    from .result import Result, Status
    from .solver import Solver, solve, solve_queries

__version__ = "0.1.0"

# Each name is imported from its module on first use, which keeps `import backjump` quick.
_HOMES = {
    "Formula": "formula",
    "Model": "model",
    "Models": "enumeration",
    "Reconstruction": "reconstruction",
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
    "solve_queries": "solver",
}
__all__ = [
    "BackjumpError",
    "ClusterError",
    "DimacsError",
    "DimacsWarning",
    "Formula",
    "InputError",
    "InputTypeError",
    "InternalError",
    "Model",
    "Models",
    "OptionError",
    "OptionTypeError",
    "Reconstruction",
    "Result",
    "Simplified",
    "Solver",
    "Status",
    "UsageError",
    "Verdict",
    "backbone",
    "check_proof",
    "compare",
    "cubes",
    "explain",
    "generate",
    "minimize",
    "mus",
    "read_dimacs",
    "simplify",
    "solve",
    "solve_many",
    "solve_queries",
]


if not TYPE_CHECKING:  # a type checker must go on reporting misspelt names

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name not in _HOMES:
            raise AttributeError(f"module 'backjump' has no attribute {name!r}")
        module = import_module(f"backjump.{_HOMES[name]}")
        value = globals()[name] = module if name == "generate" else getattr(module, name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
