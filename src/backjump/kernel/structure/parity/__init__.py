"""XOR constraints: recovery, Gaussian elimination and proofs."""
