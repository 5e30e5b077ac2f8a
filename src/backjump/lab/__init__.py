"""Tools for experiments: formula generators, comparisons of solvers, and the explain page."""
