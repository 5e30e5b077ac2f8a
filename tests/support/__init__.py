"""Judges and generators that the tests share."""
