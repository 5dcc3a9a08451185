"""What a number type must provide so that the paper's equations can run on it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError

Scalar: TypeAlias = Any
"""A float, an mpmath number, a Fraction, an Arb ball or a sympy expression."""

Matrix: TypeAlias = NDArray[Any]
"""A two-dimensional array of scalars, with dtype float64 or object."""

Vector: TypeAlias = NDArray[Any]
"""A one-dimensional array of scalars."""

Series: TypeAlias = NDArray[Any]
"""One vector per time step: `y[t]` is y_t, from t = 0."""


@dataclass(frozen=True)
class SVD:
    """Leading singular triples, largest first: X ≈ U diag(values) Vᵀ."""

    U: Matrix
    values: Vector
    V: Matrix


class Arithmetic(ABC):
    """A number type. An operation that it cannot do faithfully raises `InputError`."""

    name: str
    dtype: type = object

    @abstractmethod
    def scalar(self, value: Any) -> Scalar:
        """Convert one number. Text is read as the decimal or "p/q" that it spells."""

    @abstractmethod
    def solve(self, A: Matrix, B: Matrix) -> Matrix:
        """A⁻¹B, or `NoSolutionError` if A is singular."""

    def array(self, values: Any) -> NDArray[Any]:
        """A new array of this number type, with the shape of `values`."""
        source = np.asarray(values, dtype=object)
        converted: NDArray[Any] = np.empty(source.size, dtype=self.dtype)
        converted[:] = [self.scalar(value) for value in source.flat]
        return converted.reshape(source.shape)

    def zeros(self, *shape: int) -> NDArray[Any]:
        return np.full(shape, self.scalar(0), dtype=self.dtype)

    def identity(self, size: int) -> Matrix:
        result = self.zeros(size, size)
        np.fill_diagonal(result, self.scalar(1))
        return result

    def less(self, a: Scalar, b: Scalar) -> bool:
        return bool(a < b)

    def maximum(self, *values: Scalar) -> Scalar:
        return max(values)

    def minimum(self, *values: Scalar) -> Scalar:
        return min(values)

    def product(self, A: Matrix, B: Matrix) -> Matrix:
        """A @ B, by the fastest kernel that the type has."""
        result: Matrix = A @ B
        return result

    def lyapunov(self, A: Matrix, Q: Matrix) -> Matrix:
        """X with X = A X Aᵀ + Q, from the n² linear equations in its entries."""
        n = len(A)
        operator = self.identity(n * n) - np.kron(A, A)
        return self.solve(operator, Q.reshape(n * n, 1)).reshape(n, n)

    @property
    def epsilon(self) -> Scalar:
        """The relative spacing of neighbouring numbers."""
        self._refuse("a rounding level")

    def sqrt(self, x: Scalar) -> Scalar:
        self._refuse("a square root")

    def log(self, x: Scalar) -> Scalar:
        self._refuse("a logarithm")

    def riccati(self, A: Matrix, B: Matrix, Q: Matrix, R: Matrix) -> Matrix:
        self._refuse("a Riccati solution")

    def log_det(self, X: Matrix) -> Scalar:
        self._refuse("a log-determinant")

    def svd(self, X: Matrix, rank: int) -> SVD:
        self._refuse("a singular value decomposition")

    def singular_values(self, X: Matrix) -> Vector:
        self._refuse("singular values")

    def symmetric_eigenvalues(self, X: Matrix) -> Vector:
        self._refuse("eigenvalues")

    def spectral_radius(self, X: Matrix) -> Scalar:
        self._refuse("a spectral radius")

    def _refuse(self, what: str) -> NoReturn:
        raise InputError(
            f"{self.name} numbers cannot give {what}; convert first, "
            "for example with system.to(FLOAT64) or system.to(multiprecision(50))"
        )

    def __repr__(self) -> str:
        return f"<{self.name} arithmetic>"
