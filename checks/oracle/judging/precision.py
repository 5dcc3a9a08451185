"""The precision that a candidate declares, and the tolerance that follows from it."""

from dataclasses import dataclass
from decimal import Decimal

from ....reference.errors import InputError
from ..suite.case import DIGITS

SLACK = 1000
"""How many times its measured sensitivity an error may be: room for a method's own constants."""

LEAST_DIGITS = 2
"""A quantity is judged only if the tolerance leaves it this many digits."""

_FORMATS = {
    "float32": (24, 127),
    "float64": (53, 1023),
    "float80": (64, 16383),
    "float128": (113, 16383),
}
"""The bits of the mantissa, and the largest exponent."""
_DIGIT_RANGE = range(6, 1001)
_LOOSEST = 0.001


@dataclass(frozen=True)
class Precision:
    """`unit` is the relative error of one rounding, and `largest` the limit of the format's range.

    `tolerance` is the user's own figure in place of `SLACK` units.
    """

    name: str
    unit: Decimal
    largest: Decimal = Decimal("inf")
    tolerance: Decimal | None = None

    @property
    def allowance(self) -> Decimal:
        """The error that passes, per unit of sensitivity."""
        return self.tolerance or SLACK * self.unit

    @property
    def options(self) -> list[str]:
        """What declares it on the command line."""
        declared = [] if self.name == "float64" else ["--precision", self.name]
        return declared + (["--tolerance", f"{self.tolerance:g}"] if self.tolerance else [])

    @property
    def digits(self) -> int:
        """The digits that an expected value needs in order to judge at this precision."""
        return max(DIGITS, -self.unit.adjusted() - 1)


def precision_named(name: str | int, tolerance: float | None = None) -> Precision:
    """One of the binary formats, or a number of decimal digits."""
    text = str(name).strip().lower()
    if tolerance is not None and not 0 < tolerance <= _LOOSEST:
        raise InputError(f"the tolerance must be above 0 and at most {_LOOSEST}, not {tolerance}")
    own = None if tolerance is None else Decimal(str(tolerance))
    if text in _FORMATS:
        bits, exponent = _FORMATS[text]
        return Precision(text, Decimal(2.0**-bits), Decimal(2) ** exponent, own)
    if text.isdecimal() and len(text) < 5 and int(text) in _DIGIT_RANGE:
        return Precision(text, Decimal(f"5e-{int(text)}"), tolerance=own)
    raise InputError(
        f"the precision must be {', '.join(_FORMATS)} or a number of digits from "
        f"{_DIGIT_RANGE[0]} to {_DIGIT_RANGE[-1]}, not {name!r}"
    )
