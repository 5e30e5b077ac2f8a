"""The fuzzers. `python -m fuzzing --help`, with `tests` on the path, says how to run them."""
