"""Symmetry: detection and breaking."""
