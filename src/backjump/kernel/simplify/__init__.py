"""Preprocessing and inprocessing: one technique a file, run by `schedule.py`."""
