"""backjump behind the interfaces of others: `pysat`, `pycosat` and the `minisat` command line."""
