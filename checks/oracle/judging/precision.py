"""The precision that a candidate declares, and the tolerance that follows from it."""

from dataclasses import dataclass
from decimal import Decimal

from ....reference.errors import InputError
from ..suite.case import DIGITS

SLACK = 1000
"""How many times its measured sensitivity an error may be: room for a method's own constants."""

LEAST_DIGITS = 2
"""A quantity is judged only if the tolerance leaves it this many digits."""

_BITS = {"float32": 24, "float64": 53, "float80": 64, "float128": 113}
_DIGIT_RANGE = range(6, 1001)


@dataclass(frozen=True)
class Precision:
    """`unit` is the relative error of one rounding."""

    name: str
    unit: Decimal

    @property
    def digits(self) -> int:
        """The digits that an expected value needs in order to judge at this precision."""
        return max(DIGITS, -self.unit.adjusted() - 1)


def precision_named(name: str | int) -> Precision:
    """One of the binary formats, or a number of decimal digits."""
    text = str(name).strip().lower()
    if text in _BITS:
        return Precision(text, Decimal(2.0 ** -_BITS[text]))
    if text.isdecimal() and len(text) < 5 and int(text) in _DIGIT_RANGE:
        return Precision(text, Decimal(f"5e-{int(text)}"))
    raise InputError(
        f"the precision must be {', '.join(_BITS)} or a number of digits from "
        f"{_DIGIT_RANGE[0]} to {_DIGIT_RANGE[-1]}, not {name!r}"
    )
