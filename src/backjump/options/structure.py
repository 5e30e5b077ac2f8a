"""The options of the techniques that find and use structure."""

from .row import Option

OPTIONS: tuple[Option, ...] = ()
