"""One row of the options table, and the checking of a value against it."""

from __future__ import annotations

from ..errors import OptionError, OptionTypeError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

_SWITCH_WORDS = {"on": True, "true": True, "yes": True, "off": False, "false": False, "no": False}
_KIND_NAMES = {bool: "on or off", int: "an integer", float: "a number", str: "a string"}


class Option:
    """`restart_unit` is the keyword `restart_unit=` and the flag `--restart-unit`.

    `kind` is bool, int, float or str; or else `convert` checks the value, from Python or as
    command-line text, and raises `ValueError` with the cause. `None` stands for the default.
    `algorithms` are those that use the option (none named: all), and `reason` says why others
    don't. Giving an option that `selects` an algorithm chooses it, unless one is named too.
    `hidden` rows serve tests, and stay out of the help and the manual.
    """

    def __init__(
        self,
        name: str,
        kind: type,
        default: object,
        help: str,
        *,
        choices: Iterable[str] = (),
        minimum: float | None = None,
        maximum: float | None = None,
        algorithms: Iterable[str] = (),
        reason: str = "",
        selects: str | None = None,
        hidden: bool = False,
        metavar: str | None = None,
        convert: Callable[[Any], object] | None = None,
    ) -> None:
        self.name = name
        self.kind = kind
        self.default = default
        self.help = help
        self.choices = tuple(choices)
        self.minimum = minimum
        self.maximum = 2**62 if maximum is None and kind is int else maximum
        self.algorithms = tuple(algorithms)
        self.reason = reason
        self.selects = selects
        self.hidden = hidden
        self.metavar = metavar
        self.convert = convert

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    def applies_to(self, algorithm: str) -> bool:
        return not self.algorithms or algorithm in self.algorithms

    def checked(self, value: Any) -> object:
        """`value` as engines get it. Text is accepted for every kind."""
        if self.convert is not None:
            try:
                return self.convert(value)
            except (ValueError, TypeError) as error:
                raise OptionError(f"{self.name}: {error}") from None
        value = self._parsed(value) if isinstance(value, str) else self._typed(value)
        if self.choices and value not in self.choices:
            raise OptionError(f"{self.name}: {unknown_choice(value, self.choices)}")
        if self.minimum is not None and not value >= self.minimum:
            raise OptionError(f"{self.name} must be at least {self.minimum}, not {value}")
        if self.maximum is not None and not value <= self.maximum:
            raise OptionError(f"{self.name} must be at most {self.maximum}, not {value}")
        return value

    def _parsed(self, text: str) -> object:
        if self.kind is str:
            return text.lower() if self.choices else text
        try:
            return _SWITCH_WORDS[text.lower()] if self.kind is bool else self.kind(text)
        except (KeyError, ValueError):
            raise OptionError(self._wrong_kind(text)) from None

    def _typed(self, value: Any) -> object:
        is_integer = hasattr(value, "__index__") and not isinstance(value, bool)
        if self.kind is bool and value in (True, False):
            return bool(value)
        if self.kind is int and is_integer:
            return int(value)
        if self.kind is float and (is_integer or isinstance(value, float)):
            return float(value)
        if self.kind is str and hasattr(value, "__fspath__"):
            return value.__fspath__()
        raise OptionTypeError(self._wrong_kind(value))

    def _wrong_kind(self, value: object) -> str:
        wanted = f"one of {', '.join(self.choices)}" if self.choices else _KIND_NAMES[self.kind]
        return f"{self.name} must be {wanted}, not {value!r}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about a misspelt `word`; empty if nothing is close."""
    from difflib import get_close_matches

    close = get_close_matches(word.lower(), list(known), n=1)
    return f"; did you mean {close[0]!r}?" if close else ""


def unknown_choice(word: str, choices: tuple[str, ...]) -> str:
    return f"{word!r} is not one of {', '.join(choices)}{suggestion(word, choices)}"
