"""Proofs that a box of scalar models holds no member of 𝒞 ∩ 𝒮 with J below a target.

A box is over |A|, t = (A − BK)/A and k = CL, which fix J and all of the closed loop. What is
left is the basis, |C|. Each condition bounds |C| from one side, and σ_min(G̃^cl) rises with it,
since C scales the columns that w enters by. So the largest |C| allowed stands for them all, and
the search has three dimensions. Use all of this inside `ball_precision`.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy.optimize
from flint import arb, arb_mat

from ....numbers.arithmetic import Vector
from ...scalar_excitation import ScalarLoop
from ..region import SearchRegion
from .duals import apply, variables
from .problem import Orthant, Range, above, ball, below, scalar_cost, weights

_REACH = 1.5
_NEAR = 1e-6


@dataclass(frozen=True)
class Box:
    orthant: Orthant
    a: Range
    t: Range
    k: Range


class Conditions:
    """The conditions of one region. Q must be positive."""

    def __init__(self, region: SearchRegion) -> None:
        self.Q, self.R, self.sigma_z = weights(region)
        self.H, self.sigma_c = region.H, ball(region.admissible.sigma_c)
        self.limits = {name: ball(limit) for name, limit in region.admissible.limits.items()}

    def floor(self, box: Box) -> Any:
        """J is least at the box's first corner."""
        J = scalar_cost(box.a[0], box.t[0], box.k[0], self.Q, self.sigma_z)
        return max(below(J), arb(0))

    def trimmed(self, box: Box, target: Any) -> Box | None:
        """The part of the box that ρ, υ and J ≤ target leave; None if there is none."""
        (a0, a1), (t0, t1), (k0, k1) = box.a, box.t, box.k
        rho, upsilon = self.limits["rho"], self.limits["upsilon"]
        k0 = max(k0, below(1 - upsilon / a0))
        k1 = _least(k1, 1 - (1 - k0) * self.floor(replace(box, k=(k0, k1))) / target)
        a1, t1 = _least(a1, rho / t0, upsilon / (1 - k1)), _least(t1, rho / a0)
        if a0 > a1 or t0 > t1 or k0 > k1:
            return None
        return Box(box.orthant, (a0, a1), (t0, t1), (k0, k1))

    def widths(self, box: Box) -> dict[str, float]:
        """About how far each side moves the logarithms of the limited quantities."""
        lags = self.H if self.sigma_c > 0 else 1
        (a, da), (t, dt), (k, dk) = (
            (float(high + low) / 2, float(high - low)) for low, high in (box.a, box.t, box.k)
        )
        return {
            "a": da * (lags / (a + _NEAR) + t / (1 - a * t + _NEAR)),
            "t": dt * (lags / (t + _NEAR) + 0.5 / (1 - t + _NEAR)),
            "k": dk * (1 / (k + _NEAR) + lags / (1 - k + _NEAR)),
        }

    def basis_range(self, box: Box) -> Range | None:
        """Where the largest |C| lies; None if the ends of the ranges alone rule the box out."""
        (a0, a1), (t0, t1), (k0, k1) = box.a, box.t, box.k
        Q, R, limits, orthant = self.Q, self.R, self.limits, box.orthant
        # Pairs of ends: g = |BC|, then √(Q/π), then |K/C|.
        lost0, lost1 = 1 - a0 * a0 * t0, 1 - a1 * a1 * t1
        g0, g1 = _root(R * (1 - t1) * lost1 / (t1 * Q)), (R * (1 - t0) * lost0 / (t0 * Q)).sqrt()
        kappa0 = a0 * _root(t0 * Q / R * (1 - t1) / (1 - a0 * a0 * t1))
        kappa1 = a1 * (t1 * Q / R * min(above((1 - t0) / (1 - a1 * a1 * t0)), arb(1))).sqrt()
        D, Gamma = limits["D"] / Q, limits["Gamma"]
        ceilings = [(orthant.c[1], orthant.c[1])]
        if D.is_finite():
            ceilings.append((_root(D * lost1), (D * lost0).sqrt()))
        if Gamma.is_finite():
            ceilings.append((Gamma / kappa1, Gamma / kappa0))
        for low, high, divisor in [(g0, g1, orthant.b[0]), (k0, k1, orthant.L[0])]:
            if divisor > 0:
                ceilings.append((low / divisor, high / divisor))
        floors = orthant.c[0], g0 / orthant.b[1], k0 / orthant.L[1]
        c0 = max(min(below(low) for low, _ in ceilings), *map(below, floors))
        c1 = min(above(high) for _, high in ceilings)
        if c0 > c1 or self._excitation_ceiling(box, (c0, c1), kappa1) < self.sigma_c:
            return None
        return c0, c1

    def _excitation_ceiling(self, box: Box, c: Range, kappa: Any) -> Any:
        """ε of `scalar_excitation`, which is at least σ_min, at its largest on the box.

        With φ = at and S_j = Σ_{i<j} φⁱ (a − ak)^{j−1−i}, x̂_j is k S_{j+1} for w and
        L (φʲ − ak S_j) for z.
        """
        if not (self.sigma_c > 0 and self.H > 1):
            return arb.pos_inf()
        (a0, a1), (t0, t1), (k0, k1), limits = box.a, box.t, box.k, self.limits

        def sums(phi: Any, a_bar: Any) -> tuple[Any, Any]:
            power, S = arb(1), arb(0)
            for _ in range(self.H - 1):
                power, S = power * phi, power + a_bar * S
            return power, S

        phi, a_bar = _least(a1 * t1, limits["rho"]), _least(a1 * (1 - k0), limits["upsilon"])
        (power0, S0), (power1, S1) = sums(a0 * t0, a0 * (1 - k1)), sums(phi, a_bar)
        K = _least(kappa * c[1], limits["Gamma"], a1 * (1 - t0) / box.orthant.b[0])
        KL = _least(kappa * k1, K * box.orthant.L[1], K * k1 / c[0])
        from_w = K * k1 * (power1 + a_bar * S1)
        from_z = KL * max(above(power1 - a0 * k0 * S0), above(a1 * k1 * S1 - power0))
        f = _least(phi * (1 - k0), a_bar * t1)
        return above(f * (from_w * from_w + from_z * from_z).sqrt())

    def ruled_out(self, box: Box, c: Range, target: Any) -> bool:
        """Whether the conditions contradict J ≤ target on the box, by the mean value theorem.

        This errs by the square of the box's width, so it clears the boxes around the minimum.
        """
        ranges = box.a, box.t, box.k, c
        if not all(low > 0 and high.is_finite() for low, high in ranges):
            return False
        if (width := sum(self.widths(box).values())) > _REACH:
            return False
        balls = [low.union(high) for low, high in ranges]
        rows = _expansions(lambda x: self._excesses(box.orthant, x, target), balls)
        if _contradictory(rows):
            return True
        chosen, room = self.rough_excitation(balls)
        if chosen is None or room > width:
            return False

        def shortfall(x: Sequence[Any]) -> list[Any]:
            return [self.sigma_c.log() - self._loop(x).log_quotient(chosen, apply)]

        return _contradictory(rows + _expansions(shortfall, balls))

    def rough_excitation(self, x: Sequence[Any]) -> tuple[Vector | None, float]:
        """The weights of σ_min and log(σ_min/σ_c) at (|A|, t, k, |C|), in floats: no proof."""
        if not self.sigma_c > 0:
            return None, math.inf
        exact = self._loop([entry.mid() for entry in x])
        a, t, k, rest, c, K = map(float, (exact.a, exact.t, exact.k, exact.rest, exact.c, exact.K))
        loop = ScalarLoop(a, t, k, rest, c, K, self.H)
        if (chosen := loop.least_weights()) is None:
            return None, math.inf
        return chosen, loop.log_quotient(chosen) - float(self.sigma_c.log())

    def _loop(self, x: Sequence[Any]) -> ScalarLoop:
        a, t, k, c = x
        K = a * c * np.sqrt(t * (1 - t) / (1 - a * a * t) * (self.Q / self.R))
        return ScalarLoop(a, t, k, 1 - k, c, K, self.H)

    def _excesses(self, orthant: Orthant, x: Sequence[Any], target: Any) -> list[Any]:
        """Functions that are at most 0 at a member with J ≤ target."""
        a, t, k, c = map(np.log, x)
        rest, spent, lost = np.log(1 - x[2]), np.log(1 - x[1]), np.log(1 - x[0] * x[0] * x[1])
        weight, limits = (self.Q / self.R).log(), self.limits
        b = (spent + lost - t - weight) / 2 - c
        logs_and_ranges: list[tuple[Any, Any, Any]] = [
            (np.log(scalar_cost(x[0], x[1], x[2], self.Q, self.sigma_z)), 0, target),
            (a + t, 0, limits["rho"]),
            (a + rest, 0, limits["upsilon"]),
            (2 * c - lost, 0, limits["D"] / self.Q),
            (a + c + (t + spent - lost + weight) / 2, 0, limits["Gamma"]),
            (b, *orthant.b),
            (k - c, *orthant.L),
        ]
        over = [y - high.log() for y, _, high in logs_and_ranges if high.is_finite()]
        return over + [low.log() - y for y, low, _ in logs_and_ranges if low > 0]


def _least(*bounds: Any) -> Any:
    """The best of several upper bounds, leaving out those that are undefined."""
    return min(map(above, bounds))


def _root(x: Any) -> Any:
    """A lower bound on √x, for an x that cannot be negative."""
    return max(below(x), arb(0)).sqrt()


def _expansions(functions: Callable[[Sequence[Any]], list[Any]], balls: list[Any]) -> list[Any]:
    """Rows (f₀, f₁, …) such that f is in f₀ + Σ f_i d_i, at d in [−1, 1]⁴ across the box."""
    centres, duals = functions([x.mid() for x in balls]), functions(variables(balls))
    rows = [
        [centre, *(s * x.rad() for s, x in zip(dual.slopes.entries(), balls, strict=True))]
        for centre, dual in zip(centres, duals, strict=True)
    ]
    return [row for row in rows if all(entry.is_finite() for entry in row)]


def _contradictory(rows: list[Any]) -> bool:
    """Whether some positive combination of the rows is positive on the whole box.

    Floats propose the combination, by Farkas's lemma, and balls check it.
    """
    if not rows:
        return False
    table = np.array([[row[0] - sum(x.rad() for x in row[1:]), *row[1:]] for row in rows], float)
    scales = abs(table).max(axis=1) + np.finfo(float).tiny
    sides = np.vstack([np.eye(4), -np.eye(4)])
    system = np.vstack([table / scales[:, np.newaxis], np.column_stack([-np.ones(8), sides])])
    try:
        mix: Vector = scipy.optimize.nnls(system.T, np.eye(5)[0])[0][: len(rows)] / scales
    except RuntimeError:
        return False
    value, *slopes = (arb_mat([mix.tolist()]) * arb_mat(rows)).entries()
    return bool(value - sum(slope.abs_upper() for slope in slopes) > 0)
