"""The options of cube-and-conquer."""

from .row import Option

OPTIONS: tuple[Option, ...] = ()
