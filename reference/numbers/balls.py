"""Arb balls: every result encloses the exact value, and a comparison is true only if certain.

Ball operations round at Arb's ambient precision, so use them inside `ball_precision`.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import reduce
from typing import Any

import flint
import numpy as np
from flint import arb
from mpmath.libmp import dps_to_prec
from numpy.typing import NDArray

from ..errors import NoSolutionError, PrecisionError
from ..limits import MAX_WORKING_DIGITS, check_count
from ..solvers import spectra
from ..solvers.arb_matrices import to_arb
from ..solvers.refinement import ArbMatrix
from ..solvers.riccati import stabilising_solution
from .arithmetic import SVD, Arithmetic, Matrix, Scalar, Vector
from .rational import exact_value


class Balls(Arithmetic):
    """Rigorous enclosures. What cannot be certified raises `PrecisionError`."""

    name = "ball"

    def scalar(self, value: Any) -> Scalar:
        if isinstance(value, arb):
            return value
        if value == math.inf:
            return arb.pos_inf()
        exact = exact_value(value)
        return arb(flint.fmpq(exact.numerator, exact.denominator))

    def array(self, values: Any) -> NDArray[Any]:
        if isinstance(values, np.ndarray) and values.dtype == float and values.ndim:
            return np.asarray(np.frompyfunc(arb, 1, 1)(values))
        return super().array(values)

    def less(self, a: Scalar, b: Scalar) -> bool:
        a, b = self.scalar(a), self.scalar(b)
        if not (a < b or a >= b):
            raise PrecisionError(f"{a} and {b} cannot be ordered at this precision")
        return bool(a < b)

    def maximum(self, *values: Scalar) -> Scalar:
        balls = [self.scalar(value) for value in values]
        largest = reduce(arb.max, balls)
        return largest.nonnegative_part() if any(x >= 0 for x in balls) else largest

    def minimum(self, *values: Scalar) -> Scalar:
        return reduce(arb.min, map(self.scalar, values))

    def sqrt(self, x: Scalar) -> Scalar:
        return self.scalar(x).sqrt()

    def log(self, x: Scalar) -> Scalar:
        return self.scalar(x).log()

    def log_det(self, X: Matrix) -> Scalar:
        return to_arb(X).det().log()

    def product(self, A: Matrix, B: Matrix) -> Matrix:
        return _unpack(to_arb(A) * to_arb(B))

    def solve(self, A: Matrix, B: Matrix) -> Matrix:
        """Arb preconditions a large system. Plain elimination is quicker, if it is narrow."""
        left, right = to_arb(A), to_arb(B)
        if 10 * len(A) >= flint.ctx.prec:
            X = _unpack(left.solve(right, nonstop=True, algorithm="lu"))
            if all(2 * x.rel_accuracy_bits() >= flint.ctx.prec for x in X.flat):
                return X
        try:
            return _unpack(left.solve(right))
        except ZeroDivisionError:
            raise PrecisionError("the matrix cannot be shown to be invertible") from None

    def svd(self, X: Matrix, rank: int) -> SVD:
        U, values, V = spectra.singular_triples(to_arb(X), rank)
        return SVD(_unpack(U), self.array(values), _unpack(V))

    def singular_values(self, X: Matrix) -> Vector:
        return self.array(spectra.singular_values(to_arb(X)))

    def symmetric_eigenvalues(self, X: Matrix) -> Vector:
        return self.array(spectra.symmetric_eigenvalues(to_arb(X)))

    def spectral_radius(self, X: Matrix) -> Scalar:
        return spectra.spectral_radius(to_arb(X))

    def lyapunov(self, A: Matrix, Q: Matrix) -> Matrix:
        _certify_stable(A)
        return super().lyapunov(A, Q)

    def riccati(self, A: Matrix, B: Matrix, Q: Matrix, R: Matrix) -> Matrix:
        """An enclosure of the stabilising solution, by Krawczyk's test.

        With f the equation's residual, x an approximate root and Y ≈ f′(x)⁻¹, a box that holds
        x − Y f(x) + (I − Y f′(box))(box − x) in its interior holds exactly one root. The box is
        symmetric, so that root is; and it is the stabilising one if its closed loop is stable.
        """
        n, bits = len(A), flint.ctx.prec
        Q, R = (Q + Q.T) / 2, (R + R.T) / 2
        A_0, B_0, Q_0, R_0 = (to_arb(X).mid() for X in (A, B, Q, R))
        try:
            centre = _unpack(stabilising_solution(A_0, B_0, Q_0, R_0, bits))
        except NoSolutionError as error:
            raise PrecisionError(f"at the balls' midpoints, {error}") from None
        radius = (sum(abs(x) for X in (centre, Q) for x in X.flat) + arb(2) ** -bits).upper()
        offset = np.full((n, n), arb(0, radius * arb(2) ** -(bits // 2)), dtype=object)

        def closed_loop(X: Matrix) -> Matrix:
            loop: Matrix = A - B @ self.solve(R + B.T @ X @ B, B.T @ X @ A)
            return loop

        def derivative(X: Matrix) -> Matrix:
            slope: Matrix = np.kron(closed_loop(X.T).T, closed_loop(X).T) - self.identity(n * n)
            return slope

        Y = _unpack(to_arb(self.solve(derivative(centre), self.identity(n * n))).mid())
        residual = A.T @ centre @ closed_loop(centre) + Q - centre
        contraction = self.identity(n * n) - self.product(Y, derivative(centre + offset))
        image = contraction @ offset.ravel() - Y @ residual.ravel()
        if not all(box.contains_interior(x) for box, x in zip(offset.flat, image, strict=True)):
            raise PrecisionError("the Riccati solution cannot be enclosed at this precision")
        X: Matrix = centre + image.reshape(n, n)
        _certify_stable(closed_loop(X))
        return X


BALLS = Balls()


@contextmanager
def ball_precision(bits: int) -> Iterator[Balls]:
    """Ball arithmetic at `bits`; Arb's precision is restored on exit."""
    check_count("bits", bits, dps_to_prec(MAX_WORKING_DIGITS), least=2)
    with flint.ctx.workprec(bits):
        yield BALLS


def certainly_positive_definite(X: Matrix) -> bool:
    """Whether every symmetric matrix in the ball matrix X is positive definite."""
    while len(X):
        if not X[0, 0] > 0:
            return False
        X = X[1:, 1:] - np.outer(X[1:, 0] / X[0, 0], X[1:, 0])
    return True


def _certify_stable(A: Matrix) -> None:
    power = to_arb(A)
    for _ in range(flint.ctx.prec // 4):
        if sum(abs(x) for x in power.entries()) < 1:
            return
        power = power * power
    raise PrecisionError("the matrix cannot be shown to be stable")


def _unpack(X: ArbMatrix) -> Matrix:
    return np.array(X.entries(), dtype=object).reshape(X.nrows(), X.ncols())
