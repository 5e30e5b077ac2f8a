"""backjump: a fast, complete and trustworthy SAT solver."""

__version__ = "0.1.0"
