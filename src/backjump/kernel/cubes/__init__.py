"""The compiled part of cube-and-conquer: splitting cubes, and joining their proofs."""
