"""The options of local search, lookahead, resolution and the tractable classes."""

from .row import Option

OPTIONS: tuple[Option, ...] = ()
