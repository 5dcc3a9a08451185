"""Machine floats, on numpy and scipy."""

import math
from typing import Any

import numpy as np
import scipy.linalg
from numpy.typing import NDArray

from ..errors import NoSolutionError
from .arithmetic import SVD, Arithmetic, Matrix, Vector
from .rational import parse_number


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

    def zeros(self, *shape: int) -> NDArray[Any]:
        return np.zeros(shape)

    def identity(self, size: int) -> Matrix:
        return np.eye(size)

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
        from ..solvers.float_riccati import float_solution

        return float_solution(A, B, Q, R)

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
