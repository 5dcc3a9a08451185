"""Eq. (11) for samples that arrive in blocks, with memory that does not grow."""

from copy import copy

import numpy as np

from ....reference.identification.least_squares import ArxEstimate
from ....reference.numbers.arithmetic import Matrix, Scalar, Series, Vector
from ....reference.numbers.linalg import identity, solve
from .kernels import LaggedMoments
from .regression import SquareRoot, least_eigenvalue, well_conditioned


class RunningLeastSquares:
    """It sums the normal equations while V is `well_conditioned`, and always in balls.

    The block that would spoil V is not summed: the sums so far become a `SquareRoot`, which takes
    that block and all later ones. V only grows, so its condition is judged again only when a
    diagonal entry may have doubled. `recent` holds at least the last `keep` rows (y_s, u_s).
    """

    def __init__(self, m: int, p: int, H: int, lam: Scalar, keep: int = 0) -> None:
        self._m, self._H, self._lam, self._keep = m, H, lam, max(keep, H)
        self._t, self._y, self.recent = 0, np.zeros(m), np.zeros((0, m + p))
        self._moments, self._judged_up_to = LaggedMoments(m, p, H), np.zeros(m + p)
        self._equations: tuple[Matrix, Matrix] | None = None
        self._factor: SquareRoot | None = None

    def add(self, f: Series, y: Vector) -> None:
        """The next rows f_s = (y_s, u_s), and the output that follows them."""
        before, m, H = copy(self), self._m, self._H
        self._t, self._y, self._equations = self._t + len(f), y, None
        self.recent = np.vstack([self.recent, f[-self._keep :]])[-self._keep :]
        if self._factor is None:
            self._moments = copy(self._moments)
            self._moments.add(f)
            if f.dtype == object or self._t < H or self._sums_are_accurate():
                return
            V, cross = before._normal_equations()
            self._factor, lower = SquareRoot(len(V), m), np.linalg.cholesky(V)
            self._factor.add(lower.T, solve(lower, cross))
        joined = np.vstack([before.recent[max(len(before.recent) - H + 1, 0) :], f])
        self._factor.add_samples(np.vstack([joined[:, :m], y]), joined[:, m:], H)

    def estimate(self) -> ArxEstimate:
        """At the time of the last output; `PrecisionError` if float64 cannot give it."""
        if self._factor:
            return self._factor.estimate(self._t, self._H, self._lam)
        V, cross = self._normal_equations()
        return ArxEstimate(solve(V, cross).T, V, self._t, self._H, self._lam)

    def sigma_min_V(self) -> float:
        factor = self._factor
        return (
            factor.least_eigenvalue() if factor else least_eigenvalue(self._normal_equations()[0])
        )

    def _normal_equations(self) -> tuple[Matrix, Matrix]:
        """V_t and Φ_tᵀY_t."""
        if self._t < self._H:
            size = self.recent.shape[1] * self._H
            return self._lam * np.eye(size), np.zeros((size, self._m))
        if self._equations is None:
            gram, cross = self._moments.ending_with(self._y)
            self._equations = gram + self._lam * identity(len(gram), gram), cross
        return self._equations

    def _sums_are_accurate(self) -> bool:
        if (self._lam + self._moments.energy < self._judged_up_to).all():
            return True
        V, H = self._normal_equations()[0], self._H
        by_lag = np.hstack([part.reshape(H, -1) for part in np.split(V.diagonal(), [self._m * H])])
        self._judged_up_to = 2 * by_lag.min(axis=0)
        return well_conditioned(V)
