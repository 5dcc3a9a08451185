"""Linear algebra that picks its kernel from the type of its arguments."""

from fractions import Fraction
from typing import Any

import numpy as np
from flint import arb

from ..errors import InputError
from .arithmetic import SVD, Arithmetic, Matrix, Scalar, Vector
from .balls import BALLS
from .float64 import FLOAT64
from .multiprecision import with_bits
from .rational import RATIONAL
from .symbolic import SYMBOLIC


def arithmetic_of(*values: Any) -> Arithmetic:
    """The number type of these scalars and arrays. Python's own numbers defer to the others."""
    found: Arithmetic = FLOAT64
    for value in values:
        if isinstance(value, np.ndarray) and value.dtype != object:
            continue
        for entry in value.flat if isinstance(value, np.ndarray) else (value,):
            if isinstance(entry, int | float | np.number):
                continue
            if isinstance(entry, Fraction):
                found = RATIONAL
                break
            if isinstance(entry, arb):
                return BALLS
            if hasattr(entry, "free_symbols"):
                return SYMBOLIC
            if hasattr(entry, "_mpf_"):
                return with_bits(entry.context.prec)
            raise InputError(f"{entry!r} is not a real number of a supported type")
    return found


def sqrt(x: Scalar, like: Any = 0) -> Scalar:
    """√x. An integer has no number type of its own, and takes that of `like`."""
    return arithmetic_of(x, like).sqrt(x)


def log(x: Scalar, like: Any = 0) -> Scalar:
    """The natural logarithm. An integer takes the number type of `like`."""
    return arithmetic_of(x, like).log(x)


def infinity(like: Any) -> Scalar:
    return arithmetic_of(like).scalar(float("inf"))


def is_finite(x: Scalar) -> bool:
    return bool(abs(x) < float("inf"))


def over(numerator: Scalar, denominator: Scalar) -> Scalar:
    """A bound of the form numerator/denominator: infinite unless the denominator is positive."""
    if arithmetic_of(denominator) not in (SYMBOLIC, BALLS) and not denominator > 0:
        return infinity(denominator)
    return numerator / denominator


def identity(size: int, like: Any) -> Matrix:
    return arithmetic_of(like).identity(size)


def zeros(rows: int, columns: int, like: Any) -> Matrix:
    return arithmetic_of(like).zeros(rows, columns)


def product(A: Matrix, B: Matrix) -> Matrix:
    """A @ B, for factors large enough that the kernel matters."""
    return arithmetic_of(A, B).product(A, B)


def power(A: Matrix, exponent: int) -> Matrix:
    return np.linalg.matrix_power(A, exponent) if exponent else identity(len(A), A)


def symmetrised(X: Matrix) -> Matrix:
    result: Matrix = (X + X.T) / 2
    return result


def solve(A: Matrix, B: Matrix) -> Matrix:
    """A⁻¹B, or `NoSolutionError` if A is singular."""
    return arithmetic_of(A, B).solve(A, B)


def inverse(A: Matrix) -> Matrix:
    return solve(A, identity(len(A), A))


def log_det(X: Matrix) -> Scalar:
    return arithmetic_of(X).log_det(X)


def svd(X: Matrix, rank: int | None = None) -> SVD:
    """The `rank` leading singular triples; all of them by default.

    Signs: in each column of U, the first entry at least half as large as the largest is
    positive. Asking for the largest itself would let rounding decide between equal entries.
    """
    raw = arithmetic_of(X).svd(X, min(X.shape) if rank is None else rank)
    signs = [1 if u[np.argmax(2 * abs(u) >= abs(u).max())] > 0 else -1 for u in raw.U.T]
    return SVD(raw.U * signs, raw.values, raw.V * signs)


def singular_values(X: Matrix) -> Vector:
    """Largest first."""
    return arithmetic_of(X).singular_values(X)


def symmetric_eigenvalues(X: Matrix) -> Vector:
    """Eigenvalues of the symmetric part of X, largest first."""
    return arithmetic_of(X).symmetric_eigenvalues(symmetrised(X))


def norm(X: Matrix) -> Scalar:
    """The spectral norm, which the paper writes ‖X‖."""
    return singular_values(X)[0]


def frobenius_norm(X: Matrix | Vector) -> Scalar:
    """‖X‖_F; for a vector, the Euclidean norm."""
    return sqrt((X * X).sum())


def spectral_radius(X: Matrix) -> Scalar:
    return arithmetic_of(X).spectral_radius(X)


def rounding_level(X: Matrix) -> Scalar:
    """The fraction of ‖X‖ below which a singular value of X is rounding error."""
    return max(X.shape) * arithmetic_of(X).epsilon


def numerical_rank(X: Matrix) -> int:
    values = singular_values(X)
    return int(sum(values > rounding_level(X) * values[0]))


def pseudo_inverse(X: Matrix) -> Matrix:
    """The Moore-Penrose inverse X†, with singular values at the rounding level taken as zero."""
    parts = svd(X)
    kept = np.array(parts.values > rounding_level(X) * parts.values[0], dtype=bool)
    if not kept.any():
        return zeros(X.shape[1], X.shape[0], X)
    return product(parts.V[:, kept] / parts.values[kept], parts.U[:, kept].T)


def solve_lyapunov(A: Matrix, Q: Matrix) -> Matrix:
    """X = A X Aᵀ + Q, the stationary covariance of x⁺ = A x + w with w of covariance Q.

    Rounded types and balls refuse an unstable A; exact types solve the linear equations only.
    """
    require_shape("A", A, (len(A), len(A)))
    require_shape("Q", Q, A.shape)
    return arithmetic_of(A, Q).lyapunov(A, Q)


def solve_riccati(A: Matrix, B: Matrix, Q: Matrix, R: Matrix) -> Matrix:
    """The stabilising X = AᵀXA − AᵀXB (R + BᵀXB)⁻¹ BᵀXA + Q, or `NoSolutionError`.

    A may be singular or unstable, R singular and Q indefinite; Q and R count by their symmetric
    parts. The residual and the stability of the closed loop are checked before X is returned.
    """
    n = len(A)
    require_shape("A", A, (n, n))
    p = B.shape[-1]
    require_shape("B", B, (n, p))
    require_shape("Q", Q, (n, n))
    require_shape("R", R, (p, p))
    numbers = arithmetic_of(A, B, Q, R)
    return numbers.riccati(*(numbers.array(X) for X in (A, B, Q, R)))


def require_shape(name: str, X: Matrix, shape: tuple[int, ...]) -> None:
    if X.shape != shape:
        found, wanted = (" × ".join(map(str, s)) or "a scalar" for s in (X.shape, shape))
        raise InputError(f"{name} must be {wanted}, but is {found}")
