"""Records of symbols, for derivations."""

from typing import Any

from lqgopt.reference.analysis.constants import Constants


def constants_with(**symbols: Any) -> Constants:
    """Constants that hold only these symbols, so that a formula which reads any other fails."""
    return Constants(**{**dict.fromkeys(Constants.__dataclass_fields__), **symbols})
