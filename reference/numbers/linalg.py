"""Linear algebra that picks its kernel from the type of its arguments.

Balls, multiprecision and symbols, with their solvers, load when a number of theirs is first met.
"""

from fractions import Fraction
from functools import cache
from importlib import import_module
from typing import Any, cast

import numpy as np
from flint import arb

from ..errors import InputError, PrecisionError
from .arithmetic import SVD, Arithmetic, Matrix, Scalar, Vector
from .float64 import FLOAT64
from .rational import RATIONAL

_PLAIN = (int, float, np.number)


def arithmetic_of(*values: Any) -> Arithmetic:
    """The number type of these scalars and arrays. Python's own numbers defer to the others."""
    found: Arithmetic = FLOAT64
    for value in values:
        if isinstance(value, float) or (isinstance(value, np.ndarray) and value.dtype != object):
            continue
        for entry in value.flat if isinstance(value, np.ndarray) else (value,):
            if isinstance(entry, _PLAIN):
                continue
            if isinstance(entry, arb):
                return cast(Arithmetic, _loaded("balls").BALLS)
            if hasattr(entry, "free_symbols"):
                return cast(Arithmetic, _loaded("symbolic").SYMBOLIC)
            if hasattr(entry, "_mpf_"):
                return cast(Arithmetic, _loaded("multiprecision").with_bits(entry.context.prec))
            if not isinstance(entry, Fraction):
                raise InputError(f"{entry!r} is not a real number of a supported type")
            found = RATIONAL
            break
    return found


@cache
def _loaded(module: str) -> Any:
    return import_module(f".{module}", __package__)


def sqrt(x: Scalar, like: Any = 0) -> Scalar:
    """√x. An integer has no number type of its own, and takes that of `like`."""
    return arithmetic_of(x, like).sqrt(x)


def log(x: Scalar, like: Any = 0) -> Scalar:
    """The natural logarithm. An integer takes the number type of `like`."""
    return arithmetic_of(x, like).log(x)


def infinity(like: Any) -> Scalar:
    return arithmetic_of(like).scalar(float("inf"))


def is_finite(x: Scalar) -> bool:
    """A ball is infinite if its midpoint is; one that has lost all accuracy raises."""
    if isinstance(x, arb) and not x.is_finite() and not abs(x.mid()) == arb.pos_inf():
        raise PrecisionError("a ball has lost all accuracy")
    return bool(abs(x) < float("inf"))


def less(a: Scalar, b: Scalar) -> bool:
    """a < b, for a formula to branch on. Balls that overlap raise `PrecisionError`."""
    return arithmetic_of(a, b).less(a, b)


def maximum(*xs: Scalar) -> Scalar:
    """The largest. Python's `max` picks one ball, which need not enclose it if they overlap."""
    return arithmetic_of(*xs).maximum(*xs)


def minimum(*xs: Scalar) -> Scalar:
    """The least; on balls, an enclosure of it."""
    return arithmetic_of(*xs).minimum(*xs)


def over(numerator: Scalar, denominator: Scalar) -> Scalar:
    """A bound of the form numerator/denominator: infinite unless the denominator is positive."""
    if arithmetic_of(denominator).name != "symbolic" and not less(0, denominator):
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


def cholesky(X: Matrix) -> Matrix:
    """The lower triangular L with L Lᵀ = X, for a positive definite X."""
    L, rest = 0 * X, X
    for k in range(len(X)):
        if not rest[0, 0] > 0:
            raise PrecisionError("the matrix cannot be shown to be positive definite")
        L[k:, k] = rest[:, 0] / sqrt(rest[0, 0])
        rest = rest[1:, 1:] - np.outer(L[k + 1 :, k], L[k + 1 :, k])
    return L


def log_det(X: Matrix) -> Scalar:
    return arithmetic_of(X).log_det(X)


def svd(X: Matrix, rank: int | None = None) -> SVD:
    """The `rank` leading singular triples; all of them by default.

    Signs: in each column of U, the first entry at least half as large as the largest is
    positive. Asking for the largest itself would let rounding decide between equal entries.

    Balls take their signs from their midpoints, and raise `PrecisionError` unless these `rank`
    values can be shown to be simple and positive.
    """
    rank = min(X.shape) if rank is None else rank
    if not 1 <= rank <= min(X.shape):
        raise InputError(f"rank must be between 1 and {min(X.shape)}, not {rank}")
    numbers = arithmetic_of(X)
    raw = numbers.svd(X, rank)
    columns = FLOAT64.array(raw.U) if numbers.name == "ball" else raw.U
    sizes = abs(columns)
    first_large = (sizes >= sizes.max(axis=0) / 2).argmax(axis=0)
    U, V = raw.U.copy(), raw.V.copy()
    for k, row in enumerate(first_large.tolist()):
        if not columns[row, k] > 0:
            U[:, k], V[:, k] = -U[:, k], -V[:, k]
    return SVD(U, raw.values, V)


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
    squares = (X * X).sum()
    return sqrt(squares.nonnegative_part() if isinstance(squares, arb) else squares)


def row_norms(X: Matrix) -> Vector:
    """The Euclidean norm of each row."""
    if X.dtype == object:
        return np.array([frobenius_norm(row) for row in X])
    return np.asarray(np.sqrt(np.einsum("ti,ti->t", X, X)))


def spectral_radius(X: Matrix) -> Scalar:
    return arithmetic_of(X).spectral_radius(X)


def rounding_level(X: Matrix) -> Scalar:
    """The fraction of ‖X‖ below which a singular value of X is rounding error."""
    return max(X.shape) * arithmetic_of(X).epsilon


def numerical_rank(X: Matrix) -> int:
    """How many singular values exceed the rounding level. Balls can show only full rank."""
    values = singular_values(X)
    if arithmetic_of(X).name == "ball":
        if not values[-1] > 0:
            raise PrecisionError("the matrix cannot be shown to have full rank")
        return len(values)
    return int(sum(values > rounding_level(X) * values[0]))


def pseudo_inverse(X: Matrix) -> Matrix:
    """The Moore-Penrose inverse X†, with singular values at the rounding level taken as zero.

    X† jumps where the rank does, so balls raise `PrecisionError` unless they show full rank.
    """
    if arithmetic_of(X).name == "ball":
        if X.shape[0] < X.shape[1]:
            return pseudo_inverse(X.T).T
        return inverse(X) if X.shape[0] == X.shape[1] else solve(product(X.T, X), X.T)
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
