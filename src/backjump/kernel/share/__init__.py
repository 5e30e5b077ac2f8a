"""How the tuned engines of a thread portfolio pass each other units and clauses."""
