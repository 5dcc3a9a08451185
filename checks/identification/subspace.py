"""First guesses of every order, by predictor-based subspace identification.

Like SysId this truncates a matrix built from M̂. Unlike SysId it weights that matrix by the data,
so that it keeps the states which predict best, and then regresses each state on the one before.
"""

import numpy as np

from ...reference.numbers.arithmetic import Matrix
from .moments import Moments, inverse_root, scaled_spectrum

_RIDGE = 1e-10


class Subspace:
    """For channels of unit variance, from `moments` of H lags."""

    def __init__(self, moments: Moments) -> None:
        m, d, H = moments.m, moments.m + moments.p, moments.H
        sums = moments.sums / moments.rows + _RIDGE * np.eye(len(moments.sums))
        past = inverse_root(sums[d:, d:])
        M = sums[:m, d:] @ past @ past.T
        M = inverse_root(sums[:m, :m] - M @ sums[d:, :m]).T @ M
        # Block row k is C Āᵏ x_t in terms of (f_{t−1}, …, f_{t−H}).
        ahead = np.vstack([np.pad(M[:, k * d :], ((0, 0), (0, k * d))) for k in range(H)])
        scale, values, vectors = scaled_spectrum(sums[d:, d:])
        weighted = (ahead * scale) @ (vectors * np.sqrt(values))
        self._states = np.linalg.svd(weighted, full_matrices=False)[2] @ past.T
        self._sums, self._m, self._d = sums, m, d

    @property
    def states(self) -> int:
        return len(self._states)

    def predictor(self, n: int) -> tuple[Matrix, Matrix, Matrix]:
        """Ā, [F B] and C."""
        sums, m, d = self._sums, self._m, self._d
        # Each signal is a combination of g_t, so its moments follow from those of g_t.
        x, x_next = (np.pad(self._states[:n], ((0, 0), pad)) for pad in [(d, 0), (0, d)])
        f = np.eye(d, len(sums))

        def regression(target: Matrix, given: Matrix) -> Matrix:
            root = inverse_root(given @ sums @ given.T)
            coefficients: Matrix = target @ sums @ given.T @ root @ root.T
            return coefficients

        step = regression(x_next, np.vstack([x, f]))
        return step[:, :n], step[:, n:], regression(f[:m], x)
