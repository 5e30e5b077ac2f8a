"""The default algorithm: the tuned engine with all it has."""

from importlib import import_module

from .interface import Engine, Setup


def create(setup: Setup) -> Engine:
    engine: Engine = import_module("backjump.engines.tuned").TunedEngine(setup)
    return engine
