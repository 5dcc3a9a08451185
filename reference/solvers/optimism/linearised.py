"""The landscape of a region so small that float64 cannot see J change across it."""

import numpy as np

from ...control.admissible import limited_sizes
from ...control.lqg import design_controller
from ...numbers.arithmetic import Vector
from ...numbers.float64 import FLOAT64
from .inequalities import Slacks, move, norm_slacks
from .landscape import Landscape, Point
from .region import SearchRegion

_CURVATURE = 10


class LinearisedLandscape(Landscape):
    """J and the conditions of 𝒮 to first order about the estimate, with the balls kept whole.

    The program is convex. How far the estimate is from each limit of Assumption 2.3 is found in
    the region's own number type; the slopes need only float64. J is shifted and scaled.
    """

    def __init__(self, region: SearchRegion) -> None:
        super().__init__(region)
        self.whole = False
        system, admissible, origin = region.system, region.admissible, np.zeros(self.size)
        model = self.model(origin, region.estimate)
        pairs = zip(model.matrices, region.estimate.matrices, strict=True)
        self.offsets = [FLOAT64.array(X - X_hat) for X, X_hat in pairs]
        self.moves = [*self.directions[:3], self.gain_derivative(origin, model.to(FLOAT64))]

        J, dJ, conditions = self.conditions(origin, admissible.sigma_c > 0)
        sizes = limited_sizes(design_controller(model, system.Q, system.R), admissible.contraction)
        for name, limit in admissible.limits.items():
            if len(conditions[name].values):
                conditions[name].values[0] = 1 - (sizes[name] / limit) ** 2
        unit = max(dX.max(initial=0) for dX in self.directions)
        point = Point.under(J, dJ, *conditions.values())
        values, slopes = point.slacks / unit, point.dslacks / unit
        reach = abs(slopes).sum(axis=1)
        values -= _CURVATURE * unit * reach
        self.empty = bool((values + reach < 0).any())
        near = values < reach
        reach = np.maximum(reach[near], 1)
        self.values, self.slopes = values[near] / reach, slopes[near] / reach[:, np.newaxis]
        self.dJ, self.least_J = dJ / (abs(dJ).sum() or 1), 0.0

    def at(self, z: Vector, with_sigma_c: bool) -> Point:
        parts = [Slacks(self.values + self.slopes @ z, self.slopes)]
        for offset, dX, radius in zip(self.offsets, self.moves, self.radii, strict=True):
            parts.append(norm_slacks(offset + move(z, dX), dX, radius))
        return Point.under(2 + float(self.dJ @ z), self.dJ, *parts)
