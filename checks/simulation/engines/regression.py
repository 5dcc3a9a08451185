"""Eq. (11) in float64, in the cheapest form that rounding leaves accurate.

The normal equations square the regressors' condition number, and a closed loop makes that large.
The triangular factor of the regressors does not. Past that, `PrecisionError` asks for more digits.
Columns are scaled to one length before a condition is judged, so units play no part.
"""

import numpy as np
import scipy.linalg

from ....reference.errors import PrecisionError
from ....reference.identification.least_squares import ArxEstimate
from ....reference.limits import WORST_CONDITION
from ....reference.numbers.arithmetic import Matrix, Series
from ....reference.numbers.linalg import product
from ....reference.numbers.multiprecision import multiprecision

_V_DIGITS = 50


def well_conditioned(V: Matrix) -> bool:
    """Whether a positive definite V can be inverted in float64."""
    if not (np.isfinite(V).all() and (V.diagonal() > 0).all()):
        return False
    lengths = np.sqrt(V.diagonal())
    scaled = V / lengths / lengths[:, np.newaxis]
    factor, failed = scipy.linalg.lapack.dpotrf(scaled)
    reciprocal = 0 if failed else scipy.linalg.lapack.dpocon(factor, abs(scaled).sum(0).max())[0]
    return bool(reciprocal > 1 / WORST_CONDITION)


def least_eigenvalue(V: Matrix) -> float:
    """Of a `well_conditioned` V. Through the inverse, where small columns keep their digits."""
    return _inverse_norm(np.linalg.cholesky(V).T) ** -2


class SquareRoot:
    """The triangular factor of [Φ Y], kept up to date as rows arrive."""

    def __init__(self, size: int, m: int) -> None:
        self._size, self._factor = size, np.zeros((size, size + m))

    def add(self, Phi: Matrix, Y: Matrix) -> None:
        stacked = np.vstack([np.hstack([Phi, Y]), self._factor])
        self._factor = np.asarray(np.linalg.qr(stacked, mode="r"))[: self._size]

    def add_samples(self, y: Series, u: Series, H: int) -> None:
        """The rows of eq. (10) from time H to the last output."""
        lags = range(1, H + 1)
        self.add(np.hstack([f[H - k : len(y) - k] for f in (y, u) for k in lags]), y[H:])

    @property
    def root(self) -> Matrix:
        """R with RᵀR = ΦᵀΦ."""
        return self._factor[:, : self._size]

    def solution(self) -> Matrix:
        """The X at which ‖Y − ΦXᵀ‖_F is least."""
        return np.asarray(scipy.linalg.solve_triangular(self.root, self._factor[:, self._size :]).T)

    def least_eigenvalue(self) -> float:
        """Of ΦᵀΦ."""
        return _inverse_norm(self.root) ** -2

    def require_accuracy(self) -> None:
        lengths = np.linalg.norm(self.root, axis=0)
        usable = np.isfinite(lengths).all() and lengths.all()
        if not (
            usable and scipy.linalg.lapack.dtrcon(self.root / lengths)[0] > 1 / WORST_CONDITION
        ):
            raise PrecisionError(
                "the regressors are too nearly dependent for float64: some combination of past "
                f"outputs and inputs is under {1 / WORST_CONDITION:.0e} of their size"
            )

    def estimate(self, t: int, H: int, lam: float) -> ArxEstimate:
        """With the prior among the rows. V has 50 digits, to keep its small eigenvalues."""
        self.require_accuracy()
        root = multiprecision(_V_DIGITS).array(self.root)
        return ArxEstimate(self.solution(), product(root.T, root), t, H, lam)


def _inverse_norm(triangle: Matrix) -> float:
    """A largest eigenvalue is well conditioned, so the square loses nothing."""
    inverse = scipy.linalg.solve_triangular(triangle, np.eye(len(triangle)))
    scale = abs(inverse).max()
    inverse /= scale
    return float(scale * np.sqrt(np.linalg.eigvalsh(inverse @ inverse.T)[-1]))
