"""The options of the classic engines."""

from .row import Option

OPTIONS: tuple[Option, ...] = ()
