"""Deciding an inequality on one instance, in ball arithmetic."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

import flint

from ...reference.errors import PrecisionError
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.balls import BALLS, ball_precision
from ...reference.numbers.digits import short
from .instances import Instance
from .record import ratio, to_decimal
from .sizes import check_for_balls
from .statements import Inequality, unmet

BITS = (256, 1024)
_TIE = "1e-30"


@dataclass(frozen=True)
class EnclosedSides:
    """`violated` is certain, and `relaxed` names the hypotheses that are not certainly met."""

    violated: bool
    relaxed: tuple[str, ...]
    left: Decimal
    right: Decimal
    bits: int

    @property
    def refutes(self) -> bool:
        return self.violated and not self.relaxed

    def describe(self, inequality: Inequality) -> str:
        """The two sides, with enough digits to tell them apart."""
        digits = 4 if f"{self.left:.3e}" != f"{self.right:.3e}" else 9
        first, second = (
            name if name == (shown := short(x, digits)) else f"{name} ({shown})"
            for name, x in [
                (inequality.left, self.left),
                (inequality.right, self.right),
            ]
        )
        return f"{first} {'exceeds' if self.violated else 'does not exceed'} {second}"


def decide(inequality: Inequality, instance: Instance) -> EnclosedSides:
    """Whether an exact instance breaks the inequality, in ball arithmetic.

    Balls cannot separate equal numbers, so sides that agree to 30 digits count as no violation.
    `PrecisionError` means that the highest precision settles nothing.
    """
    check_for_balls(inequality.fields, instance)
    for bits in BITS:
        with ball_precision(bits) as balls:
            try:
                found = inequality.measure(instance, balls)
            except PrecisionError:
                if bits == BITS[-1]:
                    raise
                continue
            violated, relaxed = exceeds(found.left, found.right), unmet(found.hypotheses)
            # Narrower balls may yet show a hypothesis, and with it a counterexample.
            if violated is not None and not (violated and relaxed and bits != BITS[-1]):
                return EnclosedSides(violated, relaxed, *shown(found.left, found.right), bits)
    raise PrecisionError(f"{BITS[-1]}-bit balls do not separate the two sides")


def exceeds(left: Scalar, right: Scalar) -> bool | None:
    """In balls: True if left is certainly the larger, False if it is not, None if unknown.

    A tie is judged against the size of the sides, never against 1, so that units play no part.
    Two balls around 0 have no size, and tie only at a high precision.
    """
    left, right = BALLS.scalar(left), BALLS.scalar(right)
    if left > right:
        return True
    if left <= right or left <= right + BALLS.scalar(_TIE) * abs(right):
        return False
    around_0 = all(x.is_finite() and x.contains(0) for x in (left, right))
    return False if around_0 and flint.ctx.prec >= BITS[-1] else None


def shown(left: Scalar, right: Scalar) -> tuple[Decimal, Decimal]:
    """Two balls as decimals. One that holds 0 is shown as 0."""
    first, second = (0 if x.contains(0) else x for x in map(BALLS.scalar, (left, right)))
    return to_decimal(first), to_decimal(second)


def worst_pair(pairs: Iterable[tuple[Scalar, Scalar]]) -> tuple[Scalar, Scalar]:
    """Of several (left, right), the one with the largest ratio.

    Balls are slow, so there the first that certainly fails will do.
    """
    seen = []
    for left, right in pairs:
        if isinstance(left, flint.arb) and left > right:
            return left, right
        seen.append((left, right))
    return max(seen, key=lambda pair: ratio(*map(to_decimal, pair)))
