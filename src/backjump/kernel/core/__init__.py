"""What all engines share: literals, numbering, limits, decision orders and randomness."""
