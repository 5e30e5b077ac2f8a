"""Races between solvers: `runner` drives them, `trials` makes a run, `analysis` reads the runs."""

from .analysis import Comparison, Ratios, Score
from .runner import compare
from .runs import Run

__all__ = ["Comparison", "Ratios", "Run", "Score", "compare"]
