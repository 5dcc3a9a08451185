"""Least squares for M̂ − M, over data whose weights differ by many orders of magnitude."""

from typing import Protocol

import flint
import numpy as np
from flint import arb, arb_mat

from ....reference.numbers.arithmetic import Matrix, Scalar
from ....reference.numbers.linalg import arithmetic_of
from ....reference.numbers.multiprecision import Multiprecision
from ....reference.solvers import arb_matrices as kernels
from ..engines.regression import SquareRoot

_SPARE_BITS = 50
_BITS_PER_STEP = 40


class Regression(Protocol):
    def add(self, weight: Scalar, G: Matrix, E: Matrix) -> None:
        """Add the rows weight · Gᵀ with residuals E: weight² GGᵀ to V, and weight · GE to ΦᵀE."""

    def solve(self) -> tuple[Matrix, Matrix, Scalar]:
        """M̂ − M, V and σ_min(V)."""


def start_regression(M: Matrix, lam: Scalar) -> Regression:
    """With no data, V = λI and M̂ = 0."""
    numbers, size = arithmetic_of(M), M.shape[1]
    regression: Regression = (
        _NormalEquations(numbers, len(M), size, lam)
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
    """V and ΦᵀE, kept in Arb's matrices between epochs."""

    def __init__(self, numbers: Multiprecision, m: int, size: int, lam: Scalar) -> None:
        self._numbers, self._least = numbers, lam
        self._V, self._cross = arb_mat(size, size), arb_mat(size, m)

    def add(self, weight: Scalar, G: Matrix, E: Matrix) -> None:
        with flint.ctx.workprec(self._numbers.bits):
            rows = kernels.to_arb(G) * arb(weight)
            self._V = (self._V + kernels.multiply(rows, rows.transpose())).mid()
            self._cross = (self._cross + kernels.multiply(rows, kernels.to_arb(E))).mid()

    def solve(self) -> tuple[Matrix, Matrix, Scalar]:
        """V stays in Arb's numbers.

        It is inverted at the few bits that its condition number needs, which gives σ_min(V), and
        the solution is then refined. V only grows, so the last σ_min bounds the present one.
        """
        numbers, V, size = self._numbers, self._V, self._V.nrows()
        condition = numbers.scalar(V.trace()) / self._least
        with flint.ctx.workprec(int(numbers.context.log(condition, 2)) + _SPARE_BITS):
            inverse = kernels.solve(V * 1, kernels.identity(size))
        with flint.ctx.workprec(numbers.bits):
            error = kernels.multiply(inverse, self._cross)
            for _ in range(numbers.bits // _BITS_PER_STEP):
                error += kernels.multiply(inverse, self._cross - kernels.multiply(V, error))
        rounded = np.array([float(x) for x in inverse.entries()]).reshape(size, size)
        self._least = 1 / numbers.scalar(float(np.linalg.eigvalsh(rounded)[-1]))
        return numbers.from_arb(error).T, np.array(V.tolist(), dtype=object), self._least
