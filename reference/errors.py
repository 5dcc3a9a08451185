"""The errors that lqgopt raises on purpose."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """An argument or a file is not acceptable; the message names the cause."""


class NoSolutionError(ArithmeticError):
    """An equation has no solution of the kind asked for."""


class PrecisionError(ArithmeticError):
    """A result could not be confirmed to the digits asked for."""


@contextmanager
def prefixed(place: str) -> Iterator[None]:
    """Put `place`, such as a file's name and a colon, before the message of an `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place} {error}") from None


@contextmanager
def writing(target: object) -> Iterator[None]:
    """A place that cannot be written to is bad input."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}") from None
