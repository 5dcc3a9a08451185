"""The errors that lqgopt raises on purpose."""


class InputError(ValueError):
    """An argument or a file is not acceptable; the message names the cause."""


class NoSolutionError(ArithmeticError):
    """An equation has no solution of the kind asked for."""


class PrecisionError(ArithmeticError):
    """A result could not be confirmed to the digits asked for."""
