"""The engines behind a `Solver`, each with the interface of `interface.Engine`."""
