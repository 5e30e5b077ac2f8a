"""Questions that take many calls of one solver."""
