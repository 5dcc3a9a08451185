"""Machine floats, on numpy and scipy."""

import math
import warnings
from contextlib import suppress
from typing import Any

import numpy as np
import scipy.linalg
from numpy.typing import NDArray

from ..errors import NoSolutionError
from .arithmetic import SVD, Arithmetic, Matrix, Vector
from .rational import parse_number

_TRUSTED_MARGIN = 1e-3


class Float64(Arithmetic):
    """IEEE double precision, on numpy arrays of floats."""

    name = "float64"
    dtype = np.float64

    def scalar(self, value: Any) -> float:
        return float(parse_number(value) if isinstance(value, str) else value)

    def array(self, values: Any) -> NDArray[Any]:
        if isinstance(values, np.ndarray) and values.dtype.kind in "fiu":
            return values.astype(np.float64)
        return super().array(values)

    @property
    def epsilon(self) -> float:
        return 2.0**-52

    def sqrt(self, x: float) -> float:
        return math.sqrt(x)

    def log(self, x: float) -> float:
        return math.log(x) if x != 0 else -math.inf

    def solve(self, A: Matrix, B: Matrix) -> Matrix:
        try:
            return np.linalg.solve(A, B)
        except np.linalg.LinAlgError:
            raise NoSolutionError("the matrix is singular") from None

    def lyapunov(self, A: Matrix, Q: Matrix) -> Matrix:
        if not self.spectral_radius(A) < 1:
            raise NoSolutionError("a pole is on or outside the unit circle")
        return super().lyapunov(A, Q) if len(A) < 10 else scipy.linalg.solve_discrete_lyapunov(A, Q)

    def riccati(self, A: Matrix, B: Matrix, Q: Matrix, R: Matrix) -> Matrix:
        """Doubling's or scipy's answer if it checks out; else the high-precision one, rounded."""
        from ..solvers.riccati import float_doubling

        Q, R = (Q + Q.T) / 2, (R + R.T) / 2
        # Quickest first, each with the relative residual up to which its answer is trusted.
        for solver, trusted in ((float_doubling, 1e-14), (scipy.linalg.solve_discrete_are, 1e-13)):
            with (
                warnings.catch_warnings(action="ignore"),
                np.errstate(all="ignore"),
                suppress(np.linalg.LinAlgError, ValueError),
            ):
                X: Matrix = solver(A, B, Q, R)
                K = np.linalg.solve(R + B.T @ X @ B, B.T @ X @ A)
                closed_loop = A - B @ K
                residual = np.abs(A.T @ X @ closed_loop + Q - X).max()
                if (
                    residual <= trusted * np.abs(X).max()
                    and self.spectral_radius(closed_loop) <= 1 - _TRUSTED_MARGIN
                ):
                    return X
        from .multiprecision import with_bits

        return self.array(with_bits(53).riccati(A, B, Q, R))

    def log_det(self, X: Matrix) -> float:
        sign, logarithm = np.linalg.slogdet(X)
        if not sign > 0:
            raise NoSolutionError("the determinant is not positive")
        return float(logarithm)

    def svd(self, X: Matrix, rank: int) -> SVD:
        U, values, Vt = np.linalg.svd(X, full_matrices=False)
        return SVD(U[:, :rank], values[:rank], Vt[:rank].T)

    def singular_values(self, X: Matrix) -> Vector:
        return np.linalg.svd(X, compute_uv=False)

    def symmetric_eigenvalues(self, X: Matrix) -> Vector:
        return np.linalg.eigvalsh(X)[::-1]

    def spectral_radius(self, X: Matrix) -> float:
        return float(np.abs(np.linalg.eigvals(X)).max())


FLOAT64 = Float64()
