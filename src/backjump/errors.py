"""The errors that backjump raises. Each is a `BackjumpError` and a fitting built-in."""


class BackjumpError(Exception):
    """The base of every error that backjump raises on purpose."""


class InputError(BackjumpError, ValueError):
    """A clause, a literal, an argument or a file has a value that cannot be used."""


class InputTypeError(BackjumpError, TypeError):
    """An argument has the wrong type."""


class OptionError(InputError):
    """An option is unknown, has a bad value, or is of no use to the chosen algorithm."""


class OptionTypeError(OptionError, TypeError):
    """An option's value has the wrong type."""


class DimacsError(InputError):
    """A file cannot be read as a formula. The message names the file, the line and the cause."""


class DimacsWarning(UserWarning):
    """A file was read, though it breaks a rule of the format."""


class UsageError(BackjumpError, ValueError):
    """A call that is wrong at this time or for this algorithm."""


class ClusterError(BackjumpError, RuntimeError):
    """A cluster cannot be reached or used."""


class InternalError(BackjumpError, RuntimeError):
    """backjump caught itself in a fault, and gives no answer."""
