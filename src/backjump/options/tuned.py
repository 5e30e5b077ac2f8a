"""The options of the tuned engine."""

from .row import Option

SIMPLIFY_TECHNIQUES: tuple[str, ...] = ()
OPTIONS: tuple[Option, ...] = ()
