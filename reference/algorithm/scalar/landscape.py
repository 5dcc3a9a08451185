"""The landscape of a scalar model, from closed forms."""

import numpy as np

from ...analysis.scalar_excitation import ScalarLoop
from ...numbers.arithmetic import Vector
from ..feasible import SearchRegion
from ..landscape import MEMBERSHIP_ERROR, Landscape, Point
from .problem import loop_factor, scalar_cost

_STEP = 1e-30


class ScalarLandscape(Landscape):
    """The same points as `Landscape` gives under the free-gain reading, many times sooner.

    Every formula is analytic, so a complex step gives its derivatives to rounding error.
    """

    def __init__(self, region: SearchRegion) -> None:
        super().__init__(region)
        self.origin = np.array([[X.item()] for X in self.centre.matrices])
        self.basis = np.array([dX.ravel() for dX in self.directions])
        limits = [1.0, *map(float, region.admissible.limits.values()), *self.radii]
        self.limited = np.array([0 < limit < np.inf for limit in limits])
        self.limits = np.array(limits)[self.limited, np.newaxis]

    def at(self, z: Vector, with_sigma_c: bool) -> Point:
        Q, R, H = self.system.Q.item(), self.system.R.item(), self.region.H
        offsets = (self.basis @ z)[:, np.newaxis] + _STEP * 1j * self.basis
        a, b, c, L = self.origin + offsets
        t, k = loop_factor(a, b * c, Q, R), c * L
        P = Q * c * c / (1 - a * a * t)
        K, rest = a * b * t * P / R, 1 - k
        sizes = np.array([a, a * t, a * rest, P, K, L, *offsets])[self.limited] / self.limits
        rows = [scalar_cost(a, t, k, Q, self.system.sigma_z), 4 * k * rest, *(1 - sizes * sizes)]
        if with_sigma_c:
            parts = a, t, k, rest, c, K
            a_0, t_0, k_0, rest_0, c_0, K_0 = (float(x[0].real) for x in parts)
            weights = ScalarLoop(a_0, t_0, k_0, rest_0, c_0, K_0, H).least_weights()
            if weights is None:
                return super().at(z, with_sigma_c)
            # The least quotient has the derivative of the quotient at fixed weights.
            log_sigma = ScalarLoop(*parts, H).log_quotient(weights)
            rows.append((log_sigma - self.log_floor - MEMBERSHIP_ERROR) / H)
        rows[1], rows[2] = rows[2], rows[1]
        table = np.array(rows)
        values, slopes = table[:, 0].real, table.imag / _STEP
        return Point(values[0], slopes[0], values[1:], slopes[1:])
