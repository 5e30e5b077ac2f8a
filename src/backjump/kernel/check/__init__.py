"""The checker of proofs and models. It shares no code with any engine, not even `core/`."""
