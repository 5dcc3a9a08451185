"""How far the entries of a matrix may be from what they were rounded from."""

from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction

import numpy as np

from ..reference.numbers.arithmetic import Matrix

FLOAT_DIGITS = 15
"""What a float64 calculation vouches for, although it prints up to 17."""

_MOST_EXACT_DIGITS = 3
_PRINTED_FLOAT_DIGITS = 17
_LEAST_TRIALS = 4
_TRIED_ROWS = 64


@dataclass(frozen=True, eq=False)
class RoundedMatrix:
    """The exact `given`, each entry of which may be off by its entry of `slack`."""

    given: Matrix
    slack: Matrix
    digits: int

    @property
    def is_exact(self) -> bool:
        return not self.slack.any()

    @property
    def T(self) -> "RoundedMatrix":
        return RoundedMatrix(self.given.T, self.slack.T, self.digits)

    def moved(self, direction: Matrix) -> Matrix:
        """Each entry at the end of its range that `direction` points to."""
        moved: Matrix = self.given + np.where(direction < 0, -self.slack, self.slack)
        return moved

    def corners(self, seed: int, n: int) -> list[Matrix]:
        """A few such matrices, in fixed random directions.

        A system of few states n gets more, since a few large effects can cancel by chance.
        """
        trials = max(_LEAST_TRIALS, _TRIED_ROWS // n)
        directions = np.random.default_rng(seed).standard_normal((trials, *self.given.shape))
        return list(map(self.moved, directions))


def as_rounded(X: Matrix) -> RoundedMatrix:
    """Half a unit in the last digit, for a matrix of fractions.

    The longest entry says how many digits were kept, and the finest how many places. Whole numbers
    and fractions such as 1/3 are exact, and so is a matrix with no entry of more than three digits.
    """
    decimals = {index: d for index, x in np.ndenumerate(X) if (d := _decimal(x)) is not None}
    digits = max((len(d.as_tuple().digits) for d in decimals.values()), default=0)
    slack = np.full(X.shape, Fraction(0))
    if digits > _MOST_EXACT_DIGITS:
        kept = min(digits, FLOAT_DIGITS) if digits <= _PRINTED_FLOAT_DIGITS else digits
        finest = min(int(d.as_tuple().exponent) for d in decimals.values())
        places = {index: max(d.adjusted() + 1 - kept, finest) for index, d in decimals.items()}
        halves = {place: Fraction(10) ** place / 2 for place in set(places.values())}
        for index, place in places.items():
            slack[index] = halves[place]
    return RoundedMatrix(X, slack, digits)


def _decimal(x: Fraction) -> Decimal | None:
    """None for a whole number, and for a fraction that has no decimal."""
    places = x.denominator.bit_length()
    if x.denominator == 1 or pow(10, places, x.denominator):
        return None
    return Context(prec=x.numerator.bit_length() + places).divide(x.numerator, x.denominator)
