"""Reading and writing: DIMACS and proofs."""
