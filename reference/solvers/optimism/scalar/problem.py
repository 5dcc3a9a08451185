"""Eq. (16) for n = m = p = 1 in closed form, and its data as balls.

With g = BC and k = CL, the Riccati solution is P = C²π, where π = Q + A²πt and
t = R/(R + g²π) = (A − BK)/A. Then J = σ_z² (Q + (π − Q)k²)/(1 − k). Where |A| ≤ 1 and 0 ≤ k < 1
it rises with |A| and k, and falls with |g|.
"""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from flint import arb

from ....control.system import Model
from ....numbers.arithmetic import Scalar
from ....numbers.balls import BALLS
from ..region import SearchRegion
from .duals import variables

Range: TypeAlias = tuple[Any, Any]
"""Two exact Arb numbers, of which the second may be infinite."""

_SPARE_BITS = 32
_SPLITS = 4


def is_scalar(region: SearchRegion) -> bool:
    return region.system.n == region.system.m == region.system.p == 1


def loop_factor(a: Any, g: Any, Q: Any, R: Any) -> Any:
    """t, the smaller root of a²t² − (1 + a² + h)t + 1 with h = g²Q/R. Nothing here cancels."""
    h = g * g * (Q / R)
    root = np.sqrt(((1 - a) * (1 - a) + h) * ((1 + a) * (1 + a) + h))
    return 2 * (1 + a * a + h + root) ** -1


def scalar_cost(a: Any, t: Any, k: Any, Q: Any, sigma_z: Any) -> Any:
    """J, with π = Q/(1 − a²t). It rises with each of |a|, t and k."""
    kept = a * a * t
    return (1 + k * k * kept / (1 - kept)) / (1 - k) * (Q * sigma_z * sigma_z)


def ball(x: Scalar) -> Any:
    """A float or an mpmath number bit for bit; any other number as what it spells."""
    return arb(x) if isinstance(x, float) or hasattr(x, "_mpf_") else BALLS.scalar(x)


def working_bits(region: SearchRegion) -> int:
    return int(getattr(region.system.numbers, "bits", 53)) + _SPARE_BITS


@dataclass(frozen=True)
class Orthant:
    """The ranges of |A|, |B|, |C| and |L| over the models of 𝒞 with one sign of C and L.

    J and 𝒮 depend on these sizes alone, given that CL ≥ 0. The ranges are rounded outwards.
    """

    a: Range
    b: Range
    c: Range
    L: Range
    sign: int


def orthants(region: SearchRegion) -> list[Orthant]:
    """At most two, which hold every model of 𝒞 with |A| ≤ 1, CL ≥ 0 and |L| ≤ ζ."""
    A, B, C, L = (ball(X.item()) for X in region.estimate.matrices)
    radii = [ball(radius) for radius in region.radii.values]
    caps = arb(1), arb.pos_inf(), arb.pos_inf(), ball(region.admissible.zeta)
    found = []
    for sign in (1, -1):
        ranges = [
            (max(below(x - radius), arb(0)), min(above(x + radius), above(cap)))
            for x, radius, cap in zip(
                (abs(A), abs(B), sign * C, sign * L), radii, caps, strict=True
            )
        ]
        if all(low <= high for low, high in ranges):
            found.append(Orthant(ranges[0], ranges[1], ranges[2], ranges[3], sign))
    return found


def below(x: Any) -> Any:
    """An exact number that is at most x; −∞ if x is undefined."""
    return x.lower() if x.is_finite() else arb.pos_inf() if x > 0 else arb.neg_inf()


def above(x: Any) -> Any:
    """An exact number that is at least x; ∞ if x is undefined."""
    return x.upper() if x.is_finite() else arb.pos_inf()


def weights(region: SearchRegion) -> tuple[Any, Any, Any]:
    """Q, R and σ_z."""
    system = region.system
    return ball(system.Q.item()), ball(system.R.item()), ball(system.sigma_z)


def enclosed_cost(region: SearchRegion, model: Model) -> Any:
    Q, R, sigma_z = weights(region)
    a, b, c, L = (ball(X.item()) for X in model.matrices)
    return scalar_cost(a, loop_factor(a, b * c, Q, R), c * L, Q, sigma_z)


def corner_floor(region: SearchRegion) -> Any:
    """A proved lower bound on J over 𝒞 ∩ 𝒮, for use inside `ball_precision`.

    The least |A|, the greatest |B| and the least |L| are best. That leaves a function of |C|,
    which is bounded through its derivative. If it is monotone and its least point is in 𝒮, the
    bound is the infimum.
    """
    Q, R, sigma_z = weights(region)

    def floor(box: Orthant, low: Any, high: Any, splits: int) -> Any:
        def J(c: Any) -> Any:
            t = loop_factor(box.a[0], c * box.b[1], Q, R)
            return scalar_cost(box.a[0], t, c * box.L[0], Q, sigma_z)

        if not (box.b[1].is_finite() and high * box.L[0] < 1):
            return arb(0)
        (slope,) = J(*variables([low.union(high)])).slopes.entries()
        if slope >= 0 or slope <= 0:
            return below(J(low if slope >= 0 else high))
        middle = ((low + high) / 2).mid()
        if not splits:
            return below(J(middle) + slope * (low.union(high) - middle))
        return min(floor(box, low, middle, splits - 1), floor(box, middle, high, splits - 1))

    floors = [floor(box, box.c[0], box.c[1], _SPLITS) for box in orthants(region)]
    return max(min(floors, default=arb.pos_inf()), below(Q * sigma_z * sigma_z))
