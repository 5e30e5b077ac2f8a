"""The tuned CDCL engine. `state.py` holds its data, and `loop.py` its main loop."""
