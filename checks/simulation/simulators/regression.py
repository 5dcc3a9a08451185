"""Least squares for M̂ − M, over data whose weights differ by many orders of magnitude."""

from typing import Protocol

import flint
import numpy as np
from flint import arb, arb_mat

from ....reference.errors import PrecisionError
from ....reference.identification.arx import interleaving
from ....reference.numbers.arithmetic import Matrix, Scalar
from ....reference.numbers.linalg import arithmetic_of
from ....reference.numbers.multiprecision import Multiprecision
from ....reference.solvers import arb_matrices as kernels
from ....reference.solvers.levinson import solve_toeplitz
from ....reference.solvers.toeplitz import inverse_factors, reciprocal_norm
from ..engines.regression import SquareRoot


class Regression(Protocol):
    def add(self, weight: Scalar, G: Matrix, E: Matrix) -> None:
        """Add the rows weight · Gᵀ with residuals E: weight² GGᵀ to V, and weight · GE to ΦᵀE.

        GGᵀ must be the covariance of a stationary regressor.
        """

    def solve(self) -> tuple[Matrix, Matrix, Scalar]:
        """M̂ − M, V and σ_min(V)."""


def start_regression(M: Matrix, H: int, lam: Scalar) -> Regression:
    """With no data, V = λI and M̂ = 0."""
    numbers, size = arithmetic_of(M), M.shape[1]
    regression: Regression = (
        _NormalEquations(numbers, len(M), size // H - len(M), H)
        if isinstance(numbers, Multiprecision)
        else _FloatRegression(len(M), size)
    )
    weight = numbers.sqrt(lam)
    regression.add(weight, numbers.identity(size), -weight * M.T)
    return regression


class _FloatRegression:
    """In square-root form, since V itself would lose its small eigenvalues in float64."""

    def __init__(self, m: int, size: int) -> None:
        self._factor = SquareRoot(size, m)

    def add(self, weight: Scalar, G: Matrix, E: Matrix) -> None:
        self._factor.add(weight * G.T, E)

    def solve(self) -> tuple[Matrix, Matrix, Scalar]:
        factor = self._factor
        return factor.solution(), factor.root.T @ factor.root, factor.least_eigenvalue()


class _NormalEquations:
    """V and ΦᵀE, kept in Arb's matrices between epochs.

    With the regressor in the order of its lags, V is block Toeplitz. So only its first block row
    is summed, and σ_min(V) follows from the first and last block columns of its inverse.
    """

    def __init__(self, numbers: Multiprecision, m: int, p: int, H: int) -> None:
        d, size = m + p, (m + p) * H
        self._numbers, self._d, self._by_lag = numbers, d, interleaving(m, p, H)
        self._row, self._cross = arb_mat(d, size), arb_mat(size, m)
        i, j = np.indices((size, size))
        i, j = np.minimum(i, j), np.maximum(i, j)
        self._from_row = i % d, j - i // d * d

    def add(self, weight: Scalar, G: Matrix, E: Matrix) -> None:
        with flint.ctx.workprec(self._numbers.bits):
            G, w = G[self._by_lag], arb(weight)
            rows, newest = kernels.to_arb(G), kernels.to_arb(G[: self._d]) * (w * w)
            self._row = (self._row + newest * rows.transpose()).mid()
            self._cross = (self._cross + rows * (kernels.to_arb(E) * w)).mid()

    def solve(self) -> tuple[Matrix, Matrix, Scalar]:
        """V stays in Arb's numbers."""
        numbers, back = self._numbers, np.argsort(self._by_lag)
        with flint.ctx.workprec(numbers.bits):
            error, first, last = solve_toeplitz(self._row, self._cross)
            if (factors := inverse_factors(first.tolist(), last.tolist())) is None:
                raise PrecisionError(f"V is too nearly singular for {numbers.digits} digits")
            least = numbers.scalar(reciprocal_norm(*factors))
        V = np.array(self._row.tolist(), dtype=object)[self._from_row]
        return numbers.from_arb(error)[back].T, V[np.ix_(back, back)], least
