"""Restart policies: when to empty the trail. Clauses, scores and saved phases stay."""
