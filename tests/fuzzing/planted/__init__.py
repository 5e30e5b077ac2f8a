"""Shows that the API fuzzer has teeth: faults are planted in the solver, and it must find each."""
