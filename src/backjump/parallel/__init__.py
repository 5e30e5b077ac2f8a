"""Solving on many cores: a portfolio of threads, cube-and-conquer on Dask, and batches."""
