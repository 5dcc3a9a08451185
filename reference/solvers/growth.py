"""Φ(A) = sup_τ ‖A^τ‖/ρ(A)^τ of Assumption 2.1."""

from dataclasses import dataclass

from ..numbers.arithmetic import Matrix, Scalar
from ..numbers.multiprecision import multiprecision


@dataclass(frozen=True)
class TransientGrowth:
    """lower ≤ Φ(A) ≤ upper. Both are infinite when Φ(A) is.

    `exact` says that they agree to the digits asked for. They may not when a second pole is
    within about 1% of the first in modulus, or several pairs rotate at that modulus. Bounds use
    `upper`, with which every inequality that holds for Φ(A) still holds.
    """

    lower: Scalar
    upper: Scalar
    exact: bool


def transient_growth(A: Matrix, digits: int = 15) -> TransientGrowth:
    """Φ(A), as mpmath numbers. A nilpotent A ≠ 0 gives infinity, and A = 0 gives 1."""
    return growth_in_basis(A, A, digits)


def growth_in_basis(A: Matrix, similar: Matrix, digits: int) -> TransientGrowth:
    """Φ(A), with the poles taken from a similar matrix, whose entries may be far shorter."""
    from .growth_bracket import growth_bracket  # A certificate uses `growth_ceiling` instead.

    numbers = multiprecision(digits + 5)
    lower, upper = growth_bracket(A, similar, digits, numbers.bits)
    low, high = numbers.scalar(lower), numbers.scalar(upper)
    return TransientGrowth(
        low, high, bool(low == high or high - low <= 2 * low / 10 ** (digits + 1))
    )
