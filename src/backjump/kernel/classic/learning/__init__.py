"""Learning schemes: where to cut the implication graph of a conflict."""
