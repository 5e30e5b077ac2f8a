"""Deletion policies: which learned clauses to forget. None deletes a reason."""
