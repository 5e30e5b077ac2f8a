"""Local search: GSAT, WalkSAT and probSAT."""
