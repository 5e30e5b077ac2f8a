"""Reasoning beyond resolution: counting, parity and symmetry."""
