"""Minimisation: drop the literals of a learned clause that its other literals imply."""
