"""Least squares for M̂ − M, over data whose weights differ by many orders of magnitude."""

from typing import Protocol

import flint
import numpy as np
import scipy.linalg
from flint import arb, arb_mat

from ...reference.numbers import arb_kernels as kernels
from ...reference.numbers.arithmetic import Matrix, Scalar
from ...reference.numbers.linalg import arithmetic_of
from ...reference.numbers.multiprecision import Multiprecision


class Regression(Protocol):
    def add(self, weight: Scalar, G: Matrix, E: Matrix) -> None:
        """Add the rows weight · Gᵀ with residuals E: weight² GGᵀ to V, and weight · GE to ΦᵀE."""

    def solve(self) -> tuple[Matrix, Matrix, Scalar]:
        """M̂ − M, V and σ_min(V)."""


def start_regression(M: Matrix, lam: Scalar) -> Regression:
    """With no data, V = λI and M̂ = 0."""
    numbers, size = arithmetic_of(M), M.shape[1]
    regression: Regression = (
        _NormalEquations(numbers, *M.shape)
        if isinstance(numbers, Multiprecision)
        else _SquareRoot(*M.shape)
    )
    weight = numbers.sqrt(lam)
    regression.add(weight, numbers.identity(size), -weight * M.T)
    return regression


class _SquareRoot:
    """The triangular factor of [Φ E]. V itself would lose its small eigenvalues in float64."""

    def __init__(self, m: int, size: int) -> None:
        self._size, self._factor = size, np.zeros((0, size + m))

    def add(self, weight: Scalar, G: Matrix, E: Matrix) -> None:
        stacked = np.vstack([np.hstack([weight * G.T, E]), self._factor])
        self._factor = np.linalg.qr(stacked, mode="r")[: self._size]

    def solve(self) -> tuple[Matrix, Matrix, Scalar]:
        R, projected = np.hsplit(self._factor, [self._size])
        error = scipy.linalg.solve_triangular(R, projected).T
        return error, R.T @ R, float(np.linalg.svd(R, compute_uv=False)[-1] ** 2)


class _NormalEquations:
    """V and ΦᵀE, kept in Arb's matrices between epochs."""

    def __init__(self, numbers: Multiprecision, m: int, size: int) -> None:
        self._numbers = numbers
        self._V, self._cross = arb_mat(size, size), arb_mat(size, m)

    def add(self, weight: Scalar, G: Matrix, E: Matrix) -> None:
        with flint.ctx.workprec(self._numbers.bits):
            rows = kernels.to_arb(G) * arb(weight)
            self._V = (self._V + kernels.multiply(rows, rows.transpose())).mid()
            self._cross = (self._cross + kernels.multiply(rows, kernels.to_arb(E))).mid()

    def solve(self) -> tuple[Matrix, Matrix, Scalar]:
        """σ_min(V) is 1/‖V⁻¹‖, and float64 is enough for that norm."""
        numbers, size, m = self._numbers, self._V.nrows(), self._cross.ncols()
        with flint.ctx.workprec(numbers.bits):
            pairs = zip(self._cross.tolist(), kernels.identity(size).tolist(), strict=True)
            solved = kernels.solve(self._V, arb_mat([a + b for a, b in pairs])).tolist()
        inverse = np.array([[float(x) for x in row[m:]] for row in solved])
        least = 1 / numbers.scalar(float(np.linalg.eigvalsh(inverse)[-1]))
        return numbers.array([row[:m] for row in solved]).T, numbers.from_arb(self._V), least
