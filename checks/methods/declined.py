"""How a draw says why a system gives it no instance."""

from typing import Any, NoReturn

from ...reference.control.system import System
from ...reference.errors import InputError


class Declined(dict[str, Any]):
    """An instance with no fields. It is false, and a search that reads it is told the `reason`."""

    def __init__(self, reason: str) -> None:
        super().__init__()
        self.reason = reason

    def __missing__(self, field: str) -> NoReturn:
        raise InputError(self.reason)


def too_wide(system: System, limit: int) -> Declined:
    """For a check whose regressor may have at most `limit` entries."""
    least = (system.m + system.p) * (2 * system.n + 1)
    return Declined(
        f"to stay quick, this check takes regressors of at most {limit} entries, and here "
        f"(m + p)H is at least {least}"
    )
