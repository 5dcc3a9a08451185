"""Deciding an inequality on one instance, in ball arithmetic."""

from dataclasses import dataclass
from decimal import Decimal

import flint

from ....reference.errors import PrecisionError
from ....reference.numbers.arithmetic import Scalar
from ....reference.numbers.balls import BALLS, ball_precision
from ...evidence.record import short, to_decimal
from .forms import Inequality, unmet
from .instances import Instance
from .sizes import check_for_balls

BITS = (256, 1024)
_TIE = "1e-30"


@dataclass(frozen=True)
class Decision:
    """`violated` is certain, and `relaxed` names the hypotheses that are not certainly met."""

    violated: bool
    relaxed: tuple[str, ...]
    observed: Decimal
    allowed: Decimal
    bits: int

    @property
    def refutes(self) -> bool:
        return self.violated and not self.relaxed

    def describe(self, inequality: Inequality) -> str:
        """The two sides, with enough digits to tell them apart."""
        digits = 4 if f"{self.observed:.3e}" != f"{self.allowed:.3e}" else 9
        left, right = (
            name if name == (shown := short(x, digits)) else f"{name} ({shown})"
            for name, x in [
                (inequality.observed, self.observed),
                (inequality.allowed, self.allowed),
            ]
        )
        return f"{left} {'exceeds' if self.violated else 'does not exceed'} {right}"


def decide(inequality: Inequality, instance: Instance) -> Decision:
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
            violated, relaxed = exceeds(found.observed, found.allowed), unmet(found.hypotheses)
            # Narrower balls may yet show a hypothesis, and with it a counterexample.
            if violated is not None and not (violated and relaxed and bits != BITS[-1]):
                return Decision(violated, relaxed, *shown(found.observed, found.allowed), bits)
    raise PrecisionError(f"{BITS[-1]}-bit balls do not separate the two sides")


def exceeds(observed: Scalar, allowed: Scalar) -> bool | None:
    """In balls: True if observed is certainly the larger, False if it is not, None if unknown.

    A tie is judged against the size of the sides, never against 1, so that units play no part.
    Two balls around 0 have no size, and tie only at a high precision.
    """
    observed, allowed = BALLS.scalar(observed), BALLS.scalar(allowed)
    if observed > allowed:
        return True
    if observed <= allowed or observed <= allowed + BALLS.scalar(_TIE) * abs(allowed):
        return False
    around_0 = all(x.is_finite() and x.contains(0) for x in (observed, allowed))
    return False if around_0 and flint.ctx.prec >= BITS[-1] else None


def shown(observed: Scalar, allowed: Scalar) -> tuple[Decimal, Decimal]:
    """Two balls as decimals. One that holds 0 is shown as 0."""
    left, right = (0 if x.contains(0) else x for x in map(BALLS.scalar, (observed, allowed)))
    return to_decimal(left), to_decimal(right)
