"""Picks the engine that the options ask for. Each is imported only when it is needed."""

from __future__ import annotations

from importlib import import_module

from ..options.common import CLASSIC_ALGORITHMS
from .interface import Engine, Setup

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    EngineMaker = Callable[[Setup], Engine]


def create_engine(setup: Setup) -> Engine:
    """The algorithm's engine, inside each wrapper that the options ask for."""
    options = setup.options
    wrappers = {  # innermost first
        "engines.simplified": options["algorithm"] != "auto" and options["simplify"],
        "parallel.portfolio": options["threads"] > 1,
        "parallel.cluster": options.get("cluster") is not None,
        "engines.certified": options["certify"],
    }
    make: EngineMaker = _create_algorithm
    for module, wanted in wrappers.items():
        if wanted:
            make = _wrapped(module, make)
    return make(setup)


def _create_algorithm(setup: Setup) -> Engine:
    algorithm = setup.options["algorithm"]
    family = "classic" if algorithm in CLASSIC_ALGORITHMS else "standalone"
    module = "auto" if algorithm == "auto" else family
    engine: Engine = import_module(f"backjump.engines.{module}").create(setup)
    return engine


def _wrapped(module: str, make_inner: EngineMaker) -> EngineMaker:
    return lambda setup: import_module(f"backjump.{module}").create(setup, make_inner)
